"""Read a gradebook downloaded from Canvas or Moodle, and write it back in the same form."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from ...data.reader.decoding import DECLARED_SEPARATOR, decode, find_separator

NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)?")
PARTICIPANT = re.compile(r"[^\W\d][^\d@]*?(\d+)")  # "Participant 12", in any language


@dataclass(frozen=True)
class Sheet:
    """A table from an LMS. `header` is the position of the row of titles, and `key` that of the column of IDs."""

    lms: str
    rows: list[list[str]]
    header: int = 0
    key: int = 0
    separator: str = ","
    encoding: str = "utf-8"

    @property
    def titles(self) -> list[str]:
        return [title.strip() for title in self.rows[self.header]]

    @property
    def body(self) -> list[list[str]]:
        return [row for row in self.rows[self.header + 1 :] if any(map(str.strip, row))]

    def lms_id(self, row: list[str]) -> str:
        """The LMS's number for the student in a row, or nothing if the row is not a student's."""
        pattern = PARTICIPANT if self.lms == "moodle" else re.compile(r"(\d+)(?:[.,]0+)?")
        return found[1] if (found := pattern.fullmatch(row[self.key].strip())) else ""

    def to_bytes(self) -> bytes:
        return to_csv(self.rows, self.separator).encode(self.encoding, "replace")


def to_csv(rows: list[list[str]], separator: str = ",") -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue()


def as_text(cell: str) -> str:
    """What a student wrote, in a form that is no formula to a spreadsheet. A sheet's own cells are left alone.

    >>> [as_text(cell) for cell in ("=1+1", "-2.5", "-")]
    ["'=1+1", '-2.5', '-']
    """
    is_formula = cell.lstrip().startswith(("=", "+", "-", "@")) and cell.strip() != "-"
    return f"'{cell}" if is_formula and not NUMBER.fullmatch(cell.strip()) else cell


def tables(data: bytes) -> Iterator[tuple[list[list[str]], str, str]]:
    """Each way to read a file as a table, the likeliest first: its rows, separator and encoding."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise ValueError("The sheet is a workbook or a zip. Give the CSV file as the LMS downloads it.")
    decoded = decode(data)
    declared = DECLARED_SEPARATOR.match(decoded.text)
    text = decoded.text[declared.end() :] if declared else decoded.text
    for separator in dict.fromkeys([find_separator(decoded.text) or ",", *",;\t"]):
        with suppress(csv.Error, TypeError, ValueError):  # a declared separator may be one that csv does not allow
            yield list(csv.reader(io.StringIO(text, newline=""), delimiter=separator)), separator, decoded.encoding


def read_sheet(data: bytes) -> Sheet:
    for rows, separator, encoding in tables(data):
        if layout := _layout(rows):
            lms, header, key = layout
            for row in filter(None, rows[header:]):
                row += [""] * (len(rows[header]) - len(row))
            return Sheet(lms, rows, header, key, separator, encoding)
    raise ValueError(
        "The sheet is neither a Canvas gradebook (with a column called ID) nor a Moodle grading worksheet "
        "(with a column of identifiers such as 'Participant 12'). Give the CSV file as the LMS downloads it."
    )


def grade_column(sheet: Sheet, assignment: str, title: str | None) -> int:
    """The column to fill in: the one called `title` if that is given, or else the one that must be meant."""
    plain = [re.sub(r" \(\d+\)$", "", text).casefold() for text in sheet.titles]  # Canvas adds its own number
    if title:
        found = [k for k, text in enumerate(sheet.titles) if title.strip().casefold() in (text.casefold(), plain[k])]
    elif sheet.lms == "moodle":
        found = [k for k, text in enumerate(plain) if text == "grade"] or _before_maximum(sheet)
    else:
        found = _titled_like(assignment, plain)
    if len(found) != 1:
        choices = ", ".join(f"'{text}'" for text in sheet.titles if text)
        raise ValueError(f"Say which column holds the marks for {assignment}, with --column. The sheet has: {choices}.")
    return found[0]


def _titled_like(assignment: str, titles: list[str]) -> list[int]:
    """The titles that hold the assignment's name, or else its number. A lab and its problem set are kept apart."""
    name, *texts = (" ".join(re.findall(r"[^\W_]+", text.casefold())) for text in (assignment, *titles))
    number = re.escape(name.partition(" ")[0].lstrip("0"))
    numbered = rf"(assignment|homework|hw|lab|exercises?) *0*{number}"
    if re.fullmatch(r"\d+p", number):
        numbered = rf"({numbered}|problem set *0*{number}?)"
    allowed = [k for k, text in enumerate(texts) if not (number.isdigit() and "problem set" in text.replace(name, ""))]
    named = [k for k in allowed if name in texts[k]]
    return named or [k for k in allowed if re.match(rf"{numbered}(?![\w.])", titles[k])]


def maximum(sheet: Sheet, column: int) -> str:
    """What the sheet says that the column is out of, as written. Empty if it does not say."""
    titles = [title.casefold() for title in sheet.titles]
    if "maximum grade" in titles:
        if most := _constant(sheet, titles.index("maximum grade")):
            return most
        raise ValueError("The sheet's Maximum Grade is not one number on every row. Download the worksheet again.")
    if sheet.lms == "moodle":
        return _constant(sheet, column + 1) if column + 1 < len(sheet.titles) else ""
    cells = [row[column].strip() for row in sheet.body[:3] if not row[sheet.key].strip()]
    return next(filter(NUMBER.fullmatch, cells), "")


def is_scale(sheet: Sheet, column: int) -> bool:
    """Whether Moodle wants one of a scale's words. It lists them, a line each, where the maximum would be."""
    after = {cell.strip() for row in sheet.body for cell in row[column + 1 : column + 2]}
    listed = len(after) == 1 and "\n" in min(after)
    return sheet.lms == "moodle" and (listed or "scale" in map(str.casefold, sheet.titles))


def _layout(rows: list[list[str]]) -> tuple[str, int, int] | None:
    """The LMS, the row of titles and the column of IDs. Moodle's titles are translated, so its IDs give it away."""
    for header, row in enumerate(rows[:20]):
        titles = [title.strip().casefold() for title in row]
        if "identifier" in titles and len(titles) > 1:
            return "moodle", header, titles.index("identifier")
        if "id" in titles and len(titles) > 1:
            key = titles.index("id")  # which is also the German for Moodle's "Identifier"
            ids = [line[key].strip() for line in rows[header + 1 :] if len(line) > key and line[key].strip()]
            return "moodle" if ids and all(map(PARTICIPANT.fullmatch, ids)) else "canvas", header, key
    full = [k for k, row in enumerate(rows) if sum(bool(cell.strip()) for cell in row) >= 3]
    if len(full) > 1 and all(PARTICIPANT.fullmatch(rows[k][0].strip()) for k in full[1:]):
        return "moodle", full[0], 0
    return None


def _constant(sheet: Sheet, column: int) -> str:
    values = {row[column].strip() for row in sheet.body if sheet.lms_id(row)}
    return next(filter(NUMBER.fullmatch, values), "") if len(values) == 1 else ""


def _before_maximum(sheet: Sheet) -> list[int]:
    """In any language, Moodle's grade comes just before the maximum grade, which is the same on every row."""
    return [k - 1 for k in range(2, len(sheet.titles)) if _constant(sheet, k)][-1:]
