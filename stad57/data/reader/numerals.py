"""Numbers as people write them: 1,234.5 or 1.234,5 or $(1 234), and the many ways to say "missing"."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

MISSING = re.compile(
    r"|#?n[./]?[adv]\.?|nan|null|none|missing|<na>|\.+|…|[-–—]+|\*+|:(?: \w+)?|\?|x|\[[a-z]\]|k\. ?a\.|withheld"
    r"|(?:no[nt]?|nicht|un)\s?(?:available|applicable|meaningful|reported|data(?: \w+)?|dispon\w+|verfügbar)",
    re.I,
)
WORDS = re.compile(r"(?!inf(?:inity)?$)[^\W\d]\D{0,39}", re.I)
PLAIN = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
CURRENCY = r"(?:[A-Z]{0,3}\$(?: ?(?:US|CA))?|[€£¥₹₩₽¢%]|USD|CAD|EUR|GBP|CHF|JPY|AUD|CNY|INR|kr\.?|zł)"
FOOTNOTE = r"(?: ?(?:[pr]|[*#†‡]+|\([per]\)|\[\w\])| e)"  # provisional, revised, estimated
POWERS = {"k": 3, "K": 3, "M": 6, "Mio": 6, "B": 9, "bn": 9, "Mrd": 9, "T": 12}
DRESSED = re.compile(
    rf"(?P<bound>[<>≤≥]=? ?)?(?P<before>[-+(]? ?(?:{CURRENCY} ?)?[-+(]?)"
    r"(?P<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9])?\.?(?:[eE][-+]?[0-9]+)?)"
    rf"(?: ?(?P<power>{'|'.join(POWERS)})\.?)?(?P<after>[-)]?(?: ?{CURRENCY})?\)?){FOOTNOTE}?"
)
TYPOGRAPHY = str.maketrans("−–’\xa0\u202f\u2009０１２３４５６７８９．，－", "--'   0123456789.,-")
GRAMMAR = {
    mark: re.compile(
        rf"-?(?:[0-9]*|[1-9][0-9]{{0,2}}(?:[{group}' ][0-9]{{2,3}})*[{group}' ][0-9]{{3}})"
        rf"(?:[{mark}][0-9]*)?(?:[eE][-+]?[0-9]+)?"
    )
    for mark, group in [(".", ","), (",", ".")]
}


def is_missing(cell: str) -> bool:
    """Whether a cell is blank or holds a mark such as NA, . or ***."""
    return MISSING.fullmatch(cell) is not None


def is_number(cell: str) -> bool:
    """Whether a cell is a number under either decimal mark."""
    return bool(_marks(_undress(cell)))


def is_numeric(row: Sequence[str]) -> bool:
    """Whether a row has a number, and most of its cells are numbers or missing."""
    return 2 * sum(is_number(cell) or is_missing(cell) for cell in row) > len(row) and any(map(is_number, row))


def _undress(cell: str) -> str:
    """The sign and digits alone. Accountants write a negative number in brackets, or with its sign last."""
    if PLAIN.fullmatch(cell) or not (match := DRESSED.fullmatch(cell.translate(TYPOGRAPHY))):
        return cell
    signs = re.sub(r"[^-()]", "", match["before"] + match["after"])
    power = f"e{POWERS[match['power']]}" if match["power"] else ""
    return {"": "", "-": "-", "()": "-"}.get(signs, "?") + match["digits"] + power


def _marks(bare: str) -> str:
    """The decimal marks under which this is a number: one, both or neither."""
    return "".join(mark for mark in GRAMMAR if GRAMMAR[mark].fullmatch(bare)) if re.match(r"-?[.,]?\d", bare) else ""


def proven_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark that most cells insist on, as 0,5 and 1,234.5 do and 1,234 does not."""
    votes = [marks for cell in cells if len(marks := _marks(_undress(cell))) == 1]
    return max(".,", key=votes.count) if votes else None


def parse_numbers(
    cells: Sequence[str], lines: Sequence[int], decimal: str | None, point_is_usual: bool, notes: list[str]
) -> NDArray[np.float64]:
    """A column as floats, with NaN where a value is missing.

    `decimal` is None if nothing proves the mark. Then 1.234 is a decimal only if `point_is_usual` in such a file.
    A value below a positive bound, such as <1, is taken to be half of it. Any other bound is taken as it stands.

    >>> parse_numbers(["1.234,5 €", "NA", "(7)"], [1, 2, 3], ",", True, []).tolist()
    [1234.5, nan, -7.0]
    """
    if decimal == "." and all(map(PLAIN.fullmatch, cells)) and max(map(len, cells)) < 300:
        return np.array(cells, dtype=float)  # the usual case, and many times quicker
    bare = [_undress(cell) for cell in cells]
    mark = decimal or _unproven_mark(bare, lines, point_is_usual)
    fits = GRAMMAR[mark].fullmatch
    to_python = str.maketrans(mark, ".", "' " + ("," if mark == "." else "."))
    values, examples = np.full(len(cells), np.nan), dict[str, str]()
    words = _words_for_missing(cells, lines, notes)
    for i, text in enumerate(bare):
        if is_missing(text) or text in words:
            continue
        if fits(text) and text.lstrip("-.,")[:1].isdigit():
            values[i] = float(text.translate(to_python))
        if not np.isfinite(values[i]):
            reason = f" when the decimal mark is {mark!r}" if len(_marks(text)) == 1 and not fits(text) else ""
            raise ValueError(
                f"On line {lines[i]}, {cells[i][:60]!r} is not a number{reason}. "
                "Correct it, or write NA if the value is missing."
            )
        if text != cells[i] and (match := DRESSED.fullmatch(cells[i].translate(TYPOGRAPHY))):
            values[i] /= 2 if cells[i][0] in "<≤" and values[i] > 0 else 1
            if sign := match["bound"] or match["power"]:
                examples.setdefault(sign, f"{cells[i]!r} on line {lines[i]} was read as {values[i]:,.15g}")
    if examples:
        notes.append(f"The value {', '.join(examples.values())}, and others in the same way.")
    return values


def _words_for_missing(cells: Sequence[str], lines: Sequence[int], notes: list[str]) -> set[str]:
    """Words that recur among the numbers, such as Bank holiday. One that comes only once may be a slip of the hand."""
    counts = Counter(text for text in cells if WORDS.fullmatch(text) and not is_missing(text))
    words = [text for text, count in counts.items() if count > 1] if counts.total() < len(cells) / 2 else []
    notes += [
        f"The {counts[text]} cells that say {text!r}, the first on line {lines[cells.index(text)]}, were read as "
        "missing. If they stand for a number, such as 0, write it in the file."
        for text in words
    ]
    return set(words)


def _unproven_mark(bare: list[str], lines: Sequence[int], point_is_usual: bool) -> str:
    doubtful = next((text for text in bare if ("." in text or "," in text) and _marks(text)), None)
    small = any(re.fullmatch(r"-?[1-9][0-9]{1,2}", text) for text in bare)  # 87 beside 1.023 hints at thousands
    if doubtful is None or "." in doubtful and point_is_usual and not small:
        return "."
    mark, other = (".", ",") if "." in doubtful else (",", ".")
    raise ValueError(
        f"On line {lines[bare.index(doubtful)]}, {doubtful!r} could be {doubtful.replace(mark, '')} or "
        f'{doubtful.replace(mark, ".")}. Pass decimal="{other}" for the first or decimal="{mark}" for the second.'
    )
