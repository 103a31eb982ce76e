"""`stad57 grade`"""

import sys
import tempfile
from collections import Counter
from pathlib import Path

import click

from ..classroom import quick_imports
from . import say

SYSTEMS = ["canvas", "moodle", "brightspace", "blackboard", "gradescope", "markus", "github", "plain"]


@click.command()
@click.argument("assignment")
@click.argument("submissions", required=False, type=click.Path(exists=True, path_type=Path))
@click.option("--demo", is_flag=True, help="Grade a made-up class in a scratch folder.")
@click.option("--student", "students", multiple=True, metavar="WHO", help="Run just this student's work again.")
@click.option("--lms", type=click.Choice(SYSTEMS), help="Where SUBMISSIONS came from, if its names do not show it.")
@click.option("--timeout", type=click.FloatRange(0, min_open=True), metavar="SECONDS", help="For one cell [30].")
@click.option("--memory", type=click.IntRange(100), default=2000, metavar="MB", help="For one notebook [2000].")
@click.option("--jobs", type=click.IntRange(1), metavar="N", help="Notebooks to run at once [one for each core].")
@click.option("--scheduler", metavar="ADDRESS", help="Run the notebooks on this Dask cluster.")
@click.option("--force", is_flag=True, help="Run submissions again even if nothing has changed.")
def command(
    assignment: str,
    submissions: Path | None,
    demo: bool,
    students: tuple[str, ...],
    lms: str | None,
    timeout: float | None,
    memory: int,
    jobs: int | None,
    scheduler: str | None,
    force: bool,
) -> None:
    """Mark a class, and write feedback and a report.

    ASSIGNMENT may be shortened, as in 07. SUBMISSIONS is an LMS's download, or a folder of STUDENT.ipynb
    files or STUDENT/ folders. Without it, what is already in submitted/ is graded.

    It is safe to stop this and run it again. Marks and comments entered by hand are kept.
    """
    with quick_imports():
        from ..classroom.course import Course
        from ..classroom.grade.class_marks import number, withdrawn
        from ..classroom.grade.whole_class import grade
        from ..classroom.intake.collect import collect
        from ..classroom.intake.downloads import TwoReadings
        from ..classroom.reports.class_report import publish, report_path
        from ..classroom.term.dates import Dates
        from ..classroom.term.deadlines import standing
        from ..study.runner.pool import Limits

    if demo and submissions:
        raise ValueError("--demo makes up its own class. Leave out either it or the submissions.")
    if students and (demo or submissions):
        raise ValueError("--student runs work that is already in submitted/. For new work, leave it out.")
    course = Course(Path.cwd())
    task = course.assignment(course.find(assignment))
    if demo:
        from ..classroom.demo import scratch_course
        from ..classroom.demo_term import next_steps, set_up_term

        course = scratch_course(course, task.name, Path(tempfile.mkdtemp(prefix="stad57-demo-")))
        submissions = set_up_term(course, task)
        click.echo(f"Grading a made-up class in {course.root}")
    dates = Dates(course, task.name)  # a slip in term.toml is better found before the work
    only = sorted({folder for who in students for folder in dates.work_of(who)})
    try:
        notices = collect(course, task, submissions, lms) if submissions else []
    except TwoReadings as doubt:
        if not (submissions and sys.stdin.isatty()):
            raise
        lms = click.prompt(f"{doubt.question} Which was it?", type=click.Choice(doubt.choices, case_sensitive=False))
        notices = collect(course, task, submissions, lms)
    for notice in notices:
        say(notice)
    limits = Limits(timeout or (5 if demo else Limits.seconds), memory)
    count = grade(course, task, limits, jobs, scheduler, force or bool(only), only)
    rows, trouble = publish(course, task)

    statuses = ", ".join(f"{n} {status}" for status, n in Counter(row.status for row in rows).most_common())
    click.echo(f"{task.name}: {len(rows)} handed in ({count} new or changed): {statuses}.")
    look = [row for row in rows if (row.student in only if only else row.needs_a_look)]
    for row in look[:20]:
        score = f"{number(row.score)} out of {number(row.max_score)}" if only and row.score is not None else ""
        line = "  " + ": ".join(filter(None, [row.student, score, row.status, "; ".join(row.remarks)]))
        say(line)
    if look[20:]:
        click.echo(f"  The report lists {len(look) - 20} more.")
    for line in standing(dates, rows):
        click.echo(line)
    if gone := withdrawn(course, task):
        click.echo(f"Left out, as no longer in submitted/: {'; '.join(gone)}")
    if not all(row.result.isolated for row in rows):
        click.echo("Students' code was not isolated from your files or the network. That needs bubblewrap, on Linux.")
    if waiting := sum(bool(row.unmarked) for row in rows):
        click.echo(f"{waiting} still to be marked by hand: run stad57 mark {assignment}.")
    elif waiting := sum(row.status == "review" for row in rows):
        click.echo(f"{waiting} to review: run stad57 mark {assignment}.")
    report = report_path(course, task)
    feedback = course.root / course.layout.feedback_directory
    for label, path in {"Report": report, "Marks": report.with_suffix(".csv"), "Feedback": feedback}.items():
        click.echo(f"{label + ':':10}{path}")
    for line in trouble + (next_steps(course, task) if demo else []):
        click.echo(line)
