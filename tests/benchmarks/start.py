"""Seconds from a fresh clone to lecture 00, with empty caches. It downloads every library once for each route.

python -m tests.benchmarks.start [pip] [uv-fetched] [uv-on-path]

`pip` is the peer: venv, `pip install --editable .` and `stad57 lab`. The others are `python start.py`, without and
with a uv on PATH. The aim is a third of the peer's time. No browser is used, and the clone is of the last commit.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import closing, suppress
from pathlib import Path

import psutil
import websocket

import start
from stad57.study.course_folder import FIRST_LECTURE
from stad57.study.runner.stopwatch import family

ROUTES = ("pip", "uv-fetched", "uv-on-path")
PRIVATE = "PIP_CACHE_DIR UV_CACHE_DIR MPLCONFIGDIR IPYTHONDIR JUPYTER_RUNTIME_DIR JUPYTER_CONFIG_DIR JUPYTER_DATA_DIR"
OPTIONS = ["--no-browser", "--ip=127.0.0.1", "--port=0"]


def launch(route, folder, log):
    """The process that will serve the course."""
    clone, env = folder / "course", os.environ | {name: str(folder / name) for name in PRIVATE.split()}
    env["JUPYTER_TOKEN"] = "t"
    subprocess.run(["git", "clone", "--quiet", start.ROOT, clone], check=True)
    if route == "uv-fetched":
        env["PATH"] = os.pathsep.join(entry for entry in os.get_exec_path() if not shutil.which("uv", path=entry))
    command, options = [start.BASE_PYTHON, "start.py"], {"cwd": clone, "env": env, "stdout": log, "stderr": log}
    if route == "pip":
        python = clone / start.PYTHON.relative_to(start.ROOT)
        subprocess.run([start.BASE_PYTHON, "-m", "venv", ".venv"], check=True, **options)
        subprocess.run([python, "-m", "pip", "install", "--quiet", "--editable", "."], check=True, **options)
        command = [python, "-m", "stad57", "lab", "."]
    return psutil.Popen([*command, *OPTIONS], **options)


def fetch(url, data=None):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    return direct.open(urllib.request.Request(url, data, {"Authorization": "token t"}), timeout=120).read()


def served(server, folder):
    """Wait for JupyterLab's page and the lecture. Returns the server's address and the lecture's first code cell."""
    deadline = time.monotonic() + 900
    while server.poll() is None and time.monotonic() < deadline:
        for file in folder.glob("JUPYTER_RUNTIME_DIR/jpserver-*.json"):
            with suppress(OSError, ValueError):
                fetch(url := json.loads(file.read_bytes())["url"])
                cells = json.loads(fetch(f"{url}api/contents/{FIRST_LECTURE}"))["content"]["cells"]
                return url, next(cell["source"] for cell in cells if cell["cell_type"] == "code")
        time.sleep(0.1)
    sys.exit((folder / "log").read_text("utf-8", "replace"))


def run_cell(url, code):
    kernel = json.loads(fetch(f"{url}api/kernels", b"{}"))["id"]
    address = f"{url.replace('http', 'ws', 1)}api/kernels/{kernel}/channels?token=t"
    header = {"msg_id": "first", "msg_type": "execute_request", "session": "benchmark", "version": "5.3"}
    request = {"header": header, "parent_header": {}, "metadata": {}, "content": {"code": code, "silent": False}}
    with closing(websocket.create_connection(address, timeout=300, http_no_proxy=["127.0.0.1"])) as socket:
        socket.send(json.dumps(request | {"channel": "shell"}))
        for frame in socket:
            if isinstance(frame, str) and (reply := json.loads(frame))["msg_type"] == "execute_reply":
                assert reply["content"]["status"] == "ok", reply["content"]
                return


def measure(route):
    """The seconds until the lecture is served, and until its first cell has run."""
    with tempfile.TemporaryDirectory() as name, open(Path(name, "log"), "wb") as log:
        began = time.perf_counter()
        server = launch(route, Path(name), log)
        try:
            url, code = served(server, Path(name))
            opened = time.perf_counter() - began
            run_cell(url, code)
            seconds = opened, time.perf_counter() - began
        finally:
            for process in family(server):
                with suppress(psutil.Error):
                    process.kill()
            server.wait()
        assert b"instead of uv" not in Path(log.name).read_bytes(), "start.py fell back to pip"
        return seconds


if __name__ == "__main__":
    times = {}
    for route in sys.argv[1:] or ROUTES[: 3 if shutil.which("uv") else 2]:
        times[route] = opened, ran = measure(route)
        ratios = f" ({opened / times['pip'][0]:.2f} and {ran / times['pip'][1]:.2f} × pip)" if "pip" in times else ""
        print(f"{route}: served in {opened:.1f} s, first cell run in {ran:.1f} s{ratios}", flush=True)
