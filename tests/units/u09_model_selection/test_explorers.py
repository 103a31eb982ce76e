"""The numbers that the scenes of lecture 09 work out for themselves."""

import numpy as np
import pytest
from scipy.linalg import toeplitz
from scipy.signal import lfilter
from statsmodels.stats.diagnostic import acorr_ljungbox

from stad57 import ARMA, explore
from stad57.units.u09_model_selection.explorers import LONGEST, WARM_UP, _choices, _fit, _shocks, errors_of


@pytest.mark.parametrize("p", [0, 1, 2, 8])
def test_errors_are_those_of_a_plain_regression(p):
    n, sample = 30, 7
    x = lfilter([1], [1, -0.4, 0.5], _shocks()[:, sample])[WARM_UP : WARM_UP + LONGEST + n]
    design = np.array([x[t - p : t][::-1] for t in range(LONGEST, len(x))])
    phi = np.linalg.lstsq(design, x[LONGEST:])[0]
    weights = np.append(1, -phi)
    own, new = errors_of(-0.5, n)
    assert own[sample, p] == pytest.approx(np.mean((x[LONGEST:] - design @ phi) ** 2))
    assert new[sample, p] == pytest.approx(weights @ toeplitz(ARMA([0.4, -0.5]).acvf(p)) @ weights)


def test_each_coefficient_costs_one_part_in_n():
    own, new = errors_of(-0.4, 400)
    assert new[:, 8].mean() - new[:, 2].mean() == pytest.approx(6 / 400, rel=0.15)
    assert own[:, 2].mean() - own[:, 8].mean() == pytest.approx(6 / 400, rel=0.15)


def test_aic_keeps_overshooting_where_bic_does_not():
    assert _choices(-0.4, 400, "aic")[2] == pytest.approx(0.73, abs=0.06)
    assert _choices(-0.4, 400, "bic")[2] > 0.96


def test_the_p_value_allows_for_the_fitted_coefficients():
    expected = acorr_ljungbox(_fit("GNP growth", 1, 2).residuals, [20], model_df=3).lb_pvalue.item()
    assert f"(p = {expected:.3f})" in explore.residual_checks("GNP growth", 1, 2).screen.verdict


def test_the_residual_checks_fit_one_series_to_appear_and_the_rest_while_idle(monkeypatch):
    ahead = []
    monkeypatch.setitem(explore.residual_checks.__globals__, "work_ahead", ahead.extend)
    _fit.cache_clear()
    explorer = explore.residual_checks()
    assert _fit.cache_info().misses == 16
    for job in ahead:
        job()
    made = _fit.cache_info().misses
    for series in explorer.controls["series"].options:
        explorer.set(series=series, p=3, q=3)
    assert _fit.cache_info().misses == made
