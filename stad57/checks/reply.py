"""How the checker speaks: wrapped, typeset text in a notebook, and plain text to a terminal or to nbgrader."""

import os
import re
import sys
from html import escape
from itertools import groupby

COLOURS = {"✓": "#2e8b57", "✗": "#d55e00", "◐": "#e69f00"}
# nbgrader knows a failure by its error output. The reply above it has said it all, so JupyterLab need not show it.
STYLE = """<style>
.jp-OutputArea-child:has(.stad57-reply) + .jp-OutputArea-child:has([data-mime-type$="stderr"]) {display: none}
.stad57-reply p {margin: 0.3em 0; text-align: left}
.stad57-reply pre {margin: 0.4em 0 0.4em 1em; white-space: pre-wrap; word-break: normal; background: none}
.stad57-reply summary {cursor: pointer}
.stad57-formula {white-space: nowrap}
</style>"""


def has_reader() -> bool:
    """Whether the reply goes to a person at a notebook, as against a terminal or a grader."""
    shell = "IPython" in sys.modules and sys.modules["IPython"].get_ipython()
    return hasattr(shell, "kernel") and "NBGRADER_EXECUTION" not in os.environ


def as_html(text: str) -> str:
    """Words in `backticks` become code, and lines that are indented keep their layout."""
    blocks = []
    for indented, lines in groupby(escape(text).splitlines(), lambda line: line.startswith("  ")):
        if indented:
            blocks.append("<pre>" + "\n".join(line[2:] for line in lines) + "</pre>")
        else:
            blocks += ["<p>" + re.sub("`(.+?)`", r"<code>\1</code>", line) + "</p>" for line in lines]
    return "".join(blocks)


def say(text: str, html: str = "") -> None:
    """Show a reply, with a bar at its side in the colour of the mark that it starts with."""
    if not has_reader():
        print(text)
        return
    from IPython.display import display

    bar = f"border-left: 4px solid {COLOURS.get(text[:1], '#999')}; padding: 0.1em 0.8em; max-width: 56em"
    page = f'<div class="stad57-reply mathjax_ignore" style="{bar}">{STYLE}{html or as_html(text)}</div>'
    display({"text/plain": text, "text/html": page}, raw=True)


class CheckFailed(AssertionError):
    """An answer is not right yet.

    `outcome` is "not attempted", "delegated", "crashed", "too slow", "known mistake", "wrong shape" or "wrong value".
    """

    html = ""  # the reply typeset, where it holds mathematics
    _shown = False  # IPython asks for the traceback twice

    def __init__(self, problem: str, outcome: str, text: str, mistake: str | None = None) -> None:
        super().__init__(f"{'○' if outcome == 'not attempted' else '✗'} {problem}: {text}")
        self.problem, self.outcome, self.mistake = problem, outcome, mistake

    def _render_traceback_(self) -> list[str]:
        """What a notebook shows in place of a traceback through this package."""
        if not has_reader():
            return [str(self)]
        if not self._shown:
            self._shown = True
            say(str(self), self.html)
        return [f"{self.problem} is not right yet."]
