"""The autograder's scripts, run in a folder that is laid out as Gradescope's /autograder is."""

import json
import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from tests.classroom.school import AR, FULL, WRONG_ACVF, School, as_bytes, strip

pytestmark = pytest.mark.skipif(os.name == "nt", reason="Gradescope runs bash scripts")

# Stands in for uv, so that nothing is downloaded: the environment that it makes is the one at hand.
UV = f"""#!/bin/sh
echo "$@" >> calls
mkdir -p environment/bin
printf '#!/bin/sh\\nexec "%s" "$@"\\n' '{sys.executable}' > environment/bin/python
chmod +x environment/bin/python
"""


@pytest.fixture(scope="module")
def school(tmp_path_factory):
    school = School(tmp_path_factory.mktemp("gradescope"), AR)
    assert f"Set Autograder Points to {FULL}." in school.run("release", "07", "--gradescope")
    school.image = school.folder / "autograder"
    with zipfile.ZipFile(school.root / "dist" / f"{AR}-gradescope.zip") as archive:
        archive.extractall(school.image / "source")
    shutil.copy(school.image / "source/run_autograder", school.image)
    (uv := school.image / "tools/bin/uv").parent.mkdir(parents=True)
    uv.write_text(UV, encoding="utf-8")
    uv.chmod(0o755)
    script(school, "source/setup.sh")
    return school


def script(school, name):
    subprocess.run(["bash", school.image / name], env=os.environ | {"AUTOGRADER": str(school.image)}, check=True)


def submit(school, name, notebook):
    shutil.rmtree(folder := school.image / "submission", ignore_errors=True)
    folder.mkdir()
    (folder / name).write_bytes(as_bytes(notebook))
    script(school, "run_autograder")
    return json.loads((school.image / "results/results.json").read_bytes())


def test_the_image_gets_the_instructors_versions_and_no_model_answer(school):
    import numpy

    assert "--requirements source/requirements.txt" in (school.image / "calls").read_text(encoding="utf-8")
    assert f"numpy=={numpy.__version__}\n" in (school.image / "source/requirements.txt").read_text(encoding="utf-8")
    stored = (school.image / "source/assignment.json").read_text(encoding="utf-8")
    assert "BEGIN HIDDEN TESTS" in stored and "BEGIN SOLUTION" not in stored and "Rubric" not in stored
    assert not list((school.image / "source").rglob("*.ipynb"))


def test_a_damaged_notebook_gets_the_marks_of_stad57_grade_and_its_mistake_is_named(school):
    notebook = strip(school.work(sample_acvf=WRONG_ACVF))
    received, *tests = submit(school, "my work (1).ipynb", notebook)["tests"]
    assert received["visibility"] == "visible" and {test["visibility"] for test in tests} == {"after_published"}
    assert sum(test["max_score"] for test in tests) == FULL
    assert sum(test["score"] for test in tests) == float(school.grade({"jo": notebook})["jo"]["score"]) < FULL
    (wrong,) = [test for test in tests if test["score"] < test["max_score"]]
    assert "n − h" in wrong["output"]


def test_a_student_is_told_at_once_that_a_file_cannot_be_read(school):
    results = submit(school, "work.pdf", b"%PDF-1.7\n")
    assert results["score"] == 0 and "PDF" in results["output"] and "visibility" not in results


def test_an_autograder_is_for_one_assignment(school):
    assert "Name it" in school.run("release", "--gradescope", status=1)
