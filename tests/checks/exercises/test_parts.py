"""Each kind of part accepts every honest answer, and names what is wrong with the others."""

from itertools import permutations
from random import Random

import numpy as np
import pandas as pd
import pytest

from stad57 import ARMA, fit_ar, fit_arima, load
from stad57.checks.exercises import Choice, Equation, FalseStep, FittedModel, Number, Slip, Step, simulate
from stad57.checks.exercises.exercise import all_exercises
from stad57.checks.exercises.printouts import arima_printout
from stad57.checks.exercises.proof import Ordering


@pytest.mark.parametrize("answer", [0.533, 0.53, 8 / 15, "8/15", "0,533", np.float32(0.5333), pd.Series([0.533])])
def test_a_number_may_be_given_in_many_ways(answer):
    assert Number("", 8 / 15).judge(answer).share == 1


def test_a_wrong_number_is_explained():
    part = Number("", 8 / 15, [Slip("half", "That is ρ(1).", 0.4)])
    assert part.judge(0.4001).mistake == "half" and part.judge(-0.533).mistake == "wrong sign"
    assert "very close" in part.judge(0.52).advice and part.judge(0.52).share == 0
    assert Number("", 2).judge(2.004).share == 0 == Number("", 0.012).judge(0.01).share
    assert part.is_fair() and not Number("", 0.41, part.slips).is_fair()


def test_short_options_are_typed_and_long_ones_lettered():
    short = Choice("", "AR(2)", {"MA(2)": "Its ACF would cut off.", "AR(2)": "skipped"})
    assert short.judge(" ar (2)").share == 1 and short.judge("ma2").advice == "Its ACF would cut off."
    long = Choice("", "The variance grows with time", {"The mean grows with time": "Look at the level."})
    long.shuffle(Random(3))
    letter = next(letter for letter, text in long.options().items() if text == long.key)
    assert long.judge(f"({letter.upper()})").share == long.judge(long.key).share == 1
    assert "Give one of" in long.judge("c").advice


def test_a_proof_passes_in_exactly_the_orders_that_respect_its_steps():
    steps = {"a": Step(""), "b": Step("", "a"), "c": Step("", "a"), "d": Step("", "b c"), "e": FalseStep("", "No.")}
    part = Ordering(steps, Random(1))
    orders = ["".join(order) for size in range(1, 6) for order in permutations(steps, size)]
    verdicts = {order: part.judge(", ".join(part.letters[name].lower() for name in order)) for order in orders}
    assert [order for order, verdict in verdicts.items() if verdict.share] == ["abcd", "acbd"]
    assert [verdicts[order].mistake for order in ("bacd", "abd", "abc", "abecd")] == [
        "step out of order",
        "step missing",
        "step missing",
        "e",
    ]


EQUATION = Equation(
    "X[t] = 6.737 + 1.3541 X[t-1] - 0.4632 X[t-2] + W[t]",
    [Slip("signs", "Signs.", "X[t] = 6.737 - 1.3541 X[t-1] + 0.4632 X[t-2] + W[t]")],
)


@pytest.mark.parametrize(
    "answer",
    [
        "x_t = 6.737 + 1.3541x_{t-1} − 0.4632x_{t-2} + w_t",
        "(1 - 1.3541 B + 0.4632 B^2) X[t] = 6.737 + W[t]",
        "X[t] - 61.751 = 1.3541 (X[t-1] - 61.751) - 0.4632 (X[t-2] - 61.751) + W[t]",
        "X[t] = 6.74 + 1.354 X[t-1] - 0.463 X[t-2] + W[t]",
    ],
)
def test_an_equation_passes_in_any_form(answer):
    assert EQUATION.judge(answer).share == 1


@pytest.mark.parametrize(
    ("answer", "mistake"),
    [
        ("(1 + 1.3541 B - 0.4632 B^2) X[t] = 6.737 + W[t]", "signs"),
        ("W[t] = W[t]", "noise left out"),
        ("X[t] = 6.737 + 1.3541 X[t-1] - 0.4632 X[t-2]", "noise left out"),
        ("X[t] = 1.3541 X[t-1] - 0.4632 X[t-2] + W[t]", None),
        ("Cov(X[t], W[t-1]) = 1.3541 sigma^2", None),
    ],
)
def test_another_equation_does_not(answer, mistake):
    verdict = EQUATION.judge(answer)
    assert (verdict.share, verdict.mistake) == (0, mistake)


def test_any_defensible_model_passes_for_any_student():
    for student in map(str, range(12)):
        task = all_exercises()["ar_analysis"].task(student)
        x, p = task.series, task.key.order
        for fit in (fit_ar(x.to_numpy(), p, "mle"), fit_ar(x, p + 1), fit_arima(x, (p, 0, 0))):
            assert task.parts.judge(fit).share == 1, (student, fit)


def test_a_poor_model_is_told_what_is_poor():
    whole = simulate(ARMA([1.1, -0.5], mean=50), 312, seed=4)
    x = whole.iloc[:300]
    part = FittedModel(x, whole.iloc[300:], [lambda x: fit_ar(x, 2)])
    assert part.judge(fit_ar(np.log(x), 2)).share == 1
    assert part.judge(fit_ar(x, 1)).mistake == "residuals not white"
    assert "more terms than it needs" in part.judge(fit_ar(x, 20)).advice
    assert part.judge(fit_ar(x.iloc[:-5], 2)).mistake == "fitted to other data"
    with_trend = fit_arima(x, (2, 0, 0), regressors=np.arange(300.0))
    assert "no regressors" in part.judge(with_trend).advice
    stuck = FittedModel(x, np.full(12, x.iloc[-1] + 0.01), part.good)
    assert stuck.judge(fit_ar(x, 2)).mistake == "no better than naive"


def test_a_printout_is_laid_out_as_r_lays_it_out():
    fit = fit_arima(np.log(load("varve")), (0, 1, 1), constant=False)
    assert arima_printout(fit, "arima(x = x, order = c(0, 1, 1))").splitlines()[3:] == [
        "Coefficients:",
        "          ma1",
        "      -0.7705",
        "s.e.   0.0341",
        "",
        "sigma^2 estimated as 0.2353:  log likelihood = -440.72,  aic = 885.44",
    ]
