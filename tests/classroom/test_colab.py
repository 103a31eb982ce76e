"""Copies for Colab: what they hold, their first cell, and their marks once Colab has saved them."""

import base64
import json
import os
import shutil
import subprocess
import tomllib
import venv
import zipfile
from importlib.util import find_spec

import nbformat
import pytest
from nbgrader.utils import compute_checksum
from packaging.requirements import Requirement

from stad57 import progress
from stad57.classroom.colab import LACKING, as_address, colab_copy
from stad57.classroom.course import Assignment
from stad57.classroom.repair.match_cells import slots_of
from stad57.classroom.repair.rebuild import rebuild, sentences
from stad57.classroom.wheel import wheel_name
from stad57.study.notebook_file import checksum, read_cells
from tests.classroom.school import School, as_bytes, cell, strip
from tests.course import EXERCISES, LECTURES, ROOT, read

PICTURE = base64.b64decode("R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw==")
INLINE = "data:image/gif;base64," + base64.b64encode(PICTURE).decode()
TEXT = """
See [lecture [0]](../../lectures/00-start-here.ipynb#1), <a href="data/n.txt">the data</a>, [R](https://example.org/a.md).
![one](my%20dot.gif) ![two](attachment:pasted.gif) <img src="my dot.gif"> and `P[1](X[n+1])`"""


def saved_by_colab(notebook):
    """Format 4.0, with IDs moved into the metadata, whole numbers without a point, and Colab's own additions."""
    saved = json.loads(nbformat.writes(notebook), parse_float=lambda x: int(float(x)) if x.endswith(".0") else float(x))
    saved["nbformat_minor"] = 0
    saved["metadata"] |= {"colab": {"provenance": []}, "widgets": {"application/vnd.jupyter.widget-state+json": {}}}
    for number, each in enumerate(saved["cells"]):
        del each["id"]
        each["metadata"]["id"] = f"xK3_{number}Qp"
        if each["cell_type"] == "code":
            each["metadata"] |= {"colab": {"base_uri": "https://localhost:8080/"}, "outputId": "0f3a"}
            each["outputs"] = [{"output_type": "stream", "name": "stdout", "text": ["Ready.\n"]}]
    return saved


@pytest.fixture(scope="module")
def school(tmp_path_factory):
    school = School(tmp_path_factory.mktemp("colab"))

    def illustrate(notebook):
        cell(notebook, "intro").source += TEXT
        cell(notebook, "intro").attachments = {"pasted.gif": {"image/gif": INLINE.partition(",")[2]}}
        cell(notebook, "imports").source += '\nassert open("data/n.txt").read() == "4"'

    school.edit_source(illustrate)
    for name, data in {"my dot.gif": PICTURE, "data/n.txt": b"4", "huge.bin": os.urandom(1_100_000)}.items():
        (school.source.parent / name).parent.mkdir(exist_ok=True)
        (school.source.parent / name).write_bytes(data)
    (school.root / "lectures").mkdir()
    shutil.copy(LECTURES[0], school.root / "lectures")
    school.wheel = school.folder / "it's $HOME {x} & `more`" / wheel_name()
    school.said_on_release = school.run("release", "--colab", school.wheel)
    school.wheel.parent.mkdir()
    shutil.copy(school.root / "dist" / wheel_name(), school.wheel)
    school.copy = lambda: read(school.root / "dist/colab/exercises/sums/sums.ipynb")
    return school


def test_a_copy_stands_alone(school):
    nbformat.validate(copy := school.copy())
    assert cell(copy, "intro").source.endswith(
        "See lecture [0], the data, [R](https://example.org/a.md).\n"
        f'![one]({INLINE}) ![two]({INLINE}) <img src="{INLINE}"> and `P[1](X[n+1])`'
    )
    assert "secret-case" not in json.dumps(copy) and "np.arange" not in json.dumps(copy)
    assert "huge.bin is too large" in school.said_on_release and f"{wheel_name()} there" in school.said_on_release
    assert [each.state for each in progress(school.root / "dist/colab").standings] == ["not started"]
    with zipfile.ZipFile(school.wheel) as wheel:
        assert [name for name in wheel.namelist() if ".ipynb" in name] == [f"stad57/course/lectures/{LECTURES[0].name}"]


