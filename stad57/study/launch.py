"""Open JupyterLab on a course folder."""

import os
import re
import sys
import sysconfig
from collections.abc import Sequence
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from .course_folder import FIRST_LECTURE


def put_scripts_on_path() -> None:
    """Let child processes find `stad57`, `nbgrader` and `alembic`, even if the environment was never activated."""
    os.environ["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", "")])


def _release(package: str) -> tuple[int, ...]:
    try:
        return tuple(map(int, re.findall(r"\d+", version(package))[:2]))
    except PackageNotFoundError:
        raise ValueError(f"{package} is not installed here. Run `pip install {package}`, and try again.") from None


def warn_of_old_lab() -> None:
    """An install leaves a hub's own JupyterLab alone. Only ipykernel 7 has a second thread for it to use."""
    if _release("jupyterlab") < (4, 7) and _release("ipykernel") >= (7,):
        print(
            f"JupyterLab {version('jupyterlab')} can move a slider while a cell is running, which may garble a figure. "
            'To mend that, run `pip install "jupyterlab>=4.7"`.',
            file=sys.stderr,
        )


def open_lab(folder: Path, arguments: Sequence[str]) -> None:
    """Run JupyterLab until it is stopped. The arguments are JupyterLab's own, and override these settings."""
    warn_of_old_lab()
    put_scripts_on_path()
    os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")  # this environment's kernel, not another called python3
    os.chdir(folder)

    from jupyterlab.labapp import LabApp

    settings = {
        "--LabApp.default_url": f"/lab/tree/{FIRST_LECTURE}",
        "--LabApp.news_url": "None",  # the course works offline, so nothing should wait on the network
        "--LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        "--ServerApp.allow_root": "True",  # in a container, root is often the only user
    }
    given = {argument.partition("=")[0].replace("--allow-root", "--ServerApp.allow_root") for argument in arguments}
    LabApp.launch_instance([*arguments, *(f"{key}={value}" for key, value in settings.items() if key not in given)])
