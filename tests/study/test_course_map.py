"""The map that `progress` shows, and its choice of what to do next."""

import re
import shutil
from pathlib import Path
from urllib.parse import unquote

import pytest

from stad57 import progress
from stad57.questions.history import History
from stad57.study.progress import Standing, _standing
from tests.course import ROOT, read

FURTHER = "16-regression-with-arma-errors"


@pytest.fixture
def course(tmp_path, monkeypatch):
    folder = tmp_path / "my course é"
    (folder / "lectures").mkdir(parents=True)
    for name in ("00-start-here", "06-forecasting", "07-ar-estimation", FURTHER):
        shutil.copy(ROOT / "lectures" / f"{name}.ipynb", folder / "lectures")
    for name in ("07-ar-estimation", "07p-ar-estimation", FURTHER, "project"):
        shutil.copytree(ROOT / "exercises" / name, folder / "exercises" / name)
    monkeypatch.chdir(folder / "lectures")
    return folder


def links(shown):
    return [unquote(link) for link in re.findall('href="(.*?)"', shown._repr_html_())]


def test_a_bundle_is_mapped_with_what_it_has(course):
    shutil.copy(course / "lectures/06-forecasting.ipynb", course / "lectures/06-forecasting-Copy1.ipynb")
    shown = progress()
    assert re.search(r"06 Forecasting +- +- +not started\n07 .*\nProject .*\n\nFurther topics\n16 ", repr(shown))
    assert links(shown)[:2] == ["07-ar-estimation.ipynb", "06-forecasting.ipynb"]
    assert all(Path(link).is_file() for link in links(shown)) and not list(course.glob(".*"))
    shutil.rmtree(course / "exercises")
    assert progress().standings == [] and "07 " in repr(progress())


def test_practice_is_shown_and_a_miss_is_next(course):
    History(course).record("forecast_error", False)
    History(course).record("ar2_forecast", True)
    assert re.search(r"06 .* 1 of \d+ known, 1 weak", repr(progress()))
    assert "Next: review with practice(lecture=6)" in repr(progress())


@pytest.mark.parametrize(
    "done, then",
    [(["07-"], "07p-ar-estimation"), (["07"], "project"), (["07", "project"], FURTHER), ([""], "00-start-here")],
)
def test_further_topics_wait_for_the_project_even_when_begun(course, monkeypatch, done, then):
    def standing(folder, name):
        if name.startswith(tuple(done)):
            return Standing(name, "done", "", "")
        return Standing(name, "in progress", "1 of 2", "go on.") if name == FURTHER else _standing(folder, name)

    monkeypatch.setattr("stad57.study.progress._standing", standing)
    assert Path(links(progress())[0]).stem == then


def test_the_first_lecture_stores_no_map_since_each_reader_has_their_own():
    (cell,) = [cell for cell in read(ROOT / "lectures/00-start-here.ipynb").cells if cell.source == "progress()"]
    assert not cell.outputs and {"skip-execution", "nbval-ignore-output"} <= set(cell.metadata.tags)
