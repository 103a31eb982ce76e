"""Files drawn at random in the shapes that agencies publish, and a student who does what the messages advise."""

import ast
import contextlib
import io
import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from stad57 import read_series

MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
LOCAL_MONTHS = [
    MONTHS,
    ["janv", "févr", "mars", "avr", "mai", "juin", "juil", "août", "sept", "oct", "nov", "déc"],
    [m.upper() for m in MONTHS],
]
SEASONS = ["DJF", "JFM", "FMA", "MAM", "AMJ", "MJJ", "JJA", "JAS", "ASO", "SON", "OND", "NDJ"]
SHAPES = {}


@dataclass
class File:
    """The lines, the series in them, and the names that a student would pick from a list. None: take the example."""

    lines: list[str]
    values: np.ndarray
    dates: pd.Index | None
    wanted: tuple = ()


def shape(write):
    SHAPES[write.__name__] = write
    return write


def pick(rng, *options):
    return options[rng.integers(len(options))]


def draw(rng, freq, level=50.0, digits=2, whole_years=False, shortest=26, longest=90):
    start = f"{rng.integers(1990, 2016)}-{1 if whole_years else rng.integers(1, 13):02}-01"
    n = rng.integers(shortest, longest)
    dates = pd.bdate_range(start, periods=n) if freq == "B" else pd.period_range(start, periods=n, freq=freq)
    return dates, (level + rng.normal(0, max(level, 10) / 20, n)).round(digits)


def delimited(rng, rows):
    """Commas, tabs, or semicolons with decimal commas."""
    mark = pick(rng, ",", "\t", ";")
    point = "," if mark == ";" else "."
    return [mark.join(f"{c:.2f}".replace(".", point) if isinstance(c, float) else str(c) for c in row) for row in rows]


def years_of(dates, values):
    return [(dates[k].year, values[k : k + 12]) for k in range(0, len(values), 12)]


@shape
def tabs_and_spaces(rng):
    dates, x = draw(rng, "W-FRI")
    form, head = pick(rng, ("%m %d  %Y", "Mon Day Year"), ("%Y-%m-%d", "date"), ("%Y\t%m\t%d", "year\tmon\tday"))
    lines = [f"{head}\tBrent\tWTI"] + [f"{d.strftime(form)}\t{v + 3:.2f}\t{v}" for d, v in zip(dates, x, strict=True)]
    k = rng.integers(1, 9)
    for i in pick(rng, range(-k, 0), range(k + 1), range(9, 9 + k)):
        lines[i] = lines[i].replace("\t", " " * rng.integers(1, 5), pick(rng, 1, 9))
    return File(lines, x, dates, ("WTI",))


@shape
def giss_text(rng):
    dates, x = draw(rng, "M", pick(rng, 0, 90), 0, whole_years=True)
    if rng.random() < 0.3:
        x[13 : 13 + rng.integers(1, 5)] = np.nan
    head = "Year " + "".join(f"{m:>5}" for m in MONTHS) + "    J-D D-N    DJF  MAM  JJA  SON  Year"
    lines = ["        GLOBAL Land-Ocean Temperature Index in 0.01 degrees Celsius   base period: 1951-1980", ""]
    lines += ["                    sources:  GHCN-v4 1880-07/2024 + SST: ERSST v5 1880-07/2024"]
    lines += ["                    Notes: 1950 DJF = Dec 1949 - Feb 1950 ;  ***** = missing", "", " " * 69 + "AnnMean"]
    for k, (year, row) in enumerate(years_of(dates, x)):
        cells = ["*****" if np.isnan(v) else f"{v:5.0f}" for v in [*row, *[np.nan] * (12 - len(row))]]
        annual = "  *********" if len(row) < 12 else "     21****" if k == 0 else "     21  23"
        seasons = "".join("   17" if len(row) >= m and (k or m > 2) else "*****" for m in (2, 5, 8, 11))
        lines += ["", head] * (k % 3 == 0) + [f"{year} {''.join(cells)}{annual}  {seasons}  {year}"]
    lines += [
        head,
        "",
        "Divide by 100 to get changes in degrees Celsius (deg-C).",
        "Example      --      Table Value :      40",
    ]
    return File(lines, x, dates)


