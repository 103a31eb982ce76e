"""Files as their sources write them, and the series that each holds."""

from datetime import datetime

import numpy as np
import openpyxl
import pandas as pd
import pytest

from stad57 import read_series
from stad57.data.timeline import future_index, period_of

nan = np.nan
MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]


def lines(*rows):
    return "\n".join(rows) + "\n"


def dated(*dates, separator=","):
    return lines(f"when{separator}sales", *(f"{date}{separator}{10 + k * k}" for k, date in enumerate(dates)))


def assert_series(x, start, frequency, values):
    np.testing.assert_allclose(x.to_numpy(), values)
    assert x.dtype == float
    expected = pd.period_range(start, periods=len(values), freq=frequency) if start else range(1, len(values) + 1)
    assert list(x.index) == list(expected)
    assert future_index(x, 1)[0] == x.index[-1] + 1


@pytest.fixture
def read(tmp_path):
    def read(text, *args, **options):
        (tmp_path / "data.csv").write_text(text, encoding="utf-8")
        return read_series(tmp_path / "data.csv", *args, **options)

    return read


@pytest.mark.parametrize(
    "dates, start, frequency",
    [
        ("2019-11|2019-12|2020-01", "2019-11", "M"),
        ("2019M11|2019M12|2020M01", "2019-11", "M"),
        ("201911|201912|202001", "2019-11", "M"),
        ("11.2019|12.2019|01.2020", "2019-11", "M"),
        ("11/2019|12/2019|1/2020", "2019-11", "M"),
        ("Nov-19|Dec-19|Jan-20", "2019-11", "M"),
        ("19-Nov|19-Dec|20-Jan", "2019-11", "M"),
        ("Nov-99|Dec-99|Jan-00", "1999-11", "M"),
        ("Nov-68|Dec-68|Jan-69", "1968-11", "M"),
        ("March 2019|April 2019|May 2019", "2019-03", "M"),
        ("juin-19|juil.-19|août-19", "2019-06", "M"),
        ("Mrz 19|Apr 19|Mai 19", "2019-03", "M"),
        ("2019年3月|2019年4月|2019年5月", "2019-03", "M"),
        ("31/01/2019|28/02/2019|31/03/2019", "2019-01", "M"),
        ("1/31/19|2/28/19|3/31/19", "2019-01", "M"),
        ("01/11/2019|01/12/2019|01/01/2020", "2019-11", "M"),
        ("11/01/2019|12/01/2019|01/01/2020", "2019-11", "M"),
        ("01.02.2019|01.03.2019|01.04.2019", "2019-02", "M"),
        ("2019-02-28|2019-03-29|2019-04-30", "2019-02", "M"),
        ("43466|43497|43525", None, None),
        ("2019.917|2020|2020.083", "2019-12", "M"),
        ("1958.2027|1958.2877|1958.3699", "1958-03", "M"),
        ("1871.09|1871.1|1871.11", "1871-09", "M"),
        ("2019Q3|2019Q4|2020Q1", "2019Q3", "Q"),
        ("Q3 2019|Q4 2019|Q1 2020", "2019Q3", "Q"),
        ("3Q19|4Q19|1Q20", "2019Q3", "Q"),
        ("2019-T3|2019-T4|2020-T1", "2019Q3", "Q"),
        ("2019.5|2019.75|2020", "2019Q3", "Q"),
        ("2019-07-01|2019-10-01|2020-01-01", "2019Q3", "Q"),
        ("2019:3|2019:4|2020:1", "2019Q3", "Q"),
        ("2019-1|2019-2|2019-3|2019-4", "2019-01", "M"),
        ("2019.10|2019.11|2019.12|2020.1", "2019-10", "M"),
        ("Nov 2019|Dec 2019|Jan 2019|Feb 2019", "2019-11", "M"),
        ("2019-02-24/2019-03-02|2019-03-03/2019-03-09|2019-03-10/2019-03-16", "2019-03-02", "W-SAT"),
        ("2019-S1|2019-S2|2020-S1", "2019Q1", "2Q"),
        ("1999|2000|2001", "1999", "Y"),
        ("1980|1990|2000", "1980", "10Y"),
        ("2017/18|2018/19|2019/20", "2017", "Y"),
        ("2009/10|2010/11|2011/12|2012/13", "2009", "Y"),
        ("1999-12-31|2000-12-31|2001-12-31", "1999", "Y"),
        ("2019-03-02|2019-03-09|2019-03-16", "2019-03-02", "W-SAT"),
        ("2019-03-02|2019-03-16|2019-03-30", "2019-03-02", "2W-SAT"),
        ("2020-W52|2020-W53|2021-W01", "2020-12-27", "W-SUN"),
        ("20190301|20190302|20190303", "2019-03-01", "D"),
        ("13/03/19|14/03/19|15/03/19", "2019-03-13", "D"),
        ("01-Mar-19|02-Mar-19|03-Mar-19", "2019-03-01", "D"),
        ('"Friday, March 1st, 2019"|"Saturday, March 2nd, 2019"|"Sunday, March 3rd, 2019"', "2019-03-01", "D"),
        ("2019-03-09 00:00:00-05:00|2019-03-10 00:00:00-05:00|2019-03-11 00:00:00-04:00", "2019-03-09", "D"),
        ("3/13/2019 11:00 PM|3/14/2019 12:00 AM|3/14/2019 1:00 AM", "2019-03-13 23:00", "h"),
        ("2019-03-10T01:00-05:00|2019-03-10T03:00-04:00|2019-03-10T04:00-04:00", "2019-03-10 06:00", "h"),
        ("11/19|12/19|01/20", "2019-11", "M"),
        ("11/99|12/99|1/00", "1999-11", "M"),
        ("09-11|09-12|10-01", "2009-11", "M"),
        ("11.19|12.19|01.20", "2019-11", "M"),
        ("2/19|3/19|4/19|1/20", "2019Q2", "Q"),
        ("Nov-00|Dec-00|1-Jan|1-Feb", "2000-11", "M"),
        ("Jul-Sep 2000|Oct-Dec 2000|Jan-Mar 2001", "2000Q3", "Q"),
        ("2000 Jul to Sep|2000 Oct to Dec|2001 Jan to Mar", "2000Q3", "Q"),
        ("Oct-Dec 2000|Nov-Jan 2001|Dec-Feb 2001", "2000-12", "M"),
        ("2000 Oct-Dec|2000 Nov-Jan|2000 Dec-Feb", "2000-12", "M"),
        ("2019-01-06 - 2019-01-12|2019-01-13 - 2019-01-19|2019-01-20 - 2019-01-26", "2019-01-12", "W-SAT"),
        ("Week 51 2019|Week 52 2019|Week 1 2020", "2019-12-22", "W-SUN"),
        ("2019 III|2019 IV|2020 I", "2019Q3", "Q"),
        ("FY2018|FY2019|FY2020", "2018", "Y"),
        ("2019030122|2019030123|2019030200", "2019-03-01 22:00", "h"),
        ("2019-03-01 00:00Z|2019-03-31 23:00Z|2019-04-30 23:00Z", "2019-03", "M"),
        ("2019-03-01 10:00|2019-03-01 10:15|2019-03-01 10:30", "2019-03-01 10:00", "15min"),
    ],
)
def test_dates(read, dates, start, frequency):
    text = dated(*dates.split("|"))
    if start is None:  # Excel's day numbers need a heading that says they are dates
        text, start, frequency = text.replace("when", "Date"), "2019-01", "M"
    assert_series(read(text), start, frequency, [10, 11, 14, 19][: dates.count("|") + 1])


