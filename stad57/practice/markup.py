"""Questions and solutions as HTML, for the widget and the printed exam alike.

The mathematics becomes MathML, which browsers draw with no script and no network.
"""

import re
from html import escape
from pathlib import Path

from latex2mathml.converter import convert

from .formulas import num
from .question import Question

STYLE = Path(__file__).with_name("question.css").read_text(encoding="utf-8")
MINUS = "<mo>&#x02212;</mo>"


def prose(text: str) -> str:
    """Text with LaTeX between dollar signs."""
    return "".join(_formula(part) if i % 2 else escape(part) for i, part in enumerate(text.split("$")))


def _formula(latex: str) -> str:
    """Browsers never break a line inside MathML, so each side of an equation is an element of its own."""
    mathml = "<wbr>".join(convert(side) for side in re.split(r" (?== )", latex))
    # A minus that follows "=" or an opening bracket is a sign, and takes no space around it.
    mathml = re.sub(rf"(&#x000(?:3D|28|2C|3C|3E);</mo>){MINUS}", r'\1<mo form="prefix">&#x02212;</mo>', mathml)
    return mathml.replace('xmlns="http://www.w3.org/1998/Math/MathML" display="inline"', 'displaystyle="true"')


def statement(question: Question) -> str:
    """The question, its picture if it has one, and the form that the answer should take."""
    paragraphs = [*question.text.split("\n"), *_request(question)]
    html = "".join(f"<p>{prose(paragraph)}</p>" for paragraph in paragraphs)
    if question.sample is None:
        return html
    from .picture import picture  # matplotlib is slow to import, and few questions need it

    return html + picture(question.sample)


def _request(question: Question) -> list[str]:
    if isinstance(question.answer, str):
        return []
    *others, last = question.answer
    names = f"{', '.join(others)} and {last}, in that order" if others else last
    return [f"Find {names}." if question.is_whole else f"Find {names}, to two decimals. Keep four in your working."]


def solution(question: Question) -> str:
    steps = "".join(f"<li>{prose(step)}</li>" for step in question.steps)
    return f"<ol>{steps}</ol><p><b>Answer:</b> {prose(_answer(question))}</p>"


def _answer(question: Question) -> str:
    if isinstance(question.answer, str):
        return question.answer + "."
    return ", ".join(f"{name} is ${num(value, 2)}$" for name, value in question.answer.items()) + "."
