"""Problem set 10p: honest routes earn full marks, and the keys agree with independent calculations."""

import re

import numpy as np
import pytest
from scipy.signal import lfilter
from statsmodels.tsa.arima_process import arma2ma

from stad57 import load
from stad57.checks.exercises.exercise import all_exercises
from stad57.units.u10_arima.problem_set import unit_root_printout

ROUTES = {
    "smooth_trend_differences": [
        r"""Y_t = \nabla^2 L_t + \nabla^2 V_t = U_t + (1 - B)^2 V_t
        Var(Y_t) = \sigma_U^2 + \sigma_V^2 + 4\sigma_V^2 + \sigma_V^2
        Cov(Y_t, Y_{t+1}) = -4\sigma_V^2
        \rho_Y(1) = \frac{-4\sigma_V^2}{\sigma_U^2 + 6\sigma_V^2}""",
        """Y[t] = V[t] - 2 V[t-1] + V[t-2] + U[t]
        E(Y[t]^2) = 6 sigma_v^2 + sigma_u^2
        E(Y[t] Y[t-1]) = -2 E(V[t-1]^2) - 2 E(V[t-2]^2) = -4 sigma_v^2
        Corr(Y[t], Y[t-1]) = -4/(6 + sigma_u^2/sigma_v^2)""",
    ],
    "integrated_ar_forecast": [
        """P[n](X[n+2]) = (1 + phi) P[n](X[n+1]) - phi X[n]
        = (1 + phi + phi^2) X[n] - (phi + phi^2) X[n-1]
        e = X[n+2] - P[n](X[n+2])
        e = W[n+1] + phi W[n+1] + W[n+2]
        Var(e) = (2 + 2 phi + phi^2) sigma^2""",
        r"""X_{n+2}^n = X_n + \phi\nabla X_n + \phi^2 \nabla X_n
        X_{n+2} - X_{n+2}^n = \psi_0 W_{n+2} + \psi_1 W_{n+1}
        P_{n+2}^n = \sigma^2 (1 + \psi_1^2) = \sigma^2 + (1 + \phi)^2\sigma^2""",
    ],
    "dickey_fuller_form": [
        *(
            """DX[t] = (phi1 - 1) X[t-1] + phi2 X[t-2] + phi3 X[t-3] + W[t]
            = (phi1 - 1) X[t-1] + (phi2 + phi3) X[t-2] - phi3 DX[t-2] + W[t]
            = (phi1 + phi2 + phi3 - 1) X[t-1] - (phi2 + phi3) DX[t-1] - phi3 DX[t-2] + W[t]""".replace("D", difference)
            for difference in ("∇", "nabla ", r"\nabla ", "(1 - B) ")
        ),
        """Y[t] = phi1 X[t-1] + phi2 X[t-2] + phi3 X[t-3] + W[t] - X[t-1]
        X[t-2] = X[t-1] - Y[t-1]
        X[t-3] = X[t-1] - Y[t-1] - Y[t-2]
        Y[t] = -(1 - phi1 - phi2 - phi3) X[t-1] - (phi2 + phi3) Y[t-1] - phi3 Y[t-2] + W[t]""",
        r"""\nabla X_t = (\phi_1 - 1) X_{t-1} + \phi_2 X_{t-2} + \phi_3 X_{t-3} + W_t
        = (\phi_1 - 1) X_{t-1} + \phi_2 X_{t-2} + \phi_3 (X_{t-2} - Y_{t-2}) + W_t
        = (\phi_1 + \phi_2 + \phi_3 - 1) X_{t-1} - (\phi_2 + \phi_3) Y_{t-1} - \phi_3 Y_{t-2} + W_t""",
    ],
}


@pytest.mark.parametrize(("name", "text"), [(name, text) for name, texts in ROUTES.items() for text in texts])
def test_an_honest_route_to_an_arima_result_earns_full_marks(name, text):
    verdict = all_exercises()[name].task("").parts.judge(text)
    assert verdict.share == 1, verdict.advice


@pytest.mark.parametrize("student", "abcde")
def test_the_forecasts_agree_with_the_undifferenced_recursion(student):
    task = all_exercises()["arima_forecast_by_hand"].task(student)
    drift, phi, _, theta, sigma2, *x, w = map(float, re.findall(r"(?<= )-?\d[\d.]*", task.text))
    ar = np.convolve([1, -phi], [1, -1])
    for known in (theta * w, 0):
        x.append(drift * (1 - phi) - ar[1] * x[-1] - ar[2] * x[-2] + known)
    psi = arma2ma(ar, [1, theta], 3)
    assert list(task.key.values()) == pytest.approx([*x[2:], psi[2], 1.96 * np.sqrt(sigma2 * psi[:2] @ psi[:2])])


def test_the_model_of_the_proof_has_ar1_changes():
    w = np.random.default_rng(0).normal(size=30)
    assert np.diff(lfilter([1, -1], [1, -2.5, 2, -0.5], w), prepend=0) == pytest.approx(lfilter([1], [1, -0.5], w))


def test_the_printout_is_what_r_prints_for_log_gnp():
    lines = unit_root_printout(np.log(load("gnp").to_numpy())).splitlines()
    assert "Dickey-Fuller = -2.2166, Lag order = 6, p-value = 0.485" in lines
    assert "KPSS Trend = 0.75359, Truncation lag parameter = 4, p-value = 0.01" in lines


def test_a_dickey_fuller_form_that_keeps_a_second_level_is_unfinished():
    unfinished = ROUTES["dickey_fuller_form"][0].rsplit("\n", 1)[0]
    assert all_exercises()["dickey_fuller_form"].task("").parts.judge(unfinished).share == pytest.approx(2 / 3)


def test_a_p_value_at_the_end_of_the_table_is_not_taken_at_its_word():
    tasks = [all_exercises()["read_unit_root_tests"].task(student) for student in "abcdef"]
    at_the_end = [task.printout.endswith("p-value = 0.1") for task in tasks]
    assert any(at_the_end) and at_the_end == ["is above 0.1," in task.steps[1] for task in tasks]
