"""Text whose columns are lined up with spaces, where an empty cell leaves no separator behind."""

import re
from collections import Counter

from .numerals import is_number

Span = tuple[int, int]


def line_up(rows: list[list[str]], texts: list[str]) -> list[list[str]]:
    """The rows with their empty cells put back, and with names of several words in one cell. `texts` are the lines.

    >>> texts = ["year  net sales  cost", "2018          5     7", "2019                8", "2020          6     9"]
    >>> line_up([text.split() for text in texts], texts)[::2]
    [['year', 'net sales', 'cost'], ['2019', '', '8']]
    """
    data = [i for i, row in enumerate(rows[:1000]) if len(row) > 1 and is_number(row[-1])]
    widths = Counter(len(rows[i]) for i in data)
    if not widths:
        return rows
    width = max(widths, key=lambda size: (widths[size], size))
    usual = [i for i in data if len(rows[i]) == width]
    model = _spans(texts[usual[len(usual) // 2]])
    lined = list(rows)
    for i, row in enumerate(rows):
        if len(row) == width and i > usual[0] and is_number(row[-1]):
            model = _spans(texts[i]) if i + 1 < len(rows) and len(rows[i + 1]) < width else model
        elif len(row) > width and len(phrases := re.split(r"\s\s+", texts[i].strip())) == width:
            lined[i] = row if any(map(is_number, row)) or '"' in texts[i] else phrases
        elif 1 < len(row) < width and "  " in texts[i] and any(map(is_number, row[1:])):
            lined[i] = _placed(row, _spans(texts[i]), model) or row
    return lined


def _spans(text: str) -> list[Span]:
    return [match.span() for match in re.finditer(r'"[^"]*"|\S+', text)]


def _placed(row: list[str], spans: list[Span], model: list[Span]) -> list[str] | None:
    """Each cell in the column of a full row that starts or ends where it does, or None if one has no such column."""
    under = [[j for j, (left, right) in enumerate(model) if start == left or end == right] for start, end in spans]
    cells = {columns[0]: text for columns, text in zip(under, row, strict=False) if len(columns) == 1}
    return [cells.get(j, "") for j in range(max(cells) + 1)] if len(cells) == len(row) == len(spans) else None