@shape
def mauna_loa(rng):
    dates, x = draw(rng, "M", 380)
    notes = ["# USE OF NOAA ESRL DATA", "# Data from March 1958 through April 1974 have been obtained by C. D. Keeling"]
    notes += [
        "#  (-99.99 missing data;  -1 no data for #daily means in month)",
        pick(rng, "#", "# one two three four five six seven"),
    ]
    if rng.random() < 0.5:
        notes += ["#            decimal     average   interpolated    trend    #days"]
        notes += ["#             date                             (season corr)"]
        form = "{}{:4}{:12.3f}{:12.2f}{:12.2f}      370.20     -1"
    else:
        notes += ["#            decimal       monthly    de-season  #days  st.dev  unc. of"]
        notes += ["#             date         average     alized          of days  mon mean"]
        form = " {}{:5}{:12.4f}{:12.2f}{:12.2f}     -1   -9.99   -0.99"
    rows = [
        form.format(d.year, d.month, d.year + (d.month - 0.5) / 12, v, v - 1) for d, v in zip(dates, x, strict=True)
    ]
    return File(notes + rows, x, dates)


@shape
def met_office(rng):
    dates, x = draw(rng, "M", 120, 1)
    x[rng.integers(2, 20)] = np.nan
    lines = ["Oxford", "Location: 450900E 207200N, Lat 51.761 Lon -1.262, 63 metres amsl"]
    lines += ["Missing data (more than 2 days missing in month) is marked by  ---."]
    lines += [
        "   yyyy  mm   tmax    tmin      af    rain     sun",
        "              degC    degC    days      mm   hours",
    ]
    marked, provisional = int(rng.integers(0, len(x))), len(x) - int(rng.integers(0, 12))
    for k, (d, v) in enumerate(zip(dates, x, strict=True)):
        sun = "     ---" if np.isnan(v) else f"{v:8.1f}" + pick(rng, "", "*", "") * (k < marked) + "#" * (k >= marked)
        lines += [
            f"{d.year:7}{d.month:4}{v % 7 if v == v else 4:7.1f}     2.7       4    62.8{sun}"
            + "  Provisional" * (k >= provisional)
        ]
    return File([*lines, *pick(rng, [], ["Site closed"])], x, dates, ("sun",))


@shape
def trading_days(rng):
    dates, x = draw(rng, "B", 2500, longest=300)
    odd = [dates[k] + pd.Timedelta(days=pick(rng, 5, 6) - dates[k].day_of_week) for k in rng.integers(1, 15, 2)]
    dates = dates.delete(17).union(pd.DatetimeIndex(odd).unique())[: len(x) - 1]
    x = x[: len(dates)]
    form = pick(rng, "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%Y-%m-%d")
    rows = list(zip(dates.strftime(form), x.tolist(), strict=True))[:: pick(rng, 1, -1)]
    return File(delimited(rng, [("Date", "Price"), *rows]), x, dates)


@shape
def day_of_year(rng):
    dates, x = draw(rng, "D", 20, longest=500)
    rows = [(d.year, d.day_of_year, v, v % 3) for d, v in zip(dates, x.tolist(), strict=True)]
    if rng.random() < 0.4:
        return File(["Year  #day  Vol"] + [f"{y} {d:4} {v:8.3f}" for y, d, v, _ in rows], x, dates)
    head = ["-BEGIN HEADER-", "NASA/POWER Daily Data", "Dates (month/day/year): 01/01/2020 through 03/31/2020"]
    head += [
        "Location: Latitude  43.78   Longitude -79.19",
        "T2M     MERRA-2 Temperature at 2 Meters (C)",
        "-END HEADER-",
    ]
    names = pick(rng, ("YEAR", "DOY"), ("year", "yday"), ("Jahr", "Tag"), ("Year", "Day of Year"))
    return File(head + delimited(rng, [(*names, "T2M", "PRECTOT"), *rows]), x, dates, ("T2M",))


