"""The warm-up problem in lecture 00, which shows how a problem set works. It carries no marks."""

import pandas as pd

from ...checks.exercises import Number, Slip, Task, drawn
from ...questions.formulas import add, frac, listed, num
from ...questions.question import several


@drawn(
    "hand",
    ["The mean is the sum over the count.", "A change is the later value less the earlier, so a fall is negative."],
    x=several(4, range(2, 20)),
)
def warm_up(x: list[int]) -> Task:
    mean, change = sum(x) / 4, x[3] - x[2]
    by_three = Slip("divided by n - 1", "A mean divides by the number of values, which is 4.", sum(x) / 3)
    backwards = Slip("subtracted the wrong way", "A change is the later value less the earlier one.", -change)
    return Task(
        f"A series has the four values {listed(x)}.",
        {
            "mean": Number("their mean", mean, [by_three]),
            "change": Number("the last change, $x_4 - x_3$", change, [backwards]),
        },
        [f"The mean is ${frac(add(*x), 4)} = {num(mean)}$.", f"The last change is ${x[3]} - {x[2]} = {change}$."],
        series=pd.Series(x, pd.RangeIndex(1, 5), name="x"),
    )