FILES = {
    "FRED": (
        lines("observation_date,UNRATE", "2019-01-01,4.0", "2019-02-01,.", "2019-03-01,3.8"),
        (None, "2019-01", "M", [4, nan, 3.8]),
    ),
    "Statistics Canada": (
        lines(
            '"REF_DATE","GEO","Products","UOM_ID","VECTOR","VALUE","STATUS","DECIMALS"',
            *(
                f'"2019-0{m}","{geo}","{product}","17","v1","{m * scale + len(product)}","","1"'
                for m in (1, 2, 3)
                for geo, scale in [("Canada", 10), ("Québec", 100)]
                for product in ("Total", "Food")
            ),
        ),
        (["quebec", "Total"], "2019-01", "M", [105, 205, 305]),
    ),
    "Statistics Canada, as displayed": (
        lines(
            '"Consumer Price Index 1 2"',
            '"Frequency: Monthly"',
            "",
            '"Geography","Canada",,',
            '"Products","January 2019","February 2019","March 2019"',
            ',"2002=100",,',
            '"All-items","133.6","134.5","135.4"',
            '"Food","148.7","149.3","149.4"',
            "",
            "Footnotes:",
            '1,"The index is not seasonally adjusted."',
        ),
        ("Food", "2019-01", "M", [148.7, 149.3, 149.4]),
    ),
    "Eurostat": (
        lines(
            "freq,unit,geo\\TIME_PERIOD\t2019-Q1 \t2019-Q2 \t2019-Q3 \t2019-Q4 ",
            "Q,PC,AT\t: \t1.5 b\t: c\t1.7 ep",
            "Q,PC,BE\t2.1 \t2.2 \t2.3 \t2.4 ",
        ),
        ("Q,PC,AT", "2019Q2", "Q", [1.5, nan, 1.7]),
    ),
    "ONS": (
        lines(
            '"Title","CPI INDEX"',
            '"CDID","D7BT"',
            '"Release date","14-02-2024"',
            '"Important notes",',
            '"2018","105.9"',
            '"2019","107.8"',
            '"2019 Q1","106.7"',
            '"2019 Q2","107.8"',
            '"2019 JAN","106.3"',
            '"2019 FEB","106.8"',
            '"2019 MAR","107.0"',
        ),
        ("D7BT", "2019-01", "M", [106.3, 106.8, 107]),
    ),
    "World Bank": (
        lines(
            '"Data Source","World Development Indicators",',
            "",
            '"Last Updated Date","2024-06-28",',
            "",
            '"Country Name","Country Code","Indicator Name","1960","1961","1962","1963",',
            '"Aruba","ABW","GDP","","5","6","7",',
            '"Canada","CAN","GDP","","1.5","2.5","",',
        ),
        ("Canada", "1961", "Y", [1.5, 2.5]),
    ),
    "NASA GISS": (
        lines(
            "Land-Ocean: Global Means",
            f"Year,{','.join(MONTHS)},J-D,D-N,DJF",
            "2023," + "-.25," * 12 + "9,9,***",
            "2024,1.25,1.5" + ",***" * 13,
        ),
        (None, "2023-01", "M", [-0.25] * 12 + [1.25, 1.5]),
    ),
    "NOAA": (
        lines(
            "# Mauna Loa, monthly",
            "year,month,decimal date,average",
            "1958,3,1958.2027,315.7",
            "1958,4,1958.2877,317.4",
        ),
        (None, "1958-03", "M", [315.7, 317.4]),
    ),
    "BLS": (
        lines("Series ID,Year,Period,Value", "C,2019,M11,5", "C,2019,M12,7", "C,2019,M13,6", "C,2020,M01,8"),
        (None, "2019-11", "M", [5, 7, 8]),
    ),
    "R write.csv": (lines('"","x"', '"1",5.5', '"2",NA', '"3",1e+05'), (None, None, None, [5.5, nan, 1e5])),
    "R write.csv with times": (
        lines('"","time","x"', '"1",1960,0.71', '"2",1960.25,0.63', '"3",1960.5,0.85'),
        (None, "1960Q1", "Q", [0.71, 0.63, 0.85]),
    ),
    "R write.table": (lines('"x"', '"1" 5.5', '"2" 3', '"3" 4'), (None, None, None, [5.5, 3, 4])),
    "R quarterly ts": (
        lines("     Qtr1 Qtr2 Qtr3 Qtr4", "1960           0.85 0.44", "1961 0.61 0.69 0.92 0.55", "1962 0.72"),
        (None, "1960Q3", "Q", [0.85, 0.44, 0.61, 0.69, 0.92, 0.55, 0.72]),
    ),
    "R monthly ts, wrapped": (
        lines(
            " ".join(MONTHS[:10]),
            "1949                  ",
            "1950 3 4 5 6 7 8 9 10 11 12",
            "1951 15",
            "     Nov Dec",
            "1949       2",
            "1950  13  14",
            "1951",
        ),
        (None, "1949-12", "M", range(2, 16)),
    ),
    "R yearly ts": (
        lines("Time Series:", "Start = 1880 ", "End = 1884 ", "Frequency = 1 ", "[1] -0.2 -0.1 0.3", "[4]  0.5 0.4"),
        (None, "1880", "Y", [-0.2, -0.1, 0.3, 0.5, 0.4]),
    ),
    "French Excel": (
        lines("Ventes, en euros;", ";", "Mois;Ventes", "janv-19;1\u202f234,5 €", "févr-19;-987 €", "Total;247,5 €"),
        (None, "2019-01", "M", [1234.5, -987]),
    ),
    "German Excel": (
        lines("sep=;", "Jahr;Monat;Umsatz", "2019;November;1.234", ";Dezember;2.000,5", "2020;Januar;12"),
        (None, "2019-11", "M", [1234, 2000.5, 12]),
    ),
    "accounts": (
        lines(
            "Year,Profit", '2017,"$1,200"', "2018,($300)", "2019,-$5.50", "Total,894.5", "", "Source: annual reports"
        ),
        (None, "2017", "Y", [1200, -300, -5.5]),
    ),
    "subtotals": (
        lines("month,n", "2018-11,1", "2018-12,5", "2018 total,6", "2019-01,2", "2019-02,3"),
        (None, "2018-11", "M", [1, 5, 2, 3]),
    ),
    "labels and a total": (lines("shop,n", "a,4", "b,9", "c,5", "Total,18"), (None, None, None, [4, 9, 5])),
    "plain numbers": (
        lines("1.234", "2.345", "", "-3.456", "4.000"),
        (None, None, None, [1.234, 2.345, nan, -3.456, 4]),
    ),
    "numbers like years": (lines("2001", "2002", "2003"), (None, None, None, [2001, 2002, 2003])),
    "numbers on one line": ("5, 3, 8, 1", (None, None, None, [5, 3, 8, 1])),
    "decimal commas alone": (lines("Wert", "1,5", "7,25", "3,5"), (None, None, None, [1.5, 7.25, 3.5])),
    "no header": (lines("2019 11 5.5", "2019 12 6.5", "2020 1 4"), (None, "2019-11", "M", [5.5, 6.5, 4])),
    "months as words in aligned text": (lines("March 2019  5", "April 2019  7"), (None, "2019-03", "M", [5, 7])),
    "date last": (lines("n|day", "4|2019-03-01", "2|2019-03-02"), (None, "2019-03-01", "D", [4, 2])),
    "year, month, day": (
        lines("Year,Month,Day,Rain", "2020,2,28,4", "2020,2,29,0", "2020,3,1,2"),
        (None, "2020-02-28", "D", [4, 0, 2]),
    ),
    "date and time apart": (
        lines("Date,Time,Load", "2020-02-28,23:00,4", "2020-02-28,24:00,0", "2020-02-29,01:00,2"),
        (None, "2020-02-28 23:00", "h", [4, 0, 2]),
    ),
    "months down, years across": (
        lines("Month,2017,2018,2019", *(f"{name},{m},{m + 12},{m + 24}" for m, name in enumerate(MONTHS))),
        (None, "2017-01", "M", range(36)),
    ),
    "months down, two years across": (
        lines("Month,2017,2018", *(f"{name},{m},{m + 12}" for m, name in enumerate(MONTHS))),
        (None, "2017-01", "M", range(24)),
    ),
    "one column of a year-by-month table": (
        lines(f"Year,{','.join(MONTHS)},J-D", "2023," + "1," * 12 + "9", "2024," + "2," * 12 + "7"),
        ("J-D", "2023", "Y", [9, 7]),
    ),
    "NASA GISS as text": (
        lines(
            "Index, base 1951-1980",
            f"Year {' '.join(MONTHS)} J-D Year",
            "1880" + " -5" * 12 + " -5 1880",
            "1881 1 2 **** ********* 1881",
        ),
        (None, "1880-01", "M", [-5] * 12 + [1, 2]),
    ),
    "Eurostat, one value to a row": (
        lines("LAST UPDATE,TIME_PERIOD,OBS_VALUE", "12/03/24 23:00:00,2018,4", "12/03/24 23:00:00,2019,5"),
        (None, "2018", "Y", [4, 5]),
    ),
    "R write": (lines("5 3 8", "1 9 2", "7"), (None, None, None, [5, 3, 8, 1, 9, 2, 7])),
    "aligned, with decimal commas": (lines("2018  1,5", "2019  2,5", "2020  4"), (None, "2018", "Y", [1.5, 2.5, 4])),
    "provisional years": (lines("year,n", "2017,4", "2018,3", "2019p,2"), (None, "2017", "Y", [4, 3, 2])),
    "fiscal years by month": (
        lines(
            f"Year,{','.join(MONTHS[6:] + MONTHS[:6])}",
            *(f"{y}-{y - 1999}," + ",".join(str(12 * (y - 2018) + m) for m in range(12)) for y in (2019, 2018)),
        ),
        (None, "2018-07", "M", range(24)),
    ),
    "fiscal years across": (
        lines("Month,2017,2018", *(f"{name},{m},{m + 12}" for m, name in enumerate(MONTHS[3:] + MONTHS[:3]))),
        (None, "2017-04", "M", range(24)),
    ),
    "months in alphabetical order": (
        lines(f"Year,{','.join(sorted(MONTHS))}", "2019," + ",".join(str(MONTHS.index(m)) for m in sorted(MONTHS))),
        (None, "2019-01", "M", range(12)),
    ),
    "compact quarters": (
        lines("Quarter,n", "20193,5", "20194,3", "20201,8", "20202,1", "20203,9"),
        (np.int64(2), "2019Q3", "Q", [5, 3, 8, 1, 9]),
    ),
    "Unix milliseconds": (
        lines("timestamp,price", *(f"{1546300800000 + 86400000 * k},{k}.5" for k in range(6))),
        (None, "2019-01-01", "D", np.arange(6) + 0.5),
    ),
    "ONS, rolling quarters, newest first": (
        lines("Period,Rate", "Mar-May 2020,4.1", "Feb-Apr 2020,4.0", "Jan-Mar 2020,3.9", "Average,4.0"),
        (None, "2020-03", "M", [3.9, 4, 4.1]),
    ),
    "short years, newest first": (lines("n,m", "5,02/20", "3,01/20", "8,12/19"), (None, "2019-12", "M", [8, 3, 5])),
    "short years across": (lines("Item,01/20,12/19,11/19", "Tea,5,3,8"), (None, "2019-11", "M", [8, 3, 5])),
    "quarters named by their months": (
        lines("Year,Jan-Mar,Apr-Jun,Jul-Sep,Oct-Dec", "2000,1,2,3,4", "2001,5,6,,"),
        (None, "2000Q1", "Q", range(1, 7)),
    ),
    "age groups beside years": (lines("age,year,n", "10-14,2019,5", "15-19,2018,3"), (None, "2018", "Y", [3, 5])),
    "a fiscal year column": (
        lines("id,Fiscal year,n", "71,2020,5", "35,2019,3", "90,2018,8"),
        ("n", "2018", "Y", [8, 3, 5]),
    ),
    "tables side by side": (
        lines("Year,a,Year,b", "2000,1,2010,5", "2001,2,2011,3", "2002,4,2012,8"),
        ("b", "2010", "Y", [5, 3, 8]),
    ),
    "tables side by side, month first": (
        lines("Month,Year,a,Month,Year,b", "11,2000,1,3,2010,5", "12,2000,2,4,2010,3", "1,2001,4,5,2010,8"),
        ("a", "2000-11", "M", [1, 2, 4]),
    ),
    "a remark after one row": (
        lines("year,a,b", "2018,11,340", "2019,12,345,revised", "2020,14,350"),
        ("b", "2018", "Y", [340, 345, 350]),
    ),
    "wide tables one above the other": (
        lines("Country,2000,2001,2002", "Peru,1,2,4", "", "Country,2003,2004,2005", "Chad,5,3,8"),
        ("Chad", "2003", "Y", [5, 3, 8]),
    ),
    "FRED with release dates": (
        lines("realtime_start,date,value", "2019-02-15,2019-01-01,5", "2019-03-15,2019-02-01,3"),
        (None, "2019-01", "M", [5, 3]),
    ),
    "World Bank, through R": (
        lines('"","Country","X1960","X1961","X1962"', '"1","Peru",5,3,8', '"2","Chad",1,2,4'),
        ("Peru", "1960", "Y", [5, 3, 8]),
    ),
    "R, several series": (
        lines("          a  b", "2019 Q3  15  1", "2019 Q4  13  2", "2020 Q1  18  4"),
        ("a", "2019Q3", "Q", [15, 13, 18]),
    ),
    "R, every ten years": (
        lines("Time Series:", "Start = 1790", "End = 1810", "Frequency = 0.1", "[1] 3.9 5.3 7.2"),
        (None, "1790", "10Y", [3.9, 5.3, 7.2]),
    ),
    "R Markdown": (
        lines("##      Qtr1 Qtr2 Qtr3 Qtr4", "## 1960    5    3    8    1"),
        (None, "1960Q1", "Q", [5, 3, 8, 1]),
    ),
    "aligned, with an empty cell": (
        lines("year  net sales  cost", "2018          5     7", "2019                8", "2020          6     9"),
        ("net sales", "2018", "Y", [5, nan, 6]),
    ),
    "aligned years, newest first": (
        lines("Year Q1 Q2 Q3 Q4", "2020 5 6", "2019 1 2 3 4"),
        (None, "2019Q1", "Q", range(1, 7)),
    ),
    "aligned, with units under the names": (
        lines(
            "yyyy  mm  tmax  rain",
            "          degC    mm",
            "1948  12   8.9  85.0",
            "1949   1   7.9  26.0",
            "1949   2   9.5  14.0",
        ),
        ("tmax", "1948-12", "M", [8.9, 7.9, 9.5]),
    ),
    "years merged over quarters": (
        lines(",2019,,,,2020,", ",Q1,Q2,Q3,Q4,Q1,Q2", "GDP,5,3,8,1,9,2", "Exports,1,1,2,1,3,1"),
        ("GDP", "2019Q1", "Q", [5, 3, 8, 1, 9, 2]),
    ),
    "months in Swedish": (
        lines("År;jan;feb;mar;apr;maj;jun;jul;aug;sep;okt;nov;dec", "2001;" + ";".join(map(str, range(20, 32)))),
        (None, "2001-01", "M", range(20, 32)),
    ),
    "comments among aligned rows": (
        lines("# year  n", "2018  5", "# a  comment", "2019  6", "2020  9"),
        ("n", "2018", "Y", [5, 6, 9]),
    ),
    "numbers that touch": (
        lines("year   sst anom", "2018  20.6-0.1", "2019  20.1 0.6", "2020  19.7-0.9"),
        ("anom", "2018", "Y", [-0.1, 0.6, -0.9]),
    ),
    "millions": (lines("year,n", "2018,1.5M", "2019,2M", "2020,900K"), (None, "2018", "Y", [1.5e6, 2e6, 9e5])),
    "rates named by their terms": (lines("Rates", "year,1M,3M", "2018,5,6", "2019,4,8"), ("3M", "2018", "Y", [6, 8])),
    "weeks by their first day": (
        lines("Week starting,n", "2019-01-05,5", "2019-01-12,6", "2019-01-19,8"),
        (None, "2019-01-05", "W-FRI", [5, 6, 8]),
    ),
    "a label with its heading": (
        lines("year,from,to,n", "2018,A,B,1", "2018,B,A,5", "2019,A,B,2", "2019,B,A,7"),
        ("to=A", "2018", "Y", [5, 7]),
    ),
    "months as floats": (lines("year,month,n", "2018.0,12.0,5", "2019.0,1.0,3"), (None, "2018-12", "M", [5, 3])),
    "R, one value on the last line": (
        lines("Start = 1990", "End = 1994", "Frequency = 1", "[1]  5  3  8  1", "[5]   9"),
        (None, "1990", "Y", [5, 3, 8, 1, 9]),
    ),
    "a page number under the table": (
        lines("Year,Q1,Q2,Q3,Q4", "2019,5,2,8,1", "2"),
        (None, "2019Q1", "Q", [5, 2, 8, 1]),
    ),
    "full-width digits": (lines("１２．５", "3"), (None, None, None, [12.5, 3])),
    "numbered rows that skip": (lines("t,x", "1,5", "2,7", "4,6"), (None, None, None, [5, 7, nan, 6])),
}


