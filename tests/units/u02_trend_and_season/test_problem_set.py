"""Problem set 02p: honest routes earn full marks, and the keys agree with independent calculations."""

import re

import numpy as np
import pytest
from statsmodels.tsa.seasonal import seasonal_decompose

from stad57 import box_cox, decompose, fit_trend, kernel_smooth, load, lowess, stl
from stad57.checks.exercises.exercise import all_exercises
from stad57.units.u02_trend_and_season.problem_set import nested_printout

ROUTES = {
    "smoothed_noise": [
        """gamma(0) = E[(W[t-1] + 2W[t] + W[t+1])^2]/16 = 0.375 sigma^2
        gamma(1) = E[(W[t] + 2W[t+1] + W[t+2])(W[t-1] + 2W[t] + W[t+1])]/16 = 0.25 sigma^2
        Corr(Y[t+1], Y[t]) = gamma(1)/gamma(0) = 2/3""",
        """Var(Y[t]) = Var((W[t-1] + 2 W[t] + W[t+1])/4) = 3 sigma^2/8
        Cov(Y[t], Y[t-1]) = (2 Var(W[t]) + 2 Var(W[t-1]))/16 = sigma^2/4
        Corr(Y[t+1], Y[t]) = (sigma^2/4) / (3 sigma^2/8)""",
        r"""\gamma_Y(0) = \frac{1}{16} E[(w_{t-1} + 2w_t + w_{t+1})^2] = 6\sigma^2/16
        \gamma_Y(1) = \frac{1}{16} E[(w_t + 2w_{t+1} + w_{t+2})(w_{t-1} + 2w_t + w_{t+1})] = 4\sigma^2/16
        \rho_Y(1) = 4/6""",
    ],
    "differenced_noisy_walk": [
        """Y[t] = δ + V[t] + W[t] - W[t-1]
        Var(Y[t]) = Var(V[t]) + Var(W[t]) + Var(W[t-1])
        = sigma_v^2 + sigma^2 + sigma^2
        Cov(Y[t], Y[t-1]) = Cov(-W[t-1], W[t-1]) = -sigma^2
        rho_Y(1) = -1/(2 + sigma_v^2/sigma^2)""",
        """X[t] - X[t-1] = delta + V[t] + W[t] - W[t-1]
        gamma_Y(0) = 2 sigma^2 + sigma_v^2
        gamma_Y(1) = Cov(delta + V[t+1] + W[t+1] - W[t], delta + V[t] + W[t] - W[t-1])
        = -sigma^2
        Corr(Y[t+1], Y[t]) = gamma_Y(1)/gamma_Y(0) = -sigma^2/(2 sigma^2 + sigma_v^2)""",
    ],
}


def task_of(name, student=""):
    return all_exercises()[name].task(student)


@pytest.mark.parametrize(("name", "text"), [(name, text) for name, texts in ROUTES.items() for text in texts])
def test_an_honest_route_earns_full_marks(name, text):
    verdict = task_of(name).parts.judge(text)
    assert verdict.share == 1, verdict.advice


def test_the_printout_is_rs():
    """R 4.2.2, with x the first 40 Nottingham temperatures over 3, t <- 1:40 and quarter <- factor(rep(1:4, 10))."""
    text, _ = nested_printout(load("nottem").to_numpy()[:40] / 3)
    assert [line for line in text.splitlines() if line[0] != ">"] == [
        "  Res.Df    RSS",
        "1     38 254.03",
        "2     35 252.36",
        "fit 15.83 se.fit 1.18",
    ]


@pytest.mark.parametrize("student", "abc")
def test_the_keys(student):
    task = task_of("decomposition_by_hand", student)
    x = np.array(re.findall(r"\d+", task.text.splitlines()[0]), dtype=float)
    peer = seasonal_decompose(x, period=4)
    assert list(task.key.values()) == pytest.approx([peer.trend[5], peer.seasonal[1], x[11] - peer.seasonal[11]])

    task = task_of("read_nested_fits", student)
    (df0, sse0), (df1, sse1) = np.array(re.findall(r"(?m)^\d +(\d+) ([\d.]+)$", task.printout), dtype=float)
    mean, se = map(float, task.printout.split()[-3::2])
    n = df0 + 2
    bic = [n * np.log(sse / n) + (n - df + 1) * np.log(n) for df, sse in [(df0, sse0), (df1, sse1)]]
    expected = [(sse0 / sse1 - 1) * df1 / (df0 - df1), bic[1] - bic[0], mean + 2.02 * np.hypot(se, (sse1 / df1) ** 0.5)]
    assert [task.key[name] for name in ("F", "bic_change", "upper")] == pytest.approx(expected)


@pytest.mark.parametrize("student", "abc")
def test_any_sound_analysis_passes(student):
    task = task_of("leave_white_noise", student)
    for name, part in task.parts.items():
        for y in (np.log10(task.series[name]), box_cox(task.series[name], 0)):
            assert sorted(part.judge(left).share for left in (fit_trend(y, 2).residuals, 100 * y.diff())) == [0, 1]

    task = task_of("follow_the_season", student)
    x = task.series
    for parts in (stl(x, seasonal_window=5), stl(x, seasonal_window=11), stl(x, seasonal_window=7, robust=True)):
        assert task.parts["season"].judge(parts.seasonal).share == 1
        for trend in (parts.trend, lowess(parts.adjusted, 0.15), kernel_smooth(parts.adjusted, 12)):
            assert task.parts["trend"].judge(trend).share == 1


def test_the_result_in_other_words_earns_nothing():
    text = "Var(Y[t]) = 3/8 Var(W[t])\nCov(Y[t+1], Y[t]) = Var(W[t])/4\nCorr(Y[t+1], Y[t]) = 2/3"
    assert task_of("smoothed_noise").parts.judge(text).share == 0


def test_one_years_pattern_is_told_from_missing_ends():
    task = task_of("follow_the_season", "a")
    fixed = decompose(task.series)
    assert task.parts["season"].judge(fixed.figure).mistake == "one year only"
    assert task.parts["trend"].judge(fixed.trend).mistake == "values missing"


@pytest.mark.parametrize("student", ["f0", "f2", "f4"])
def test_a_power_near_0_passes_and_a_square_root_does_not(student):
    task = task_of("leave_white_noise", student)
    name, part = next(item for item in task.parts.items() if len(item[1].key) == len(task.series))  # the line
    verdicts = [part.judge(fit_trend(box_cox(task.series[name], power)).residuals) for power in (-0.1, 0.1, 0.5)]
    assert [verdict.share for verdict in verdicts] == [1, 1, 0]
    assert verdicts[2].mistake in ("trend left in", "spread not steadied")
