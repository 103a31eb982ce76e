"""Start the course. Needs only Python 3.11 or later, and the internet the first time.

python start.py [ARGUMENTS]        open JupyterLab on lecture 00; the arguments go to JupyterLab
python start.py test [ARGUMENTS]   run the tests; the arguments go to pytest
"""

from __future__ import annotations

import ast
import hashlib
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

WINDOWS = os.name == "nt"
ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if WINDOWS else "bin/python")
BASE_PYTHON = getattr(sys, "_base_executable", sys.executable)  # never that of the environment, which may be cleared
LONGEST_ROOT = 90  # Windows allows a path 260 characters, and JupyterLab's files need the rest

# uv does not read pip's configuration, so it is told. Any setting that is in neither list leaves the work to pip.
UV_VARIABLES = {
    "index-url": ["UV_INDEX_URL"],
    "extra-index-url": ["UV_EXTRA_INDEX_URL"],
    "find-links": ["UV_FIND_LINKS"],
    "trusted-host": ["UV_INSECURE_HOST"],
    "constraint": ["UV_CONSTRAINT"],
    "cert": ["SSL_CERT_FILE"],
    "client-cert": ["SSL_CLIENT_CERT"],
    "proxy": ["HTTP_PROXY", "HTTPS_PROXY", "http_proxy", "https_proxy"],
    "timeout": ["UV_HTTP_TIMEOUT"],
    "default-timeout": ["UV_HTTP_TIMEOUT"],
}
IMMATERIAL = re.compile(
    "break-system-packages|(no-)?cache-dir|config-file|disable-pip-version-check|no-(color|input|warn-.*)"
    "|progress-bar|quiet|require-virtualenv|retries|root-user-action|verbose"
)

# uv writes no bytecode, and the grader's sandbox is read-only, so every worker would compile the libraries afresh.
FIRST_CELL = """
import contextlib, sys
sys.dont_write_bytecode = False
with contextlib.suppress(Exception):
    import ipykernel.ipkernel, matplotlib.pyplot
    from stad57 import *
"""
COMPILE = """
import compileall, os, re, sysconfig
if hasattr(os, "nice"):
    os.nice(19)
for folder in ("stad57", sysconfig.get_path("purelib")):
    compileall.compile_dir(folder, quiet=2, rx=re.compile(r"site-packages.*\\Wtests\\W"))
"""


def succeeds(*command: str | Path, env: dict[str, str] | None = None) -> bool:
    """Run a command where the user can watch it."""
    try:
        return subprocess.call(command, cwd=ROOT, env=env) == 0
    except OSError:
        return False


def output(*command: str | Path) -> str | None:
    """What a command prints, or None if it fails."""
    env = {**os.environ, "PYTHONIOENCODING": "utf-8", "PIP_QUIET": "0"}
    try:
        done = subprocess.run(command, cwd=ROOT, env=env, capture_output=True, encoding="utf-8", errors="replace")
    except OSError:
        return None
    return None if done.returncode else done.stdout


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace") if path.is_file() else ""


def was_made_here() -> bool:
    """A moved environment still points to its old place, which the last line of pyvenv.cfg names."""
    return f" {ENVIRONMENT}\n" in read(ENVIRONMENT / "pyvenv.cfg")


def finds_the_course() -> bool:
    """It does not once the Python that it was made with has been removed or replaced."""
    return output(PYTHON, "-I", "-c", "from importlib.util import find_spec; find_spec('stad57').name") is not None


def find_pip() -> tuple[list[str], str]:
    """A pip that installs into the environment, and its settings. Borrowing Python's own saves a few seconds."""
    own = [str(PYTHON), "-m", "pip"]
    for pip in (own, [BASE_PYTHON, "-m", "pip", "--python", str(PYTHON)]):
        if (settings := output(*pip, "config", "list")) is not None:
            return pip, settings
    if output(PYTHON, "-m", "ensurepip") is None:
        sys.exit("This Python has no pip. On Debian or Ubuntu, run `sudo apt install python3-venv` and try again.")
    if (settings := output(*own, "config", "list")) is None:
        sys.exit(f"pip does not start, perhaps because of its settings. To see why, run: {' '.join(own)} config list")
    return own, settings


