"""`stad57 progress`"""

from pathlib import Path

import click


@click.command("progress")
@click.argument("folder", type=click.Path(path_type=Path), required=False)
def command(folder: Path | None) -> None:
    """Show each lecture's lab, problem set and practice, and what to do next.

    Assignments that you have begun are run from a clean start, and are not changed. FOLDER defaults to the course
    that you are in.
    """
    from ..study.progress import progress

    click.echo(repr(progress(folder)))
