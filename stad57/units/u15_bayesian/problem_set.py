"""Problem set 15p: Bayesian views."""

from math import sqrt

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ...analysis.bayesian.spline import spline_trend
from ...analysis.correlation import acf
from ...checks.exercises import (
    Choice,
    FalseStep,
    Milestone,
    Number,
    Slip,
    Step,
    Task,
    derive,
    drawn,
    prove,
    require,
    simulate,
)
from ...checks.exercises.advised import Advised
from ...core.arguments import Array
from ...plots.style import BLUE, figure
from ...questions.formulas import frac, listed, num, par, root
from ...questions.question import several, tenths
from ...theory.arma import ARMA

ar1_completed_square = derive(
    "data x[t]; phi real; S(phi) = sum((x[t] - phi x[t-1])^2, t=2..n); A = sum(x[t-1]^2, t=2..n); "
    "C = sum(x[t] x[t-1], t=2..n); D = sum(x[t]^2, t=2..n); delta = phi - C/A",
    "S(phi) - S(C/A) in terms of A, delta",
    [
        Milestone("S(φ) multiplied out, in terms of A, C and D", about="S(phi)", has="A, C, D, phi"),
        Milestone("its value at φ = C/A", about="S(C/A)", has="A, C, D"),
    ],
    solution="""
        S(phi) = sum(x[t]^2 - 2 phi x[t] x[t-1] + phi^2 x[t-1]^2, t=2..n)
        = D - 2 phi C + phi^2 A
        S(C/A) = D - C^2/A
        S(phi) - S(C/A) = phi^2 A - 2 phi C + C^2/A
        = A (phi - C/A)^2
        = A delta^2
    """,
    remarks=[
        r"So $S$ is least at $\hat\phi = C/A$. It has $n - 1$ terms, so the posterior is proportional to "
        r"$[1 + A(\phi - \hat\phi)^2/S(\hat\phi)]^{-(n-1)/2}$. That is a $t$ density on $n - 2$ degrees of freedom, "
        r"with centre $\hat\phi$ and scale $\sqrt{S(\hat\phi)/[(n - 2)A]}$."
    ],
    hints=[
        r"Multiply out the square. $\phi$ does not depend on $t$, so it comes outside each sum.",
        r"Put $\phi = C/A$ into your quadratic. Two of its terms are multiples of $C^2/A$.",
        r"Subtract, and $D$ goes. Take out the factor $A$, and compare what is left with $\delta^2$.",
    ],
    slips={"sign": "S(C/A) = C^2/A - D"},
)

ar1_shrunk_to_a_guess = derive(
    "phi, C, D, g real; A > 0; tau > 0; sigma > 0; Q(phi) = (D - 2 phi C + phi^2 A)/sigma^2 + (phi - g)^2/tau^2",
    "phihat in terms of A, C, g, tau, sigma",
    [Milestone("the derivative of Q", about="dQ/dphi", has="phi, tau, sigma")],
    solution="""
        dQ/dphi = (2 phi A - 2 C)/sigma^2 + 2 (phi - g)/tau^2
        dQ/dphi = 0
        phihat (A/sigma^2 + 1/tau^2) = C/sigma^2 + g/tau^2
        phihat = (C/sigma^2 + g/tau^2) / (A/sigma^2 + 1/tau^2)
    """,
    remarks=[
        r"This is an average of the data's $C/A$ and the prior's $g$, weighted by their precisions, $A/\sigma^2$ and "
        r"$1/\tau^2$. $A$ grows with $n$, so in the end the data win."
    ],
    hints=[
        r"Differentiate $Q$ term by term. Only $\phi$ varies.",
        r"Set the derivative to 0, and gather the terms in $\phi$ on one side.",
    ],
    slips={"sign": "dQ/dphi = 2 (C - phi A)/sigma^2 + 2 (g - phi)/tau^2"},
)

wandering_level = derive(
    "X[t] = L[t] + W[t]; L[t] = L[t-1] + V[t]; Var(V[t]) = tau^2; Y[t] = X[t] - X[t-1]",
    "rho_Y(1) in terms of tau, sigma",
    [
        Milestone("the difference in terms of the noises alone", about="Y[t]", has="V, W", without="L"),
        Milestone("its variance", about="gamma_Y(0)", has="tau or V"),
        Milestone("its autocovariance at lag 1", about="gamma_Y(1)", has="sigma or W"),
    ],
    solution="""
        Y[t] = L[t] - L[t-1] + W[t] - W[t-1] = V[t] + W[t] - W[t-1]
        gamma_Y(0) = tau^2 + 2 sigma^2
        gamma_Y(1) = Cov(V[t] + W[t] - W[t-1], V[t-1] + W[t-1] - W[t-2]) = -sigma^2
        rho_Y(1) = -sigma^2 / (tau^2 + 2 sigma^2)
    """,
    remarks=[
        "Later lags share no shock, so this is an IMA(1,1). It is to simple exponential smoothing what the spline is "
        "to Holt's method."
    ],
    hints=[
        "One difference turns the level into its latest step, and the noise into two terms.",
        "The three terms are uncorrelated, so their variances add, whatever their signs.",
        "$Y_t$ and $Y_{t-1}$ share one shock. What are its two weights?",
    ],
    slips={"sign": "gamma_Y(1) = sigma^2"},
)

