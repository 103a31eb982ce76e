"""The kinds of slip that a small edit can undo, and the words for each. They say where to look, never what to write."""

from typing import NamedTuple

from .source import Change

SLIPS = {
    "off by one": "`{}` is off by one. Python counts from 0, and a range or a slice stops before its end.",
    "one out": "`{}` is out by one. Compare it with the formula.",
    "position": "`{}` is not the right whole number. Work out by hand what it should be in the case below.",
    "ends": "`{}` does not start or stop in the right place.",
    "dropping": "`{}` picks one value, and a slice is needed. Unlike in R, a negative position drops nothing.",
    "picking": "`{}` holds more than is wanted here. Pick out the part that you need.",
    "leading": "`{}` lacks a value at one end, such as the one for lag 0.",
    "sign": "A sign is wrong in `{}`.",
    "operator": "`{}` uses the wrong operation.",
    "product": "`{}` uses the wrong kind of product: `*` works entry by entry, and `@` is R's `%*%`.",
    "division": "`{}` uses the wrong kind of division: `//` rounds down, and `/` does not.",
    "caret": "`{}` is not a power. Python writes a power as `**`, not as R's `^`.",
    "brackets": "Brackets are missing or misplaced in `{}`. Powers go first, then `*` and `/` from left to right.",
    "power": "`{}` has the wrong power: a square or a square root is missing, or is one too many.",
    "inverse": "`{}` is upside down, or an inverse is missing.",
    "order": "The parts of `{}` are in the wrong order.",
    "reversed": "`{}` runs in the wrong direction. Which end holds the newest value, or lag 1?",
    "transpose": "`{}` has its rows and columns the wrong way round.",
    "axis": "`{}` works along the wrong axis.",
    "extra": "`{}` has a term, a factor or a step that does not belong.",
    "factor": "A factor or a divisor is missing or wrong at `{}`.",
    "term": "A term that should be added or subtracted is missing at `{}`.",
    "mean": "`{}` still has its mean in it.",
    "step": "A step is missing: something must be done to `{}` before it is used.",
    "size": "`{}` can be negative or complex here, and only its size should count.",
    "list": "`{}` mixes up lists and arrays: `+` joins two lists, but adds to each entry of an array.",
    "number": "The number in `{}` is not the right one.",
    "fixed": "`{}` has a fixed number where the value should vary.",
    "name": "`{}` is not the variable that is needed here.",
    "function": "`{}` calls the wrong function.",
    "option": "`{}` needs other options. Its defaults may not be R's: press Shift+Tab on it.",
    "condition": "The test `{}` is not the right one. Try it at the boundary.",
    "stray": "`{}` is never set in your function, so it is left over from another cell. Work from the arguments.",
    "alias": "`{}` changes or shares an array that is still needed. `=` makes no copy, and `+=` works in place.",
    "integers": "`{}` makes an array of integers, which cuts off the decimals of whatever is stored in it.",
    "early return": "This `return` is inside the loop, so the function ends on the first pass.",
    "no return": "The result is worked out, but never returned.",
    "discarded": "`{}` makes a new value and changes nothing, so its result must be stored.",
    "none": "`{}` stores `None`. A list's method changes the list itself, and returns nothing.",
    "indentation": "This line is at the wrong depth. Should it run on every pass of the loop, or once?",
    "sequence": "This line runs at the wrong moment: a value is used before its update, or after it.",
    "stale": "`{}` has already been updated by this point, and its earlier value is the one needed.",
    "accumulate": "`{}` mixes up replacing a value with adding to it.",
    "exit": "The loop does not stop when it should.",
    "needless": "This line does something that the method does not call for.",
}


class Edit(NamedTuple):
    """`cost` is about 1 for a slip of the pen, and 4 for something that few would get wrong."""

    cost: float
    slip: str
    subject: str  # the student's own expression
    lines: tuple[int, ...]
    changes: tuple[Change, ...]

    @property
    def words(self) -> str:
        return SLIPS[self.slip].format(self.subject if len(self.subject) <= 60 else self.subject[:57] + "…")
