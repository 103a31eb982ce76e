"""`stad57 due`"""

from pathlib import Path

import click

from ..classroom import quick_imports
from ..core.wording import counted
from . import SHEET, say


@click.command()
@click.argument("assignment")
@click.argument("when", nargs=-1)
@click.option("--student", "students", multiple=True, metavar="WHO", help="For this student only. May be repeated.")
@click.option("--excuse", is_flag=True, help="Leave the assignment out of the student's total.")
@click.option("--handed-in", metavar="TIME", help="When the student handed in, if the download does not say.")
@click.option("--times", type=SHEET, help="Read when everyone handed in from Moodle's grading worksheet.")
@click.option("--clear", is_flag=True, help="Take back the due date, or all that was set for the student.")
def command(
    assignment: str,
    when: tuple[str, ...],
    students: tuple[str, ...],
    excuse: bool,
    handed_in: str | None,
    times: Path | None,
    clear: bool,
) -> None:
    """Set or show a due date, extensions and excusals.

    \b
    stad57 due 07 "2026-10-05 23:59"           the class's due date
    stad57 due 07 2026-10-08 --student WHO     an extension, to the end of that day
    stad57 due 07 --student WHO --excuse
    stad57 due 07                              how things stand

    WHO is an ID, login, e-mail address or full name. What lateness costs is set in term.toml, which the first date
    writes. Marks, feedback and the report follow at once.
    """
    with quick_imports():
        from ..classroom.course import Course
        from ..classroom.grade.records import Records
        from ..classroom.reports.class_report import publish
        from ..classroom.term import deadlines
        from ..classroom.term.dates import Allowance, Dates, typed_time
        from ..classroom.term.policy import FILE, start_policy
        from ..classroom.term.worksheet_times import worksheet_times

    if sum(map(bool, (when, excuse, handed_in, times, clear))) > 1:
        raise ValueError("Give one at a time: a date, --excuse, --handed-in, --times or --clear.")
    if (excuse or handed_in) and not students:
        raise ValueError("Say whom this is for, with --student.")
    if students and not (when or excuse or handed_in or clear):
        raise ValueError("With --student, give their new date, or --excuse, --handed-in or --clear.")
    course = Course(Path.cwd())
    name = course.find(assignment)
    typed = typed_time(" ".join(when), is_deadline=True) if when else ""
    if when and start_policy(course):
        click.echo(f"Wrote {FILE}. Check its time zone, and set the late policy there.")
    dates = Dates(course, name)
    if times:
        for folder, time in (found := worksheet_times(times.read_bytes(), dates.roster.receipts(name))).items():
            dates.state_time(folder, time)
        click.echo(f"Read the times of {counted(len(found), 'submission')}, as being in the time zone of {FILE}.")
    elif handed_in:
        time = typed_time(handed_in, is_deadline=False)
        for folder in [folder for who in students for folder in dates.work_of(who)]:
            dates.state_time(folder, time)
        click.echo("If your LMS takes marks off for lateness too, turn that off, or this student pays twice.")
    elif students:
        deadlines.set_for_students(dates, students, Allowance(typed, excuse))
    elif when or clear:
        deadlines.set_for_class(dates, typed)

    rows, trouble = publish(course, course.assignment(name)) if Records(course, name).graded() else ([], [])
    dates = Dates(course, name, dates.policy)
    lines = deadlines.standing(dates, rows) or [f"{name} has no due date."]
    for line in [*lines, *(f"  {line}" for line in deadlines.exceptions(dates, rows, students)), *trouble]:
        say(line)
