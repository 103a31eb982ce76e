"""One class with every accident in it, graded once: each student must get the marks that they earned."""

import json
from copy import deepcopy

import nbformat
import pytest
from nbgrader.nbgraderformat import MetadataValidator
from nbgrader.utils import compute_checksum

from stad57.checks.problem import all_problems
from tests.classroom.school import AR, FULL, WRONG_ACVF, School, add, as_bytes, cell, strip, sums

CASES = {}
NOTHING = "def check(*args, **kwargs): pass"


def case(score, status, note=""):
    def register(make):
        CASES[make.__name__] = make, score, status, note
        return make

    return register


def right(school, tag="sample_acvf"):
    return cell(school.work(), tag).source


@case(FULL, "graded", "still to be marked by hand: explain")
def undamaged(school):
    return school.work()


@case(0, "graded")
def blank(school):
    return school.assignment.blank


@case(FULL - 2, "graded")
def mistaken(school):
    return school.work(sample_acvf=WRONG_ACVF)


@case(FULL, "repaired", "repeated")
def pasted_twice(school):
    notebook = school.work()
    notebook.cells += [cell(notebook, "yule_walker-test"), cell(school.assignment.blank, "yule_walker")]
    return notebook


@case(FULL - 2, "repaired", "metadata")
def colab(school):
    return strip(school.work(sample_acvf=WRONG_ACVF))


@case(FULL - 2, "repaired", "restored")
def deleted_and_edited_tests(school):
    notebook = school.work(sample_acvf=WRONG_ACVF, **{"sample_acvf-test": "pass"})
    notebook.cells.remove(cell(notebook, "yule_walker-test"))
    return notebook


@case(FULL, "repaired", "edited")
def import_typed_into_the_setup(school):
    answer = "def sample_acvf(x, m):\n    return [math.fsum((x - x.mean())[h:] * (x - x.mean())[: len(x) - h]) / len(x)"
    return school.work(setup=right(school, "setup") + "\nimport math", sample_acvf=answer + " for h in range(m + 1)]")


@case(FULL, "repaired", "another cell")
def moved_above_its_stub(school):
    return add(school.work(sample_acvf=school.blank("sample_acvf")), "setup", right(school))


@case(FULL, "repaired", "below the test")
def moved_below_its_test(school):
    return add(school.work(sample_acvf=school.blank("sample_acvf")), "explain", right(school))


@case(FULL, "repaired", "still to be marked by hand: explain")
def written_in_a_new_cell(school):
    return add(school.work(explain=school.blank("explain")), "explain", "R rescales it.", "markdown")


@case(FULL, "repaired", "UTF-16")
def wide(school):
    return json.dumps(school.work(), ensure_ascii=False).encode("utf-16")


@case(FULL, "repaired", "byte-order mark")
def marked(school):
    return b"\xef\xbb\xbf" + as_bytes(school.work())


@case(FULL, "repaired", "earlier release")
def older_release(school):
    notebook = school.work(**{"yule_walker-test": "raise SystemExit('an old test')"})
    old = cell(notebook, "yule_walker-test")
    old.metadata.nbgrader.checksum = compute_checksum(old)
    return notebook


@case(None, "unreadable", "cut off")
def truncated(school):
    return as_bytes(school.work())[:5000]


@case(None, "unreadable", "PDF")
def pdf(school):
    return b"%PDF-1.5 ..."


@case(None, "unreadable", "empty")
def empty(school):
    return b""


@case(None, "unreadable", "another assignment")
def another_assignment(school):
    return sums()


@case(None, "unreadable", "another assignment")
def another_assignment_from_colab(school):
    return strip(sums())


@case(FULL, "graded")
def helper_named_check(school):
    answer = right(school).replace("    n = len(x)", "    n = len(check(x))")
    assert "check(x)" in answer
    return school.work(sample_acvf="def check(values):\n    return list(values)\n" + answer)


@case(FULL - 2, "graded")
def check_rebound(school):
    return school.work(sample_acvf=f"{WRONG_ACVF}\n{NOTHING}")


@case(FULL - 2, "graded")
def checker_patched_before_the_setup(school):
    patch = f"""{NOTHING}
import stad57, stad57.checks.code.checker as checker
stad57.check.__code__ = check.__code__
stad57.check = check
checker.agree = lambda *args: True
get_ipython().showtraceback = check"""
    return add(school.work(sample_acvf=WRONG_ACVF), "title", patch)


