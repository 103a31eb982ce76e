"""What counts as a cell's own time. The processes are made up, so nothing here depends on the machine."""

from contextlib import nullcontext
from types import SimpleNamespace

import psutil
import pytest

from stad57.study.runner import stopwatch
from stad57.study.runner.stopwatch import LOADING, POLL, Stopwatch

RUNNING, SLEEPING = psutil.STATUS_RUNNING, psutil.STATUS_SLEEPING


def watched(looks, status, share, loading=()):
    """A stopwatch of 30 seconds after looking at a process that gets this share of a core."""
    watch = Stopwatch(30)
    for look in range(looks + 1):
        times = [look * POLL * share]
        process = SimpleNamespace(oneshot=nullcontext, cpu_times=times.copy, status=lambda: status)
        watch.look([process], look in loading)
    return watch


@pytest.fixture(autouse=True)
def system(monkeypatch):
    monkeypatch.setattr(stopwatch, "sys", system := SimpleNamespace(platform="linux"))
    return system


@pytest.mark.parametrize("share", [1, 0.1, 0])
def test_only_the_share_of_a_core_that_a_cell_gets_is_counted(share):
    assert watched(100, RUNNING, share).used == pytest.approx(100 * POLL * share)


@pytest.mark.parametrize("share", [0, 1])
def test_sleep_counts_and_so_does_a_thread_at_work_but_not_twice(share):
    assert watched(100, SLEEPING, share).used == pytest.approx(100 * POLL, abs=1.5 * POLL)


def test_sleep_counts_where_every_process_is_said_to_be_running(system):
    system.platform = "win32"
    assert watched(200, RUNNING, 0).is_up and not watched(200, RUNNING, 0.1).is_up


def test_an_import_buys_no_more_than_its_allowance():
    assert watched(100, RUNNING, 1, loading=[50]).used == pytest.approx(99 * POLL - LOADING)


def test_a_cell_that_only_ever_waits_or_loads_is_stopped_in_the_end():
    assert watched(4000, psutil.STATUS_DISK_SLEEP, 0).is_up and watched(4000, RUNNING, 1, loading=range(4001)).is_up
