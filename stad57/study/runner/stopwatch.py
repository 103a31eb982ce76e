"""Time a cell by what it does itself, so that a busy machine or a cold start is never taken for an endless loop."""

import sys
from collections.abc import Callable, Iterable
from contextlib import suppress

import psutil

CELL_SECONDS = 30  # for one cell, when a student checks it and when it is marked
POLL = 0.2  # seconds between looks at a running cell
LOADING = 1.0  # seconds that are free after a cell begins to load a module, which is ample for any one module
WORKING = (psutil.STATUS_RUNNING, psutil.STATUS_DISK_SLEEP)


class Stopwatch:
    """The seconds that a cell has spent computing or sleeping, but not queueing for a core or loading libraries.

    It advances only when it is shown the cell's processes, so it also stands still while the machine is suspended.
    """

    def __init__(self, limit: float) -> None:
        self.limit, self.used, self.watched, self.free = limit, 0.0, 0.0, 0.0
        self.cpu: float | None = None

    @property
    def is_up(self) -> bool:
        """The second bound ends a cell that seems to wait for ever for a core or a disk."""
        return self.used > self.limit or self.watched > 20 * self.limit + 60

    def look(self, processes: Iterable[psutil.Process], loading: bool) -> None:
        """Count the last `POLL` seconds, in which the cell may have begun `loading` a module."""
        cpu, working = 0.0, False
        for process in processes:
            with suppress(psutil.Error), process.oneshot():
                cpu += sum(process.cpu_times()[:4])
                working |= process.status() in WORKING
        computed = 0.0 if self.cpu is None else max(cpu - self.cpu, 0)
        if sys.platform != "linux":  # elsewhere, a process that sleeps is said to be running
            working = computed > 0
        seconds = computed if working else max(computed, POLL)
        self.used += 0 if loading else max(seconds - self.free, 0)
        self.free = LOADING if loading else max(self.free - seconds, 0)
        self.cpu, self.watched = cpu, self.watched + POLL


def family(process: psutil.Process) -> list[psutil.Process]:
    """A process and then its descendants, or nothing if it has gone."""
    with suppress(psutil.Error):
        return [process, *process.children(recursive=True)]
    return []


def announce_loading(announce: Callable[[], object]) -> None:
    """From now on, call `announce` whenever this process looks for a module for the first time."""
    sought: set[str] = set()

    class Lookout:
        def find_spec(self, name: str, path: object = None, target: object = None) -> None:
            if name not in sought:  # a loop may ask for a missing one again and again
                sought.add(name)
                with suppress(OSError):
                    announce()

    sys.meta_path.insert(0, Lookout())
