"""Problem set 12p: honest routes earn full marks, and the keys agree with independent calculations."""

import re

import numpy as np
import pytest

from stad57 import accuracy, auto_ets, average_forecasts, fit_ets, holt_winters
from stad57.analysis.ets.moments import forecast_moments
from stad57.analysis.ets.recursion import Form, run
from stad57.checks.exercises.exercise import all_exercises
from stad57.theory.forecasting import Forecast
from stad57.units.u12_exponential_smoothing.problem_set import ets_printout

ROUTES = {
    "total_demand_error": [
        """Var(D[n]) = Var((1 + 2 alpha) W[n+1] + (1 + alpha) W[n+2] + W[n+3])
        = sigma^2 ((1 + 2 alpha)^2 + (1 + alpha)^2 + 1)""",
        r"""D_n = W_{n+3} + (1+\alpha) W_{n+2} + (1+2\alpha) W_{n+1}
        \operatorname{Var}(D_n) = \sigma^2 + (1+\alpha)^2 \sigma^2 + (1+2\alpha)^2 \sigma^2
        = (5\alpha^2 + 6\alpha + 3)\sigma^2""",
        """X[n+2] = a[n] + alpha W[n+1] + W[n+2]
        X[n+3] = a[n] + alpha W[n+1] + alpha W[n+2] + W[n+3]
        X[n+1] + X[n+2] + X[n+3] - 3 a[n] = (1 + 2α) W[n+1] + (1 + α) W[n+2] + W[n+3]
        Var(D[n]) = Var((1 + 2α) W[n+1]) + Var((1 + α) W[n+2]) + Var(W[n+3])
        = σ²(3 + 6α + 5α²)""",
    ],
    "damped_trend_as_arima": [
        """Y[t] = phi b[t-1] + alpha W[t] + (1 - alpha)(W[t] - W[t-1])
        (1 - phi B) Y[t] = phi b[t-1] - phi^2 b[t-2] + (1 - phi B)(W[t] - (1 - alpha) W[t-1])
        = phi beta W[t-1] + (1 - phi B)(1 - (1 - alpha) B) W[t]""",
        """X[t] = a[t] + (1 - alpha) W[t]
        X[t] - X[t-1] = a[t] - a[t-1] + (1 - alpha) (W[t] - W[t-1])
        = phi b[t-1] + W[t] - (1 - alpha) W[t-1]
        (1 - phi B) Y[t] = phi (1 - phi B) b[t-1] + (1 - phi B) (W[t] - (1 - alpha) W[t-1])
        = phi beta W[t-1] + W[t] - (1 - alpha + phi) W[t-1] + phi (1 - alpha) W[t-2]""",
        r"""Y_t = \phi b_{t-1} + W_t + (\alpha - 1) W_{t-1}
        Y_{t-1} = \phi b_{t-2} + W_{t-1} + (\alpha - 1) W_{t-2}
        Y_t - \phi Y_{t-1} = \phi b_{t-1} - \phi^2 b_{t-2} + W_t + (\alpha-1-\phi) W_{t-1} + \phi (1-\alpha) W_{t-2}
        = W_t + (\phi\beta + \alpha - 1 - \phi) W_{t-1} + (\phi - \alpha\phi) W_{t-2}""",
    ],
    "best_mixing_weight": [
        r"""\frac{dS}{dw} = 2 w (u^2 + v^2 - 2 r u v) - 2 (u^2 - r u v)
        \frac{dS}{dw} = 0
        \hat w = \frac{u (u - r v)}{u^2 - 2 r u v + v^2}""",
        """S(w) = u^2 + 2 w (r u v - u^2) + w^2 (u^2 + v^2 - 2 r u v)
        dS/dw = 2*(r*u*v - u^2) + 2*w*(u^2 + v^2 - 2*r*u*v) = 0
        w_hat = 1 - (v^2 - r u v)/(u^2 + v^2 - 2 r u v)""",
    ],
}
R_PRINTS = """ETS(A,Ad,N)

Call:
 ets(y = x, model = "AAN", damped = TRUE)

  Smoothing parameters:
    alpha = 0.9984
    beta  = 0.9984
    phi   = 0.803

  Initial states:
    l = 65.5748
    b = 0.6293

  sigma:  0.7049

     AIC     AICc      BIC
815.7589 816.2445 834.9167"""