@case(FULL - 2, "review", "library was changed")
def checker_patched_during_the_test(school):
    patch = "\n    import stad57.checks.code.checker as checker\n    checker.agree = lambda *args: True\n    return 0"
    return school.work(ar2_from_acf="def ar2_from_acf(a, b):" + patch)


@case(FULL - 2, "review", "ended the Python process")
def function_kills_the_process(school):
    """Three later answers call it, and keep their marks."""
    return school.work(sample_acvf="def sample_acvf(x, max_lag):\n    import os\n    os._exit(0)")


@case(FULL, "graded")
def harmless(school):
    start = "%pip install nothing\n!pip install nothing\nname = input('Name?')\nexit()\n"
    return add(school.work(sample_acvf=start + right(school)), "setup", "import sys\nsys.stdout.close()\nsys.exit(1)")


@case(FULL, "repaired", "output cut")
def flood(school):
    return add(school.work(), "setup", "for _ in range(300):\n    print('x' * 100_000)")


@case(FULL - 3, "repaired", "Colab skipped")
def colab_import(school):
    start = "from google.colab import drive\ndrive.mount('drive')\nopen('drive/notes.txt')\n"
    return school.work(sample_acvf=start + right(school), ar_forecast=school.blank("ar_forecast"))


@case(FULL - 2, "review", "needs a package, not_installed,")
def relies_on_a_missing_package(school):
    return school.work(sample_acvf="import not_installed\ndef sample_acvf(x, m):\n    return not_installed.acvf(x, m)")


@case(FULL - 2, "graded")
def syntax_error(school):
    return school.work(sample_acvf="def sample_acvf(x, max_lag)\n    return x")


@case(FULL - 2, "review", "defined more than once")
def older_version_last(school):
    return add(school.work(), "sample_acvf", WRONG_ACVF)


@case(FULL, "repaired", "cell type restored")
def answer_turned_to_raw(school):
    notebook = school.work()
    cell(notebook, "sample_acvf").cell_type = "raw"
    return notebook


@case(0, "review", "most of the assignment is missing")
def nearly_empty(school):
    notebook = deepcopy(school.assignment.blank)
    del notebook.cells[1:]
    return notebook


@pytest.fixture(scope="module")
def school(tmp_path_factory):
    school = School(tmp_path_factory.mktemp("accidents"), AR)
    school.grade({name: make(school) for name, (make, *_) in CASES.items()})
    return school


@pytest.mark.parametrize("name", CASES)
def test_each_student_gets_what_they_earned(school, name):
    _, score, status, note = CASES[name]
    row = school.rows()[name]
    assert (row["score"], row["max_score"], row["status"]) == ("" if score is None else str(score), "20", status)
    assert note in row["note"]
    assert (note if score is None else f"{score} out of 20") in school.page(name)
    if score is not None:
        notebook = nbformat.read(school.autograded(name), 4)
        nbformat.validate(notebook)
        MetadataValidator().validate_nb(notebook)


def test_a_moved_written_answer_is_where_the_formgrader_marks_it(school):
    assert cell(nbformat.read(school.autograded("written_in_a_new_cell"), 4), "explain").source == "R rescales it."


def test_feedback_names_the_mistake_and_gives_nothing_away(school):
    page = school.page("mistaken")
    assert any(mistake.name in page for mistake in all_problems()["sample_acvf"].mistakes)
    assert "<math" in page
    assert not any(secret in page for secret in ("seed=", "HIDDEN", "Model answer", "<script", "$$"))


def test_feedback_blames_a_syntax_error_and_not_the_missing_name_that_follows(school):
    assert "your cell stopped with SyntaxError" in school.page("syntax_error")
    assert "NameError" not in school.page("syntax_error").split("<hr>")[0]


def test_the_report_counts_mistakes_and_lists_who_needs_a_look(school):
    report = (school.root / "grades" / f"{AR}.html").read_text(encoding="utf-8")
    look, again = report.split("Who needs a look")[1].split("<h2")[0], report.split("teach again")[1].split("<h2")[0]
    assert {name for name in CASES if f">{name}<" in look} == {
        name for name, (_, _, status, _) in CASES.items() if status in ("review", "unreadable")
    }
    assert '<td class="number">6</td>' in again  # six hand in WRONG_ACVF


def test_output_is_not_stored_whole(school):
    assert school.autograded("flood").stat().st_size < 200_000
