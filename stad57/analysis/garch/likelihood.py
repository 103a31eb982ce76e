"""The GARCH likelihood and its exact gradient, started as fGarch starts it."""

from dataclasses import dataclass

import numpy as np
from scipy.special import betaln, digamma

from ...core.arguments import Array
from ...theory.polynomials import divide, multiply


@dataclass(frozen=True)
class Likelihood:
    """For data x, with `ar` lags in the mean, p α terms and q β terms.

    The parameters come in one array: the constant, the φs, ω, the αs, the βs and, for t errors, the shape ν.
    """

    x: Array
    ar: int
    p: int
    q: int

    def split(self, values: Array) -> tuple[float, Array, float, Array, Array, Array]:
        at = self.ar + 1  # where ω is
        alpha, rest = values[at + 1 :][: self.p], values[at + 1 + self.p :]
        return values[0], values[1:at], values[at], alpha, rest[: self.q], rest[self.q :]

    def paths(self, values: Array) -> tuple[Array, Array]:
        """The residuals, of which the first `ar` are 0, and their variances σₜ²."""
        constant, phi, omega, alpha, beta, _ = self.split(values)
        e = multiply(np.append(1, -phi), self.x) - constant
        e[: self.ar] = 0
        squares, first, memory = e**2, max(self.p, self.q), np.append(1, -beta)
        news = omega + multiply(np.append(0, alpha), squares)
        start = omega + (alpha.sum() + beta.sum()) * squares.mean()
        news[:first] = start * np.cumsum(np.pad(memory, (0, first)))[:first]  # holds the first variances at `start`
        return e, divide(news, memory)

    def cost(self, values: Array) -> tuple[float, Array]:
        """−log L and its gradient.

        A change in σₜ² is passed on to every later variance. Running the recursion backwards adds up those effects
        in one pass, whatever the number of parameters.
        """
        _, _, _, alpha, beta, shape = self.split(values)
        e, variance = self.paths(values)
        n, first, squares = len(e), max(self.p, self.q), e**2
        cost, weight, by_shape = _density(squares / variance, shape)
        by_variance = (1 - weight * squares / variance) / (2 * variance)
        passed_on = divide(by_variance[: first - 1 : -1], np.append(1, -beta))[::-1]
        by_start = by_variance[:first].sum() + sum(b * passed_on[:j].sum() for j, b in enumerate(beta, 1))
        by_square = weight / (2 * variance) + by_start * (alpha.sum() + beta.sum()) / n
        for j, a in enumerate(alpha, 1):
            by_square[first - j : n - j] += a * passed_on
        by_residual = 2 * e * by_square
        lagged = [
            path[first - j : n - j] for path, k in [(squares, self.p), (variance, self.q)] for j in range(1, k + 1)
        ]
        gradient = [
            -by_residual.sum(),
            *(-by_residual[j:] @ self.x[:-j] for j in range(1, self.ar + 1)),
            passed_on.sum() + by_start,
            *(passed_on @ path + by_start * squares.mean() for path in lagged),
            *by_shape,
        ]
        return cost + np.log(variance).sum() / 2, np.array(gradient)


def _density(z2: Array, shape: Array) -> tuple[float, Array | float, list[float]]:
    """For squared errors of variance 1: −Σ log f, twice each term's derivative in z², and the derivative in ν."""
    n = len(z2)
    if not len(shape):
        return (n * np.log(2 * np.pi) + z2.sum()) / 2, 1.0, []
    nu = shape[0]
    logs, weight = np.log1p(z2 / (nu - 2)).sum(), (nu + 1) / (nu - 2 + z2)
    cost = n * (betaln(nu / 2, 0.5) + np.log(nu - 2) / 2) + (nu + 1) * logs / 2
    by_shape = n * (digamma(nu / 2) - digamma((nu + 1) / 2)) + logs + (n - weight @ z2) / (nu - 2)
    return cost, weight, [by_shape / 2]
