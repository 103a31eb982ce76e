"""Filling in an LMS's sheet."""

import csv
import io
import zipfile
from dataclasses import replace

import pytest
from nbgrader.api import Gradebook

from stad57.classroom.grade.class_marks import Row
from stad57.classroom.grade.records import Receipt, Result
from stad57.classroom.intake.identity import receipt_for
from stad57.classroom.intake.lms_names import feedback_name, read_label
from stad57.classroom.reports import export
from stad57.classroom.reports.export import ANONYMOUS, TWO_READINGS
from stad57.classroom.reports.sheets import read_sheet
from stad57.classroom.roster import Person, made_up
from tests.released.test_folders import run, unpack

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


def unrostered(function):
    """For a course with no roster, where each student is what their submission says."""

    def call(sheet, name, rows, *arguments, **options):
        people = {each.student: [made_up(each.student, each.receipt)] for each in rows}
        return function(sheet, name, rows, *arguments, **{"people": people} | options)

    return call


fill, new_sheet = unrostered(export.fill), unrostered(export.new_sheet)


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


def packed(*paths):
    """A row for each file of a download, with the marks 10, 11 and so on."""
    labels = [read_label(tuple(path.split("/"))) for path in paths]
    return [replace(row(at.sender.student, 10 + k), receipt=receipt_for([at])) for k, at in enumerate(labels)]


def marks(table, rows, name=NAME, title=None):
    filled = fill(sheet := read_sheet(saved(table)), name, rows, title)
    return [line[sheet.titles.index(filled.column)] for line in sheet.body if sheet.lms_id(line)], filled


def worksheet(titles="Identifier,Full name,Status,Group,Grade,Maximum Grade", last="20.00"):
    people = [(5, "Ann Ash", "R&D_A"), (6, "Bob Birch", "R&D_A"), (7, "Cat Cedar", "Owls"), (8, "Dan Date", "Larks")]
    return [titles.split(","), *([f"Participant {k}", name, "", group, "", last] for k, name, group in people)]


def gradebook(*people):
    return [["Student", "ID", NAME], ["Points Possible", "", "20"], *([name, str(k), ""] for k, name in people)]


@pytest.mark.parametrize(
    "titles", ["Identifier,Full name,Status,Group,Grade,Maximum Grade", "ID,Name,Status,Gruppe,Bewertung,Bestwertung"]
)
def test_a_moodle_groups_mark_goes_to_its_members_and_no_stranger(titles):
    rows = packed(*(f"{group}_assignsubmission_file/a.ipynb" for group in ("Ramp;D A_7", "Owls_9", "Renamed_8")))
    assert marks(worksheet(titles), rows)[0] == ["10", "10", "11", ""]


def test_older_moodle_gives_each_member_a_folder():
    rows = packed("Owls-Cat Cedar_7_assignsubmission_file_/a.ipynb")
    assert marks(worksheet(), rows)[0] == ["", "", "10", ""]


def test_a_sheet_of_participants_is_not_made_for_groups():
    with pytest.raises(ValueError, match="--sheet"):
        new_sheet("moodle", NAME, packed("Group A_7_assignsubmission_file/a.ipynb"))


def test_the_sheet_settles_a_canvas_name_that_reads_two_ways():
    rows = packed("team_1_101_9001_a.ipynb", "team_2_102_9002_a.ipynb", "doejo_41_101_7_a.ipynb", "owls_3_4_5_a.ipynb")
    people = [(1, "Stranger, A"), (101, "Ash, Ann"), (102, "Birch, Bob"), (41, "Doe, Jo"), (3, "C, C"), (4, "D, D")]
    entered, filled = marks(gradebook(*people), rows)
    assert entered == ["", "10", "11", "12", "", ""] and filled.lists[TWO_READINGS] == ["owls_3"]
    pages = [feedback_name(each.receipt).removesuffix("_feedback.html") for each in filled.addressed]
    assert pages == ["student_101_9001", "student_102_9002", "student_41_101"]
    filled = fill(new_sheet("canvas", NAME, rows), NAME, rows)
    assert (filled.entered, filled.addressed) == (0, [])


