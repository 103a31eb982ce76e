"""From a text file or an Excel workbook to rows of text."""

import csv
import io
import re
import warnings
import zipfile
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from .decoding import DECLARED_SEPARATOR, decode, find_separator
from .fixed_width import line_up
from .numerals import is_missing, is_number

MAX_BYTES = 100_000_000
MAX_CELLS = 20_000_000
SAVE_AS = "Open it in a spreadsheet program and save it as .xlsx or CSV."
UNPACK = "Unpack it and read the CSV file inside."
DOWNLOAD = "Download the data as CSV instead."
OTHER_FORMATS = {
    b"%PDF": f"a PDF. {DOWNLOAD}",
    b"\xd0\xcf\x11\xe0": f"an old .xls workbook, or one with a password. {SAVE_AS}",
    b"\x1f\x8b": f"a compressed file. {UNPACK}",
    b"\x89PNG": f"a picture. {DOWNLOAD}",
    b"\xff\xd8\xff": f"a picture. {DOWNLOAD}",
}


@dataclass(frozen=True)
class Grid:
    """Rows of trimmed cells and the line on which each starts. The separator is " " for aligned text, "" for Excel."""

    rows: list[list[str]]
    lines: list[int]
    separator: str


def read_grid(path: Path, sheet: str | None, decimal: str | None) -> Grid:
    """The cells of a file, whose kind is judged by its contents rather than its name."""
    data = _read_bytes(path)
    for signature, description in OTHER_FORMATS.items():
        if data.startswith(signature):
            raise ValueError(f"The file is {description}")
    if data.startswith(b"PK\x03\x04"):
        grid = _choose_sheet(_read_sheets(data, sheet))
        return _split("\n".join(map("".join, grid.rows)), decimal) if _is_unsplit(grid.rows) else grid
    if sheet is not None:
        raise ValueError("The file is text, so it has no sheets. Leave out sheet=.")
    text = decode(data).text
    if not text.strip():
        raise ValueError("The file is empty. Save or download it again.")
    if re.match(r'\s*(<[!?a-zA-Z][^>]+>\s*<|\[?\s*\{\s*["\\])', text):
        raise ValueError(f"The file is a web page, XML, JSON or rich text, not a table. {DOWNLOAD}")
    return _split(text, decimal)


def _is_unsplit(rows: list[list[str]]) -> bool:
    """Whether a sheet has whole lines of a CSV file in one column, as when Excel expects another separator."""
    filled = [row for row in rows if any(row)]
    if not filled or any(any(row[1:]) for row in filled):
        return False
    return not is_number(filled[0][0]) and all(re.search(r"[,;]\S", row[0]) for row in filled[:2])


def _read_bytes(path: Path) -> bytes:
    if path.is_dir():
        raise IsADirectoryError(f"{path} is a folder. Give the name of the CSV or Excel file inside it.")
    if not path.is_file():
        if re.match(r"https?:", str(path)):
            raise FileNotFoundError("read_series reads files, not web addresses. Download the file and give its name.")
        raise FileNotFoundError(
            f"There is no file {path.name!r} in {path.parent.resolve()}. Check the spelling, or move the file there."
        )
    _check_size(path.stat().st_size, "is")
    return path.read_bytes()


def _check_size(size: int, verb: str) -> None:
    if size > MAX_BYTES:
        raise ValueError(
            f"The file {verb} {size / 1e6:,.0f} MB, above the limit of {MAX_BYTES // 10**6} MB. "
            "Save only the dates and the column that you need as a CSV file."
        )


def _split(text: str, decimal: str | None) -> Grid:
    if not re.search(r"(?m)^(?!#[#>]|[ \r]*$)", text):
        text = re.sub(r"(?m)^#[#>]", "", text)  # R Markdown marks each line of R's output
    separator = find_separator(text) or " "
    if declared := DECLARED_SEPARATOR.match(text):
        text = "\n" + text[declared.end() :]
    elif separator in ", " and _is_one_column(text, separator, decimal):
        separator = "\t"
    elif separator == "," and _is_aligned(text):
        separator = " "
    if separator == " ":
        text = text.expandtabs()
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)
    rows, lines, line = [], [], 1
    try:
        for row in reader:
            if reader.line_num > line + 1 and any(re.search(r"\n\d.*\n\d", cell) for cell in row):
                raise csv.Error  # a stray quotation mark has swallowed rows of data
            cells = list(map(str.strip, row))
            rows.append([cell for cell in cells if cell] if separator == " " else cells)
            lines.append(line)
            line = reader.line_num + 1
    except csv.Error:
        raise ValueError(f"Line {line} has an unclosed quotation mark or an enormous cell. Correct it.") from None
    if separator == " ":
        texts = re.split(r"\r\n|\r|\n", text)
        rows = line_up(rows, [texts[line - 1] for line in lines])
    return Grid(rows, lines, separator)


