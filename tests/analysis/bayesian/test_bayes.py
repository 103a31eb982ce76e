"""Posteriors, against direct calculations from their definitions."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx

import stad57 as s
from stad57.analysis.bayesian.posteriors import linear_posterior

X = s.ARMA(theta=[0.5], mean=3).simulate(60, seed=1)
TEMPERATURE = s.load("globtemp").iloc[-50:]


def squares(x, mu, theta):
    """S(μ, θ) and the last error, by the plain recursion."""
    total = w = 0
    for value in x:
        w = value - mu - theta * w
        total = total + w**2
    return total, w


def test_the_grid_is_a_power_of_the_sum_of_squares():
    posterior = s.ma1_posterior(X)
    density = squares(X, posterior.mu, posterior.theta[:, None])[0] ** -30
    assert_allclose(posterior.probability, density / density.sum(), rtol=1e-8)


@pytest.mark.parametrize("x", [X, X[:20], np.diff(np.random.default_rng(3).normal(size=80))])
def test_moments_and_forecasts_match_a_wider_and_finer_grid(x):
    posterior, n = s.ma1_posterior(x), len(x)
    mu, theta = np.meshgrid(x.mean() + np.sinh(np.linspace(-6, 6, 401)) / 50, np.linspace(-0.9975, 0.9975, 400))
    S, w = squares(x, mu, theta)
    weight = (S / S.min()) ** (-n / 2) * np.gradient(mu, axis=1)

    def moments(values):
        mean = np.average(values, weights=weight)
        return mean, np.average((values - mean) ** 2, weights=weight)

    for name, values in {"mu": mu, "theta": theta}.items():
        assert posterior.mean[name] == approx(moments(values)[0], abs=0.005 * posterior.sd[name])
        assert posterior.sd[name] ** 2 == approx(moments(values)[1], rel=0.01)
    (first, doubt), forecast = moments(mu + theta * w), posterior.forecast(2)
    variances = [moments(S)[0] / (n - 2) + doubt, moments(S * (1 + theta**2))[0] / (n - 2) + moments(mu)[1]]
    assert_allclose([forecast.mean, forecast.se**2], [[first, moments(mu)[0]], variances], atol=2e-3)


def test_the_t_approximation_uses_the_hessian_at_the_css_estimate():
    from statsmodels.tools.numdiff import approx_hess3

    t = s.ma1_posterior(X).approximation
    assert_allclose(t.centre, s.fit_arima(X, (0, 0, 1), method="css").coef[["mean", "ma1"]], atol=1e-4)
    hessian = approx_hess3(t.centre.to_numpy(), lambda point: squares(X, *point)[0])
    assert_allclose(t.scale, squares(X, *t.centre)[0] / 58 * np.linalg.inv(hessian / 2), rtol=1e-4)


def test_the_t_approximation_is_good_for_long_series_and_flagged_at_the_boundary():
    posterior = s.ma1_posterior(s.ARMA(theta=[0.5]).simulate(3000, seed=2))
    assert_allclose(posterior.interval(), posterior.approximation.interval(), atol=1e-3)
    assert "boundary" not in repr(posterior)
    assert "boundary" in repr(s.ma1_posterior(s.ARMA(theta=[-1]).simulate(25, seed=1)))


@pytest.mark.parametrize("scale", [1e-6, 1e9])
def test_units_do_not_matter(scale):
    assert_allclose(s.ma1_posterior(scale * X).sd / [scale, 1], s.ma1_posterior(X).sd, rtol=1e-6)
    assert s.spline_trend(scale * TEMPERATURE).tau / scale == approx(s.spline_trend(TEMPERATURE).tau, rel=1e-4)


def test_the_linear_posterior_is_the_t_of_least_squares():
    from scipy.stats import t
    from statsmodels.regression.linear_model import OLS

    time = np.arange(12.0)
    posterior, peer = linear_posterior(X[:12], time), OLS(X[:12], np.c_[time**0, time]).fit()
    assert_allclose(posterior.interval(0.9), peer.conf_int(0.1))
    assert_allclose(posterior.density("x", [0, 0.1]), t.pdf([0, 0.1], 10, peer.params[1], peer.bse[1]))
    assert_allclose(posterior.sample(40_000, seed=0).cov(), peer.cov_params() * 10 / 8, rtol=0.04)
    assert "10 degrees of freedom" in repr(posterior)


@pytest.mark.parametrize(("tau", "sigma"), [(0.01, 0.1), (1e-6, 0.2), (3, 0.05)])
def test_the_spline_matches_the_dense_normal_linear_model(tau, sigma):
    y, n, t = TEMPERATURE.to_numpy(), 50, np.arange(53.0)
    basis = np.column_stack([t**0, *(np.maximum(t - j, 0) for j in range(52))])  # with three future knots and times
    B, prior = basis[:n], np.r_[0, 0, np.full(51, tau**-2.0)]
    precision = B.T @ B / sigma**2 + np.diag(prior)
    cov = np.linalg.inv(precision)
    beta, variance = cov @ B.T @ y / sigma**2, np.diag(basis @ cov @ basis.T)
    fit = s.spline_trend(TEMPERATURE, tau, sigma)
    assert_allclose(fit.coef, beta[:n], atol=1e-6)
    assert_allclose(np.r_[fit.fitted, fit.forecast(3).mean], basis @ beta, atol=1e-6)
    assert_allclose(np.r_[fit.se**2, fit.forecast(3).se ** 2 - sigma**2], variance, rtol=1e-5)
    misfit = np.sum((y - B @ beta) ** 2) / sigma**2 + prior @ beta**2
    log_dets = 2 * n * np.log(sigma) + 2 * 51 * np.log(tau) + np.linalg.slogdet(precision)[1]
    assert fit.log_marginal_likelihood == approx(-((n - 2) * np.log(2 * np.pi) + log_dets + misfit) / 2, abs=1e-5)


def test_tau_and_sigma_maximise_the_marginal_likelihood():
    x = s.load("globtemp")
    best = s.spline_trend(x)
    for a, b in [(1.02, 1), (0.98, 1), (1, 1.02), (1, 0.98), (30, 0.5), (0.03, 2)]:
        assert s.spline_trend(x, a * best.tau, b * best.sigma).log_marginal_likelihood < best.log_marginal_likelihood
    assert s.spline_trend(x, tau=best.tau).sigma == approx(best.sigma, rel=1e-4)
    assert s.spline_trend(x, sigma=best.sigma).tau == approx(best.tau, rel=1e-4)


def test_a_stiff_spline_is_the_least_squares_line():
    x = np.arange(400) + np.resize([1.0, -1.0], 400)
    fit = s.spline_trend(x)
    assert_allclose(fit.fitted, s.fit_trend(x).fitted, atol=1e-4)
    assert fit.effective_df == approx(2, abs=0.01) and "straight line" in repr(fit)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: s.ma1_posterior(np.ones(20)), "constant"),
        (lambda: s.spline_trend(np.arange(20)), "exact straight line"),
        (lambda: s.spline_trend(X, tau=0), "must be positive"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises(ValueError, match=message):
        call()
