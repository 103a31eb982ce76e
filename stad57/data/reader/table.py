"""Finding the table among a file's titles and notes."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import pairwise

from ..dates.parsing import fold, is_date, part_of_year
from .cells import Grid
from .numerals import is_missing, is_number

SUMMARY = re.compile(
    r"(?:grand |sub-?|annual )?(?:totals?|totale|totaux|sum|summe|somme|gesamt|insgesamt|average|mean|moyenne)\b"
    r"|(?:annual|m13|^[12]\d{3}13)$",  # month 13 is the whole year
    re.I,
)
DATA_LIKE = re.compile(r"(?=.{0,12}\d.*[\s,;|]\W?\d)(?:[^a-z]*[a-z]){0,9}[^a-z]*", re.I)  # numbers and few letters
BROKEN_NUMBER = re.compile(r"-?\d[^\s_-]*|-?inf(?:inity)?|#[A-Z/0]+[!?]|\S+ -?\d+[.,]\d\d+", re.I)


@dataclass(frozen=True)
class Table:
    """Rows under a header, with their lines in the file, and any rows `above` that also name the columns."""

    header: list[str]
    rows: list[list[str]]
    lines: list[int]
    above: list[list[str]] = field(default_factory=list)

    def column(self, j: int) -> list[str]:
        """Every cell of column j."""
        return [row[j] if j < len(row) else "" for row in self.rows]

    def sample(self, j: int) -> list[str]:
        """The first few hundred cells of column j that are not missing."""
        filled = (row[j] for row in self.rows if j < len(row) and row[j] and not is_missing(row[j]))
        return [text for _, text in zip(range(300), filled, strict=False)]

    def called(self, name: str) -> list[int]:
        """The columns that have this name: in the header, or else in any row of headings or in all of them together."""
        stacks = [[fold(cell(row, j)) for row in self.above if cell(row, j)] for j in range(len(self.header))]
        exact = [j for j, heading in enumerate(self.header) if heading == name]
        return exact or [j for j, stack in enumerate(stacks) if fold(name) in (*stack, " ".join(stack))]

    def names(self, j: int) -> list[str]:
        """The headings that are needed to single out column j, from the top down. None if they cannot."""
        rivals, names = set(range(len(self.header))), list[str]()
        for name in filter(None, [cell(row, j) for row in [self.header, *self.above[::-1]]]):
            if not rivals <= (same := set(self.called(name))):
                rivals, names = rivals & same, [*names, name]
        return sorted(names, key=[cell(row, j) for row in [*self.above, self.header]].index) if rivals == {j} else []

    def keep(self, positions: Iterable[int]) -> "Table":
        """The table with only these rows."""
        kept = list(positions)
        return replace(self, rows=[self.rows[i] for i in kept], lines=[self.lines[i] for i in kept])


def cell(row: Sequence[str], j: int) -> str:
    """Cell j of a row, which may have been cut short."""
    return row[j] if j < len(row) else ""


@lru_cache(maxsize=4096)
def kind(text: str) -> str:
    """One of blank, missing, number, date, season (a month or quarter with no year) and text."""
    if is_missing(text):
        return "missing" if text else "blank"
    if is_number(text):
        return "number"
    return "date" if is_date(text) else "season" if part_of_year(text) else "text"


def skipped(lines: Sequence[int], example: Sequence[str], reason: str) -> str:
    """The sentence that reports rows left out."""
    which = f"line {lines[0]}" if len(lines) == 1 else f"{len(lines)} rows, the first on line {lines[0]}"
    return f"Skipped {which} ({' '.join(filter(None, example))[:50]!r}): {reason}."


def find_table(grid: Grid, notes: list[str]) -> Table:
    """The run of rows that hold data, and the header over it."""
    rows = grid.rows
    core = _core_columns(rows)
    first, last = _extent(rows, core)
    body = Table([], rows[first : last + 1], grid.lines[first : last + 1])
    above = _headings([row for row in rows[:first] if any(row)][-20:], body, grid.separator)
    header = _header(above, core)
    outside = [  # above the table, 3M is the name of a three-month rate
        i
        for i in (*range(first), *range(last + 1, len(rows)))
        if any(is_number(text := cell(rows[i], j)) and (i > last or text[-1] != "M") for j in core[1:] or core)
        or (any(rows[i]) and len(core) == 1 and i == last + 1)
        or (DATA_LIKE.fullmatch(" ".join(rows[i])) and (i > last or len(rows[i]) == 1))
    ]
    if outside:
        notes.append(skipped([grid.lines[i] for i in outside], rows[outside[0]], "not part of the table"))
    body = _without_fillers(replace(body, header=header, above=above), len(core) == 1, notes)
    refuse_split_numbers(body, grid.separator)
    _note_ragged(body, grid.separator, notes)
    width = max(map(len, body.rows), default=0)
    return replace(body, header=header + [""] * (width - len(header)))


def _core_columns(rows: list[list[str]]) -> list[int]:
    """The columns that mostly hold numbers or dates. The one that best marks a row as data comes first."""
    sample = [row for row in rows[:400] + rows[400 :: len(rows) // 100 + 1] if any(row)]
    kinds = Counter((j, kind(text)) for row in sample for j, text in enumerate(row[:200]))
    if not any(name == "number" for _, name in kinds):
        raise ValueError(
            "The file has no column of numbers. Put one value on each line, after its date if it has one, "
            "with no units or words in the same cell."
        )
    filled = {j: sum(kinds[j, name] for name in ("number", "date", "season", "missing")) for j, _ in kinds}
    most = max(filled.values())
    core = [j for j in sorted(filled) if filled[j] >= most / 2]
    core = sorted(core, key=lambda j: (kinds[j, "date"] <= filled[j] / 2, kinds[j, "missing"] == filled[j]))
    return core if any(kinds[j, "number"] for j in core) else [*core, max(filled, key=lambda j: kinds[j, "number"])]


def _extent(rows: list[list[str]], core: list[int]) -> tuple[int, int]:
    """From the first clean row to the last, and on through damaged ones, so that those are reported and not lost."""

    def has_value(row: list[str]) -> bool:
        return any(kind(cell(row, j)) in ("number", "missing") for j in core[1:])

    def is_clean(i: int) -> bool:
        key = kind(cell(rows[i], core[0]))
        return key in ("number", "date", "season") and (len(core) == 1 or has_value(rows[i]))

    def is_damaged(i: int) -> bool:
        key = cell(rows[i], core[0])
        if kind(key) in ("number", "date", "season"):
            return True
        if len(core) == 1:
            return kind(key) == "missing" and key != "x" and key[:2] != "--" or bool(BROKEN_NUMBER.fullmatch(key))
        return bool(re.match(r"\S{0,4}\d", key)) and has_value(rows[i]) and not SUMMARY.search(key)

    first = next(filter(is_clean, range(len(rows))), None)
    if first is None:
        raise ValueError("No row holds both a date and a number. Put each value on the same line as its date.")
    last = next(filter(is_clean, reversed(range(len(rows)))))
    while first > 0 and is_damaged(first - 1):
        first -= 1
    while last + 1 < len(rows) and is_damaged(last + 1):
        last += 1
    return first, last


def _headings(above: list[list[str]], body: Table, separator: str) -> list[list[str]]:
    """The rows that may name the columns, with a merged cell's name given to each column that it spans."""
    rows = [[row[0].lstrip("# "), *row[1:]] for row in above if not re.fullmatch(r"[-=_ ]+", "".join(row))]
    first, width = body.rows[0], usual_width(body)
    if separator == " ":
        rows = [row if len(row) == width else list(filter(None, row)) for row in rows]
    unnamed = width - len(rows[-1]) if rows else 0  # R gives no heading to row names, whether 1 or Jan 1974
    if (
        unnamed == 1
        and first[-1]
        and (first[0] == "1" or separator == " ")
        or (unnamed == 2 and separator == " " and any(map(part_of_year, first[:2])))
    ):
        rows[-1] = [""] * unnamed + rows[-1]
    rows = [row for row in rows if separator != " " or len(row) == width]
    for upper, lower in pairwise(rows):
        upper += [""] * (len(lower) - len(upper))
        _spread(upper, lower, first)
    return rows


