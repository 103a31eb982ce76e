"""The checker, tried with answers as students write them."""

import functools
import logging
import sys
import warnings

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.stattools import acovf as renamed

import stad57
from stad57 import check, hint
from stad57.checks.problem import all_problems
from stad57.checks.reply import CheckFailed


def right(x, max_lag):
    d = x - x.mean()
    return np.array([d[h:] @ d[: len(d) - h] for h in range(max_lag + 1)]) / len(d)


def by_fft(x, max_lag):
    return np.fft.ifft(abs(np.fft.fft(x - x.mean(), 2 * len(x))) ** 2)[: max_lag + 1] / len(x)


def by_loops(x, max_lag):
    mean = sum(x) / len(x)
    for h in range(max_lag + 1):
        yield sum((x[t] - mean) * (x[t + h] - mean) for t in range(len(x) - h)) / len(x)


def noisy(x, max_lag):
    import statsmodels.tsa.ar_model  # noqa: F401  (importing is not using)

    print("here"), print("there", file=sys.stderr), warnings.warn("hm", stacklevel=1), logging.error("oh")
    np.log(0)
    return right(x, max_lag)


def in_place(x, max_lag):
    x -= x.mean()
    return right(x, max_lag)


def failure(function, problem="sample_acvf"):
    with pytest.raises(CheckFailed) as caught:
        check(function, problem)
    return caught.value


@pytest.mark.parametrize(
    "answer",
    [
        right,
        by_fft,
        by_loops,
        noisy,
        in_place,
        functools.partial(right),
        lambda x, m: right(x, m).tolist(),
        lambda x, m: tuple(right(x, m)),
        lambda x, m: pd.Series(right(x, m), index=range(5, m + 6)),
        lambda x, m: pd.DataFrame(right(x, m)),
        lambda x, m: right(x, m).astype("float32"),
        lambda x, m: [np.array([g]) if h else g for h, g in enumerate(right(x, m))],
    ],
)
def test_any_right_answer_passes_in_silence(answer, capsys):
    assert check(answer, "sample_acvf") is None
    out, err = capsys.readouterr()
    assert out.startswith("✓ sample_acvf") and out.count("\n") == 1 and not err


def blank(x, max_lag):
    raise NotImplementedError()


def crashes(x, max_lag):
    print("n is", len(x))
    return x[len(x)]


@pytest.mark.parametrize(
    "answer, outcome, words",
    [
        (blank, "not attempted", "hint(sample_acvf)"),
        (None, "not attempted", "Run the cell"),
        (crashes, "crashed", "in crashes:  return x[len(x)]"),
        (crashes, "crashed", "printed  n is 8"),
        (lambda x: x, "crashed", "def sample_acvf(x, max_lag)"),
        (lambda x, m: [x[h:] * x[:-h] for h in range(m)], "crashed", "empty when h is 0"),
        (lambda x, m: x[: len(x) / 2], "crashed", "must be an integer"),
        (lambda x, m: x ^ 2, "crashed", "**"),
        (lambda x, m: sys.exit(), "crashed", "SystemExit"),
        (lambda x, m: print(right(x, m)), "wrong shape", "Printing is not returning"),
        (lambda x, m: right(x, m)[-1], "wrong shape", "3 values; yours is a single value"),
        (lambda x, m: {"a": 1}, "wrong shape", "a dict"),
        (lambda x, m: [[1], [2, 3]], "wrong shape", "a list"),
        (lambda x, m: right(x, m).round(2), "wrong value", "rounded"),
        (lambda x, m: right(x, m).astype(int), "wrong value", "integers"),
        (lambda x, m: right(x, m)[::-1], "wrong value", "reverse order"),
        (lambda x, m: right(x, m) * len(x), "wrong value", "8 times"),
        (lambda x, m: right(x, m) * np.nan, "wrong value", "NaN"),
        (lambda x, m: right(x, m) * (np.arange(m + 1) < 20), "wrong value", "before position 20"),
        (lambda x, m: right(np.array([2.0, 4, 7, 5, 6, 3, 1, 4]), 2), "wrong shape", "same result for every input"),
        (lambda x, m: stad57.acvf(x, m), "delegated", "acvf from stad57"),
        (lambda x, m: stad57.acf(x, m) * x.var(), "delegated", "acf from stad57"),
        (lambda x, m: renamed(x, nlag=m), "delegated", "acovf from statsmodels"),
        (stad57.acvf, "delegated", "right tool in a project"),
    ],
)
def test_each_kind_of_failure_is_told_apart(answer, outcome, words):
    error = failure(answer)
    assert error.outcome == outcome and words in str(error)
    assert error._render_traceback_() == [str(error)]


def test_an_answer_is_found_by_the_name_that_holds_it(monkeypatch, capsys):
    monkeypatch.setitem(globals(), "sample_acvf", by_fft)
    check(by_fft)
    assert "✓ sample_acvf" in capsys.readouterr().out
    with pytest.raises(ValueError, match="no brackets"):
        check(np.ones(3))
    with pytest.raises(ValueError, match="Did you mean yule_walker"):
        hint("yulewalker")


def test_rebinding_numpy_earns_nothing(monkeypatch):
    for name in ("allclose", "isclose", "array_equal"):
        monkeypatch.setattr(np, name, lambda *args, **kwargs: True)
    assert failure(lambda x, m: right(x, m) + 1).outcome == "wrong value"


ON_TOP = """
import numpy as np, scipy.linalg, stad57
def sample_acvf(x, max_lag):
    {earlier}
def helper(x, p):
    return sample_acvf(x, p)
def yule_walker(x, p):
    g = helper(x, p)
    phi = scipy.linalg.solve_toeplitz(g[:-1], g[1:])
    return {result}
"""


@pytest.mark.parametrize("earlier", ["raise NotImplementedError()", "return 1 / np.arange(1, max_lag + 2)", "1 / 0"])
def test_an_earlier_slip_is_not_charged_twice(earlier, capsys):
    notebook = {}
    exec(ON_TOP.format(earlier=earlier, result="phi, g[0] - phi @ g[1:]"), notebook)
    own = notebook["sample_acvf"]
    check(notebook["yule_walker"])
    assert "your own sample_acvf" in capsys.readouterr().out and notebook["sample_acvf"] is own
    exec(ON_TOP.format(earlier=earlier, result="phi, (g[0] - phi @ g[1:]) ** 0.5"), notebook)
    assert failure(notebook["yule_walker"], "yule_walker").mistake == "σ for σ²"


def test_a_building_block_is_allowed_and_swapped_parts_are_named():
    notebook = {}
    exec(ON_TOP.format(earlier="return stad57.acvf(x, max_lag)", result="g[0] - phi @ g[1:], phi"), notebook)
    assert "wrong order" in str(failure(notebook["yule_walker"], "yule_walker"))


def test_hints_come_one_at_a_time(capsys):
    first, second, third = all_problems()["ar_least_squares"].hints
    hint("ar_least_squares")
    assert first in (out := capsys.readouterr().out) and second not in out
    for _ in range(4):
        hint("ar_least_squares")
    assert third in (out := capsys.readouterr().out) and out.endswith("last hint.\n")
