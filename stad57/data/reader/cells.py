"""From a text file or a workbook to rows of text."""

import csv
import fnmatch
import io
import re
import zipfile
import zlib
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import reduce
from pathlib import Path

from .decoding import DECLARED_SEPARATOR, decode, find_separator
from .fixed_width import cut_alike, line_up
from .numerals import is_missing, is_number

MAX_BYTES = 100_000_000
MAX_CELLS = 20_000_000
UNPACK = "Unpack it and read the CSV file inside."
DOWNLOAD = "Download the data as CSV instead."
OTHER_FORMATS = {
    b"%PDF": f"a PDF. {DOWNLOAD}",
    b"\x1f\x8b": f"a compressed file. {UNPACK}",
    b"\x89PNG": f"a picture. {DOWNLOAD}",
    b"\xff\xd8\xff": f"a picture. {DOWNLOAD}",
}


@dataclass(frozen=True)
class Grid:
    """Rows of trimmed cells and the line where each starts. The separator is " " for aligned text, "" for a sheet."""

    rows: list[list[str]]
    lines: list[int]
    separator: str


def read_grid(path: Path, sheet: str | None, decimal: str | None) -> Grid:
    """The cells of a file, whose kind is judged by its contents rather than its name."""
    data = _read_bytes(path)
    for signature, description in OTHER_FORMATS.items():
        if data.startswith(signature):
            raise ValueError(f"The file is {description}")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):  # .xlsx and .ods are zip archives; then .xls
        rows = _choose_sheet(_read_sheets(data, sheet))
        if _is_unsplit(rows):
            return _split("\n".join(map("".join, rows)), decimal)
        return Grid(rows, list(range(1, len(rows) + 1)), "")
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
        rows = line_up(re.split(r"\r\n|\r|\n", text.expandtabs().removesuffix("\n").removesuffix("\r")))
        return Grid(rows, list(range(1, len(rows) + 1)), separator)
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)
    rows, lines, line = [], [], 1
    try:
        for row in reader:
            if reader.line_num > line + 1 and any(re.search(r"\n\d.*\n\d", cell) for cell in row):
                raise csv.Error  # a stray quotation mark has swallowed rows of data
            rows.append(list(map(str.strip, row)))
            lines.append(line)
            line = reader.line_num + 1
    except csv.Error:
        raise ValueError(f"Line {line} has an unclosed quotation mark or an enormous cell. Correct it.") from None
    return Grid(cut_alike(rows) if separator == "\t" else rows, lines, separator)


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
    """The cells of the chosen sheet and none of the others, or of every visible one."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    try:
        if data.startswith(b"PK"):
            _check_archive(zipfile.ZipFile(io.BytesIO(data)))
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        visible = [page.name for page in book.sheets_metadata if page.visible == SheetVisibleEnum.Visible]
        if sheet not in (None, *book.sheet_names):
            raise ValueError(f"There is no sheet {sheet!r}. Pass one of {book.sheet_names} as sheet=.")
        pages = {name: book.get_sheet_by_name(name).to_python(False) for name in ([sheet] if sheet else visible)}
    except (CalamineError, zipfile.BadZipFile, zlib.error, RuntimeError, OSError, EOFError):
        raise ValueError(
            f"The file is a zip archive, or a workbook that is damaged or has a password. For an archive: {UNPACK} "
            "Otherwise download it again, or open it in a spreadsheet program and save it as .xlsx or CSV."
        ) from None
    return {name: [list(map(_as_text, row)) for row in rows] for name, rows in pages.items()}


def _check_archive(archive: zipfile.ZipFile) -> None:
    """A sheet is held as a full rectangle, so one stray cell in its far corner would use up the memory."""
    _check_size(sum(member.file_size for member in archive.infolist()), "unpacks to")
    for name in fnmatch.filter(archive.namelist(), "xl/worksheets/*.xml"):
        cells = re.findall(rb' r="([A-Z]+)(\d+)"', archive.read(name)) or [(b"A", b"1")]
        width = max(reduce(lambda n, letter: 26 * n + letter - 64, column, 0) for column in dict(cells))
        if width * int(cells[-1][1]) > MAX_CELLS:
            raise ValueError("A sheet has too many cells. Copy the dates and the values to a new workbook.")


def _as_text(value: object) -> str:
    if isinstance(value, datetime):  # Excel's clock is a float, and can fall just short of the hour
        return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds").removesuffix(" 00:00:00")
    if isinstance(value, float):  # a fourth decimal shows that the point in 1.234 does not mark thousands
        return re.sub(r"(\.\d{3})$", r"\g<1>0", repr(value).removesuffix(".0"))
    return str(value).strip()


def _choose_sheet(sheets: dict[str, list[list[str]]]) -> list[list[str]]:
    """The only sheet that holds numbers. A list of contents may hold a few too, so the fullest is suggested."""
    counts = {name: sum(is_number(cell) for row in rows[:200] for cell in row) for name, rows in sheets.items()}
    fullest = max(counts, key=counts.__getitem__, default="")
    if len(names := [name for name in counts if counts[name] >= 3]) > 1:
        raise ValueError(f"Several sheets hold numbers: {names}. Choose one, for example sheet={fullest!r}.")
    return sheets.get(fullest, [])
