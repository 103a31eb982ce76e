"""The printed exam and its key."""

import re
from collections import Counter

import pytest

from stad57 import mock_exam


def read(files):
    return [path.read_text(encoding="utf-8") for path in files]


def lectures_in(key):
    return [int(number) for number in re.findall(r'"topic">Lecture (\d+)', key)]


def test_the_exam_asks_and_the_key_answers(tmp_path):
    exam, key = read(mock_exam(1, folder=tmp_path / "é new folder"))
    assert lectures_in(key) == list(range(1, 16))
    assert exam.count("<section>") == key.count("Answer:") == 15
    assert "Answer:" not in exam and "<ol>" not in exam
    assert all(paragraph in key for paragraph in re.findall(r"<p>.*?</p>", exam)[1:])


def test_only_the_key_names_the_usual_wrong_answers(tmp_path):
    exam, key = read(mock_exam(1, lectures=6, questions=3, folder=tmp_path))
    assert all(section.count("If you got") >= 3 for section in key.split("<section>")[1:])
    assert "That is the one-step forecast." in key and "If you got" not in exam


def test_pages_need_nothing_else(tmp_path):
    exam, key = read(mock_exam(2, lectures=5, questions=4, folder=tmp_path))
    assert re.search("<img.*?>", exam)[0] in key
    for page in (exam, key):
        assert "<math" in page and 'src="data:image/png' in page
        assert not re.search(r"https?:|<script|<link|url\(", page)


def test_a_seed_fixes_the_paper(tmp_path):
    first, again, other = (mock_exam(seed, 3, 6, tmp_path / name) for seed, name in [(3, "a"), (3, "b"), (4, "c")])
    assert read(first) == read(again)
    assert read(first)[0].partition("<section>")[2] != read(other)[0].partition("<section>")[2]


def test_questions_are_spread_over_the_lectures(tmp_path):
    _, key = read(mock_exam(5, range(1, 5), 10, tmp_path))
    counts = Counter(lectures_in(key))
    assert sorted(counts) == [1, 2, 3, 4] and sorted(counts.values()) == [2, 2, 3, 3]


def test_a_different_file_is_never_overwritten(tmp_path):
    files = mock_exam(6, 7, 2, tmp_path)
    assert mock_exam(6, 7, 2, tmp_path) == files
    files.exam.unlink()
    files.key.write_text("my notes", encoding="utf-8")
    with pytest.raises(FileExistsError, match="another seed or folder"):
        mock_exam(6, 7, 2, tmp_path)
    assert files.key.read_text(encoding="utf-8") == "my notes" and not files.exam.exists()


@pytest.mark.parametrize(
    "bad", [{"seed": None}, {"lectures": []}, {"lectures": [3, 99]}, {"questions": 0}, {"derivations": -1}]
)
def test_bad_arguments_write_nothing(tmp_path, bad):
    with pytest.raises(ValueError, match=next(iter(bad)).rstrip("s")):
        mock_exam(**{"seed": 1, "folder": tmp_path} | bad)
    assert not any(tmp_path.iterdir())


def test_derivations_follow_the_same_calculations(tmp_path):
    short, _ = read(mock_exam(1, [3, 4], 4, tmp_path, derivations=0))
    exam, key = read(mock_exam(1, [3, 4], 4, tmp_path))
    assert exam.startswith(short.removesuffix("</body></html>\n")) and exam.count("Derive") == 2
    assert "the shocks are uncorrelated" in key and "the shocks are uncorrelated" not in exam
    assert "problem set" not in key


def test_no_derivation_comes_twice_or_from_a_problem_set(tmp_path):
    exam, key = read(mock_exam(1, 7, 1, tmp_path, derivations=50))
    assert exam.count("Derive") == 1 and "the new shock comes later" in key and "is 0 by causality" not in key


def test_a_paper_in_an_older_style_is_brought_up_to_date(tmp_path):
    files = mock_exam(6, 7, 2, tmp_path)
    now = read(files)
    files.exam.write_text(re.sub(' style=".*?"', "", now[0]), encoding="utf-8")
    assert read(files) != now == read(mock_exam(6, 7, 2, tmp_path))
