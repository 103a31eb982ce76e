"""Labels such as 01/19 and Jan-Mar 2000, which pass for dates only when a whole run of them does."""

import re
from collections import Counter
from itertools import pairwise

from ..dates.parsing import FILLER, MONTH_NUMBER, MONTHS, THREE_MONTHS, fold, is_date, parse_day, part_of_year
from .table import SUMMARY

PAIR = re.compile(r"(\d\d?|[a-z]+)\.?[-/.' ](\d\d?|[a-z]+)\.?")
SPAN = re.compile(r" ?(?:–|\bto\b| - ) ?|(?<=[a-z.]) ?[-/] ?(?=[a-z])|(?<=\d{4})-(?=[a-z])")
ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}


def respell(labels: list[str], notes: list[str]) -> list[str] | None:
    """The labels in a form that `parse_day` reads, or None if any is not understood. Blanks and totals are kept.

    >>> respell(["12/19", "01/20", "Total"], []), respell(["10-14", "15-19"], [])
    (['Dec 19', 'Jan 20', 'Total'], None)
    """
    texts = [text for text in dict.fromkeys(labels) if text and not SUMMARY.search(text)]
    if len(texts) < 2 or all(map(is_date, texts)):
        return None
    plain = [" ".join(FILLER.sub(" ", fold(text)).split()) for text in texts]
    dates = _short_months(plain)
    if dates is None and not any(map(is_date, texts)):
        dates = [_span_end(text) or _reworded(text) for text in plain]
    if dates is None or not all(map(is_date, dates)):
        return None
    if _span_end(plain[0]):
        notes.append(f"Each span of time, such as {texts[0]!r}, was dated by its end.")
    spelling = dict(zip(texts, dates, strict=True))
    return [spelling.get(text, text) for text in labels]


def note_three_months(labels: list[str], notes: list[str]) -> None:
    """Say how seasons such as DJF are dated, if the labels have any."""
    if not THREE_MONTHS.keys().isdisjoint(re.findall("[a-z]+", " ".join(labels).lower())):
        notes.append("Each three-month season was dated by its middle month: DJF 2010 is January 2010.")


def _short_months(texts: list[str]) -> list[str] | None:
    """A month and a short year, either way round. Days with no year look the same, but do not step by months."""
    pairs = [match.groups() for text in texts if (match := PAIR.fullmatch(text))]
    if len(pairs) < len(texts):
        return None
    for way in (1, -1):
        read = [(b, a) if b.isalpha() else (a, b) if a.isalpha() else (a, b)[::way] for a, b in pairs]
        parts = [int(part) if part.isdigit() else MONTH_NUMBER.get(part, 0) for part, _ in read]
        years = [int(year) for _, year in read if year.isdigit()]
        if len(years) < len(parts) or not set(parts) <= set(range(1, 13)) or all(len(year) < 2 for _, year in read):
            continue
        if len(set(years)) == 1 and 1 <= years[0] <= 12:  # 01/10, 02/10 may be days in October
            continue
        months = [12 * year + part for year, part in zip(years, parts, strict=True)]
        step, count = Counter(min((b - a) % 1200, (a - b) % 1200) for a, b in pairwise(months)).most_common(1)[0]
        if step in (1, 3, 6) and count > 0.6 * (len(months) - 1):
            quarters = max(parts) == 4 and len(set(years)) > 1 and all(len(part) == 1 for part, _ in read)
            names = [f"Q{part}" if quarters else MONTHS[part - 1][:3].title() for part in parts]
            return [f"{name} {year:02}" for name, year in zip(names, years, strict=True)]
    return None


def _span_end(text: str) -> str | None:
    """The end of Jan-Mar 2000 or 2019-03-10 to 2019-03-16. A year belongs to the month that it is written beside."""
    if len(ends := SPAN.split(text)) != 2:
        return None
    first, last = ends
    if is_date(last) and (is_date(first) or part_of_year(first)):
        return last
    start, month = parse_day(first, "dmy"), MONTH_NUMBER.get(last.rstrip("."))
    if start and start.unit == "M" and month:
        return f"{last} {start.year + (month < start.month):02}"
    return None


def _reworded(text: str) -> str:
    """FY2019, R's column name X2019, Week 5 2019 and 2019 IV."""
    text = re.sub(r"^(?:fy|cy|yr|x) ?(?=\d{4})", "", text)
    text = re.sub(r"^(?:week|wk) ?(\d\d?)\W+(\d{4})$", r"\2-W\1", text)
    text = re.sub(r"^(\d{4})\W+(?:week|wk) ?", r"\1-W", text)
    return re.sub(r"\b(i{1,3}|iv)\b", lambda match: f"Q{ROMAN[match[1]]}", text)
