"""Problem set 06p: honest routes earn full marks, and the keys agree with independent calculations."""

import re

import numpy as np
import pytest
from scipy.signal import lfilter
from scipy.stats import norm
from statsmodels.tsa.arima.model import ARIMA

from stad57.checks.exercises.exercise import all_exercises
from stad57.units.u06_forecasting.problem_set import predict_printout

ROUTES = {
    "arma11_two_steps": [
        r"""
        \tilde X_{n+1} = P_n(\phi X_n + W_{n+1} + \theta W_n) = \phi X_n + \theta W_n
        \tilde X_{n+2} = P_n(\phi X_{n+1} + W_{n+2} + \theta W_{n+1}) = \phi \tilde X_{n+1}
        = \phi^2 X_n + \phi\theta W_n
        """,
        r"""
        P[n](X[n+2]) = phi P[n](X[n+1]) + P[n](W[n+2]) + theta P[n](W[n+1])
        = phi (phi X[n] + P[n](W[n+1]) + theta W[n])
        = phi (phi X[n] + theta W[n])
        """,
        r"""
        X_{n+2} = \phi^2 X_n + \phi\theta W_n + (\phi + \theta) W_{n+1} + W_{n+2}
        P_n(X_{n+2}) = P_n(\phi^2 X_n + \phi\theta W_n + (\phi + \theta) W_{n+1} + W_{n+2})
        = \phi^2 X_n + \phi\theta W_n
        """,
    ],
    "arma11_two_step_error": [
        r"""
        e_1 = X_{n+1} - \tilde X_{n+1} = W_{n+1}
        e_2 = X_{n+2} - \tilde X_{n+2} = W_{n+2} + (\phi + \theta) W_{n+1}
        Var(e_2) = \sigma^2 (1 + (\phi + \theta)^2)
        """,
        r"""
        X_{n+1} - \tilde X_{n+1} = W_{n+1}
        X_{n+2} - \tilde X_{n+2} = W_{n+2} + (\phi + \theta) W_{n+1}
        Var(X_{n+2} - \tilde X_{n+2}) = \sigma^2 (1 + (\phi + \theta)^2)
        """,
        r"""
        X[n+1] - P[n](X[n+1]) = phi X[n] + W[n+1] + theta W[n] - phi X[n] - theta W[n] = W[n+1]
        Var(X[n+2] - P[n](X[n+2])) = Var(phi X[n+1] + W[n+2] + theta W[n+1] - phi^2 X[n] - phi theta W[n])
        = Var(W[n+2] + (phi + theta) W[n+1])
        = sigma^2 + (phi + theta)^2 sigma^2
        """,
        r"""
        X_{n+1} - P_n(X_{n+1}) = W_{n+1}
        X_{n+2} - P_n(X_{n+2}) = W_{n+2} + \psi_1 W_{n+1}
        \psi_1 = \phi + \theta
        E[(X_{n+2} - P_n(X_{n+2}))^2] = E[(W_{n+2} + \psi_1 W_{n+1})^2] = \sigma^2 (1 + \phi^2 + 2\phi\theta + \theta^2)
        """,
        r"""
        e1 = X[n+1] - P[n](X[n+1]) = W[n+1]
        e2 = X[n+2] - P[n](X[n+2]) = W[n+2] + (phi + theta) W[n+1]
        Var(e2) = sigma^2 + (phi + theta)^2 sigma^2
        """,
    ],
    "arma11_truncated_forecast": [
        r"""
        \tilde w_2 = x_2 - (\phi + \theta) x_1
        \tilde w_3 = x_3 - \phi x_2 - \theta \tilde w_2
        \tilde X_4^3 = \phi x_3 + \theta\tilde w_3 = (\phi + \theta)(x_3 - \theta x_2 + \theta^2 x_1)
        """,
        r"""
        \tilde w_1 = x_1
        \tilde w_2 = x_2 - \phi x_1 - \theta x_1
        \tilde w_3 = x_3 - \phi x_2 - \theta (x_2 - \phi x_1 - \theta x_1)
        \tilde X_4 = \phi x_3 + \theta (x_3 - \phi x_2 - \theta (x_2 - \phi x_1 - \theta x_1))
        """,
        r"""
        X~[4] = phi X[3] + theta W~[3]
        = phi X[3] + theta (X[3] - phi X[2] - theta W~[2])
        = (phi + theta) X[3] - theta phi X[2] - theta^2 (X[2] - phi X[1] - theta W~[1])
        = (phi + theta) X[3] - theta (phi + theta) X[2] + theta^2 (phi + theta) X[1]
        """,
    ],
    "arma11_truncation_error": [
        r"""
        W_3 - \tilde w_3 = -\theta^2 (\phi X_0 + \theta W_0)
        X_4 - \tilde X_4^3 = W_4 + \theta (W_3 - \tilde w_3)
        Var(X_4 - \tilde X_4^3) = \sigma^2 + \theta^6 (\gamma(0) - \sigma^2)
        """,
        r"""
        X[4] - X~[4] = W[4] + theta (W[3] - W~[3])
        = W[4] + theta^3 (W[1] - X[1])
        Var(X[4] - X~[4]) = sigma^2 + theta^6 (sigma^2 - 2 sigma^2 + gamma(0))
        """,
        r"""
        \tilde w_3 - W_3 = \theta^2 (\phi X_0 + \theta W_0)
        Var(X_4 - \tilde X_4) = Var(W_4 - \theta^3 (\phi X_0 + \theta W_0))
        = \sigma^2 (1 + \theta^6 (\phi + \theta)^2/(1 - \phi^2))
        """,
    ],
}
RESULTS = {
    "arma11_two_steps": "P[n](X[n+2]) = phi^2 X[n] + phi theta W[n]",
    "arma11_two_step_error": "Var(X[n+2] - P[n](X[n+2])) = sigma^2 (1 + (phi + theta)^2)",
    "arma11_truncated_forecast": "X~[4] = (phi + theta) (X[3] - theta X[2] + theta^2 X[1])",
    "arma11_truncation_error": "Var(X[4] - X~[4]) = sigma^2 + theta^6 (gamma(0) - sigma^2)",
}
STUDENTS = [f"student{i}" for i in range(8)]


