"""A private JupyterLab on the loopback address, and a Chromium page that drives it."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import Page, sync_playwright

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
CHROMIUM = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), None)
OVERRIDES = {
    "apputils-extension/notification": {"fetchNews": "false"},
    "docmanager-extension/plugin": {"autosave": False},
    "notebook-extension/tracker": {"windowingMode": "none"},  # so that cells out of view can be found
}


@contextmanager
def chromium_page(width=1280, height=720, scale=1):
    """A page that can reach only this machine."""
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run"]
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=CHROMIUM, args=quiet) as browser:
        page = browser.new_page(viewport={"width": width, "height": height}, device_scale_factor=scale)
        page.route(lambda url: urlsplit(url).hostname not in (None, "127.0.0.1"), lambda route: route.abort())
        page.set_default_timeout(120_000)
        yield page


@dataclass
class Lab:
    url: str
    token: str

    def open(self, page: Page, notebook: str):
        """Open a notebook and wait for its kernel."""
        page.goto(f"{self.url}lab/tree/{notebook}?reset&token={self.token}")
        page.wait_for_function(
            """path => { const panel = window.jupyterapp?.shell.currentWidget;
                return panel?.context?.path === path && panel.sessionContext.session?.kernel?.status === "idle" }""",
            arg=notebook,
        )


def command(page, name, **arguments):
    """Run one of JupyterLab's commands to its end."""
    page.evaluate("async ([name, args]) => { await jupyterapp.commands.execute(name, args) }", [name, arguments])


def run_all(page):
    """Run every cell, and return the text of any errors."""
    command(page, "notebook:run-all-cells")
    return page.locator("[data-mime-type='application/vnd.jupyter.stderr']").all_inner_texts()


@contextmanager
def jupyterlab(root, home):
    """Serve the folder `root`, keeping Jupyter's own files under `home`."""
    home = Path(home)
    for name, settings in OVERRIDES.items():
        file = home / "JUPYTERLAB_SETTINGS_DIR" / "@jupyterlab" / f"{name}.jupyterlab-settings"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(settings), encoding="utf-8")
    extension = files("stad57") / "plots" / "labextension"  # an editable install's copy may be out of date
    shutil.copytree(str(extension), home / "JUPYTER_DATA_DIR" / "labextensions" / "stad57", dirs_exist_ok=True)
    folders = [f"JUPYTER{kind}_DIR" for kind in ("_CONFIG", "_DATA", "_RUNTIME", "LAB_SETTINGS", "LAB_WORKSPACES")]
    env = os.environ | {name: str(home / name) for name in [*folders, "IPYTHONDIR"]}
    env["JUPYTER_PREFER_ENV_PATH"] = "0"  # or the environment's copy of the extension wins
    env["JUPYTER_TOKEN"] = secrets.token_hex()
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0", "--expose-app-in-browser"]
    options += [
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    with open(home / "log.txt", "wb") as log:
        server = subprocess.Popen(
            [sys.executable, "-m", "jupyterlab", *options], cwd=root, env=env, stdout=log, stderr=log
        )
    try:
        yield Lab(wait_for_address(server, home), env["JUPYTER_TOKEN"])
    finally:
        server.terminate()
        with suppress(subprocess.TimeoutExpired):
            server.wait(30)
        server.kill()


def wait_for_address(server, home):
    """The server's URL, once it takes connections. Jupyter writes its address down before it listens there."""
    for _ in range(1200):
        for file in (home / "JUPYTER_RUNTIME_DIR").glob("jpserver-*.json"):
            with suppress(ValueError, OSError):  # the file is half written, or the port is not open yet
                info = json.loads(file.read_text(encoding="utf-8"))
                socket.create_connection(("127.0.0.1", info["port"]), timeout=5).close()
                return info["url"]
        if server.poll() is not None:
            break
        time.sleep(0.1)
    raise RuntimeError("JupyterLab did not start:\n" + (home / "log.txt").read_text(encoding="utf-8"))