updating_in_two_steps = prove(
    {
        "bayes": Step(
            r"By Bayes' rule on all the data, $f(\phi \mid x_1, x_2, x_3) \propto f(\phi \mid x_1)\,f(x_2, "
            r"x_3 \mid x_1, \phi)$."
        ),
        "chain": Step(
            r"Any joint density splits into steps: "
            r"$f(x_2, x_3 \mid x_1, \phi) = f(x_2 \mid x_1, \phi)\,f(x_3 \mid x_1, x_2, \phi)$."
        ),
        "markov": Step(r"$W_3$ is independent of the past, so $f(x_3 \mid x_1, x_2, \phi) = f(x_3 \mid x_2, \phi)$."),
        "three": Step(
            r"So the final posterior is proportional to "
            r"$f(\phi \mid x_1)\,f(x_2 \mid x_1, \phi)\,f(x_3 \mid x_2, \phi)$.",
            after="bayes chain markov",
        ),
        "earlier": Step(
            r"By Bayes' rule, the first two of those three factors are proportional to "
            r"$f(\phi \mid x_1, x_2)$, which gives the result.",
            after="three",
        ),
        "took the values as independent": FalseStep(
            r"Given $\phi$, the values are independent, so $f(x_3 \mid x_2, \phi) = f(x_3 \mid \phi)$.",
            r"The shocks are independent, but the values are not: $X_3$ has the mean $\phi x_2$.",
        ),
        "dropped a factor with φ in it": FalseStep(
            r"$x_2$ is already known, so $f(x_2 \mid x_1, \phi)$ is a constant and may be dropped.",
            r"Only factors without $\phi$ may be dropped. This one holds all that $x_2$ says about $\phi$.",
        ),
    },
    hints=[
        "Write the final posterior as a product of three factors, and then recognise two of them.",
        "Five steps are true, and three of them rest on no other.",
    ],
)

T_QUANTILE = 2.776  # 97.5%, on 4 degrees of freedom


@drawn(
    "hand",
    hints=[
        "Work out $A$, $C$ and $D$ of problem 1. Each has five terms: $A$ leaves out the last value, "
        "and $D$ the first.",
        r"The centre is $C/A$, and the least sum of squares is $D - C^2/A$.",
        r"Five errors and one coefficient leave $\nu = 4$. The scale is $\sqrt{\hat\sigma^2/A}$, "
        r"with $\hat\sigma^2 = S(\hat\phi)/\nu$.",
    ],
    x=several(6, (-4, -3, -2, -1, 1, 2, 3, 4, 5)),
)
def ar1_posterior_by_hand(x: list[int]) -> Task:
    before, now = np.array(x[:-1]), np.array(x[1:])
    A, C, D = int(before @ before), int(before @ now), int(now @ now)
    require(0.35 < abs(C / A) < 0.85)
    centre, least = C / A, D - C**2 / A
    scale = sqrt(least / 4 / A)
    return Task(
        f"Six values of an AR(1) with mean 0 are {listed(x)}. Treat the first as given, and take priors that are flat "
        r"in $\log\sigma$ and in $\phi$, over all real numbers. The 97.5% points of $t$ on 3, 4, 5 and 6 degrees of "
        f"freedom are 3.182, {T_QUANTILE}, 2.571 and 2.447.",
        {
            "centre": Number(
                r"the centre of the posterior of $\phi$",
                centre,
                [
                    Slip(
                        "last value in the divisor",
                        "The last value is never a regressor, so it is not in $A$.",
                        C / (A + x[-1] ** 2),
                    )
                ],
            ),
            "df": Number(
                "its degrees of freedom",
                4,
                [
                    Slip(
                        "values counted for errors",
                        "The first value has no error. Count the errors, less one for the coefficient.",
                        5,
                    )
                ],
            ),
            "scale": Advised(
                "its scale",
                scale,
                [
                    Slip("root not taken", "That is the square of the scale.", scale**2),
                    Slip("wrong divisor", r"Divide $S(\hat\phi)$ by the degrees of freedom.", sqrt(least / 5 / A)),
                ],
                method=r"Find $\hat\sigma^2 = (D - C^2/A)/\nu$. The scale is $\sqrt{\hat\sigma^2/A}$.",
            ),
            "upper": Advised(
                "the upper limit of the 95% credible interval",
                centre + T_QUANTILE * scale,
                [
                    Slip(
                        "normal quantile",
                        r"$\sigma$ is unknown, so use the $t$ point in place of 1.96.",
                        centre + 1.96 * scale,
                    )
                ],
                method="Check the other three first. Add the scale, times the $t$ point for your `df`, to the centre.",
            ),
        },
        steps=[
            rf"$A = {A}$, $C = {C}$ and $D = {D}$, so the centre is $\hat\phi = {frac(C, A)} = {num(centre)}$.",
            rf"$S(\hat\phi) = {D} - {frac(f'{par(C)}^2', A)} = {num(least)}$. It has five terms, so $\nu = 5 - 1 = 4$.",
            rf"The scale is ${root(frac(least, f'4({A})'))} = {num(scale)}$.",
            f"The upper limit is ${num(centre)} + {T_QUANTILE}({num(scale)}) = {num(centre + T_QUANTILE * scale)}$. A "
            "flat prior does not confine the interval to the causal values.",
        ],
    )


