"""Questions and solutions as HTML, for the widget and the printed exam alike."""

import re
from html import escape
from pathlib import Path

from ..core.mathml import to_mathml
from . import algebra
from .formulas import num
from .question import FormulaQuestion, Question

STYLE = Path(__file__).with_name("question.css").read_text(encoding="utf-8")
PRINT_STYLE = STYLE + Path(__file__).with_name("exam.css").read_text(encoding="utf-8")
DECIMALS = "Round to two decimals, and only at the end."
ROUNDING = "The working shows four decimals but carries more, so your last digit may differ."


def prose(text: str) -> str:
    """Text with LaTeX between dollar signs."""
    first, *rest = re.split(r"\$(.*?)\$([.,:;?]?)", text)
    triples = zip(rest[::3], rest[1::3], rest[2::3], strict=True)
    return escape(first) + "".join(_formula(latex, stop) + escape(words) for latex, stop, words in triples)


def links(latex: str) -> list[str]:
    """Browsers never break a line inside a formula, so a chain of equations is cut at each "=" after the first."""
    sides = re.split(r" (?== )", latex)
    return [" ".join(sides[:2]), *sides[2:]]


def _formula(latex: str, punctuation: str) -> str:
    pieces = list(map(to_mathml, links(latex)))
    pieces[-1] += punctuation
    return "<wbr>".join(f'<span class="stad57-formula">{piece}</span>' for piece in pieces)


def statement(question: Question) -> str:
    """The question, its picture if it has one, and the form that the answer should take."""
    paragraphs = [*question.text.split("\n"), *request(question)]
    html = "".join(f"<p>{prose(paragraph)}</p>" for paragraph in paragraphs)
    if isinstance(question, FormulaQuestion):
        return f"{html}<p>Find {algebra.goal(question.goal, question.model)}.</p>"
    if question.sample is None:
        return html
    from .picture import picture  # matplotlib is slow to import, and few questions need it

    return html + picture(question.sample)


def request(question: Question) -> list[str]:
    if isinstance(question.answer, str):
        return []
    order = ", in that order" if len(question.answer) > 1 else ""
    return [f"Find {_names(question.answer)}{order}." + ("" if question.is_whole else f" {DECIMALS}")]


def _names(answer: dict[str, float]) -> str:
    """The numbers that are asked for, as in a sentence."""
    *others, last = answer
    return f"{', '.join(others)} and {last}" if others else last


def solution(question: Question) -> str:
    if isinstance(question, FormulaQuestion):
        return algebra.working("\n".join(question.steps), question.model)
    steps = "".join(f"<li>{prose(step)}</li>" for step in question.steps)
    return f"<ol>{steps}</ol><p><b>Answer:</b> {prose(final_answer(question))}</p>"


def final_answer(question: Question) -> str:
    if isinstance(question.answer, str):
        return question.answer + "."
    return "; ".join(f"{name} is ${num(value, 2)}$" for name, value in question.answer.items()) + "."
