"""Read a gradebook downloaded from an LMS, and write it back in the same form."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from ...data.reader.decoding import DECLARED_SEPARATOR, decode, find_separator

NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)?")
PARTICIPANT = re.compile(r"[^\W\d][^\d@]*?(\d+)")  # "Participant 12", in any language
# What each system adds to an assignment's title. The group `most` is what it is out of.
ADDED = re.compile(
    r" \(\d+\)$| Points Grade(?: *<.*?Max ?Points: ?(?P<most>[\d.,]+).*>| *<.*>)?$"
    r"| \[[^][]*: (?:up to )?(?P<total>[\d.,]+)[^][]*\](?: ?\|\d+)?$",
    re.IGNORECASE,
)
# The roster's columns, and their titles in other people's sheets, in lower case and with letters only.
TITLES = {
    "id": "id",
    "name": "name fullname student studentname",
    "first": "firstname givenname first forename",
    "last": "lastname surname familyname last",
    "login": "login username sisloginid loginid userid netid utorid",
    "email": "email emailaddress mail",
    "number": "number studentnumber studentid sisuserid orgdefinedid idnumber sid",
    "github": "github githubusername",
    "group": "group groupname team",
    "also": "also identifier rosteridentifier",
}
COLUMNS = {title: column for column, titles in TITLES.items() for title in titles.split()}
# Filler, a spreadsheet's error, or a long number that it has rounded.
SPOILT = re.compile(r"[\W_]*|#?N/A|#[A-Z/0]+[!?]|\d[.,]\d+E\+\d+")
NAMES = {"markus": "MarkUs"}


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
        """The LMS's number or login for the student in a row, or nothing if the row is not a student's."""
        if self.lms == "brightspace":
            keys = [k for key in ("username", "orgdefinedid") for k, t in enumerate(self.titles) if _bare(t) == key]
            return next(filter(None, (row[k].strip().removeprefix("#") for k in keys)), "")
        if self.lms in ("blackboard", "markus"):
            return "" if _bare(row[self.key]) == "outof" else row[self.key].strip()
        pattern = PARTICIPANT if self.lms == "moodle" else re.compile(r"(\d+)(?:[.,]0+)?")
        return found[1] if (found := pattern.fullmatch(row[self.key].strip())) else ""

    def to_bytes(self) -> bytes:
        return to_csv(self.rows, self.separator, self.lms == "blackboard").encode(self.encoding, "replace")

    def with_lines(self, lines: list[list[str]]) -> "Sheet":
        """Without the other students' lines."""
        kept = [row for row in self.body if not self.lms_id(row) or any(row is line for line in lines)]
        return replace(self, rows=self.rows[: self.header + 1] + kept)

    def others(self, column: int) -> list[int]:
        """The columns besides this one that the LMS might import, and that can be left out of an upload.

        Moodle's worksheet is for one assignment. MarkUs deletes a column that an upload lacks, if it may overwrite.
        """
        if self.lms in ("moodle", "markus"):
            return []
        bare = [*map(_bare, self.titles)]
        first = min(k for k, title in enumerate(self.titles) if k == column or ADDED.search(title))
        needed = {*COLUMNS, "section", "endoflineindicator"}
        leading = [k for k in range(first) if bare[k] != "notes" and not bare[k].endswith("textgradetext")]
        return [k for k in range(len(bare)) if k not in (*leading, column, self.key) and bare[k] not in needed]

    def without(self, columns: list[int]) -> "Sheet":
        rows = [[cell for k, cell in enumerate(row) if k not in columns] for row in self.rows[self.header :]]
        return replace(self, rows=self.rows[: self.header] + rows, key=self.key - sum(k < self.key for k in columns))


def name_of(lms: str) -> str:
    return NAMES.get(lms, lms.title())


def to_csv(rows: list[list[str]], separator: str = ",", quoted: bool = False) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=separator, quoting=csv.QUOTE_ALL if quoted else csv.QUOTE_MINIMAL).writerows(rows)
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
        "The sheet is not from Canvas (with a column called ID), Moodle (with identifiers such as 'Participant 12'), "
        "Brightspace or Blackboard (with Username), or MarkUs. Give the CSV file as the LMS downloads it."
    )


def people_in(rows: list[list[str]]) -> dict[int, dict[str, str]]:
    """What an LMS's sheet or a plain list says of each student, in the roster's columns, by the row's position."""
    lms, header, key = _layout(rows) or ("", 0, 0)
    bare = [[*map(_bare, row)] for row in rows[: max(header + 1, 20)]]
    if not lms or _is_a_plain_list(Sheet(lms, rows, header, key)):
        known = [len({*titles} & COLUMNS.keys()) for titles in bare]
        if not any(known):
            return {}
        lms, header = "", known.index(max(known))
    where = {COLUMNS[title]: k for k, title in reversed([*enumerate(bare[header])]) if title in COLUMNS}
    if lms in ("canvas", "moodle"):
        where = {column: k for column, k in where.items() if k != key}
    elif lms in ("blackboard", "markus"):
        where["login"] = key
    if {"github", "also"} <= where.keys():
        where.pop("name", None)  # GitHub's is whatever the student chose
    if lms == "moodle" and "name" not in where and bare[header][key + 1 : key + 2] != ["status"]:
        where["name"] = key + 1  # its titles may be translated
    sheet, people = Sheet(lms, rows, header, key), {}
    for position, row in enumerate(rows[header + 1 :], header + 1):
        row = [" ".join(cell.split()) for cell in row] + [""] * (len(rows[header]) + 1 - len(row))
        line = {column: "" if SPOILT.fullmatch(row[k]) else row[k].removeprefix("#") for column, k in where.items()}
        full = f"{line.pop('first', '')} {line.pop('last', '')}".strip()
        line["name"] = line.get("name") or full
        if lms in ("canvas", "moodle"):
            line[lms] = sheet.lms_id(row)
        if "email" not in where:
            line["email"] = next((cell for cell in row[:5] if re.fullmatch(r"[^@ ]+@[^@ ]+\.\w+", cell)), "")
        is_student = sheet.lms_id(row) if lms else [*map(_bare, row[: len(rows[header])])] != bare[header]
        is_student = bool(is_student) and {*map(_bare, line.values())} != {"", "total"}
        if is_student and any(line.values()) and (lms, line["name"]) != ("canvas", "Student, Test"):
            people[position] = {column: value for column, value in line.items() if value}
    return people


