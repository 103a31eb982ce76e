"""Each lab's statements, model answers and problems agree with one another."""

from copy import deepcopy
from functools import cache

import numpy as np
import pytest

from stad57.checks.problem import all_problems
from tests.course import SOLUTIONS, read

PROBLEMS = all_problems()
NOTEBOOKS = [read(path).cells for path in SOLUTIONS if path.stem[:2].isdigit() and path.stem[2] == "-"]
PLACES = {cell.metadata.nbgrader.grade_id: (cells, i) for cells in NOTEBOOKS for i, cell in enumerate(cells)}
each_problem = pytest.mark.parametrize("name", [name for name in PROBLEMS if name in PLACES])


def statement(name):
    cells, index = PLACES[name]
    return cells[index - 1].source


@cache
def model_answer(name):
    """From the set-up cell and the answers up to this one."""
    cells, index = PLACES[name]
    setup, *later = [cell for cell in cells[: index + 1] if cell.cell_type == "code"]
    namespace = {}
    for cell in [setup, *(cell for cell in later if cell.metadata.nbgrader.solution)]:
        exec(cell.source, namespace)
    return namespace[name]


def cases(name):
    return list(PROBLEMS[name].cases(np.random.default_rng(0)))


def numbers(result):
    return np.concatenate([np.ravel(part) for part in (result if isinstance(result, tuple) else [result])])


@each_problem
def test_the_parts_of_a_result_have_the_names_that_the_statement_gives(name):
    problem = PROBLEMS[name]
    result = problem.reference(*cases(name)[0])
    assert len(problem.parts) == (len(result) if isinstance(result, tuple) else 0)
    assert not problem.parts or f"`({', '.join(problem.parts)})`" in statement(name)


@each_problem
def test_the_opening_instructions_name_what_is_banned_in_scipy_and_pandas(name):
    instructions = PLACES[name][0][0].source
    banned = [ban.partition(".")[2] for ban in PROBLEMS[name].bans if "." in ban]
    assert [ban for ban in banned if f"`{ban}`" not in instructions] == []


@each_problem
@pytest.mark.filterwarnings("ignore")
def test_the_model_answer_treats_integers_as_floats(name):
    """Each array in turn is rounded, and passed with both types. Rounding can spoil a model, which is then skipped."""
    answer = model_answer(name)
    for case in cases(name)[:3]:
        for i in [i for i, value in enumerate(case) if isinstance(value, np.ndarray) and np.isfinite(value).all()]:
            floats, integers = ((*case[:i], case[i].round().astype(kind), *case[i + 1 :]) for kind in (float, int))
            try:
                expected = numbers(answer(*deepcopy(floats)))
            except (ValueError, ZeroDivisionError):
                continue
            if np.isfinite(expected).any():
                np.testing.assert_allclose(numbers(answer(*deepcopy(integers))), expected, rtol=1e-6, atol=1e-9)
