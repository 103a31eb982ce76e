"""The rest of the demo's term: a roster, a download with late work, written answers, a pair that is alike, a sheet."""

import random
import re
from datetime import date, datetime, time, timedelta
from importlib.resources import files
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from ..checks.exercises.exercise import all_exercises
from ..core.files import write, write_zip
from .course import Assignment, Course, tag_of
from .demo import answers_in, filled_in, identifier_of, saved, typical
from .grade.class_marks import number, questions
from .intake.class_list import update
from .intake.enrol import refile
from .reports.sheets import to_csv
from .roster import Roster
from .term.dates import Allowance, Dates
from .term.deadlines import set_for_class, set_for_students
from .term.policy import FILE

SHEET = "gradebook.csv"
SIZE, EXCUSED, EXTENDED = 20, 22, 9  # and student 21 hands nothing in
HOURS_LATE = {7: 0.1, EXTENDED: 40, 15: 9, 17: 50}
ALIKE, BORROWER, LENDER = (5, 11), 13, 19
BLANK, GAVE_UP = (4, 14), (2, 10, 18)
ATTEMPTS = [
    "I am not sure about this one.",
    "I think this is only rounding error.",
    r"Yes, because $|\phi| < 1$.",
    r"It follows from $\gamma(0) = \sigma^2 / (1 - \phi^2)$.",
    r"The band is $\pm 1.96/\sqrt{n}$, so it is not significant.",
    "The plot shows this clearly.",
    "No, since the series is not stationary.",
]
# What the two who are alike have in common, but for the words in braces.
PASSAGE = (
    "My way of thinking about it is that a series is like a boat on a lake, and each shock is a gust of wind. The boat "
    "{0} for a while and then settles, so whatever we estimate depends on how long we stand on the shore and watch. "
    "With a short record we mostly see one gust, which is why I would not trust the last {1} of any of these numbers, "
    "and why two programs can disagree a little without either being broken."
)
HELPER = """def {0}({1}, width=8):
    # {3}
    {2} = [f"{{value:.3f}}".rjust(width) for value in {1}]
    print("|".join({2}), "-" * (width + 1) * len({2}), sep="\\n")"""
WORDS = [("drifts", "digits"), ("moves", "decimals")]
NAMES = [("show", "values", "cells", "print a row neatly"), ("pretty", "xs", "out", "my helper")]


def set_up_term(course: Course, assignment: Assignment) -> Path:
    """Give a scratch course its roster, policy and dates, as an instructor would have. Returns the LMS's download."""
    due = datetime.combine(date.today() - timedelta(days=14), time(23, 59, 59))
    write(course.root / SHEET, sheet := _sheet(assignment))
    update(Roster(course), sheet.encode(), None)
    refile(course)
    rules = (files(__package__) / "term" / FILE).read_text(encoding="utf-8")
    write(course.root / FILE, rules.replace("per_day = 0 ", "per_day = 10").replace("minutes = 0 ", "minutes = 15"))
    dates = Dates(course, assignment.name)
    set_for_class(dates, due.isoformat())
    set_for_students(dates, [_login(EXTENDED)], Allowance((due + timedelta(days=2)).isoformat()))
    set_for_students(dates, [_login(EXCUSED)], Allowance(excused=True))
    download = {}
    for k in range(1, SIZE + 1):
        when = due + timedelta(hours=HOURS_LATE.get(k, -1.5 * k))
        stamp = f"{when:%b} {when.day}, {when.year} {when.hour % 12 or 12}{when:%M} {'AM' if when.hour < 12 else 'PM'}"
        folder = f"{1000 + k}-555 - Student {k:02} - {stamp}"  # as Brightspace names it
        download[f"{folder}/{assignment.notebook}.ipynb"] = saved(_work(course, assignment, k), k)
    write_zip(path := course.root / "download.zip", download)
    return path


def next_steps(course: Course, assignment: Assignment) -> list[str]:
    short = assignment.name.partition("-")[0]
    steps = {
        f"mark {short}": "mark the written answers",
        f"due {short}": "see who was late, extended or excused",
        f"export {short} --sheet {SHEET}": "fill in the LMS's sheet",
        "totals": "add up the term",
        f"quiz {short[:2] if short[:2].isdigit() else '01-07'} --format canvas": "write a bank of quiz questions",
    }
    if all(question.automatic for question in questions(assignment)):
        del steps[f"mark {short}"]
    width = max(map(len, steps))
    lines = [f"  stad57 {command:{width}}  # {purpose}" for command, purpose in steps.items()]
    return ["", "Open the report, and then try these:", f'  cd "{course.root}"', *lines]


def _login(k: int) -> str:
    return f"student-{k:02}"


def _sheet(assignment: Assignment) -> str:
    """Brightspace's export of grades, with none entered."""
    most = number(sum(question.points for question in questions(assignment)))
    column = f"{assignment.name} Points Grade <Numeric MaxPoints:{most}>"
    lines = [[f"#{identifier_of(k)}", f"#{_login(k)}", f"{k:02}", "Student", "", "#"] for k in range(1, EXCUSED + 1)]
    return to_csv([["OrgDefinedId", "Username", "Last Name", "First Name", column, "End-of-Line Indicator"], *lines])


def _work(course: Course, assignment: Assignment, k: int) -> NotebookNode:
    notebook, rng = typical(course, assignment, k), random.Random(k)
    model = {tag_of(cell): cell.source for cell in answers_in(nbformat.read(course.file("source", assignment), 4))}
    written = []
    for cell, blank in zip(answers_in(notebook), answers_in(assignment.blank), strict=True):
        if cell.cell_type == "markdown":
            cell.source = blank.source if k in BLANK else _written(model[tag_of(cell)], k, rng)
            written.append(cell)
        elif k in (BORROWER, LENDER) and (exercise := all_exercises().get(tag_of(cell))) and exercise.skill == "hand":
            cell.source = filled_in(exercise, identifier_of(LENDER), rng, care=1)
    if k in ALIKE:
        if not written:
            notebook.cells.append(new_markdown_cell())
        last = (written or notebook.cells)[-1]
        last.source = PASSAGE.format(*WORDS[ALIKE.index(k)])
        notebook.cells.append(new_code_cell(HELPER.format(*NAMES[ALIKE.index(k)])))
    return notebook


def _written(model: str, k: int, rng: random.Random) -> str:
    """The model answer's parts, each whole, cut down to its first sentence, or replaced by a guess."""
    if k in GAVE_UP:
        return "I ran out of time."
    answer = re.sub(r"\*\*Model answer\.?\*\*|\*\*Rubric.*", "", model, flags=re.DOTALL).strip()
    parts, skill = [part.strip() for part in re.split(r"(?m)^\d+\. ", answer) if part.strip()], rng.uniform(0.2, 1.2)
    lesser = [rng.choice([re.split(r"(?<=[a-z$]\.)\s+(?=[A-Z])", part)[0], rng.choice(ATTEMPTS)]) for part in parts]
    chosen = [part if rng.random() < skill else other for part, other in zip(parts, lesser, strict=True)]
    return "\n".join(f"{position}. {text}" for position, text in enumerate(chosen, 1))
