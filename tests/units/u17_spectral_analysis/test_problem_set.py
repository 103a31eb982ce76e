"""Problem set 17p: other honest routes earn full marks, and the keys agree with independent calculations."""

import re

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import signal, stats

from stad57.checks.exercises.exercise import all_exercises

ROUTES = {
    "gapped_ma_spectrum": [
        r"""\gamma(2) = \operatorname{Cov}(aW_{t-1}, bW_{t-1}) = ab\sigma^2
        f(\omega) = \gamma(0) + 2\sum_{h=1}^{3}\gamma(h)\cos(2\pi\omega h)
        = \sigma^2[1+a^2+b^2 + 2a\cos(2\pi\omega) + 2ab\cos(4\pi\omega) + 2b\cos(6\pi\omega)]""",
        r"""\gamma(2) = E(X_{t+2} X_t) = \sigma^2 b a
        f = \sum_{h=-3}^{3} \gamma(h) \cos(2\pi\omega h)
        = \sigma^2 (1 + a^2 + b^2) + 2\sigma^2 (a\cos(2\pi\omega) + a b\cos(4\pi\omega) + b\cos(6\pi\omega))""",
        """Cov(X[t], X[t-2]) = a b sigma^2
        let u = 2 pi omega
        f = gamma(0) + 2 (gamma(1) cos(u) + gamma(2) cos(2 u) + gamma(3) cos(3 u))
        = sigma^2 (1 + a^2 + b^2 + 2 a cos(2 pi omega) + 2 a b cos(4 pi omega) + 2 b cos(6 pi omega))""",
    ],
    "filtered_wave_variance": [
        """X[t-1] + X[t+1] = 2 cos(2 pi omega) X[t]
        Y[t] = (a + 2 cos(2 pi omega)) X[t]
        Var(Y[t]) = (a + 2 cos(2 pi omega))^2 Var(X[t]) = (a + 2 cos(2 pi omega))^2 sigma^2""",
        """gamma(h) = sigma^2 cos(2 pi omega h)
        Var(Y[t]) = Var(X[t-1] + a X[t] + X[t+1])
        = 2 gamma(0) + a^2 gamma(0) + 2 a gamma(1) + 2 a gamma(-1) + 2 gamma(2)
        = sigma^2 (2 + a^2) + 4 a sigma^2 cos(2 pi omega) + 2 sigma^2 cos(4 pi omega)""",
        """Var(Y[t]) = (2 + a^2) Var(X[t]) + 2 a Cov(X[t-1], X[t]) + 2 a Cov(X[t], X[t+1]) + 2 Cov(X[t-1], X[t+1])
        Cov(X[t], X[t+1]) = sigma^2 cos(2 pi omega)
        Var(Y[t]) = sigma^2 (a + 2 cos(2 pi omega))^2""",
    ],
    "periodogram_bias": [
        """D = (W[6] + (theta - 1) (W[5] - W[4] + W[3] - W[2] + W[1]) - theta W[0]) / sqrt(6)
        E(D^2) = sigma^2 (1 + 5 (theta - 1)^2 + theta^2) / 6""",
        """E(D^2) = Var(D) = gamma(0) - 2 (1 - 1/6) gamma(1)
        = sigma^2 (1 - 5 theta / 3 + theta^2)""",
    ],
}


def fitted_wave(x, period):
    angle = 2 * np.pi * np.arange(len(x)) / period
    return sm.OLS(x, np.column_stack([np.cos(angle), np.sin(angle), np.ones(len(x))])).fit()


@pytest.mark.parametrize("name", ROUTES)
def test_every_route_earns_full_marks(name):
    verdicts = map(all_exercises()[name].task("").parts.judge, ROUTES[name])
    assert [verdict.advice for verdict in verdicts if verdict.share < 1] == []


@pytest.mark.parametrize("student", "abc")
def test_the_hand_periodogram_is_a_regression(student):
    posed = all_exercises()["periodogram_by_hand"].task(student)
    fit = fitted_wave([float(value) for value in re.findall(r"\$(\d+)\$", posed.text)], 6)
    assert [*posed.key.values()] == pytest.approx([fit.ess / 2, np.hypot(*fit.params[:2]), fit.rsquared])


@pytest.mark.parametrize("student", "abc")
def test_an_analysis_with_other_tools_passes(student):
    posed = all_exercises()["hidden_cycle"].task(student)
    x = posed.series.to_numpy()
    frequency, density = signal.periodogram(x, return_onesided=False)
    period = 1 / abs(frequency[density.argmax()])
    upper = 2 * density[119:134].sum() / stats.chi2.ppf(0.05, 30)
    answers = {"period": period, "amplitude": np.hypot(*fitted_wave(x, period).params[:2]), "upper": upper}
    assert [posed.parts[name].judge(answer).share for name, answer in answers.items()] == [1, 1, 1]
