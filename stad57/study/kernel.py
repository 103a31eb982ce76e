"""Run cells in a new Jupyter kernel, and interrupt one that uses up its time."""

import asyncio
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil
from nbclient import NotebookClient
from nbclient.exceptions import DeadKernelError
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_notebook

from .stopwatch import POLL, Stopwatch, family

PATIENCE = 600  # seconds for the kernel to start, or for a finished cell's output to arrive


class _Client(NotebookClient):
    """nbclient's own time limit goes by the wall clock. This one goes by a `Stopwatch`."""

    limit: float
    sign: Path  # the kernel makes this file when it begins to load a module

    async def async_execute_cell(self, *args: Any, **kwargs: Any) -> NotebookNode:
        watcher = asyncio.create_task(self._watch(self.km))
        try:
            return await super().async_execute_cell(*args, **kwargs)
        finally:
            watcher.cancel()

    async def _watch(self, manager: Any) -> None:
        """Interrupt the cell when its time is up, and end the kernel if the cell carries on for as long again."""
        with suppress(psutil.Error):
            kernel = psutil.Process(manager.provisioner.pid)
            await self._use_up_time(kernel)
            await manager.interrupt_kernel()
            await self._use_up_time(kernel)
            await manager.provisioner.kill()

    async def _use_up_time(self, kernel: psutil.Process) -> None:
        watch = Stopwatch(self.limit)
        while not watch.is_up:
            await asyncio.sleep(POLL)
            if loading := self.sign.exists():
                with suppress(OSError):  # Windows refuses while the kernel has it open
                    self.sign.unlink()
            watch.look(family(kernel), loading)


def run_cells(cells: list[NotebookNode], folder: Path, seconds: float) -> None:
    """Give each cell its outputs. If the kernel dies, the remaining cells have none."""
    with tempfile.TemporaryDirectory() as scratch, suppress(DeadKernelError):
        sign = Path(scratch, "loading")
        touch = f"__import__('pathlib').Path({str(sign)!a}).touch"
        first = new_code_cell(
            f"__import__('importlib').import_module('{__package__}.stopwatch').announce_loading({touch})"
        )
        client = _Client(
            new_notebook(cells=[first, *cells]),
            kernel_name="python3",
            startup_timeout=PATIENCE,
            iopub_timeout=PATIENCE,
            allow_errors=True,
            resources={"metadata": {"path": str(folder)}},
        )
        client.limit, client.sign = seconds, sign
        client.execute(stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