def _is_a_plain_list(sheet: Sheet) -> bool:
    """A plain list may have a column called ID too, and a login such as jl1 ends in a number as Moodle's IDs do."""
    bare = {*map(_bare, sheet.titles)}
    if sheet.lms == "moodle":
        words = {re.sub(r"\d+$", "", row[sheet.key].strip()) for row in sheet.body if row[sheet.key :]} - {""}
        translated = len(words) == 1 and len(bare) > 4 and (len(min(words)) > 7 or not min(words).isascii())
        return (
            not (translated or "Participant " in words or {"grade", "identifier"} <= bare) or "githubusername" in bare
        )
    return sheet.lms == "canvas" and not {"student", "sisuserid", "sisloginid"} & bare


def grade_column(sheet: Sheet, assignment: str, title: str | None) -> int:
    """The column to fill in: the one called `title` if that is given, or else the one that must be meant."""
    plain = [ADDED.sub("", text).casefold() for text in sheet.titles]
    if title:
        found = [k for k, text in enumerate(sheet.titles) if title.strip().casefold() in (text.casefold(), plain[k])]
    elif sheet.lms == "moodle":
        found = [k for k, text in enumerate(plain) if text == "grade"] or _before_maximum(sheet)
    elif sheet.lms == "brightspace":  # which also exports each item's weighted grade and symbol
        found = _titled_like(assignment, [t * bool(ADDED.search(sheet.titles[k])) for k, t in enumerate(plain)])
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
    numbered = rf"(a|assignment|homework|hw|lab|exercises?) *0*{number}"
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
    if sheet.lms in ("brightspace", "blackboard"):
        found = ADDED.search(sheet.titles[column])
        cells = [(found["most"] or found["total"] or "") if found else ""]
        promised = bool(re.search("max.?points|total.?pts", sheet.titles[column], re.IGNORECASE))
    else:
        cells = [row[column].strip() for row in sheet.body[:3] if not sheet.lms_id(row)]
        promised = sheet.lms == "markus"
    if not (most := next(filter(NUMBER.fullmatch, cells), "")) and promised:
        raise ValueError(f"What '{sheet.titles[column]}' is out of cannot be read. Download the sheet again.")
    return most


def is_scale(sheet: Sheet, column: int) -> bool:
    """Whether Moodle wants one of a scale's words. It lists them, a line each, where the maximum would be."""
    after = {cell.strip() for row in sheet.body for cell in row[column + 1 : column + 2]}
    listed = len(after) == 1 and "\n" in min(after)
    return sheet.lms == "moodle" and (listed or "scale" in map(str.casefold, sheet.titles))


def _layout(rows: list[list[str]]) -> tuple[str, int, int] | None:
    """The LMS, the row of titles and the column of IDs. Moodle's titles are translated, so its IDs give it away."""
    for header, row in enumerate(rows[:20]):
        titles = [title.strip().casefold() for title in row]
        bare, below = [*map(_bare, row)], next((line for line in rows[header + 1 :] if any(line)), [""])
        keys = [k for k, title in enumerate(bare) if title in ("username", "orgdefinedid")]
        if keys and any(re.search("endoflineindicator|orgdefinedid|pointsgrade", title) for title in bare):
            return "brightspace", header, keys[0]
        if any(re.search(r"\[Total Pts:|\] ?\|\d+$", title) for title in row) and (keys or len(row) > 3):
            return "blackboard", header, keys[0] if keys else 2  # where it is when the titles are translated
        corner = bare[:1] in ([""], ["username"]) and any(bare) and _bare(below[0]) in ("", "outof")
        if corner and any(map(NUMBER.fullmatch, map(str.strip, below[1:]))):
            return "markus", header, 0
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


def _bare(title: str) -> str:
    return re.sub(r"[\W_]", "", title.casefold())


def _constant(sheet: Sheet, column: int) -> str:
    values = {row[column].strip() for row in sheet.body if sheet.lms_id(row)}
    return next(filter(NUMBER.fullmatch, values), "") if len(values) == 1 else ""


def _before_maximum(sheet: Sheet) -> list[int]:
    """In any language, Moodle's grade comes just before the maximum grade, which is the same on every row."""
    return [k - 1 for k in range(2, len(sheet.titles)) if _constant(sheet, k)][-1:]