def _spread(upper: list[str], lower: list[str], data: list[str]) -> None:
    """Give a merged name to all its columns: a block of headings that recurs, or else those up to the next name."""
    blocks: list[list[int]] = []
    counts = Counter(filter(None, lower))
    for j in (j for j, name in enumerate(lower) if counts[name] > 1):
        if not blocks or blocks[-1][-1] < j - 1 or any(lower[k] == lower[j] for k in blocks[-1]):
            blocks.append([])
        blocks[-1].append(j)
    names = [[upper[j] for j in block if upper[j]] for block in blocks]
    if all(len(found) == 1 for found in names):  # wherever it stands in its block, as it may be centred
        for block, (name,) in zip(blocks, names, strict=True):
            upper[block[0] : block[-1] + 1] = [name] * len(block)
    dates = {j for j, text in enumerate(data[:200]) if kind(text) == "date"}
    opens_with_values = dates and is_number(data[0]) and any(upper[1:])  # otherwise the first cell is a title or corner
    for j in range(1 if opens_with_values else 2, len(lower)):
        if not upper[j] and lower[j] and lower[j - 1] and not dates & {j - 1, j}:
            upper[j] = upper[j - 1]


def _header(above: list[list[str]], core: list[int]) -> list[str]:
    """The row that gives the most columns a name of their own; of equals, the lowest. The row over it fills blanks."""

    def merit(i: int) -> tuple[bool, int, int]:
        names = {cell(above[i], j) for j in core if not is_number(cell(above[i], j).replace("M", "m"))} - {""}
        return above[i][0] == "Title" and len(names) > 1, len(names), i  # statistical agencies put codes lower down

    i = max(range(len(above)), key=merit, default=None)
    if i is None or len(core) > 1 and not any(above[i][1:]):
        return []
    upper = above[i - 1] if i and sum(map(bool, above[i - 1])) > 2 else []
    return [name or cell(upper, j) for j, name in enumerate(above[i])]


