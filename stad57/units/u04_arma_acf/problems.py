"""Assignment 04: the ACF of an ARMA model."""

from functools import partial

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.random import Generator

from ...analysis.correlation import acf
from ...checks.cases import BY_HAND, NONE, Cases, coefficients, either_sign, models, random_model, series
from ...checks.problem import Function, Mistake, Problem
from ...checks.slips import lagged_products, missing_lags, slip, wrong_signs, wrong_variance
from ...core.arguments import Array
from ...data.bundled import load
from ...theory import polynomials as poly
from ...theory.arma import ARMA

TRUE_ACVF = {"autocovariance", "noise_covariance", "arma_acovf", "arma_acf"}


def repeated_root_acf(a: float, h: int) -> float:
    return ARMA([2 * a, -(a**2)]).acf(abs(h))[-1]


def ma_acvf(theta: Array, sigma2: float, max_lag: int) -> Array:
    return arma_acvf(NONE, theta, sigma2, max_lag)


def ar_acvf(phi: Array, sigma2: float, max_lag: int) -> Array:
    return arma_acvf(phi, NONE, sigma2, max_lag)


def arma_acvf(phi: Array, theta: Array, sigma2: float, max_lag: int) -> Array:
    return ARMA(phi, theta, sigma2).acvf(max_lag)


def dominant_cycle(phi: Array) -> float:
    return float(next(iter(ARMA(phi).cycle_lengths), 0))


def acvf_generating_function(phi: Array, theta: Array, sigma2: float, z: complex) -> complex:
    return ARMA(phi, theta, sigma2).generating_function(z)


def worst_acf_gap(x: Array, phi: Array, theta: Array, max_lag: int) -> tuple[int, float]:
    return _largest(_gaps(x, phi, theta, max_lag))


def _repeated_roots(rng: Generator) -> Cases:
    yield from [(0.6, 1), (0.6, 0), (0.6, 3), (-0.4, 2), (0.8, -2), (0.95, 40)]
    for _ in range(6):
        yield either_sign(rng, 0.3, 0.9), int(rng.integers(-8, 12))


def _models_and_lag(rng: Generator, ar: bool = True, ma: bool = True) -> Cases:
    """The coefficients of the parts that are asked for, then σ² and max_lag."""
    chosen = [(ARMA([0.5] * ar, [0.4] * ma, 2), 3), *((m, int(rng.integers(8, 25))) for m in models(rng, ar, ma))]
    chosen += [(random_model(rng, 3 * ar, 3 * ma), 1), (random_model(rng, 2 * ar, 2 * ma), 0)]
    chosen.append((ARMA([0.99] * ar, [0.5] * ma, 3), 30))  # no seed has a longer memory, so none needs more ψ weights
    if ma:
        chosen.append((ARMA([-0.6] * ar, [2.5, 1.5], 0.01), 6))
    for model, max_lag in chosen:
        yield *[np.array(model.phi)] * ar, *[np.array(model.theta)] * ma, model.sigma2, max_lag


def _cycles(rng: Generator) -> Cases:
    for phi in ([1.2, -0.6], [0.3, -0.2], [-1.0, -0.6], [0.6, 0.2], [-0.8]):
        yield (np.array(phi),)
    for moduli, real in [([1.1], [2.0]), ([1.5], [-1.1]), ([1.1, 1.6], []), ([1.2, 1.7], [1.05]), ([1.1, 1.4, 2], [])]:
        for angles in np.array([[0.5, 1.5, 2.5], [2.5, 0.5, 1.5]]):
            z = moduli * np.exp(1j * (angles + rng.uniform(-0.2, 0.2, 3))[: len(moduli)])
            yield (-poly.from_roots(np.concatenate([z, z.conj(), real]))[1:].round(4),)


