"""Problem set 11p: honest routes earn full marks, and the keys agree with independent calculations."""

import re

import numpy as np
import pytest
from statsmodels.tsa.arima_process import arma2ma, arma_acf

from stad57 import auto_arima, fit_arima
from stad57.checks.exercises.exercise import all_exercises

ROUTES = {
    "satellite_of_an_ma2": [
        r"""X_t = W_t + \theta_1 W_{t-1} + \theta_2 W_{t-2} + \Theta (W_{t-12} + \theta_1 W_{t-13} + \theta_2 W_{t-14})
        \gamma(11) = E(X_t X_{t-11}) = \Theta\theta_1 E(W_{t-12}^2) + \Theta\theta_1\theta_2 E(W_{t-13}^2)
        = (\Theta\theta_1 + \Theta\theta_1\theta_2)\sigma^2""",
        """X[t] = W[t] + theta1 W[t-1] + theta2 W[t-2] + Theta W[t-12] + Theta theta1 W[t-13] + Theta theta2 W[t-14]
        gamma(11) = Cov(Theta W[t-1] + Theta theta1 W[t-2] + Theta theta2 W[t-3], X[t])
        = sigma^2 Theta (theta1 + theta1 theta2)""",
    ],
    "satellites_that_meet": [
        """E(X[t] X[t-2]) = Phi E(X[t-4] X[t-2]) + E(W[t] X[t-2]) + theta E(W[t-2] X[t-2])
        (1 - Phi) gamma(2) = theta sigma^2
        gamma(2) = sigma^2 theta/(1 - Phi)""",
        """γ(2) = Cov(X[t+2], X[t]) = Cov(Φ X[t-2] + W[t+2] + θ W[t], X[t])
        = Φ γ(-2) + θσ²
        γ(2) = θσ²/(1 − Φ)""",
    ],
    "seasonal_forecast_two_steps": [
        r"""X_{n+1} = X_{n-3} + \phi (X_n - X_{n-4}) + W_{n+1}
        X_{n+1}^n = X_{n-3} + \phi (X_n - X_{n-4})
        X_{n+2}^n = X_{n-2} + \phi (X_{n+1}^n - X_{n-3}) = \phi^2 X_n + X_{n-2} - \phi^2 X_{n-4}""",
        """X[t] - X[t-4] = phi (X[t-1] - X[t-5]) + W[t]
        P[n](X[n+1]) - X[n-3] = phi (X[n] - X[n-4])
        P[n](X[n+2]) = X[n-2] + phi^2 (X[n] - X[n-4])""",
    ],
}


@pytest.mark.parametrize(("name", "text"), [(name, text) for name, texts in ROUTES.items() for text in texts])
def test_an_honest_route_to_a_seasonal_result_earns_full_marks(name, text):
    verdict = all_exercises()[name].task("").parts.judge(text)
    assert verdict.share == 1, verdict.advice


@pytest.mark.parametrize("student", "abcde")
def test_the_airline_keys_agree_with_the_polynomials(student):
    task = all_exercises()["airline_by_hand"].task(student)
    theta, Theta, sigma2, *values = map(float, re.findall(r"[$ ](-?[\d.]+)\$", task.text))
    x, w = values[:5], values[5:]
    ar, ma = np.convolve([1, -1], [1, 0, 0, 0, -1]), np.convolve([1, theta], [1, 0, 0, 0, Theta])
    for _ in range(2):
        x.append(ma[:0:-1] @ w[-5:] - ar[:0:-1] @ x[-5:])
        w.append(0)
    reach = 1.96 * np.sqrt(sigma2 * np.sum(arma2ma(ar, ma, 2) ** 2))
    assert list(task.key.values()) == pytest.approx([arma_acf([1], ma, 6)[3], *x[5:], reach])


@pytest.mark.parametrize("student", "abc")
def test_the_printed_model_may_be_written_in_other_ways(student):
    task = all_exercises()["read_seasonal_arima"].task(student)
    phi, Theta = map(float, task.printout.splitlines()[5].split())
    right = -np.convolve(np.convolve([1, -phi], [1, -1]), [1, 0, 0, 0, -1])
    past = " ".join(f"{c:+.4f} X[t-{j}]" for j, c in enumerate(right) if j and c)
    assert task.key["lag5"] == pytest.approx(right[5])
    for left in (f"X[t] = {past} +", f"(1 {-phi:+} B) nabla nabla_4 X[t] ="):
        verdict = task.parts["model"].judge(f"{left} W[t] {Theta:+} W[t-4]")
        assert verdict.share == 1, verdict.advice


@pytest.mark.parametrize("student", ["r13", "r23"])
def test_the_stepwise_search_passes_where_it_misses_the_true_model_but_a_poor_fit_does_not(student):
    task = all_exercises()["sarima_analysis"].task(student)
    verdict = task.parts.judge(auto_arima(task.series))
    assert verdict.share == 1, verdict.advice
    assert task.parts.judge(fit_arima(task.series, (1, 0, 1), (0, 1, 0))).share < 1
