"""Assignment 14: cointegration."""

import numpy as np
from numpy.random import Generator

from ...analysis.hypothesis_tests.unit_roots import dickey_fuller
from ...analysis.multivariate.cointegration import engle_granger
from ...analysis.multivariate.johansen import CRITICAL
from ...checks.cases import Cases
from ...checks.problem import Problem
from ...checks.slips import level_regression, slip
from ...core.arguments import Array
from ...data.bundled import load
from ...theory.var import VAR

TESTS = {"engle_granger", "phillips_ouliaris", "adf_test", "dickey_fuller", "coint", "adfuller"}
MODELS = {"fit_vecm", "johansen", "Johansen", "VECM", "coint_johansen", "select_coint_rank"}


def spread_ar1(alpha: Array, beta: Array, sigma: Array) -> tuple[float, float]:
    phi = 1 + float(beta @ alpha)
    return phi, float(beta @ sigma @ beta) / (1 - phi**2)


def spurious_rejection_rate(u: Array, v: Array) -> float:
    return _share(_slope_t(u.cumsum(axis=1), v.cumsum(axis=1)))


def engle_granger_statistic(y: Array, x: Array, lags: int) -> float:
    return engle_granger(y, x, lags).statistic


def var_to_vecm(phi: Array) -> tuple[Array, Array]:
    return _pi(phi), -_tails(phi)[1:]


def cointegration_rank(phi: Array) -> int:
    return _rank(_pi(phi))


def trace_test(eigenvalues: Array, m: int, critical: Array) -> tuple[Array, int]:
    return _decide(_tails(-m * np.log1p(-eigenvalues)), critical)


def fit_adjustment(x: Array) -> tuple[Array, float]:
    return _with_phi(_slopes(x, x[:-1, 0] - x[:-1, 1]))


def _slope_t(x: Array, y: Array, centre: bool = True) -> Array:
    """The t statistic of the slope of each row of y on that of x: r√(df/(1 − r²))."""
    if centre:
        x, y = x - x.mean(axis=1, keepdims=True), y - y.mean(axis=1, keepdims=True)
    r = (x * y).sum(axis=1) / np.sqrt((x * x).sum(axis=1) * (y * y).sum(axis=1))
    return r * np.sqrt((x.shape[1] - 1 - centre) / (1 - r**2))


def _share(t: Array) -> float:
    return float(np.mean(np.abs(t) > 1.96))


def _pi(phi: Array) -> Array:
    return phi.sum(axis=0) - np.eye(phi.shape[1])


def _tails(terms: Array) -> Array:
    """Each term plus all those after it."""
    return terms[::-1].cumsum(axis=0)[::-1]


def _rank(matrix: Array) -> int:
    return int(np.linalg.matrix_rank(matrix, tol=1e-8))


def _decide(statistics: Array, critical: Array) -> tuple[Array, int]:
    return statistics, int(np.cumprod(statistics > critical).sum())


def _slopes(x: Array, spread: Array, constant: bool = True) -> Array:
    design = np.column_stack([spread, np.ones((len(spread), int(constant)))])
    return np.linalg.lstsq(design, np.diff(x, axis=0))[0][0]


def _intercepts(x: Array) -> Array:
    return np.polyfit(x[:-1, 0] - x[:-1, 1], np.diff(x, axis=0), 1)[1]


def _with_phi(alpha: Array) -> tuple[Array, float]:
    return alpha, 1 + alpha[0] - alpha[1]


def _residuals(y: Array, x: Array) -> Array:
    return y - np.polyval(np.polyfit(x, y, 1), x)


def _second_step(u: Array, lags: int, constant: bool = False, late: bool = False) -> Array:
    """The Dickey–Fuller regression's t statistics: for the level first, and for any constant last."""
    fit = level_regression(u, lags, int(constant), late)
    return fit.coef / fit.se


def _adjusting(rng: Generator) -> Cases:
    yield np.array([-0.2, 0.1]), np.array([1.0, -2.0]), np.array([[2.0, 0.5], [0.5, 1.0]])
    for k in (2, 2, 2, 3, 3, 5):
        beta, alpha, root = np.append(1, rng.uniform(-2, 2, k - 1)), rng.uniform(-0.3, 0.3, k), rng.normal(size=(k, k))
        alpha[0] -= alpha @ beta + rng.uniform(0.15, 1.7)
        yield alpha.round(3), beta.round(2), (root @ root.T + np.eye(k)).round(2)