@shape
def eurostat_long(rng):
    dates, x = draw(rng, pick(rng, "M", "Q"), 8)
    total = pick(rng, "Total", "Insgesamt", "T")
    levels = [[total, "Under 25"][:: pick(rng, 1, -1)], ["Males", total, "Females"], ["Spain", "Italy"]]
    wanted = tuple(pick(rng, *level) for level in levels)
    rows = [
        (d, "Percent", pick(rng, "", "", "p"), *key, v if key == wanted else v + 1)
        for d, v in zip(dates, x.tolist(), strict=True)
        for key in pd.MultiIndex.from_product(levels)
    ]
    rows = [(*row[:2], *row[3:], row[2]) for row in rows]
    return File(delimited(rng, [("TIME", "UNIT", "AGE", "SEX", "GEO", "Value", "Flags"), *rows]), x, dates, wanted)


@shape
def numbered_stores(rng):
    dates, x = draw(rng, "M")
    rows = [(store, d, v + store - 2) for store in (1, 2, 3) for d, v in zip(dates, x.tolist(), strict=True)]
    return File(delimited(rng, [("Store", "Month", "Sales"), *rows]), x, dates, ("Sales", "Store=2"))


@shape
def reserve_bank(rng):
    dates, x = draw(rng, pick(rng, "B", "M", "Q"), 4)
    published = ["02-Feb-2024", pick(rng, "02-Feb-2024", "05-Feb-2024"), pick(rng, "02-Feb-2024", "08-Feb-2024")]
    rows = [("F1 INTEREST RATES AND YIELDS", "", "", ""), ("Title", "Cash Rate Target", "Interbank Rate", "Bills")]
    rows += [("Description", "Target on date", "Overnight", "3 months"), ("Units", *["Per cent"] * 3), ("",) * 4]
    rows += [("Source", "RBA", "RBA", "ASX"), ("Publication date", *published), ("Series ID", "FIRA", "FIRB", "FIRC")]
    form = pick(rng, "%d-%b-%Y", "%d/%m/%Y")
    rows += [
        (d.strftime(form), v + 1, v, "" if k < 9 else v + 2)
        for k, (d, v) in enumerate(zip(dates, x.tolist(), strict=True))
    ]
    return File(delimited(rng, rows), x, dates, ("Interbank Rate",))


@shape
def bureau_of_statistics(rng):
    dates, x = draw(rng, "M", 900)
    rows = [
        ("", "Employed", "Unemployed", "Labour force"),
        ("Unit", "000", "000", "000"),
        ("Frequency", *["Month"] * 3),
    ]
    rows += [("Series Start", "Feb-1978", "Mar-1978", "Apr-1978"), ("Series End", *["Jun-2024"] * 3)]
    rows += [("No. Obs", 557, 556, 555), ("Series ID", "A84423043C", "A84423046K", "A84423047L")]
    rows += [(d.strftime("%b-%Y"), v * 9, v, v * 10) for d, v in zip(dates, x.tolist(), strict=True)]
    return File(delimited(rng, rows), x, dates, ("Unemployed", "A84423046K"))


@shape
def nino_seasons(rng):
    dates, x = draw(rng, "M", 0, whole_years=True)
    if rng.random() < 0.5:
        rows = [("Year", *SEASONS)] + [(year, *row.tolist()) for year, row in years_of(dates, x)]
        return File(delimited(rng, rows), x, dates)
    rows = [f"  {SEASONS[d.month - 1]} {d.year}{v + 27:7.2f}{v:7.2f}" for d, v in zip(dates, x, strict=True)]
    skip = rng.integers(12)
    return File([" SEAS  YR   TOTAL   ANOM", *rows[skip:]], x[skip:], dates[skip:], ("ANOM",))


