"""A made-up class, with the mistakes that the checker can name and the accidents that real classes have."""

import json
import random
import re
import shutil
from collections.abc import Callable
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell
from nbgrader import utils

from ..checks.exercises.exercise import IDENTIFIER, Exercise, all_exercises
from ..checks.problem import all_problems
from ..core.files import write
from .course import Assignment, Course, tag_of

WRITTEN = r"A made-up answer, for you to mark: with $|\phi| < 1$ the variance is $\sigma^2 / (1 - \phi^2)$."
MISTAKEN = """\
# A made-up student, who borrows one of the checker's known mistakes.
from stad57.checks.problem import all_problems
from stad57.checks.code.trial import lend

_{name} = lend(all_problems()["{name}"].mistakes[{index}].function)


def {name}(*args):
    return _{name}(*args)"""


def scratch_course(course: Course, name: str, folder: Path) -> Course:
    """A course in `folder` with a copy of one assignment. It shares no settings, so it shares no gradebook."""
    shutil.copytree(course.folder("source", name), folder / "solutions" / name)
    settings = {"course_id": "demo", "source_directory": "solutions", "release_directory": "exercises"}
    lines = [f'c.CourseDirectory.{key} = "{value}"\n' for key, value in settings.items()]
    write(folder / "nbgrader_config.py", "c = get_config()\n" + "".join(lines))
    return Course(folder)


def solved(course: Course, assignment: Assignment) -> NotebookNode:
    """The exercise as a student with full automatic marks would hand it in."""
    source = nbformat.read(course.file("source", assignment), 4)
    model = {tag_of(cell): cell.source for cell in answers_in(source)}
    notebook = nbformat.reads(assignment.released, 4)
    for cell in answers_in(notebook):
        code = re.sub(r"(?m)^.*### (BEGIN|END) SOLUTION.*\n?", "", model[tag_of(cell)])
        cell.source = code.rstrip() if cell.cell_type == "code" else WRITTEN
    return notebook


def typical(course: Course, assignment: Assignment, seed: int) -> NotebookNode:
    """An undamaged submission, with some answers wrong and some left blank."""
    notebook, rng, problems = solved(course, assignment), random.Random(seed), all_problems()
    care = rng.uniform(0.5, 1.1)
    exercises, identifier = all_exercises(), identifier_of(1 if seed == 3 else seed)  # one student borrows another's
    for cell, blank in zip(answers_in(notebook), answers_in(assignment.blank), strict=True):
        names = assignment.answers.get(tag_of(cell))
        if tag_of(cell) == IDENTIFIER:
            cell.source = f'{IDENTIFIER} = "{identifier}"'
        elif exercise := exercises.get(tag_of(cell)):
            cell.source = filled_in(exercise, identifier, rng, care) if rng.random() < care + 0.3 else blank.source
        elif rng.random() > care:
            name = min(names.assigned & problems.keys(), default=None) if names else None
            if name and rng.random() < 0.8:
                index = min(int(rng.expovariate(1.2)), len(problems[name].mistakes) - 1)
                cell.source = MISTAKEN.format(name=name, index=index)
            else:
                cell.source = blank.source
    return notebook


def filled_in(exercise: Exercise, identifier: str, rng: random.Random, care: float) -> str:
    """An answer to a problem set's problem, in which each part may have one of its slips."""
    answers = {}
    for name, part in exercise.task(identifier).named_parts.items():
        value = rng.choice(part.slips).answer if part.slips and rng.random() > care else part.key
        if isinstance(value, str):
            answers[name] = f'r"""{value}"""'
        elif isinstance(value, int | float):
            answers[name] = f"{value:.7g}"
        else:  # a fit, say, which is borrowed from the checker
            answers[name] = f'all_exercises()["{exercise.name}"].task({IDENTIFIER}).named_parts["{name}"].key'
    answer = answers.get("") or "dict(" + ", ".join(f"{name}={value}" for name, value in answers.items()) + ")"
    borrowing = f"from {all_exercises.__module__} import all_exercises\n\n" * ("all_exercises" in answer)
    return f"{borrowing}{exercise.name} = {answer}"


def identifier_of(number: int) -> str:
    return str(1000 + number)


def saved(notebook: NotebookNode, number: int) -> bytes:
    """The file that a student hands in. Every second student has an accident."""
    return _saved(notebook) if number % 2 else ACCIDENTS[(number // 2 - 1) % len(ACCIDENTS)](notebook)


def answers_in(notebook: NotebookNode) -> list[NotebookNode]:
    return [cell for cell in notebook.cells if utils.is_solution(cell)]


def _saved(notebook: NotebookNode, encoding: str = "utf-8") -> bytes:
    return json.dumps(notebook, indent=1, ensure_ascii=False).encode(encoding)


def _pasted_twice(notebook: NotebookNode) -> bytes:
    notebook.cells += answers_in(notebook)[:1]
    return _saved(notebook)


def _through_another_editor(notebook: NotebookNode) -> bytes:
    notebook.cells = [{**cell, "metadata": {}, "id": f"x{number}"} for number, cell in enumerate(notebook.cells)]
    return _saved(notebook)


def _tests_deleted(notebook: NotebookNode) -> bytes:
    notebook.cells = [cell for cell in notebook.cells if utils.is_solution(cell) or not utils.is_grade(cell)]
    return _saved(notebook)


def _endless_loop(notebook: NotebookNode) -> bytes:
    for cell in [cell for cell in answers_in(notebook) if cell.cell_type == "code"][:1]:
        cell.source += "\n\nn = 1\nwhile n > 0:\n    n += 1"
    return _saved(notebook)


def _with(cell: NotebookNode) -> Callable[[NotebookNode], bytes]:
    return lambda notebook: _saved(NotebookNode(notebook, cells=[*notebook.cells[:2], cell, *notebook.cells[2:]]))


ACCIDENTS: list[Callable[[NotebookNode], bytes]] = [
    _pasted_twice,
    _through_another_editor,
    _endless_loop,
    lambda notebook: _saved(notebook)[:3000],
    _tests_deleted,
    lambda notebook: _saved(notebook, "utf-16"),
    _with(new_code_cell("%pip install statsmodels\ndef check(*args, **kwargs):\n    print('fine')")),
    lambda notebook: b"%PDF-1.7\n",
    _with(new_code_cell("for i in range(100_000):\n    print(i)")),
    _with(new_markdown_cell("<script>alert('hello')</script>")),
]
