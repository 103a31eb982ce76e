"""Limits, the sandbox, and grading where there is neither a sandbox nor fork."""

import os
import socket
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

from stad57.study.runner import pool, sandbox
from tests.classroom.school import AR, FULL, School, add
from tests.course import ROOT
from tests.study.slow_library import slow_library

SLEEPY = "def total(n):\n    import time\n    time.sleep(1e6 * (n == 3))\n    return squares(n).sum()"
STUBBORN = "while True:\n    try:\n        while True: pass\n    except BaseException:\n        pass"


def printed(school, student):
    cells = nbformat.read(school.autograded(student), 4).cells
    return "".join(output.get("text", "") for cell in cells for output in cell.get("outputs", []))


@pytest.fixture
def school(tmp_path):
    return School(tmp_path)


@pytest.fixture
def isolated(school):
    if not sandbox.bubblewrap((school.root,)):
        (pytest.fail if os.environ.get("CI") and sys.platform == "linux" else pytest.skip)(
            "bubblewrap does not work here"
        )


def test_a_cell_that_passes_a_limit_costs_only_itself(school):
    rows = school.grade(
        {
            "loops": add(school.work(), "imports", STUBBORN),
            "sleeps-in-a-test": school.work(total=SLEEPY),
        },
        "--timeout", 2,
    )  # fmt: skip
    assert (rows["loops"]["score"], rows["loops"]["status"]) == ("7", "repaired")
    assert (rows["sleeps-in-a-test"]["score"], rows["sleeps-in-a-test"]["status"]) == ("4", "review")
    assert all("more than 2 seconds" in row["note"] for row in rows.values())

    school.grade(None, "--timeout", 1)
    assert "(0 new or changed)" in school.said  # a lower limit takes nobody's marks away


def test_loading_a_library_is_not_the_students_time_but_a_module_that_never_loads_is(school, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(slow_library(tmp_path / "site-packages"))
    (tmp_path / "site-packages" / "endless.py").write_text("while True: pass", encoding="utf-8")
    cold = school.work(squares="import slow\ndef squares(n):\n    return np.arange(1, n + 1) ** 2")
    retries = "while True:\n    try: import absent\n    except ImportError: pass"
    stuck = add(add(school.work(), "imports", "import endless"), "total", retries)
    rows = school.grade({"cold": cold, "stuck": stuck}, "--timeout", 1)
    assert (rows["cold"]["score"], rows["cold"]["status"]) == ("7", "graded")
    assert rows["stuck"]["score"] == "7" and "left out (cell 3, cell 7)" in rows["stuck"]["note"]


def test_a_function_that_hangs_its_test_costs_the_answers_built_on_it_nothing(tmp_path):
    school = School(tmp_path, AR)
    hangs = "def sample_acvf(x, max_lag):\n    while True: pass"
    row = school.grade({"ann": school.work(sample_acvf=hangs)}, "--timeout", 4)["ann"]
    assert (row["score"], row["status"]) == (str(FULL - 2), "review")
    assert "left out (sample_acvf-test)" in row["note"]


@pytest.mark.skipif(not pool.can_fork(), reason="without fork, every notebook starts from cold")
def test_a_library_that_one_notebook_used_is_ready_for_the_next_and_still_draws(school):
    plots = "import sys\nprint('matplotlib.pyplot' in sys.modules)\nimport matplotlib.pyplot as plt\nplt.plot([1, 2]);"
    school.grade({student: add(school.work(), "imports", plots) for student in ("ann", "bob")})
    assert [printed(school, student) for student in ("ann", "bob")] == ["False\n", "True\n"]
    assert [school.page(student).count('src="data:image/png') for student in ("ann", "bob")] == [1, 1]


def test_memory_is_limited(school):
    greedy = "held = []\nwhile True:\n    held.append(b'x' * 10_000_000)"
    row = school.grade({"ann": add(school.work(), "imports", greedy)}, "--memory", 200)["ann"]
    assert row["score"] == "7" and "memory" in row["note"]


def test_code_sees_no_course_no_classmate_and_no_network(school, isolated, monkeypatch):
    monkeypatch.setenv("COURSE_PASSWORD", "made-up")
    paths = [school.source, school.root / "gradebook.db", school.root / "submitted", school.folder / "inbox"]
    paths += [ROOT / "solutions", Path("/tmp/left-by-ann"), Path("left-here")]
    with socket.create_server(("127.0.0.1", 0)) as server:
        look = f"""import os, socket, stad57
print("sees", [path for path in {list(map(str, paths))} if os.path.exists(path)], os.listdir("."))
print("knows", os.environ.get("COURSE_PASSWORD"), hasattr(np, "left"), os.access(stad57.__file__, os.W_OK))
print("connects", socket.socket().connect_ex({server.getsockname()}) == 0)"""
        litter = (
            "np.left = 1\nfor name in ('/tmp/left-by-ann', 'left-here'):\n    open(name, 'w').close()\nprint('done')"
        )
        rows = school.grade({"ann": add(school.work(), "imports", litter), "bob": add(school.work(), "imports", look)})
        socket.create_connection(server.getsockname()).close()  # the server is there for those outside
    assert printed(school, "ann") == "done\n"
    assert printed(school, "bob") == "sees [] []\nknows None False False\nconnects False\n"
    assert [row["score"] for row in rows.values()] == ["7", "7"]
    assert "not isolated" not in school.said


def test_an_environment_inside_the_course_is_shown_without_the_course(school, isolated):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", school.root / ".venv"], check=True)
    outer = f"""import pathlib, subprocess, sys
from stad57.study.runner import sandbox
wrapper = sandbox.bubblewrap((pathlib.Path.cwd(),))
inner = "import os, numpy; print(os.listdir({str(school.root)!a}))"
assert wrapper
subprocess.run([*wrapper, sys.executable, "-c", inner], env=sandbox.environment(sandbox.HOME, True), check=True)"""
    env = os.environ | {"PYTHONPATH": os.pathsep.join([str(school.root), *sys.path])}
    python = school.root / ".venv" / "bin" / "python"
    done = subprocess.run([python, "-c", outer], cwd=school.root, env=env, capture_output=True, text=True)
    assert done.stdout == "['.venv']\n", done.stderr


@pytest.mark.parametrize("fork", [True, False] if pool.can_fork() else [False])
def test_without_a_sandbox_it_still_grades_and_says_so(school, monkeypatch, fork):
    monkeypatch.setattr(sandbox, "bubblewrap", lambda secret: [])
    monkeypatch.setattr(pool, "can_fork", lambda: fork)
    rows = school.grade(
        {
            "ann": add(school.work(), "imports", "np.arange = None\nimport os\nos._exit(3)"),
            "bob": add(school.work(), "why", "np.left = 1"),
            "cat": add(school.work(), "imports", "import os\nprint(hasattr(np, 'left'), os.listdir('.'))"),
        }
    )
    assert [row["score"] for row in rows.values()] == ["7", "7", "7"]
    assert printed(school, "cat") == "False []\n"
    assert "not isolated" in school.said
