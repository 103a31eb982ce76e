r"""A question as HTML for an LMS. Formulas are LaTeX between \( and \), which both typeset and no sanitiser touches."""

import re
from hashlib import sha256
from html import escape
from random import Random
from typing import NamedTuple

from .. import algebra, markup
from ..question import FormulaQuestion, Question

PLACES = 6  # of a key in the file, so that rounding it hardly moves the edge of its tolerance


class Option(NamedTuple):
    html: str
    is_right: bool
    advice: str


def latex(tex: str) -> str:
    """With no angle brackets, which Canvas's importer may take for tags."""
    return r"\(" + escape(tex.replace("<", r"\lt ").replace(">", r"\gt "), quote=False) + r"\)"


def prose(text: str) -> str:
    """Text with LaTeX between dollar signs."""
    pieces = re.split(r"\$(.*?)\$", text)
    return "".join(
        " ".join(map(latex, markup.links(piece))) if place % 2 else escape(piece, quote=False)
        for place, piece in enumerate(pieces)
    )


def statement(question: Question, request: list[str] | None = None) -> str:
    """The question without its picture. `request` replaces the paragraphs that say which numbers to give."""
    paragraphs = [*question.text.split("\n"), *(request or markup.request(question))]
    html = "".join(f"<p>{prose(paragraph)}</p>" for paragraph in paragraphs)
    if isinstance(question, FormulaQuestion):
        return f"{html}<p>Which of these is {algebra.goal(question.goal, question.model, latex)}?</p>"
    return html


def picture(question: Question, folder: str) -> tuple[str, dict[str, bytes]]:
    """The HTML that shows any picture from this folder, and its file by name. The name gives nothing away."""
    if question.sample is None:
        return "", {}
    from ..picture import drawing  # matplotlib is slow to import, and few questions need it

    image, words = drawing(question.sample)
    name = sha256(image).hexdigest()[:16] + ".png"
    source = f'src="{folder}/{name}" alt="{escape(words)}"'
    return f'<p><img {source} style="width: 100%; max-width: 760px"></p>', {name: image}


def solution(question: Question) -> str:
    heading = "<p><b>Worked solution</b></p>"
    if isinstance(question, FormulaQuestion):
        return heading + algebra.working("\n".join(question.steps), question.model, latex)
    steps = "".join(f"<li>{prose(step)}</li>" for step in question.steps)
    return f"{heading}<ol>{steps}</ol><p><b>Answer:</b> {prose(markup.final_answer(question))}</p>"


def options(question: Question) -> list[Option]:
    """Neither LMS can mark algebra, so a formula is chosen from among those that the slips lead to."""
    advice = {wrong: f"<p><b>Not quite.</b> {prose(text)}</p>" for text, wrong in question.slips.items()}
    if isinstance(question, FormulaQuestion):
        formulas = Random(question.text + question.goal).sample([question.answer, *advice], len(advice) + 1)
        shown = {formula: algebra.formula(formula, question.model, _full_size) for formula in formulas}
    else:
        shown = {option: prose(option) for option in question.options}
    return [Option(html, option == question.answer, advice.get(option, "")) for option, html in shown.items()]


def _full_size(tex: str) -> str:
    return latex(rf"\displaystyle {tex}")


def slips_at(question: Question, place: int) -> dict[str, float]:
    """The slips that spoil one of the numbers asked for, and what each makes of it."""
    key = question.numbers[place]
    return {text: wrong[place] for text, wrong in question.slips.items() if not question.agree((wrong[place],), (key,))}