def _models_and_point(rng: Generator) -> Cases:
    yield np.array([0.5]), np.array([0.4]), 2.0, 0.8
    for i, model in enumerate(models(rng)):
        z = [1.0, np.exp(1j * rng.uniform(0.3, 3)), -1.0, 1.1 * np.exp(1j * rng.uniform(0.3, 3))][-i % 4]
        yield *coefficients(model), model.sigma2, z


def _series_and_models(rng: Generator) -> Cases:
    yield BY_HAND, np.array([0.8]), NONE, 3
    for i, model in enumerate(models(rng)):
        yield series(rng, 30 + 15 * i), *coefficients(model), int(rng.integers(4, 20))
    yield load("rec").to_numpy(), np.array([1.3316, -0.4445]), NONE, 17


def _recursed(phi: Array, start: Array, max_lag: int) -> Array:
    """Continue the starting values by the AR recursion, with nothing before lag 0."""
    ar = poly.ar_polynomial(phi)
    return poly.power_series(poly.multiply(ar, start), ar, max_lag)


def _solved(phi: Array, sigma2: float, max_lag: int, keep: bool = True, column: Function = abs) -> Array:
    """The linear system for γ(0), …, γ(p), and then the recursion."""
    matrix = np.eye(len(phi) + 1)
    for h, j in np.ndindex(len(phi) + 1, len(phi)):
        entry = h, column(h - j - 1)
        matrix[entry] = keep * matrix[entry] - phi[j]
    return _recursed(phi, sigma2 * np.linalg.inv(matrix)[:, 0], max_lag)


def _complex_angles(phi: Array) -> Array:
    return 2 * np.pi / ARMA(phi).cycle_lengths


def _ratio(phi: Array, theta: Array, z: complex) -> complex:
    return complex(polyval(z, poly.ma_polynomial(theta)) / polyval(z, poly.ar_polynomial(phi)))


def _gaps(x: Array, phi: Array, theta: Array, max_lag: int) -> Array:
    return acf(x, max_lag) - ARMA(phi, theta).acf(max_lag)


def _largest(gaps: Array, shift: int = 0) -> tuple[int, float]:
    lag = 1 + int(np.abs(gaps[1:]).argmax())
    return lag + shift, gaps[lag]


def _cut_short(terms: int) -> Mistake:
    return slip(
        f"sum stopped at {terms}", lambda phi, theta, s, m: s * lagged_products(ARMA(phi, theta).psi(terms), m)
    ).advise(
        f"the method is right, but {terms} weights are too few when a root is near the circle. Take a few thousand."
    )


