"""Start workers, feed them cells, and stop a cell that takes too much time or memory."""

import base64
import json
import os
import queue
import shutil
import subprocess
import sys
import tempfile
import threading
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import psutil

from . import sandbox
from .stopwatch import CELL_SECONDS, POLL, Stopwatch, family

LONGEST_REPLY = 2**23
MOST_PROCESSES = 64
DIED = "ended the Python process"


@dataclass(frozen=True)
class Limits:
    """What one cell may use. The time is its own, so a busy or cold grading machine costs nobody marks."""

    seconds: float = CELL_SECONDS
    megabytes: int = 2000


@dataclass(frozen=True)
class Setup:
    """What the workers of one run need to know.

    secret    Folders that the code must not see.
    imports   Statements to run once for all notebooks, as are the references of the `problems`.
    theirs    The names that students are asked to define.
    folder    Where a learner's own notebook is. It runs there, not in a scratch folder or a sandbox.
    """

    limits: Limits
    secret: tuple[Path, ...] = ()
    imports: tuple[str, ...] = ()
    problems: tuple[str, ...] = ()
    theirs: tuple[str, ...] = ()
    folder: str = ""
    run: uuid.UUID = field(default_factory=uuid.uuid4)


class Stopped(Exception):
    """A cell did not finish. The message completes "The cell …"."""


def can_fork() -> bool:
    return hasattr(os, "fork") and sys.platform == "linux"  # macOS's numerical libraries do not survive a fork


class Runner:
    """One worker process, seen from outside its sandbox."""

    def __init__(self, setup: Setup) -> None:
        self.limits, self.spent, self.loading = setup.limits, 0.0, False
        self.at_rest = 0.0  # the megabytes that a worker which does not fork holds before its notebook
        wrapper = [] if setup.folder else sandbox.bubblewrap(setup.secret)
        self.isolated = bool(wrapper)
        self.home = Path(tempfile.mkdtemp(prefix="stad57-worker-"))
        with open(self.home / "log", "wb") as log:
            self.process = psutil.Popen(
                [*wrapper, sys.executable, "-P", "-m", f"{__package__}.worker"],
                env=sandbox.environment(sandbox.HOME if wrapper else str(self.home), self.isolated),
                cwd=self.home,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                # Ctrl+C must not reach a cell, where it would count as the student's error. The second is for Windows.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        self.lines: queue.Queue[bytes] = queue.Queue(maxsize=4)
        threading.Thread(target=self._listen, daemon=True).start()
        self._send(
            fork=can_fork(),
            writable=sandbox.WRITABLE if wrapper else [],
            megabytes=setup.limits.megabytes,
            **{name: getattr(setup, name) for name in ("imports", "problems", "theirs", "folder")},
        )

    def is_ready(self) -> bool:
        """Wait until the worker can take a notebook, or says that it cannot."""
        with suppress(queue.Empty):
            return self.lines.get(timeout=600).strip() == b'{"ready": true}'
        return False

    def begin(self, files: dict[str, bytes]) -> None:
        self.spent = 0.0
        if not can_fork():
            self.at_rest += self._megabytes(family(self.process))
        self._send(files={name: base64.b64encode(data).decode() for name, data in files.items()})

    def run(self, source: str, role: str) -> dict[str, Any]:
        """The worker's reply for one cell."""
        self.loading = False
        self._send(source=source, role=role)
        try:
            reply = json.loads(self._wait())
        except (ValueError, RecursionError):
            reply = None
        if not isinstance(reply, dict) or reply.keys() != {"outputs", "cut", "patched", "mistake", "identifier"}:
            raise Stopped(DIED)
        return reply

    def end(self) -> None:
        self._send()

    def close(self) -> None:
        processes = family(self.process)
        for action in (psutil.Process.suspend, psutil.Process.kill):  # once suspended, they can start no more
            for process in {*processes, *family(self.process)}:
                with suppress(psutil.Error):
                    action(process)
        self.process.wait()
        with suppress(OSError):
            self.process.stdin.close()
        shutil.rmtree(self.home, ignore_errors=True)

    def _send(self, **message: Any) -> None:
        with suppress(OSError, ValueError):  # a worker that has died is noticed by its silence
            self.process.stdin.write(json.dumps(message).encode() + b"\n")
            self.process.stdin.flush()

    def _listen(self) -> None:
        with self.process.stdout as pipe, suppress(queue.Full):
            while line := pipe.readline(LONGEST_REPLY):
                if line == b"\n":  # the worker's sign that it is loading a module
                    self.loading = True
                else:
                    self.lines.put(line, timeout=60)
            self.lines.put(b"", timeout=60)

    def _wait(self) -> bytes:
        """The next line, unless the cell passes a limit first."""
        watch = Stopwatch(self.limits.seconds)
        try:
            while not watch.is_up:
                with suppress(queue.Empty):
                    return self.lines.get(timeout=POLL)
                processes, loading, self.loading = family(self.process), self.loading, False
                watch.look(processes, loading)
                if len(processes) > MOST_PROCESSES:
                    raise Stopped(f"started more than {MOST_PROCESSES} processes")
                if self._megabytes(processes) > self.limits.megabytes:
                    raise Stopped(f"took more than {self.limits.megabytes} MB of memory")
            raise Stopped(f"ran for more than {self.limits.seconds:g} seconds")
        finally:
            self.spent += watch.used

    def _megabytes(self, processes: list[psutil.Process]) -> float:
        """The worker's memory beyond the libraries'."""
        sizes = []
        for process in processes:
            with suppress(psutil.Error):
                sizes.append(process.memory_info().rss / 2**20)
        # Forked copies share the warm parent's pages, and the parent comes after bubblewrap in the family.
        shared = max(sizes[: 1 + self.isolated], default=0) if can_fork() else 0
        return sum(max(size - shared, 0) for size in sizes) - self.at_rest


class Pool:
    """The runners of one run in this process, kept warm between notebooks."""

    def __init__(self, setup: Setup) -> None:
        self.setup, self.closed = setup, False
        self.idle: queue.SimpleQueue[Runner] = queue.SimpleQueue()
        self.all: set[Runner] = set()

    @contextmanager
    def notebook(self, files: dict[str, bytes]) -> Iterator[Runner]:
        """A runner with a clean namespace, in a scratch folder that holds these files."""
        runner = self._ready()
        try:
            runner.begin(files)
            yield runner
        except BaseException:
            self._retire(runner)
            raise
        runner.end()
        self.idle.put(runner)

    def close(self) -> None:
        self.closed = True
        for runner in list(self.all):
            self._retire(runner)

    def _ready(self) -> Runner:
        with suppress(queue.Empty):
            if (runner := self.idle.get_nowait()).is_ready():
                return runner
            self._retire(runner)
        if self.closed:
            raise InterruptedError("Grading was stopped.")
        self.all.add(runner := Runner(self.setup))
        if not self.closed and runner.is_ready():
            return runner
        cause = (runner.home / "log").read_text("utf-8", "replace").strip().rpartition("\n")[2]
        self._retire(runner)
        raise OSError(f"Python could not be started to run the notebooks ({cause}). Mend that and try again.")

    def _retire(self, runner: Runner) -> None:
        self.all.discard(runner)
        runner.close()


_pools: dict[Setup, Pool] = {}


def pool(setup: Setup) -> Pool:
    return _pools.setdefault(setup, Pool(setup))


def close_pool(setup: Setup) -> None:
    pool(setup).close()
