"""Grade a class: mark in parallel whatever has changed, and write each result down as it arrives."""

import ast
import json
from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import suppress
from dataclasses import asdict, astuple, replace
from importlib.machinery import PathFinder
from pathlib import Path

from nbgrader import utils
from tqdm import tqdm

from ...core.digests import digest, installed
from ...study.cell_names import checked_in, names_in
from ...study.runner.pool import Limits, Setup
from ..course import Assignment, Course
from ..execute.workers import workers
from ..intake.archives import folder_members
from ..own_problems import refuse_broken_modules, refuse_unknown_problems
from .gradebook import open_gradebook, register
from .one_submission import Marked, mark
from .records import Receipt, Records, Result
from .saving import is_saved, save


def grade(
    course: Course,
    assignment: Assignment,
    limits: Limits,
    jobs: int | None = None,
    scheduler: str | None = None,
    force: bool = False,
    only: Sequence[str] = (),
) -> int:
    """Bring the gradebook and `autograded/` up to date with `submitted/`. Returns how many submissions were run.

    If `only` names some students, nobody else's work is looked at.
    """
    if not (students := only or course.students(assignment.name)):
        raise ValueError(
            f"{course.root / course.layout.submitted_directory} holds nothing for {assignment.name}. Give the LMS's "
            "zip or a folder of notebooks after the assignment's name, or try --demo."
        )
    refuse_broken_modules()
    records, setup, tests = Records(course, assignment.name), setup_for(course, assignment, limits), _tests(assignment)
    pending: dict[Future[Marked], tuple[str, str]] = {}
    with (
        open_gradebook(course) as book,
        workers(setup, jobs, scheduler) as (submit, width),
        tqdm(total=len(students), desc="Grading", unit="student", disable=None, leave=False) as bar,
    ):
        register(book, assignment)
        count = 0

        def write_down(leaving: int) -> None:
            while len(pending) > leaving:
                for future in wait(pending, 1, FIRST_COMPLETED).done:
                    student, fingerprint = pending.pop(future)
                    if (marked := _outcome(future)).notebook is not None:
                        refuse_unknown_problems(assignment, marked.notebook)
                    save(course, book, assignment, student, marked, fingerprint)
                    bar.update()

        for student in students:
            files, receipt = _read(course.folder("submitted", assignment.name, student), records.load(Receipt, student))
            state = json.dumps([tests, digest(files), asdict(receipt)])
            fingerprint, old = digest({"": state.encode()}), records.load(Result, student)
            done = old.fingerprint == fingerprint and (old.unreadable or is_saved(course, book, assignment, student))
            if done and not (force or old.fault or _may_do_better(old, limits)):
                bar.update()
                continue
            pending[submit(mark, assignment, files, receipt, setup)] = student, fingerprint
            count += 1
            write_down(leaving=2 * width)  # only a few submissions are ever in memory
        write_down(leaving=0)
    return count


def setup_for(course: Course, assignment: Assignment, limits: Limits) -> Setup:
    given = [cell.source for cell in assignment.master.cells if cell.cell_type == "code" and utils.is_locked(cell)]
    imports = []
    for cell in assignment.blank.cells:  # as students have it, so the warm process learns nothing hidden
        with suppress(SyntaxError):
            statements = ast.parse(cell.source).body if cell.cell_type == "code" else []
            imports += [ast.unparse(node) for node in statements if isinstance(node, ast.Import | ast.ImportFrom)]
    provided = frozenset().union(*(names_in(source).bound for source in given))
    theirs = {name for names in assignment.answers.values() for name in names.assigned | (names.imported - provided)}
    steps = ("source", "submitted", "autograded", "feedback")
    folders = [(course.root / getattr(course.layout, f"{step}_directory")).resolve() for step in steps]
    secret = (course.root, *(folder for folder in folders if not folder.is_relative_to(course.root)))
    problems = {name for source in given for name in checked_in(source)}
    return Setup(limits, secret, tuple(imports), tuple(problems), tuple(theirs))


def _may_do_better(old: Result, limits: Limits) -> bool:
    """Whether a limit that stopped a cell has since been raised, or a package that it lacked has been installed."""
    more_room = any(now > then for now, then in zip(astuple(limits), old.stopped_at, strict=False))
    return more_room or any(PathFinder.find_spec(name) for name in old.lacked if "." not in name)


def _read(folder: Path, receipt: Receipt) -> tuple[dict[str, bytes], Receipt]:
    files, refused = {}, list(receipt.refused)
    for member in folder_members(folder):
        name = "/".join(member.parts)
        try:
            files[name] = member.read()
        except ValueError as reason:
            refused.append(f"{name} {reason}")
    return files, replace(receipt, refused=refused)


def _tests(assignment: Assignment) -> str:
    """A digest of all that decides a mark besides the submission: the notebook, its files and the software."""
    names = sorted((tag, sorted(names.bound)) for tag, names in assignment.answers.items())
    cells = [(cell.source, cell.metadata) for cell in assignment.master.cells]
    state = json.dumps([cells, assignment.released, names, installed()], sort_keys=True)
    return digest(assignment.support | {"": state.encode()})


def _outcome(future: Future[Marked]) -> Marked:
    """A fault over one notebook must not stop the class, but a machine that cannot run notebooks must."""
    try:
        return future.result()
    except OSError:
        raise
    except Exception as error:
        return Marked(Result(unreadable=f"the grader failed ({error!r:.200}), and will try again", fault=True))
