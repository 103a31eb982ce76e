"""Assignment 03: causality, invertibility and impulse responses."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial.polynomial import polyroots
from numpy.random import Generator
from numpy.typing import NDArray

from ...checks.bans import PSI_WEIGHTS
from ...checks.cases import NONE, Cases, coefficients, models, series, stable_polynomial
from ...checks.problem import Problem
from ...checks.slips import last_lag_missing, slip
from ...core.arguments import Array
from ...data.bundled import load
from ...theory import polynomials as poly
from ...theory.arma import ARMA

ROOT_TESTS = {"roots_outside", "is_causal", "is_invertible", "isstationary", "isinvertible"}
MODELS = PSI_WEIGHTS | ROOT_TESTS | {"arma2ar", "reflect", "invertroots", "cancel", "truncated_residuals"}


def ma2_is_invertible(theta1: float, theta2: float) -> bool:
    return ARMA(theta=[theta1, theta2]).is_invertible


def causal_and_invertible(phi: Array, theta: Array) -> tuple[bool, bool]:
    model = ARMA(phi, theta)
    return model.is_causal, model.is_invertible


def psi_weights(phi: Array, theta: Array, max_lag: int) -> Array:
    return ARMA(phi, theta).impulse_response(max_lag)


def pi_weights(phi: Array, theta: Array, max_lag: int) -> Array:
    return poly.power_series(poly.ar_polynomial(phi), poly.ma_polynomial(theta), max_lag)


def invertible_ma(theta: Array, sigma2: float) -> tuple[Array, float]:
    twin = ARMA(theta=theta, sigma2=sigma2).invertible_twin()
    return np.array(twin.theta), twin.sigma2


def cancel_factors(phi: Array, theta: Array) -> tuple[Array, Array]:
    simplest = ARMA(phi, theta).reduced()
    return np.array(simplest.phi), np.array(simplest.theta)


def recover_shocks(x: Array, c: float, phi: Array, theta: Array) -> Array:
    return ARMA(phi, theta, mean=c / (1 - phi.sum())).residuals(x)


def _ma2_points(rng: Generator) -> Cases:
    yield from [(0.5, 0.2), (-0.6, -0.6), (-1.2, 0.5), (0.6, -0.6), (1.5, 0.8), (0.3, 1.1), (0.1, -1.2), (0.7, 0.6)]
    for _ in range(24):  # the offsets keep each point off the edges
        yield round(0.1 * rng.integers(-22, 22) + 0.02, 2), round(0.1 * rng.integers(-12, 12) + 0.05, 2)


def _with_roots_inside(rng: Generator, outside: int, inside: int) -> Array:
    """Coefficients 1, 2, … of a polynomial with so many roots on each side of the unit circle."""
    flipped = stable_polynomial(rng, inside)[::-1]
    return np.convolve(stable_polynomial(rng, outside), flipped / flipped[0])[1:].round(4)


def _any_models(rng: Generator) -> Cases:
    for phi, theta in [
        ([0.5], [2.0]),
        ([-1.1], [0.4]),
        ([0.6, 0.6], [0.6, 0.6]),
        ([1.2, -0.5], [-1.2, 0.5]),
        ([0.2, -0.9], [-0.6, -0.6]),
        ([-2.5], [0.1, 1.2]),
        ([], [0.5]),
        ([0.995], []),
        ([1.005], [-0.995]),
    ]:
        yield np.array(phi), np.array(theta)
    for ar_inside, ma_inside in [(0, 0), (1, 0), (0, 1), (2, 2), (0, 0), (0, 2), (2, 0)]:
        yield -_with_roots_inside(rng, 3, ar_inside), _with_roots_inside(rng, 4, ma_inside)


def _models_and_lag(rng: Generator) -> Cases:
    yield np.array([0.5]), np.array([0.3]), 4
    for model in models(rng):
        yield *coefficients(model), int(rng.integers(8, 30))
    yield np.array([0.5, -0.3, 0.1]), np.array([0.4, 0.3, 0.2]), 1
    yield np.array([0.5]), np.array([0.4]), 0


def _moving_averages(rng: Generator) -> Cases:
    yield from [(np.array([4.0]), 2.0), (np.array([-0.5]), 3.0), (np.array([-2.5, 1.0]), 0.5)]
    yield from [(np.array([1.0, 2.0]), 1.5), (np.array([-1.2, 0.5]), 2.0)]
    for outside, inside in [(1, 1), (2, 1), (1, 2), (0, 3), (4, 0), (2, 3)]:
        yield _with_roots_inside(rng, outside, inside), round(rng.uniform(1.5, 9), 2)


def _redundant_models(rng: Generator) -> Cases:
    yield np.array([0.9, -0.2]), np.array([-0.2, -0.15])
    yield np.array([0.5]), np.array([0.5])
    yield np.array([0.7]), np.array([-0.7])
    yield np.array([0.8]), np.array([-0.78])
    yield np.array([0.6, 0.2]), NONE
    yield NONE, np.array([0.4, 0.3])
    yield np.array([1.0, -0.5]), np.array([-0.4, 0.2])  # the roots 1 ± i and 1 ± 2i share only their real part
    for p, q, shared in [(1, 0, 1), (0, 1, 2), (2, 1, 1), (1, 2, 2), (2, 2, 3), (3, 2, 0)]:
        while True:  # until no two roots are close, so that any sensible tolerance finds the same ones shared
            ar, ma, both = (stable_polynomial(rng, degree) for degree in (p, q, shared))
            z = np.concatenate([np.roots(part) for part in (ar, ma, both)])
            if (np.abs(z[:, None] - z) + np.eye(len(z))).min() > 0.1:
                break
        yield -np.convolve(ar, both)[1:], np.convolve(ma, both)[1:]


def _series_and_models(rng: Generator) -> Cases:
    yield np.array([8.0, 5, 7, 4]), 3.0, np.array([0.5]), np.array([0.4])
    for i, model in enumerate(models(rng)):
        yield series(rng, 8 + 10 * i), round(rng.uniform(1, 9), 2), *coefficients(model)
    yield load("rec").to_numpy(), 6.737, np.array([1.3541, -0.4632]), NONE


def _roots(phi: Array, theta: Array) -> list[NDArray[np.complex128]]:
    return [polyroots(part).astype(complex) for part in (poly.ar_polynomial(phi), poly.ma_polynomial(theta))]


def _monic(terms: Array) -> Array:
    """Coefficients 1, 2, … of a polynomial, scaled so that the last is 1."""
    return terms / terms[-1:]


def _twin_with(theta: Array, sigma2: float, power: float) -> tuple[Array, float]:
    """The twin, with the factor on the variance raised to a power."""
    twin, factor = poly.reflect(poly.ma_polynomial(theta))
    return twin[1:], sigma2 * factor**power


def _every_root_reflected(theta: Array, sigma2: float) -> tuple[Array, float]:
    return poly.ma_polynomial(theta)[-2::-1] / theta[-1], sigma2 * theta[-1] ** 2


def _cancelled_if(phi: Array, theta: Array, same: Callable[..., Array]) -> tuple[Array, Array]:
    ar, ma = _roots(phi, theta)
    shared = same(ar[:, None], ma)
    return -poly.from_roots(ar[~shared.any(axis=1)])[1:], poly.from_roots(ma[~shared.any(axis=0)])[1:]


def _one_root_cancelled(phi: Array, theta: Array) -> tuple[Array, Array]:
    ar, ma = poly.ar_polynomial(phi), poly.ma_polynomial(theta)
    for z in ARMA(phi, theta).common_roots()[:1]:
        ar, ma = (np.polydiv(part, [1, -1 / z])[0].real for part in (ar, ma))
    return -ar[1:], ma[1:]


PROBLEMS = (
    Problem(
        ma2_is_invertible,
        returns="True or False",
        cases=_ma2_points,
        bans=MODELS,
        hints=[
            "Invertibility asks of θ(z) exactly what causality asks of φ(z), but the signs of the two differ.",
            "1 + θ₁z + θ₂z² is the AR polynomial with φ₁ = −θ₁ and φ₂ = −θ₂. Put those into the causality triangle.",
            "You need θ(1) > 0, θ(−1) > 0, and a bound on the size of θ₂. Join the three conditions with `and`.",
        ],
        mistakes=[
            slip("AR triangle used", ma2_is_invertible, theta1=np.negative, theta2=np.negative).advise(
                "these are the AR(2) conditions with θ written for φ. θ(z) has plus signs, so the triangle turns over."
            ),
            slip("size of each coefficient tested", lambda a, b: abs(a) < 1 and abs(b) < 1).advise(
                "this tests whether each coefficient is below 1 in size, which works only for an MA(1). What matters "
                "is where the roots are: θ = (−0.6, −0.6) is not invertible, and θ = (−1.2, 0.5) is."
            ),
            slip("condition on θ₂ left out", lambda a, b: 1 + b > abs(a)).advise(
                "θ(1) > 0 and θ(−1) > 0 are right, but both roots can still be inside the circle. Their product is "
                "1/θ₂, which gives a third condition."
            ),
            slip("θ(−1) not tested", lambda a, b: 1 + a + b > 0 and abs(b) < 1).advise(
                "one sloping edge is missing. A root can enter the circle at z = −1 as well as at z = 1."
            ),
            slip("inequalities not reversed", lambda a, b: a + b < -1 and b - a < -1 and abs(b) < 1).advise(
                "the sloping edges face the wrong way. Multiplying an inequality by −1 turns < into >."
            ),
            slip("or for and", lambda a, b: a + b > -1 or b - a > -1 or abs(b) < 1).advise(
                "this accepts a model that meets any one condition. It must meet all three: join them with `and`."
            ),
        ],
    ),
    Problem(
        causal_and_invertible,
        returns="the pair (causal, invertible), each True or False",
        parts=("causal", "invertible"),
        cases=_any_models,
        bans=MODELS,
        hints=[
            "Write down the coefficients of φ(z) and θ(z). Each starts with 1, and only one of them changes sign.",
            "np.append(1, theta) puts a 1 in front, and polyroots takes the constant term first.",
            "np.abs gives the modulus of a complex number. np.all(… > 1) is True for an empty array, as it should be.",
        ],
        mistakes=[
            slip("AR sign flipped", causal_and_invertible, phi=np.negative).advise(
                "your AR polynomial is 1 + φ₁z + …. Moving the past values to the left makes it 1 − φ₁z − …."
            ),
            slip("MA sign flipped", causal_and_invertible, theta=np.negative).advise(
                "your MA polynomial is 1 − θ₁z − …. In this course it has plus signs: 1 + θ₁z + …."
            ),
            slip(
                "reciprocal roots", lambda phi, theta: tuple(np.all(np.abs(z) < 1) for z in _roots(phi, theta))
            ).advise(
                "this asks for every root to be inside the circle. np.roots takes the highest power first, unlike "
                "R's polyroot, so given 1, −φ₁, … it finds the reciprocals. The roots themselves must be outside."
            ),
            slip(
                "size of each coefficient tested",
                lambda phi, theta: (np.all(np.abs(phi) < 1), np.all(np.abs(theta) < 1)),
            ).advise("this tests the coefficients, which works only at order 1. Test the moduli of the roots."),
            slip(
                "one root outside taken as enough",
                lambda phi, theta: tuple(np.any(np.abs(z) > 1) for z in _roots(phi, theta)),
            ).advise("this asks whether any root is outside the circle. Every root must be: use np.all, not np.any."),
            slip("modulus not taken", lambda phi, theta: tuple(np.all(z.real > 1) for z in _roots(phi, theta))).advise(
                "the roots themselves are compared with 1, so a root at −2 fails. Compare their moduli, np.abs(z)."
            ),
            slip("always False", lambda phi, theta: (False, False)).advise(
                "both parts are False for every model. Look at the brackets: the comparison goes inside, as in "
                "np.all(a > 1). np.all(a) > 1 is never true."
            ),
        ],
    ),
    Problem(
        psi_weights,
        returns="max_lag + 1 values, ψ₀ first",
        cases=_models_and_lag,
        bans=MODELS,
        hints=[
            "Start from ψ₀ = 1. Each later weight is made from one θ and up to p earlier weights.",
            "Python counts from 0, so θⱼ is theta[j - 1] and φₖ is phi[k - 1]. θⱼ is 0 once j is past len(theta).",
            "For ψⱼ, let k run from 1 to min(j, p). Beyond j, psi[j - k] would wrap round to the end of the array.",
        ],
        mistakes=[
            slip("MA sign flipped", psi_weights, theta=np.negative).advise(
                "your weights subtract θⱼ. Here θ(z) = 1 + θ₁z + …, so ψ₁ = φ₁ + θ₁."
            ),
            slip("AR sign flipped", psi_weights, phi=np.negative).advise(
                "your weights subtract φₖψⱼ₋ₖ. The minus signs of φ(z) turn to plus when you solve for ψⱼ."
            ),
            slip("ψ₀ missing", psi_weights, result=lambda right: right[1:]).advise(
                "the values start at ψ₁, as R's ARMAtoMA does. Element j should be ψⱼ, so the first is ψ₀ = 1."
            ),
            last_lag_missing(psi_weights),
            slip("MA part left out", psi_weights, theta=NONE).advise(
                "these are the weights of the AR part alone. Add θⱼ at each lag j up to q."
            ),
            slip("last θ left out", psi_weights, theta=lambda theta: theta[:-1]).advise(
                "the last MA coefficient is never used. θⱼ is needed for j ≤ q, not only for j < q."
            ),
            slip("last φ left out", psi_weights, phi=lambda phi: phi[:-1]).advise(
                "the last AR coefficient is never used. k must reach p, and range(1, p) ends at p − 1."
            ),
        ],
    ),
    Problem(
        pi_weights,
        returns="max_lag + 1 values, π₀ first",
        cases=_models_and_lag,
        bans=MODELS,
        hints=[
            "Match the coefficients of zʲ on the two sides of θ(z)π(z) = φ(z), and solve for πⱼ.",
            "The coefficient of zʲ in φ(z) is −φⱼ, so π₁ = −φ₁ − θ₁.",
            "It is the recursion for ψ with the two polynomials swapped. Which phi and theta would make psi_weights "
            "expand φ(z)/θ(z)?",
        ],
        mistakes=[
            slip("swapped without changing signs", lambda phi, theta, m: psi_weights(theta, phi, m)).advise(
                "φ and θ have changed places but kept their signs. φ(z) has minus signs and θ(z) has plus signs, so "
                "each set of coefficients changes sign when it moves to the other side."
            ),
            slip("MA sign flipped", pi_weights, theta=np.negative).advise(
                "your weights add θₖπⱼ₋ₖ. Those terms start on the same side as πⱼ, so they are subtracted."
            ),
            slip("AR sign flipped", pi_weights, phi=np.negative).advise(
                "your weights add φⱼ. The coefficient of zʲ in φ(z) is −φⱼ."
            ),
            slip("weights of the autoregression", pi_weights, result=lambda right: np.append(1, -right[1:])).advise(
                "after π₀ every sign is reversed, as in books that write Xₜ = π₁Xₜ₋₁ + … + Wₜ. Here Wₜ = ΣπⱼXₜ₋ⱼ."
            ),
            slip("ψ inverted term by term", lambda phi, theta, m: 1 / psi_weights(phi, theta, m)).advise(
                "these are 1/ψⱼ. π(z) = 1/ψ(z) holds for the whole series, not for each coefficient."
            ),
            slip("signs changed without swapping", psi_weights, phi=np.negative, theta=np.negative).advise(
                "the signs have changed, but φ and θ have kept their places. For π, it is θ that drives the recursion."
            ),
        ],
    ),
    Problem(
        invertible_ma,
        returns="the pair (theta, sigma2): q coefficients, then one number",
        parts=("theta", "sigma2"),
        cases=_moving_averages,
        bans=MODELS,
        hints=[
            "Find the roots of θ(z). Leave those outside the circle alone, and treat the others one at a time.",
            "A root z inside becomes 1 / np.conj(z), and the variance is divided by abs(z)**2.",
            "polyfromroots makes the highest coefficient 1, but the constant term must be 1. Take the real part, "
            "divide by element 0, and then drop that element.",
        ],
        mistakes=[
            slip("variance unchanged", lambda theta, s: _twin_with(theta, s, 0)).advise(
                "theta is right, but with the old σ² the autocovariances are too small. Divide σ² by |z|² for each "
                "root z that you move."
            ),
            slip("variance scaled the wrong way", lambda theta, s: _twin_with(theta, s, -1)).advise(
                "theta is right, but σ² has shrunk. The twin's coefficients are smaller, so its noise must be larger: "
                "divide by |z|², where z is the root before it moves."
            ),
            slip("modulus not squared", lambda theta, s: _twin_with(theta, s, 0.5)).advise(
                "theta is right, but σ² is divided by |z|. That is the factor for σ; a variance takes its square."
            ),
            slip("every root reflected", _every_root_reflected).advise(
                "every root has been reflected, which moves the good ones inside. Move only those with |z| < 1."
            ),
            slip("leading 1 kept", invertible_ma, first=lambda right: np.append(1, right)).advise(
                "the first part is the whole polynomial. Drop its constant term, so that it starts at θ₁."
            ),
            slip("polynomial not rescaled", invertible_ma, first=_monic).advise(
                "your last coefficient is always 1, as polyfromroots leaves it. Divide the polynomial by its constant "
                "term, and then drop that term."
            ),
        ],
    ),
    Problem(
        cancel_factors,
        returns="the pair (phi, theta) of the reduced model; either may be empty",
        parts=("phi", "theta"),
        cases=_redundant_models,
        bans=MODELS,
        hints=[
            "Find the roots of both polynomials. Keep an AR root if no MA root is within 1e-6 of it, and vice versa.",
            "np.all(np.abs(others - z) > 1e-6) says that z is not among the others, even if there are none.",
            "Rebuild each polynomial from the roots that you kept, with constant term 1. Then θⱼ is coefficient j, "
            "and φⱼ is minus coefficient j.",
        ],
        mistakes=[
            slip("AR sign not restored", cancel_factors, first=np.negative).advise(
                "the first part holds the coefficients of the polynomial 1 − φ₁z − …. Change their signs to get phi."
            ),
            slip("MA sign flipped", cancel_factors, second=np.negative).advise(
                "phi is right, but theta has the wrong sign. θⱼ is the coefficient of zʲ as it stands."
            ),
            slip("nothing cancelled", lambda phi, theta: (phi, theta)).advise(
                "every model comes back unchanged. Rebuild each polynomial from only the roots that you kept."
            ),
            slip("only one root cancelled", _one_root_cancelled).advise(
                "only one shared root has gone. There may be several, and complex ones come in pairs."
            ),
            slip(
                "leading 1 kept",
                cancel_factors,
                first=poly.ar_polynomial,
                second=poly.ma_polynomial,
            ).advise(
                "these are whole polynomials. Drop each constant term, and turn the AR coefficients back into phi."
            ),
            slip("polynomial not rescaled", cancel_factors, first=lambda right: -_monic(-right), second=_monic).advise(
                "each last coefficient has size 1, as polyfromroots leaves it. Divide each polynomial by its constant "
                "term, and then drop that term."
            ),
            slip("cancelled on one side", lambda phi, theta: (cancel_factors(phi, theta)[0], theta)).advise(
                "phi is right, but theta still has the shared roots. Compare the MA roots with all the AR roots that "
                "you began with, not with those that are left."
            ),
            slip("roots compared exactly", lambda phi, theta: _cancelled_if(phi, theta, np.equal)).advise(
                "some shared roots survive. Computed roots carry rounding error, so == and `in` miss them: allow "
                "a gap of 1e-6."
            ),
            slip(
                "moduli compared", lambda phi, theta: _cancelled_if(phi, theta, lambda a, b: np.isclose(abs(a), abs(b)))
            ).advise(
                "roots of the same size are cancelled, but 2 and −2 are different roots. Test abs(a - b), not "
                "abs(a) - abs(b)."
            ),
        ],
    ),
    Problem(
        recover_shocks,
        returns="one shock for each observation",
        cases=_series_and_models,
        bans=MODELS,
        hints=[
            "First find the model's mean, μ = c/φ(1), and subtract it from the series.",
            "You need the π weights up to lag len(x) − 1. π₀ goes with the newest value, and π₁ with the one before.",
            "With d the centred series and t counted from 0, shock t is the sum of pi[j] * d[t - j] for j = 0, …, t.",
        ],
        mistakes=[
            slip("intercept taken as the mean", lambda x, c, phi, theta: recover_shocks(x - c, 0, phi, theta)).advise(
                "you subtracted c from the series. The intercept is not the mean: μ = c/(1 − φ₁ − … − φₚ)."
            ),
            slip("sample mean used", recover_shocks, x=lambda x: x - x.mean(), c=0).advise(
                "you subtracted the sample mean. Use the mean that the model implies, c/φ(1)."
            ),
            slip("mean not removed", recover_shocks, c=0).advise(
                "the π weights are being applied to the raw series. They act on x − μ."
            ),
            slip("ψ for π", lambda x, c, phi, theta: ARMA(phi, theta).respond(x - c / (1 - phi.sum()))).advise(
                "these sums use the ψ weights, which turn shocks into observations. The way back uses π."
            ),
            slip(
                "weights reversed",
                lambda x, c, phi, theta: np.cumsum(pi_weights(phi, theta, len(x) - 1) * (x - c / (1 - phi.sum()))),
            ).advise("π₀ is multiplying the first observation. It belongs to the newest: πⱼ goes with lag j."),
            slip(
                "oldest term missing",
                lambda x, c, phi, theta: recover_shocks(np.append(c / (1 - phi.sum()), x[1:]), c, phi, theta),
            ).advise(
                "every sum leaves out the first observation, so the first shock is 0. Counting t from 0, j runs up "
                "to and including t: use range(t + 1)."
            ),
            slip(
                "sign in the mean", lambda x, c, phi, theta: recover_shocks(x - c / (1 + phi.sum()), 0, phi, theta)
            ).advise("your mean is c/(1 + φ₁ + … + φₚ). φ(1) has minus signs: 1 − φ₁ − … − φₚ."),
        ],
    ),
)
