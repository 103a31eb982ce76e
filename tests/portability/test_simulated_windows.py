"""The commands, from a CRLF checkout, with no bubblewrap, under the habits in `simulation/sitecustomize.py`."""

import os
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

from stad57.cli import main
from stad57.core.digests import installed
from stad57.core.files import files_in
from stad57.study.course_folder import FIRST_LECTURE
from tests.classroom.school import AR, School, add
from tests.course import ROOT

EVERY_HELP = """
from stad57.cli import main
from stad57.core.digests import installed
for arguments in [[], *([name] for name in main.list_commands(None))]:
    main([*arguments, "--help"], "stad57", standalone_mode=False)
print(installed()["stad57"])
"""


@pytest.fixture(scope="module")
def school(tmp_path_factory):
    school = School(tmp_path_factory.mktemp("windows"))
    for path in [*files_in(ROOT / "stad57"), ROOT / FIRST_LECTURE, *files_in(ROOT / "exercises" / AR)]:
        (copy := school.root / path.relative_to(ROOT)).parent.mkdir(parents=True, exist_ok=True)
        copy.write_bytes(path.read_bytes())
    for path in files_in(school.root):
        if b"\0" not in (data := path.read_bytes()):  # git's own test for text
            path.write_bytes(data.replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))
    return school


def python(school, *arguments, status=0, **variables):
    env = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")} | variables
    path = os.pathsep.join(map(str, [Path(__file__).with_name("simulation"), school.root]))
    env |= {"PYTHONPATH": path, "PYTHONUTF8": "0", "PATH": str(school.folder)}
    done = subprocess.run([sys.executable, *map(str, arguments)], cwd=school.root, env=env, capture_output=True)
    said = (done.stdout + done.stderr).decode("utf-8")
    assert done.returncode == status, said
    return said


def test_the_simulation_is_in_force(school):
    code = "import os, stad57; open('a', 'w').write('é\\n'); print(hasattr(os, 'fork'), ascii(stad57.__file__))"
    assert python(school, "-c", code).strip() == f"False {ascii(str(school.root / 'stad57' / '__init__.py'))}"
    assert (school.root / "a").read_bytes() == b"\xe9\r\n"
    assert "UnicodeEncodeError" in python(school, "-c", "print('✓')", status=1)


def test_every_command_has_help_and_line_ends_change_no_digest(school):
    said = python(school, "-c", EVERY_HELP)
    assert [name for name in main.list_commands(None) if f"Usage: stad57 {name} " not in said] == []
    assert said.split()[-1] == installed()["stad57"]


def test_a_student_checks_and_is_answered_in_utf8(school):
    assert "○" in python(school, "-m", "stad57", "check", "07", status=1)
    assert "not started" in python(school, "-m", "stad57", "progress")
    assert "'φ' is not an assignment" in python(school, "-m", "stad57", "check", "φ", status=1)


def test_an_instructor_releases_and_grades_while_excel_holds_the_marks(school):
    assert "released" in python(school, "-m", "stad57", "release", "--zip")
    assert nbformat.read(school.course.file("release", school.assignment), 4) == school.assignment.blank
    # Written where text is UTF-8, this answer must earn its marks on any machine.
    work = school.work(total="open('φ.txt', 'w').write('φ')\ntotal = lambda n: squares(n).sum()")
    inbox = school.hand_in({"zoë": add(work, "total", "print('σ² ✓')")})
    said = python(school, "-m", "stad57", "grade", "sums", inbox, "--jobs", 1, "--memory", 100, LOCKED="sums.csv")
    assert "sums.csv is locked" in said and "not isolated" in said
    assert "σ² ✓" in school.page("zoë") and (school.root / "grades" / "sums.html").exists()
    assert not list(school.root.glob("grades/.sums.csv*"))
    python(school, "-m", "stad57", "export", "sums")
    assert float(school.rows()["zoë"]["score"]) == 7