def _is_aligned(text: str) -> bool:
    """Whether spaces separate the columns, and the only commas are inside numbers, as in `2019-01 3,5`."""
    rows = [line.split() for line in text[:5000].splitlines()[:50] if "," in line]
    return all(
        len(row) > 1 and "," not in row[0] and row[0][0].isdigit() and all(map(is_number, row[1:])) for row in rows
    )


def _is_one_column(text: str, separator: str, decimal: str | None) -> bool:
    """Whether lines like 12,5 or 1 234 are single numbers, and not two cells each."""
    lines = [line for raw in text[:50_000].splitlines()[:1000] if (line := raw.strip())]
    numbered = [i for i, line in enumerate(lines) if is_number(line)]
    if not numbered or len(numbered) < sum(bool(re.match(r"[-\d]", line)) for line in lines) * 0.8:
        return False
    split = [lines[i] for i in numbered if separator in lines[i]]
    if not split or decimal == separator:
        return True
    firsts = [int(first) for line in split if re.fullmatch(r"\d{1,9}", first := line.split(separator)[0])]
    steps = {b - a for a, b in zip(firsts, firsts[1:], strict=False)}
    if len(firsts) == len(numbered) and steps in ({1}, {-1}) and (len(firsts) > 5 or firsts[0] > 999):
        return False  # the first cell counts the rows or the years
    above = [line for line in lines[: numbered[0]] if not is_missing(line)]
    if above:
        return separator not in above[-1].replace(", ", "" if len(split) < len(numbered) else ",")
    if decimal or len(split) < len(numbered):
        return True
    if all(re.match(r"(1[6-9]|20)\d\d\b", line) for line in split):
        return False
    raise ValueError(
        f"The first row, {split[0]!r}, could be one number or two columns. For one number, pass its decimal mark, "
        'decimal="," or decimal=".". For two columns, add a first line that names them.'
    )


def _read_sheets(data: bytes, sheet: str | None) -> dict[str, list[list[str]]]:
    """The cells of the chosen sheet, or of every visible one."""
    import openpyxl

    damaged = f"The file is a damaged workbook or zip archive. Download it again. Failing that: {SAVE_AS}"
    try:
        members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise ValueError(damaged) from None
    if not any(member.filename == "xl/workbook.xml" for member in members):
        raise ValueError(f"The file is not an .xlsx workbook. If it is a zip archive: {UNPACK} Otherwise: {SAVE_AS}")
    _check_size(sum(member.file_size for member in members), "unpacks to")
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which do not affect values
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = {
                page.title: _sheet_rows(page)
                for page in book.worksheets
                if page.title == sheet or sheet is None and page.sheet_state == "visible"
            }
    except MemoryError:
        raise ValueError("The sheet has too many cells. Copy the dates and the values to a new workbook.") from None
    except Exception:  # openpyxl lets through whatever its zip and XML readers raise
        raise ValueError(damaged) from None
    if not sheets:
        raise ValueError(f"There is no sheet {sheet!r}. Pass one of {book.sheetnames} as sheet=.")
    return sheets


def _sheet_rows(page: Any) -> list[list[str]]:
    page.reset_dimensions()  # some programs record the wrong size
    rows, size = [], 0
    for row in page.iter_rows(values_only=True):
        size += len(row) + 1
        if size > MAX_CELLS:
            raise MemoryError
        rows.append([_as_text(value) for value in row])
    return rows


def _as_text(value: object) -> str:
    if isinstance(value, datetime):  # Excel's clock is a float, and can fall just short of the hour
        return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds").removesuffix(" 00:00:00")
    if isinstance(value, float):  # a fourth decimal shows that the point in 1.234 does not mark thousands
        return re.sub(r"(\.\d{3})$", r"\g<1>0", repr(value).removesuffix(".0"))
    return "" if value is None else str(value).strip()


def _choose_sheet(sheets: dict[str, list[list[str]]]) -> Grid:
    names = [
        name for name, rows in sheets.items() if sum(is_number(cell) for row in rows[:200] for cell in row) >= 3
    ] or [max(sheets, key=lambda name: len(sheets[name]))]
    if len(names) > 1:
        raise ValueError(f"Several sheets hold numbers: {names}. Choose one, for example sheet={names[0]!r}.")
    rows = sheets[names[0]]
    return Grid(rows, list(range(1, len(rows) + 1)), "")
