"""`stad57 roster`"""

from pathlib import Path

import click

from ..core.wording import counted
from . import SHEET, say


@click.command()
@click.argument("sheet", required=False, type=SHEET)
@click.option("--assignment", metavar="NAME", help="The sheet's groups are for this assignment only.")
def command(sheet: Path | None, assignment: str | None) -> None:
    """Take or update the class list.

    SHEET is an LMS's gradebook or class list, or a CSV file with titles such as name, login, email, number and group.
    The roster is grades/roster.csv. You may edit it: your edits are kept, and this command with no SHEET applies them.

    Work that is already graded moves, with its marks, to each student's ID on the roster.
    """
    from ..classroom.course import Course
    from ..classroom.intake.class_list import update
    from ..classroom.intake.enrol import refile, strangers
    from ..classroom.roster import Roster

    roster = Roster(course := Course(Path.cwd()))
    if not sheet and (assignment or not roster.listed):
        raise ValueError("Give a sheet to take the class from, as in: stad57 roster gradebook.csv")
    told = update(roster, sheet.read_bytes(), assignment and course.find(assignment)) if sheet else {}
    moved = refile(course)
    roster = Roster(course)
    lines = [f"{counted(len(roster.people), 'student')} in {roster.path}"]
    for heading, students in told.items():
        more = f"; and {len(students) - 10} more" if students[10:] else ""
        lines.append(f"{heading}: {'; '.join(students[:10])}{more}")
    if moved:
        work = counted(moved, "submission")
        lines.append(f"Moved {work}, with any marks, to the roster's IDs. stad57 grade renews the reports.")
    for line in lines + [notice for name in course.names() for notice in strangers(roster, name)]:
        say(line)
