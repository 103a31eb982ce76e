"""Assignment 19: volatility and long memory."""

import numpy as np
from numpy.random import Generator

from ...checks.cases import BY_HAND, Cases
from ...checks.problem import Problem
from ...checks.slips import slip
from ...core.arguments import Array
from ...theory.long_memory import fractional_filter, fractional_noise, fractional_weights
from .garch_theory import garch_path

READY_MADE = {"fit_garch", "fit_arfima", "fractional_difference", "fractional_weights", "fractional_filter"}


def arch_moments(omega: float, alpha: float, k: float) -> tuple[float, float]:
    return omega / (1 - alpha), k * (1 - alpha**2) / (1 - k * alpha**2)


def garch_variances(r: Array, omega: float, alpha: float, beta: float) -> Array:
    return _recursion(r[:-1] ** 2, omega, alpha, beta, omega + (alpha + beta) * np.mean(r**2))


def garch_loglik(r: Array, omega: float, alpha: float, beta: float) -> float:
    return _loglik(r, garch_variances(r, omega, alpha, beta))


def variance_forecasts(r: Array, omega: float, alpha: float, beta: float, steps: int) -> Array:
    return _recursion(np.zeros(steps - 1), omega, 0, alpha + beta, _tomorrow(r, omega, alpha, beta))


def difference_weights(d: float, last: int) -> Array:
    return fractional_weights(d, last)


def memory_squares(x: Array, d: float, skip: int) -> float:
    return float(np.sum(fractional_filter(x - x.mean(), d)[skip:] ** 2))


def _recursion(squares: Array, omega: float, alpha: float, beta: float, first: float) -> Array:
    variances = [first]
    for square in squares:
        variances.append(omega + alpha * square + beta * variances[-1])
    return np.array(variances)


def _loglik(r: Array, variances: Array) -> float:
    return float(-np.sum(np.log(2 * np.pi * variances) + r**2 / variances) / 2)


def _tomorrow(r: Array, omega: float, alpha: float, beta: float) -> float:
    return float(omega + alpha * r[-1] ** 2 + beta * garch_variances(r, omega, alpha, beta)[-1])


def _arch_models(rng: Generator) -> Cases:
    yield 2.0, 0.2, 5.0
    for k in (3.0, 1.8, 4.5, 6.0, 9.0):
        yield round(rng.uniform(0.2, 4), 2), round(rng.uniform(0.3, 0.9) / k**0.5, 2), k


def _returns(rng: Generator) -> Cases:
    yield np.array([1.0, -4, 2]), 0.5, 0.2, 0.6
    for n in (2, 8, 40, 300):
        alpha, beta = round(rng.uniform(0.05, 0.25), 2), round(rng.uniform(0.4, 0.7), 2)
        yield (
            2 * garch_path(rng.standard_normal(n), alpha, beta)[0].round(2),
            round(rng.uniform(0.1, 2), 2),
            alpha,
            beta,
        )


def _returns_and_steps(rng: Generator) -> Cases:
    for case, steps in zip(_returns(rng), (3, 1, 2, 10, 50), strict=True):
        yield *case, steps


def _orders(rng: Generator) -> Cases:
    yield from [(0.4, 3), (1.0, 4), (0.3, 0)]
    for last in (1, 6, 40, 300):
        yield round(rng.uniform(0.05, 0.49), 2), last
    yield -round(rng.uniform(0.05, 0.49), 2), 8


def _long_memories(rng: Generator) -> Cases:
    yield BY_HAND, 0.4, 2
    for n, skip in [(5, 0), (20, 3), (60, 10), (200, 30)]:
        yield (5 + fractional_noise(rng.standard_normal(n), 0.3)).round(2), round(rng.uniform(0.1, 0.49), 2), skip


