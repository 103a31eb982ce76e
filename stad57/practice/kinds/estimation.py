"""Lectures 07 and 08: estimating AR and ARMA models."""

from math import sqrt

from ..formulas import add, dot, frac, listed, num, par, root, signed, squares, times
from ..question import COEFFICIENTS, VARIANCES, Question, kind, require, several, tenths


@kind(7, "Yule–Walker from three numbers", gamma0=VARIANCES, r1=tenths(-0.8, 0.8), r2=tenths(-0.6, 0.7))
def yule_walker(gamma0: float, r1: float, r2: float) -> Question:
    phi2 = (r2 - r1**2) / (1 - r1**2)
    phi1 = r1 * (1 - phi2)
    require(abs(phi2) < 0.8)
    share = 1 - phi1 * r1 - phi2 * r2
    return Question(
        rf"A series has $\hat\gamma(0) = {gamma0}$, $\hat\rho(1) = {r1}$ and $\hat\rho(2) = {r2}$. "
        "Fit an AR(2) by the Yule–Walker equations, with no correction for the sample size.",
        {r"$\hat\phi_1$": phi1, r"$\hat\phi_2$": phi2, r"$\hat\sigma^2$": gamma0 * share},
        steps=[
            rf"Divided by $\hat\gamma(0)$, the equations are $\hat\phi_1 {signed(r1)}\hat\phi_2 = {r1}$ and "
            rf"${r1}\hat\phi_1 + \hat\phi_2 = {r2}$.",
            rf"Subtract ${r1}$ times the first from the second: "
            rf"$\hat\phi_2 = {frac(f'{r2} - {par(r1)}^2', f'1 - {par(r1)}^2')} = {num(phi2)}$.",
            rf"The first then gives $\hat\phi_1 = {add(r1, times(-r1, phi2))} = {num(phi1)}$.",
            rf"The equation for lag 0 is $\hat\sigma^2 = \hat\gamma(0)[1 - \hat\phi_1\hat\rho(1) - "
            rf"\hat\phi_2\hat\rho(2)] = {gamma0}[{add(1, dot([-phi1, -phi2], [r1, r2]))}] = {num(gamma0 * share)}$.",
        ],
        slips={
            r"The coefficients are right, but the last number is $\hat\sigma^2/\hat\gamma(0)$. Multiply it by "
            r"$\hat\gamma(0)$.": (phi1, phi2, share),
            r"The coefficients are right, but the last number is $\hat\sigma$. The equation gives the variance, so "
            "take no square root.": (phi1, phi2, sqrt(gamma0 * share)),
            "The coefficients are right, but you added the part of the variance that the past explains. Subtract it: "
            "the noise is what is left.": (phi1, phi2, gamma0 * (2 - share)),
            "Those are the autocorrelations. They are not the coefficients, because the two lags are correlated with "
            "each other: solve the two equations together.": (r1, r2, gamma0 * (1 - r1**2 - r2**2)),
        },
        tolerance=0.015,
    )
