"""`stad57 release`"""

from pathlib import Path
from urllib.parse import urlsplit

import click


@click.command()
@click.argument("assignment", required=False)
@click.option("--zip", "zipped", is_flag=True, help="Also bundle the course for students, without solutions, in dist/.")
@click.option(
    "--update",
    is_flag=True,
    help="As --zip, but students can unzip it over an earlier bundle and lose no work. Its notebooks appear when "
    "they start it.",
)
@click.option("--force", is_flag=True, help="Replace an exercise that holds answers, keeping a copy in backups/.")
@click.option(
    "--colab",
    metavar="ADDRESS",
    help="Also write copies for Google Colab, and a wheel, in dist/. They install the package from ADDRESS: the URL "
    "that you will give the wheel, or a git address.",
)
@click.option("--gradescope", is_flag=True, help="Also write the assignment's autograder for Gradescope, in dist/.")
def command(
    assignment: str | None, zipped: bool, force: bool, colab: str | None, gradescope: bool, update: bool
) -> None:
    """Make exercises/ from solutions/.

    ASSIGNMENT may be shortened, as in 07. Without it, every assignment is released.
    """
    from ..classroom.colab import as_address
    from ..classroom.course import Course
    from ..classroom.gradescope.archive import write_autograder
    from ..classroom.own_problems import refuse_broken_modules
    from ..classroom.release import HoldsAnswers, bundle, for_colab, release

    if gradescope and not assignment:
        raise ValueError("An autograder is for one assignment. Name it, as in: stad57 release 07 --gradescope")
    address = None if colab is None else as_address(colab)
    course = Course(Path.cwd())
    assignments = [course.assignment(name) for name in ([course.find(assignment)] if assignment else course.names())]
    refuse_broken_modules()
    refused = False
    for each in assignments:
        try:
            click.echo(f"{each.name}: {release(course, each, force)}.")
        except HoldsAnswers as reason:
            click.echo(f"{each.name}: {reason}.")
            refused = True
    if address:
        wheel, too_large = for_colab(course, assignments, address)
        _explain_colab(address, wheel.relative_to(course.root), too_large)
    if gradescope:
        autograder, points = write_autograder(course, assignments[0])
        click.echo(f"The autograder is {autograder.relative_to(course.root)}. Set Autograder Points to {points:g}.")
        click.echo("It holds the hidden tests, so keep it from students. Written answers are left for you to mark.")
    if zipped or update:
        name = f"{course.layout.course_id}-{assignments[0].name if assignment else 'course'}{'-update' * update}"
        click.echo(f"The bundle for students is {bundle(course, assignments, name, update).relative_to(course.root)}.")
        if not update:
            click.echo("Unzipped over an earlier bundle, it would replace their notebooks. For that, use --update.")
    elif refused and not (address or gradescope):
        raise click.exceptions.Exit(1)


def _explain_colab(address: str, wheel: Path, too_large: list[str]) -> None:
    from ..classroom.release import COLAB

    click.echo(f"The copies for Colab are in {COLAB}. They install the package from {address}")
    if urlsplit(address).path.endswith(".whl"):
        click.echo(f"Put {wheel} there, where it can be fetched without signing in.")
    else:
        click.echo("Students can read all that is there, so leave solutions/ out: the bundle that --zip makes is safe.")
    for file in too_large:
        click.echo(f"{COLAB / file} is too large to go inside its notebook, which will ask students to upload it.")