def _shocks(rng: Generator) -> Cases:
    for pairs, n in [(20, 8), (40, 12), (50, 30), (70, 100), (30, 400)]:
        yield rng.standard_normal((pairs, n)), 3 * rng.standard_normal((pairs, n))


def _tied(rng: Generator, n: int) -> Array:
    """Two wandering series whose spread is stationary about a mean that is not 0."""
    alpha = [rng.uniform(-0.4, -0.05), rng.uniform(0.05, 0.3)]
    x = VAR(np.eye(2) + np.outer(alpha, [1, -1]), [[2, 0.5], [0.5, 1]]).simulate(n, rng)
    return (x + [rng.uniform(20, 40), rng.uniform(3, 10)]).round(2)


def _pair_and_lags(rng: Generator) -> Cases:
    for n, lags in [(15, 1), (20, 0), (50, 2), (200, 5)]:
        yield *(_tied(rng, n) * [rng.uniform(2, 5), 1]).round(2).T, lags
    yield *rng.standard_normal((2, 120)).cumsum(axis=1), 3
    yield *load("tcm").to_numpy().T, 8


def _coefficients(rng: Generator) -> Cases:
    yield (np.array([[[0.5, 0.2], [0.1, 0.6]], [[0.1, 0.3], [0.0, 0.2]], [[0.2, -0.3], [0.1, 0.0]]]),)
    for k, p in [(2, 2), (3, 2), (2, 4), (4, 3), (3, 6)]:
        yield (rng.uniform(-0.6, 0.6, (p, k, k)).round(2),)


def _known_ranks(rng: Generator) -> Cases:
    """Π = αβ′ has its non-zero singular values far above the tolerance."""
    for k, p, r in [(2, 1, 1), (2, 1, 0), (2, 2, 2), (2, 2, 1), (2, 3, 0), (3, 2, 1), (3, 3, 2), (4, 4, 1), (5, 2, 3)]:
        beta = np.linalg.qr(rng.normal(size=(k, k)))[0][:, :r]
        phi = rng.uniform(-0.15, 0.15, (p, k, k))
        phi[0] += -(beta * rng.uniform(0.1, 0.6, r)) @ beta.T - _pi(phi)
        yield (phi,)
    yield (np.multiply.outer([0.7, 0.2, 0.1], np.eye(2)),)  # in floating point these add to just under 1


def _eigenvalues(rng: Generator) -> Cases:
    table = np.array(CRITICAL["restricted", "trace"]["5%"])
    # Each list holds the terms −m log(1 − λ), well clear of a tie. In the last, a test rejects after one has not.
    for terms in ([30, 4], [9, 3], [60, 20], [45, 25, 2], [40, 9, 3], [70, 40, 30, 5], [12, 11, 10]):
        m = int(rng.integers(80, 600))
        yield (1 - np.exp(-np.array(terms) / m)).round(5), m, table[: len(terms)][::-1].copy()


def _pairs(rng: Generator) -> Cases:
    for n in (10, 25, 80, 300):
        yield (_tied(rng, n),)
    yield (load("tcm").to_numpy(),)