@pytest.mark.parametrize("name", FILES)
def test_files(read, name):
    text, (column, *expected) = FILES[name]
    assert_series(read(text, column), *expected)


def test_trading_days_have_no_gaps(read, capsys):
    days = ["2019-07-02", "2019-07-03", "2019-07-05", "2019-07-08", "2019-07-09"]
    text = lines("Price,Close,Volume", "Ticker,AAPL,AAPL", "Date,,", *(f"{d},{k}.5,900" for k, d in enumerate(days)))
    x = read(text, "close")
    assert isinstance(x.index, pd.DatetimeIndex) and list(x.index.astype(str)) == days
    assert x.name == "Close" and list(x) == [0.5, 1.5, 2.5, 3.5, 4.5]
    assert str(future_index(x, 4)[-1].date()) == "2019-07-15"
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize("write", [lambda k: f"{1970 + k / 52:.3f}", lambda k: f"{1970 + k // 52}-W{k % 52 + 1:02}"])
def test_fifty_two_weeks_to_the_year(read, write):
    x = read(dated(*map(write, range(120))))
    np.testing.assert_allclose(x.index, 1970 + np.arange(120) / 52, rtol=1e-12)
    assert period_of(x) == 52


@pytest.mark.parametrize(
    "text, said, values",
    [
        (dated("2019-01", "2019-02", "2019-05"), "2 gaps in 5 periods, at 2019-03, 2019-04", [10, 11, nan, nan, 14]),
        (dated("2019-03", "2019-02", "2019-01"), "reversed", [14, 11, 10]),
        (dated("2019-01", "2019-03", "2019-02", "2019-04"), "out of order, first at line 4", [10, 14, 11, 19]),
        (dated("2019-01", "2019-02", "Total"), "Skipped line 4", [10, 11]),
        (dated("2019-01-01", "2019-01-04", "2019-01-12", "2019-01-17"), "not evenly spaced", [10, 11, 14, 19]),
        (dated("Jan-19", "Feb-19"), "read as 2019", [10, 11]),
        (dated("week 3", "week 2"), "not read as dates", [10, 11]),
        (lines("year,n", '2018,"1,234"', '2019,"2,345"'), "thousands", [1234, 2345]),
        (dated("Dec 2019", "Jan 2019", "Feb 2019"), "as fiscal years do", [10, 11, 14]),
        (lines("0", *["1.5"] * 6), "If it is a heading", [0] + [1.5] * 6),
        (dated("01/31", "02/01", "02/02"), "'01/31' were not read as dates", [10, 11, 14]),
        (dated("03/10", "02/10", "01/10"), "'03/10' were not read as dates", [10, 11, 14]),
        (lines("n,term", "5,Spring 2020", "3,Fall 2019"), "'Spring 2020' were not read as dates", [5, 3]),
        (lines('"","Day","n"', '"1","Tue",5', '"2","Mon",3'), "'Tue' were not read as dates", [5, 3]),
        (lines("when,n", "now,5", "before,3"), "No dates were found", [5, 3]),
        (dated("Jan-Mar 2000", "Feb-Apr 2000"), "dated by its end", [10, 11]),
        (lines("from,to,n", "2019-01,2019-02,5", "2019-02,2019-03,3"), "'from' was used", [5, 3]),
        (lines("Date,n", "17897,5", "17898,3"), "R counts from 1970", [5, 3]),
        (dated("2019-03-04", "2019-03-11", "2019-03-18", "2019-03-26"), "such as 2019-03-26", [10, 11, 14, 19]),
        (lines("geo,2017,2018,2019,2020 est", "Peru,5,3,8,1"), "'2020 est'", [5, 3, 8]),
        (lines("year,geo,n", "2017,A,5", "2018,3", "2019,A,8"), "Line 3 has 2 cells", [5, nan, 8]),
        (lines("31", "-99", "35"), "-99 often means missing", [31, -99, 35]),
        (lines("31", "999.9", "35"), "999.9 often means missing", [31, 999.9, 35]),
        (lines(*"53819", "26"), "sum of the others", [5, 3, 8, 1, 9, 26]),
        (lines("2019", *"3819", "26"), "If it is a heading", [2019, 3, 8, 1, 9, 26]),
        (lines("Week,flu", "2019-01-06,3", "2019-01-13,<1", "2019-01-20,2"), "line 3 was read as 0.5", [3, 0.5, 2]),
        (lines("year,n", "2018,5", "2019,6", "2020;8"), "line 4 ('2020;8')", [5, 6]),
        (lines("year,n", "2018,5", "2019,6", "2020 8"), "line 4 ('2020 8')", [5, 6]),
        (lines("n", "5", "6", "# 7", "9"), "line 4 ('# 7'): a comment", [5, 6, 9]),
        (lines("5", "-999", "7"), "often means missing", [5, -999, 7]),
    ],
)
def test_what_was_done_is_said(read, capsys, text, said, values):
    np.testing.assert_array_equal(read(text), values)
    out, err = capsys.readouterr()
    assert said in out and not err


