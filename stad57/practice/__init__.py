"""Randomised exam practice. `import stad57` loads this file, so it imports nothing until it is used."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .widget import Practice


def practice(lecture: int | None = None, seed: int | None = None) -> "Practice":
    """Hand calculations with fresh numbers, instant marking and worked solutions.

    `practice(lecture=7)` starts on one lecture, and `practice()` mixes them all. The menu changes the topic.
    With a `seed`, everyone gets the same questions in the same order.

    For a paper to print, with a separate answer key, run `from stad57 import mock_exam` and then `mock_exam(seed=1)`.
    """
    from .widget import Practice

    return Practice(lecture, seed)
