"""`stad57 release`"""

from pathlib import Path

import click


@click.command()
@click.argument("assignment", required=False)
@click.option("--zip", "zipped", is_flag=True, help="Also bundle the course for students, without solutions, in dist/.")
@click.option("--force", is_flag=True, help="Replace an exercise that holds answers, keeping a copy in backups/.")
def command(assignment: str | None, zipped: bool, force: bool) -> None:
    """Make exercises/ from solutions/ (instructors).

    ASSIGNMENT may be shortened, as in 07. Without it, every assignment is released.
    """
    from ..classroom.course import Course
    from ..classroom.release import HoldsAnswers, bundle, release

    course = Course(Path.cwd())
    assignments = [course.assignment(name) for name in ([course.find(assignment)] if assignment else course.names())]
    refused = False
    for each in assignments:
        try:
            click.echo(f"{each.name}: {release(course, each, force)}.")
        except HoldsAnswers as reason:
            click.echo(f"{each.name}: {reason}.")
            refused = True
    if zipped:
        name = f"{course.layout.course_id}-{assignments[0].name if assignment else 'course'}"
        click.echo(f"The bundle for students is {bundle(course, assignments, name).relative_to(course.root)}.")
    elif refused:
        raise click.exceptions.Exit(1)
