"""An assignment with no tests is shown as the student saved it, and is not run."""

import re
from copy import deepcopy

import nbformat
import pytest
from nbformat.v4 import new_output

from stad57.study.runner import pool
from tests.classroom.school import School, cell, strip, zipped

PICTURE = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="
ALT = 'Sales rise" onload="ran()"><b>' + "x" * 5000


def own_code(notebook):
    return [each for each in notebook.cells if each.cell_type == "code" and not each.metadata.get("nbgrader")]


def finished(school):
    """The template with one cell changed and one deleted, saved with its outputs."""
    notebook = school.work()
    first, second, *_, last = own_code(notebook)
    first.source = first.source.replace('FILE = ""', 'FILE = "sales.csv"')
    first.outputs = [new_output("stream", text="120 values of mine")]
    second.outputs = [
        new_output("display_data", {"image/png": PICTURE}, metadata={"image/png": {"alt": ALT}}),
        new_output("display_data", {"text/html": "<b>my table</b><script>alert(1)</script>"}),
    ]
    notebook.cells.remove(last)
    return notebook


@pytest.fixture(scope="module")
def school(tmp_path_factory):
    school = School(tmp_path_factory.mktemp("project"), "project")
    work = finished(school)
    loud, scanned = deepcopy(work), deepcopy(work)
    own_code(loud)[2].outputs = [new_output("stream", text="x" * 1_000_000)]
    cell(scanned, "fit").source = school.blank("fit")
    files = {"ann/project.ipynb": work, "ann/sales.csv": b"1\n2\n", "bob/project.ipynb": strip(deepcopy(work))}
    files |= {"cat/project.ipynb": school.work(), "dan/project.ipynb": loud}
    files |= {"eve/project.ipynb": scanned, "eve/part 5.pdf": b"%PDF", "fay/project.ipynb": scanned}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pool, "Runner", lambda setup: pytest.fail("The project was run."))
        school.run("grade", "project", zipped(school.folder / "all.zip", files))
    return school


@pytest.mark.parametrize("student", ["ann", "bob"])
def test_the_marker_sees_the_students_own_cells_and_outputs_once_each(school, student):
    marked = nbformat.read(school.autograded(student), 4)
    nbformat.validate(marked)
    assert [each.source for each in own_code(marked)] == [each.source for each in own_code(finished(school))]
    for shown in (school.autograded(student).read_text(encoding="utf-8"), school.page(student)):
        assert [shown.count(part) for part in (PICTURE, "120 values of mine", "my table", "<script")] == [1, 1, 1, 0]


def test_a_figure_keeps_its_text_alternative_as_bounded_text(school):
    [alt] = re.findall(r'<img alt="([^"<>]*)" src="data:image/png', school.page("ann"))
    assert alt.startswith("Sales rise” onload") and len(alt) == 2000


@pytest.mark.parametrize(
    ("student", "status", "note"),
    [
        ("ann", "graded", "still to be marked by hand"),
        ("cat", "review", "saved without its outputs"),
        ("dan", "repaired", "long output cut"),
        ("eve", "review", "may be in part 5.pdf (fit)"),
    ],
)
def test_the_note_says_what_a_marker_should_know(school, student, status, note):
    row = school.rows()[student]
    assert row["status"] == status and note in row["note"]


def test_a_blank_answer_gets_0_only_if_nothing_else_was_handed_in(school):
    waiting = {student: row["note"].partition("by hand:")[2] for student, row in school.rows().items()}
    assert "fit" in waiting["eve"] and "fit" not in waiting["fay"]