PROBLEMS = (
    Problem(
        spread_ar1,
        returns="two numbers: (phi, variance)",
        parts=("phi", "variance"),
        cases=_adjusting,
        hints=[
            "Multiply the model on the left by β′. Then β′Xₜ is Zₜ, and β′α is a single number.",
            "You have an equation for Zₜ − Zₜ₋₁. Move Zₜ₋₁ across. The noise of this AR(1) is β′Wₜ.",
            "A combination β′W has variance β′Σβ. An AR(1) has variance (that of its noise)/(1 − φ²).",
        ],
        mistakes=[
            slip("the 1 left out", lambda a, b, s: (b @ a, b @ s @ b / (1 - (b @ a) ** 2))).advise(
                "β′α is the coefficient in the equation for the change Zₜ − Zₜ₋₁. Add Zₜ₋₁ to both sides."
            ),
            slip("sign of the adjustment", spread_ar1, alpha=np.negative).advise(
                "the coefficient is 1 − β′α. The model adds αβ′Xₜ₋₁, so the minus sign is already inside α."
            ),
            slip("variance of the noise", lambda a, b, s: (1 + b @ a, b @ s @ b)).advise(
                "phi is right, but β′Σβ is the variance of the noise that drives Z. Z also carries its past shocks."
            ),
            slip("noise taken as uncorrelated", spread_ar1, sigma=lambda s: np.diag(np.diag(s))).advise(
                "phi is right, but the variance uses only the diagonal of Σ. The covariances count too, in β′Σβ."
            ),
            slip("φ not squared", lambda a, b, s: (1 + b @ a, -(b @ s @ b) / (b @ a))).advise(
                "phi is right, but the variance is divided by 1 − φ. An AR(1) has 1 − φ² there."
            ),
        ],
    ),
    Problem(
        spurious_rejection_rate,
        returns="one number between 0 and 1",
        cases=_shocks,
        hints=[
            "Loop over the rows. np.cumsum turns one row of steps into one random walk.",
            "For each pair, find the slope's t statistic, with an intercept in the regression.",
            "With r = np.corrcoef(x, y)[0, 1], use the formula in the question. np.mean of True and False is a share.",
        ],
        mistakes=[
            slip("steps not summed", lambda u, v: _share(_slope_t(u, v))).advise(
                "this regresses the steps themselves, for which the test works. Sum them into random walks first."
            ),
            slip("summed down the columns", lambda u, v: _share(_slope_t(u.cumsum(axis=0), v.cumsum(axis=0)))).advise(
                "the sums run down the columns, across different pairs. Time runs along each row: use axis=1."
            ),
            slip("one tail only", lambda u, v: np.mean(_slope_t(u.cumsum(axis=1), v.cumsum(axis=1)) > 1.96)).advise(
                "this counts only t > 1.96. A large negative slope is just as spurious, so take the absolute value."
            ),
            slip(
                "intercept left out", lambda u, v: _share(_slope_t(u.cumsum(axis=1), v.cumsum(axis=1), centre=False))
            ).advise("these regressions pass through the origin. Include an intercept, or centre both walks."),
            slip("count for share", lambda u, v: len(u) * spurious_rejection_rate(u, v)).advise(
                "this is the number of rejections. Divide by the number of pairs."
            ),
            slip("percentage for share", lambda u, v: 100 * spurious_rejection_rate(u, v)).advise(
                "this is a percentage. Return a share between 0 and 1."
            ),
            slip(
                "experiments for length",
                lambda u, v: _share(
                    _slope_t(u.cumsum(axis=1), v.cumsum(axis=1)) * np.sqrt((len(u) - 2) / (u.shape[1] - 2))
                ),
            ).advise(
                "n is taken to be the number of experiments, which len(u) gives. It is the length of each walk, "
                "u.shape[1]."
            ),
        ],
    ),
    Problem(
        engle_granger_statistic,
        returns="one number, the t statistic",
        cases=_pair_and_lags,
        bans=TESTS,
        hints=[
            "There are two regressions. The first has an intercept and gives the residuals u. The second has none.",
            "With du = np.diff(u), the responses are du[lags:], and the levels one step before them are u[lags:-1].",
            "The column for the change j steps back is du[lags - j : len(du) - j], for j = 1, …, lags.",
            "The first coefficient's variance is s² times the top-left entry of (Z′Z)⁻¹, where s² is the sum of "
            "squared residuals over (rows − columns) of the design Z.",
        ],
        mistakes=[
            slip(
                "constant and trend in step 2",
                lambda y, x, lags: dickey_fuller(_residuals(y, x), lags, terms=2)[0],
            ).advise("this is what adf.test gives for the residuals, with a constant and a trend. Step 2 has neither."),
            slip(
                "constant in step 2", lambda y, x, lags: _second_step(_residuals(y, x), lags, constant=True)[0]
            ).advise("the second regression has a constant. Step 1 has already removed the mean, so leave it out."),
            slip(
                "intercept left out of step 1", lambda y, x, lags: _second_step(y - x * (x @ y) / (x @ x), lags)[0]
            ).advise("the first regression passes through the origin. The long-run relation needs an intercept."),
            slip("x regressed on y", lambda y, x, lags: engle_granger_statistic(x, y, lags)).advise(
                "step 1 regresses x on y, which gives other residuals. The response is y."
            ),
            slip("lagged changes left out", engle_granger_statistic, lags=0).advise(
                "this is the statistic for lags=0. Add the lagged changes to the second regression."
            ),
            slip(
                "coefficient for statistic", lambda y, x, lags: level_regression(_residuals(y, x), lags, 0).coef[0]
            ).advise("this is the coefficient κ̂. Divide it by its standard error."),
            slip(
                "coefficients not counted",
                lambda y, x, k: engle_granger_statistic(y, x, k) * np.sqrt((len(y) - k - 1) / (len(y) - 2 * k - 2)),
            ).advise("s² is divided by the number of rows. Subtract the number of coefficients, lags + 1, as lm does."),
            slip(
                "statistic of the intercept",
                lambda y, x, lags: _second_step(_residuals(y, x), lags, constant=True)[-1],
            ).advise(
                "this is the t statistic of an intercept, which regress adds and puts first. Step 2 has none, so "
                "pass intercept=False."
            ),
            slip("level not lagged", lambda y, x, lags: _second_step(_residuals(y, x), lags, late=True)[0]).advise(
                "each change ∇uₜ is paired with uₜ, which contains it. Use the level before the change, uₜ₋₁."
            ),
        ],
    ),
    Problem(
        var_to_vecm,
        returns="(Pi, Lambda): a k × k matrix, then p − 1 such matrices",
        parts=("Pi", "Lambda"),
        cases=_coefficients,
        bans=MODELS,
        hints=[
            "Try p = 3 on paper. Replace Xₜ₋₃ by Xₜ₋₂ − ∇Xₜ₋₂, then Xₜ₋₂ by Xₜ₋₁ − ∇Xₜ₋₁, and subtract Xₜ₋₁.",
            "phi.sum(axis=0) adds the matrices. The identity is np.eye(k).",
            "Λᵢ is minus the sum of Φᵢ₊₁, …, Φₚ. Since phi[0] is Φ₁, those are phi[i:].",
        ],
        mistakes=[
            slip("sign of Λ", lambda phi: (_pi(phi), _tails(phi)[1:])).advise(
                "Π is right, but each Λᵢ lacks its minus sign, which comes from Xₜ₋₂ = Xₜ₋₁ − ∇Xₜ₋₁."
            ),
            slip("sign of Π", lambda phi: (-_pi(phi), -_tails(phi)[1:])).advise(
                "the first part is I − Φ₁ − … − Φₚ, which is −Π. Subtract the identity from the sum."
            ),
            slip("identity left out", lambda phi: (phi.sum(axis=0), -_tails(phi)[1:])).advise(
                "Π is the bare sum of the Φⱼ. Making ∇Xₜ on the left takes Xₜ₋₁ from both sides, so subtract I."
            ),
            slip("1 for the identity", lambda phi: (phi.sum(axis=0) - 1, -_tails(phi)[1:])).advise(
                "subtracting 1 from a matrix takes it from every entry. Subtract np.eye(k)."
            ),
            slip("long-run form", lambda phi: (_pi(phi), phi.cumsum(axis=0)[:-1] - np.eye(phi.shape[1]))).advise(
                "these Λᵢ belong to R's default long-run form, with the level at lag p. Keep the level at lag 1."
            ),
            slip("later lags not summed", lambda phi: (_pi(phi), -phi[1:])).advise(
                "each Λᵢ is −Φᵢ₊₁ alone, which is right only for the last. Sum all the matrices after Φᵢ."
            ),
            slip("off by one lag", lambda phi: (_pi(phi), -_tails(phi)[:-1])).advise(
                "each sum starts one matrix early. Λᵢ leaves out Φᵢ, and starts at Φᵢ₊₁."
            ),
            slip("every entry added", lambda phi: (phi.sum() - np.eye(phi.shape[1]), -_tails(phi)[1:])).advise(
                "np.sum adds every entry into one number. To add the matrices, give it axis=0."
            ),
        ],
    ),
    Problem(
        cointegration_rank,
        returns="a whole number from 0 to k",
        cases=_known_ranks,
        bans=MODELS,
        hints=[
            "The relations are counted by the rank of Π, which you can get from the sum of the Φⱼ.",
            "Rounding leaves entries like 1e-16 where there should be 0, so give matrix_rank the tolerance 1e-8.",
        ],
        mistakes=[
            slip("identity left out", lambda phi: _rank(phi.sum(axis=0))).advise(
                "the rank is always full, as that of Φ₁ + … + Φₚ is. Subtract np.eye(k), not the number 1, to get Π."
            ),
            slip("common trends counted", lambda phi: phi.shape[1] - cointegration_rank(phi)).advise(
                "this is k − r, the number of common trends (unit roots). The number of relations is r itself."
            ),
            slip("first lag only", cointegration_rank, phi=lambda phi: phi[:1]).advise(
                "this is the rank of Φ₁ − I, which is Π only for a VAR(1). Add all the matrices."
            ),
            slip("no tolerance", lambda phi: np.linalg.matrix_rank(_pi(phi))).advise(
                "rounding errors of about 1e-16 are being counted as relations. Pass tol=1e-8 to matrix_rank."
            ),
        ],
    ),
    Problem(
        trace_test,
        returns="(statistics, rank): k numbers, then a whole number",
        parts=("statistics", "rank"),
        cases=_eigenvalues,
        bans=MODELS,
        hints=[
            "The statistic for r leaves out the r largest eigenvalues, so it uses eigenvalues[r:].",
            "Go through r = 0, 1, … and return at the first statistic that is not above its critical value.",
            "If the loop ends with every hypothesis rejected, the rank is k.",
        ],
        mistakes=[
            slip("maximum-eigenvalue statistics", lambda e, m, c: _decide(-m * np.log1p(-e), c)).advise(
                "each statistic uses one eigenvalue, as the maximum-eigenvalue test does. The trace adds the rest."
            ),
            slip("summed from the wrong end", lambda e, m, c: _decide(np.cumsum(-m * np.log1p(-e)), c)).advise(
                "the sums run over the largest eigenvalues. The test of rank r asks whether those after the first r "
                "are 0."
            ),
            slip("minus sign left out", lambda e, m, c: _decide(-trace_test(e, m, c)[0], c)).advise(
                "the statistics are negative. Each log(1 − λ) is below 0, and the formula has a minus in front."
            ),
            slip("did not stop", lambda e, m, c: (trace_test(e, m, c)[0], np.sum(trace_test(e, m, c)[0] > c))).advise(
                "the statistics are right, but the rank counts every rejection. Stop at the first r not rejected."
            ),
            slip(
                "full rank missed", lambda e, m, c: (trace_test(e, m, c)[0], min(trace_test(e, m, c)[1], len(e) - 1))
            ).advise("the statistics are right, but when every hypothesis is rejected the rank is k, not k − 1."),
            slip(
                "stopped at a rejection",
                lambda e, m, c: (trace_test(e, m, c)[0], _decide(c, trace_test(e, m, c)[0])[1]),
            ).advise(
                "the statistics are right, but the search stops at one above its critical value. That rejects r, so "
                "go on: stop at the first below."
            ),
        ],
    ),
    Problem(
        fit_adjustment,
        returns="(alpha, phi): two speeds, then one number",
        parts=("alpha", "phi"),
        cases=_pairs,
        bans=MODELS,
        hints=[
            "The spread is x[:, 0] - x[:, 1]. The changes are np.diff(x, axis=0), which has n − 1 rows.",
            "Each change goes with the spread just before it, so drop the last spread. Add a column of ones.",
            "The two slopes are α₁ and α₂. Problem 1, with β = (1, −1)′, turns them into φ.",
        ],
        mistakes=[
            slip("spread not lagged", lambda x: _with_phi(_slopes(x, x[1:, 0] - x[1:, 1]))).advise(
                "each change is paired with the spread after it, which that change helped to make. Use the one before."
            ),
            slip("constant left out", lambda x: _with_phi(_slopes(x, x[:-1, 0] - x[:-1, 1], constant=False))).advise(
                "the regressions have no constant, which forces the spread's mean to be 0. Add a column of ones."
            ),
            slip("speeds added", fit_adjustment, result=lambda right: (right[0], 1 + right[0].sum())).advise(
                "the speeds are right, but the spread is X₁ − X₂, so α₂ enters φ with a minus sign."
            ),
            slip("the 1 left out", fit_adjustment, second=lambda right: right - 1).advise(
                "the speeds are right, but α₁ − α₂ is the coefficient for the change in the spread. Add 1."
            ),
            slip("intercepts for slopes", lambda x: _with_phi(_intercepts(x))).advise(
                "these are the intercepts, which regress puts first. The speeds are the slopes, .coef.iloc[1]."
            ),
        ],
    ),
)
