"""`stad57 export`"""

from pathlib import Path

import click

from ..core.wording import counted
from . import SHEET, say

FORMATS = ["plain", "canvas", "moodle", "brightspace", "blackboard", "markus"]
LONGEST, FEW = 10, 5  # the longest list of students that is printed whole, and how much of a longer one is
NEW_SHEETS = {
    "moodle": "When you upload, tick 'Allow updating records that have been modified more recently in Moodle', or "
    "Moodle skips anyone already graded. This sheet is for individual work only: for groups, use --sheet.",
    "blackboard": "Blackboard makes a new text column of this, unless --column gives the title with its |number.",
    "markus": "Do not let MarkUs overwrite with this sheet: it would delete every other column. For that, use --sheet.",
}


@click.command()
@click.argument("assignment")
@click.option("--format", "form", type=click.Choice(FORMATS), help="[plain, or the sheet's]")
@click.option("--sheet", type=SHEET, help="Fill in a copy of this gradebook or worksheet from the LMS.")
@click.option("--column", metavar="TITLE", help="The sheet's column for these marks, if it cannot be told.")
@click.option("--student", "students", multiple=True, metavar="WHO", help="Only this student. May be repeated.")
@click.option("--one-column", is_flag=True, help="Leave the other assignments out of the sheet, as --student does.")
@click.option("--unfinished", is_flag=True, help="Enter marks even where answers are still to be marked by hand.")
@click.option("--output", "-o", type=click.Path(dir_okay=False, path_type=Path), help="[a file in grades/]")
def command(
    assignment: str,
    form: str | None,
    sheet: Path | None,
    column: str | None,
    students: tuple[str, ...],
    one_column: bool,
    unfinished: bool,
    output: Path | None,
) -> None:
    """Write the marks as CSV, plain or for an LMS.

    ASSIGNMENT may be shortened, as in 07. WHO is an ID, login, e-mail address, number or name. The marks are the
    gradebook's, with those entered by hand. The feedback is brought up to date, and zipped if the LMS takes it back.
    """
    from ..classroom.course import Course
    from ..classroom.grade.class_marks import class_marks, withdrawn
    from ..classroom.intake.lms_names import safe_name
    from ..classroom.reports.export import choose, fill, new_sheet, plain_table
    from ..classroom.reports.feedback import feedback_page, pack_feedback
    from ..classroom.reports.sheets import name_of, read_sheet
    from ..classroom.roster import Roster
    from ..classroom.term.dates import Dates
    from ..core.files import write

    def renew_feedback(done: list[str]) -> None:
        for row in [row for row in chosen if row.student not in done]:
            write(page := course.file("feedback", task, row.student), feedback_page(course, task, row))
            if only:
                click.echo(f"Feedback: {page}")

    course = Course(Path.cwd())
    task, roster = course.assignment(name := course.find(assignment)), Roster(course)
    rows = class_marks(course, task)
    people = {row.student: roster.who(name, row.student, row.receipt) for row in rows}
    only = choose(roster, name, people, students) or None
    chosen = [row for row in rows if not only or row.student in only]
    whose = "" if not only else f"-{safe_name(min(only), 40)}" + f"-and-{len(only) - 1}-more" * (len(only) > 1)
    if not only and (gone := withdrawn(course, task)):
        click.echo(f"Left out, as no longer in submitted/: {'; '.join(gone)}")
    if not sheet and form in (None, "plain"):
        write(output := output or course.grades / f"{name}{whose}.csv", plain_table(chosen))
        click.echo(f"Wrote {counted(len(chosen), 'row')} to {output}")
        if waiting := sum(bool(row.unmarked) for row in chosen):
            click.echo(f"{waiting} still to be marked by hand: see the column of notes.")
        renew_feedback([])
        return
    table = read_sheet(sheet.read_bytes()) if sheet else new_sheet(str(form), name, rows, column, people=people)
    system, stem = name_of(table.lms), f"{name}-{table.lms}{whose}"
    if form not in (None, table.lms):
        raise ValueError(f"{sheet} is a sheet from {system}. Leave out --format.")
    output = output or course.grades / f"{stem}.{'xls' if sheet and sheet.suffix.lower() == '.xls' else 'csv'}"
    if sheet and output.exists() and output.samefile(sheet):
        raise ValueError(f"That would overwrite {sheet}. Name another file with --output.")
    filled = fill(table, name, rows, column, unfinished, people=people, only=only, excused=Dates(course, name).excused)
    table, others = table.with_lines(filled.lines) if only else table, table.others(filled.position)
    write(output, (table.without(others) if only or one_column else table).to_bytes())
    click.echo(f"Entered {filled.entered} of {counted(len(chosen), 'mark')} under '{filled.column}' in {output}")
    if filled.scaled_to:
        click.echo(f"They are scaled from {rows[0].max_score:g} to the sheet's maximum of {filled.scaled_to:g}.")
    if ready := filled.addressed:
        pack_feedback(course, task, ready, pages := course.grades / f"{stem}-feedback.zip")
        click.echo(f"Zipped {counted(len(ready), 'page')} of feedback for {system} in {pages}")
    renew_feedback([row.student for row in ready])
    if not sheet and table.lms in NEW_SHEETS:
        click.echo(NEW_SHEETS[table.lms])
    elif table.lms == "markus":
        click.echo("MarkUs changes a mark only if you let it overwrite. It then takes every column: use a fresh sheet.")
    elif others and not (only or one_column):
        click.echo(f"{system} will import the other columns too. If they may be out of date, add --one-column.")
    _tell(filled.lists, course.grades / f"{stem}-lists.txt")


def _tell(lists: dict[str, list[str]], file: Path) -> None:
    """Name the students under each heading. A long list is cut short, and the file then holds every list in full."""
    from ..core.files import write

    if file.exists() or any(listed[LONGEST:] for listed in lists.values()):
        write(file, "".join("\n  ".join([f"{heading}:", *listed]) + "\n" for heading, listed in lists.items()))
    for heading, listed in lists.items():
        if listed[LONGEST:]:
            say(f"{heading}: {len(listed)} in all, starting with {'; '.join(listed[:FEW])}. All are listed in {file}")
        else:
            say(f"{heading}: {'; '.join(listed)}")
