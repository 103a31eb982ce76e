"""`stad57 check`"""

import sys
from pathlib import Path

import click


@click.command("check")
@click.argument("notebook", type=click.Path(path_type=Path))
@click.option("--timeout", type=click.IntRange(1), default=60, show_default=True, help="Seconds allowed to a cell.")
def command(notebook: Path, timeout: int) -> None:
    """Run an assignment from a clean start, and check every problem.

    NOTEBOOK is not changed. The exit status is 0 only when every problem passes.
    """
    from ..study.rehearsal import rehearse

    result = rehearse(notebook, timeout)
    for line in (*result.messages.values(), *result.trouble):
        click.echo(line)
    if "NameError" in "".join([*result.messages.values(), *result.trouble]):
        click.echo("If this works in JupyterLab, it relies on a cell that is now further down, or deleted.")
    if result.unwritten:
        click.echo("The written question is still blank.")
    click.echo(f"{len(result.messages) - len(result.failing)} of {len(result.messages)} problems pass.")
    sys.exit(1 if result.failing else 0)
