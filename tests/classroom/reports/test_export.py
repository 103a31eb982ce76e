"""Filling in an LMS's sheet."""

import csv
import io

import pytest

from stad57.classroom.grade.marks import Row
from stad57.classroom.grade.records import Receipt, Result
from stad57.classroom.reports.export import fill, new_sheet
from stad57.classroom.reports.sheets import read_sheet

NAME = "07-ar-estimation"
CANVAS = [
    ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "06-pacf (90)", "07 AR estimation (91)", "Final Score"],
    ["    Points Possible", "", "", "", "", "20.00", "20.00", "(read only)"],
    ["Müller, Zoë", "11", "007", "zm1", "A", "18.00", "", "90"],
    ["Lee, Jo", "12", "008", "jl1", "A", "", "3.00", "0"],
    ["Lee, Jo", "13", "009", "jl2", "A", "", "EX", "0"],
]
MOODLE = [
    [
        "ID",
        "Vollständiger Name",
        "E-Mail-Adresse",
        "Status",
        "Bewertung",
        "Bestwertung",
        "Zuletzt geändert (Bewertung)",
    ],
    ["Teilnehmer/in11", "Zoë Müller", "zm1@example.org", "Abgegeben", "", "10,00", "-"],
    ["Teilnehmer/in12", "Jo Lee", "jl1@example.org", "Abgegeben", "", "10,00", "-"],
]


def row(student, score, lms="", lms_id="", written=0, unreadable=""):
    return Row(
        student, Receipt(lms=lms, lms_id=lms_id), Result(unreadable=unreadable), 20, {"a": score, "b": written}, {}, []
    )


def saved(rows, separator=",", encoding="utf-8"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue().encode(encoding)


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_only_the_marks_change_whatever_the_encoding_and_separator(separator, encoding):
    sheet = read_sheet(saved(CANVAS, separator, encoding))
    filled = fill(sheet, NAME, [row("m_11", 15.5, "canvas", "11"), row("jl1", 9), row("gone_99", 1, "canvas", "99")])
    expected = [list(line) for line in CANVAS]
    expected[2][6], expected[3][6] = "15.5", "9"
    assert sheet.to_bytes() == saved(expected, separator, encoding)
    assert list(filled.lists.values()) == [["jl1 (was 3.00)"], ["gone_99"], ["Lee, Jo 13"]]


def test_a_translated_worksheet_is_scaled_and_keeps_its_decimal_comma():
    sheet = read_sheet(saved(MOODLE, ";", "utf-8-sig"))
    filled = fill(sheet, NAME, [row("z_11", 15, "moodle", "11"), row("jl1", 20)])
    assert (filled.column, filled.scaled_to) == ("Bewertung", 10)
    assert [line[4] for line in sheet.body] == ["7,5", "10"]


def test_a_maximum_that_cannot_be_read_is_not_ignored():
    sheet = read_sheet(b"Identifier,Grade,Maximum Grade\nParticipant 1,,10\nParticipant 2,,#REF!\n")
    with pytest.raises(ValueError, match="Maximum Grade"):
        fill(sheet, NAME, [row("a_1", 15, "moodle", "1")])


def test_nobody_gets_a_guessed_mark():
    sheet = read_sheet(saved(CANVAS))
    rows = [row("zm1", 16, written=None), row("Lee, Jo", 5), row("jl2", 0, unreadable="is a PDF")]
    assert fill(sheet, NAME, rows).entered == 0
    assert sheet.rows == CANVAS
    assert fill(sheet, NAME, rows, unfinished=True).entered == 1


def test_a_column_is_never_guessed():
    sheet = read_sheet(saved(CANVAS))
    with pytest.raises(ValueError, match="--column"):
        fill(sheet, "08-arima", [row("zm1", 1)])
    assert fill(sheet, "08-arima", [row("zm1", 1)], title="06-pacf").column == "06-pacf (90)"


@pytest.mark.parametrize("lms", ["canvas", "moodle"])
def test_a_new_sheet_reads_back(lms):
    rows = [row("=cmd_4", 12, lms, "4")]
    fill(sheet := new_sheet(lms, NAME, rows), NAME, rows)
    again = read_sheet(sheet.to_bytes())
    assert (again.lms, again.lms_id(again.body[-1])) == (lms, "4") and "12" in again.body[-1]
    assert not any(cell.startswith("=") for cell in again.body[-1])


@pytest.mark.parametrize("data", [b"", b"month,sales\n1,2\n", b"PK\x03\x04"])
def test_another_kind_of_file_is_refused(data):
    with pytest.raises(ValueError, match="CSV file as the LMS downloads it"):
        read_sheet(data)
