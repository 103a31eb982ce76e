"""The `stad57` command: arguments and printing only. Each name in `SECTIONS` is a module that defines `command`."""

import os
import sys
from importlib import import_module
from io import TextIOWrapper
from pathlib import Path
from typing import Any

import click

SHEET = click.Path(exists=True, dir_okay=False, path_type=Path)
SECTIONS = {
    "To study": ["lab", "init", "check", "progress"],
    "To teach, in the order of a term": ["roster", "release", "due", "grade", "mark", "export", "totals"],
    "To publish": ["quiz", "site"],
}


def say(line: str) -> None:
    """Print a line that holds students' text, without anything in it that a terminal would act on."""
    click.echo("".join(filter(str.isprintable, line)))


class Commands(click.Group):
    """Loads a subcommand when it is wanted, and turns a user's mistake into a sentence instead of a traceback."""

    def main(self, *args: Any, **kwargs: Any) -> Any:
        """Write UTF-8 to files and pipes, where Windows would use a code page that has no φ or ✓."""
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, TextIOWrapper):
                chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
                stream.reconfigure(encoding=stream.encoding if chosen else "utf-8", errors="backslashreplace")
        return super().main(*args, **kwargs)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [name for names in SECTIONS.values() for name in names]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"{__name__}.{cmd_name}").command if cmd_name in self.list_commands(ctx) else None

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, self.list_commands(ctx)))
        for heading, names in SECTIONS.items():
            commands = {name: import_module(f"{__name__}.{name}").command for name in names}
            with formatter.section(heading):
                formatter.write_dl([(name.ljust(width), c.get_short_help_str(100)) for name, c in commands.items()])

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (ValueError, OSError) as error:
            raise click.ClickException(str(error)) from error


@click.group(
    cls=Commands,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="stad57 COMMAND --help says more. To try teaching: stad57 grade 07 --demo",
)
@click.version_option(package_name="stad57")
def main() -> None:
    """A first course in time series: study it, or teach it."""
