"""One date as people write it, in English, French, German, Spanish, Italian, Portuguese or Dutch."""

import re
import unicodedata
from datetime import date
from functools import lru_cache
from typing import NamedTuple

MONTHS = [
    "january janvier januar janner enero gennaio janeiro januari",
    "february fevrier februar febrero febbraio fevereiro februari",
    "march mars marz maerz mrz marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juin juni junio giugno junho",
    "july juillet juli julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october octobre oktober octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december decembre dezember diciembre dicembre dezembro",
]
MONTH_NUMBER = {
    name[:length]: number
    for number, names in enumerate(MONTHS, 1)
    for name in names.split()
    for length in (3, 4, 5, len(name))
    if name[:length] != "jui"  # juin or juillet
}
THREE_MONTHS = {"djfmamjjasondj"[k : k + 3]: k + 1 for k in range(12)}  # DJF is December to February: its middle month
MONTH_NUMBER |= THREE_MONTHS
FILLER = re.compile(
    r"^(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?|(?:lun|mar|mercre|jeu|vendre|same)di"
    r"|dimanche|(?:mon|diens|donners|frei|sams|sonn)tag|mittwoch)\b|(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:de|of)\b"
    r"|\[.*\]|\([pre]\)|(?<=\d) ?[pr]$|\*+$|[年月日]"
)
CLOCK = re.compile(
    r"(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s?(?:([ap])\.?m\.?)? ?(?:Z|UTC|GMT)?(?:([-+]\d\d):?(\d\d)?)?$",
    re.I,
)
MONTHS_IN = {"m": 1, "q": 3, "qtr": 3, "quarter": 3, "quartal": 3, "t": 3, "h": 6, "s": 6}
ORDERS = ("dmy", "mdy", "ymd")


class Day(NamedTuple):
    """The first day of a year (unit Y), quarter (Q) or month (M), or a day (D). A year below 100 had two digits."""

    unit: str
    year: int
    month: int = 1
    day: int = 1


def fold(text: str) -> str:
    """Text without case, accents or extra spaces, for comparing names."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join("".join(letter for letter in letters if not unicodedata.combining(letter)).split())


def part_of_year(cell: str) -> str | None:
    """A month or quarter without a year, in a standard spelling.

    >>> part_of_year("févr."), part_of_year("Qtr3"), part_of_year("Apr-Jun")
    ('M2', 'Q3', 'Q2')
    """
    name = fold(cell).rstrip(".")
    if name in MONTH_NUMBER:
        return f"M{MONTH_NUMBER[name]}"
    if match := re.fullmatch(r"m(0?[1-9]|1[0-2])|(?:q|qtr|quarter|t) ?0?([1-4])", name):
        return f"M{int(match[1])}" if match[1] else f"Q{match[2]}"
    ends = [MONTH_NUMBER.get(end, 0) for end in re.split(r"\.? ?[-–] ?| to ", name)]
    return f"Q{ends[1] // 3}" if ends in ([1, 3], [4, 6], [7, 9], [10, 12]) else None


def split_clock(cell: str) -> tuple[str, int, int]:
    """The date, the seconds since midnight, and the seconds by which the time zone is ahead of UTC."""
    colon = cell.find(":")
    start = colon - 2 if cell[colon - 2 : colon].isdigit() else colon - 1
    if colon < 1 or cell[:start][-1:] not in " T" or not (clock := _read_clock(cell[start:])):
        return cell, 0, 0
    return cell[: max(start - 1, 0)], *clock


@lru_cache(maxsize=2**17)  # room for every second of the day
def _read_clock(text: str) -> tuple[int, int] | None:
    if not (match := CLOCK.match(text)):
        return None
    hour, minute, second, half, zone, zone_minutes = match.groups("")
    hours = int(hour) % 12 + 12 * (half in "pP") if half else int(hour)
    if hours > 24 or minute > "59" or second > "60":
        return None
    ahead = int(zone) * 3600 + int(zone[0] + (zone_minutes or "0")) * 60 if zone else 0
    return hours * 3600 + int(minute) * 60 + int(second or 0), ahead


def is_date(cell: str) -> bool:
    """Whether a cell can be read as a date in some order of day, month and year."""
    return len(cell) < 60 and any(parse_day(split_clock(cell)[0], order) for order in ORDERS)


@lru_cache(maxsize=4096)
def parse_day(text: str, order: str) -> Day | None:
    """A date, or None. `order` matters only where the text leaves a choice.

    >>> parse_day("2019Q2", "dmy"), parse_day("03/04/2019", "mdy")
    (Day(unit='Q', year=2019, month=4, day=1), Day(unit='D', year=2019, month=3, day=4))
    """
    text = FILLER.sub(" ", fold(text)).strip()
    if len(text) > 40 or re.search(r"[^a-z0-9 ,./'’_:–-]|^[-–]", text):
        return None
    text = re.sub(r"^\d{4}-\d\d-\d\d/(?=\d{4}-)", "", text)  # pandas writes a week as its first and last days
    if compact := re.fullmatch(r"(\d{4})(\d\d)(\d\d)?", text):
        text = " ".join(compact.groups(""))
    words, numbers = re.findall(r"[a-z]+", text), re.findall(r"[0-9]+", text)
    if len(words) > 1 or any(len(number) not in (1, 2, 4) for number in numbers):
        return None
    day = _with_word(words[0], numbers, order, text) if words else _from_numbers(numbers, order)
    if day is None or any(len(number) == 4 and int(number) < 100 for number in numbers):
        return None
    try:
        date(day.year if day.year >= 100 else 2000 + day.year, day.month, day.day)
    except ValueError:
        return None
    return day


def _from_numbers(numbers: list[str], order: str) -> Day | None:
    values = [int(number) for number in numbers]
    match [len(number) for number in numbers]:
        case [4]:
            return Day("Y", values[0])
        case [4, 4] if values[1] == values[0] + 1:  # a fiscal year is named for its start
            return Day("Y", values[0])
        case [4, 2] if values[1] > 12 and values[1] == values[0] % 100 + 1:
            return Day("Y", values[0])
        case [4, 1 | 2]:
            return Day("M", values[0], values[1])
        case [1 | 2, 4]:
            return Day("M", values[1], values[0])
        case [4, 1 | 2, 1 | 2]:
            return Day("D", *values)
        case [2, 1 | 2, 1 | 2] if order == "ymd":
            return Day("D", *values)
        case [1 | 2, 1 | 2, 2 | 4] if order != "ymd":
            return Day("D", values[2], values[order.index("m")], values[order.index("d")])
    return None


def _with_word(word: str, numbers: list[str], order: str, text: str) -> Day | None:
    if word in MONTH_NUMBER and len(numbers) == 1:
        return Day("M", int(numbers[0]), MONTH_NUMBER[word]) if len(numbers[0]) > 1 else None
    if len(numbers) != 2:
        return None
    first, second = numbers
    if word in MONTH_NUMBER:
        year_first = len(first) == 4 or order == "ymd" and len(second) < 4 and text[0].isdigit()
    else:
        year_first = len(first) > len(second)
    year, part = (first, second) if year_first else (second, first)
    if len(year) == 1:
        return None
    if word in MONTH_NUMBER:
        return Day("D", int(year), MONTH_NUMBER[word], int(part))
    if word in MONTHS_IN:
        return Day("M" if word == "m" else "Q", int(year), (int(part) - 1) * MONTHS_IN[word] + 1)
    if word == "w" and len(year) == 4:
        try:
            return Day("D", *date.fromisocalendar(int(year), int(part), 7).timetuple()[:3])
        except ValueError:
            return None
    return None
