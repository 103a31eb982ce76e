"""`stad57 export`"""

from pathlib import Path

import click

FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


@click.command()
@click.argument("assignment")
@click.option("--format", "form", type=click.Choice(["plain", "canvas", "moodle"]), help="[plain, or the sheet's]")
@click.option("--sheet", type=FILE, help="Fill in a copy of this Canvas gradebook or Moodle worksheet.")
@click.option("--column", metavar="TITLE", help="The sheet's column for these marks, if it cannot be told.")
@click.option("--unfinished", is_flag=True, help="Enter marks even where answers are still to be marked by hand.")
@click.option("--output", "-o", type=click.Path(dir_okay=False, path_type=Path), help="[a file in grades/]")
def command(
    assignment: str, form: str | None, sheet: Path | None, column: str | None, unfinished: bool, output: Path | None
) -> None:
    """Write the marks as CSV, plain or for an LMS (instructors).

    ASSIGNMENT may be shortened, as in 07. The marks are the gradebook's, with those entered by hand. For work that
    came from the LMS, the feedback pages are zipped for upload too.
    """
    from ..classroom.course import Course
    from ..classroom.grade.class_marks import class_marks, withdrawn
    from ..classroom.reports.export import fill, new_sheet, plain_table
    from ..classroom.reports.feedback import pack_feedback
    from ..classroom.reports.sheets import read_sheet
    from ..core.files import write

    course = Course(Path.cwd())
    task = course.assignment(name := course.find(assignment))
    rows = class_marks(course, task)
    if gone := withdrawn(course, task):
        click.echo(f"Left out, as no longer in submitted/: {'; '.join(gone)}")
    if not sheet and form in (None, "plain"):
        write(output := output or course.grades / f"{name}.csv", plain_table(rows))
        click.echo(f"Wrote {len(rows)} row(s) to {output}")
        if waiting := sum(bool(row.unmarked) for row in rows):
            click.echo(f"{waiting} still to be marked by hand: see the column of notes.")
        return
    table = read_sheet(sheet.read_bytes()) if sheet else new_sheet(str(form), name, rows)
    if form not in (None, table.lms):
        raise ValueError(f"{sheet} is a sheet from {table.lms.title()}. Leave out --format.")
    output = output or course.grades / f"{name}-{table.lms}.csv"
    if sheet and output.exists() and output.samefile(sheet):
        raise ValueError(f"That would overwrite {sheet}. Name another file with --output.")
    filled = fill(table, name, rows, column, unfinished)
    write(output, table.to_bytes())
    click.echo(f"Entered {filled.entered} of {len(rows)} mark(s) under '{filled.column}' in {output}")
    if filled.scaled_to:
        click.echo(f"They are scaled from {rows[0].max_score:g} to the sheet's maximum of {filled.scaled_to:g}.")
    if ready := filled.addressed:
        pack_feedback(course, task, ready, pages := course.grades / f"{name}-{table.lms}-feedback.zip")
        click.echo(f"Zipped {len(ready)} page(s) of feedback for {table.lms.title()} in {pages}")
    if not sheet and table.lms == "moodle":
        click.echo(
            "When you upload, tick 'Allow updating records that have been modified more recently in Moodle', or "
            "Moodle skips anyone already graded. This sheet is for individual work only: for groups, use --sheet."
        )
    for heading, students in filled.lists.items():
        click.echo(f"{heading}: {'; '.join(students)}")
