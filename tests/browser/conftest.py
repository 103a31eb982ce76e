"""A browser, and a JupyterLab that serves a copy of the course."""

import os
import shutil

import pytest

from tests.browser.lab import CHROMIUM, chromium_page, jupyterlab
from tests.course import ROOT


@pytest.fixture
def page():
    if not CHROMIUM:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("No Chromium on PATH. Install it, or set CHROMIUM to the browser's path.")
    with chromium_page(scale=2) as opened:
        yield opened


@pytest.fixture(scope="session")
def served(tmp_path_factory):
    """The folder that `lab` serves. A test may add a notebook of its own."""
    folder = tmp_path_factory.mktemp("course")
    for part in ("lectures", "exercises"):
        shutil.copytree(ROOT / part, folder / part)
    return folder


@pytest.fixture(scope="session")
def lab(served, tmp_path_factory):
    with jupyterlab(served, tmp_path_factory.mktemp("jupyter")) as server:
        yield server