GRID = np.arange(-4, 5) / 5


def _grid_figure(probability: Array) -> Figure:
    fig, ax = figure(height=2.8)
    ax.bar_label(ax.bar(GRID, probability, 0.15, color=BLUE), fmt="%.2f")
    ax.set(title="Posterior of θ", xlabel="θ", ylabel="probability", xticks=GRID, ylim=(0, 1.15 * probability.max()))
    return fig


@drawn(
    "read",
    hints=[
        "A posterior probability is the total of the bars that qualify.",
        r"Under a flat prior, the ratio of two bars is the ratio of their values of $S^{-n/2}$.",
        "Under a flat prior the bars are proportional to the likelihood. Multiply by the new prior, "
        "and scale to a total of 1.",
    ],
    theta=tenths(0.2, 0.5),
    n=(12, 14, 16, 18, 20),
    odds=(2, 3, 4),
    seed=range(10**6),
)
def read_a_grid_posterior(theta: float, n: int, odds: int, seed: int) -> Task:
    x = simulate(ARMA(theta=[theta]), n, seed).to_numpy()
    S = np.array([np.sum(ARMA(theta=[value]).residuals(x) ** 2) for value in GRID])
    weights = (S / S.min()) ** (-n / 2)
    bars = (weights / weights.sum()).round(2)
    above, zero, top = round(float(bars[GRID > 0].sum()), 2), float(bars[4]), float(bars.max())
    require(round(bars.sum(), 2) == 1 and 0.6 < above < 0.9 and zero >= 0.06 and top > 1.8 * zero)
    ratio, sceptic = (top / zero) ** (2 / n), above / (above + odds * (1 - above))
    return Task(
        f"An MA(1) with mean 0 was fitted to $n = {n}$ values. The prior gave equal weight to nine values of "
        r"$\theta$, and was flat in $\log\sigma$. Use the probabilities as printed.",
        {
            "positive": Number(
                r"the posterior probability that $\theta > 0$",
                above,
                [Slip("zero counted as positive", "Leave out the bar at 0.", above + zero)],
            ),
            "ratio": Advised(
                r"$S$ at $\theta = 0$, divided by the least $S$ on the grid",
                ratio,
                [
                    Slip(
                        "power left out",
                        r"That is the ratio of the bars, which are proportional to $S^{-n/2}$.",
                        top / zero,
                    ),
                    Slip("power n for n/2", "The power of $S$ is $-n/2$, and not $-n$.", sqrt(ratio)),
                ],
                also=[
                    Slip(
                        "ratio upside down", "The power is negative, so the shorter bar has the larger $S$.", 1 / ratio
                    )
                ],
                method="The bars are proportional to $S^{-n/2}$, and the tallest has the least $S$.",
            ),
            "sceptic": Advised(
                r"the posterior probability that $\theta > 0$ for a sceptic, whose prior weight on each "
                rf"$\theta \le 0$ is {odds} times that on each positive one",
                sceptic,
                [Slip("not rescaled", "After multiplying by the prior, scale the bars to a total of 1.", above / odds)],
                also=[
                    Slip(
                        "wrong side favoured",
                        r"The sceptic gives the extra weight to $\theta \le 0$.",
                        odds * above / (odds * above + 1 - above),
                    )
                ],
                method="Multiply each bar, that at 0 too, by its new prior weight, and scale to a total of 1.",
            ),
        },
        steps=[
            f"The four bars to the right of 0 add to {above:.2f}.",
            f"The tallest bar has the least $S$. So the ratio is $({top}/{zero})^{{2/{n}}} = {num(ratio)}$.",
            f"The sceptic's weights are {above:.2f} and ${odds}({1 - above:.2f})$, and the first is {num(sceptic)} of "
            "their total. With so few values, the prior still matters.",
        ],
        figure=lambda: _grid_figure(bars),
    )


