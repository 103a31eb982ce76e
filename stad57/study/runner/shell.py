"""An IPython shell that runs a notebook's cells as a kernel would, and keeps a bounded amount of their output."""

import ast
import builtins
import io
import linecache
import re
import sys
import tokenize
import traceback
from collections.abc import Callable
from typing import Any

from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from .outputs import Output, Outputs

INSTALLER = re.compile(r"\b(pip3?|conda|mamba|micromamba|uv|apt|apt-get)\b.*\b(install|uninstall|add|remove)\b")
SKIPPED = "Packages are not installed during grading."


class Stream(io.TextIOBase):
    encoding = "utf-8"

    def __init__(self, shell: "Shell", name: str) -> None:
        self.shell, self.name = shell, name

    def write(self, text: str) -> int:
        self.shell.outputs.write(self.name, text)
        return len(text)

    def close(self) -> None:
        """Stays open: a logger may hold on to it from one cell to the next."""


class Publisher(DisplayPublisher):
    shell: Any

    def publish(self, data: Any, metadata: Any = None, *args: Any, **kwargs: Any) -> None:
        self.shell.outputs.show("display_data", data, metadata)

    def clear_output(self, wait: bool = False) -> None:
        self.shell.outputs.items.clear()


class Hook(DisplayHook):
    shell: Any

    def __call__(self, result: Any = None) -> None:
        if result is not None and not _ends_with_semicolon(self.shell.source):
            self.update_user_ns(result)
            self.shell.value = result
            data, metadata = self.compute_format_data(result)
            if data:
                self.shell.outputs.show("execute_result", data, metadata)


class Shell(InteractiveShell):
    """Nobody is at the keyboard: prompts get an empty reply, and `exit()` and installers do nothing."""

    outputs = Outputs()
    source = ""
    value: Any = None  # what the cell ended with
    forgiving = False

    @classmethod
    def start(cls) -> "Shell":
        config = Config({"HistoryManager": {"enabled": False}, "InteractiveShell": {"display_page": True}})
        shell = cls.instance(config=config, displayhook_class=Hook, display_pub_class=Publisher)
        for name in ("pip", "conda", "mamba", "micromamba", "uv"):
            shell.register_magic_function(lambda line: print(SKIPPED), "line", name)
        shell.register_magic_function(lambda line: None, "line", "matplotlib")
        builtins.input = _empty_replies(100)
        return shell

    def run(self, source: str, stderr: str) -> BaseException | None:
        """Run a cell into fresh `outputs`, filing what it writes to stderr under the stream of that name."""
        self.outputs, self.source, self.value = Outputs(), source, None
        sys.stdout, sys.stderr = Stream(self, "stdout"), Stream(self, stderr)
        result = self.run_cell(source)
        return result.error_in_exec if result.error_before_exec is None else result.error_before_exec

    async def run_ast_nodes(  # type: ignore[override]
        self, nodelist: list[ast.stmt], cell_name: str, interactivity: str, compiler: Any, result: Any
    ) -> bool:
        """In a student's cell, carry on past a statement that lacks something that their own machine may have had."""
        if not self.forgiving:
            return await super().run_ast_nodes(nodelist, cell_name, interactivity, compiler, result)
        errors = []
        for node in nodelist:
            shown = interactivity if node is nodelist[-1] else "none"
            if await super().run_ast_nodes([node], cell_name, shown, compiler, result):
                errors.append(result.error_before_exec or result.error_in_exec)
                if not isinstance(errors[-1], ImportError | OSError | NameError):
                    break
        result.error_in_exec = errors[0] if errors else None
        return bool(errors)

    def system(self, cmd: str) -> None:
        if INSTALLER.search(cmd):
            print(SKIPPED)
        else:
            self.system_piped(cmd)

    def showtraceback(self, *args: Any, **kwargs: Any) -> None:
        """Errors are taken from the result of `run`, which a cell cannot silence."""

    showsyntaxerror = showtraceback

    def ask_exit(self) -> None:
        """`exit()` leaves the shell running."""

    def enable_gui(self, gui: Any = None) -> None:
        """There is no event loop to start."""


def describe(error: BaseException) -> Output:
    """An error as a notebook output, with the notebook's own lines that led to it."""
    frames = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(error.__traceback__)]
    lines = [linecache.getline(file, line).strip()[:200] for file, line in frames if file.startswith("<ipython")]
    if isinstance(error, SyntaxError) and error.text:
        lines.append(error.text.strip()[:200])
    try:
        message = str(error.msg if isinstance(error, SyntaxError) else error)[:4000]
    except Exception:
        message = ""
    return {
        "output_type": "error",
        "ename": type(error).__name__,
        "evalue": message,
        "traceback": lines[:1] + lines[1:][-4:],
    }


def _ends_with_semicolon(source: str) -> bool:
    """Which hides a cell's value. IPython 7 can tell this only from its history, and none is kept."""
    tokens = tokenize.generate_tokens(io.StringIO(source).readline)
    return [token.string for token in tokens if token.string.strip() and token.type != tokenize.COMMENT][-1:] == [";"]


def _empty_replies(count: int) -> Callable[..., str]:
    replies = [""] * count

    def reply(prompt: object = "") -> str:
        if not replies:
            raise EOFError("nobody can answer input() during grading")
        return replies.pop()

    return reply