def uv_variables(settings: str) -> dict[str, str] | None:
    """The variables under which uv follows these lines of `pip config list`, or None if it cannot."""
    variables = {"UV_INDEX_STRATEGY": "unsafe-best-match"}  # pip's rule: the newest version on any of the indexes
    if bundle := os.environ.get("REQUESTS_CA_BUNDLE") or os.environ.get("CURL_CA_BUNDLE"):
        variables["SSL_CERT_FILE"] = bundle
    for section in ("global", "install", ":env:"):  # each overrides those before it
        for name, quoted in re.findall(rf"^{section}\.([\w-]+)=('.*'|\".*\")", settings, re.MULTILINE):
            if name not in UV_VARIABLES and not IMMATERIAL.fullmatch(name):
                return None
            if value := ast.literal_eval(quoted).strip():
                if name in ("find-links", "extra-index-url", "trusted-host", "constraint"):
                    value = ("," if name == "find-links" else " ").join(map(os.path.expanduser, value.split()))
                variables.update(dict.fromkeys(UV_VARIABLES.get(name, []), os.path.expanduser(value)))
    if "SSL_CERT_FILE" not in variables:
        variables["UV_SYSTEM_CERTS"] = "1"  # as pip does, trust what the computer trusts
    if WINDOWS:
        variables["UV_LINK_MODE"] = "copy"  # a folder that OneDrive keeps cannot hold hard links
    return variables


def install_with_uv(pip: list[str], settings: str, wanted: list[str]) -> bool:
    """Use the uv on PATH, or else one that pip fetches."""
    if (variables := uv_variables(settings)) is None:
        return False
    uv = [found] if (found := shutil.which("uv")) else [str(PYTHON), "-m", "uv"]
    if not found:
        print("Fetching uv, a fast installer.", flush=True)
        if not succeeds(*pip, "install", "--disable-pip-version-check", "--only-binary=:all:", "uv"):
            return False
    return succeeds(*uv, "pip", "install", "--python", PYTHON, *wanted, env={**os.environ, **variables})


def install(for_tests: bool) -> bool:
    """Bring the environment up to date with this folder and its dependencies. Says whether there was anything to do."""
    digest = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamp = ENVIRONMENT / "installed.txt"  # the digest and perhaps "dev", or empty while an installation is under way
    installed = read(stamp).split()
    usable = bool(installed) and (digest in installed or was_made_here()) and finds_the_course()
    if usable and digest in installed and ("dev" in installed or not for_tests):
        return False
    if WINDOWS and len(str(ROOT)) > LONGEST_ROOT:
        print("This folder's path may be too long for Windows. If installing fails, move it to C:\\stad57, say.")
    wanted = ["pip", "--editable", ".[dev]" if for_tests else "."]  # with pip, `%pip install` works in a notebook
    if ENVIRONMENT.exists() and not stamp.exists():  # it may be half made, but it may be the user's own: do not clear
        wanted.append("--force-reinstall")
    print("[1/3] Preparing the .venv folder. This is needed only the first time, and after an upgrade.", flush=True)
    if not usable and not succeeds(
        BASE_PYTHON, "-m", "venv", "--without-pip", *["--clear"] * stamp.exists(), ENVIRONMENT
    ):
        sys.exit("Could not make the .venv folder; the reason is above. If the course is running, shut it down first.")
    pip, settings = find_pip()
    if "--force-reinstall" not in wanted:
        stamp.write_text("", encoding="utf-8")
    print("[2/3] Installing the libraries.", flush=True)
    if not install_with_uv(pip, settings, wanted):
        print("Using pip instead of uv. This takes a few minutes.", flush=True)
        if not succeeds(*pip, "install", *wanted):
            if usable:  # so that trying again keeps what the user has added
                stamp.write_text("outdated", encoding="utf-8")
            sys.exit("The installation did not finish; the reason is above. Check your connection, and run this again.")
    stamp.write_text(digest + " dev" * for_tests, encoding="utf-8")
    print("[3/3] Starting.", flush=True)
    return True


def in_background(code: str) -> subprocess.Popen[bytes]:
    nowhere = subprocess.DEVNULL
    return subprocess.Popen([PYTHON, "-c", code], cwd=ROOT, stdin=nowhere, stdout=nowhere, stderr=nowhere)


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(
            f"The course needs Python 3.11 or later, and this is {sys.version.split()[0]}. Get one from python.org."
        )
    testing = arguments[:1] == ["test"]
    if testing and not (ROOT / "tests").is_dir():
        sys.exit("This copy of the course comes without its tests. Run `python start.py` to open it.")
    # While JupyterLab starts, compile what a first cell needs, and then whatever is still to do.
    compiling = in_background(FIRST_CELL * install(testing) + COMPILE)
    if testing:
        compiling.wait()
    os.chdir(ROOT)
    rest = (
        ["pytest", "-n", "auto", "--maxprocesses=4", *arguments[1:]] if testing else ["stad57", "lab", ".", *arguments]
    )
    command = [str(PYTHON), "-m", *rest]
    if not WINDOWS:
        os.execv(PYTHON, command)
    signal.signal(signal.SIGINT, lambda *_: None)  # Windows cannot hand over: wait, and leave Ctrl+C to the child
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit("Stopped. Run this again to finish.")
