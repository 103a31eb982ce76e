"""The warm-up in lecture 00. It is also the shortest example of a problem."""

import numpy as np

from ...checks.cases import series
from ...checks.problem import Mistake, Problem
from ...core.arguments import Array


def monthly_changes(x: Array) -> Array:
    return np.diff(x)


PROBLEMS = (
    Problem(
        monthly_changes,
        returns="the n − 1 changes",
        cases=lambda rng: [(np.array([3.0, 1, 4, 9]),), *((series(rng, n),) for n in (2, 7, 50))],
        bans={"difference"},
        hints=[
            "A change is a value less the one before it. The first value has none before it.",
            "x[1:] holds the later value of each pair, and x[:-1] the earlier.",
        ],
        mistakes=[
            Mistake(
                "subtracted the wrong way",
                "every sign is flipped. A change is the later value less the earlier one, so that a rise is positive.",
                lambda x: -np.diff(x),
            ),
            Mistake(
                "measured from the start",
                "these are changes since the first value. Compare each value with the one just before it.",
                lambda x: x[1:] - x[0],
            ),
            Mistake(
                "R's negative index",
                "x[-1] is the last value in Python, where R would drop the first. All but the first is x[1:].",
                lambda x: x[-1] - x[:-1],
            ),
        ],
    ),
)
