"""GARCH against fGarch, and fractional noise against fracdiff and the dense formulas."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg, optimize, special, stats

from stad57 import fit_arfima, fit_garch, fractional_difference, load
from stad57.analysis.garch.likelihood import Likelihood
from stad57.theory.long_memory import fractional_acvf, fractional_noise, fractional_weights
from tests.course import ROOT

R = json.loads((ROOT / "tests/reference/r-garch.json").read_text(encoding="utf-8"))
OPTIONS = {"arch1_dax": {"order": (1, 0)}, "ar1_garch11_t_djia": {"ar": 1, "errors": "t"}}
NOISE = np.random.default_rng(19).standard_normal(300)


def returns(name):
    return 100 * np.log(load(name)).diff().dropna()


@pytest.mark.parametrize("name", [name for name in R if "arch" in name])
def test_garch_against_r(name):
    fit, r = fit_garch(returns(R[name]["data"][0]), **OPTIONS.get(name, {})), R[name]["result"]
    assert_allclose(fit.params, list(r["coef"].values()), rtol=1e-3)
    assert_allclose(fit.se, list(r["se"].values()), rtol=0.02)  # fGarch's Hessian takes coarse steps
    assert fit.loglik == pytest.approx(r["loglik"], abs=1e-3) and not fit.notes
    assert_allclose([fit.volatility[:5], fit.volatility[-5:]], [r["volatility"][k] for k in ("first", "last")], 1e-3)
    assert_allclose(
        [fit.forecast(5).mean, fit.forecast_variance(5) ** 0.5], [r["forecast"], r["forecast_volatility"]], 1e-3
    )


def test_gnp_growth_against_r():
    fit = fit_garch(returns("gnp") / 100, (1, 0), ar=1)
    assert_allclose([*fit.coef, fit.loglik], [0.005277947, 0.36656256, 7.33096e-5, 0.19447134, 722.2849], rtol=1e-4)


def test_forecast_errors_with_lags_and_heavy_tails():
    fit = fit_garch(returns("djia") / 100, ar=1, errors="t")
    forecast, nu = fit.forecast(3).at_level(0.99), fit.coef["shape"]
    assert_allclose(forecast.se, [0.006108343, 0.006231321, 0.006342679], rtol=1e-4)  # R's meanError
    assert_allclose(forecast.margin, forecast.se * stats.t(nu).ppf(0.995) / stats.t(nu).std())


@pytest.mark.parametrize("scale", [1e-6, 1e9])
def test_units_do_not_matter(scale):
    x = returns("dax")
    fit, scaled = fit_garch(x), fit_garch(scale * x)
    assert_allclose([scaled.coef, scaled.se], np.array([fit.coef, fit.se]) * [scale, scale**2, 1, 1], rtol=1e-3)
    assert fit_arfima(scale * NOISE).d == pytest.approx(fit_arfima(NOISE).d, abs=1e-6)


@pytest.mark.parametrize("ar, p, q, shape", [(0, 1, 0, []), (2, 3, 1, [5.0]), (1, 1, 3, [])])
def test_the_gradient(ar, p, q, shape):
    likelihood, values = Likelihood(NOISE, ar, p, q), np.append(np.linspace(0.3, 0.1, ar + p + q + 2), shape)
    expected = optimize.approx_fprime(values, lambda v: likelihood.cost(v)[0])
    assert_allclose(likelihood.cost(values)[1], expected, rtol=1e-4, atol=1e-3)


def test_trouble_is_said_in_words():
    assert "fit their returns" in repr(fit_garch(load("dax")))
    assert "no finite long-run level" in repr(fit_garch(NOISE * 1.02 ** np.arange(300)))
    assert "Every α is about 0" in repr(fit_garch(np.resize([1, 3, -1, -3], 300) + NOISE / 10, (1, 0)))
    assert "may not be stationary" in repr(fit_arfima(NOISE.cumsum()))
    assert "once too often" in repr(fit_arfima(np.diff(NOISE)))


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: fit_garch(NOISE, (1, 0, 1)), "two counts"),
        (lambda: fit_garch(NOISE, (0, 1)), "α terms"),
        (lambda: fit_garch(NOISE, errors="std"), "'normal', 't'"),
        (lambda: fit_garch(np.arange(200_001)), "200,000"),
        (lambda: fit_garch(np.ones(50)), "constant"),
        (lambda: fit_arfima(NOISE[:10]), "at least 20"),
        (lambda: fractional_difference(NOISE, 3), "from -1 to 2"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_arfima_against_r():
    fit, r = fit_arfima(np.log(load("varve"))), R["fracdiff_varve"]["result"]
    assert_allclose([fit.d, fit.sigma2**0.5], [r["d"], r["sigma"]], atol=0.005)


@pytest.mark.parametrize("d", [-0.3, 0.1, 0.4])
def test_arfima_against_the_dense_formulas(d):
    x = fractional_noise(NOISE, d)
    assert_allclose(x, np.linalg.cholesky(linalg.toeplitz(fractional_acvf(d, 299))) @ NOISE, atol=1e-9)
    fit, h = fit_arfima(x), np.arange(305)
    gamma = fit.sigma2 * special.gamma(1 - 2 * fit.d) * (-1.0) ** h[:100]
    gamma *= special.rgamma(1 + h[:100] - fit.d) * special.rgamma(1 - h[:100] - fit.d)
    cov = fit.sigma2 * linalg.toeplitz(fractional_acvf(fit.d, 304))
    assert_allclose(cov[0, :100], gamma)
    past, cross, forecast = cov[:300, :300], cov[300:, :300], fit.forecast(5)
    assert fit.loglik == pytest.approx(stats.multivariate_normal(cov=past).logpdf(x - x.mean()))
    assert_allclose(forecast.mean, x.mean() + cross @ np.linalg.solve(past, x - x.mean()))
    assert_allclose(forecast.se**2, np.diag(cov[300:, 300:] - cross @ np.linalg.solve(past, cross.T)))
    assert fit.se["mean"] ** 2 == pytest.approx(past.mean()) and abs(fit.d - d) < 3 * fit.se["d"]


def test_fractional_differences():
    assert_allclose(fractional_weights(0.3, 20), special.binom(0.3, np.arange(21)) * (-1.0) ** np.arange(21))
    assert_allclose(fractional_difference(NOISE, 1)[1:], np.diff(NOISE), atol=1e-12)
