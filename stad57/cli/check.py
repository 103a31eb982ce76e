"""`stad57 check`"""

import sys
from pathlib import Path

import click

from ..study.runner.stopwatch import CELL_SECONDS


@click.command("check")
@click.argument("notebook", type=click.Path(path_type=Path))
@click.option("--timeout", type=click.IntRange(1), default=CELL_SECONDS, show_default=True, help="Seconds for a cell.")
def command(notebook: Path, timeout: int) -> None:
    """Run an assignment from a clean start, and check every problem.

    NOTEBOOK is a path, or the number of an assignment, as in 07. It is not changed. The exit status is 0 only when
    every problem passes.
    """
    from ..study.check_notebook import check_notebook
    from ..study.course_folder import default_course, exercises_in, find_assignment

    if not notebook.is_file() and not notebook.suffix:
        exercises = exercises_in(default_course())
        notebook = exercises[find_assignment(str(notebook), list(exercises))]
    result = check_notebook(notebook, timeout)
    for line in (*result.messages.values(), *result.trouble):
        click.echo(line)
    if "NameError" in "".join([*result.messages.values(), *result.trouble]):
        click.echo("If this works in JupyterLab, it relies on a cell that is now further down, or deleted.")
    if result.unwritten:
        click.echo("The written question is still blank.")
    click.echo(f"{len(result.messages) - len(result.failing)} of {len(result.messages)} problems pass.")
    sys.exit(1 if result.failing else 0)
