"""Judge a response, and say something useful about it."""

from typing import Literal, NamedTuple

from ..derivations import derivation
from .algebra import right_side
from .question import FormulaQuestion, Question, Response
from .typed import LONGEST, read_numbers

CLOSE = "That is very close. Keep more decimals in your working, and round only at the end."


class Verdict(NamedTuple):
    """An entry that is "unmarked" counts neither for nor against the student."""

    outcome: Literal["right", "wrong", "unmarked"]
    advice: str


def mark(question: Question, entry: str) -> Verdict:
    if isinstance(question, FormulaQuestion):
        return _mark_formula(question, right_side(entry))
    try:
        response = _read(question, entry)
    except ValueError as error:
        return Verdict("unmarked", str(error))
    if question.agree(response, question.key):
        return Verdict("right", "")
    for advice, wrong in question.slips.items():
        if question.agree(response, wrong):
            return Verdict("wrong", advice)
    if question.agree(response, question.key, 2):
        return Verdict("unmarked", CLOSE)
    return Verdict("wrong", _clue(question, response) + "Try again, or open the solution.")


def _mark_formula(question: FormulaQuestion, typed: str) -> Verdict:
    """Any spelling of the right formula is right. One that is true but not yet in the right terms costs nothing."""
    how = f"Type one formula in {question.terms}. A space multiplies, and ^ is a power."
    if not typed or len(typed) > LONGEST:
        return Verdict("unmarked", how)
    work = derivation(f"{question.wanted} = {typed}", question.model, question.goal)
    line = work.lines[0]
    if line.status == "right":
        unfinished = Verdict("unmarked", f"That is true, but it is not finished: use only {question.terms}.")
        return Verdict("right", "") if work.goal_reached else unfinished
    if line.status != "wrong":
        return Verdict("unmarked", f"{line.message} {how}" if line.status == "unreadable" else how)
    for advice, wrong in question.slips.items():
        if derivation(f"{wrong} = {typed}", question.model).lines[0].status == "right":
            return Verdict("wrong", advice)
    return Verdict("wrong", f"{line.message} Try again, or open the solution.")


def _read(question: Question, entry: str) -> Response:
    if not question.options:
        return read_numbers(entry, len(question.key))
    if entry not in question.options:
        raise ValueError("Choose one of the options.")
    return entry


def _clue(question: Question, response: Response) -> str:
    """What can be said of wrong numbers that match no known slip."""
    if isinstance(response, str) or isinstance(question.answer, str):
        return ""
    if question.agree(tuple(-value for value in response), question.key):
        return "The size is right, but the sign is not. "
    if len(response) == 2 and question.agree(response[::-1], question.key):
        return "These are the right numbers in the wrong order. "
    pairs = zip(question.answer.items(), response, strict=True)
    wrong = [name for (name, value), typed in pairs if not question.agree((typed,), (value,))]
    return f"Look again at {', '.join(wrong)}: the rest is right. " if len(wrong) < len(response) else ""