PROBLEMS = (
    Problem(
        arch_moments,
        returns="the variance and the kurtosis of the returns",
        parts=("variance", "kurtosis"),
        cases=_arch_models,
        hints=[
            "Follow the lecture's derivation, and find the one place where it uses normality.",
            "The fourth moment of the returns is k times the mean of (ω + αR²)².",
            "Expand that square, put in ω = v(1 − α), solve for the fourth moment, and divide by v².",
        ],
        mistakes=[
            slip("errors taken as normal", arch_moments, k=3.0).advise("this is the normal case. Use k for every 3."),
            slip("one 3 left in", lambda w, a, k: (w / (1 - a), k * (1 - a**2) / (1 - 3 * a**2))).advise(
                "the 3 in the denominator came from the errors' fourth moment too, so it becomes k."
            ),
            slip("variance of an AR(1)", lambda w, a, k: (w / (1 - a**2), arch_moments(w, a, k)[1])).advise(
                "the variance solves v = ω + αv, so α is not squared."
            ),
            slip("excess kurtosis", arch_moments, second=lambda kurtosis: kurtosis - 3).advise(
                "this is the excess over 3. Return the kurtosis itself."
            ),
        ],
    ),
    Problem(
        garch_variances,
        returns="a variance for each return",
        cases=_returns,
        bans=READY_MADE,
        hints=[
            "Each variance needs the one before it, so use a loop.",
            "Start a list with the first variance. The last return is not needed for any later one.",
            "For each value in r[:-1], append omega + alpha * value**2 + beta times the list's last entry.",
        ],
        mistakes=[
            slip("volatilities returned", garch_variances, result=np.sqrt).advise("these are σₜ. Return σₜ²."),
            slip(
                "today's return used",
                lambda r, w, a, b: _recursion(r[1:] ** 2, w, a, b, garch_variances(r, w, a, b)[0]),
            ).advise("each variance is using its own day's return. It may use only the day before."),
            slip("α and β swapped", lambda r, w, a, b: garch_variances(r, w, b, a)).advise(
                "α multiplies the last squared return, and β the last variance."
            ),
        ],
    ),
    Problem(
        garch_loglik,
        returns="one number",
        cases=_returns,
        bans=READY_MADE,
        hints=[
            "Given the past, each return is normal with mean 0 and its own variance.",
            "Get the variances from garch_variances, and add up the logs of the n normal densities.",
            "Each term is −½[log(2πσₜ²) + rₜ²/σₜ²].",
        ],
        mistakes=[
            slip("sign reversed", garch_loglik, result=np.negative).advise("this is −log L. Return log L."),
            slip("constant left out", lambda r, *p: garch_loglik(r, *p) + len(r) * np.log(2 * np.pi) / 2).advise(
                "the constant −½ log 2π is missing from each term. R keeps it."
            ),
            slip("volatility for variance", lambda r, *p: _loglik(r, np.sqrt(garch_variances(r, *p)))).advise(
                "σₜ stands where the density has σₜ²."
            ),
        ],
    ),
    Problem(
        variance_forecasts,
        returns="a variance for each step, the nearest first",
        cases=_returns_and_steps,
        bans=READY_MADE,
        hints=[
            "The first step is different from the rest: its variance is known exactly.",
            "Run the recursion once more, with the last return and the last variance.",
            "After that a squared return is forecast by its variance, so each forecast is ω + (α + β) times the last.",
        ],
        mistakes=[
            slip(
                "future squares taken as 0",
                lambda r, w, a, b, m: _recursion(np.zeros(m - 1), w, a, b, _tomorrow(r, w, a, b)),
            ).advise("a future return is forecast as 0, but its square is not. The square's forecast is the variance."),
            slip(
                "last return ignored",
                lambda r, w, a, b, m: _recursion(np.zeros(m), w, 0, a + b, garch_variances(r, w, a, b)[-1])[1:],
            ).advise("the last return has been seen, so the first step uses its square, and not its variance."),
            slip("volatilities returned", variance_forecasts, result=np.sqrt).advise("these are σₜ. Return σₜ²."),
        ],
    ),
    Problem(
        difference_weights,
        returns="the weights π₀ to π_last",
        cases=_orders,
        bans=READY_MADE,
        hints=[
            "Each weight is a multiple of the one before it.",
            "Start from π₀ = 1. With d = 1 you should get 1, −1, 0, 0, …",
            "For j from 1 to last, multiply the latest weight by (j − 1 − d)/j.",
        ],
        mistakes=[
            slip("ψ for π", difference_weights, d=np.negative).advise("these expand (1 − B) to the power −d, not d."),
            slip("first weight left out", lambda d, last: difference_weights(d, last + 1)[1:]).advise(
                "these start at π₁. Start at π₀ = 1, the weight of the present value."
            ),
            slip("signs lost", difference_weights, result=lambda pi: pi * (-1.0) ** np.arange(len(pi))).advise(
                "these expand (1 + B) to the power d. Each power of B brings a minus sign."
            ),
        ],
    ),
    Problem(
        memory_squares,
        returns="one number",
        cases=_long_memories,
        bans=READY_MADE,
        hints=[
            "Subtract the mean, filter, drop the first few results, and add up the squares.",
            "The residual at position t uses the weights 0 to t, and the values from position t back to 0.",
            "np.convolve(weights, centred)[: len(x)] gives all the residuals at once.",
        ],
        mistakes=[
            slip("mean not removed", lambda x, d, skip: np.sum(fractional_filter(x, d)[skip:] ** 2)).advise(
                "the mean is still there. The weights add to 0 only in the limit, so subtract it first."
            ),
            slip("nothing skipped", memory_squares, skip=0).advise("leave the first `skip` residuals out of the sum."),
            slip("data skipped", lambda x, d, skip: memory_squares(x[skip:], d, 0)).advise(
                "the first values were dropped before filtering. Filter all of x, and then drop the first residuals."
            ),
        ],
    ),
)
