"""A stack of models against dense linear algebra and against each model alone, and the slopes that come from one."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import solve_triangular, toeplitz
from statsmodels.tsa.arima_process import arma_acovf

from stad57 import ARMA
from stad57.analysis.arima.design import with_regressors
from stad57.analysis.arima.likelihood import Conditional, Exact, _regress, differenced
from stad57.analysis.arima.orders import Orders
from stad57.analysis.arima.unit_circle import is_stable

MODELS = [Orders(2, 0, 2, constant=True), Orders(1, 1, 1, 1, 0, 1, 4, True), Orders(0, 1, 1, 1, 1, 0, 4), Orders(3)]


def prepared(orders, gaps, regressors):
    rng = np.random.default_rng(3)
    x, z = ARMA([0.8], [0.3]).simulate(70, seed=3), rng.normal(size=(70, regressors))
    x[[1, 20, 21, 45, 69] if gaps else []] = np.nan
    series = differenced(x, replace(orders, regressors=tuple("ab"[:regressors])))
    return with_regressors(series, x, z) if regressors else series, rng.uniform(-0.4, 0.4, (4, orders.count))


@pytest.mark.parametrize("n", [2, 5, 12])
@pytest.mark.parametrize(("p", "q"), [(0, 3), (3, 0), (1, 1), (2, 2), (1, 4), (5, 1)])
def test_each_model_is_whitened_as_its_dense_covariance_matrix_would(p, q, n):
    rng = np.random.default_rng([p, q])
    likelihood = Exact(differenced(rng.normal(size=n), Orders(p, 0, q, constant=True)))
    models = likelihood.coefficients(rng.uniform(-1.2, 1.2, (3, p + q)))
    whitened, log_dets = likelihood.whitened(models)
    for i, model in enumerate(models):
        root = np.linalg.cholesky(toeplitz(arma_acovf(np.r_[1, -model[:p]], np.r_[1, model[p:]], 12)[:n]))
        assert_allclose(whitened[:, i].T, solve_triangular(root, likelihood.series.columns.T, lower=True), atol=1e-9)
        assert log_dets[i] == pytest.approx(2 * np.log(root.diagonal()).sum())


@pytest.mark.parametrize("cells", [1, 50_000])  # one model to a stack, and all in one
@pytest.mark.parametrize(("gaps", "regressors"), [(False, 0), (True, 0), (False, 2), (True, 1)])
@pytest.mark.parametrize("orders", MODELS, ids=lambda orders: orders.name)
def test_heights_and_slopes_do_not_depend_on_the_stack(orders, gaps, regressors, cells, monkeypatch):
    monkeypatch.setattr("stad57.analysis.arima.likelihood.MOST_CELLS", cells)
    series, points = prepared(orders, gaps, regressors)
    for likelihood in [Conditional(series), Exact(series), Exact(series, careful=True)]:
        for point, stacked in zip(points, likelihood.profiles(points), strict=True):
            alone = likelihood.profile(point)
            assert_allclose([stacked.loglik, *stacked.beta], [alone.loglik, *alone.beta], atol=1e-9)
        here, slope = likelihood.survey(point)
        steps = 1e-5 * np.eye(len(point))
        rises = [likelihood.profile(point + h).loglik - likelihood.profile(point - h).loglik for h in steps]
        assert here.loglik == pytest.approx(alone.loglik)
        assert_allclose(slope()[0], np.divide(rises, 2e-5), atol=1e-3)


def test_regressors_that_have_exploded_into_one_are_refused():
    explosion = np.array([1.0, 0, 0, 2.0**60])
    with pytest.raises(ValueError, match="positive definite"):
        _regress(np.array([np.ones(4), explosion, explosion + [1, 1, 0, 0]]))


def test_polynomials_are_the_products_of_their_factors():
    orders = Orders(5, 0, 2, 2, 0, 1, period=4)  # the fifth plain lag lies beyond the first seasonal one
    models = np.random.default_rng(0).normal(size=(3, orders.count))
    for model, ar, ma in zip(models, *orders.polynomials(models), strict=True):
        phi, theta, Phi, Theta = orders.factors(model)
        assert_allclose([*ar, *ma], [*np.convolve(phi, Phi), *np.convolve(theta, Theta)])


def test_stability_agrees_with_the_roots():
    rng = np.random.default_rng(0)
    for _ in range(300):
        phi, radius = rng.uniform(-0.9, 0.9, rng.integers(1, 5)), rng.choice([0.9, 1, 1.1])
        assert is_stable(phi, radius) == (np.abs(np.roots([*-phi[::-1], 1])).min() > radius)
