"""A seed poses what it did in release 0.1.0, whatever kinds have been added. The digests were made by that release."""

from hashlib import sha256

import pytest

from stad57 import practice
from stad57.questions.catalogue import kinds_of
from stad57.study.mock_exam import _draw

PRACTICE = """9e5eb3a5ba41 d31778ff45ac 1818212d301e ebb553e2bf51 53dad20944c9 fa676f394aae 5c3ae28e6caf a7a04a295028
d7ad70cbc1ea aef6a7359935 6b4d5cda5cb3 85eb3b408f8c 0ddeb6805fbb 9e1f74cce395 702353fea309 2a693a3bd61a"""
EXAMS = [(1, range(1, 16), 15, "f0211b1fb09d"), (2, range(1, 8), 30, "aa72954d9ea7"), (3, [6], 5, "7275f12a6022")]


def digest(posed):
    return sha256("".join(title + repr(question.given) for title, question in posed).encode()).hexdigest()[:12]


def asked(widget, count):
    for _ in range(count):
        yield widget.card["title"].split(" · ")[-1], widget.question
        widget.next()


@pytest.mark.parametrize("lecture, released", list(enumerate(PRACTICE.split())))
def test_practice(lecture, released):
    assert digest(asked(practice(lecture or None, seed=lecture), 6 if lecture else 60)) == released


@pytest.mark.parametrize("seed, lectures, count, released", EXAMS)
def test_mock_exam(seed, lectures, count, released):
    assert digest((kind.title, question) for kind, question in _draw(seed, list(lectures), count)) == released


def test_newer_kinds_are_within_a_seeds_reach():
    titles = {kind.title for kind in kinds_of(3)}
    assert {title for title, _ in asked(practice(3, seed=1, every_kind=True), len(titles))} == titles
    assert {kind.title for kind, _ in _draw(1, [3], len(titles), every_kind=True)} == titles
    assert practice(16, seed=1).card == practice(16, seed=1).card
