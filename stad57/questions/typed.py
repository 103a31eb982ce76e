"""Read numbers as people type them. The text is matched against a pattern, and never run."""

import math
import re

LONGEST = 200
PLAIN = str.maketrans(
    dict.fromkeys("−–—‐‑‒﹣－", "-") | dict.fromkeys("⁄∕÷", "/") | dict.fromkeys("()[]{}×x_", " ") | {"·": "."}
)
DECIMAL = r"[+-]?(?:\d+(?:[.,]\d+|\.)?|\.\d+)(?:e[+-]?\d+)?"
NUMBER = re.compile(rf"({DECIMAL})(?:/({DECIMAL}))?")
# A comma between digits is a decimal point, unless that gives the wrong number of values.
SEPARATORS = (r"(?:[;\s]|,(?!\S)|\band\b)+", r"(?:[;\s,]|\band\b)+")


def read_numbers(text: str, count: int) -> tuple[float, ...]:
    """Exactly `count` decimals or fractions, or else a ValueError that says what to type.

    >>> read_numbers("−0,5; 3/4", 2), read_numbers("(0,1,1)", 3)
    ((-0.5, 0.75), (0.0, 1.0, 1.0))
    """
    if len(text) <= LONGEST:
        plain = re.sub(r"^\s*s?arima", "", text.lower()).translate(PLAIN)  # a model's orders, as software prints them
        tidy = re.sub(r"\s*/\s*", "/", re.sub(r"([+-])\s+", r"\1", plain))
        for separator in SEPARATORS:
            values = tuple(_value(word) for word in re.split(separator, tidy) if word)
            if len(values) == count and all(map(math.isfinite, values)):
                return values
    if count == 1:
        raise ValueError("Type one number, such as -0.53 or 8/15, with any arithmetic already done.")
    raise ValueError(f"Type {count} numbers with spaces between them, and nothing else.")


def _value(word: str) -> float:
    """NaN for a word that is no number."""
    match = NUMBER.fullmatch(word)
    if not match:
        return math.nan
    top, bottom = (float(part.replace(",", ".")) for part in match.groups("1"))
    return top / bottom if bottom else math.nan
