"""`stad57 lab`"""

from pathlib import Path

import click

from . import init


@click.command("lab", context_settings={"ignore_unknown_options": True})
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED, metavar="[FOLDER] [JUPYTERLAB OPTIONS]")
@click.pass_context
def command(context: click.Context, arguments: tuple[str, ...]) -> None:
    """Open the course in JupyterLab.

    It is first laid out in FOLDER, or brought up to date there, as by `stad57 init`. Options such as --no-browser
    and --port go to JupyterLab.
    """
    from ..study.course_folder import default_course
    from ..study.launch import open_lab

    named = bool(arguments) and not arguments[0].startswith("-")
    folder = Path(arguments[0]) if named else default_course()
    context.invoke(init.command, folder=folder)
    open_lab(folder, arguments[named:])
