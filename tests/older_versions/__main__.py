"""Try the course on Colab's versions: `python -m tests.older_versions [--jobs N] [--keep FOLDER] [STEP ...]`.

It makes an environment that has those versions and no JupyterLab or nbgrader, and lets a Colab copy's first cell
install the package there. That needs the network. The steps then run outside any course folder.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nbformat

from stad57.classroom.colab import colab_copy
from stad57.classroom.wheel import write_wheel
from tests.course import LECTURES, ROOT, read

HERE = Path(__file__).parent
TESTS = (
    "tests/test_inputs_are_kept.py",
    "tests/checks/exercises/test_marking.py",
    "tests/checks/exercises/test_parts.py",
    "tests/data/dates/test_spreadsheet_damage.py",
    "tests/data/reader/test_formats.py",
    "tests/data/reader/test_samples.py",
    "tests/data/test_timeline.py",
    "tests/derivations/test_marking.py",
    "tests/explore/test_engine.py",
    "tests/questions/test_history.py",
    "tests/questions/test_widget.py",
    "tests/study/test_outside_a_course.py",
)
STEPS = ("lectures", "solutions", "draws", "tests")


def uv(*arguments):
    return subprocess.run([sys.executable, "-m", "uv", "--quiet", *map(str, arguments)], cwd=HERE).returncode


def make_environment(folder):
    """Returns its Python. ipywidgets 7 asks for Notebook, which would bring JupyterLab."""
    venv = "venv", "--clear", "--no-project", "--no-python-downloads", folder / "env", "--python"
    if uv(*venv, "3.13") and uv(*venv, sys.executable):
        sys.exit("uv could not make an environment.")
    python = folder / "env" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    (folder / "unwanted.txt").write_text("notebook\n")
    wanted = "--requirements", "colab-versions.txt", "pip", "pytest", "hypothesis", "--compile-bytecode"
    if uv("pip", "install", "--python", python, "--excludes", folder / "unwanted.txt", *wanted):
        sys.exit("uv could not install Colab's versions.")
    return python


def write_copies(folder):
    wheel = write_wheel(folder, {f"lectures/{path.name}": path.read_bytes() for path in LECTURES})
    for path in LECTURES:
        nbformat.write(colab_copy(read(path), str(wheel), {}), folder / path.name)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("steps", nargs="*", help=f"some of: {', '.join(STEPS)}")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--keep", type=Path, help="work in this folder, and leave it there")
    parser.add_argument("--students", default="5", help="how many students' problem sets to compare")
    options = parser.parse_args()
    if unknown := set(options.steps) - set(STEPS):
        parser.error(f"there is no step {min(unknown)}")
    with tempfile.TemporaryDirectory() as scratch:
        folder = (options.keep or Path(scratch)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        python = make_environment(folder)
        write_copies(folder)
        settings = os.environ | {"OPENBLAS_NUM_THREADS": "1", "JUPYTER_PATH": str(folder / "env/share/jupyter")}
        settings["PYDEVD_DISABLE_FILE_VALIDATION"] = "1"  # or each kernel warns of its debugger
        settings["PATH"] = os.pathsep.join([str(python.parent), settings["PATH"]])
        pytest = "-m", "pytest", "-q", "-p", "no:cacheprovider", "-o", "addopts=--import-mode=importlib"
        commands = {
            "install": [HERE / "notebooks.py", "install"],
            "lectures": [HERE / "notebooks.py", "lectures"],
            "solutions": [HERE / "notebooks.py", "solutions", ROOT / "solutions"],
            "draws": [HERE / "draws.py", options.students, sys.executable],
            "tests": [*pytest, *(ROOT / test for test in TESTS)],
        }

        def passes(step):
            start = time.monotonic()
            done = subprocess.run([python, *commands[step]], cwd=folder, env=settings, capture_output=True, text=True)
            verdict = f"FAILED\n{done.stderr}" if done.returncode else "passed"
            print(f"{done.stdout}== {step} ({time.monotonic() - start:.0f} s): {verdict}", flush=True)
            return not done.returncode

        with ThreadPoolExecutor(options.jobs) as threads:
            return passes("install") and all(list(threads.map(passes, options.steps or STEPS)))


if __name__ == "__main__":
    sys.exit(not main())
