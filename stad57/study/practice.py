"""Practice questions that remember, in the learner's course folder, how they went."""

from __future__ import annotations

from pathlib import Path

from ..questions.history import History
from ..questions.widget import Practice
from .course_folder import find_course


def practice(lecture: int | None = None, seed: int | None = None, every_kind: bool = False) -> Practice:
    """Hand calculations and formulas, with fresh numbers, instant marking and worked solutions.

    Your first try at each is kept in the course folder. What you missed, and what is due for review, comes first.

    lecture     The lecture to start on. By default, all are mixed. The menu changes the topic.
    seed        Gives everyone the same questions in the same order, in every version. No history is read or kept.
    every_kind  A seed mixes a fixed list of kinds, and leaves the rest to the menu. True mixes those in too.

    Returns the question box. For a paper to print, with a separate answer key, see `mock_exam`.

    >>> practice(lecture=7)
    Lecture 07: ...
    """
    return Practice(lecture, seed, every_kind, History(find_course(Path.cwd())))
