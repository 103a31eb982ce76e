"""The practice widget. The browser only shows text and reports clicks; the questions and the marking are here."""

from __future__ import annotations

import re
from html import escape
from pathlib import Path
from random import Random
from typing import Any

import anywidget
import traitlets

from . import markup
from .catalogue import all_kinds, as_lecture, deal, generator, kinds_of
from .marking import mark
from .question import Kind

HEADINGS = {"right": "✓ Right.", "wrong": "✗ Not yet.", "unmarked": "Not marked."}


def _topics() -> dict[str, list[Kind]]:
    """The menu's entries, and the kinds that each one asks."""
    topics = {"All lectures": list(all_kinds())}
    for lecture in sorted({kind.lecture for kind in all_kinds()}):
        topics[f"Lecture {lecture:02}"] = kinds_of(lecture)
        topics |= {f"{lecture:02}: {kind.title}": [kind] for kind in kinds_of(lecture)}
    return topics


class Practice(anywidget.AnyWidget):
    """One question at a time. The tally counts the first marked try at each; giving up counts as a miss."""

    _esm = Path(__file__).with_name("widget.js").read_text(encoding="utf-8")
    _css = markup.STYLE + Path(__file__).with_name("widget.css").read_text(encoding="utf-8")

    menu: Any = traitlets.List().tag(sync=True)
    card: Any = traitlets.Dict().tag(sync=True)
    feedback = traitlets.Unicode().tag(sync=True)
    solution = traitlets.Unicode().tag(sync=True)
    tally = traitlets.Unicode().tag(sync=True)

    def __init__(self, lecture: int | None, seed: int | None) -> None:
        self._start = "All lectures" if lecture is None else f"Lecture {as_lecture(lecture):02}"
        self._rng = Random() if seed is None else generator(seed)
        self._number = 0
        self._first_tries: dict[int, bool] = {}
        super().__init__(menu=list(_topics()))
        self.choose(self._start)
        self.on_msg(self._receive)

    def choose(self, topic: str) -> None:
        """Move to an entry of the menu."""
        self._topic, self._deck = topic, deal(_topics()[topic], self._rng)
        self.next()

    def next(self) -> None:
        kind = next(self._deck)
        self.question = kind.draw(self._rng)
        self._number += 1
        with self.hold_sync():
            self.feedback = self.solution = ""
            self.card = {
                "topic": self._topic,
                "title": f"Question {self._number} · Lecture {kind.lecture:02} · {kind.title}",
                "statement": markup.statement(self.question),
                "options": [[option, markup.prose(option)] for option in self.question.options],
                "count": len(self.question.key),
            }

    def check(self, entry: str) -> None:
        """Mark what was typed or chosen."""
        outcome, advice = mark(self.question, entry)
        echo = f"You typed <code>{escape(entry[:60])}</code>. " if entry.strip() and not self.question.options else ""
        with self.hold_sync():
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
        self._first_tries.setdefault(self._number, right)
        self.tally = f"Right first time: {sum(self._first_tries.values())} of {len(self._first_tries)}"

    def _receive(self, _widget: Any, message: dict[str, Any], _buffers: Any) -> None:
        match message:
            case {"action": "check", "value": entry}:
                self.check(entry)
            case {"action": "choose", "value": topic}:
                self.choose(topic)
            case {"action": "reveal"}:
                self.reveal()
            case {"action": "next"}:
                self.next()

    def __repr__(self) -> str:
        """What a stored notebook shows to a reader with no kernel. It is the same in every run."""
        return f"{self._start}: run this cell in JupyterLab for practice questions with worked solutions."


def practice(lecture: int | None = None, seed: int | None = None) -> Practice:
    """Hand calculations with fresh numbers, instant marking and worked solutions.

    `practice(lecture=7)` starts on one lecture, and `practice()` mixes them all. The menu changes the topic.
    With a `seed`, everyone gets the same questions in the same order.

    For a paper to print, with a separate answer key, run `from stad57 import mock_exam` and then `mock_exam(seed=1)`.

    >>> practice(lecture=7)
    Lecture 07: ...
    """
    return Practice(lecture, seed)
