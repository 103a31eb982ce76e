"""Dates that a spreadsheet has changed are restored or refused, and sound ones are left alone."""

from datetime import datetime

import numpy as np
import openpyxl
import pandas as pd
import pytest

from stad57 import read_series

DAYS = pd.date_range("2019-01-01", periods=90)
CALENDARS = {
    "a whole year": pd.date_range("2019-01-01", periods=365),
    "days": DAYS,
    "December": pd.date_range("2019-12-01", periods=31),
    "trading days": pd.bdate_range("2019-03-20", periods=60),
    "weeks": pd.date_range("2019-01-06", periods=30, freq="W"),
    "months": pd.date_range("2019-01-01", periods=30, freq="MS"),
    "uneven": DAYS[0] + pd.to_timedelta(np.random.default_rng(1).integers(1, 20, 50).cumsum(), "D"),
}


def swap(day):
    return day.replace(month=day.day, day=day.month) if day.day <= 12 else day


DAMAGE = {
    "day first": lambda day: f"{swap(day):%d/%m/%Y}",
    "month first, short years": lambda day: f"{swap(day):%m/%d/%y}",
    "two forms": lambda day: f"{swap(day):%Y-%m-%d}" if day.day <= 12 else f"{day:%d/%m/%Y}",
    "rewritten year first": lambda day: f"{swap(day):%Y-%m-%d}",
}


@pytest.fixture
def read(tmp_path):
    def read(labels, rows=slice(None), **options):
        """The k-th label has the value k, whichever order `rows` puts them in."""
        lines = np.array([f"{label},{k}\n" for k, label in enumerate(labels)])[rows]
        (tmp_path / "data.csv").write_text("date,n\n" + "".join(lines), encoding="utf-8")
        return read_series(tmp_path / "data.csv", **options)

    return read


def assert_dated(x, days):
    x = x.dropna()
    assert list(x) == list(range(len(days)))
    assert list(x.index) == list(days.to_period(x.index.freq) if isinstance(x.index, pd.PeriodIndex) else days)


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize("calendar", CALENDARS)
@pytest.mark.parametrize("damage", DAMAGE)
def test_exchanged_days_and_months_are_restored(read, damage, calendar, step):
    days = CALENDARS[calendar]
    assert_dated(read(map(DAMAGE[damage], days), slice(None, None, step)), days)


@pytest.mark.parametrize("options", [{}, {"date_order": "dmy"}])
def test_workbook_of_date_cells_and_text(tmp_path, capsys, options):
    book = openpyxl.Workbook()
    for k, day in enumerate(DAYS):
        book.active.append([swap(day).to_pydatetime() if day.day <= 12 else f"{day:%d/%m/%Y}", k])
    book.save(tmp_path / "book.xlsx")
    assert_dated(read_series(tmp_path / "book.xlsx", **options), DAYS)
    (note,) = capsys.readouterr().out.splitlines()
    assert "mixes day-first and month-first" in note and "'2019-02-01' on line 2 was read as 2019-01-02" in note


def test_hours_and_stacked_series_are_restored(read):
    hours = pd.date_range("2019-01-05", periods=24 * 14, freq="h")
    assert_dated(read(f"{swap(hour):%d/%m/%Y %H:%M}" for hour in hours), hours)
    twice = read([f"{swap(day):%d/%m/%Y}" for day in DAYS] * 2, repeats="first")
    assert_dated(twice, DAYS)


@pytest.mark.parametrize("days", [DAYS, CALENDARS["trading days"]])
def test_two_sources_joined(read, days):
    labels = [day.strftime("%d/%m/%Y" if k < len(days) / 2 else "%m/%d/%Y") for k, day in enumerate(days)]
    assert_dated(read(labels), days)


def test_a_mixture_that_order_does_not_settle_is_refused(read):
    with pytest.raises(ValueError, match="mixes .*'13/01/2019' on line 2.*'01/25/2019' on line 3.*year-month-day"):
        read(["13/01/2019", "01/25/2019", "04/05/2019", "20/09/2019"])


def test_damage_that_was_then_sorted_is_refused(read, capsys):
    labels = [DAMAGE["two forms"](day) for day in DAYS]
    rows = sorted(range(len(DAYS)), key=lambda k: (DAYS[k].day > 12, labels[k]))  # date cells come before text
    with pytest.raises(ValueError, match='up to the 12th.*exchanged.*date_order="dmy"'):
        read(labels, rows)
    assert read(labels, rows, date_order="dmy")["2019-02-01"] == 1
    assert "exchanged" in capsys.readouterr().out


def test_early_january_can_be_kept(read, capsys):
    days = pd.DatetimeIndex([datetime(year, 1, day) for year in (2018, 2019) for day in range(1, 13)])
    assert read(days.strftime("%Y-%m-%d")).index.freqstr == "M"
    assert 'date_order="ymd"' in capsys.readouterr().out
    assert_dated(read(days.strftime("%Y-%m-%d"), date_order="ymd"), days)


def test_years_that_became_days(read):
    months = pd.date_range("1999-06-01", periods=200, freq="MS")
    changed = [day.replace(year=2024, day=day.year - 2000) if day.year > 2000 else day for day in months]
    assert_dated(read(f"{day:%Y-%m-%d}" for day in changed), months)


def test_years_in_the_wrong_century(read):
    months = pd.date_range("1925-01-01", periods=120, freq="MS")
    assert_dated(read(f"{day.year + 100 * (day.year < 1930)}-{day:%m-%d}" for day in months), months)


@pytest.mark.parametrize("form", ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y"])
@pytest.mark.parametrize("calendar", [*CALENDARS, "two months"])
def test_sound_dates_in_any_order_are_left_alone(read, capsys, calendar, form):
    days = CALENDARS.get(calendar, pd.bdate_range("2011-09-05", "2011-10-12"))
    labels, n = list(days.strftime(form)), len(days)
    for rows in [np.argsort(labels), np.random.default_rng(0).permutation(n), [*range(n - 2), n - 1, n - 2]]:
        assert_dated(read(labels, rows), days)
    assert "was read as" not in capsys.readouterr().out
