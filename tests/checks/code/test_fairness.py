"""Right answers pass, near zero too. Answers that truncate, never end, or borrow a library's version do not."""

import re
import sys
import threading
import time
from dataclasses import replace
from functools import cache
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy.special
import scipy.stats
from scipy.linalg import toeplitz
from statsmodels.tsa.stattools import innovations_algo as compiled

from stad57 import check
from stad57.checks.code import checker, diagnosis
from stad57.checks.code.checker import check_function
from stad57.checks.problem import Problem, all_problems
from stad57.checks.reply import CheckFailed

PROBLEMS = all_problems()


def failure(answer, problem, **changes):
    with pytest.raises(CheckFailed) as caught:
        check_function(answer, replace(PROBLEMS[problem], **changes), 0)
    return caught.value


def intervals(gamma, n, z=1.959964):
    phi = np.linalg.solve(toeplitz(gamma[:-1]), gamma[1:])
    half = z * np.sqrt((gamma[0] - phi @ gamma[1:]) * np.diag(np.linalg.inv(toeplitz(gamma[:-1]))) / n)
    return phi - half, phi + half


def test_an_interval_that_ends_near_zero_is_not_held_to_more_digits():
    cases = [(np.array([1, rho]), 100) for rho in (0.1923, 0.19234, -0.1924)]
    assert abs(intervals(*cases[0])[0]) < 1e-4
    check_function(intervals, replace(PROBLEMS["yule_walker_intervals"], cases=lambda rng: cases), 0)
    assert failure(lambda g, n: intervals(g, n, z=1.97), "yule_walker_intervals", cases=lambda rng: cases)


@pytest.mark.parametrize("scale", [1e-6, 1, 1e6])
def test_rounding_error_is_allowed_where_the_answer_is_zero(scale):
    def total(x):
        return float(x.sum())

    cases = [(scale * np.array(x),) for x in ([1.5, 2.25], [3.5, 1.25], [0.5, -0.5])]
    problem = Problem(total, "a number", lambda rng: cases, hints=[], mistakes=[])
    check_function(lambda x: x.sum() + 1e-10 * scale, problem, 0)
    with pytest.raises(CheckFailed):
        check_function(lambda x: x.sum() or 1e-5 * scale, problem, 0)


def squares(x, phi, theta, start=np.zeros_like):
    w = start(x)
    for t in range(len(phi), len(x)):
        w[t] = x[t] - sum(c * v[t - j] for cs, v in [(phi, x), (theta, w)] for j, c in enumerate(cs, 1) if t >= j)
    return w @ w


def test_truncation_is_caught_and_explained():
    check(lambda *case: squares(*case, start=lambda x: np.zeros(len(x))), "conditional_squares")
    reply = failure(squares, "conditional_squares")
    assert reply.mistake == "integer truncation" and "decimals are cut off" in str(reply)


def recursive(phi, theta, max_lag, remember=lambda f: f):
    @remember
    def psi(j):
        if j <= 0:
            return 1 if j == 0 else 0
        return (theta[j - 1] if j <= len(theta) else 0) + sum(c * psi(j - 1 - k) for k, c in enumerate(phi))

    return [psi(j) for j in range(max_lag + 1)]


def endless(phi, theta, max_lag):
    while True:
        try:  # noqa: SIM105
            max_lag = abs(max_lag)
        except:  # noqa: E722
            pass


def endless_in_numpy(phi, theta, max_lag):
    return sum(np.r_)


@pytest.fixture
def hurried(monkeypatch):
    monkeypatch.setattr(checker, "SECONDS", 0.1)
    monkeypatch.setattr(diagnosis, "BRIEF", 0.05)


@pytest.mark.parametrize(
    "answer, words", [(recursive, "`psi` calls itself"), (endless, "never turns false"), (endless_in_numpy, "too slow")]
)
def test_a_slow_answer_is_stopped_in_any_thread(answer, words, hurried):
    replies = []
    thread = threading.Thread(target=lambda: replies.append(failure(answer, "psi_weights")), daemon=True)
    thread.start()
    thread.join(120)
    assert replies[0].outcome == "too slow" and words in str(replies[0])


def test_waiting_for_a_busy_machine_is_not_held_against_an_answer(hurried):
    def answer(*case):
        time.sleep(0.03)
        return recursive(*case, remember=cache)

    trace = sys.gettrace()
    check(answer, "psi_weights")
    assert sys.gettrace() is trace


def imported_inside(x, max_lag):
    from statsmodels.tsa import stattools

    return stattools.innovations_algo(x)


@pytest.mark.parametrize(
    "ban, answer, words",
    [
        ("scipy.jarque_bera", lambda x, m: scipy.stats.jarque_bera(x), "jarque_bera from SciPy"),
        ("scipy.multivariate_normal", lambda x, m: scipy.stats.multivariate_normal(x).logpdf(x), "normal from SciPy"),
        ("scipy.boxcox", lambda x, m: scipy.special.boxcox(x, 1), "boxcox from SciPy"),
        ("pandas.ewm", lambda x, m: pd.Series(x).ewm(alpha=0.5).mean(), "ewm from pandas"),
        ("innovations_algo", lambda x, m: compiled(x), "innovations_algo from statsmodels"),
        ("innovations_algo", imported_inside, "innovations_algo from statsmodels"),
    ],
)
def test_a_ready_made_version_is_refused(ban, answer, words):
    reply = failure(answer, "sample_acvf", bans={ban})
    assert reply.outcome == "delegated" and words in str(reply)


def test_what_a_library_calls_for_itself_is_not_held_against_an_answer():
    def answer(x, max_lag):
        d = x - scipy.stats.describe(x).mean  # which calls skew
        return [d[h:] @ d[: len(d) - h] / len(d) for h in range(max_lag + 1)]

    check_function(answer, replace(PROBLEMS["sample_acvf"], bans={"scipy.skew", "pandas.mean"}), 0)


@cache
def definitions(package):
    """The names that a package gives to functions and classes in Python, whose calls a trace function sees."""
    files = [
        path for path in Path(import_module(package).__file__).parent.rglob("*.py") if "tests" not in path.parts[-3:]
    ]
    if package == "stad57":
        files = [path for path in files if "units" not in path.parts[-3:]]
    names = {name for path in files for name in re.findall(rb"(?m)^ *(?:def|class) (\w+)", path.read_bytes())}
    return {name.decode().removesuffix("_gen") for name in names}


@pytest.mark.parametrize("ban", sorted({ban for problem in PROBLEMS.values() for ban in problem.bans}))
def test_every_ban_can_fire(ban):
    """It names Python code, or else a compiled function that is refused when an answer holds it."""
    prefix, _, name = ban.rpartition(".")
    packages = [prefix] if prefix else ["stad57", "statsmodels"]
    if not any(name in definitions(package) for package in packages):
        import_module("statsmodels.tsa.api")
        spaces = [vars(module) for key, module in list(sys.modules.items()) if key.partition(".")[0] in packages]
        function = next((space[name] for space in spaces if callable(space.get(name))), None)
        assert function is not None, f"nothing is called {ban}"
        assert failure(function, "sample_acvf", bans={ban}).outcome == "delegated"
