"""Spoil good samples, and insist that a parser gives a result or an error of its own.

`MUTANTS=50 python start.py test tests/test_parsers.py` tries fifty times as many.
"""

import os
import re
import traceback
import warnings
from copy import deepcopy
from pathlib import Path
from random import Random

from stad57.core.files import PACKAGE

TIMES = float(os.environ.get("MUTANTS", 1))
ODD_TEXT = [*"\n\t ,;:.-+/\\=()[]{}<>\"'#$%*_^|?", "", "0", "1", "13", "53", "99", "9999", "0001", "9" * 30, "1e999"]
ODD_TEXT += ["nan", "inf", "²", "٣", "é", "İ", "−", "\x00", "\ufeff", "..", "[" * 40]
ODD_VALUES = [None, True, 0, -1, 0.5, 10**400, float("nan"), "", "x", "\ud800", [], [None], [[]], {}, {"x": None}]


def spoilt_text(rng, text, others=()):
    """The text with a few of its words or signs dropped, doubled or replaced, perhaps by pieces of the `others`."""
    pieces = re.findall(r"\d+|[^\W\d]+|\W", text)
    for _ in range(rng.choice([1, 1, 2, 3])):
        place = rng.randint(0, len(pieces))
        borrowed = re.findall(r"\w+|\W", rng.choice([text, *others])) or [""]
        new = rng.choice([[rng.choice(ODD_TEXT)], [rng.choice(borrowed)], pieces[place : place + 3] * 2, []])
        pieces[place : place + rng.choice([0, 1, 1, 1, 4])] = new
    return "".join(pieces)


def spoilt(rng, sample, others=()):
    """Text or bytes with a few slips, or a document of lists and dictionaries with one part lost or replaced."""
    if isinstance(sample, str):
        return spoilt_text(rng, sample, [other for other in others if isinstance(other, str)])
    if isinstance(sample, bytes):
        place = rng.randint(0, len(sample))
        return sample[:place] + rng.randbytes(rng.randint(0, 2)) + sample[place + rng.choice([0, 1, 2, 10**6]) :]
    if not isinstance(sample, dict | list) or not sample or rng.random() < 0.05:
        return deepcopy(rng.choice(ODD_VALUES))
    copy = sample.copy()
    key, luck = rng.choice(list(copy) if isinstance(copy, dict) else range(len(copy))), rng.random()
    if luck < 0.1:
        del copy[key]
    else:
        copy[key] = deepcopy(rng.choice(ODD_VALUES)) if luck < 0.4 else spoilt(rng, copy[key])
    return copy


def survives(parse, samples, rounds, errors=ValueError):
    """Each mutant parses with no warning, or meets a `raise` of ours of one of the `errors`. Some must parse."""
    rng, faults, samples = Random(f"{parse.__qualname__} {TIMES}"), {}, list(samples)
    parsed = 0
    for _ in range(round(rounds * TIMES)):
        mutant = spoilt(rng, rng.choice(samples), samples)
        try:
            with warnings.catch_warnings(action="error"):
                parse(mutant)
            parsed += 1
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)
            last = [frames[0], *(frame for frame in frames if Path(frame.filename).is_relative_to(PACKAGE))][-1]
            if not (isinstance(error, errors) and last is frames[-1] and last.line.startswith("raise")):
                where = f"{Path(last.filename).name}:{last.lineno} {type(error).__name__}"
                faults.setdefault(where, f"{where}: {error!s:.150} from {mutant!r:.500}")
    assert not faults, "\n".join(faults.values())
    assert parsed
