"""Text whose columns are lined up with spaces, where only its place on the line tells a cell's column."""

import re
from collections import Counter
from itertools import islice

from ..dates.parsing import part_of_year
from .numerals import is_number, is_numeric

Span = tuple[int, int]
# A cell that fills its width touches the one before it, as in 80***** and 23.4-0.4.
CELL = re.compile(r'"[^"]*"(?!\S)|\*{4,}|-?\d*\.\d+(?=-\d*\.\d)|[^\s*]+(?=\*{4})|[^ ]+')
WIDE_GAP = re.compile(r"(?<=\S)\s\s+(?=\S)")


def line_up(texts: list[str]) -> list[list[str]]:
    """The cells of each line, with empty ones put back, and with each heading over the column that it stands over.

    >>> line_up(["      n  net sales", "2018  4      5.5", "2019         8.1", "2020  6      9.2"])[::2]
    [['', 'n', 'net sales'], ['2019', '', '8.1']]
    """
    rows = list(map(_cells, texts))
    data = [i for i, row in enumerate(rows[:1000]) if len(row) > 1 and any(map(is_number, row[1:]))]
    if not (widths := Counter(len(rows[i]) for i in data if is_number(rows[i][-1]))):
        return rows
    width = max(widths, key=lambda size: (widths[size], size))
    usual = [i for i in data if len(rows[i]) == width]
    middle = usual[len(usual) // 2]
    model, numeric = _spans(texts[middle]), [j for j in range(width) if is_number(rows[middle][j])]
    first = next(i for i in usual if is_numeric([rows[i][j] for j in numeric]))
    lowest = max((i for i in range(first) if WIDE_GAP.search(texts[i]) and not is_numeric(rows[i])), default=-1)
    prose = max((i for i in range(lowest) if not WIDE_GAP.search(texts[i])), default=-1)
    lined = list(rows)
    for i, row in enumerate(rows):
        if i <= lowest and row and not is_numeric(row) and not all(map(part_of_year, row)):
            lined[i] = _headings(texts[i], _spans(texts[first])) if i > prose else [" ".join(row)]
        elif len(row) == width and i > first and is_number(row[-1]):
            model = _spans(texts[i]) if i + 1 < len(rows) and len(rows[i + 1]) < width else model
        elif 1 < len(row) < width and "  " in texts[i] and any(map(is_number, row[1:])):
            lined[i] = _placed(row, _spans(texts[i]), model) or row
    return lined


def _cells(text: str) -> list[str]:
    return [cell.strip('"').strip() for cell in CELL.findall(text)]


def _spans(text: str) -> list[Span]:
    return [match.span() for match in CELL.finditer(text)]


def _headings(text: str, model: list[Span]) -> list[str]:
    """A heading for each column: by count if the line starts over the first, otherwise by place. Prose is one cell."""
    text = re.sub("^#", " ", text)
    words, spans, phrases = _cells(text), _spans(text), WIDE_GAP.split(text.strip())
    if len(phrases) == len(model) and '"' not in text:
        return phrases
    gaps = [[max(left - end, start - right) for left, right in model] for start, end in spans]
    if len(words) == len(model) and spans[0][0] < model[1][0] or max(map(min, gaps)) > 4:
        return words
    if any(phrase.count(" ") > 3 for phrase in phrases):
        return [" ".join(words)]
    under = [row.index(min(row)) for row in gaps]
    return [" ".join(word for word, k in zip(words, under, strict=True) if k == j) for j in range(len(model))]


def _placed(row: list[str], spans: list[Span], model: list[Span]) -> list[str] | None:
    """Each cell in the column of a full row that starts or ends where it does, or None if one has no such column."""
    filled = {span: text for span, text in zip(spans, row, strict=True) if text.strip("*")}  # stars may fill several
    under = [[j for j, (left, right) in enumerate(model) if start == left or end == right] for start, end in filled]
    cells = {columns[0]: text for columns, text in zip(under, filled.values(), strict=True) if len(columns) == 1}
    return [cells.get(j, "") for j in range(len(model))] if len(cells) == len(filled) else None


def cut_alike(rows: list[list[str]]) -> list[list[str]]:
    """Rows split at tabs. A line typed with spaces is cut as the usual row is, if it has as many words.

    >>> cut_alike([["Jan 2019", "5"], ["Feb 2019", "3"], ["Mar 2019   8"]])[-1]
    ['Mar 2019', '8']
    """
    shapes = Counter(tuple(len(cell.split()) for cell in row) for row in rows[:1000] if any(map(is_number, row[1:])))
    shape = max(shapes, key=shapes.__getitem__, default=())
    for i, row in enumerate(rows):
        if len(row) != len(shape) and len(words := " ".join(row).split()) == sum(shape) > 0:
            rest = iter(words)
            rows[i] = [" ".join(islice(rest, count)) for count in shape]
    return rows
