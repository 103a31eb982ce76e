"""A text box whose lines are typeset and marked as they are typed."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import anywidget
import traitlets

from ..core.saved_widget import SavedWidget
from .result import derivation


class Pad(SavedWidget, anywidget.AnyWidget):
    """The browser sends the text, and shows what comes back. Nothing is saved with the notebook."""

    _esm = Path(__file__).with_name("pad.js").read_text(encoding="utf-8")
    _css = Path(__file__).with_name("pad.css").read_text(encoding="utf-8")

    text = traitlets.Unicode().tag(sync=True)
    heading = traitlets.Unicode().tag(sync=True)
    marked = traitlets.Unicode().tag(sync=True)

    def __init__(self, text: str, model: str, goal: str | None) -> None:
        self._model, self._goal = model, goal
        self.work = derivation(text, model, goal)
        self._start = text = "\n".join(line.strip() for line in text.strip().splitlines())
        heading = f"Model: {'; '.join(filter(None, map(str.strip, model.splitlines())))}." + f" Goal: {goal}." * bool(
            goal
        )
        super().__init__(text=text, heading=heading, marked=self.work._repr_html_())
        self.observe(self._mark, "text")

    def _mark(self, _change: Any) -> None:
        self.work = derivation(self.text, self._model, self._goal)
        self.marked = self.work._repr_html_()

    def __repr__(self) -> str:
        """What a stored notebook shows to a reader with no kernel. It is the same in every run."""
        invitation = "Run this cell in JupyterLab for a box that checks each line as you type."
        return "\n".join(filter(None, [self.heading, self._start, invitation]))


def derivation_pad(text: str = "", model: str = "stationary", goal: str | None = None) -> Pad:
    """A text box that typesets and checks a derivation as you type. See `derivation` for the notation.

    text: the lines to start from.
    model: "AR(2)", "ARMA(1,1)", "random walk", "stationary", or equations, such as "X[t] = 2 + 0.5 X[t-1] + W[t]".
    goal: where to get to, such as "gamma(1) in terms of phi, theta, sigma".

    Returns the box. What you type is not saved with the notebook: press Copy, and paste it into a cell to keep it.

    >>> derivation_pad("gamma(0) = Var(X[t])", model="MA(1)").work.first_wrong is None
    True
    """
    return Pad(text, model, goal)
