"""`stad57 site` on a small course: what goes in, what stays out, and what it leaves alone."""

import json
import re
import shutil
from contextlib import chdir
from html import escape
from urllib.parse import unquote

import nbformat
import numpy as np
import pytest
from click.testing import CliRunner
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image

import stad57
from stad57.book import build, contents, frames
from stad57.book.formulas import formula
from stad57.book.reference import reference_pages
from stad57.cli import main
from tests.course import ROOT, read

LAB, LATER = "04-arma-acf", "05-prediction-and-pacf"
PROSE = rf"""# Lecture 04: A <b> $\phi$

Do [the lab](../exercises/{LAB}/{LAB}.ipynb), then [the next lab](../exercises/{LATER}/{LATER}.ipynb).

**Predict.** What happens at $q = 1$?"""
CALL = frames.Call("signal_to_noise", (("q", 100.0),))


def site(folder, *arguments):
    with chdir(folder):
        return CliRunner().invoke(main, ["site", *arguments])


def write_answers(path):
    notebook = read(path)
    for cell in notebook.cells:
        if cell.metadata.get("nbgrader", {}).get("solution"):
            cell.source = "secret = 'of a student'"
    nbformat.write(notebook, path)


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    """An instructor's folder, with secrets wherever they could be, after a second build into it."""
    folder = tmp_path_factory.mktemp("course")
    shutil.copy(ROOT / "nbgrader_config.py", folder)
    for name in (f"solutions/{LAB}", f"solutions/{LATER}", f"exercises/{LAB}"):
        shutil.copytree(ROOT / name, folder / name)
    write_answers(folder / f"exercises/{LAB}/{LAB}.ipynb")
    source = read(folder / f"solutions/{LAB}/{LAB}.ipynb")
    for cell in source.cells:
        cell.source = re.sub(r"( *)### BEGIN SOLUTION\n", r"\g<0>\1secret = 'of the solution'\n", cell.source)
        if cell.metadata.nbgrader.grade_id.endswith("-test"):
            cell.source += "\n### BEGIN HIDDEN TESTS\nsecret = 'of a test'\n### END HIDDEN TESTS"
            cell.outputs = [new_output("stream", text="secret = 'of an output'")]
    nbformat.write(source, folder / f"solutions/{LAB}/{LAB}.ipynb")
    cells = [
        new_markdown_cell(PROSE),
        new_code_cell("explore.signal_to_noise(100.0)"),
        new_code_cell("derivation_pad('x < y', 'MA(1)', goal='gamma(1)')"),
        new_code_cell("print(tag)", outputs=[new_output("stream", text="<i>```</i>")]),
        new_code_cell("progress()", outputs=[new_output("stream", text="secret = 'of a learner'")]),
    ]
    (folder / "lectures").mkdir()
    typed = {"widgets": {"text": "secret = 'of a pad'"}}
    nbformat.write(new_notebook(cells=cells, metadata=typed), folder / "lectures/04-small.ipynb")
    (folder / "site").mkdir()
    for name in ("CNAME", "withdrawn.html"):
        (folder / "site" / name).touch()
    (folder / "site" / build.RECORD).write_text(json.dumps({"format": 1, "files": ["withdrawn.html", "../solutions"]}))
    result = site(folder, "--assignment", "4")
    assert (result.exit_code, result.stderr) == (0, "")
    assert re.search(r"10 frames \(10 newly drawn\): [\d.]+ MB in \d+ min \d+ s", result.stdout)
    return folder


def test_it_holds_no_solution_hidden_test_or_answer(course):
    assert (course / f"solutions/{LAB}/{LAB}.ipynb").read_text("utf-8").count("secret = ") > 10
    files = [path for path in (course / "site").rglob("*") if path.is_file()]
    assert [path for path in files if re.search(rb"secret\b|BEGIN SOLUTION|HIDDEN TESTS", path.read_bytes())] == []
    offered, handed_out = (read(root / f"exercises/{LAB}/{LAB}.ipynb") for root in (course / "site", ROOT))
    assert [cell.source.strip() for cell in offered.cells] == [cell.source.strip() for cell in handed_out.cells]


