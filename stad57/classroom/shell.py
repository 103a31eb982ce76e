"""An IPython shell that runs a notebook's cells as a kernel would, and keeps a bounded amount of their output."""

import base64
import builtins
import io
import json
import linecache
import re
import sys
import traceback
from collections.abc import Callable
from typing import Any

from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

Output = dict[str, Any]
TEXT_LIMIT, RICH_LIMIT = 20_000, 3_000_000  # characters in one cell
SHOWN = ("text/plain", "text/html", "text/latex", "text/markdown", "image/png", "image/jpeg")
INSTALLER = re.compile(r"\b(pip3?|conda|mamba|micromamba|uv|apt|apt-get)\b.*\b(install|uninstall|add|remove)\b")
SKIPPED = "Packages are not installed during grading."


class Outputs:
    """What one cell has shown."""

    def __init__(self) -> None:
        self.items: list[Output] = []
        self.text_left, self.rich_left, self.cut = TEXT_LIMIT, RICH_LIMIT, False

    def write(self, name: str, text: str) -> None:
        self.cut |= len(text) > self.text_left
        if text := text[: self.text_left]:
            self.text_left -= len(text)
            if not self.items or self.items[-1].get("name") != name:
                self.items.append({"output_type": "stream", "name": name, "text": ""})
            self.items[-1]["text"] += text

    def show(self, kind: str, data: dict[str, Any]) -> None:
        data = {key: base64.b64encode(v).decode() if isinstance(v, bytes) else str(v) for key, v in data.items()}
        data = {key: data[key] for key in SHOWN if key in data}
        self.cut |= len(data.get("text/plain", "")) > TEXT_LIMIT
        data["text/plain"] = data.get("text/plain", "")[:TEXT_LIMIT]
        self.rich_left -= len(json.dumps(data)) + 5000  # so that the number of outputs is bounded too
        self.cut |= self.rich_left < 0
        if self.rich_left >= 0:
            self.items.append({"output_type": kind, "data": data})
        elif kind == "execute_result":  # it may be a test's partial credit
            self.items.append({"output_type": kind, "data": {"text/plain": data["text/plain"][:200]}})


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

    def publish(self, data: Any, *args: Any, **kwargs: Any) -> None:
        self.shell.outputs.show("display_data", data)

    def clear_output(self, wait: bool = False) -> None:
        self.shell.outputs.items.clear()


class Hook(DisplayHook):
    shell: Any

    def __call__(self, result: Any = None) -> None:
        if result is not None and not self.semicolon_at_end_of_expression(self.shell.source):
            self.update_user_ns(result)
            if data := self.compute_format_data(result)[0]:
                self.shell.outputs.show("execute_result", data)


class Shell(InteractiveShell):
    """Nobody is at the keyboard: prompts get an empty reply, and `exit()` and installers do nothing."""

    outputs = Outputs()
    source = ""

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
        self.outputs, self.source = Outputs(), source
        sys.stdout, sys.stderr = Stream(self, "stdout"), Stream(self, stderr)
        result = self.run_cell(source)
        return result.error_in_exec if result.error_before_exec is None else result.error_before_exec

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


def _empty_replies(count: int) -> Callable[..., str]:
    replies = [""] * count

    def reply(prompt: object = "") -> str:
        if not replies:
            raise EOFError("nobody can answer input() during grading")
        return replies.pop()

    return reply
