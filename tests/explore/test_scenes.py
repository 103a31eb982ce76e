"""Every explorer, swept over its range. A notebook run cannot do this, since it never moves a control."""

import inspect
import itertools
import random
import re
import zlib
from functools import partial

import numpy as np
import pytest

from stad57 import explore
from tests.course import LECTURES, text

pytestmark = [pytest.mark.filterwarnings("error"), pytest.mark.parametrize("name", dir(explore))]


def positions(control):
    """Every value that a control can take."""
    if hasattr(control, "options"):
        return list(control.options)
    count = int((control.max - control.min) / control.step + 1e-9)
    return [round(control.min + i * control.step, 10) for i in range(count + 1)]


def tour(explorer):
    """Settings to visit: each control alone at its ends and at −1, 0 and 1, then corners, then random points."""
    rng, start = random.Random(0), explorer.values
    every = {name: positions(control) for name, control in explorer.controls.items()}
    edges = {
        name: values if isinstance(values[0], str) else sorted({values[0], values[-1]} | {-1, 0, 1} & set(values))
        for name, values in every.items()
    }
    corners = list(itertools.product(*edges.values()))
    yield from (start | {name: value} for name, values in edges.items() for value in values)
    yield from (dict(zip(edges, corner, strict=True)) for corner in rng.sample(corners, min(len(corners), 16)))
    yield from ({name: rng.choice(values) for name, values in every.items()} for _ in range(6))


def test_sweep(name):
    make = getattr(explore, name)
    explorer = make()
    assert list(explorer.controls) == list(inspect.signature(make).parameters)
    assert explorer.screen.size[1] <= 430, "too tall for a laptop"
    assert explorer.screen.keeps, "it does not draw ahead"
    assert "Across: " in explorer.screen.description or "Up: " in explorer.screen.description
    start, first, pictures = explorer.values, explorer.screen.jpeg, set()
    for values in tour(explorer):
        _, (equation, verdict) = explorer.board.frame(partial(explorer._draw, **values))  # with no JPEG to make
        assert 0 < len(equation) <= 95 and 0 < len(verdict) <= 230, values
        assert not re.search(r"\b(nan|inf|None)\b", equation + " " + verdict), values
        picture = np.asarray(explorer.board.figure.canvas.buffer_rgba())
        assert picture[:, [0, -1]].min() > 200 and picture[[0, -1]].min() > 200, f"something is cut off at {values}"
        if len(pictures) < 3:
            pictures.add(zlib.crc32(picture))
    assert len(pictures) == 3
    explorer.set(**values)
    words = explorer.in_words()
    assert len(words) > len(explorer.screen.description) and "could not be put" not in words
    assert make(**explorer.values).screen.jpeg == explorer.screen.jpeg, "the picture depends on earlier settings"
    explorer.set(**start)
    assert explorer.screen.jpeg == first

    for ax in explorer.board.figure.axes:
        if ax.axison:
            assert ax.get_title("left") and (ax.get_xlabel() or ax.get_ylabel())
        if legend := ax.get_legend():
            assert not legend.get_window_extent().overlaps(ax._left_title.get_window_extent()), "key covers title"


def test_a_lecture_uses_it(name):
    assert any(f"explore.{name}(" in text(path, "code") for path in LECTURES)