def test_every_link_is_relative_and_leads_somewhere(course):
    assert not (course / "site/exercises" / LATER).exists()
    for page in (course / "site").rglob("*.html"):
        for link in set(re.findall(r'(?:href|src)="(?!https:|#)([^"#?]+)', page.read_text("utf-8"))):
            assert not link.startswith("/") and (page.parent / unquote(link)).is_file(), (page, link)


def test_a_lecture_reads_without_a_kernel(course):
    page = (course / "site/lectures/04-small.html").read_text("utf-8")
    assert f'{LAB}.html"' in page and "then the next lab." in page
    assert "<dd>MA(1)</dd>" in page and "<dd>x &lt; y</dd>" in page and "&lt;i&gt;```&lt;/i&gt;" in page
    assert 'download href="04-small.ipynb"' in page and 'class="book-predict"' in page


def test_the_reference_has_every_public_name(course):
    pages = "".join((course / f"site/{page}.html").read_text("utf-8") for page in reference_pages())
    names = [*stad57.__all__, "ARMA.psi", "explore.ar2"]
    assert [name for name in names if f'id="{name}"' not in pages] == []
    assert escape(stad57.load.__doc__.splitlines()[0]) in pages


def test_a_frame_is_the_explorers_own_and_is_drawn_once(course):
    store = course / ".stad57-cache/frames"
    reel = frames.draw(store, CALL, "")
    assert reel.drawn == 0 and len(reel.manifest["frames"]) == 10
    picture, caption = stad57.explore.signal_to_noise(q=1.0).frame()

    def unlike(frame):
        drawn = Image.open(course / "site/frames" / reel.folder.name / frame[1])
        return np.abs(np.asarray(drawn, float) - np.asarray(picture.convert("RGB").resize(drawn.size))).mean()

    values, _, *words = min(reel.manifest["frames"], key=unlike)
    assert (values, words) == ((1.0,), list(caption))


def test_changed_code_is_drawn_again_and_a_failure_is_left_out(tmp_path, monkeypatch):
    monkeypatch.setattr(frames, "settings", lambda *_: [(100.0,), (-1.0,)])
    before = frames.draw(tmp_path, CALL, "")
    monkeypatch.setattr(frames.inspect, "getsource", lambda module: "# edited")
    after = frames.draw(tmp_path, CALL, "")
    assert after.drawn == 1 and list(tmp_path.iterdir()) == [after.folder] != [before.folder]
    assert len(after.manifest["frames"]) == 1 and "{'q': -1.0}" in after.failures[0]


def test_a_rebuild_removes_only_what_it_wrote(course):
    assert (course / "site/CNAME").exists() and not (course / "site/withdrawn.html").exists()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["solutions"], "did not make it"),
        (["nbgrader_config.py"], "did not make it"),
        (["-a", "99"], "'99' is not an assignment"),
        (["-l", "99"], "'99' is not a lecture"),
        (["-a", "4", "--no-assignments"], "not both"),
    ],
)
def test_a_mistake_is_explained_and_changes_nothing(course, arguments, words):
    before = sorted(course.rglob("*"))
    result = site(course, *arguments)
    assert result.exit_code and words in result.stderr and sorted(course.rglob("*")) == before


def test_without_the_extra_it_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setattr(build, "find_spec", lambda name: None)
    assert '".[site]"' in site(tmp_path).stderr


def test_a_learners_folder_is_never_the_source_and_a_copy_with_answers_is_refused(tmp_path):
    shutil.copytree(ROOT / "exercises" / LAB, tmp_path / "exercises" / LAB)
    (tmp_path / "lectures").mkdir()
    assert contents.source_for(tmp_path) == contents.SOURCE
    assert [chapter.name for chapter in contents.assignments(tmp_path, None)] == [LAB]
    write_answers(tmp_path / f"exercises/{LAB}/{LAB}.ipynb")
    with pytest.raises(ValueError, match="holds someone's answers"):
        contents.assignments(tmp_path, None)


def test_every_formula_in_the_lectures_is_understood():
    prose = [
        cell.source
        for chapter in contents.lectures(ROOT, None)
        for cell in chapter.notebook.cells
        if "outputs" not in cell
    ]
    found = {match[2] for text in prose for match in re.finditer(r"(\$\$?)(.+?)\1", text.replace("\n> ", "\n"), re.S)}
    assert len(found) > 1000
    assert [tex for tex in found if re.search(r"<code|\\[a-z]", formula(tex, block=True))] == []
