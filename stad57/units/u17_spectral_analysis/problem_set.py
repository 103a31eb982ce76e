"""Problem set 17p: spectral analysis."""

from math import sqrt

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ...analysis.spectral import Periodogram, periodogram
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
from ...plots.style import BLUE, figure
from ...questions.formulas import dot, frac, listed, num, par, root, squares
from ...questions.question import several, tenths
from ...theory.arma import ARMA

SHAPES = {  # each model, and what its spectrum does
    r"$X_t = 0.8X_{t-1} + W_t$": (ARMA([0.8]), "has a sharp peak at 0, and falls to a level floor"),
    r"$X_t = -0.8X_{t-1} + W_t$": (ARMA([-0.8]), "rises from a level floor to a sharp peak at 0.5"),
    r"$X_t = -0.8X_{t-2} + W_t$": (ARMA([0, -0.8]), "has one peak, at 0.25"),
    r"$X_t = 0.8X_{t-2} + W_t$": (ARMA([0, 0.8]), "has sharp peaks at 0 and 0.5"),
    r"$X_t = 1.4X_{t-1} - 0.8X_{t-2} + W_t$": (ARMA([1.4, -0.8]), "has one peak, near 0.11"),
    r"$X_t = W_t - 0.8W_{t-4}$": (ARMA(theta=[0, 0, 0, -0.8]), "has troughs at 0, 0.25 and 0.5"),
}

gapped_ma_spectrum = derive(
    "X[t] = W[t] + a W[t-1] + b W[t-3]; omega real; f(omega) = gamma(0) + 2 sum(gamma(h) cos(2 pi omega h), h=1..inf)",
    "f(omega) in terms of a, b, sigma, omega",
    [
        Milestone("γ(2) worked out", about="gamma(2)", has="a, b"),
        Milestone("f written with the autocovariances that are not 0", has="gamma"),
    ],
    """
    gamma(0) = sigma^2 (1 + a^2 + b^2)
    gamma(1) = a sigma^2
    gamma(2) = Cov(a W[t-1], b W[t-1]) = a b sigma^2
    gamma(3) = b sigma^2
    f(omega) = gamma(0) + 2 gamma(1) cos(2 pi omega) + 2 gamma(2) cos(4 pi omega) + 2 gamma(3) cos(6 pi omega)
    = sigma^2 (1 + a^2 + b^2 + 2 a cos(2 pi omega) + 2 a b cos(4 pi omega) + 2 b cos(6 pi omega))
    """,
    hints=[
        "The weights are $1, a, 0, b$. For each lag, find the pairs of weights that are that far apart.",
        "There is no weight at lag 2, but $a$ and $b$ are two steps apart.",
        r"The sum stops at $h = 3$, and its term at lag $h$ has $\cos(2\pi\omega h)$.",
    ],
    slips={"shock taken as uncorrelated": "Cov(X[t+2], b W[t-1] + W[t-2]) = 0"},
    remarks=[r"At $\omega = 0$ this is $\sigma^2(1 + a + b)^2$: the squared sum of the weights, as the gain requires."],
)

filtered_wave_variance = derive(
    "X[t] = U1 cos(2 pi omega t) + U2 sin(2 pi omega t); Var(U1) = sigma^2; Var(U2) = sigma^2; "
    "Y[t] = X[t-1] + a X[t] + X[t+1]",
    "Var(Y[t]) in terms of a, sigma, omega",
    [
        Milestone(
            "the wave's autocovariance stated, or the sum of its two neighbours worked out",
            about="gamma(1), gamma(2), gamma(h), X[t-1] + X[t+1]",
            has="omega",
        ),
        Milestone("the variance written in covariances of X", has="gamma(1) or Cov(X[t], X[t+1]) or Var(X[t])"),
    ],
    """
    gamma(1) = sigma^2 cos(2 pi omega)
    gamma(2) = sigma^2 cos(4 pi omega)
    Var(Y[t]) = (2 + a^2) gamma(0) + 4 a gamma(1) + 2 gamma(2)
    = sigma^2 (2 + a^2 + 4 a cos(2 pi omega) + 2 cos(4 pi omega))
    = sigma^2 (a + 2 cos(2 pi omega))^2
    """,
    hints=[
        "The variance of a sum of three terms has three variances, and three pairs that each count twice.",
        "Two of the pairs are one step apart, and the other is two steps apart.",
        r"A random wave has $\gamma(h) = \sigma^2\cos(2\pi\omega h)$.",
    ],
    slips={"constant not squared": "Var(a X[t]) = a Var(X[t])"},
    remarks=[
        r"The last line uses $\cos 2u = 2\cos^2 u - 1$. The factor is the squared gain, and the choice "
        r"$a = -2\cos 2\pi\omega$ removes the wave altogether."
    ],
)

