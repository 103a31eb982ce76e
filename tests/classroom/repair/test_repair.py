"""Seeded fuzzing of notebook repair, and the cleaning of students' markup."""

import base64
import io
from copy import deepcopy

import nbformat
import pytest
from bs4 import BeautifulSoup
from hypothesis import given, settings
from hypothesis import strategies as st
from nbconvert.filters import markdown2html
from PIL import Image

from stad57.classroom.course import Course
from stad57.classroom.demo import solved
from stad57.classroom.repair.match_cells import belongs, slots_of
from stad57.classroom.repair.rebuild import rebuild
from stad57.classroom.sanitise import safe_markdown, safe_outputs, to_html
from stad57.study.notebook_file import Cell, Unreadable, read_cells, saved_outputs
from stad57.study.runner.outputs import SHOWN
from tests.classroom.school import AR, School, add, as_bytes, cell, strip
from tests.course import ROOT, SOLUTIONS

JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.text(max_size=8),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["nbgrader", "grade_id", "id"]), inner),
    max_leaves=5,
)
SCRIPTS = [
    "<script>alert(1)</script>",
    "<img src=x onerror=alert(1)>",
    "<svg/onload=alert(1)>",
    "[a](javascript:alert(1))",
    "[a]\n\n[a]: javascript:alert(1)",
    '<a href="javascript:alert(1)">a</a>',
    "<iframe srcdoc='<script>alert(1)</script>'>",
    r"$\text{<script>alert(1)</script>}$",
    r"$\href{javascript:alert(1)}{x}$",
    "<div>\n\n`<script>alert(1)</script>`\n\n",
    "![a](https://example.invalid/a.png)",
    "$$", "`", "\n\n", "<!--", "<math>", "</div>", "<style>",
]  # fmt: skip


@pytest.fixture(scope="module")
def school(tmp_path_factory):
    return School(tmp_path_factory.mktemp("repair"), AR)


def repaired(assignment, notebook):
    cells, notes = rebuild(read_cells(as_bytes(notebook))[0], slots_of(assignment), {})
    return nbformat.from_dict({"nbformat": 4, "nbformat_minor": 5, "metadata": {}, "cells": cells}), notes


def assert_inert(markup):
    for tag in BeautifulSoup(markup, "html.parser").find_all():
        assert tag.name not in ("script", "iframe", "svg", "style")
        assert not any(
            name.startswith("on") or "javascript:" in str(value)
            for name, value in tag.attrs.items()
            if name != "id" and not str(value).startswith("#")
        )
        assert tag.get("src", "data:").startswith("data:")


@given(st.data())
def test_whatever_is_done_to_the_other_cells_every_answer_finds_its_place(school, data):
    work, right = school.work(), school.work()
    for _ in range(data.draw(st.integers(0, 8))):
        index = data.draw(st.integers(0, len(work.cells) - 1))
        action, target = data.draw(st.sampled_from(["delete", "copy", "edit", "add"])), work.cells[index]
        if action == "copy":
            work.cells.insert(index, deepcopy(target))
        elif action == "add":
            work.cells.insert(index, nbformat.v4.new_code_cell("print(1)"))
        elif not target.metadata.get("nbgrader", {}).get("solution"):
            work.cells.pop(index) if action == "delete" else target.update(source=target.source + "\n# seen")
    mended, _ = repaired(school.assignment, strip(work) if data.draw(st.booleans()) else work)
    nbformat.validate(mended)
    assert [each.id for each in mended.cells if each.metadata] == [each.id for each in right.cells]
    for given_cell in school.assignment.master.cells:
        if given_cell.metadata.nbgrader.solution:
            assert cell(right, given_cell.id).source in cell(mended, given_cell.id).source
        else:
            assert cell(mended, given_cell.id).source == given_cell.source


@given(
    st.lists(
        st.tuples(st.integers(0, 20), st.sampled_from(["source", "metadata", "cell_type", "id", "attachments"]), JSON)
    )
)
def test_a_cell_may_hold_anything(school, changes):
    work = school.work()
    for index, key, value in changes:
        work.cells[index][key] = value
    nbformat.validate(repaired(school.assignment, work)[0])


