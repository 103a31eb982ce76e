"""From the bytes of a file to its text, and from the text of a table to its separator."""

import codecs
import re
from collections import Counter
from dataclasses import dataclass

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
WESTERN = ["cp1252", "mac_roman", "cp850"]  # what Excel writes on Windows, on an older Mac, and as "CSV (MS-DOS)"
EASTERN = ["cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "koi8_r", "cp932", "gb18030", "cp949", "big5"]
# What Western text looks like in the wrong code page: a rare sign, a capital or a sign inside a word, a run of accents.
GARBLED = re.compile(
    r"[^\x00-\x7fÀ-ÏÑ-Üß-ïñ-üŒœ€£¥¢°±²³µ·«»©®§ºª¿¡‘’“”–—…•\xa0]|[a-z][À-Ü]|[A-Za-z][£¥¢±³«»©®§¿¡‘“”…•][a-z]|[À-ü]{3}"
)
SEPARATORS = "\t;|,"  # the comma is last because it also turns up inside numbers and sentences
DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[ \t]*(?:\r\n|\r|\n)')
SAMPLE = 200_000


@dataclass(frozen=True)
class Decoded:
    """A file's text, without any byte-order mark, and Python's name for the encoding it was in."""

    text: str
    encoding: str


def decode(data: bytes) -> Decoded:
    """Text in any usual encoding. Line ends are left as they are. Bytes that are not text raise a ValueError.

    Unicode is recognised for certain. A legacy code page is a best guess, which can only affect non-ASCII letters.

    >>> decode("août;12 €".encode("cp1252"))
    Decoded(text='août;12 €', encoding='cp1252')
    """
    declared = next((name for mark, name in MARKS.items() if data.startswith(mark)), None) or _unmarked_wide(data)
    encoding = declared or "utf-8"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if declared:
            raise ValueError(
                f"The file starts as {declared} text but is damaged at byte {error.start}. Save or download it again."
            ) from None
        encoding = _code_page(data)
        text = data.decode(encoding, errors="replace")
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")  # DOS programs end a file with Ctrl-Z
    if "\x00" in text:
        raise ValueError("The file does not hold text. Save it again as text in UTF-8.")
    return Decoded(text, encoding)


def _unmarked_wide(data: bytes) -> str | None:
    """UTF-16 and UTF-32 without a mark show themselves by where the zero bytes of ASCII characters fall."""
    head = data[:4096].rstrip(b"\x00")
    zeros = tuple(head[k::4].count(0) > len(head) / 12 for k in range(4))
    layouts: dict[tuple[bool, ...], str] = {
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
    }
    return layouts.get(zeros)


def _code_page(data: bytes) -> str:
    """Western pages are tried first: a table has too few accented letters for a statistical guess to be reliable."""
    sample = b"\n".join([line for line in data.splitlines() if not line.isascii()][:500])[:SAMPLE]
    flaws = {name: len(GARBLED.findall(sample.decode(name, errors="replace"))) for name in WESTERN}
    western = min(WESTERN, key=flaws.__getitem__)
    if flaws[western] <= sum(byte > 127 for byte in sample) / 10:
        return western
    from charset_normalizer import from_bytes

    guess = from_bytes(sample, cp_isolation=[western, *EASTERN]).best()
    return guess.encoding if guess else western


def find_separator(text: str) -> str | None:
    r"""The tab, semicolon, bar or comma that separates a table's columns, or None if most lines have none of them.

    Excel's first line `sep=;` is obeyed; `DECLARED_SEPARATOR` matches that line, for a caller that must skip it.

    >>> find_separator("Sales, in euros\nmonth;sales\n2019-01;1,5\n2019-02;2,5")
    ';'
    """
    if declared := DECLARED_SEPARATOR.match(text):
        return declared[1]
    lines = [line for line in re.sub(r'"[^"]*"', "0", text[:SAMPLE]).splitlines() if line.strip()]
    agreeing = {mark: _lines_agreeing(lines, mark) for mark in SEPARATORS}
    records = [line for line in lines if not re.search(r"[^\W\d]{2} [^\W\d]{2}| = |^#|^\D*$", line)]  # not prose
    best = max(agreeing.values())
    if best == 0 or all(sum(mark in line for line in records) < len(records) / 2 for mark in SEPARATORS):
        return None
    if agreeing[","] == len(lines) and not any(mark in lines[0] for mark in SEPARATORS[:-1]):
        # Commas alone account for every line, unless the first is a title and they are decimal marks.
        others = [mark for mark in SEPARATORS[:-1] if agreeing[mark] == len(lines) - 1]
        return others[0] if others and re.search(r"\d,\d+$", lines[-1]) and lines[0].count(", ") else ","
    return next(mark for mark in SEPARATORS if agreeing[mark] >= 0.6 * best)


def _lines_agreeing(lines: list[str], mark: str) -> int:
    """The largest number of lines that `mark` splits into equally many cells."""
    return max(Counter(line.count(mark) for line in lines if mark in line).values(), default=0)
