"""Open JupyterLab on a course folder."""

import os
import sysconfig
from collections.abc import Sequence
from pathlib import Path

from .course_folder import FIRST_LECTURE


def put_scripts_on_path() -> None:
    """Let child processes find `stad57`, `nbgrader` and `alembic`, even if the environment was never activated."""
    os.environ["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", "")])


def open_lab(folder: Path, arguments: Sequence[str]) -> None:
    """Run JupyterLab until it is stopped. The arguments are JupyterLab's own, and override these settings."""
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