def test_anonymous_work_gets_its_feedback_and_no_mark():
    rows = packed("anon_x9Kq2_55_a.ipynb", "anon_12345_56_a.ipynb")
    entered, filled = marks(gradebook((12345, "Stranger, A")), rows)
    assert entered == [""] and list(filled.lists) == [ANONYMOUS]
    pages = [feedback_name(each.receipt) for each in filled.addressed]
    assert pages == ["anon_x9Kq2_55_feedback.html", "anon_12345_56_feedback.html"]
    assert len(fill(new_sheet("canvas", NAME, rows), NAME, rows).addressed) == 2


def test_an_excuse_and_the_sheets_own_text_are_left_alone():
    table = [
        [*line, note] for line, note in zip(CANVAS, ["Notes", "", "- see me", "+1 for the plot", "=A1"], strict=True)
    ]
    filled = fill(sheet := read_sheet(saved(table)), NAME, [row("jl2", 16)])
    assert sheet.to_bytes() == saved(table) and filled.lists["Left as excused"] == ["jl2"]


@pytest.mark.parametrize(
    ("last", "value", "words"),
    [("Maximum Grade", "20", "above the maximum"), ("Scale", "No\nYes", "scale"), ("Skala", "Nein\nJa", "scale")],
)
def test_what_moodle_would_skip_is_not_called_entered(last, value, words):
    table = worksheet(f"Identifier,Full name,Status,Group,Grade,{last}", value)
    entered, filled = marks(table, [row("a", 21, "moodle", "5")])
    assert not any(entered) and filled.entered == 0 and words in next(iter(filled.lists))


@pytest.mark.parametrize(
    "titles", [["Lab 7", "Problem set 7"], ["Assignment 7", "Assignment 7p"], [NAME, "07p-ar-estimation"]]
)
def test_a_lab_and_its_problem_set_have_a_column_each(titles):
    table = [["Student", "ID", *titles], ["Lee, Jo", "12", "", ""]]
    rows = [row("a", 1, "canvas", "12")]
    assert [marks(table, rows, name)[1].column for name in (NAME, "07p-ar-estimation")] == titles


SHEETS = {
    "brightspace": "OrgDefinedId,Username,Last Name,First Name,Assignment 6 Points Grade <Numeric MaxPoints:20>,"
    "Assignment 7 Points Grade <Numeric MaxPoints:10 Weight:5>,Assignment 7 Scheme Symbol,End-of-Line Indicator\r\n"
    "#007,#zm1,Müller,Zoë,18,{},A,#\r\n#008,#jl1,Lee,Jo,17,{},,#\r\n#009,#jl2,Lee,Jo,16,,,#\r\n",
    "blackboard": '"Last Name"\t"First Name"\t"Username"\t"Assignment 6 [Total Pts: 20 Score] |554"\t'
    '"Assignment 7 [Total Pts: 10 Score] |555"\r\n"Müller"\t"Zoë"\t"zm1"\t"18"\t"{}"\r\n'
    '"Lee"\t"Jo"\t"jl1"\t"17"\t"{}"\r\n"Lee"\t"Jo"\t"jl2"\t"16"\t""\r\n',
    "markus": "User name,Last name,First name,Section name,Id number,Email,A6,A7\r\n,,,,,Out Of,20.0,10.0\r\n"
    "zm1,Müller,Zoë,,,,18,{}\r\njl1,Lee,Jo,,,,17,{}\r\njl2,Lee,Jo,,,,16,\r\n",
}