periodogram_bias = derive(
    "MA(1); D = (X[2] + X[4] + X[6] - X[1] - X[3] - X[5])/sqrt(6)",
    "E(D^2) in terms of theta, sigma",
    [
        Milestone("the series put in", about="D, E(D^2)", has="X in Cov or W or gamma"),
        Milestone("a split into covariances or shocks", about="D, E(D^2)", has="gamma or W or Cov(X[1], X[2])"),
    ],
    """
    E(D^2) = Var(X[2] + X[4] + X[6] - X[1] - X[3] - X[5]) / 6
    = (6 gamma(0) - 10 gamma(1)) / 6
    = sigma^2 (1 + theta^2) - 5 theta sigma^2 / 3
    """,
    hints=[
        "$D$ has mean 0, so its expected square is its variance.",
        "In an MA(1) only neighbours are correlated. Count the pairs of neighbours, and look at their signs.",
        r"Each of the five pairs counts twice. Then put in $\gamma(0)$ and $\gamma(1)$ of an MA(1).",
    ],
    slips={"covariance term left out": "Var(X[2] - X[1]) = Var(X[2]) + Var(X[1])"},
    remarks=[
        r"The truth is $f(1/2) = \sigma^2(1 - \theta)^2$, so the bias is $\theta\sigma^2/3$. At $\theta = 0.9$ the "
        "periodogram is 31 times too large on average: variance has leaked into the trough."
    ],
)

lag_one_bound = prove(
    {
        "exists": Step(r"Only finitely many $\gamma(h)$ differ from 0, so the series has a spectral density $f$."),
        "form": Step(r"That density is $f(\omega) = \gamma(0)\,[1 + 2\rho(1)\cos 2\pi\omega]$.", "exists"),
        "positive": Step(r"Like every spectral density, $f$ is never negative.", "exists"),
        "slow": Step(r"At $\omega = 0$ this gives $1 + 2\rho(1) \ge 0$.", "form positive"),
        "fast": Step(r"At $\omega = 1/2$ this gives $1 - 2\rho(1) \ge 0$.", "form positive"),
        "end": Step(r"The two inequalities together say that $|\rho(1)| \le 1/2$.", "slow fast"),
        "bounded the density by the variance": FalseStep(
            r"The density shares out the variance, so $f(\omega) \le \gamma(0)$ at every frequency.",
            r"It is the area that equals $\gamma(0)$. Unless $f$ is flat, it is above $\gamma(0)$ somewhere.",
        ),
        "left out the negative lags": FalseStep(
            r"That density is $f(\omega) = \gamma(0)\,[1 + \rho(1)\cos 2\pi\omega]$.",
            "The sum runs over negative lags too, so the cosine comes in twice.",
        ),
    },
    hints=[
        "Before you use the spectral density, say why there is one.",
        "You need its formula, and one fact about its sign.",
        "Try the two frequencies at which the cosine is most extreme.",
    ],
)


