"""The `stad57` command: arguments and printing only. Each subcommand is a module here that defines `command`."""

import os
import pkgutil
import sys
from importlib import import_module
from io import TextIOWrapper
from typing import Any

import click


class Commands(click.Group):
    """Finds the subcommands, and turns a user's mistake into a sentence instead of a traceback."""

    def main(self, *args: Any, **kwargs: Any) -> Any:
        """Write UTF-8 to files and pipes, where Windows would use a code page that has no φ or ✓."""
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, TextIOWrapper):
                chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
                stream.reconfigure(encoding=stream.encoding if chosen else "utf-8", errors="backslashreplace")
        return super().main(*args, **kwargs)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name for module in pkgutil.iter_modules(__path__))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"{__name__}.{cmd_name}").command if cmd_name in self.list_commands(ctx) else None

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (ValueError, OSError) as error:
            raise click.ClickException(str(error)) from error


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="stad57")
def main() -> None:
    """A first course in time series: study it, or teach it."""
