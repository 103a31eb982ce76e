"""The answer folded under each of a lecture's pads is one that the pad accepts."""

import re
from itertools import pairwise

from stad57 import derivation
from tests.course import LECTURES, each, read


@each(LECTURES)
def test_folded_answers_reach_their_goals(path):
    pads = [pair for pair in pairwise(read(path).cells) if pair[0].source.startswith("derivation_pad(")]
    assert pads
    for pad, answer in pads:
        setting = eval(pad.source, {"derivation_pad": lambda *start, **setting: setting})
        lines = re.search(r"```text\n(.*?)```", answer.source, flags=re.S)[1]
        verdict = str(derivation(lines, **setting)).splitlines()[-1]
        assert verdict.startswith("Every step holds.") and "Goal reached" in verdict, pad.source
