"""Each problem set asks for every skill, and each "Your turn" step in a lecture can be done."""

import re
from collections import Counter

from stad57 import derivation
from stad57.checks.exercises.exercise import IDENTIFIER, exercise_sets
from tests.course import LECTURES, PROBLEM_SETS, ROOT, each, read


@each(PROBLEM_SETS)
def test_problem_set_is_complete(path):
    cells = {cell.metadata.nbgrader.grade_id: cell for cell in read(path).cells}
    tests = {tag.removesuffix("-test"): cell for tag, cell in cells.items() if cell.metadata.nbgrader.grade}
    (exercises,) = [exercises for exercises in exercise_sets() if exercises.keys() == tests.keys()]
    for name, cell in tests.items():
        assert cell.source == f'check("{name}", marks={cell.metadata.nbgrader.points})'
        assert cell.metadata.tags == [exercises[name].skill]
        assert (f"{name}-question" in cells) == exercises[name].is_personal
    skills = Counter(exercise.skill for exercise in exercises.values())
    assert skills.keys() == {"derive", "prove", "hand", "read", "analyse"} and skills["derive"] >= 2
    assert f"{sum(cell.metadata.nbgrader.points for cell in tests.values())} marks" in cells["title"].source
    assert IDENTIFIER in cells
    lecture = ROOT / "lectures" / path.name.replace("p-", "-", 1)
    assert lecture.name in cells["title"].source


@each(PROBLEM_SETS)
def test_a_form_is_handed_out_blank(path):
    released = read(ROOT / "exercises" / path.stem / path.name)
    for source, cell in zip(read(path).cells, released.cells, strict=True):
        if cell.metadata.nbgrader.solution:
            assert cell.source == source.source.partition("### BEGIN SOLUTION")[0].rstrip()


@each(LECTURES)
def test_your_turn_can_be_done(path):
    cells = read(path).cells
    for before, cell, after in zip(cells, cells[1:], cells[2:], strict=False):
        if cell.cell_type == "code" and cell.source.startswith("derivation_pad(") and "goal=" in cell.source:
            asked = eval(cell.source, {"derivation_pad": lambda text="", **given: {"text": text, **given}})
            assert "**Your turn.**" in before.source and after.source.startswith("<details>")
            assert not derivation(**asked).goal_reached
            work = derivation(**asked | {"text": re.search(r"(?s)```text\n(.*?)```", after.source)[1]})
            assert work.goal_reached and not {"wrong", "unreadable", "unsure"} & {line.status for line in work.lines}, (
                work
            )
