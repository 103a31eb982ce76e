"""Whatever is written can be read back, and nothing that is read can crash the reader."""

import csv
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stad57 import read_series
from stad57.data.timeline import future_index, period_of

pytestmark = pytest.mark.filterwarnings("error")

DATES = {
    "Y": ["%Y", "%Y-%m-%d"],
    "Q": ["%YQ%q", "Q%q %Y", "%Y-%m-%d", "%b %Y"],
    "M": ["%Y-%m", "%YM%m", "%b-%y", "%B %Y", "%d/%m/%Y", "%m/%d/%Y", "%Y%m", "%d.%m.%y"],
    "W": ["%Y-%m-%d", "%d %b %Y"],
    "D": ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%b %d, %Y", "%Y%m%d"],
    "h": ["%Y-%m-%d %H:%M", "%d %B %Y %I:%M:%S %p"],
}
SEASON = {"Y": 1, "Q": 4, "M": 12, "W": 52, "D": 7, "h": 24}
NUMBERS = [
    lambda v: f"{v:.2f}",
    lambda v: f"${v:,.2f}",
    lambda v: f"{v:.2f}".replace(".", ","),
    lambda v: f"{v:,.2f} €".translate(str.maketrans(".,", ",.")),
    lambda v: f"{v:,.2f}".translate(str.maketrans(".,", ",\xa0")),
]
PIECES = [
    *("2019", "2020", "1", "2", "12", "0", "-3", "1.5", "1,234", "2019.25", "201901", "1e999", "9" * 20, "²", "٣"),
    *("2019-01", "2019-02", "2019Q1", "9999-12-31", "0001-01-01", "01/02/03", "Mar-19", "2019-W01", "2019-01-01 10:00"),
    *(
        "10:00",
        "Jan",
        "Feb",
        "Mar",
        "Q1",
        "year",
        "month",
        "day",
        "date",
        "t",
        "Total",
        "NA",
        "",
        "[1]",
        '"',
        "#",
        "x y",
    ),
]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("reader") / "data.csv"


@settings(max_examples=120)
@given(
    style=st.sampled_from([(frequency, form) for frequency, forms in DATES.items() for form in forms]),
    start=st.dates(pd.Timestamp("1950").date(), pd.Timestamp("2015").date()),
    seed=st.integers(0, 999),
    number=st.sampled_from(NUMBERS),
    separator=st.sampled_from(",;\t|"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    missing=st.sampled_from(["NA", ".", "", None]),
    top=st.sampled_from([[], [["Période", "Coût"]], [["Coût de la vie, 2019"], [], ["date", "value"]]]),
    bottom=st.sampled_from([[], [[], ["Source: table 3"]], [["Total", "12"]]]),
    step=st.sampled_from([1, -1]),
)
def test_round_trip(path, style, start, seed, number, separator, encoding, missing, top, bottom, step):
    rng = np.random.default_rng(seed)
    index = pd.period_range(start, periods=rng.integers(20, 40), freq=style[0])
    values = rng.normal(0, 3000, len(index)).round(2)
    values[rng.integers(1, len(index) - 1)] = np.nan
    cells = [missing if np.isnan(value) else number(value) for value in values]
    rows = [[date, cell] for date, cell in zip(index.strftime(style[1]), cells, strict=True) if cell is not None]
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(top + rows[::step] + bottom)
    path.write_bytes(text.getvalue().encode(encoding))

    x = read_series(path)
    pd.testing.assert_index_equal(x.index, index.rename("time"))
    np.testing.assert_array_equal(x, values)
    assert period_of(x) == SEASON[style[0]]


@st.composite
def jumbled_tables(draw):
    columns = draw(st.lists(st.lists(st.sampled_from(PIECES), min_size=1, max_size=3), min_size=1, max_size=4))
    rng = np.random.default_rng(draw(st.integers(0, 999)))
    rows = [[rng.choice(column) for column in columns] for _ in range(rng.integers(1, 7))]
    separator = draw(st.sampled_from(",; "))
    return "\n".join(map(separator.join, [draw(st.lists(st.sampled_from(PIECES), max_size=4)), *rows])).encode()


@settings(max_examples=300)
@given(st.binary() | st.text().map(str.encode) | jumbled_tables(), st.sampled_from([None, "sum"]))
def test_any_file_gives_a_series_or_a_sentence(path, data, repeats):
    path.write_bytes(data)
    try:
        x = read_series(path, repeats=repeats)
    except ValueError as error:
        assert str(error)[0].isupper() and str(error).endswith(".")  # ours, and not one from a library
    else:
        assert x.dtype == float and x.notna().any() and x.index.is_monotonic_increasing and x.index.is_unique
        assert period_of(x) >= 1 and len(future_index(x, 2)) == 2
