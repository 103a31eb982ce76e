"""A student unzips each week's bundle over the last, and hands the whole folder in."""

import json
import shutil
import zipfile
from contextlib import chdir
from pathlib import Path

import nbformat
import pytest
from click.testing import CliRunner
from hatchling.builders.wheel import WheelBuilder
from nbformat.v4 import new_markdown_cell, new_notebook

from stad57.checks import assignments
from stad57.cli import main
from stad57.core.discovery import OWN, own_modules
from stad57.core.files import PRISTINE, files_in, write, write_zip
from stad57.study.course_folder import FIRST_LECTURE, RECORD, exercises_in, lay_out
from tests.classroom.school import SUMS, School, add, as_bytes, zipped
from tests.course import ROOT

EXERCISE, DATA, LATER = f"exercises/{SUMS}/{SUMS}.ipynb", f"exercises/{SUMS}/data.csv", "lectures/01-later.ipynb"
LINKS = "Do [sums](../exercises/sums/sums.ipynb), and then [more](../exercises/more/more.ipynb)."


@pytest.fixture
def school(tmp_path):
    school = School(tmp_path)
    write(school.root / "solutions/more/more.ipynb", school.source.read_bytes())
    write(school.source.with_name("data.csv"), "1\n2\n")
    write(school.root / "start.py", "")
    for name in (FIRST_LECTURE, LATER):
        write(school.root / name, json.dumps(new_notebook(cells=[new_markdown_cell(LINKS)])))
    return school


def unzip(school, name=None, flag="--update"):
    """Release, unzip over the student's folder, and run what `start.py` does there."""
    school.run("release", *filter(None, [name]), flag)
    file = f"stad57-{name or 'course'}{'-update' * (flag == '--update')}.zip"
    shutil.unpack_archive(school.root / "dist" / file, school.folder)
    with chdir(mine := school.folder / "stad57"):
        school.said = CliRunner().invoke(main, ["init"], catch_exceptions=False).output
    return mine


def work_in(mine, school):
    work = {EXERCISE: as_bytes(school.work()), DATA: b"1\n3\n"}
    work[LATER] = (mine / LATER).read_bytes().replace(b"Do ", b"My note. Do ")
    for name, content in work.items():
        write(mine / name, content)
    return work


def test_later_bundles_add_and_refresh_and_overwrite_no_work(school):
    mine = unzip(school, SUMS)
    assert "4 files added" in school.said and "and then more." in (mine / FIRST_LECTURE).read_text("utf-8")
    work = work_in(mine, school)

    unzip(school, "more")
    assert list(exercises_in(mine)) == ["more", SUMS] and LINKS in (mine / FIRST_LECTURE).read_text("utf-8")
    assert not (mine / "updates").exists()  # a link is no reason for a second copy of a lecture

    school.edit_source(lambda notebook: add(notebook, "intro", "A correction.", "markdown"))
    write(school.source.with_name("data.csv"), "1\n4\n")
    unzip(school)
    assert {name: (mine / name).read_bytes() for name in work} == work
    updates = {path.name: path.read_bytes() for path in files_in(mine / "updates")}
    assert updates.keys() == {"sums.ipynb", "data.csv"} and b"A correction." in updates["sums.ipynb"]
    assert lay_out(mine) == {}


def test_a_folder_whose_notebooks_were_unzipped_in_place_takes_a_later_bundle(school):
    mine = unzip(school, SUMS, "--zip")
    assert not (mine / PRISTINE).exists() and not (mine / RECORD).exists()
    work = work_in(mine, school)
    assert lay_out(mine) == {}
    unzip(school, "more")
    assert {name: (mine / name).read_bytes() for name in work} == work
    assert "1 file added, 1 file refreshed" in school.said and list(exercises_in(mine)) == ["more", SUMS]


def test_the_problems_that_the_first_release_left_behind_are_not_loaded(tmp_path, monkeypatch):
    for name in ("a07_ar_estimation", "a07_extra"):
        write(tmp_path / f"{name}.py", "")
    monkeypatch.setattr(assignments, "__path__", [str(tmp_path)])
    assert own_modules() == [f"{OWN}.a07_extra"]


def test_of_a_whole_folder_handed_in_the_answered_copy_is_marked(school):
    work_in(mine := unzip(school, SUMS), school)
    nbformat.write(new_notebook(cells=[new_markdown_cell("A lecture of the same name")]), mine / "lectures/sums.ipynb")
    files = {f"stad57/{path.relative_to(mine).as_posix()}": path.read_bytes() for path in files_in(mine)}
    assert f"stad57/{PRISTINE}/{EXERCISE}" in files
    inner = zipped(school.folder / "inner.zip", files | {"stad57/updates/1/sums.ipynb": school.assignment.blank})
    download = zipped(school.folder / "all.zip", {f"ann/{name}": content for name, content in files.items()})
    with zipfile.ZipFile(download, "a") as archive:
        archive.write(inner, "bob/stad57.zip")
    school.run("grade", SUMS, download, "--jobs", 1)
    assert {who: (row["score"], row["status"]) for who, row in school.rows().items()} == {
        "ann": ("7", "graded"),
        "bob": ("7", "repaired"),
    }
    assert {path.name for path in files_in(school.root / "submitted/ann")} == {"sums.ipynb", "data.csv"}


def test_a_module_changed_to_the_same_length_is_not_taken_from_pythons_cache(tmp_path):
    def time_of(source):
        write_zip(tmp_path / "bundle.zip", {"module.py": source})
        with zipfile.ZipFile(tmp_path / "bundle.zip") as bundle:
            return bundle.getinfo("module.py").date_time

    assert time_of(b"rtol = 0.01") == time_of(b"rtol = 0.01") != time_of(b"rtol = 0.02")


def test_a_wheel_built_in_a_students_folder_has_the_blank_notebooks_once(school):
    for name in ("pyproject.toml", "docs/students.md"):
        write(school.root / name, (ROOT / name).read_bytes())
    work_in(mine := unzip(school, SUMS), school)
    packed = [Path(file.path) for file in WheelBuilder(str(mine)).recurse_included_files()]
    assert [path for path in packed if path.name == "sums.ipynb"] == [mine / PRISTINE / EXERCISE]
