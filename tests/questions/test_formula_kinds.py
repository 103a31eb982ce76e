"""Questions with a formula for an answer: their keys, their slips, their working and their marking."""

import re
from random import Random

import numpy as np
import pytest
from scipy.linalg import toeplitz
from scipy.signal import freqz, lfilter
from scipy.stats import norm
from statsmodels.tsa.arima_process import arma2ma, arma_acf, arma_acovf

from stad57 import derivation, practice
from stad57.questions import markup
from stad57.questions.catalogue import kinds_in
from stad57.questions.marking import mark

KINDS = {kind.name: kind for kind in kinds_in("formula_questions")}
VALUES = {"phi": 0.6, "theta": 0.3, "Theta": -0.7, "theta1": 0.4, "theta2": -0.8, "sigma": 1.5, "t": 9, "b": 2, "c": 5}
VALUES |= {"alpha": 0.2, "beta": 0.7, "omega": 0.13, "tau": 0.8, "cos": np.cos, "pi": np.pi}


def lags(weights):
    return [weights.get(lag, 0) for lag in range(max(weights) + 1)]


def interpolated(k):
    rho = arma_acf([1, -0.6], [1], 2 * k + 1)
    return np.linalg.solve([[1, rho[2 * k]], [rho[2 * k], 1]], [rho[k], rho[k]]).sum() * 7


def holt_error(m):
    """The level and slope, shocked once by 1, make the weights of the shocks."""
    moves = [np.linalg.matrix_power([[1, 1], [0, 1]], j) @ [0.2, 0.7] for j in range(m - 1)]
    return 2.25 * (1 + sum(state.sum() ** 2 for state in moves))


def posterior_slope(j, k):
    slope = np.linspace(-10, 10, 4001)
    return np.average(
        slope, weights=norm.pdf(slope, 0, 0.8) * norm.pdf(7, j * slope, 1.5) * norm.pdf(7, k * slope, 1.5)
    )


def slope_variance(a, b, c):
    (weights,) = np.linalg.pinv([[a], [b], [c]])
    return weights @ toeplitz(arma_acovf([1, -0.6], [1], 3, 2.25)) @ weights


def differenced_spectrum(s):
    _, (response,) = freqz(np.convolve([1, 0.3], lags({0: 1, s: -1})), worN=[0.13], fs=1)
    return 2.25 * abs(response) ** 2


def hidden_state(c, m):
    gamma = arma_acovf([1, -0.6], [1], m + 1, 2.25)
    return 7 * c * gamma[m] / (c * c * gamma[0] + 0.64)


ORACLES = {  # at VALUES, with every observed value equal to 7
    "filtered_noise_formula": lambda a, c, k: 2.25 * np.correlate(*[lags({0: a, k: 0.3, 2 * k: -c})] * 2, "full")[k],
    "random_walk_formula": lambda c, k: 2.25 * sum((1 + c * (j <= 9)) ** 2 for j in range(1, 10 + k)),
    "differenced_trend_formula": lambda s: np.diff(np.polyval([5, 2, 1], [9, 9 + s]))[0],
    "psi_weight_formula": lambda k, later: arma2ma([1, -0.6], lags({0: 1, k: 0.3}), 9)[k + later],
    "ma_acf_formula": lambda a, b, pair: arma_acf([1], lags({0: 1, a: 0.4, b: -0.8}), 9)[(a, b, b - a)[pair]],
    "interpolation_formula": interpolated,
    "ar1_forecast_formula": lambda c, m: np.polyval([7] + [c] * m, 0.6),
    "one_lag_formula": lambda k: arma_acovf(lags({0: 1, k: -0.6}), [1], 9, 2.25)[k],
    "ima_error_formula": lambda m: 2.25 * sum(arma2ma([1, -1], [1, 0.3], m) ** 2),
    "seasonal_ma_formula": lambda s, offset: arma_acovf([1], np.convolve([1, 0.3], lags({0: 1, s: -0.7})), 15, 2.25)[
        s + offset
    ],
    "conditional_squares_formula": lambda a, b, c: sum(lfilter([1], [1, 0.3], [a, b, c]) ** 2),
    "wrong_model_formula": lambda k, offset: arma_acovf([1], np.convolve([1, -0.6], lags({0: 1, k: 0.3})), 15, 2.25)[
        k + offset
    ],
    "holt_error_formula": holt_error,
    "impulse_response_formula": lambda k, later: 2.25 * lfilter(lags({k: 5}), [1, -2], 0.6 ** np.arange(9))[k + later],
    "common_trend_formula": lambda a, c, k: (
        2.25 * (a * a + c * c) + 0.64 * sum((c * a - a * c * (j <= 9)) ** 2 for j in range(1, 10 + k))
    ),
    "posterior_slope_formula": posterior_slope,
    "slope_variance_formula": slope_variance,
    "differenced_spectrum_formula": differenced_spectrum,
    "hidden_state_formula": hidden_state,
    "garch_forecast_formula": lambda c, m: np.polyval([c] + [0.13] * (m - 1), 0.9),
}


