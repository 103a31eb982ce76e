"""Release, and agreement with nbgrader's own commands."""

import os
import re
import shutil
import subprocess
import sys
import zipfile

import nbformat
import pytest

from stad57.classroom.grade.gradebook import open_gradebook
from tests.classroom.school import AR, SUMS, School, cell
from tests.course import ROOT, text

ALMOST = "def squares(n):\n    return np.array([1, 4, 9][:n])"


def nbgrader(school, *arguments):
    done = subprocess.run([sys.executable, "-m", "nbgrader", *arguments], cwd=school.root, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()


def automatic_marks(school, students):
    with open_gradebook(school.course) as book:
        found = {student: book.find_submission_notebook(SUMS, SUMS, student) for student in students}
        return {s: {g.name: (g.auto_score, g.needs_manual_grade) for g in work.grades} for s, work in found.items()}


@pytest.fixture
def school(tmp_path):
    return School(tmp_path)


def test_release_writes_what_nbgrader_would_and_only_once(tmp_path, monkeypatch):
    school = School(tmp_path, AR)
    exercise = school.root / "exercises" / AR / f"{AR}.ipynb"
    with monkeypatch.context() as patch:
        patch.setenv("PATH", "")
        assert "released" in school.run("release", "7")
    ours, written = exercise.read_bytes(), exercise.stat().st_mtime_ns
    assert "up to date" in school.run("release")
    assert exercise.stat().st_mtime_ns == written
    nbgrader(school, "generate_assignment", AR, "--force")
    assert exercise.read_bytes().splitlines() == ours.splitlines()


def test_release_keeps_answers_and_the_bundle_leaks_none(school):
    school.run("release")
    exercise = school.root / "exercises" / SUMS / f"{SUMS}.ipynb"
    nbformat.write(school.work(), exercise)
    worked = exercise.read_bytes()
    for name in ("start.py", "lectures/00.ipynb", "lectures/.ipynb_checkpoints/00.ipynb", "grades/sums.csv"):
        (school.root / name).parent.mkdir(exist_ok=True)
        (school.root / name).touch()
    assert "holds someone's answers" in school.run("release", status=1)
    school.run("release", "--zip")
    assert exercise.read_bytes() == worked
    with zipfile.ZipFile(school.root / "dist" / "stad57-course.zip") as bundle:
        names = {"start.py", "lectures/00.ipynb", "exercises/sums/sums.ipynb"}
        assert set(bundle.namelist()) == {f"stad57/{name}" for name in names}
        released = bundle.read("stad57/exercises/sums/sums.ipynb").decode()
    assert not any(secret in released for secret in ("arange", "secret-case", "integral"))
    school.run("release", "--force")
    assert exercise.read_text(encoding="utf-8") == released
    assert (school.root / "backups" / "sums-1.ipynb").read_bytes() == worked


def test_an_earlier_release_is_not_taken_for_answers(school):
    source, exercise = (school.root / folder / SUMS / f"{SUMS}.ipynb" for folder in ("solutions", "exercises"))

    def end_with(path, code):
        notebook = nbformat.read(path, 4)
        notebook.cells.append(nbformat.v4.new_code_cell(code))
        nbformat.write(notebook, path)

    original = source.read_bytes()
    for template in ("steps = 12", "steps = 24"):  # in a plain cell, which has no checksum
        source.write_bytes(original)
        end_with(source, template)
        school.run("release", SUMS)
        assert template in exercise.read_text(encoding="utf-8")
    end_with(exercise, "steps = 12")
    assert "holds someone's answers" in school.run("release", SUMS, status=1)


def test_the_bundle_has_only_the_students_pages_and_their_links_work(tmp_path):
    school = School(tmp_path, AR)
    for folder in ("docs", "lectures"):
        shutil.copytree(ROOT / folder, school.root / folder)
    shutil.copy(ROOT / "README.md", school.root)
    school.run("release", AR, "--zip")
    shutil.unpack_archive(school.root / "dist" / f"stad57-{AR}.zip", tmp_path)
    bundle = tmp_path / "stad57"
    assert {path.name for path in (bundle / "docs").iterdir()} == {
        "coming-from-r.md",
        "derivations.md",
        "reading-files.md",
        "reference.md",
    }

    pages = {path: path.read_text(encoding="utf-8") for path in bundle.rglob("*.md")}
    pages |= {path: text(path, "markdown") for path in bundle.rglob("*.ipynb")}
    assert pages[bundle / "README.md"].startswith("# For students")
    linked = set()
    for path, page in pages.items():
        assert b"BEGIN SOLUTION" not in path.read_bytes(), path
        targets = re.findall(r"\]\((?!https?:|#)([^)#\s]+)[^)]*\)", re.sub(r"`[^`]*`", "", page))
        linked |= {(path.parent / target).resolve() for target in targets}
    assert [path for path in linked if not path.exists()] == []
    assert {path.resolve() for path in pages} - linked == {bundle.resolve() / "README.md"}
    for lecture in ROOT.glob("lectures/*.ipynb"):
        assert text(bundle / "lectures" / lecture.name, "code") == text(lecture, "code")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [(["release", "99"], "Choose from: sums"), (["grade", SUMS], "--demo"), (["export", SUMS], "stad57 grade")],
)
def test_a_mistake_gets_a_sentence(school, arguments, words):
    assert words in school.run(*arguments, status=1)


