"""A bank as Moodle XML: a category for each kind, from which a quiz takes a random question."""

import re
from base64 import b64encode
from html import escape
from pathlib import Path
from xml.etree.ElementTree import Element

from ...core.files import write
from ...core.mathml import to_text
from ..formulas import num
from ..marking import CLOSE
from ..question import FormulaQuestion, Question
from . import wording
from .elements import document, node
from .variants import Bank


def write_moodle(path: Path, bank: Bank, title: str) -> None:
    entries = []
    for kind, questions in bank:
        name = to_text(kind.title)
        # A slash parts the levels of a path, and one in a name is doubled.
        levels = (level.strip("/ ").replace("/", "//") for level in ("top", title, f"{kind.lecture:02} {name}"))
        entries.append(node("question", node("category", node("text", "/".join(levels))), type="category"))
        entries += [_question(question, f"{name}, variant {i:03}") for i, question in enumerate(questions, 1)]
    write(path, document(node("quiz", *entries)))


def _question(question: Question, name: str) -> Element:
    picture, files = wording.picture(question, "@@PLUGINFILE@@")
    text = wording.statement(question) + picture
    if isinstance(question.answer, str):
        form, settings = "multichoice", _choices(question)
    elif len(question.answer) == 1:
        form, settings = "numerical", _number(question)
    else:
        form, settings = "multianswer", []
        text += "".join(
            f"<p>{wording.prose(label)}: {_box(question, i)}</p>" for i, label in enumerate(question.answer)
        )
    attached = [
        node("file", b64encode(data).decode(), name=f, path="/", encoding="base64") for f, data in files.items()
    ]
    return node(
        "question",
        node("name", node("text", name)),
        _html("questiontext", text, *attached),
        _html("generalfeedback", wording.solution(question)),
        *settings,
        type=form,
    )


def _html(tag: str, html: str, *more: Element, **attributes: str) -> Element:
    return node(tag, node("text", html), *more, format="html", **attributes)


def _choices(question: Question) -> list[Element]:
    return [
        node("single", "true"),
        node("shuffleanswers", "true" if isinstance(question, FormulaQuestion) else "false"),
        node("answernumbering", "none"),
        *(
            _html("answer", option.html, _html("feedback", option.advice), fraction="100" if option.is_right else "0")
            for option in wording.options(question)
        ),
    ]


def _ranges(question: Question, place: int) -> list[tuple[str, str, str]]:
    """The centre, tolerance and advice of each answer in a box. Moodle takes the first match, so the key leads.

    Slips that differ only in the other numbers cannot be told apart by this one, so each has the advice of all.
    """
    key, slips = question.numbers[place], wording.slips_at(question, place)
    ranges = [(key, 1, "")]
    for wrong in slips.values():
        alike = [advice for advice, other in slips.items() if question.agree((wrong,), (other,), 2)]
        ranges.append((wrong, 1, " Or else: ".join(alike)))
    return [
        (num(centre, wording.PLACES), num(width * question.tolerance, wording.PLACES), advice)
        for centre, width, advice in [*ranges, (key, 2, CLOSE)]
    ]


def _number(question: Question) -> list[Element]:
    return [
        node(
            "answer",
            node("text", centre),
            node("tolerance", tolerance),
            _html("feedback", wording.prose(advice)),
            fraction="0" if advice else "100",
        )
        for centre, tolerance, advice in _ranges(question, 0)
    ]


def _box(question: Question, place: int) -> str:
    """A blank of a Cloze question. Its feedback pops up after the page is typeset, so formulas in it are plain text."""
    answers = (
        f"%0%{centre}:{tolerance}#{_quoted(to_text(advice))}" if advice else f"={centre}:{tolerance}"
        for centre, tolerance, advice in _ranges(question, place)
    )
    return "{1:NUMERICAL:" + "~".join(answers) + "}"


def _quoted(text: str) -> str:
    """Moodle decodes a blank's feedback once, and shows the result as HTML. Some signs would end the blank."""
    return re.sub(r"[~}\\]", lambda sign: f"&#{ord(sign[0])};", escape(escape(text, quote=False), quote=False))