@shape
def noted_calendar(rng):
    dates, x = draw(rng, "M", whole_years=True)
    note = pick(
        rng,
        "Base: Jan 1981 to Dec 2010 = 100",
        "Revised 3 May 2021, 4 June 2022 and 5 July 2023",
        "Jan Feb Mar are winter",
    )
    rows = [f"{year}" + "".join(f"{v:8.2f}" for v in row) for year, row in years_of(dates, x)]
    return File(
        [note, *pick(rng, [], [""]), "Year" + "".join(f"{m:>8}" for m in pick(rng, *LOCAL_MONTHS)), *rows], x, dates
    )


@shape
def climate_index(rng):
    dates, x = draw(rng, "M", pick(rng, 0, 27), whole_years=True)
    code = pick(rng, -99.99, -999, -9.9, -99.9)
    x[x == code] = 0
    rows = [
        f"{year:5}" + "".join(f"{v:9.2f}" for v in [*row, *[code] * (12 - len(row))])
        for year, row in years_of(dates, x)
    ]
    notes = ["  Nino 3.4 Index", " 5N-5S 170W-120W", " 1981-2010 climatology", "  Created Mon Jul  8 10:12:01 MDT 2024"]
    return File([f" {dates[0].year}   {dates[-1].year}", *rows, f"  {code}", *notes[: rng.integers(5)]], x, dates)


@shape
def wrapped_values(rng):
    _, x = draw(rng, "M", pick(rng, 8, 500, 1500), pick(rng, 0, 1))
    width, form = rng.integers(5, 13), pick(rng, "{:8g}", " {:g}")
    title = pick(
        rng,
        ["Monthly sales of petrol, Jan 1971 - Dec 1991"],
        ["Lynx pelts", "Source: Elton (1942)", ""],
        ["Annual flow of the river at Aswan"],
    )
    return File(title + ["".join(map(form.format, x[k : k + width])) for k in range(0, len(x), width)], x, None)


@shape
def merged_headings(rng):
    dates, x = draw(rng, pick(rng, "M", "Q", "Y"))
    upper, lower = pick(
        rng, (["Nord", "Sud"], ["Export", "Import", "Solde"]), (["Close", "High", "Low"], ["AAPL", "MSFT"])
    )
    keys = [(a, b) for a in upper for b in lower]
    wanted, merged, corner = (
        pick(rng, *keys),
        rng.random() < 0.5,
        pick(rng, ("Date", ""), ("", "Date"), ("Price", "Ticker")),
    )
    rows = [(corner[0], *("" if merged and b != lower[0] else a for a, b in keys)), (corner[1], *(b for _, b in keys))]
    rows += [("Date", *[""] * len(keys))] * (corner[0] == "Price")
    rows += [(d, *(v if key == wanted else v + 1 for key in keys)) for d, v in zip(dates, x.tolist(), strict=True)]
    return File(delimited(rng, pick(rng, [], [("Trade by region",)]) + rows), x, dates, (list(wanted),))


@shape
def investing(rng):
    dates, x = draw(rng, "B", 70)
    names, form, point = pick(
        rng,
        (("Date", "Price", "Open", "Vol.", "Change %"), "%m/%d/%Y", "."),
        (("Datum", "Zuletzt", "Eröffn.", "Vol.", "+/- %"), "%d.%m.%Y", ","),
        (("Fecha", "Último", "Apertura", "Vol.", "% var."), "%d.%m.%Y", ","),
    )
    powers = rng.integers(1, 4, len(x))
    cells = [f'"{v:.2f}","{v + 1:.2f}","{v:.2f}{" KMB"[p]}","{v - 70:.2f}%"' for v, p in zip(x, powers, strict=True)]
    rows = [f'"{d.strftime(form)}",{text.replace(".", point)}' for d, text in zip(dates, cells, strict=True)]
    lines = [",".join(f'"{name}"' for name in names), *rows[::-1]]
    return pick(rng, File(lines, x, dates), File(lines, x * 1000.0**powers, dates, ("Vol.",)))


