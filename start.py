"""Start the course. Needs only Python 3.11 or later, and the internet the first time.

python start.py [ARGUMENTS]        open JupyterLab on lecture 00; the arguments go to JupyterLab
python start.py test [ARGUMENTS]   run the tests; the arguments go to pytest
"""

import hashlib
import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def step(command: "list[str]", advice: str) -> None:
    """Run one step of the set-up, and stop with advice if it fails."""
    if subprocess.call(command, cwd=ROOT):
        sys.exit(advice)


def install(for_tests: bool) -> None:
    """Make the environment and install into it, unless that was done for this folder and these dependencies."""
    digest = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamp = ENVIRONMENT / "installed.txt"
    installed = stamp.read_text(encoding="utf-8").split() if stamp.exists() and PYTHON.exists() else []
    if digest in installed and ("dev" in installed or not for_tests):
        return
    print("Installing into .venv. This takes a few minutes, and only the first time.", flush=True)
    if digest not in installed:  # clearing also mends an environment that was moved or left half made
        step(
            [sys.executable, "-m", "venv", *["--clear"] * stamp.exists(), str(ENVIRONMENT)],
            "Could not make the .venv folder. On Debian or Ubuntu, run `sudo apt install python3-venv` and try again.",
        )
    step(
        [str(PYTHON), "-m", "pip", "install", "--quiet", "--editable", ".[dev]" if for_tests else "."],
        "The installation did not finish; the reason is above. Check your connection, and run this again.",
    )
    stamp.write_text(digest + " dev" * for_tests, encoding="utf-8")


def main(arguments: "list[str]") -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(
            f"The course needs Python 3.11 or later, and this is {sys.version.split()[0]}. Get one from python.org."
        )
    testing = arguments[:1] == ["test"]
    if testing and not (ROOT / "tests").is_dir():
        sys.exit("This copy of the course comes without its tests. Run `python start.py` to open it.")
    install(testing)
    os.chdir(ROOT)
    rest = (
        ["pytest", "-n", "auto", "--maxprocesses=4", *arguments[1:]] if testing else ["stad57", "lab", ".", *arguments]
    )
    command = [str(PYTHON), "-m", *rest]
    if os.name != "nt":
        os.execv(PYTHON, command)
    signal.signal(signal.SIGINT, lambda *_: None)  # Windows cannot hand over: wait, and leave Ctrl+C to the child
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main(sys.argv[1:])
