"""Assignment 13: vector autoregression."""

import numpy as np
from numpy.random import Generator

from ...analysis.correlation import ccf
from ...analysis.least_squares import lagged
from ...analysis.multivariate.var import fit_var
from ...checks.bans import REGRESSION, SAMPLE_ACVF
from ...checks.cases import Cases, series
from ...checks.problem import Problem
from ...checks.slips import last_lag_missing, slip
from ...core.arguments import Array
from ...data.bundled import load
from ...theory.polynomials import Roots
from ...theory.var import VAR

MODELS = {"VAR", "fit_var", "fit_vecm", "VARProcess", "is_stable", "comp_matrix", "ma_rep", "var_acf"}
SHAPES = [(2, 1), (2, 2), (3, 1), (3, 2), (2, 3), (4, 3), (2, 6)]  # series, order


def follower_covariances(a: float, b: float, d: float, r: float) -> tuple[float, float, float]:
    gamma = VAR([[a, 0], [b, d]], [[1, r], [r, 1]]).covariance
    return gamma[0, 0], gamma[0, 1], gamma[1, 1]


def sample_ccf(x: Array, y: Array, max_lag: int) -> Array:
    return ccf(x, y, max_lag).to_numpy()


def companion_matrix(phi: Array) -> Array:
    return VAR(phi).companion


def var_is_stable(phi: Array) -> bool:
    return VAR(phi).is_stable


def psi_matrices(phi: Array, max_lag: int) -> Array:
    return VAR(phi).psi(max_lag)


def var_least_squares(x: Array, p: int) -> tuple[Array, Array, Array]:
    model = fit_var(x, p).model
    return model.phi, model.intercept, model.sigma


def granger_f(y: Array, x: Array, p: int) -> float:
    return fit_var({"y": y, "x": x}, p).granger("x").statistic


def _matrices(rng: Generator, k: int, p: int, modulus: float) -> Array:
    """Random coefficients with this largest eigenvalue modulus: multiplying Φⱼ by cʲ multiplies eigenvalues by c."""
    phi = rng.normal(size=(p, k, k))
    return (phi * (modulus / abs(VAR(phi).eigenvalues[0])) ** np.arange(1, p + 1)[:, None, None]).round(4)


def _followers(rng: Generator) -> Cases:
    yield 0.6, 1.0, 0.5, 0.3
    for _ in range(8):
        yield tuple((rng.uniform(-0.9, 0.9, 4) * [1, 3, 1, 1]).round(2))


def _pairs_and_lag(rng: Generator) -> Cases:
    yield np.array([1.0, 4, 2, 6, 2]), np.array([5.0, 3, 9, 4, 14]), 2
    for n, max_lag in [(9, 0), (9, 8), (30, 5), (150, 40)]:
        x = series(rng, n + 2)
        yield x[2:], (series(rng, n) - 3 * x[:-2]).round(2), max_lag
    yield load("soi").to_numpy(), load("rec").to_numpy(), 24


def _coefficients(rng: Generator) -> Cases:
    yield (np.array([[[0.5, 0.1], [0.4, 0.2]], [[-0.3, 0.0], [0.6, 0.25]]]),)
    for k, p in SHAPES:
        yield (_matrices(rng, k, p, rng.uniform(0.6, 0.95)),)


def _stable_or_not(rng: Generator) -> Cases:
    for phi in (
        [[[0.5, 0.0], [0.4, 0.2]]],
        [[[0.5, 0.7], [0.6, 0.5]]],
        [[[0.5, 3.0], [0.0, 0.2]]],
        [[[-1.2, 0.0], [0.3, 0.5]]],
        [[[0.8, -0.8], [0.8, 0.8]]],
        [[[0.6, 0.0], [0.2, 0.3]], [[0.6, 0.0], [0.1, 0.2]]],
        [[[1.3, 0.0], [0.2, 0.3]], [[-0.5, 0.0], [0.1, 0.2]]],
        [[[0.2, 0.0], [0.2, 0.3]], [[-1.1, 0.0], [0.1, 0.2]]],
    ):
        yield (np.array(phi),)
    for k, p in SHAPES:
        for modulus in rng.permutation([0.7, 0.96, 1.04, 1.3])[:2]:
            yield (_matrices(rng, k, p, modulus),)


def _simulated(rng: Generator, k: int, p: int, n: int) -> Array:
    """Series with correlated noise, each with its own level and scale."""
    x = VAR(_matrices(rng, k, p, 0.8), 0.6 * np.eye(k) + 0.4).simulate(n, rng)
    return (rng.uniform(3, 30, k) + x * rng.uniform(1.5, 6, k)).round(2)