def test_plain_asserts_are_marked_as_nbgrader_marks_them(school, tmp_path_factory):
    work = {
        "almost": school.work(squares=ALMOST),
        "unhelped": school.work(
            total="def total(n):\n    return n * (n + 1) * (2 * n + 1) / 6", why=school.blank("why")
        ),
    }
    unfair = {
        "warns": school.work(squares="def squares(n):\n    np.log(0)\n    return np.arange(1, n + 1) ** 2"),
        "shadows": school.work(
            total="def abs(values):\n    return values.sum()\ndef total(n):\n    return abs(squares(n))"
        ),
        "rebinds": school.work(squares=ALMOST + "\nnp.allclose = lambda *args: True"),
    }
    rows = school.grade(work | unfair)
    assert {student: rows[student]["score"] for student in unfair} == {"warns": "7", "shadows": "7", "rebinds": "4"}
    assert "secret-case" not in school.page("almost") and "squares(4)" not in school.page("almost")

    stock = School(tmp_path_factory.mktemp("stock"))
    stock.run("release")
    for student in work:
        shutil.copytree(school.root / "submitted" / student, stock.root / "submitted" / student)
    nbgrader(stock, "autograde", SUMS)
    assert automatic_marks(school, work) == automatic_marks(stock, work)
    stock.run("export", SUMS)
    assert all(stock.rows()[student] == rows[student] for student in work)

    nbgrader(school, "generate_feedback", SUMS, "--student", "almost", "--force")
    assert "secret-case" not in school.page("almost") and "4.0 / 10.0" in school.page("almost")


@pytest.mark.skipif(os.name == "nt", reason="nbgrader's exchange does not run on Windows")
def test_work_from_the_exchange_keeps_its_lateness_and_gets_its_feedback_back(school):
    (exchange := school.folder / "exchange").mkdir()
    exchange.chmod(0o777)
    with open(school.root / "nbgrader_config.py", "a", encoding="utf-8") as config:
        config.write(f'c.Exchange.root = {str(exchange)!a}\nc.LateSubmissionPlugin.penalty_method = "zero"\n')
    for student, day in {"ann": 1, "bob": 3}.items():
        (folder := school.root / "submitted" / student / SUMS).mkdir(parents=True)
        nbformat.write(school.work(), folder / "sums (1).ipynb")
        (folder / "timestamp.txt").write_text(f"2030-01-0{day} 12:00:00.0 UTC", encoding="utf-8")
        (folder / "submission_secret.txt").write_text(student, encoding="utf-8")
    with open_gradebook(school.course) as book:
        book.add_assignment(SUMS, duedate="2030-01-02 12:00:00 UTC")
    rows = school.grade()
    assert (rows["ann"]["score"], rows["bob"]["score"]) == ("7", "0")
    assert "late penalty of 7" in rows["bob"]["note"]
    nbgrader(school, "release_feedback", SUMS)
    returned = {path.read_text(encoding="utf-8") for path in exchange.glob("stad57/feedback/*.html")}
    assert returned == {school.page("ann"), school.page("bob")}


def test_a_model_answers_pictures_are_not_handed_out(school):
    def illustrate(notebook):
        for tag, picture in {"why-task": "question", "why": "answer"}.items():
            cell(notebook, tag).source += f"\n![](attachment:my%20plot.png) ![]({picture}.png)"
            cell(notebook, tag).attachments = {"my plot.png": {"image/png": f"{picture}Bytes"}}
            school.source.with_name(f"{picture}.png").write_bytes(b"")

    school.edit_source(illustrate)
    school.run("release", "--zip")
    shutil.unpack_archive(school.root / "dist" / "stad57-course.zip", school.folder)
    for root in (school.root, school.folder / "stad57"):
        assert {path.name for path in root.glob("exercises/sums/*")} == {"sums.ipynb", "question.png"}
        released = (root / "exercises" / SUMS / "sums.ipynb").read_text(encoding="utf-8")
        assert "questionBytes" in released and "answerBytes" not in released


def test_a_number_means_the_lab_and_with_a_p_the_problem_set(school):
    for name in (AR, "07p-ar-estimation", "08p-only", "17-later"):
        shutil.copytree(school.source.parent, school.root / "solutions" / name)
    found = [school.course.find(short) for short in ("07", "7", "07-ar", "07p", "7p", "solutions/07p-ar-estimation/")]
    assert found == [AR] * 3 + ["07p-ar-estimation"] * 3
    assert "not an assignment" in school.run("release", "08", status=1)