def value(formula):
    formula = re.sub(r"[XY]\[.*?\]", "7", formula).replace("gamma(0)", "(2.25 / 0.64)")
    python = re.sub(r"(?<=[\w)]) (?=[\w(])", "*", formula).replace("^", "**")
    return eval(python, dict(VALUES))


@pytest.mark.parametrize("name", KINDS)
def test_the_answer_agrees_with_an_independent_one(name):
    questions = [KINDS[name].draw(Random(seed)) for seed in range(60)]
    assert len({question.answer + question.wanted for question in questions}) >= 5
    for question in questions:
        assert value(question.answer) == pytest.approx(ORACLES[name](**question.given)), question.given
        offered = [question.answer, *question.slips.values()]  # a quiz has these as its options
        assert len({round(value(formula), 9) for formula in offered}) == len(offered), question.given


@pytest.mark.parametrize("name", KINDS)
def test_the_working_holds_and_each_slip_is_named(name):
    for question in (KINDS[name].draw(Random(seed)) for seed in range(3)):
        work = derivation("\n".join(question.steps), question.model, question.goal)
        assert work.goal_reached and {line.status for line in work.lines} <= {"right", "defined"}, work
        assert mark(question, question.answer).outcome == "right" and len(question.slips) >= 3
        assert mark(question, question.wanted).outcome == "unmarked"
        for advice, wrong in question.slips.items():
            assert mark(question, wrong) == ("wrong", advice)
        assert not re.search(r"[\\$]|<code>", markup.statement(question) + markup.solution(question))


@pytest.mark.parametrize(
    "entry, outcome",
    [
        ("phi^2 (phi + theta)", "right"),
        (r"\psi_3 = \phi^3 + \theta\phi^2", "right"),
        ("φ³ + θφ²", "right"),
        ("phi**3 + theta*phi**2", "right"),
        ("psi(3) = sum(phi^j, j=0..3)", "wrong"),
        ("phi^3 + theta phi", "wrong"),
        ("0.3", "wrong"),
        ("phi psi(2)", "unmarked"),
        *((entry, "unmarked") for entry in ["", "=", "kappa", "a phi", "phi^(3", "no idea", "# x", "1/0", "(" * 5000]),
    ],
    ids=lambda given: given[:20],
)
def test_any_spelling_is_marked_and_nonsense_is_not(entry, outcome):
    assert mark(KINDS["psi_weight_formula"].pose(k=1, later=2), entry).outcome == outcome


def test_a_formula_is_echoed_typeset_and_other_text_stays_text():
    widget = practice(seed=1)
    widget.choose("03: A ψ weight, as a formula")
    widget.preview("phi / (1 - theta)")
    assert "<mfrac>" in widget.echo and not widget.tally
    for entry in ("<img src=x>", "(" * 5000, "", "phi, theta"):
        widget.check(entry)
        assert "<img" not in widget.echo + widget.feedback
