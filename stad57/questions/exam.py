"""A mock exam to print, and its answer key."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import cycle, islice
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from ..core.arguments import as_count
from . import markup
from .catalogue import LECTURES, as_lecture, deal, generator, kinds_of
from .formulas import listed
from .question import Kind, Question

STYLE = markup.STYLE + Path(__file__).with_name("exam.css").read_text(encoding="utf-8")
INSTRUCTIONS = (
    r"You may use a calculator. Show your working. Throughout, $W_t$ is white noise with variance $\sigma^2$, "
    r"$B$ is the backshift operator, and $\log$ is the natural logarithm."
)


class ExamFiles(NamedTuple):
    exam: Path
    key: Path

    def __repr__(self) -> str:
        return f"Exam: {self.exam}\nAnswer key: {self.key}\nOpen them in a browser to read or print."


def mock_exam(
    seed: int, lectures: int | Iterable[int] = LECTURES, questions: int = 15, folder: str | PathLike[str] = "."
) -> ExamFiles:
    """Write an exam and a separate key, as two HTML files that print and need no network.

    The key has worked solutions, and names the usual wrong answers.
    The same arguments always give the same paper. Its questions are spread evenly over the `lectures`, so
    `mock_exam(1, lectures=range(1, 8), questions=10)` is a midterm on lectures 01 to 07.
    """
    chosen = sorted(set(map(as_lecture, lectures if isinstance(lectures, Iterable) else [lectures])))
    if not chosen:
        raise ValueError("lectures is empty. Give at least one, such as lectures=[3, 4].")
    paper = _draw(seed, chosen, as_count(questions, "questions", low=1, high=100))
    name = f"mock-exam-{int(seed)}"
    files = ExamFiles(Path(folder, f"{name}.html"), Path(folder, f"{name}-key.html"))
    exam = _page(f"Time series: mock exam {int(seed)}", INSTRUCTIONS, [_asked(question) for _, question in paper])
    key = _page(f"Answer key to mock exam {int(seed)}", markup.ROUNDING, [_answered(*item) for item in paper])
    _write({files.exam: exam, files.key: key})
    return files


def _draw(seed: int, lectures: list[int], count: int) -> list[tuple[Kind, Question]]:
    rng = generator(seed)
    decks = {lecture: deal(kinds_of(lecture), rng) for lecture in lectures}
    turns = islice(cycle(rng.sample(lectures, len(lectures))), count)
    return [(kind, kind.draw(rng)) for kind in [next(decks[lecture]) for lecture in sorted(turns)]]


def _asked(question: Question) -> str:
    boxes = "".join(f"<li>{markup.prose(option)}</li>" for option in question.options)
    return markup.statement(question) + (f"<ul>{boxes}</ul>" if boxes else "") + '<div class="working"></div>'


def _answered(kind: Kind, question: Question) -> str:
    topic = f'<p class="topic">Lecture {kind.lecture:02}: {markup.prose(kind.title)}</p>'
    return topic + markup.statement(question) + markup.solution(question) + _slips(question)


def _slips(question: Question) -> str:
    """Paper cannot name a student's mistake as the widget does, so it lists where the usual ones lead."""
    if question.options:
        return ""
    return "".join(
        f'<p class="slip"><b>If you got</b> {markup.prose(listed(wrong, 2))}: {markup.prose(advice)}</p>'
        for advice, wrong in question.slips.items()
    )


def _page(title: str, preface: str, questions: list[str]) -> str:
    sections = "".join(f"<section><h2>Question {i}</h2>{html}</section>\n" for i, html in enumerate(questions, 1))
    return (
        f'<!doctype html>\n<html lang="en-GB"><meta charset="utf-8"><title>{title}</title><style>{STYLE}</style>\n'
        f'<body class="stad57-question"><h1>{title}</h1><p>{markup.prose(preface)}</p>\n{sections}</body></html>\n'
    )


def _write(pages: dict[Path, str]) -> None:
    """Write both files or neither."""
    for path, html in pages.items():
        if path.exists() and path.read_bytes() != html.encode("utf-8"):
            raise FileExistsError(f"{path} already holds something else. Move it, or choose another seed or folder.")
    for path, html in pages.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(html.encode("utf-8"))