def _fish() -> Array:
    return np.column_stack([load("rec"), load("soi")])


def _table_and_order(rng: Generator) -> Cases:
    for k, p in SHAPES:
        yield _simulated(rng, k, p, 8 * k * p), p
    yield np.column_stack([load(name) for name in ("cmort", "tempr", "part")]), 2
    yield _fish(), 15


def _pair_and_order(rng: Generator) -> Cases:
    for n, p in [(16, 2), (25, 1), (60, 3), (200, 6)]:
        yield *_simulated(rng, 2, p, n).T, p
    yield *_fish().T, 15
    yield *_fish().T[::-1], 7


def _without_cross_term(a: float, b: float, d: float, r: float) -> tuple[float, float, float]:
    first, cross, _ = follower_covariances(a, b, d, r)
    return first, cross, (b**2 * first + 1) / (1 - d**2)


def _cross_term_once(a: float, b: float, d: float, r: float) -> tuple[float, float, float]:
    first, cross, second = follower_covariances(a, b, d, r)
    return first, cross, second - b * d * cross / (1 - d**2)


def _transposed_equation(a: float, b: float, d: float, r: float) -> tuple[float, float, float]:
    second, cross, first = follower_covariances(d, b, a, r)
    return first, cross, second


def _cross_products(x: Array, y: Array, max_lag: int) -> Array:
    return np.correlate(x, y, "full")[len(x) - 1 - max_lag : len(x) + max_lag]


def _under(phi: Array, shift: int, top: Array | None = None) -> Array:
    """A companion matrix whose ones start `shift` columns from the left."""
    p, k, _ = phi.shape
    return np.vstack([np.hstack(list(phi)) if top is None else top, np.eye(k * (p - 1), k * p, shift)])


def _eigenvalues(phi: Array) -> Roots:
    """In the order that NumPy gives, which is not by size."""
    return np.linalg.eigvals(companion_matrix(phi)).astype(complex)


def _radius(matrix: Array) -> float:
    return float(np.abs(np.linalg.eigvals(matrix)).max())


def _entry_by_entry(phi: Array, max_lag: int) -> Array:
    psi = [np.eye(phi.shape[1])]
    for _ in range(max_lag):
        psi.append(np.sum([a * b for a, b in zip(phi, reversed(psi), strict=False)], axis=0))
    return np.array(psi)


def _divided_by(x: Array, p: int, divisor: int) -> tuple[Array, Array, Array]:
    phi, c, sigma = var_least_squares(x, p)
    return phi, c, sigma * (len(x) - p - x.shape[1] * p - 1) / divisor


def _sums_of_squares(y: Array, x: Array, p: int, constant: bool = True) -> tuple[float, float]:
    """What is left of y by its own lags, and by those of both series."""
    own = np.column_stack([np.ones((len(y) - p, int(constant))), lagged(y, p)])
    small, large = (np.linalg.lstsq(Z, y[p:])[1][0] for Z in (own, np.column_stack([own, lagged(x, p)])))
    return small, large


def _f_without_constant(y: Array, x: Array, p: int) -> float:
    small, large = _sums_of_squares(y, x, p, constant=False)
    return (small / large - 1) * (len(y) - 3 * p - 1) / p


def _f_with_present(y: Array, x: Array, p: int) -> float:
    design = np.column_stack([np.ones(len(y) - p), lagged(y, p), lagged(x, p), x[p:]])
    return (_sums_of_squares(y, x, p)[0] / np.linalg.lstsq(design, y[p:])[1][0] - 1) * (len(y) - 3 * p - 1) / p


