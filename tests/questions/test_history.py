"""Practice remembers: the file, and the order of questions that comes of it."""

import json
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from pathlib import Path
from random import Random

import pytest

from stad57 import practice
from stad57.questions.catalogue import kinds_of
from stad57.questions.history import FILE, Attempt, History
from stad57.questions.schedule import memories, neediest_first
from stad57.study.course_folder import FIRST_LECTURE


@pytest.fixture
def course(tmp_path, monkeypatch):
    (tmp_path / "lectures").mkdir()
    (tmp_path / FIRST_LECTURE).touch()
    monkeypatch.chdir(tmp_path / "lectures")
    return tmp_path


def ago(days):
    return datetime.now(UTC) - timedelta(days=days)


def test_only_a_first_try_is_written_and_a_new_kernel_starts_with_the_miss(course):
    widget = practice()
    widget.next()
    widget.check("")
    assert not (course / FILE).exists()
    widget.reveal()
    widget.reveal()
    assert [attempt.right for attempt in History(course).attempts()] == [False]
    assert practice().card["title"].split(" · ")[1:] == [*widget.card["title"].split(" · ")[1:], "missed last time"]


def test_a_seed_neither_reads_nor_writes(course):
    before = practice(3, seed=5).card
    History(course).record("common_factor", False)
    widget = practice(3, seed=5)
    widget.reveal()
    assert widget.card == before and len(History(course).attempts()) == 1


def test_writers_at_once_lose_nothing(course):
    def answer(name):
        history = History(course)
        for i in range(40):
            history.record(f"{name}{i}", True)

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(answer, "abcd"))
    assert len(History(course).attempts()) == 160


def test_damage_costs_only_its_own_line(course):
    History(course).record("a", True)
    line = {"format": 1, "time": "9999-12-31T00:00:00+00:00", "kind": "clock", "right": True}
    odd = [line, line | {"format": 2, "kind": "later"}, line | {"time": "noon"}, line | {"kind": []}, [1], None]
    damaged = (course / FILE).read_bytes() + b"\n\xff\x00\n" + "\n".join(map(json.dumps, odd)).encode() + b'\n{"form'
    (course / FILE).write_bytes(damaged)
    History(course).record("b", False)
    assert set(memories(History(course).attempts())) == {"a", "b", "clock"}
    assert (course / FILE).read_bytes().startswith(damaged)


def test_a_read_only_folder_is_owned_up_to_and_caught_up_with(course, monkeypatch):
    def refuse(*_args, **_options):
        raise PermissionError

    widget = practice(7)
    with monkeypatch.context() as patch:
        patch.setattr(Path, "open", refuse)  # permissions do not bind an administrator
        widget.reveal()
    assert "not saved" in widget.tally and widget.solution
    widget.next()
    widget.reveal()
    assert "not saved" not in widget.tally and len(History(course).attempts()) == 2


def test_outside_a_course_nothing_is_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    widget = practice(7)
    widget.reveal()
    assert "outside the course" in widget.tally and not any(tmp_path.iterdir())


def test_each_success_lengthens_the_wait():
    once, thrice = [Attempt(ago(10), "a", True)], [Attempt(ago(days), "a", True) for days in (25, 22, 10)]
    assert (memories(once)["a"].state, memories(thrice)["a"].state) == ("due", "known")


@pytest.mark.parametrize("seed", range(5))
def test_weak_then_due_then_new_then_known_and_a_miss_comes_back(seed):
    deck, history = kinds_of(3), History(None)
    known, due, overdue, weak = (kind.name for kind in deck[:4])
    tries = [(0, known, True), (9, due, True), (90, overdue, True), (1, weak, False)]
    history.own += [Attempt(ago(days), name, right) for days, name, right in tries]
    dealt = (kind.name for kind, _ in neediest_first(deck, history, Random(seed)))
    assert next(dealt) == weak
    history.record(weak, False)
    rest = [next(dealt) for _ in deck]
    assert rest[:2] == [overdue, due] and rest[3] == weak and rest[-1] == known and len(set(rest)) == len(deck)