@pytest.mark.parametrize(("name", "text"), [(name, text) for name, texts in ROUTES.items() for text in texts])
def test_an_honest_route_earns_full_marks(name, text):
    verdict = all_exercises()[name].task("").parts.judge(text)
    assert verdict.share == 1, verdict.advice


@pytest.mark.parametrize("middle", ["", "dS/dw = 0"])
def test_a_wrong_weight_is_not_taken_for_a_definition(middle):
    text = f"dS/dw = -2 (1 - w) u^2 + 2 w v^2 + 2 (1 - 2 w) r u v\n{middle}\nw_hat = u/v"
    assert all_exercises()["best_mixing_weight"].task("").parts.judge(text).share < 1


def test_the_printout_is_laid_out_as_in_r():
    assert ets_printout([0.9984, 0.9984, 0.803], [65.5748, 0.6293], 0.7049, [815.7589, 816.2445, 834.9167]) == R_PRINTS


def posed(name, student):
    """The numbers in a question's formulas, and the task."""
    task = all_exercises()[name].task(student)
    return [float(number) for number in re.findall(r"[$ ](-?[\d.]+)\$", task.text)], task


@pytest.mark.parametrize("student", "abc")
def test_the_keys(student):
    (alpha, beta, gamma, a, b, *c, x), task = posed("holt_winters_by_hand", student)
    path = run([x], Form("A", "A", "A", 4), np.array([alpha, alpha * beta, (1 - alpha) * gamma, 1, a, b, *c]))
    a, b, c = path.level[-1], path.slope[-1], path.season[-1]
    assert list(task.key.values()) == pytest.approx([a, b, c, a + 4 * b + c])

    (alpha, sigma, a, b, m, other, se), task = posed("theta_and_average_by_hand", student)
    smoothed_line = sum(alpha * (1 - alpha) ** j * -b * j for j in range(200))  # of a line that ends at 0
    theta = (b * m + 2 * a - smoothed_line) / 2
    spread = forecast_moments(Form("A", "N", "N"), np.array([alpha, 0, 0, 1, a, 0, 0]), sigma**2, int(m))[1][-1] ** 0.5
    both = average_forecasts([Forecast([theta], [spread], [a]), Forecast([other], [se], [a])])
    assert list(task.key.values()) == pytest.approx([theta, spread, both.se.iloc[0]])

    (a, b), task = posed("read_ets", student)
    alpha, beta, phi, _, _, sigma = map(float, re.findall(r"[=:] +([\d.]+)", task.printout))
    mean, variance = forecast_moments(Form("A", "Ad", "N"), np.array([alpha, beta, 0, phi, a, b, 0]), sigma**2, 3)
    assert list(task.key.values())[:3] == pytest.approx([beta / alpha, mean[2], variance[2] ** 0.5])


@pytest.mark.parametrize("student", "abc")
def test_the_analysis_accepts_ets_models_too(student):
    task = all_exercises()["season_analysis"].task(student)
    x, kind, judge = task.series, task.key["season"], task.parts["fit"].judge
    assert task.key["mase"] == pytest.approx(accuracy(holt_winters(x[:-8], kind=kind).forecast(8), x[-8:])["MASE"])
    assert judge(auto_ets(x)).share == judge(fit_ets(x, "AAA" if kind == "additive" else "MAM")).share == 1
    assert judge(fit_ets(x, "AAN")).share == judge(holt_winters(x[:-8], kind=kind)).share == judge(3).share == 0


def test_a_mase_from_plain_arrays_is_explained():
    task = all_exercises()["season_analysis"].task("a")
    x = task.series
    ahead = holt_winters(x[:-8], kind=task.key["season"]).forecast(8).mean
    mase = accuracy(ahead.to_numpy(), x[-8:].to_numpy(), x[:-8].to_numpy())["MASE"]
    assert task.parts["mase"].judge(mase).mistake == "scaled at lag 1"
