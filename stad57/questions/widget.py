"""The practice widget. The browser only shows text and reports clicks; the questions and the marking are here."""

import re
from html import escape
from pathlib import Path
from random import Random
from typing import Any

import anywidget
import traitlets

from ..core.saved_widget import SavedWidget
from . import algebra, markup
from .catalogue import all_kinds, as_lecture, deal, generator, kinds_of, seeded
from .history import History
from .marking import mark
from .question import FormulaQuestion, Kind
from .schedule import neediest_first

HEADINGS = {"right": "✓ Right.", "wrong": "✗ Not yet.", "unmarked": "Not marked."}
REASONS = {"weak": " · missed last time", "due": " · due for review"}


def _topics() -> dict[str, list[Kind]]:
    """The menu's entries, and the kinds that each one asks."""
    topics = {"All lectures": list(all_kinds())}
    for lecture in sorted({kind.lecture for kind in all_kinds()}):
        topics[f"Lecture {lecture:02}"] = kinds_of(lecture)
        topics |= {f"{lecture:02}: {kind.title}": [kind] for kind in kinds_of(lecture)}
    return topics


class Practice(SavedWidget, anywidget.AnyWidget):
    """One question at a time. The tally counts the first marked try at each; giving up counts as a miss.

    That try also goes into the `history`, which orders the questions. With a seed, the history is left alone.
    """

    _esm = Path(__file__).with_name("widget.js").read_text(encoding="utf-8")
    _css = markup.STYLE + Path(__file__).with_name("widget.css").read_text(encoding="utf-8")

    menu: Any = traitlets.List().tag(sync=True)
    card: Any = traitlets.Dict().tag(sync=True)
    echo = traitlets.Unicode().tag(sync=True)
    feedback = traitlets.Unicode().tag(sync=True)
    solution = traitlets.Unicode().tag(sync=True)
    tally = traitlets.Unicode().tag(sync=True)

    def __init__(self, lecture: int | None, seed: int | None, every_kind: bool, history: History) -> None:
        self._history, self._every_kind = history if seed is None else None, every_kind
        self._start = "All lectures" if lecture is None else f"Lecture {as_lecture(lecture):02}"
        self._rng = Random() if seed is None else generator(seed)
        self._number = 0
        self._first_tries: dict[int, bool] = {}
        super().__init__(menu=list(_topics()))
        self.choose(self._start)
        self.on_msg(self._receive)

    def choose(self, topic: str) -> None:
        """Move to an entry of the menu."""
        self._topic, kinds = topic, _topics()[topic]
        if self._history:
            self._deck = neediest_first(kinds, self._history, self._rng)
        else:
            self._deck = ((kind, "new") for kind in deal(kinds if self._every_kind else seeded(kinds), self._rng))
        self.next()

    def next(self) -> None:
        kind, state = next(self._deck)
        self._kind, self.question = kind, kind.draw(self._rng)
        self._number += 1
        with self.hold_sync():
            self.echo = self.feedback = self.solution = ""
            self.card = {
                "topic": self._topic,
                "title": f"Question {self._number} · Lecture {kind.lecture:02} · {kind.title}{REASONS.get(state, '')}",
                "statement": markup.statement(self.question),
                "options": [[option, markup.prose(option)] for option in self.question.options],
                "count": len(self.question.key),
            } | ({"terms": self.question.terms} if isinstance(self.question, FormulaQuestion) else {})

    def preview(self, entry: str) -> None:
        """Typeset a formula as it is typed, so that a lost bracket is seen before it is marked."""
        if isinstance(question := self.question, FormulaQuestion):
            sides = (algebra.formula(side, question.model) for side in (question.wanted, algebra.right_side(entry)))
            self.echo = " = ".join(sides) if entry.strip() else ""

    def check(self, entry: str) -> None:
        """Mark what was typed or chosen."""
        outcome, advice = mark(self.question, entry)
        echo = f"You typed <code>{escape(entry[:60])}</code>. " if entry.strip() and not self.question.options else ""
        with self.hold_sync():
            self.preview(entry)
            self.feedback = f'<p class="stad57-{outcome}"><b>{HEADINGS[outcome]}</b> {echo}{markup.prose(advice)}</p>'
            if outcome != "unmarked":
                self._count(outcome == "right")
            if outcome == "right":
                self.reveal()

    def reveal(self) -> None:
        """Show the worked solution."""
        self._count(False)
        rounded = any(re.search(r"\.\d{4}", step) for step in self.question.steps)
        self.solution = markup.solution(self.question) + (f"<small>{markup.ROUNDING}</small>" if rounded else "")

    def _count(self, right: bool) -> None:
        if self._history and self._number not in self._first_tries:
            self._history.record(self._kind.name, right)
        self._first_tries.setdefault(self._number, right)
        trouble = f" ({self._history.trouble})" if self._history and self._history.trouble else ""
        self.tally = f"Right first time: {sum(self._first_tries.values())} of {len(self._first_tries)}{trouble}"

    def _receive(self, _widget: Any, message: dict[str, Any], _buffers: Any) -> None:
        match message:
            case {"action": "check", "value": entry}:
                self.check(entry)
            case {"action": "preview", "value": entry}:
                self.preview(entry)
            case {"action": "choose", "value": topic}:
                self.choose(topic)
            case {"action": "reveal"}:
                self.reveal()
            case {"action": "next"}:
                self.next()

    def __repr__(self) -> str:
        """What a stored notebook shows to a reader with no kernel. It is the same in every run."""
        return f"{self._start}: run this cell in JupyterLab for practice questions with worked solutions."