@pytest.mark.parametrize("text", [lines("950", "999", "870"), lines('"","x"', '"1",5', '"2",3'), dated("2018", "2019")])
def test_a_plain_file_is_read_in_silence(read, capsys, text):
    read(text)
    assert capsys.readouterr() == ("", "")


def test_headings_that_are_out_of_line_name_no_column(read):
    text = lines("Year Net sales Cost Tax", "2018 5 7 1", "2019 6 9 2")
    with pytest.raises(ValueError, match="Give a position"):
        read(text, "Cost")
    assert list(read(text, 3)) == [7, 9]


AMBIGUOUS = [
    (lines("year,a,b", "2018,5,6", "2019,7,9"), "'a', 'b'.*column=", {"column": "b"}, "2018", [6, 9]),
    (lines("year,M1,M2,M3", "2018,5,6,7", "2019,7,9,9"), "'M1', 'M2'", {"column": "M2"}, "2018", [6, 9]),
    (lines("n", "1,234", "987", "2,345"), "line 2, '1,234'.*decimal=", {"decimal": "."}, "1", [1234, 987, 2345]),
    (lines("2018,5,6", "2019,7,9"), "2, 3.*column=2", {"column": 2}, "2018", [5, 7]),
    (
        dated("01/02/2019", "01/03/2019"),
        "line 2, '01/02/2019'.*date_order=",
        {"date_order": "dmy"},
        "2019-02",
        [10, 11],
    ),
    (dated("01/02/2019", "01/03/2019"), "date_order=", {"date_order": "mdy"}, "2019-01-02", [10, 11]),
    (
        lines("year;n", "2018;1,234", "2019;2,345"),
        "line 2, '1,234'.*decimal=",
        {"decimal": ","},
        "2018",
        [1.234, 2.345],
    ),
    (lines("year;n", "2018;1.234", "2019;2.345"), "line 2, '1.234'.*decimal=", {"decimal": ","}, "2018", [1234, 2345]),
    (lines("year\tn", "2018\t1.234 €", "2019\t2.345 €"), "decimal=", {"decimal": ","}, "2018", [1234, 2345]),
    (lines("year,n", "2018,87", "2019,2.345"), "decimal=", {"decimal": ","}, "2018", [87, 2345]),
    (lines("1,5", "7,25", "3,5"), "'1,5'.*decimal=", {"decimal": ","}, "1", [1.5, 7.25, 3.5]),
    (dated("2019-01", "2019-02", "2019-02"), "Lines 3 .* 4 .*repeats=", {"repeats": "sum"}, "2019-01", [10, 25]),
    (
        lines("year,geo,n", "2018,A,1", "2018,B,5", "2019,A,3", "2019,B,4"),
        "'A', 'B'.*column='A'",
        {"column": "B"},
        "2018",
        [5, 4],
    ),
    (dated(*(f"Jan-{year}" for year in range(20, 80))), "century=", {"century": 1900}, "1920", 10 + np.arange(60) ** 2),
]