@pytest.mark.parametrize("name", ROUTES)
def test_each_route_earns_full_marks_and_the_result_alone_earns_none(name):
    working = all_exercises()[name].task("").parts
    assert [working.judge(text).share for text in ROUTES[name]] == [1] * len(ROUTES[name])
    assert working.judge(RESULTS[name]).share == 0


def numbers_in(text):
    """The numbers of a question, with their signs, leaving out subscripts and powers."""
    bare = re.sub(r"_\{.*?\}|\^2|MA\(.*?\)|times 1, 2 and 3", "", text).replace("- ", "-")
    return [float(number) for number in re.findall(r"-?\d+(?:\.\d+)?", bare)]


def run_on(ar, ma, x):
    """The shocks that a filter at rest recovers from x, and the next two values if no more shocks come."""
    shocks = lfilter(ar, ma, x)
    return shocks, lfilter(ma, ar, [*shocks, 0, 0])[-2:]


@pytest.mark.parametrize("student", STUDENTS)
def test_the_hand_forecasts_agree_with_a_filter(student):
    task = all_exercises()["arma11_forecast_by_hand"].task(student)
    mu, phi, theta, sigma2, *x = numbers_in(task.text)
    shocks, ahead = run_on([1, -phi], [1, theta], np.array(x) - mu)
    margin = 1.96 * np.sqrt(sigma2) * np.linalg.norm(lfilter([1, theta], [1, -phi], [1, 0]))
    assert task.key == pytest.approx({"residual": shocks[-1], "forecast": mu + ahead[1], "margin": margin})

    task = all_exercises()["forecast_from_pi_weights"].task(student)
    theta1, theta2, *x = numbers_in(task.text)
    (first, second), pi = run_on([1], [1, theta1, theta2], x)[1], lfilter([1], [1, theta1, theta2], [1, 0, 0, 0])
    assert task.key == pytest.approx({"pi3": pi[3], "first": first, "second": second})


@pytest.mark.parametrize("student", STUDENTS)
def test_the_printout_alone_gives_the_keys(student):
    task = all_exercises()["read_predict"].task(student)
    pred, se = (np.array(row.split(), dtype=float) for row in re.findall(r"\[1\] (.*)", task.printout))
    phi = (pred[2] - pred[1]) / (pred[1] - pred[0])
    upper = pred[2] + norm.ppf(1 - 0.05 / 8) * se[2]
    wanted = {"sigma2": se[0] ** 2, "phi": phi, "far_se": se[0] / np.sqrt(1 - phi**2), "upper": upper}
    assert task.key == pytest.approx(wanted, rel=1e-4)


def test_the_printout_is_laid_out_as_in_r():
    """R's predict(arima(rec[1:200], c(1, 0, 0)), n.ahead = 4), without the spaces that end its lines."""
    pred = [70.5799934977, 69.7824916169, 69.0429515691, 68.3571607321]
    se = [9.87214158481, 13.4635302243, 15.9164908234, 17.7569056097]
    times = "Time Series:\nStart = 201\nEnd = 204\nFrequency = 1"
    assert predict_printout({"pred": pred, "se": se}, 201) == (
        f"$pred\n{times}\n[1] 70.57999 69.78249 69.04295 68.35716\n\n"
        f"$se\n{times}\n[1]  9.872142 13.463530 15.916491 17.756906"
    )


@pytest.mark.parametrize("student", STUDENTS)
def test_exact_one_step_errors_judge_the_forecasters_alike(student):
    task = all_exercises()["try_three_forecasters"].task(student)
    mu, sigma2, *pairs = numbers_in(task.text)
    model = ARIMA(task.series.to_numpy() - mu, order=(1, 0, 1), trend="n")
    errors = [model.filter([*pair, sigma2]).resid[5:] for pair in np.reshape(pairs, (3, 2))]
    best = np.argmin(np.mean(np.square(errors), axis=1))
    coverage = np.mean(abs(errors[best]) <= 1.96 * np.sqrt(sigma2))
    answers = {"best": "ABC"[best], "mse": np.mean(errors[best] ** 2), "coverage": coverage}
    assert [task.parts[name].judge(answer).share for name, answer in answers.items()] == [1, 1, 1]


def test_forecasting_a_known_shock_is_not_putting_the_model_in():
    text = "P[n](X[n+2]) = phi^2 X[n] + phi theta P[n](W[n]) = phi^2 X[n] + phi theta W[n]"
    assert all_exercises()["arma11_two_steps"].task("").parts.judge(text).share < 1