PROBLEMS = (
    Problem(
        follower_covariances,
        returns="three numbers: (var X, cov(X, Y), var Y)",
        parts=("var_x", "cov_xy", "var_y"),
        cases=_followers,
        bans=MODELS | {"scipy.solve_discrete_lyapunov"},
        hints=[
            "Stationarity means that the three moments are the same at times t and t − 1. X alone is an AR(1).",
            "cov(Xₜ, Yₜ) = cov(aXₜ₋₁ + Uₜ, bXₜ₋₁ + dYₜ₋₁ + Vₜ). The new noise is uncorrelated with the past, but Uₜ "
            "and Vₜ are correlated with each other.",
            "Solve in order: var X, then the covariance, then var Y. For the last, remember that the variance of a "
            "sum includes twice the covariance of its terms.",
        ],
        mistakes=[
            slip("noise correlation left out", follower_covariances, r=0).advise(
                "these are the values for r = 0. The covariance of Xₜ and Yₜ also gains cov(Uₜ, Vₜ) = r at each step."
            ),
            slip("cross term left out", _without_cross_term).advise(
                "var Y treats Xₜ₋₁ and Yₜ₋₁ as uncorrelated. They are not, so var(bX + dY) has a third term."
            ),
            slip("cross term counted once", _cross_term_once).advise(
                "var Y counts the covariance of bX and dY once. The variance of a sum counts it twice."
            ),
            slip("Φ transposed", _transposed_equation).advise(
                "these solve Γ = Φ′ΓΦ + Σ, in which Y drives X. The transpose goes on the right: Γ = ΦΓΦ′ + Σ."
            ),
        ],
    ),
    Problem(
        sample_ccf,
        returns="2 × max_lag + 1 values, for lags −max_lag to max_lag",
        cases=_pairs_and_lag,
        bans=SAMPLE_ACVF,
        hints=[
            "Centre each series on its own mean first. The divisor is the same at every lag.",
            "For h ≥ 0, pair x without its first h values with y without its last h.",
            "For h < 0 the two series change places, because γ̂xy(−h) = γ̂yx(h). Loop over range(-max_lag, max_lag + 1).",
        ],
        mistakes=[
            slip("lags reversed", lambda x, y, m: sample_ccf(y, x, m)).advise(
                "the values are in reverse order, so the wrong series seems to lead. Lag h pairs x at time t + h "
                "with y at time t."
            ),
            slip("taken to be symmetric", lambda x, y, m: sample_ccf(x, y, m)[m + np.abs(np.arange(-m, m + 1))]).advise(
                "the negative lags mirror the positive ones. Unlike an ACF, a CCF is not symmetric: at lag −h the two "
                "series change places."
            ),
            slip("negative lags missing", lambda x, y, m: sample_ccf(x, y, m)[m:]).advise(
                "these are lags 0 to max_lag only, as statsmodels gives them. Start at −max_lag."
            ),
            last_lag_missing(sample_ccf),
            slip(
                "divided by n − |h|",
                lambda x, y, m: sample_ccf(x, y, m) * len(x) / (len(x) - np.abs(np.arange(-m, m + 1))),
            ).advise(
                "lag 0 is right, but the others match a divisor of n − |h| (np.mean of the products does that). Use n."
            ),
            slip("covariances for correlations", lambda x, y, m: sample_ccf(x, y, m) * x.std() * y.std()).advise(
                "these are cross-covariances. Divide by the product of the two standard deviations."
            ),
            slip("standard deviations with n − 1", lambda x, y, m: sample_ccf(x, y, m) * (len(x) - 1) / len(x)).advise(
                "the standard deviations have divisor n − 1, as R's sd does. Use n, as in the cross-covariance."
            ),
            slip("means not removed", lambda x, y, m: _cross_products(x, y, m) / (len(x) * x.std() * y.std())).advise(
                "the products are those of the raw values. Subtract each series' own mean first."
            ),
            slip(
                "negative positions wrap round",
                lambda x, y, m: (
                    sample_ccf(x, y, m) + np.append(sample_ccf(x, y, len(x) - 1)[2 * len(x) - 1 - m :], np.zeros(m + 1))
                ),
            ).advise(
                "the negative lags pair the start of y with the end of x, because a negative position counts from "
                "the end. Keep only the times with t + h ≥ 0."
            ),
        ],
    ),
    Problem(
        companion_matrix,
        returns="a kp × kp matrix",
        cases=_coefficients,
        bans=MODELS,
        hints=[
            "p, k, _ = phi.shape gives the sizes. Start from np.zeros((k * p, k * p)).",
            "The first k rows hold Φ₁, …, Φₚ side by side. The other rows copy Xₜ₋₁, …, Xₜ₋ₚ₊₁ down the stack.",
            "Below the first k rows, an identity matrix of size k(p − 1) starts in the first column.",
        ],
        mistakes=[
            slip("identity on the diagonal", lambda phi: _under(phi, phi.shape[1])).advise(
                "the ones are on the main diagonal, so old values never move down the stack. The identity block "
                "starts in the first column."
            ),
            slip("identity left out", lambda phi: _under(phi, phi.size)).advise(
                "the top rows are right, and the rest are 0. Those rows must say that Xₜ₋₁ equals Xₜ₋₁, and so on."
            ),
            slip("reshaped instead of joined", lambda phi: _under(phi, 0, phi.reshape(phi.shape[1], -1))).advise(
                "reshape reads the numbers in storage order, which mixes up the rows of different equations. Put the "
                "matrices side by side with np.hstack."
            ),
            slip("lags reversed", companion_matrix, phi=lambda phi: phi[::-1]).advise(
                "the matrices are in reverse order. The stack has the newest value on top, so Φ₁ comes first."
            ),
            slip("matrices down the side", lambda phi: companion_matrix(phi.mT).T).advise(
                "the matrices run down the first columns. They belong along the first rows, which give Xₜ."
            ),
            slip("shifted by one row", lambda phi: _under(phi, phi.shape[1] - 1)).advise(
                "the ones lie just below the diagonal, as they would for one series. Each step moves k values down "
                "the stack, so they start in row k of the first column."
            ),
        ],
    ),
    Problem(
        var_is_stable,
        returns="True or False",
        cases=_stable_or_not,
        bans=MODELS,
        hints=[
            "A VAR(p) is stable when the VAR(1) that its companion matrix defines is stable.",
            "np.linalg.eigvals may return negative or complex numbers. np.abs gives the modulus of each.",
        ],
        mistakes=[
            slip("modulus not taken", lambda phi: bool(VAR(phi).eigenvalues.real.max() < 1)).advise(
                "this asks whether the eigenvalues are below 1, which −1.2 is. Their moduli must be below 1."
            ),
            slip("imaginary parts dropped", lambda phi: bool(np.abs(VAR(phi).eigenvalues.real).max() < 1)).advise(
                "this looks only at real parts. The eigenvalue 0.8 + 0.8i has modulus 1.13, which np.abs finds."
            ),
            slip("coefficients for eigenvalues", lambda phi: bool(np.abs(phi).max() < 1)).advise(
                "this tests the coefficients themselves. Small ones can feed back explosively, and large ones can be "
                "harmless. Test the eigenvalues of the companion matrix."
            ),
            slip("first lag only", lambda phi: _radius(phi[0]) < 1).advise(
                "this tests Φ₁ alone. The later lags matter too, so use the companion matrix."
            ),
            slip("each lag on its own", lambda phi: _radius(phi) < 1).advise(
                "this tests each Φⱼ separately, but the lags act together. Use the companion matrix."
            ),
            slip("lags added together", lambda phi: _radius(phi.sum(axis=0)) < 1).advise(
                "this tests Φ₁ + … + Φₚ. The sum finds a unit root at 1, but can miss a cycle that explodes. Use the "
                "companion matrix."
            ),
            slip("eigenvalues taken for roots", lambda phi: bool(abs(VAR(phi).eigenvalues[-1]) > 1)).advise(
                "this wants the eigenvalues outside the unit circle. That is the rule for roots; eigenvalues are their "
                "reciprocals, and must be inside."
            ),
            slip("largest before modulus", lambda phi: bool(abs(_eigenvalues(phi).max()) < 1)).advise(
                "this takes the largest eigenvalue and then its modulus, which misses −1.2. Take every modulus "
                "first, and then the largest."
            ),
            slip("first eigenvalue only", lambda phi: bool(abs(_eigenvalues(phi)[0]) < 1)).advise(
                "this tests only the first eigenvalue. Unlike R's eigen, np.linalg.eigvals does not sort them, so "
                "test them all."
            ),
            slip("any for all", lambda phi: bool(np.abs(_eigenvalues(phi)).min() < 1)).advise(
                "this is content with one eigenvalue inside the circle. All of them must be."
            ),
        ],
    ),
    Problem(
        psi_matrices,
        returns="max_lag + 1 matrices, each k × k, for lags 0 to max_lag",
        cases=lambda rng: (
            (phi, lag) for (phi,), lag in zip(_coefficients(rng), [2, 3, 0, 5, 8, 12, 30, 4], strict=True)
        ),
        bans=MODELS,
        hints=[
            "Keep a list that starts with the identity, np.eye(k), and add one matrix for each lag.",
            "Ψₕ is the sum of ΦⱼΨₕ₋ⱼ over j = 1, …, min(h, p). Φⱼ is phi[j - 1], and the matrix product is @.",
        ],
        mistakes=[
            slip("multiplied entry by entry", _entry_by_entry).advise(
                "the matrices are multiplied entry by entry, as * and ** do. The matrix product is @."
            ),
            slip("first lag only", psi_matrices, phi=lambda phi: phi[:1]).advise(
                "these are the powers of Φ₁, which is right only for a VAR(1). Ψ₂ also includes Φ₂, and so on."
            ),
            slip("lag 0 missing", psi_matrices, result=lambda right: right[1:]).advise(
                "the list starts at Ψ₁. Element h should be lag h, so the first is the identity."
            ),
            last_lag_missing(psi_matrices),
            slip("transposed", psi_matrices, result=lambda right: right.mT).advise(
                "each matrix is transposed. The row is the series that responds, and the column is the shock."
            ),
        ],
    ),
    Problem(
        var_least_squares,
        returns="(phi, c, sigma): a p × k × k array, k intercepts, and a k × k matrix",
        parts=("phi", "c", "sigma"),
        cases=_table_and_order,
        bans=MODELS | REGRESSION,
        hints=[
            "The responses are the rows x[p:]. The design has a column of ones, then k columns for each lag.",
            "The block for lag j is x[p - j : n - j]. np.linalg.lstsq fits every column of responses at once.",
            "Its result has a column for each equation, but Φⱼ has a row for each. Cut out k rows and transpose them.",
            "With the residuals in the columns of E, the sums of squares and products are E.T @ E.",
        ],
        mistakes=[
            slip("transposed", var_least_squares, result=lambda right: (right[0].mT, *right[1:])).advise(
                "each Φ̂ⱼ is transposed. lstsq gives a column for each equation, but in Φⱼ each equation is a row."
            ),
            slip("lags reversed", var_least_squares, result=lambda right: (right[0][::-1], *right[1:])).advise(
                "the matrices are in reverse order: a window x[t-p:t] puts the oldest row first, but phi[0] is Φ̂₁."
            ),
            slip("divided by the number of residuals", lambda x, p: _divided_by(x, p, len(x) - p)).advise(
                "the coefficients are right, but Σ̂ is divided by m = n − p. Subtract the kp + 1 coefficients too."
            ),
            slip("divided by m − 1", lambda x, p: _divided_by(x, p, len(x) - p - 1)).advise(
                "the coefficients are right, but Σ̂ has np.cov's divisor, m − 1. Each equation has kp + 1 coefficients."
            ),
            slip("lost rows not counted", lambda x, p: _divided_by(x, p, len(x) - x.shape[1] * p - 1)).advise(
                "the divisor of Σ̂ starts from n, but there are only m = n − p residuals. Use m − kp − 1."
            ),
            slip(
                "mean for intercept",
                lambda x, p: (var_least_squares(x, p)[0], x.mean(axis=0), var_least_squares(x, p)[2]),
            ).advise(
                "the second part holds the sample means. The intercepts are the coefficients of the column of ones."
            ),
            slip("intercept not counted", lambda x, p: _divided_by(x, p, len(x) - p - x.shape[1] * p)).advise(
                "the coefficients are right, but Σ̂ is divided by m − kp. The intercept is a coefficient too, so "
                "subtract 1 more."
            ),
        ],
    ),
    Problem(
        granger_f,
        returns="one number, the F statistic",
        cases=_pair_and_order,
        bans=MODELS | {"grangercausalitytests"},
        hints=[
            "Both regressions have the same responses, y[p:], and both have a constant.",
            "The small design holds p lags of y. The large one adds p lags of x, but not x at the same time.",
            "The large regression has n − p rows and 2p + 1 coefficients. The difference is its degrees of freedom.",
        ],
        mistakes=[
            slip("cause and effect swapped", lambda y, x, p: granger_f(x, y, p)).advise(
                "this tests whether y helps to forecast x. The response is y, and the lags under test are those of x."
            ),
            slip("not divided by p", lambda y, x, p: p * granger_f(y, x, p)).advise(
                "this is p times too large. The numerator is the fall in the sum of squares for each added lag."
            ),
            slip(
                "lost rows not counted",
                lambda y, x, p: granger_f(y, x, p) * (len(y) - 2 * p - 1) / (len(y) - 3 * p - 1),
            ).advise(
                "the degrees of freedom start from n, but the regression has only m = n − p rows. Use m − 2p − 1."
            ),
            slip(
                "restricted sum in the denominator",
                lambda y, x, p: granger_f(y, x, p) / np.divide(*_sums_of_squares(y, x, p)),
            ).advise(
                "the denominator uses SSE₀, from the small regression. The noise is estimated from the large one."
            ),
            slip("constant left out", _f_without_constant).advise(
                "the regressions have no constant, so the lags must stand in for the mean. Add a column of ones."
            ),
            slip("present value included", _f_with_present).advise(
                "the large regression includes x at time t itself. Granger's test asks only about the past: lags 1 "
                "to p."
            ),
        ],
    ),
)
