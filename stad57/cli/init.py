"""`stad57 init`"""

from pathlib import Path

import click


@click.command("init")
@click.argument("folder", type=click.Path(path_type=Path), required=False)
def command(folder: Path | None) -> None:
    """Lay the course out in FOLDER, or bring it up to date.

    New notebooks are added, and those that you have not changed are refreshed. A notebook that you changed is never
    overwritten. FOLDER defaults to the course that you are in, or else ./stad57-course.
    """
    from ..study.course_folder import default_course, describe, lay_out

    folder = folder or default_course()
    click.echo(describe(folder, lay_out(folder)))
