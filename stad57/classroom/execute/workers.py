"""Where a class's notebooks are run: on this machine's cores, or on a Dask cluster with the same software."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache, partial
from pickle import PickleError
from typing import Any

import psutil

from ...core.digests import installed
from ...study.runner.pool import Setup, close_pool

SAME_SOFTWARE = "Its marks could differ. Install the same software on every worker, restart them, and grade again."
_first_installed = cache(installed)  # a worker may outlive an upgrade, and still hold the earlier code


@contextmanager
def workers(setup: Setup, jobs: int | None, scheduler: str | None) -> Iterator[tuple[Callable[..., Any], int]]:
    """A function that submits a job, and how many run at once. Threads will do: each only waits on a process."""
    if scheduler is None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        room = psutil.virtual_memory().available // (setup.limits.megabytes * 2**20)
        threads = ThreadPoolExecutor(width := jobs or max(1, min(cores, room)))
        try:
            yield threads.submit, width
        finally:
            close_pool(setup)
            threads.shutdown(cancel_futures=True)
        return
    try:
        from distributed import Client
    except ImportError:
        raise ValueError("--scheduler needs Dask. Install it with: pip install 'stad57[cluster]'") from None
    with Client(scheduler, timeout=30, set_as_default=False) as client:
        if not (width := sum(client.nthreads().values())):
            raise ValueError(f"The scheduler at {scheduler} has no workers. Start some with: dask worker {scheduler}")
        try:
            client.run(_require, wanted := installed())
        except (ImportError, AttributeError, PickleError) as error:
            raise OSError(f"A worker lacks this version of stad57 ({error}). {SAME_SOFTWARE}") from error
        try:
            yield partial(client.get_executor(pure=False).submit, _elsewhere, wanted), jobs or width
        finally:
            client.run(close_pool, setup)


def _require(wanted: dict[str, str]) -> None:
    """Refuse to mark on a machine whose software is not the instructor's."""
    for found in (_first_installed(), installed()):
        if differences := [f"{name} {found.get(name)}, not {v}" for name, v in wanted.items() if found.get(name) != v]:
            raise OSError(f"A worker has {'; '.join(differences)}. {SAME_SOFTWARE}")


def _elsewhere(wanted: dict[str, str], job: Callable[..., Any], *arguments: Any) -> Any:
    _require(wanted)  # for each job, since a worker may join at any time
    return job(*arguments)
