"""A mock exam to print, and its answer key."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import cycle, islice
from os import PathLike
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from ..core.arguments import as_count
from ..core.files import write
from ..questions import algebra, markup
from ..questions.catalogue import LECTURES, as_lecture, deal, generator, kinds_in, kinds_of, seeded
from ..questions.formulas import listed
from ..questions.question import FormulaQuestion, Kind, Question

INSTRUCTIONS = (
    r"You may use a calculator. Show your working. Throughout, $W_t$ is white noise with variance $\sigma^2$, "
    r"$B$ is the backshift operator, and $\log$ is the natural logarithm."
)
ROOM = '<div class="working"></div>' * 2  # for a derivation


class ExamFiles(NamedTuple):
    exam: Path
    key: Path

    def __repr__(self) -> str:
        return f"Exam: {self.exam}\nAnswer key: {self.key}\nOpen them in a browser to read or print."


def mock_exam(
    seed: int,
    lectures: int | Iterable[int] = LECTURES,
    questions: int = 15,
    folder: str | PathLike[str] = ".",
    derivations: int = 2,
    every_kind: bool = False,
) -> ExamFiles:
    """Write an exam and a separate key, as two HTML files that print and need no network.

    seed         The paper's number. The same arguments give the same paper.
    lectures     What it covers, evenly. `range(1, 8)` is a midterm on lectures 01 to 07.
    questions    How many calculations it asks.
    folder       Where the files go.
    derivations  How many derivations follow them, or as many as those lectures have.
    every_kind   A seed draws its calculations from a fixed list of kinds. True draws from all of them.

    Returns the paths `exam` and `key`. The key has worked solutions, and names the usual wrong answers.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     mock_exam(1, lectures=[3, 4], questions=4, folder=folder).key.name
    'mock-exam-1-key.html'
    """
    chosen = sorted(set(map(as_lecture, lectures if isinstance(lectures, Iterable) else [lectures])))
    if not chosen:
        raise ValueError("lectures is empty. Give at least one, such as lectures=[3, 4].")
    count = as_count(derivations, "derivations", high=100)
    drawn = _draw(seed, chosen, as_count(questions, "questions", low=1, high=100), every_kind)
    calculations = [(_asked(question), _answered(kind, question)) for kind, question in drawn]
    name = f"mock-exam-{int(seed)}"
    files = ExamFiles(Path(folder, f"{name}.html"), Path(folder, f"{name}-key.html"))

    def pages(derived: list[tuple[str, str]]) -> list[bytes]:
        fronts = [
            (f"Time series: mock exam {int(seed)}", INSTRUCTIONS),
            (f"Answer key to mock exam {int(seed)}", markup.ROUNDING),
        ]
        return [
            _page(*front, [item[side] for item in calculations], [item[side] for item in derived]).encode()
            for side, front in enumerate(fronts)
        ]

    _write(files, pages(_derivations(seed, chosen, count)), pages([]))
    return files


def _draw(seed: int, lectures: list[int], count: int, every_kind: bool = False) -> list[tuple[Kind, Question]]:
    rng = generator(seed)
    decks = {lecture: deal(kinds_of(lecture) if every_kind else seeded(kinds_of(lecture)), rng) for lecture in lectures}
    turns = islice(cycle(rng.sample(lectures, len(lectures))), count)
    return [(kind, kind.draw(rng)) for kind in [next(decks[lecture]) for lecture in sorted(turns)]]


def _derivations(seed: int, lectures: list[int], count: int) -> list[tuple[str, str]]:
    """Each as asked and as answered. None is from a problem set, whose solution the key would give away."""
    rng = Random(f"derivations {int(seed)}")
    kinds = [kind for kind in kinds_in("formula_questions") if kind.lecture in lectures]
    drawn = [(kind, kind.draw(rng)) for kind in rng.sample(kinds, min(count, len(kinds)))]
    drawn.sort(key=lambda pair: pair[0].lecture)
    return [(_asked(question), _answered(kind, question)) for kind, question in drawn]


def _asked(question: Question) -> str:
    if isinstance(question, FormulaQuestion):
        return markup.statement(question) + '<p class="topic">Derive it, with a reason for each step.</p>' + ROOM
    boxes = "".join(f"<li>{markup.prose(option)}</li>" for option in question.options)
    return markup.statement(question) + (f"<ul>{boxes}</ul>" if boxes else "") + '<div class="working"></div>'


def _answered(kind: Kind, question: Question) -> str:
    source = "From lecture" if isinstance(question, FormulaQuestion) else "Lecture"
    topic = f'<p class="topic">{source} {kind.lecture:02}: {markup.prose(kind.title)}</p>'
    return topic + markup.statement(question) + markup.solution(question) + _slips(question)


def _slips(question: Question) -> str:
    """Paper cannot name a student's mistake as the widget does, so it lists where the usual ones lead."""
    if question.options:
        return ""

    def shown(wrong: Any) -> str:
        if isinstance(question, FormulaQuestion):
            return algebra.formula(wrong, question.model)
        return markup.prose(listed(wrong, 2))

    return "".join(
        f'<p class="slip"><b>If you got</b> {shown(wrong)}: {markup.prose(advice)}</p>'
        for advice, wrong in question.slips.items()
    )


def _page(title: str, preface: str, questions: list[str], derivations: list[str]) -> str:
    sections = "".join(f"<section><h2>Question {i}</h2>{html}</section>\n" for i, html in enumerate(questions, 1))
    for i, html in enumerate(derivations, 1):
        sections += f'<section class="derivation"><h2>Derivation {i}</h2>{html}</section>\n'
    return (
        f'<!doctype html>\n<html lang="en-GB"><meta charset="utf-8"><title>{title}</title>'
        f"<style>{markup.PRINT_STYLE}</style>\n"
        f'<body class="stad57-question"><h1>{title}</h1><p>{markup.prose(preface)}</p>\n{sections}</body></html>\n'
    )


def _write(files: ExamFiles, pages: list[bytes], shorter: list[bytes]) -> None:
    """Write both files or neither. Only a paper whose every word the new one holds may be replaced."""

    def words(page: bytes) -> bytes:
        return re.sub(rb"(?s)<style>.*?</style>|<.*?>", b"", page)

    for path, *ours in zip(files, pages, shorter, strict=True):
        if path.exists() and words(path.read_bytes()) not in map(words, ours):
            raise FileExistsError(f"{path} already holds something else. Move it, or choose another seed or folder.")
    for path, page in zip(files, pages, strict=True):
        write(path, page)