@drawn(
    "hand",
    hints=[
        "The angles are 60°, 120°, …, 360°. Their cosines are 0.5, −0.5, −1, −0.5, 0.5 and 1.",
        r"$I = (C^2 + S^2)/n$, where $C$ and $S$ are the sums of the data times the cosines and times the sines.",
        "The coefficients are $2C/n$ and $2S/n$, and the wave's sum of squares is $2I$.",
    ],
    x=several(6, range(2, 13)),
)
def periodogram_by_hand(x: list[int]) -> Task:
    cosines, sines = (wave(np.pi * np.arange(1, 7) / 3).round(12) + 0 for wave in (np.cos, np.sin))
    C, S, centred = float(cosines @ x), float(sines @ x), np.subtract(x, np.mean(x))
    require(sum(x) % 6 == 0 and min(abs(C), abs(S)) > 2)
    power, total = (C**2 + S**2) / 6, float(centred @ centred)
    amplitude, share = sqrt(4 * power / 6), 2 * power / total
    return Task(
        rf"A series has the six values {listed(x)}, at $t = 1, \dots, 6$. Do not remove a trend.",
        {
            "periodogram": Advised(
                "$I(1/6)$",
                power,
                [
                    Slip("not divided by n", "Divide the sum of the two squares by $n$.", 6 * power),
                    Slip("sines left out", "The sines count too.", C**2 / 6),
                ],
                method="Multiply the values by the cosines of 60°, 120°, …, 360° and add, to get $C$. The sines "
                "give $S$. Is your calculator set to degrees?",
            ),
            "amplitude": Advised(
                "the amplitude of the fitted wave of period 6",
                amplitude,
                [
                    Slip("amplitude squared", "That is $a^2 + b^2$. Take its square root.", amplitude**2),
                    Slip("n for n/2", "The squared cosines add to $n/2$, so $a = 2C/n$.", amplitude / 2),
                ],
                method=r"Check `periodogram` first. The squared amplitude is $4I/n$.",
            ),
            "share": Advised(
                r"the share of $\sum (x_t - \bar x)^2$ that this wave explains, as a fraction",
                share,
                [Slip("one half of the pair", "The wave's sum of squares is $2I$.", share / 2)],
                also=[
                    Slip(
                        "mean left in",
                        "Subtract the mean from the values before you square them.",
                        2 * power / np.dot(x, x),
                    )
                ],
                method="Check `periodogram` first. Divide $2I$ by the sum of the squared deviations from the mean.",
            ),
        },
        steps=[
            f"$C = {dot(cosines, x)} = {num(C)}$.",
            f"$S = 0.866({x[0]} + {x[1]} - {x[3]} - {x[4]}) = {num(S, 2)}$.",
            f"$I(1/6) = {frac(f'{par(C)}^2 + {par(S)}^2', 6)} = {num(power)}$.",
            f"The amplitude is ${root(squares([C / 3, S / 3]))} = {num(amplitude)}$.",
            f"The total is ${squares(centred)} = {num(total)}$, so the share is ${frac(2 * power, total)} = "
            f"{num(share)}$.",
        ],
    )


def _spectra(estimates: dict[str, Periodogram]) -> Figure:
    fig, axes = figure(2, 2, height=4.2, sharex=True, sharey=True)
    for ax, (letter, estimate) in zip(axes.flat, estimates.items(), strict=True):
        ax.semilogy(estimate.frequency, estimate.density, color=BLUE)
        ax.set(title=f"Series {letter}", xlabel="frequency (cycles per step)", ylabel="spectral density", xlim=(0, 0.5))
        ax.label_outer()
    return fig


