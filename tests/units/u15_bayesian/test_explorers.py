"""The numbers that the Bayesian explorers work out for themselves."""

import numpy as np
import pytest
from matplotlib.axes import Axes
from scipy.stats import norm

from stad57 import explore, ma1_posterior
from stad57.explore.panels import noise
from stad57.units.u15_bayesian.explorers import NOISE_SD


@pytest.mark.parametrize(("tau", "n", "average"), [(0.5, 4, 3.0), (2.0, 1, 1.3), (0.2, 100, 4.0)])
def test_normal_posterior_matches_integration(tau, n, average):
    beta = np.linspace(-10, 10, 20001)
    weights = norm.pdf(beta, 0, tau) * norm.pdf(average, beta, n**-0.5)
    mean = np.average(beta, weights=weights)
    sd = np.sqrt(np.average((beta - mean) ** 2, weights=weights))
    assert (
        f"mean {mean:.2f} and standard deviation {sd:.2f}" in explore.prior_meets_data(tau, n, average).screen.verdict
    )


def test_credible_interval_is_the_librarys():
    w = noise(201, seed=3)
    low, high = ma1_posterior(w[1:] + 0.5 * w[:-1]).interval().loc["theta"]
    assert f"({low:.2f}, {high:.2f})" in explore.posterior_as_n_grows(0.5, 200, 3).screen.verdict


@pytest.mark.parametrize("log_tau", [-4.0, -2.3, -1.0])
def test_doubt_about_the_last_slope_matches_the_dense_formula(log_tau):
    t = np.arange(136)
    Z = np.column_stack([np.ones(136), np.maximum(t[:, None] - t[:-1], 0)])
    covariance = np.linalg.inv(Z.T @ Z / NOISE_SD**2 + np.diag(t >= 2) / 100**log_tau)
    sd = 100 * np.sqrt(covariance[1:, 1:].sum())  # the last slope is the first plus every change
    assert f"s.d. {sd:.2f}." in explore.spline_stiffness(log_tau).screen.verdict


def test_the_marginal_likelihood_is_drawn_only_as_far_as_the_slider(monkeypatch):
    plot, ends = Axes.plot, []

    def record(ax, x, *args, **options):
        if ax.get_xlabel() == "log₁₀ τ":
            ends.append(np.max(x))
        return plot(ax, x, *args, **options)

    monkeypatch.setattr(Axes, "plot", record)
    explore.spline_stiffness(-3.5)
    assert max(ends) == pytest.approx(-3.5)
