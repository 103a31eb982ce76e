"""The process in which students' code runs. A `Runner` starts this module, and they talk in JSON lines.

It imports the libraries once, then forks a copy of itself for each notebook. Only the copy reads the notebook, so
the parent never holds a test or anyone's answers. Without fork, it runs one notebook and is replaced.
"""

import base64
import ctypes
import gc
import json
import os
import shutil
import signal
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

import psutil

from ...checks.code.checker import key_for
from ...checks.commands import check
from ...checks.exercises.exercise import IDENTIFIER, all_exercises, tidy_identifier
from ...checks.exercises.marking import PartialMarks
from ...checks.problem import all_problems
from ...checks.reply import CheckFailed
from .guard import Givens, Libraries, means_to_patch
from .shell import Shell, describe
from .stopwatch import announce_loading

PR_SET_PDEATHSIG, PR_SET_DUMPABLE, PR_SET_CHILD_SUBREAPER = 1, 4, 36
# Slow to import, and needed only by some classes. Once one notebook has used one, later notebooks find it ready.
POPULAR = (
    "matplotlib.pyplot",
    "scipy.optimize",
    "scipy.stats",
    "scipy.signal",
    "statsmodels.api",
    "statsmodels.tsa.api",
)
FINISHED = 128  # a copy exits with this, plus one bit for each of those that it had imported


class Worker:
    def __init__(self) -> None:
        # The pipes move to private descriptors, out of the way of whatever a cell prints or reads.
        self.requests, self.replies = open(os.dup(0), "rb"), open(os.dup(1), "wb")  # noqa: SIM115
        nowhere = os.open(os.devnull, os.O_RDWR)
        os.dup2(nowhere, 0)
        os.dup2(nowhere, 1)
        self.setup = self.receive()
        self.shell = Shell.start()
        _warm_up(self.setup["imports"], self.setup["problems"])
        self.shell.run("assert False", "stderr")  # IPython loads more at its first cell, and at its first error
        self.libraries, self.givens = Libraries(), Givens(self.shell.user_ns)
        os.dup2(nowhere, 2)

    def receive(self) -> dict[str, Any]:
        return json.loads(self.requests.readline() or "{}")

    def send(self, **message: Any) -> None:
        self._write(json.dumps(message).encode() + b"\n")

    def _write(self, line: bytes) -> None:
        self.replies.write(line)
        self.replies.flush()

    def serve_copies(self) -> None:
        """Fork for one notebook after another, until one leaves a process or a file behind it."""
        _prctl(PR_SET_DUMPABLE, 0)  # a copy may not reach into this process
        _prctl(PR_SET_CHILD_SUBREAPER, 1)
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        while True:
            gc.freeze()
            clean = self._shared_files()
            scratch = tempfile.mkdtemp()
            if (copy := os.fork()) == 0:
                try:
                    _prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
                    _limit(self.setup["megabytes"])
                    self.serve(scratch)
                    os._exit(FINISHED + sum(2**bit for bit, name in enumerate(POPULAR) if name in sys.modules))
                finally:
                    os._exit(1)
            status = os.waitstatus_to_exitcode(os.waitpid(copy, 0)[1])
            shutil.rmtree(scratch, ignore_errors=True)
            if status < FINISHED or _has_children() or self._shared_files() != clean:
                return
            for bit, name in enumerate(POPULAR):
                if status & 2**bit:
                    import_module(name)

    def serve(self, scratch: str) -> None:
        """Run one notebook in a folder of its own."""
        os.chdir(folder := self.setup["folder"] or scratch)
        sys.path.append(folder)
        if folder == scratch:
            os.environ["HOME"] = os.environ["TMPDIR"] = tempfile.tempdir = scratch
        self.send(ready=True)
        for name, content in self.receive()["files"].items():
            with suppress(OSError):
                Path(name).parent.mkdir(parents=True, exist_ok=True)
                Path(name).write_bytes(base64.b64decode(content))
        me = os.getpid()
        announce_loading(lambda: self._write(b"\n") if os.getpid() == me else None)
        while step := self.receive():
            reply = self.run(step["source"], step["role"])
            if os.getpid() != me:  # the cell forked
                os._exit(0)
            self.send(**reply)

    def run(self, source: str, role: str) -> dict[str, Any]:
        """Run a cell whose role is "student", "given" or "test"."""
        shell, before, patched = self.shell, dict(self.shell.user_ns), False
        shell.forgiving = role == "student"
        if role != "student":
            self.libraries.restore()
        if role == "test":
            shell.ast_node_interactivity = "last_expr"
            shell.ast_transformers = [self.givens.shield(source, self.setup["theirs"])]
        # nbgrader fails a test on any text in stderr. A warning should not do that, unless the test means it to.
        error = shell.run(source, "stdout" if role == "test" and "stderr" not in source else "stderr")
        shell.ast_transformers = []
        if role != "student" and means_to_patch(source):
            self.libraries = Libraries()
        elif role == "test":
            patched = self.libraries.restore()
        if role != "student":
            self.givens.note(source, before)
        outputs = shell.outputs.items + ([] if error is None else [describe(error)])
        verdict = shell.value if error is None else error
        return {
            "outputs": outputs,
            "cut": shell.outputs.cut,
            "patched": patched,
            "mistake": verdict.mistake if isinstance(verdict, CheckFailed | PartialMarks) else None,
            "identifier": tidy_identifier(shell.user_ns.get(IDENTIFIER)),
        }

    def _shared_files(self) -> set[tuple[str, int]]:
        return {entry for folder in self.setup["writable"] for entry in _listing(folder)}


