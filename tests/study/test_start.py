"""`start.py` installs once, and `stad57 lab` opens on the first lecture."""

import json
import locale
import os
import subprocess
import sys
import urllib.request

import pytest

import start
from tests.browser.lab import wait_for_address


class Computer:
    """A course folder, and a stand-in for the programs that `start.py` runs. Those named in `failing` fail."""

    def __init__(self, folder, monkeypatch):
        self.monkeypatch, self.failing, self.settings, self.uv = monkeypatch, set(), "", "uv"
        monkeypatch.setattr(start, "succeeds", self.succeeds)
        monkeypatch.setattr(start, "output", lambda *_: self.settings if start.PYTHON.exists() else None)
        monkeypatch.setattr(start.shutil, "which", lambda name: self.uv)
        folder.mkdir()
        self.enter(folder)
        self.require("a")

    def enter(self, folder):
        for name, path in {"ROOT": "", "ENVIRONMENT": ".venv", "PYTHON": ".venv/python"}.items():
            self.monkeypatch.setattr(start, name, folder / path)

    def require(self, dependencies):
        (start.ROOT / "pyproject.toml").write_text(dependencies)

    def succeeds(self, *command, env=None):
        step = "venv" if "venv" in command else "uv" if env else "fetch uv" if command[-1] == "uv" else "pip"
        self.steps.append(" ".join([step, *(a for a in command if a in ("--clear", "--force-reinstall", ".[dev]"))]))
        if step == "venv":
            start.ENVIRONMENT.mkdir(exist_ok=True)
            start.PYTHON.touch()
            (start.ENVIRONMENT / "pyvenv.cfg").write_text(f"command = python -m venv {start.ENVIRONMENT}\n", "utf-8")
        elif "Ctrl+C" in self.failing:
            raise KeyboardInterrupt
        assert step not in ("uv", "pip") or command[command.index("--editable") - 1] == "pip"  # for %pip install
        return step not in self.failing

    def install(self, for_tests=False, failing=()):
        self.steps, self.failing = [], set(failing)
        start.install(for_tests)
        return self.steps


@pytest.fixture
def computer(tmp_path, monkeypatch):
    return Computer(tmp_path / "mes séries", monkeypatch)


def test_installation_happens_only_when_something_changed(computer):
    steps = [computer.install(for_tests) for for_tests in (False, False, True, False, True)]
    assert steps == [["venv", "uv"], [], ["uv .[dev]"], [], []]
    computer.require("b")
    assert computer.install() == ["uv"]  # in place, which keeps what the user has added


@pytest.mark.parametrize(
    ("uv", "settings", "failing", "steps"),
    [
        (None, "", [], ["fetch uv", "uv"]),
        (None, "", ["fetch uv"], ["fetch uv", "pip"]),
        ("uv", "", ["uv"], ["uv", "pip"]),
        ("uv", "global.no-index='true'", [], ["pip"]),
        ("uv", "install.require-hashes='true'", [], ["pip"]),
    ],
)
def test_pip_does_what_uv_cannot(computer, uv, settings, failing, steps):
    computer.uv, computer.settings = uv, settings
    assert computer.install(failing=failing) == ["venv", *steps]
    assert computer.install() == []


def test_a_half_made_moved_or_broken_environment_is_made_again(computer, tmp_path):
    with pytest.raises(KeyboardInterrupt):
        computer.install(failing=["Ctrl+C"])
    assert computer.install() == ["venv --clear", "uv"]
    computer.enter(start.ROOT.rename(tmp_path / "elsewhere"))
    assert computer.install() == ["venv --clear", "uv"]
    start.PYTHON.unlink()
    assert computer.install() == ["venv --clear", "uv"]


def test_a_failed_upgrade_and_a_users_own_environment_are_never_cleared(computer):
    computer.install()
    computer.require("b")
    with pytest.raises(SystemExit, match="Check your connection"):
        computer.install(failing=["uv", "pip"])
    assert computer.install() == ["uv"]
    (start.ENVIRONMENT / "installed.txt").unlink()
    with pytest.raises(SystemExit):
        computer.install(failing=["uv", "pip"])
    assert computer.install() == ["venv", "uv --force-reinstall"]


def test_uv_is_told_what_pip_itself_reports(tmp_path, monkeypatch):
    (tmp_path / "pip.conf").write_text(
        "[global]\nindex-url = https://a.invalid/simple\ncert = C:\\Zoë's files\\ca.pem\nquiet = 1\ntimeout = 5\n"
        "extra-index-url =\n  https://b.invalid\n  https://c.invalid\nfind-links = one two\n"
        "[install]\nindex-url = https://me:secret@d.invalid/simple\n[list]\nformat = columns\n",
        encoding=locale.getpreferredencoding(False),
    )
    for name in [name for name in os.environ if name.startswith("PIP_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("PIP_CONFIG_FILE", str(tmp_path / "pip.conf"))
    monkeypatch.setenv("PIP_TIMEOUT", "60")
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", "overridden.pem")
    expected = {
        "UV_INDEX_URL": "https://me:secret@d.invalid/simple",
        "UV_EXTRA_INDEX_URL": "https://b.invalid https://c.invalid",
        "UV_FIND_LINKS": "one,two",
        "UV_HTTP_TIMEOUT": "60",
        "SSL_CERT_FILE": "C:\\Zoë's files\\ca.pem",
    }
    assert expected.items() <= start.uv_variables(start.output(sys.executable, "-m", "pip", "config", "list")).items()
    assert start.uv_variables("")["SSL_CERT_FILE"] == "overridden.pem"


def test_lab_lays_the_course_out_and_opens_lecture_00(tmp_path):
    env = os.environ | {name: str(tmp_path / name) for name in ("JUPYTER_RUNTIME_DIR", "JUPYTER_CONFIG_DIR")}
    command = [sys.executable, "-m", "stad57", "lab", "my course", "--no-browser", "--ip=127.0.0.1", "--port=0"]
    with open(tmp_path / "log.txt", "wb") as log:
        server = subprocess.Popen(command, cwd=tmp_path, env=env | {"JUPYTER_TOKEN": "t"}, stdout=log, stderr=log)
    try:
        url, direct = wait_for_address(server, tmp_path), urllib.request.build_opener(urllib.request.ProxyHandler({}))
        assert "/lab/tree/lectures/00-start-here.ipynb" in direct.open(f"{url}?token=t").url
        assert json.load(direct.open(f"{url}api/contents/lectures/00-start-here.ipynb?token=t"))["type"] == "notebook"
    finally:
        server.kill()
        server.wait()
    assert (tmp_path / "my course" / "exercises").is_dir()
