"""Priors, posteriors and a spline trend."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from ...analysis.bayesian.posteriors import ma1_posterior
from ...analysis.bayesian.spline import spline_trend
from ...core.arguments import Array
from ...data.bundled import load
from ...explore.board import Board
from ...explore.controls import choice, slider
from ...explore.engine import Caption, Explorer
from ...explore.panels import noise, shade
from ...plots.style import BLUE, GREEN, GREY, ORANGE, RED, SKY
from ...theory.arma import ARMA

SIZES = (10, 20, 50, 100, 200, 500)
NOISE_SD = 0.093  # the temperature series' own estimate, in °C


def _area(ax: Axes, x: Array, height: Array) -> None:
    """A posterior, shaded down to the axis."""
    shade(ax, np.r_[x[0], x, x[-1]], np.r_[0, height, 0], facecolor=BLUE + "44", edgecolor=BLUE)


def prior_meets_data(tau: float = 1.0, n: int = 1, average: float = 3.0) -> Explorer:
    """The posterior of a normal mean, between a prior centred on 0 and n observations of variance 1.

    tau      The prior's standard deviation τ.
    n        The number of observations: 1, 2, 4, 10, 25 or 100.
    average  Their average.

    >>> from stad57 import explore
    >>> explore.prior_meets_data(tau=0.5, n=10)
    Explorer(...)
    """
    board = Board("A", height=2.6)
    key = {"prior": GREY, "likelihood": GREEN, "posterior": BLUE}
    ax = board.panel("A", "What is β?", "β", "height, relative to its peak", (-6, 6), (0, 1.06), key)
    beta = np.linspace(-6, 6, 801)

    def draw(tau: float, n: int, average: float) -> Caption:
        prior, likelihood = -((beta / tau) ** 2) / 2, -n * (beta - average) ** 2 / 2
        posterior = np.exp(prior + likelihood - (prior + likelihood).max())
        _area(ax, beta, posterior)
        ax.plot(beta, np.exp(prior), "--", color=GREY)
        ax.plot(beta, np.exp(likelihood), color=GREEN, linewidth=1.8)
        precision = n + 1 / tau**2
        share = n / precision
        return Caption(
            f"Prior β ~ N(0, {tau:g}²); data: n = {n}, average {average:g}, σ = 1",
            f"The posterior has mean {n * average / precision:z.2f} and standard deviation {precision**-0.5:.2f}. "
            f"The data get {share:.{1 if share < 0.999 else 2}%} of the weight, and the prior the rest.",
        )

    return Explorer(
        board,
        draw,
        tau=slider("τ", tau, 0.1, 5, 0.1),
        n=choice("n", n, (1, 2, 4, 10, 25, 100)),
        average=slider("average", average, -4, 4, 0.1),
    )


def posterior_as_n_grows(theta: float = 0.5, n: int = 20, sample: int = 1) -> Explorer:
    """The posterior of an MA(1) from the first n values of one simulated series, beside its t approximation.

    theta   The true MA coefficient θ.
    n       How many values are used: 10, 20, 50, 100, 200 or 500.
    sample  Which random sample is shown. Another number draws other noise.

    >>> from stad57 import explore
    >>> explore.posterior_as_n_grows(theta=0.9, n=100)
    Explorer(...)
    """
    board = Board("AB")
    joint = board.panel("A", "Draws from the posterior", "μ", "θ", (-2, 2), (-1.05, 1.05), {"truth": ORANGE})
    key = {"grid": BLUE, "t approximation": RED}
    margin = board.panel("B", "Posterior of θ", "θ", "relative height", (-1.3, 1.3), (0, 1.06), key)
    for edge in (-1, 1):
        margin.axvspan(edge, 1.3 * edge, color="#EEEEEE", zorder=0)
    uniform, fine = np.random.default_rng(57).random(300), np.linspace(-1.3, 1.3, 521)

    def draw(theta: float, n: int, sample: int) -> Caption:
        w = noise(n + 1, seed=sample)
        posterior = ma1_posterior(w[1:] + theta * w[:-1])
        rows, columns = np.divmod(np.searchsorted(posterior.probability.cumsum(), uniform), len(posterior.mu))
        joint.plot(posterior.mu[columns], posterior.theta[rows], ".", color=BLUE, alpha=0.6, markersize=4, mew=0)
        joint.plot(0, theta, "+", color=ORANGE, markersize=12, mew=2.2)
        exact, rough = posterior.marginal("theta").to_numpy(), posterior.approximation.density("theta", fine)
        top, grid = max(exact.max(), rough.max()), posterior.theta
        _area(margin, grid, exact / top)
        margin.plot(fine, rough / top, "--", color=RED)
        margin.plot([theta, theta], [0, 1.06], color=ORANGE, linewidth=1.4)
        low, high = np.interp([0.025, 0.975], (exact.cumsum() - exact / 2) / exact.sum(), grid).round(2)
        spills = abs(posterior.approximation.interval().to_numpy()[1]).max() > 1
        return Caption(
            f"{ARMA(theta=[theta]).equation}, n = {n}",
            f"The 95% credible interval for θ is ({low:z.2f}, {high:z.2f}), of width {high - low:.2f}."
            + " The t approximation's interval passes |θ| = 1, where the prior allows nothing." * bool(spills)
            + " Some draws of μ are off the chart." * bool(abs(posterior.mu[columns]).max() > 2),
        )

    return Explorer(
        board,
        draw,
        theta=slider("θ", theta, -0.95, 0.95, 0.05),
        n=choice("n", n, SIZES),
        sample=slider("sample", sample, 1, 20, 1),
    )


def spline_stiffness(log_tau: float = -4.5) -> Explorer:
    """The spline trend of global temperature as τ = 10^log_tau moves, with σ held at its estimate.

    log_tau  From −5, nearly a straight line, to 0, which follows every wiggle.

    >>> from stad57 import explore
    >>> explore.spline_stiffness(log_tau=-2)
    Explorer(...)
    """
    x, years, logs = load("globtemp").to_numpy(), np.arange(1880, 2016), np.linspace(-5, 0, 51)
    board = Board("AB;AC", height=3.8, widths=[1.5, 1])
    path = board.panel("A", "Trend and 95% band", "year", "°C", (1878, 2017), (-0.75, 1.1), {"data": SKY, "trend": RED})
    slope = board.panel("B", "Slope of the trend", "year", "°C a century", (1878, 2017), (-4, 4))
    score = board.panel("C", "Log marginal likelihood", "log₁₀ τ", "log density", (-5.15, 0.15), (-150, 125))
    last_step = np.append(np.zeros(len(x) - 2), [-1, 1])
    path.plot(years, x, "o", color=SKY, markersize=3)
    slope.axhline(0, color=GREY, linewidth=0.8)
    scores = np.array([spline_trend(x, 10**u, NOISE_SD).log_marginal_likelihood for u in logs])

    def draw(log_tau: float) -> Caption:
        fit = spline_trend(x, 10**log_tau, NOISE_SD)
        trend, margin = fit.fitted.to_numpy(), 1.96 * fit.se.to_numpy()
        path.fill_between(years, trend - margin, trend + margin, color=RED, alpha=0.2, linewidth=0)
        path.plot(years, trend, color=RED)
        rates = 100 * np.diff(trend)
        # The trend's posterior covariance is σ² times the matrix that smooths, so smoothing a contrast gives its s.d.
        doubt = 100 * NOISE_SD * np.sqrt(last_step @ spline_trend(last_step, fit.tau, NOISE_SD).fitted.to_numpy())
        slope.plot(years[1:], rates, color=RED, linewidth=1)
        passed = logs < log_tau + 0.01  # the curve stops at the slider, so that its peak has to be found
        score.plot(logs[passed], scores[passed], color=BLUE)
        score.plot(log_tau, fit.log_marginal_likelihood, "o", color=RED, markersize=7)
        return Caption(
            f"Changes of slope βⱼ ~ N(0, τ²), with τ = {fit.tau:.5f} and σ = {NOISE_SD}",
            f"The trend is worth {fit.effective_df:.1f} parameters. Its last slope is {rates[-1]:.1f} °C a century, "
            f"with s.d. {doubt:.2f}. The log marginal likelihood is {fit.log_marginal_likelihood:.1f}."
            + " Some slopes run off the chart."
            * bool(abs(rates).max() > 4),
        )

    return Explorer(board, draw, log_tau=slider("log₁₀ τ", log_tau, -5, 0, 0.1))