def _warm_up(imports: list[str], problems: list[str]) -> None:
    """Do once what every notebook would: the imports, a first figure, and what all see of the problems."""
    vars(sys.modules["stad57"])["check"] = check  # otherwise it is looked up lazily, and could not be put back
    for statement in imports:
        with suppress(Exception):  # the cell that needs it will report it
            exec(statement, {})
    if style := sys.modules.get("stad57.plots.style"):
        style.figure()[0]._ipython_display_()
    for name in problems:
        if problem := all_problems().get(name):
            key_for(problem, seed=0)
        elif exercise := all_exercises().get(name):  # if neither, it is an instructor's own `check`
            for part in exercise.task("").named_parts.values():
                part.judge(part.key)


def _listing(folder: str) -> Iterator[tuple[str, int]]:
    """Each folder with its permissions, and each file with the time of its last change."""
    yield folder, os.lstat(folder).st_mode
    with suppress(OSError):
        for entry in os.scandir(folder):
            if entry.is_dir(follow_symlinks=False) and not os.path.ismount(entry):
                yield from _listing(entry.path)
            else:
                yield entry.path, 0 if os.path.ismount(entry) else entry.stat(follow_symlinks=False).st_ctime_ns


def _has_children() -> bool:
    try:
        os.waitpid(-1, os.WNOHANG)
    except ChildProcessError:
        return False
    return True


def _limit(megabytes: int) -> None:
    """A backstop for an allocation too sudden for the runner, which watches the memory really in use."""
    import resource

    size = psutil.Process().memory_info().vms + (2 * megabytes + 1000) * 2**20
    for kind, limit in {resource.RLIMIT_AS: size, resource.RLIMIT_CORE: 0, resource.RLIMIT_FSIZE: 2**28}.items():
        with suppress(ValueError):  # the system's own limit is lower
            resource.setrlimit(kind, (limit, limit))


def _prctl(option: int, value: int) -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(option, int(value), 0, 0, 0)


if __name__ == "__main__":
    _prctl(PR_SET_PDEATHSIG, 9)  # do not outlive a grader that is killed
    worker = Worker()
    if worker.setup["fork"]:
        worker.serve_copies()
    else:
        worker.serve(tempfile.mkdtemp())
    worker.send(ready=False)
    time.sleep(60)  # stay, so that the runner can find and stop this process's children
