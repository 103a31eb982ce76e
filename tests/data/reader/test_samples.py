"""Made-up files in the shapes that agencies publish, and the series that each holds."""

from pathlib import Path

import pandas as pd
import pytest

from stad57 import period_of, read_series

SAMPLES = Path(__file__).with_name("samples")
# file: column, length, first date and value, last date and value, period, number of gaps, what is printed
EXPECTED = {
    "tabs-then-spaces.txt": ("South", 60, "2015-01-02", 48.49, "2016-02-19", 47.4, 52, 0, ""),
    "year-by-month-with-stars.txt": (None, 90, "2001-01", 9, "2008-06", 80, 12, 0, "Divide by 100"),
    "headings-over-some-columns.txt": ("average", 26, "2001-03", 370.54, "2003-04", 369.28, 12, 0, ""),
    "trading-days-one-saturday.csv": (None, 100, "2022-01-03", 2518.89, "2022-05-20", 2446.35, None, 0, "trading"),
    "headings-on-two-lines.txt": (4, 26, "2001-03", 370.32, "2003-04", 376.14, 12, 0, ""),
    "year-and-day-of-year.csv": ("TEMP", 70, "2019-12-01", 23.39, "2020-02-08", 25.1, 7, 0, ""),
    "total-in-two-columns.csv": (["Total", "Total"], 12, "2021-01", 9, "2021-12", 8.7, 12, 0, ""),
    "publication-date-row.csv": ("Overnight rate", 20, "2024-01-02", 4.32, "2024-01-29", 4.33, 5, 0, ""),
    "three-month-seasons.txt": ("ANOM", 38, "2010-01", 0.02, "2013-02", -0.59, 12, 0, "middle month"),
    "note-names-months.txt": (None, 72, "2001-01", 86, "2006-12", 59, 12, 0, ""),
    "year-and-twelve-values.data": (None, 72, "2011-01", 27.1, "2016-12", 23.29, 12, 0, "as its months"),
    "title-over-wrapped-values.dat": (None, 46, "1", 523, "46", 467, 1, 0, "along each line"),
    "two-row-header.csv": (["South", "Imports"], 18, "2020-01", 71.8, "2021-06", 68.6, 12, 0, ""),
    "suggested-column.csv": ("Close", 20, "2023-01-03", 61.44, "2023-01-30", 60.76, 5, 0, ""),
    "week-53.csv": (None, 38, "2014-09-06", 389, "2015-05-23", 435, 52, 0, ""),
    "month-13-is-the-year.csv": (None, 30, "2019-01", 71.705, "2021-06", 73.757, 12, 0, "Skipped 2 rows"),
    "not-available.csv": (None, 24, "2019-01", 11.456, "2020-12", 8.911, 12, 2, "2 gaps"),
    "hash-after-value.txt": ("sun", 28, "2018-01", 84.9, "2020-04", 120, 12, 0, ""),
    "less-than-one.csv": (None, 30, "2019-01", 87, "2021-06", 55, 12, 0, "'<1' on line 7 was read as 0.5"),
    "volume-in-millions.csv": ("Vol.", 18, "2022-01", 8610000, "2023-06", 7710000, 12, 0, "7,710,000"),
    "old-workbook.xls": (None, 11, "2010", 459, "2020", 436, 1, 0, ""),
    "open-document.ods": (None, 14, "2021-01", 814, "2022-02", 863, 12, 0, ""),
}


@pytest.mark.parametrize("name", EXPECTED)
def test_sample(name, capsys):
    column, length, start, first, end, last, period, gaps, said = EXPECTED[name]
    x = read_series(SAMPLES / name, column)
    dates = [label.split("/")[-1] for label in pd.Index(x.index).astype(str)]  # a week is named for its last day
    assert (len(x), dates[0], x.iloc[0], dates[-1], x.iloc[-1]) == (length, start, first, end, last)
    assert x.isna().sum() == gaps and period in (None, period_of(x))
    out = capsys.readouterr().out
    assert said in out if said else not out