@drawn(
    "read",
    hints=[
        r"Find each model's density at $\omega = 0$, $1/4$ and $1/2$, where $e^{-2\pi i\omega}$ is $1$, $-i$, $-1$.",
        "An AR polynomial makes a peak where it is nearly 0, and an MA polynomial makes a trough.",
        "Complex AR roots put a peak near their angle, measured in turns.",
    ],
    names=lambda rng: rng.sample(list(SHAPES), 4),
    seed=range(10**6),
)
def match_spectra(names: list[str], seed: int) -> Task:
    truth = dict(zip("PQRS", names, strict=True))
    estimates = {k: periodogram(simulate(SHAPES[truth[k]][0], 1000, seed + ord(k)), (11, 11), 0.1) for k in truth}
    for letter, estimate in estimates.items():
        require(np.std(np.log(estimate.density / SHAPES[truth[letter]][0].spectrum(estimate.frequency))) < 0.3)
    advice = {name: f"The spectrum of that model {shape}." for name, (_, shape) in SHAPES.items()}
    return Task(
        "Each panel is the smoothed periodogram of 1,000 values from a different model, on a logarithmic scale.",
        {letter: Choice(f"the model of series {letter}.", name, advice) for letter, name in truth.items()},
        steps=[f"Series {letter} {SHAPES[name][1]}, so its model is {name}." for letter, name in truth.items()],
        figure=lambda: _spectra(estimates),
    )


@drawn(
    "analyse",
    hints=[
        "`plot_periodogram(x, log=False)` shows the cycle as one spike, and `periodogram(x)` lists it.",
        r"At a Fourier frequency, the fitted wave has the amplitude $2\sqrt{I/n}$. Use the unsmoothed value.",
        '`periodogram(x, 15, kernel="daniell").at(0.35, level=0.9)` has the interval.',
    ],
    period=(5, 6, 8, 9, 10, 12, 15, 18),
    size=tenths(1.5, 2.2),
    phi=tenths(0.4, 0.6),
    seed=range(10**6),
)
def hidden_cycle(period: int, size: float, phi: float, seed: int) -> Task:
    n, model = 360, ARMA([phi], sigma2=9, mean=40)
    x = pd.Series(simulate(model, n, seed) + size * np.cos(2 * np.pi * np.arange(n) / period + seed), name="x").round(3)
    raw, smooth = periodogram(x), periodogram(x, 15, kernel="daniell")
    second, tallest = np.sort(raw.density)[-2:]
    require(raw.density[n // period - 1] == tallest > 2.5 * second)
    amplitude, (_, estimate, lower, upper) = 2 * sqrt(tallest / n), smooth.at(0.35, 0.9).iloc[0]
    smeared = 2 * sqrt(smooth.density[n // period - 1] / n)
    return Task(
        "",
        {
            "period": Number(
                "the period of the cycle, in steps",
                float(period),
                [Slip("frequency for period", "That is the frequency. The period is its reciprocal.", 1 / period)],
                tolerance=0.05,
            ),
            "amplitude": Advised(
                "its estimated amplitude",
                amplitude,
                [
                    Slip("peak smoothed", "Smoothing spreads a spike out. Use the unsmoothed value.", smeared),
                    Slip("amplitude squared", "That is $a^2 + b^2$. Take its square root.", amplitude**2),
                ],
                tolerance=0.06,
                method="The squared amplitude is $4I/n$, where $I$ is the height of the spike in the raw periodogram.",
            ),
            "upper": Advised(
                "the upper limit of a 90% interval for $f(0.35)$",
                upper,
                [Slip("95% interval", "That is the limit of the 95% interval.", smooth.at(0.35)["upper"].iloc[0])],
                tolerance=0.02 * upper,
                also=[
                    Slip("lower limit", "That is the lower limit.", lower),
                    Slip("estimate for the limit", "That is the estimate itself. Give its upper limit.", estimate),
                ],
                method='Smooth with `spans=15` and `kernel="daniell"`, with no taper, and give `at` the level 0.9.',
            ),
        },
        steps=[
            f"The periodogram has one spike, of height {num(tallest, 1)}, at the frequency $1/{period}$.",
            f"The amplitude is $2{root(frac(num(tallest, 1), n))} = {num(amplitude, 2)}$.",
            f"The average of 15 values around 0.35 is {num(estimate, 2)}. On 30 degrees of freedom, the 90% interval "
            f"runs from {num(lower, 2)} to {num(upper, 2)}.",
            f"The data are a wave of amplitude {size}, plus an AR(1) with $f(0.35) = {num(model.spectrum(0.35), 2)}$.",
        ],
        series=x,
    )