@shape
def fluview(rng):
    dates, x = draw(rng, "W-SAT", 400, 0, shortest=320, longest=700)
    middles = [d.start_time + pd.Timedelta(days=3) for d in dates]  # a week belongs to the year of its Wednesday
    rows = [
        ("National", "X", d.year, (d.day_of_year + 6) // 7, int(v), 9000 + int(v))
        for d, v in zip(middles, x, strict=True)
    ]
    head = [
        ("PERCENTAGE OF VISITS FOR INFLUENZA-LIKE-ILLNESS",),
        ("REGION TYPE", "REGION", "YEAR", "WEEK", "ILITOTAL", "TOTAL PATIENTS"),
    ]
    return File(delimited(rng, head + rows), x, dates, ("ILITOTAL",))


@shape
def energy_review(rng):
    dates, x = draw(rng, "M", whole_years=True)
    x[rng.integers(1, 20)] = np.nan
    word = pick(rng, "Not Available", "No Data Reported", "Withheld", "Not Applicable")
    lines = ['"MSN","YYYYMM","Value","Column_Order","Description","Unit"']
    for order, name in enumerate(["COAL", "WIND"][-rng.integers(1, 3) :]):
        cells = [(f"{year}13", word) for year in range(dates[0].year - pick(rng, 0, 24), dates[0].year)]
        for d, v in zip(dates, x + (name == "COAL"), strict=True):
            cells += [(d.strftime("%Y%m"), word if np.isnan(v) else v)] + [(f"{d.year}13", 600.5)] * (d.month == 12)
        lines += [f'"{name}","{d}","{v}","{order + 1}","{name} use, total","Trillion Btu"' for d, v in cells]
    return File(lines, x, dates, ("WIND",))


@shape
def google_trends(rng):
    dates, x = draw(rng, "W-SAT", 60, 0)
    x[rng.random(len(x)) < pick(rng, 0.1, 0.7)] = 0.5
    rows = [f"{d.start_time.date()},{'<1' if v < 1 else int(v)}" for d, v in zip(dates, x, strict=True)]
    return File(
        ["Category: All categories", "", pick(rng, "Week", "Semaine", "Woche") + ",flu: (Canada)", *rows], x, dates
    )


def next_arguments(message, arguments, wanted):
    """The first argument that the message spells out. If it lists what the student wants, that replaces the example."""
    advice = re.search(
        r"""\b(\w+)=(\[.*?\]|'.*?'|".*?"|\d+)(?=[., ]|$)""", re.sub(r"labelled .*?\. Choose", "", message)
    )
    assert advice, f"no advice in: {message}"
    value = ast.literal_eval(advice[2])
    listing = re.search(r"(?:numbers:|labelled) (.*?)(?: and \d+ more)?\. [A-Z]", message)
    offered = ast.literal_eval(f"[{listing[1]}]") if listing else []
    for want in [want for want in wanted if want in offered][:1]:
        wanted.remove(want)
        earlier = arguments.get("column", [])
        value = [*(earlier if isinstance(earlier, list) else [earlier]), *(want if isinstance(want, list) else [want])]
    return arguments | {advice[1]: value}


def follow_advice(path, wanted=()):
    """The series that a student ends with, who starts with the file's name alone."""
    arguments, wanted = {}, list(wanted)
    for _ in range(6):
        try:
            with contextlib.redirect_stdout(io.StringIO()):
                return read_series(path, **arguments)
        except ValueError as error:
            arguments = next_arguments(str(error), arguments, wanted)
    raise AssertionError(f"the advice does not end: {arguments}")


def check(name, seed, path):
    """Write one file, and assert that the advice leads to its series."""
    rng = np.random.default_rng([seed, *name.encode()])
    file = SHAPES[name](rng)
    path.write_bytes(pick(rng, "\n", "\r\n").join([*file.lines, ""]).encode(pick(rng, "utf-8", "utf-8-sig", "cp1252")))
    x = follow_advice(path, file.wanted)
    np.testing.assert_allclose(x, file.values)
    assert list(x.index) == list(range(1, len(x) + 1) if file.dates is None else file.dates), f"dated {x.index[:2]}"
