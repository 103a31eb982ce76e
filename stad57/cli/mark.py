"""`stad57 mark`"""

from pathlib import Path

import click

from ..classroom import quick_imports


@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("assignment")
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED, metavar="[JUPYTER OPTIONS]")
def command(assignment: str, arguments: tuple[str, ...]) -> None:
    """Mark written answers, and review what grading flagged.

    ASSIGNMENT may be shortened, as in 07, and must have been graded. This opens a page in your browser, where keys
    tick the rubric and every mark goes straight into the gradebook. Under "To review" you can clear a flag, or
    change the mark of a test. Stopping it with Ctrl+C writes the feedback.

    Options such as --no-browser and --port go to Jupyter's server.
    """
    with quick_imports():
        from ..classroom.course import Course
        from ..classroom.marking.server import serve

    course = Course(Path.cwd())
    serve(course, course.assignment(course.find(assignment)), arguments, click.echo)
