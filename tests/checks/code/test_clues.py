"""A wrong answer that matches no known mistake still gets a true clue."""

from dataclasses import replace

import numpy as np
import pytest

from stad57.checks.code import checker
from stad57.checks.code.trial import lend
from stad57.checks.problem import all_problems
from stad57.checks.reply import CheckFailed

RIGHT = {name: lend(problem.reference) for name, problem in all_problems().items()}
acvf, mse, squares = RIGHT["sample_acvf"], RIGHT["arma11_mse"], RIGHT["conditional_squares"]


@pytest.fixture
def reply(monkeypatch):
    """The checker's first line, were it to know no mistakes and find no line."""

    def first_line(name, answer):
        monkeypatch.setattr(checker, "locate", lambda *args, named: "")
        with pytest.raises(CheckFailed) as caught:
            checker.check_function(answer, replace(all_problems()[name], mistakes=[]), 0)
        assert caught.value.outcome == "wrong value"
        return str(caught.value).splitlines()[0]

    return first_line


def mean_added(x, max_lag):
    d = x + x.mean()
    return [d[h:] @ d[: len(d) - h] / len(d) for h in range(max_lag + 1)]


@pytest.mark.parametrize(
    "name, answer, words",
    [
        ("sample_acvf", mean_added, "right when x has mean 0"),
        ("sample_acvf", lambda x, m: acvf(x, m) + 2, "Every value is 2 too high"),
        ("sample_acvf", lambda x, m: np.r_[0, acvf(x, m)[1:]], "Only the first value is wrong"),
        ("psi_weights", lambda *case: np.r_[0, RIGHT["psi_weights"](*case)[:-1]], "one position too late"),
        ("psi_weights", lambda *case: np.r_[RIGHT["psi_weights"](*case)[1:], 0], "one position too early"),
        ("companion_matrix", lambda phi: RIGHT["companion_matrix"](phi).T, "transpose"),
        ("arma11_mse", lambda *case: mse(*case) / 2, "Every value is 0.5 times"),
        ("arma11_mse", lambda *case: mse(*case) - 1, "Every value is 1 too low"),
        ("arma11_mse", lambda *case: mse(*case) ** 0.5, "the square root of the right value"),
        ("arma11_mse", lambda f, t, s, m: mse(f, t, 1, m), "Changing sigma2 has no effect"),
        ("arma11_mse", lambda f, t, s, m: mse(f, t, s**3, m), "right when sigma2 is 1"),
        ("arma11_mse", lambda f, t, s, m: mse(f, t / 2, s, m), "right when theta is 0"),
        ("arma11_mse", lambda f, t, s, m: mse(f, t, s, 2 * m - 1), "right when phi is 0, or when m is 1"),
        ("conditional_squares", lambda x, f, t: squares(x, f[::-1], t), "right when phi has one coefficient"),
        (
            "arma11_profile",
            lambda x, f, t: np.add(RIGHT["arma11_profile"](x, f, t), [0, f]),
            "right here. It is right when phi",
        ),
    ],
)
def test_the_clue_points_at_the_fault(reply, name, answer, words):
    assert words in reply(name, answer)


def test_one_number_is_not_taken_for_a_pattern(reply):
    assert reply("arma11_mse", lambda f, t, s, m: int(mse(f, t, s, m)) + 0.0).endswith("wrong value.")
    assert reply("arma11_mse", lambda f, t, s, m: mse(f, t, s, m) + np.cos(f + t + s + m)).endswith("wrong value.")


def test_a_clue_does_not_guess_what_an_argument_means(reply):
    """In one problem alpha is a vector of speeds of adjustment, and in another a smoothing weight."""
    text = reply("spread_ar1", lambda alpha, beta, sigma: RIGHT["spread_ar1"](alpha**3, beta, sigma))
    assert "1 − alpha" not in text
    text = reply("smoothed_levels", lambda x, alpha: RIGHT["smoothed_levels"](x, (1 + alpha) / 2))
    assert "when alpha is 1" in text and "1 − alpha" not in text


def test_a_part_is_called_by_its_name():
    problem = replace(all_problems()["yule_walker"], parts=("phi", "sigma2"), mistakes=[])
    with pytest.raises(CheckFailed, match="`sigma2` is wrong, though `phi` is right"):
        checker.check_function(lend(lambda x, p: (problem.reference(x, p)[0], 1.0)), problem, 0)
    with pytest.raises(CheckFailed, match="Here `sigma2` is a single value; yours is 2 value"):
        checker.check_function(lend(lambda x, p: (problem.reference(x, p)[0],) * 2), problem, 0)


def test_right_numbers_in_columns_are_not_called_wrong():
    with pytest.raises(CheckFailed, match="every number is right"):
        answer = lend(lambda *case: np.column_stack(RIGHT["yule_walker_intervals"](*case)))
        checker.check_function(answer, replace(all_problems()["yule_walker_intervals"], mistakes=[]), 0)


def test_nan_is_not_blamed_on_an_argument(reply):
    text = reply("sample_acvf", lambda x, m: acvf(x, m) * np.nan)
    assert "NaN" in text and "Changing" not in text


@pytest.mark.parametrize("name", RIGHT)
def test_every_known_mistake_would_get_a_reply_if_it_were_unknown(name):
    problem = all_problems()[name]
    for mistake in problem.mistakes[:3]:
        with pytest.raises(CheckFailed, match="expected"):
            checker.check_function(lend(mistake.function), replace(problem, mistakes=[]), 0)