def test_the_first_cell_installs_from_the_address_and_unpacks_the_data(school, tmp_path):
    """Offline: this environment's pip runs in a bare one, which is told that it has the libraries."""
    venv.create(tmp_path / "env")
    [site] = (tmp_path / "env").rglob("site-packages")
    shutil.copytree(os.path.dirname(find_spec("pip").origin), site / "pip")
    for library in map(Requirement, LACKING):
        floor = next(each.version for each in library.specifier if each.operator == ">=")
        (about := site / f"{library.name.replace('-', '_')}-{floor}.dist-info").mkdir()
        (about / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {library.name}\nVersion: {floor}\n")
    python = shutil.which("python", path=tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin"))
    offline = os.environ | {"PIP_NO_INDEX": "1", "PIP_DISABLE_PIP_VERSION_CHECK": "1", "PIP_COMPILE": "0"}

    def run(code):
        return subprocess.run(
            [python, "-"], input=code, cwd=tmp_path, env=offline, capture_output=True, encoding="utf-8"
        )

    first = school.copy().cells[0].source
    assert "RuntimeError: The package was not installed" in run(first.replace("`more`", "less")).stderr
    done = run(first)
    assert done.stdout.splitlines() == [
        "This notebook needs huge.bin too. Upload it in the Files pane, on the left.",
        "Ready.",
    ]
    assert (site / "stad57/data/series/SOURCES.md").is_file() and not (site / "numpy").exists()
    assert (tmp_path / "data/n.txt").read_text() == "4"
    (tmp_path / "data/n.txt").write_text("mine")
    assert run(first.replace("`more`", "less")).returncode == 0  # it installs once, and overwrites nothing
    assert (tmp_path / "data/n.txt").read_text() == "mine"


def test_copies_are_graded_and_not_repaired(school):
    def answered(**extra):
        copy = school.copy()
        for tag in ("squares", "total", "why"):
            cell(copy, tag).source = extra.get(tag, cell(school.work(), tag).source)
        return copy

    added = answered(total="def total(n):\n    return functools.reduce(int.__add__, map(int, squares(n)))")
    added.cells[0].source += "\nimport functools"
    work = {"ann": answered(), "bo": saved_by_colab(answered()), "cy": saved_by_colab(added), "di": school.copy()}
    rows = school.grade(work)
    assert {row["status"] for row in rows.values()} == {"graded"}, rows
    assert [float(rows[student]["score"]) for student in work] == [7, 7, 7, 0]
    assert "set_up_colab" not in school.autograded("bo").read_text(encoding="utf-8")


def test_no_exercise_needs_repair_or_keeps_a_dead_link():
    for path in EXERCISES:
        text = path.read_text(encoding="utf-8")
        assignment = Assignment(path.stem, path.stem, nbformat.reads(text, 4), text, {}, {})
        slots, copy = slots_of(assignment), colab_copy(assignment.blank, "address", {})
        assert not any(".ipynb)" in each.source for each in copy.cells)
        assert all(checksum(each) == compute_checksum(each) for each in copy.cells if "nbgrader" in each.metadata)
        cells, notes = rebuild(read_cells(as_bytes(saved_by_colab(copy)))[0], slots, {})
        assert not notes.repairs and not notes.doubts and len(cells) == len(slots), path.name
    remarks = sentences(rebuild(read_cells(as_bytes(strip(copy)))[0], slots, {})[1].repairs)
    assert not any("edited" in remark for remark in remarks)


@pytest.mark.parametrize("typed", ["", "--pre", "a\nb", "https://example.org/share?id=1", "https://example.org/x.whl"])
def test_an_address_that_pip_cannot_use_is_refused(typed):
    with pytest.raises(ValueError, match="address"):
        as_address(typed)


def test_a_repository_gets_the_prefix_that_pip_needs():
    assert as_address("https://example.org/a.git@v1") == "git+https://example.org/a.git@v1"
    assert as_address("git+https://example.org/a") == "git+https://example.org/a"


def test_the_requirements_admit_colabs_versions_and_the_first_cell_follows_them():
    wanted = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    lines = (ROOT / "tests/older_versions/colab-versions.txt").read_text(encoding="utf-8").splitlines()
    colab = dict(line.split("==") for line in lines[1:])
    ranges = {each.name: each.specifier for each in map(Requirement, wanted)}
    assert [name for name in colab.keys() & ranges.keys() if colab[name] not in ranges[name]] == []
    assert set(LACKING) <= set(wanted)
    assert "7.3.1" not in ranges["ipykernel"] and "7.4.0" in ranges["ipykernel"]
