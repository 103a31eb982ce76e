"""`start.py` installs once, and `stad57 lab` opens on the first lecture."""

import json
import os
import subprocess
import sys
import urllib.request

import start
from tests.browser.lab import wait_for_address


def test_installation_happens_only_when_something_changed(tmp_path, monkeypatch):
    steps = []

    def pretend(command, advice):
        steps.append(command[-1] if "pip" in command else "venv")
        start.PYTHON.parent.mkdir(exist_ok=True)
        start.PYTHON.touch()

    folders = {"ROOT": tmp_path, "ENVIRONMENT": tmp_path / ".venv", "PYTHON": tmp_path / ".venv" / "python"}
    for name, value in {**folders, "step": pretend}.items():
        monkeypatch.setattr(start, name, value)
    for dependencies, for_tests in [("a", False), ("a", False), ("a", True), ("a", False), ("a", True), ("b", False)]:
        (tmp_path / "pyproject.toml").write_text(dependencies)
        start.install(for_tests)
    assert steps == ["venv", ".", ".[dev]", "venv", "."]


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
