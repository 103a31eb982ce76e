"""Turn the prose of a rubric, such as "Half for the trend, and half for the slow decay", into items to tick."""

import math
import re
from collections.abc import Iterator

from .rubric import Item, Rubric

COUNTS = dict(zip(["one", "two", "three", "four", "five", "six", "seven", "eight"], range(1, 9), strict=True))
WORDS = {"half a": 0.5, "a half": 0.5, "half": 0.5, "½": 0.5, "a quarter": 0.25, "a third": 1 / 3, **COUNTS}
AMOUNT = rf"({'|'.join(WORDS)}|\d*\.?\d+)"
UNIT = r"(?:marks?|points?|pts?)"
HEADING = re.compile(r"(?im)^[#*_ ]*(?:rubric|mark(?:ing)? scheme)(?:[.:*_]+ *| *$)")
BULLET = re.compile(r"(?m)^ {0,3}(?:\(?(\d+|[a-z])[.)]|[-*+]) +")
AWARD = re.compile(rf"(?i)(?:^|[.;,:]? (?:and|with) |[.;,:] ){AMOUNT}(?: {UNIT})?( each)?(?: for |: )")
SUFFIX = re.compile(rf"(?i)(.+?) [(\[]{AMOUNT}(?: {UNIT})?[)\]]\.?")


def split_model(source: str) -> tuple[str, str]:
    """The model answer, and the rubric that follows it."""
    model, *rubric = HEADING.split(source, maxsplit=1)
    return re.sub(r"^\*\*Model answer\.?\*\*\s*", "", model).strip(), "".join(rubric).strip()


def read_rubric(text: str, points: float, adding: bool = False) -> Rubric:
    """Items that come to `points`: deductions from full marks or, if `adding`, awards from 0.

    A rubric that cannot be read, or does not add up, gives two general items instead.
    """
    found = list(_criteria(text, points))
    if not found or not math.isclose(sum(marks for _, marks, _, _ in found), points):
        return Rubric(0 if adding else points, _general(points, adding), text)
    items = []
    for count, (part, marks, words, is_sentence) in enumerate(found, 1):
        if not is_sentence:
            comment = f"You {'earned' if adding else 'missed'} the credit for {words}."
        elif re.match(r"[A-Z][a-z]+[^isu]s (?!(?:is|are|of|and)\b)|Uses ", words):  # a verb, as in "Names both"
            comment = f"{'Your' if adding else 'A full'} answer {words[0].lower()}{words[1:]}."
        else:
            comment = f"{'Shown' if adding else 'Missing'}: {words}."
        label = words[0].upper() + words[1:] if re.match(r"[a-z]+\b", words) and words[1:2] != "-" else words
        items.append(Item(f"{'+' if adding else '-'}{count}", marks if adding else -marks, label, comment, part, True))
    return Rubric(0 if adding else points, tuple(items), text)


def _general(points: float, adding: bool) -> tuple[Item, ...]:
    if adding:
        first = Item("right", points, "Right", "This is right.")
    else:
        first = Item("slip", -points / 4, "A small slip", "This is right, but for a small slip.")
    return first, Item("partly", points / 2 if adding else -points / 2, "Partly right", "This is only partly right.")


def _criteria(text: str, points: float) -> Iterator[tuple[str, float, str, bool]]:
    """Each thing that earns marks: its part, its marks, its words, and whether those are a sentence."""
    head, *rest = (" ".join((piece or "").split()) for piece in BULLET.split(text))
    if not rest:
        yield from (("", marks, words, False) for marks, words in _awards(head))
    for part, body in zip(rest[::2], rest[1::2], strict=True):
        if awards := list(_awards(body)):
            yield from ((part, marks, words, False) for marks, words in awards)
        elif suffixed := SUFFIX.fullmatch(body):
            yield part, _value(suffixed[2]), _first_sentence(suffixed[1]), True
        elif words := _first_sentence(body):
            each = re.search(rf"(?i)\b{AMOUNT} {UNIT} (?:for )?each", head)
            yield part, _value(each[1]) if each else points / len(rest[::2]), words, True


def _awards(text: str) -> Iterator[tuple[float, str]]:
    """The marks and the words of each "half for this", "one mark each: this; that" and "one for each of the two"."""
    _, *pieces = AWARD.split(text)
    for amount, each, words in zip(pieces[::3], pieces[1::3], map(_first_sentence, pieces[2::3]), strict=True):
        things = re.split(r"; (?:and )?(?:for )?|,? and for |, for ", words) if each else [words]
        if several := re.fullmatch(rf"each of (?:the )?({'|'.join(COUNTS)}) (.+)", words):
            things = [f"number {k + 1} of the {several[1]} {several[2]}" for k in range(COUNTS[several[1]])]
        yield from ((_value(amount), thing) for thing in things if thing)


def _first_sentence(text: str) -> str:
    """Any later sentence is advice to the marker."""
    return re.split(r"(?<!e\.g)(?<!i\.e)\. (?=[A-Z])", text)[0].rstrip(". ")


def _value(amount: str) -> float:
    return WORDS.get(amount.lower()) or float(amount)