@given(
    JSON
    | st.lists(
        st.fixed_dictionaries(
            {"output_type": st.sampled_from(["stream", "error", "execute_result", "other"])},
            optional={"text": JSON, "ename": JSON, "data": JSON | st.dictionaries(st.sampled_from(SHOWN), JSON)},
        )
    )
)
def test_saved_outputs_may_hold_anything(outputs):
    kept = safe_outputs(saved_outputs(Cell("code", "", outputs=outputs)).items, test=False)
    nbformat.validate(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(outputs=kept)]))


@given(st.integers(0, 15_000), st.integers(0, 50), st.binary(max_size=6))
def test_damaged_bytes_give_a_notebook_or_a_cause(school, start, length, noise):
    data = as_bytes(school.work())
    try:
        nbformat.validate(repaired(school.assignment, data[:start] + noise + data[start + length :])[0])
    except Unreadable as cause:
        assert str(cause).startswith(("is ", "has "))


def test_every_assignment_is_known_from_the_others_and_mended_without_metadata():
    course = Course(ROOT)
    assignments = [course.assignment(path.parent.name) for path in SOLUTIONS]
    slots = {assignment.name: slots_of(assignment) for assignment in assignments}
    for assignment in assignments:
        work = solved(course, assignment)
        whole, notes = repaired(assignment, work)
        assert not notes.repairs and not notes.doubts
        for version in (work, strip(deepcopy(work))):
            assert repaired(assignment, version)[0] == whole
            cells = read_cells(as_bytes(version))[0]
            tested = [name for name in slots if name == assignment.name or any(slot.defines for slot in slots[name])]
            assert [name for name in tested if belongs(cells, slots[name])] == [assignment.name]


@pytest.mark.parametrize("where", ["prompt", "top", "comment"])
def test_a_written_answer_in_the_wrong_place_is_not_taken_for_a_blank(school, where):
    text = "R multiplies the variance by a factor that allows for the estimated coefficients."
    work = school.work(explain=school.blank("explain"))
    if where == "prompt":
        cell(work, "explain-task").source += f"\n{text}"
    else:
        add(work, "title", text, "markdown") if where == "top" else add(work, "explain", f"# {text}")
    mended, notes = repaired(school.assignment, work)
    assert ("another cell" if where == "top" else text) in cell(mended, "explain").source
    assert bool(notes.doubts) == (where == "top")


@settings(max_examples=150)
@given(st.lists(st.sampled_from(SCRIPTS), min_size=1, max_size=4).map("".join))
def test_no_script_survives(text):
    assert_inert(to_html(text))
    assert_inert(markdown2html(safe_markdown(text, {})))  # what the formgrader shows
    data = dict.fromkeys(["text/plain", "text/html", "application/javascript", "image/svg+xml", "image/png"], text)
    (output,) = safe_outputs([{"output_type": "display_data", "data": data}], test=False)
    assert output.data.keys() == {"text/plain", "text/html"}
    assert_inert(output.data["text/html"])


@pytest.mark.parametrize(("pixels", "shown"), [(300, 300), (1680, 840)])
def test_a_wide_figure_fits_the_formgraders_page(pixels, shown):
    Image.new("1", (pixels, 5)).save(file := io.BytesIO(), "png")
    data = {"text/plain": "", "image/png": base64.b64encode(file.getvalue()).decode()}
    (output,) = safe_outputs([{"output_type": "display_data", "data": data}], test=False)
    assert output.metadata["image/png"]["width"] == shown


def test_cleaning_keeps_what_a_student_means():
    text = "If a<b and c>d then **so**: $x<y$ ![plot](attachment:p.png) <script>"
    page = BeautifulSoup(
        to_html(safe_markdown(text, {"attachment:p.png": "data:image/png;base64,AAAA"})), "html.parser"
    )
    assert page.math.get_text() == "x<y" and page.img["src"].endswith("AAAA") and page.strong.get_text() == "so"
    assert "a<b and c>d" in page.get_text() and "<script>" in page.get_text()


def test_the_same_table_is_always_made_safe_in_the_same_words():
    [made] = {to_html("| a | b |\n|---|---|\n| 1 | 2 |") for _ in range(40)}
    assert to_html(made).count('style="width: auto"') == 1
