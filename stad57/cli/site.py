"""`stad57 site`"""

from pathlib import Path
from time import monotonic

import click


@click.command()
@click.argument("folder", type=click.Path(path_type=Path), default="site")
@click.option("--assignment", "-a", "assignments", multiple=True, help="Include only this one, as in 07p. Repeatable.")
@click.option("--no-assignments", is_flag=True, help="Include no assignment.")
@click.option("--lecture", "-l", "lectures", multiple=True, help="Include only this lecture, as in 07. Repeatable.")
@click.option("--still", is_flag=True, help="Show each explorer's stored picture, with no sliders: a quick preview.")
@click.option("--jobs", type=click.IntRange(1), help="How many explorers to draw at once. By default, one to a core.")
def command(
    folder: Path,
    assignments: tuple[str, ...],
    no_assignments: bool,
    lectures: tuple[str, ...],
    still: bool,
    jobs: int | None,
) -> None:
    """Build the course as a website, with no solutions in it.

    FOLDER, by default ./site, can be opened as it is or copied to any web host. The first build takes minutes, to draw
    the explorers' frames. Later ones reuse them.
    """
    if assignments and no_assignments:
        raise click.UsageError("Give --assignment or --no-assignments, not both.")
    started = monotonic()
    from ..book.build import build
    from ..book.contents import source_for
    from ..study.course_folder import find_course

    store = None if still else (find_course(Path.cwd()) or Path.cwd()) / ".stad57-cache" / "frames"
    chosen = assignments if assignments or no_assignments else None
    built = build(source_for(Path.cwd()), folder, store, lectures or None, chosen, jobs)
    for warning in built.warnings:
        click.echo(warning, err=True)
    minutes, seconds = divmod(round(monotonic() - started), 60)
    click.echo(
        f"Built {built.pages} pages and {built.frames:,} frames ({built.drawn:,} newly drawn): "
        f"{built.size / 1e6:.1f} MB in {minutes} min {seconds} s.\nOpen {folder.resolve() / 'index.html'}"
    )