PROBLEMS = (
    Problem(
        repeated_root_acf,
        returns="one number, ρ(h)",
        cases=_repeated_roots,
        bans=TRUE_ACVF,
        hints=[
            "Multiply out (1 − aB)² to find φ₁ and φ₂. Take care over the sign of φ₂.",
            "A repeated root gives ρ(h) = (c₁ + c₂h)aʰ for h ≥ 0. Fix the constants by ρ(0) and ρ(1) = φ₁/(1 − φ₂).",
            "c₁ = 1, and (1 + c₂)a = 2a/(1 + a²). Use abs(h) throughout.",
        ],
        mistakes=[
            slip("root not treated as repeated", lambda a, h: a ** abs(h)).advise(
                "this is the ACF of an AR(1). A repeated root brings a second solution, haʰ."
            ),
            slip("ψ weights for correlations", lambda a, h: (1 + abs(h)) * a ** abs(h)).advise(
                "(1 + h)aʰ is the ψ weight. The ACF obeys the same recursion from another start: ρ(1) is not φ₁."
            ),
            slip("sign of φ₂", lambda a, h: (1 + abs(h) * (1 + a**2) / (1 - a**2)) * a ** abs(h)).advise(
                "your constant comes from φ₂ = +a². In 1 − 2aB + a²B² = 1 − φ₁B − φ₂B², φ₂ is −a²."
            ),
            slip("root for its reciprocal", lambda a, h: repeated_root_acf(a, h) / a ** (2 * abs(h))).advise(
                "your values grow with the lag. The root is z₀ = 1/a, so the solution z₀⁻ʰ is aʰ."
            ),
            slip("negative lags", lambda a, h: (1 + h * (1 - a**2) / (1 + a**2)) * a**h).advise(
                "your formula is right for h ≥ 0 only. Since ρ(−h) = ρ(h), use abs(h) in both places."
            ),
        ],
    ),
    Problem(
        ma_acvf,
        returns="max_lag + 1 values, for lags 0 to max_lag",
        cases=lambda rng: _models_and_lag(rng, ar=False),
        bans=TRUE_ACVF,
        hints=[
            "The weights of an MA(q) are 1, θ₁, …, θ_q. The 1 is not in theta, so put it in front.",
            "At lag h, multiply each weight by the one h places later, and add. Past lag q no pairs are left.",
            "Start from np.zeros(max_lag + 1), and fill only the lags up to min(q, max_lag).",
        ],
        mistakes=[
            slip("θ₀ left out", lambda theta, s, m: s * lagged_products(theta, m)).advise(
                "your sums leave out θ₀ = 1, the weight on Wₜ itself."
            ),
            slip("list added to an array", lambda theta, s, m: s * lagged_products(1 + theta, m)).advise(
                "[1] + theta adds 1 to every coefficient, because theta is an array. np.append(1, theta) puts 1 in "
                "front."
            ),
            *wrong_variance(ma_acvf),
            *missing_lags(ma_acvf),
            slip(
                "cross terms left out",
                lambda theta, s, m: s * np.append(1 + theta @ theta, ARMA(theta=theta).psi(m)[1:]),
            ).advise("after lag 0 you have only σ²θₕ. The two values share other shocks too: add θ₁θₕ₊₁ + θ₂θₕ₊₂ + …."),
            slip("zeros left off", lambda theta, s, m: ma_acvf(theta, s, m)[: len(theta) + 1]).advise(
                "the values stop at lag q. Return every lag up to max_lag, with 0 beyond q."
            ),
        ],
    ),
    Problem(
        ar_acvf,
        returns="max_lag + 1 values, for lags 0 to max_lag",
        cases=lambda rng: _models_and_lag(rng, ma=False),
        bans=TRUE_ACVF,
        hints=[
            "Equation h is γ(h) − φ₁γ(|h − 1|) − … − φₚγ(|h − p|) = σ² if h = 0, and 0 otherwise.",
            "Start from A = np.eye(p + 1). In row h, φₖ belongs in column abs(h - k). Two values of k can share a "
            "column, so subtract from the entry instead of setting it.",
            "Solve for γ(0), …, γ(p), extend by the recursion, and only then cut the result to max_lag + 1 values.",
        ],
        mistakes=[
            slip("correlations for covariances", lambda phi, s, m: ARMA(phi).acf(m)).advise(
                "these are autocorrelations, as R's ARMAacf gives. The equation for h = 0 sets the scale."
            ),
            slip("γ(0) taken as σ²", lambda phi, s, m: s * ARMA(phi).acf(m)).advise(
                "the shape is right, but γ(0) is not σ². The series also carries the variance of all earlier noise: "
                "γ(0) = φ₁γ(1) + … + φₚγ(p) + σ²."
            ),
            *wrong_variance(ar_acvf),
            *missing_lags(ar_acvf),
            slip("negative lags dropped", lambda phi, s, m: _recursed(phi, ar_acvf(phi, s, 0), m)).advise(
                "γ(0) is right, but the recursion treats γ at negative lags as 0, as for ψ. Here γ(−h) = γ(h), "
                "so take γ(1), …, γ(p) from the linear system too."
            ),
            slip("matrix entry overwritten", partial(_solved, keep=False)).advise(
                "in row h, two terms can multiply the same γ, and one has overwritten the other. Subtract from the "
                "entry with -= instead of setting it."
            ),
            slip("negative column", partial(_solved, column=int)).advise(
                "a negative h − k is used as a column, which Python counts from the end. γ(−j) = γ(j), so use abs(h - "
                "k)."
            ),
            slip("too many lags", lambda phi, s, m: ar_acvf(phi, s, max(m, len(phi)))).advise(
                "when max_lag is below p you return all p + 1 starting values. Cut the result to lags 0 to max_lag."
            ),
        ],
    ),
    Problem(
        arma_acvf,
        returns="max_lag + 1 values, for lags 0 to max_lag",
        cases=_models_and_lag,
        bans=TRUE_ACVF,
        hints=[
            "The shortest road is γ(h) = σ²Σψⱼψⱼ₊ₕ, with enough terms. ARMA(phi, theta).psi(m) gives the weights.",
            "The terms shrink like |z|⁻²ʲ, where z is the nearest AR root. For |z| = 1.01, how large must j be before "
            "that is below 1e-8?",
            "A long sum of ψ weights is a long moving average, and you have a function for those. Mind ψ₀.",
        ],
        mistakes=[
            *wrong_variance(arma_acvf),
            *wrong_signs(arma_acvf),
            slip(
                "sum stopped at max_lag", lambda phi, theta, s, m: s * lagged_products(ARMA(phi, theta).psi(m), m)
            ).advise(
                "your sums use ψ only up to max_lag. Even γ(0) needs the whole infinite sum, so take far more weights."
            ),
            *map(_cut_short, (50, 100, 200, 500)),
            slip(
                "ψ₀ counted twice",
                lambda phi, theta, s, m: s * lagged_products(np.append(1, ARMA(phi, theta).psi(2000)), m),
            ).advise("ψ₀ appears twice. psi starts with 1, and ma_acvf puts another 1 in front: pass psi[1:]."),
            slip(
                "AR recursion started too soon", lambda phi, theta, s, m: _recursed(phi, arma_acvf(phi, theta, s, 0), m)
            ).advise(
                "γ(0) is right, but the plain AR recursion holds only for h > q. Up to lag q the noise terms remain."
            ),
            slip("AR and MA parts added", lambda phi, theta, s, m: ar_acvf(phi, s, m) + ma_acvf(theta, s, m)).advise(
                "this is the AR autocovariance plus the MA one. The two parts act on the same noise, one after the "
                "other, so combine them through the ψ weights."
            ),
        ],
    ),
    Problem(
        dominant_cycle,
        returns="one number: the cycle length in steps, or 0",
        cases=_cycles,
        bans={"cycle_lengths", "arfreq"},
        hints=[
            "Find the roots of 1 − φ₁z − … − φₚzᵖ. Those with z.imag > 1e-6 give one from each complex pair.",
            "If none is left, return 0. Otherwise np.argmin(np.abs(z)) is the position of the most slowly damped.",
            "np.angle gives that root's angle in radians: the turn made in one step. A full turn is 2π.",
        ],
        mistakes=[
            slip("frequency for length", dominant_cycle, result=lambda right: right and 1 / right).advise(
                "this is the frequency, in cycles per step. The length of a cycle is its reciprocal."
            ),
            slip("angle for length", lambda phi: dominant_cycle(phi) and _complex_angles(phi)[0]).advise(
                "this is the angle turned in one step. A cycle lasts for 2π divided by it."
            ),
            slip("furthest root chosen", lambda phi: dominant_cycle(phi) and ARMA(phi).cycle_lengths[-1]).advise(
                "you chose the pair furthest from the circle, whose wave dies first. Take the smallest modulus. "
                "(Given 1, −φ₁, …, np.roots finds the reciprocals, which reverses the order.)"
            ),
            slip("longest cycle chosen", lambda phi: ARMA(phi).cycle_lengths.max(initial=0)).advise(
                "this is the longest cycle. The dominant one is the most slowly damped: its roots have least modulus."
            ),
            slip(
                "arctan for the angle",
                lambda phi: dominant_cycle(phi) and 2 * np.pi / np.arctan(np.tan(_complex_angles(phi)[0])),
            ).advise(
                "arctan(imag/real) is the angle only when the real part is positive. np.angle is right everywhere."
            ),
        ],
    ),
    Problem(
        acvf_generating_function,
        returns="one number, G(z), which may be complex",
        cases=_models_and_point,
        bans={"generating_function", "spectrum"},
        hints=[
            "G(z) = σ²ψ(z)ψ(1/z), and ψ(z) = θ(z)/φ(z). No infinite sum is needed.",
            "polyval(z, np.append(1, theta)) is θ(z). The AR polynomial needs its minus signs.",
        ],
        mistakes=[
            slip("z used twice", lambda phi, theta, s, z: s * _ratio(phi, theta, z) ** 2).advise(
                "this is σ²ψ(z)². The second factor is evaluated at 1/z, which supplies the negative lags."
            ),
            slip("spectrum for G", lambda phi, theta, s, z: s * abs(_ratio(phi, theta, z)) ** 2).advise(
                "this is σ²|ψ(z)|², which equals G(z) only on the unit circle. Elsewhere 1/z is not the conjugate of z."
            ),
            *wrong_variance(acvf_generating_function),
            slip(
                "AR sign flipped", lambda phi, theta, s, z: s * _ratio(-phi, theta, z) * _ratio(-phi, theta, 1 / z)
            ).advise("your AR polynomial is 1 + φ₁z + …. It should be 1 − φ₁z − …."),
            slip(
                "fraction upside down", lambda phi, theta, s, z: s**2 / acvf_generating_function(phi, theta, s, z)
            ).advise("φ is on top and θ below. ψ(z) = θ(z)/φ(z), so the AR polynomial divides."),
            slip("imaginary part dropped", acvf_generating_function, result=lambda right: right.real).advise(
                "you kept only the real part. G is real on the unit circle, but may be complex off it."
            ),
        ],
    ),
    Problem(
        worst_acf_gap,
        returns="the pair (lag, gap)",
        parts=("lag", "gap"),
        cases=_series_and_models,
        bans=TRUE_ACVF,
        hints=[
            "The model's ACF is its autocovariance divided by γ(0). σ² cancels, so any value will do.",
            "Element h of both arrays is lag h, so subtract them. np.argmax gives the position of the largest value.",
            "Choose the lag by the size of the gap, with np.abs, but return the gap with its sign.",
        ],
        mistakes=[
            slip("off by one lag", lambda *case: _largest(_gaps(*case), shift=-1)).advise(
                "the gap is right, but the lag is one too small. If you dropped lag 0, position 0 is now lag 1."
            ),
            slip("sign dropped", lambda *case: _largest(np.abs(_gaps(*case)))).advise(
                "the lag is right, but the gap has lost its sign, which says whether the model is too high or too low."
            ),
            slip("model minus sample", lambda *case: _largest(-_gaps(*case))).advise(
                "the lag is right, but the gap is the wrong way round. It is the sample's value minus the model's."
            ),
            slip("negative gaps overlooked", lambda *case: (_gaps(*case).argmax(), _gaps(*case).max())).advise(
                "this is the most positive gap. A negative one may be larger in size: choose by np.abs."
            ),
            slip(
                "covariances for correlations",
                lambda x, phi, theta, m: _largest(acf(x, m) - arma_acvf(phi, theta, 1, m)),
            ).advise("the sample ACF is being compared with the model's autocovariances. Divide those by γ(0)."),
            slip(
                "covariances for correlations, from lag 0",
                lambda x, phi, theta, m: _largest(np.append(0, acf(x, m) - arma_acvf(phi, theta, 1, m)), shift=-1),
            ).advise("the model's values are autocovariances, so even lag 0 can show a gap. Divide them by γ(0)."),
        ],
    ),
)