@drawn(
    "analyse",
    hints=[
        "`best = spline_trend(x)` chooses both. Its `.tau` and `.sigma` hold them.",
        "`spline_trend(x, tau=best.tau / 10, sigma=best.sigma)` is the stiff fit. "
        "Each fit's `.se.iloc[-1]` is a standard deviation.",
        "`plot_posterior(fit)` draws a fit, and `acf(fit.residuals, 1)[1]` is the correlation.",
    ],
    tau=(0.1, 0.15, 0.2),
    sigma=(1.5, 2.0, 2.5),
    seed=range(10**6),
)
def doubt_about_a_trend(tau: float, sigma: float, seed: int) -> Task:
    bends, noise = np.random.default_rng(seed).standard_normal((2, 100))
    x = pd.Series((50 + tau * bends.cumsum().cumsum() + sigma * noise).round(2), pd.RangeIndex(1, 101), name="x")
    best = spline_trend(x)
    require(0.03 < best.tau / best.sigma < 0.2)
    stiff, loose = (spline_trend(x, best.tau * factor, best.sigma) for factor in (0.1, 10))
    margins = [1.96 * float(fit.se.iloc[-1]) for fit in (stiff, best, loose)]
    left, white = (float(acf(fit.residuals, 1)[1]) for fit in (stiff, best))
    require(left > 0.35 and abs(white) < 0.15)

    def margin(label: str, value: float) -> Number:
        slips = [
            Slip("one s.d.", "A 95% interval reaches 1.96 standard deviations each way.", value / 1.96),
            Slip("whole width", "That is the whole width. Give the distance from the centre to one end.", 2 * value),
        ]
        method = "Take 1.96 times the fit's last `se`. When you give `tau`, give `sigma` too, or it is chosen again."
        return Advised(label, value, slips, tolerance=0.015 * value, method=method)

    return Task(
        "",
        {
            "tau": Number(
                r"the $\tau$ that maximises the marginal likelihood, with $\sigma$ chosen too",
                best.tau,
                [Slip("σ for τ", r"That is $\sigma$, the standard deviation of the noise.", best.sigma)],
                tolerance=0.03 * best.tau,
            ),
            "margin": margin(
                "half the width of that fit's 95% credible interval for the trend at the last time (use 1.96)",
                margins[1],
            ),
            "stiff_margin": margin(r"the same, with $\tau$ divided by 10 and $\sigma$ unchanged", margins[0]),
            "loose_margin": margin(r"the same, with $\tau$ multiplied by 10 and $\sigma$ unchanged", margins[2]),
            "stiff_rho": Advised(
                "the lag-1 autocorrelation of the stiff fit's residuals, by `acf`",
                left,
                [Slip("another fit's residuals", r"That is for the best $\tau$. Use the stiff fit.", white)],
                tolerance=0.015,
                also=[
                    Slip(
                        "pandas' autocorr",
                        "pandas' `autocorr` has other means and divisors than the sample ACF. Use `acf`.",
                        stiff.residuals.autocorr(),
                    )
                ],
            ),
            "report": Choice(
                "which interval should be reported, and why?",
                "The middle one: the data support its prior best, and its residuals look like noise.",
                {
                    "The stiff one: it is the narrowest, so it is the most accurate.": (
                        "It is narrow because its prior forbids bends. Its residuals show that the trend has some."
                    ),
                    "The loose one: it has the smallest residuals, so the data support it best.": (
                        r"A larger $\tau$ always has smaller residuals. Compare the marginal likelihoods."
                    ),
                },
            ),
        },
        steps=[
            rf"`spline_trend(x)` chooses $\tau = {best.tau:.3f}$ and $\sigma = {best.sigma:.3f}$. The series was "
            f"simulated with {tau} and {sigma}.",
            f"From stiff to loose, `1.96 * fit.se.iloc[-1]` is {listed(margins, 3)}. The looser the trend, the fewer "
            "values have a say in its last level.",
            f"The stiff fit leaves a lag-1 correlation of {left:.2f}, far beyond the band of 0.2, against "
            f"${white:z.2f}$ for the best. Its interval is narrow only because its model is wrong.",
        ],
        series=x,
    )