@pytest.mark.parametrize("lms", SHEETS)
def test_only_the_marks_change_in_the_other_systems_sheets(lms):
    encoding = "utf-16" if lms == "blackboard" else "utf-8-sig"
    sheet = read_sheet(SHEETS[lms].format("", "").encode(encoding))
    rows = packed(*(f"{who} - Oct 5, 2026 905 PM/a.ipynb" for who in ("1-5 - Zoë Müller", "2-5 - jl1 Jo Lee")))
    filled = fill(sheet, NAME, rows + packed("3-5 - Jo Lee - Oct 5, 2026 905 PM/a.ipynb"))
    assert (sheet.lms, sheet.to_bytes()) == (lms, SHEETS[lms].format(5, 5.5).encode(encoding))
    assert list(filled.lists.values()) == [["Jo Lee_3"], ["jl2"]]
    kept = " ".join(sheet.without(sheet.others(filled.position)).titles)
    assert filled.column in kept and ("6" in kept) == (lms == "markus") and "Symbol" not in kept


@pytest.mark.parametrize(
    ("lms", "text"),
    [
        ("brightspace", "Username,A7 Points Grade,End-of-Line Indicator\r\njl1,12,#\r\n"),
        ("blackboard", '"Username","A7"\r\n"jl1","12"\r\n'),
        ("markus", ",A7\r\n,20\r\njl1,12\r\n"),
    ],
)
def test_a_new_sheet_goes_by_login(lms, text):
    rows = [row("jl1", 12), *packed("3-5 - Ann Ash - Oct 5, 2026 905 PM/a.ipynb")]
    fill(sheet := new_sheet(lms, NAME, rows, title="A7"), NAME, rows, "A7")
    assert sheet.to_bytes().decode() == text
    with pytest.raises(ValueError, match="--sheet"):
        new_sheet(lms, NAME, rows[1:])


@pytest.mark.parametrize("lms", SHEETS)
def test_no_system_s_spoilt_maximum_is_ignored(lms):
    with pytest.raises(ValueError, match="out of"):
        spoilt = SHEETS[lms].format("", "").replace("10", "ten")
        fill(sheet := read_sheet(spoilt.encode()), NAME, [row("jl1", 12)], next(t for t in sheet.titles if "7" in t))


def test_a_groups_mark_goes_to_each_member_or_to_the_one_asked_for():
    members = [Person.of({"id": login, "login": login}) for login in ("zm1", "jl2", "gone")]
    for only, expected in [(None, ["6", "", "6"]), ({"g": members[1:2]}, ["", "", "6"])]:
        sheet = read_sheet(SHEETS["markus"].format("", "").encode())
        filled = fill(sheet, NAME, [row("g", 12)], people={"g": members}, only=only)
        assert [line[-1] for line in sheet.body[1:]] == expected
        assert (["gone"] in filled.lists.values()) == (not only)


def test_one_students_export_has_their_line_their_fresh_feedback_and_nothing_else(tmp_path):
    unpack("course.zip", tmp_path)
    (tmp_path / "sheet.csv").write_bytes(saved(CANVAS).replace(b",11,", b",101,").replace(b",12,", b",102,"))
    with Gradebook(f"sqlite:///{tmp_path / 'gradebook.db'}", "stad57") as book:
        book.find_comment("explain", NAME, NAME, "right_101").manual_comment = "Regraded just now."
        book.db.commit()
    run(tmp_path, "export", "07", "--sheet", "sheet.csv", "--student", "101", "--unfinished")
    stem = tmp_path / "grades" / f"{NAME}-canvas-right_101"
    assert stem.with_suffix(".csv").read_text(encoding="utf-8").splitlines() == [
        "Student,ID,SIS User ID,SIS Login ID,Section,07 AR estimation (91)",
        "    Points Possible,,,,,20.00",
        '"Müller, Zoë",101,007,zm1,A,17.5',
    ]
    with zipfile.ZipFile(f"{stem}-feedback.zip") as archive:
        (page,) = archive.namelist()
        assert page.startswith("student_101_") and b"Regraded just now." in archive.read(page)