def _without_fillers(table: Table, one_column: bool, notes: list[str]) -> Table:
    """Drop comments, repeats of the header and empty rows. In a lone column, an empty row is a missing value."""
    empty = sum(not any(row) for row in table.rows)
    keep_empty = one_column and empty < (len(table.rows) - 1) / 2  # but not in a double-spaced file
    marked = [i for i, row in enumerate(table.rows) if row and row[0][:2] in ("#", "# ")]
    if comments := set(marked if len(marked) < len(table.rows) / 2 else []):
        notes.append(skipped([table.lines[i] for i in marked], table.rows[marked[0]], "a comment"))
    rows = enumerate(table.rows)
    return table.keep(i for i, row in rows if (row != table.header and i not in comments if any(row) else keep_empty))


def refuse_split_numbers(table: Table, separator: str) -> None:
    """Stop at a row that is too long because the separator has cut a number in two, as it does 1,200.

    The pieces push a number beyond the header, or into a column that otherwise has none.
    """
    named = len(table.header)
    if not named or separator not in (",", " "):
        return
    sound = [row for row in table.rows[:300] if len(row) <= named]
    wordy = [j for j in range(named) if sound and not any(is_number(cell(row, j)) for row in sound)]
    for row, line in zip(table.rows, table.lines, strict=True):
        if len(row) > named and any(
            map(is_number, row[named:] + [row[j] for j in wordy if j and is_number(row[j - 1])])
        ):
            raise ValueError(
                f"Line {line} ({separator.join(row)[:60]!r}) has more cells than the header has names. "
                "Name every column, and put quotation marks round any number that contains a comma or a space."
            )


def usual_width(table: Table) -> int:
    """The number of cells that most rows have."""
    widths = Counter(len(row) for row in table.rows[:1000] if len(row) > 1)
    return max(widths, key=widths.__getitem__, default=1)


def _note_ragged(table: Table, separator: str, notes: list[str]) -> None:
    """A cell too few or too many moves the later ones into the wrong columns."""
    width = usual_width(table)
    for row, line in zip(table.rows, table.lines, strict=True):
        if separator and len(row) != width and len(row) > 1 and is_number(row[-1]) and not SUMMARY.match(row[0]):
            notes.append(
                f"Line {line} has {len(row)} cells where most have {width}. Check that its values are in the right "
                "columns: they were filled from the left."
            )
            return


def name_of(table: Table, j: int) -> str:
    """A column's name, folded and without punctuation or units in brackets."""
    return re.sub(r"\(.*\)|[\W_]+", " ", fold(table.header[j])).strip()
