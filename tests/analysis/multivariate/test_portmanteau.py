"""The multivariate Ljung–Box test, against statsmodels and against its own null hypothesis."""

import numpy as np
import pytest
from statsmodels.tsa.api import VAR as TheirVAR
from statsmodels.tsa.vector_ar.vecm import VECM

from stad57 import VAR, fit_var, fit_vecm, load, multivariate_ljung_box

MODEL = VAR([[0.5, 0.2], [-0.3, 0.4]], [[1, 0.8], [0.8, 2]])


@pytest.mark.parametrize(("p", "lags", "trend"), [(1, 5, False), (2, 12, True), (4, 30, False)])
def test_a_var_agrees_with_statsmodels(p, lags, trend):
    x = np.column_stack([load(name) for name in ("cmort", "tempr", "part")])
    ours = multivariate_ljung_box(fit_var(x, p, trend), lags)
    theirs = TheirVAR(x).fit(p, trend="ct" if trend else "c").test_whiteness(lags, adjusted=True)
    assert (ours.statistic, ours.df, ours.p_value) == pytest.approx((theirs.test_statistic, theirs.df, theirs.pvalue))


def test_a_vecm_agrees_with_statsmodels():
    x = load("tcm").to_numpy()
    ours = multivariate_ljung_box(fit_vecm(x, 3, constant="unrestricted"), 12)
    theirs = VECM(x, k_ar_diff=2, deterministic="co").fit().test_whiteness(12, adjusted=True)
    assert (ours.statistic, ours.df) == pytest.approx((theirs.test_statistic, theirs.df))


def test_a_right_model_is_rejected_about_one_time_in_twenty():
    rejected = [multivariate_ljung_box(fit_var(MODEL.simulate(200, seed))).rejected for seed in range(200)]
    assert 0.015 <= np.mean(rejected) <= 0.09


def test_it_sees_an_echo_between_two_white_series_in_any_units():
    w = np.random.default_rng(1).standard_normal((303, 2))
    x = np.column_stack([w[3:, 0], w[:-3, 0] + w[3:, 1]])
    test = multivariate_ljung_box(x, 5)
    assert test.df == 20 and test.p_value < 1e-10
    assert multivariate_ljung_box(x * [1e9, 1e-9] + [5e9, 0], 5).statistic == pytest.approx(test.statistic)


def test_bad_input_is_explained():
    x = MODEL.simulate(50, 0)
    for lags in (3, 47):
        with pytest.raises(ValueError, match="from 4 to 46"):
            multivariate_ljung_box(fit_var(x, 3), lags)
    with pytest.raises(ValueError, match="exact combination"):
        multivariate_ljung_box(np.column_stack([x, x.sum(axis=1)]))
    with pytest.raises(ValueError, match="from 2 to"):
        multivariate_ljung_box(x[:, 0])