@pytest.mark.parametrize("text, message, options, start, values", AMBIGUOUS, ids=range(len(AMBIGUOUS)))
def test_ambiguity_is_refused_until_settled(read, text, message, options, start, values):
    with pytest.raises(ValueError, match=message):
        read(text)
    x = read(text, **options)
    assert str(x.index[0]) == start
    np.testing.assert_array_equal(x, values)


@pytest.mark.parametrize(
    "text, message",
    [
        (lines("1", "2", "oops", "4"), "line 3, 'oops'"),
        (lines("#DIV/0!", "1", "2"), "line 1, '#DIV/0!'"),
        (lines("x", "1", "2", "3x"), "line 4, '3x'"),
        (lines("month,n", "2019-01,oops", "2019-02,2", "2019-03,3"), "line 2, 'oops'"),
        (lines("month,n", "2019-01,1", "2019-02,2", "2019-03,oops"), "line 4, 'oops'"),
        (lines("month,n", "2019-01,1", "2019-02,1e999", "2019-03,2"), "line 3, '1e999'"),
        (lines("month;n", "2019-01;1,5", "2019-02;2.5", "2019-03;2,5"), "line 3, '2.5'"),
        (lines("month,n", "2019-01,900", "2019-02,1,200", "2019-03,950"), "Line 3 .*more cells"),
        (lines("month,n", '2019-01,"9', "2019-02,1", "2019-03,9", "2019-04,9"), "Line 2 .*quotation"),
        (dated("2019-10", "2019-11", "2019-12", "2019-13"), "line 5, '2019-13'"),
        (dated("2019-10", "", "2019-12"), "line 3"),
        (dated("2019-02-27", "2019-02-28", "2019-02-29", "2019-03-01"), "line 4, '2019-02-29'"),
        (dated("2019-01", "2019-02", "2091-03", "2019-04"), "line 4, '2091-03' is far"),
        (dated(*(f"{y}-01-01 00:00:0{s}" for s, y in enumerate([2019, 2019, 2019, 9019]))), "line 5, .* is far"),
        (dated("2019-01", "2019-02-15", "2019-03"), "line 3, .*different kind"),
        (dated("Mar-01", "Mar-02", "Mar-03"), "no year"),
        (lines("year,n,note", "2018,900,", "2019,1,200,", "2020,950,"), "Line 3 .*more cells"),
        (lines("Year,Q1,Q2,Q3,Q4", "2018,9,9,9,9", "2019,1,200,9,9,9"), "Line 3 .*more cells"),
        (lines("geo,2017,2018,2019", "Peru,900,1,200,950"), "Line 2 .*more cells"),
        (lines("[1] 5 3 8", "[1] 1 9 2"), "several of R's printed vectors"),
        ("", "empty"),
        ("date,value\n", "no column of numbers"),
        ("%PDF-1.7", "PDF"),
        ("<!DOCTYPE html>\n<html>", "web page"),
        ("PK\x03\x04 cut short", "damaged"),
    ],
)
def test_faults_are_named(read, text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


@pytest.mark.parametrize(
    "options", [{"column": "sale"}, {"column": 0}, {"column": 1.5}, {"decimal": ";"}, {"century": 19}, {"sheet": "a"}]
)
def test_bad_arguments_are_named(read, options):
    with pytest.raises(ValueError, match=next(iter(options))):
        read(dated("2019-01", "2019-02"), **options)


def test_what_is_not_a_table(tmp_path):
    with pytest.raises(FileNotFoundError, match="no file 'absent.csv'"):
        read_series(tmp_path / "absent.csv")
    with pytest.raises(OSError, match="folder"):
        read_series(tmp_path)
    (tmp_path / "old.xls").write_bytes(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1")
    with pytest.raises(ValueError, match="save it as .xlsx"):
        read_series(tmp_path / "old.xls")
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(101_000_000)
    with pytest.raises(ValueError, match="101 MB, above the limit of 100 MB"):
        read_series(tmp_path / "big.csv")


def test_workbook_with_whole_lines_in_one_column(tmp_path):
    book = openpyxl.Workbook()
    for line in ["year,n", "2018,50", "2019,35"]:
        book.active.append([line])
    book.save(tmp_path / "book.xlsx")
    assert_series(read_series(tmp_path / "book.xlsx"), "2018", "Y", [50, 35])


def test_workbook(tmp_path, monkeypatch):
    book, path = openpyxl.Workbook(), tmp_path / "book.xlsx"
    book.active.append(["Notes on the data"])
    page = book.create_sheet("Sales")
    for row in [["Sales"], [], [None, "Month", "Units"]]:
        page.append(row)
    for month, value in enumerate([1.234, "#N/A", 987, 2.345], 1):
        page.append([None, datetime(2019, month, 1), value])
    book.save(path)
    assert_series(read_series(path), "2019-01", "M", [1.234, nan, 987, 2.345])

    book.create_sheet("Costs").append([4, 5, 7])
    book.save(path)
    with pytest.raises(ValueError, match="'Sales', 'Costs'.*sheet="):
        read_series(path)
    with pytest.raises(ValueError, match="no sheet 'Cost'.*'Costs'"):
        read_series(path, sheet="Cost")
    assert list(read_series(path, sheet="Costs")) == [4, 5, 7]

    monkeypatch.setattr("stad57.data.reader.cells.MAX_BYTES", path.stat().st_size)
    with pytest.raises(ValueError, match="unpacks to"):
        read_series(path)


def test_a_stray_cell_in_the_far_corner_is_refused(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD2000"] = 5, 3
    book.save(tmp_path / "book.xlsx")
    with pytest.raises(ValueError, match="too many cells"):
        read_series(tmp_path / "book.xlsx")


def test_the_fullest_sheet_is_suggested(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["No. of values", 9, 9, 9])
    page = book.create_sheet("Data1")
    for year in range(2000, 2009):
        page.append([year, year % 7])
    book.save(tmp_path / "book.xlsx")
    with pytest.raises(ValueError, match="sheet='Data1'"):
        read_series(tmp_path / "book.xlsx")


def test_joining_labelled_blocks_is_reported(read, capsys):
    text = lines("place,year,sales", *(f"{'North' if k < 4 else 'South'},{2000 + k},{k * k + 5}" for k in range(8)))
    assert len(read(text)) == 8
    assert "'North', 'South' were joined" in (out := capsys.readouterr().out) and "column='North'" in out
    assert_series(read(text, column="North"), "2000", "Y", [5, 6, 9, 14])
    read(lines("party,year,sales", *(f"{'red' if k % 4 < 2 else 'blue'},{2000 + k},{k * k + 5}" for k in range(8))))
    assert not capsys.readouterr().out


def test_a_per_cent_sign_on_only_some_values_is_reported(read, capsys):
    assert_series(read(lines("year,rate", "2000,5%", "2001,0.06", "2002,7%")), "2000", "Y", [5, 0.06, 7])
    assert "'0.06' on line 3" in capsys.readouterr().out
    read(lines("year,rate", "2000,5%", "2001,0", "2002,7%"))
    assert not capsys.readouterr().out


def numbered(heading, first, last):
    """Weeks from `first` to `last`, each a (year, week), in years of 52."""
    weeks = [(year, week) for year in range(first[0], last[0] + 1) for week in range(1, 53)]
    return lines(f"{heading},cases", *(f"{y},{w},{w % 7 + 0.5}" for y, w in weeks if first <= (y, w) <= last))


@pytest.mark.parametrize(
    "heading, weeks, ends, doubt",
    [
        ("YEAR,WEEK", None, "2022-01-09", True),
        ("YEAR,WEEK", "iso", "2022-01-09", False),
        ("YEAR,WEEK", "cdc", "2022-01-08", False),  # as in the CDC's printed calendar
        ("MMWR Year,MMWR Week", None, "2022-01-08", False),
        ("ISO year,ISO week", None, "2022-01-09", False),
    ],
)
def test_the_day_on_which_numbered_weeks_start_is_never_guessed_in_silence(read, capsys, heading, weeks, ends, doubt):
    x = read(numbered(heading, (2022, 1), (2023, 9)), weeks=weeks)
    assert str(x.index[0]).endswith(ends) and len(x) == 61
    assert ('weeks="cdc"' in capsys.readouterr().out) == doubt


def test_years_in_which_the_cdc_has_no_week_53(read, capsys):
    text = numbered("YEAR,WEEK", (2015, 1), (2016, 9))
    assert read(text).index[0] == 2015 and 'weeks="cdc"' in capsys.readouterr().out
    x = read(text, weeks="cdc")
    assert str(x.index[0]) == "2015-01-04/2015-01-10" and x.notna().all()
    with pytest.raises(ValueError, match="no week 53 in 2015"):
        read(text + "2015,53,1.5\n", weeks="cdc")


@pytest.mark.parametrize("heading, beside", [("YYYYMM", ""), ("YYYYMM,mass", ",5 kg"), ("code,sales", ","), ("", "")])
def test_dates_with_no_values_are_not_taken_for_them(read, heading, beside):
    text = lines(
        heading, *(f"{month}{beside}" for month in pd.period_range("2019-01", "2021-06", freq="M").strftime("%Y%m"))
    )
    with pytest.raises(ValueError, match="seem to be dates.*column=1"):
        read(text)
    assert read(text, 1).iloc[0] == 201901


def test_an_index_that_stands_near_2000_is_not_dates(read):
    assert read(lines("Index", "1998", "2003", "2001", "2010")).tolist() == [1998, 2003, 2001, 2010]


@pytest.mark.parametrize("place", [0, 1, 2], ids=["left", "centre", "right"])
@pytest.mark.parametrize("dates", [0, 3, 6], ids=["dates first", "dates between", "dates last"])
def test_a_merged_heading_names_its_own_columns_wherever_it_and_the_dates_stand(read, place, dates):
    keys = [(region, flow) for region in ("North", "South") for flow in ("Exports", "Imports", "Stocks")]
    columns = [
        [region * (k % 3 == place), flow, *(f"{k}{t}.5" for t in range(4))] for k, (region, flow) in enumerate(keys)
    ]
    columns.insert(dates, ["", "Date", "2019-01", "2019-02", "2019-03", "2019-04"])
    text = lines("Trade", *map(",".join, zip(*columns, strict=True)))
    assert [read(text, key).iloc[0] for key in keys] == [10 * k + 0.5 for k in range(6)]


def test_a_merged_heading_may_open_the_table(read):
    text = lines("Sales,,Price,,", "Value,Change,Mean,Median,Date", "5,6,7,8,2019-01", "15,16,17,18,2019-02")
    assert read(text, ["Sales", "Change"]).tolist() == [6, 16]


def test_words_that_recur_among_the_numbers_are_missing_values(read, capsys):
    cells = ["1.31", "Bank holiday", "1.32", "1.30", "Bank holiday", "1.33"]
    text = lines("date,rate", *(f"2019-01-0{day},{text}" for day, text in enumerate(cells, 1)))
    assert_series(read(text), "2019-01-01", "D", [1.31, nan, 1.32, 1.30, nan, 1.33])
    assert "2 cells that say 'Bank holiday', the first on line 3" in capsys.readouterr().out
