"""A fit whose residuals change in variance is tested on its standardised ones."""

import numpy as np
import pytest
from scipy import stats
from statsmodels.stats.diagnostic import acorr_ljungbox

from stad57 import box_pierce, fit_garch, fit_structural, jarque_bera, ljung_box, load, shapiro_wilk


def test_a_right_normal_garch_is_not_called_non_normal():
    x, variance = [0.0], 1.0
    for shock in np.random.default_rng(0).standard_normal(1500):
        variance = 0.1 + 0.3 * x[-1] ** 2 + 0.6 * variance
        x.append(np.sqrt(variance) * shock)
    fit = fit_garch(x[1:])
    assert jarque_bera(fit.residuals).p_value < 1e-6
    assert jarque_bera(fit).p_value > 0.05 and shapiro_wilk(fit).p_value > 0.05
    assert jarque_bera(fit).statistic == pytest.approx(stats.jarque_bera(fit.standardised).statistic)
    assert ljung_box(fit, 10).p_value == pytest.approx(acorr_ljungbox(fit.standardised, [10]).lb_pvalue.item())


def test_a_local_level_gives_up_one_degree_of_freedom():
    fit = fit_structural(load("Nile"))
    peer = acorr_ljungbox(fit.standardised.to_numpy(), [10], boxpierce=True, model_df=1)
    assert ljung_box(fit, 10).p_value == pytest.approx(peer.lb_pvalue.item())
    assert box_pierce(fit, 10).p_value == pytest.approx(peer.bp_pvalue.item())
