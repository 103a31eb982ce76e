"""True lines pass and false lines do not, in every kind of model and spelling."""

import json
from pathlib import Path

import pytest

from stad57 import derivation

HERE = Path(__file__).parent
WANTED = {
    "+": {"right", "follows"},
    "x": {"wrong"},
    "=": {"defined"},
    ".": {"noted"},
    "?": {"unsure"},
    "!": {"unreadable"},
}
BLOCKS = [block.splitlines() for block in (HERE / "lines.txt").read_text(encoding="utf-8").split("\n\n")[1:]]
# Model-labelled, by a writer who had not seen the grammar.
UNSEEN = json.loads((HERE / "unseen.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("block", BLOCKS, ids=lambda block: block[0][:40])
def test_each_line_gets_its_verdict(block):
    model, *lines = block
    work = derivation("\n".join(line[2:] for line in lines), model)
    found = zip(lines, work.lines, strict=True)
    assert [(text, line.status, line.message) for text, line in found if line.status not in WANTED[text[0]]] == []


def test_derivations_written_without_sight_of_the_grammar():
    works = [derivation(case["text"], case["model"]) for case in UNSEEN]
    assert [work.first_wrong for work in works] == [case["first_wrong"] for case in UNSEEN]
    assert [line.text for work in works for line in work.lines if line.status in ("unreadable", "unsure")] == []
