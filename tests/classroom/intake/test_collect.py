"""From a download to `submitted/`."""

import zipfile
from pathlib import PurePosixPath

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stad57.classroom.grade.records import Receipt, Records
from stad57.classroom.intake import archives
from stad57.classroom.intake.collect import collect
from stad57.classroom.intake.lms_names import read_label, safe_name
from tests.classroom.school import SUMS, School, zipped


@pytest.fixture
def school(tmp_path):
    return School(tmp_path)


def filed(school, members):
    source = zipped(school.folder / "download.zip", members)
    before = source.read_bytes()
    school.ignored = collect(school.course, school.assignment, source)
    assert source.read_bytes() == before
    files = [path for path in (school.root / "submitted").rglob("*") if path.is_file()]
    return {f"{path.parent.parent.name}/{path.name}": path.read_bytes() for path in files}


@pytest.mark.parametrize(
    ("path", "student", "file", "late"),
    [
        ("de_la_cruzjosé_LATE_12_345_a_1_2_b.ipynb", "de_la_cruzjosé_12", "a_1_2_b.ipynb", True),
        ("王小明_7_8_07-1.ipynb", "王小明_7", "07-1.ipynb", False),
        ("LATE_anon_x9Kq2_55_w.ipynb", "anon_x9Kq2", "w.ipynb", True),
        ("doejo_41_text.html", "doejo_41", "text.html", False),
        ("Zoe\u0308 O'Neil_31_assignsubmission_file_/w.ipynb", "Zoë O'Neil_31", "w.ipynb", False),
        ("Jo Doe_32_assignsubmission_file/w.ipynb", "Jo Doe_32", "w.ipynb", False),
        ("Jo Doe_33_assignsubmission_file_w_1.ipynb", "Jo Doe_33", "w_1.ipynb", False),
        ("j.doe (1).ipynb", "j.doe", "j.doe (1).ipynb", False),
        ("jo/work/w.ipynb", "jo", "work/w.ipynb", False),
    ],
)
def test_names(path, student, file, late):
    label = read_label(tuple(path.split("/")))
    assert (label.sender.student, label.file, label.late) == (student, file, late)


PIECES = st.sampled_from(
    [
        *["_", "LATE", "anon", "12", "_assignsubmission_file", ".ipynb", "..", "/", "\\", " ", "<", "é", "aux"],
        *["1-2 - A - ", "Oct 5, 2026 905 PM", "Feb 31, 2026 9999", " - ", "a_b_attempt_2026-13-05-21-05-00"],
    ]
)
NAMES = st.lists(PIECES | st.text(max_size=60), max_size=8).map("".join)


@given(st.lists(NAMES, min_size=1, max_size=3))
def test_any_name_gives_a_place_inside_the_folder(parts):
    label = read_label(tuple(parts))
    for part in (label.sender.student, *label.file.split("/")):
        assert part and not part.startswith(".") and len(part.encode()) < 120
        assert PurePosixPath(part).name == part and not set(part) & set('\\<>:"\x00')


@given(NAMES)
def test_names_that_differ_stay_apart(name):
    assert len({safe_name(name + end) for end in ("", "/", "<", "_")}) == 4


def test_a_canvas_zip_with_namesakes_clutter_and_a_wrapper(school):
    members = {"leejo_1_10_a.ipynb": b"1", "leejo_LATE_2_11_b (1).ipynb": b"2", "leejo_2_12_data.csv": b"3"}
    members |= {".DS_Store": b"", ".ipynb_checkpoints/leejo_1_10_a-checkpoint.ipynb": b""}
    members = {f"submissions/{name}": data for name, data in members.items()} | {"__MACOSX/._leejo_1_10_a.ipynb": b""}
    assert filed(school, members) == {"leejo_1/sums.ipynb": b"1", "leejo_2/sums.ipynb": b"2", "leejo_2/data.csv": b"3"}
    receipt = Records(school.course, SUMS).load(Receipt, "leejo_2")
    assert (receipt.lms, receipt.lms_id, receipt.late) == ("canvas", "2", True)


def test_a_zip_cannot_write_outside(school):
    outside = ["../out.ipynb", "a/../../out.ipynb", f"{school.folder}/out.ipynb", "..\\out.ipynb", "C:/out.ipynb"]
    assert filed(school, dict.fromkeys([*outside, "ann.ipynb"], b"1")) == {"ann/sums.ipynb": b"1"}
    assert len(school.ignored) == 5 and not list(school.folder.rglob("out*"))


def test_a_link_is_not_followed(school):
    inbox = school.hand_in({"ann": b"1"})
    try:
        (inbox / "bob.ipynb").symlink_to(school.source)
    except OSError:
        pytest.skip("this system does not allow links")
    collect(school.course, school.assignment, inbox)
    assert [path.name for path in (school.root / "submitted").iterdir()] == ["ann"]


@pytest.mark.parametrize(("limit", "words"), [("MOST_MEMBERS", "more than 2 files"), ("LARGEST_TOTAL", "would unpack")])
def test_a_zip_past_a_limit_is_refused_before_anything_is_written(school, monkeypatch, limit, words):
    monkeypatch.setattr(archives, limit, 2)
    with pytest.raises(ValueError, match=words):
        filed(school, {f"s{k}.ipynb": b"1" for k in range(3)})
    assert not (school.root / "submitted").exists()


def test_a_mended_copy_is_not_replaced_by_the_same_download(school):
    filed(school, {"ann.ipynb": b"broken"})
    (school.root / "submitted" / "ann" / SUMS / "sums.ipynb").write_bytes(b"mended")
    assert filed(school, {"ann.ipynb": b"broken"}) == {"ann/sums.ipynb": b"mended"}


def test_odd_uploads_each_get_a_row(school):
    inner = zipped(school.folder / "inner.zip", {"work/sums.ipynb": school.work()}).read_bytes()
    members = {
        "big_1_1_sums.ipynb": b" " * 51_000_000,
        "packed_2_2_work.zip": inner,
        "twice_3_3_sums.ipynb": school.work(),
        "twice_3_4_sums-1.ipynb": school.work(total="def total(n): return 0"),
        "text_4_5_sums.ipynb.txt": school.work(),
        "spoilt_5_6_sums.ipynb": b"0123456789",
        "=1+1.ipynb": school.work(),
    }
    source = zipped(school.folder / "download.zip", members)
    with zipfile.ZipFile(source) as archive:
        checksum = archive.getinfo("spoilt_5_6_sums.ipynb").CRC.to_bytes(4, "little")
    source.write_bytes(source.read_bytes().replace(checksum, b"oops"))
    school.run("grade", SUMS, source, "--jobs", 1)
    rows = school.rows()
    assert {student: (row["score"], row["status"]) for student, row in rows.items()} == {
        "'=1+1": ("7", "graded"),
        "big_1": ("", "unreadable"),
        "packed_2": ("7", "repaired"),
        "spoilt_5": ("", "unreadable"),
        "text_4": ("7", "repaired"),
        "twice_3": ("2", "review"),
    }
    assert "50 MB" in rows["big_1"]["note"]

    assert "Entered 0 of 6" in school.run("export", SUMS, "--format", "canvas")
    said = school.run("export", SUMS, "--format", "canvas", "--unfinished")
    assert "Entered 4 of 6" in said and "unreadable: big_1; spoilt_5" in said
    assert "packed,2,,,,7" in (school.root / "grades" / "sums-canvas.csv").read_text(encoding="utf-8")
