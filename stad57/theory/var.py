"""The vector autoregression, and everything that follows from its coefficient matrices."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..core.arguments import (
    MAX_LENGTH,
    MAX_STEPS,
    Array,
    as_coefficients,
    as_count,
    as_flag,
    as_steps,
    require_no_overflow,
)
from ..core.tables import Result, Table
from .notation import lagged, signed_sum, to_text

MAX_STATE = 1_000
MAX_SHOWN = 64  # coefficients; a larger model is described, not written out


def position_of(name: Any, names: tuple[str, ...]) -> int:
    """Which series `name` is."""
    if name not in names:
        raise ValueError(f"No series is called {name!r}. The names are {', '.join(map(repr, names))}.")
    return names.index(name)


@dataclass(frozen=True, repr=False, eq=False)
class ImpulseResponses(Result):
    """`values[h, i, j]` is the response of series i, h steps after a shock to series j."""

    values: Array
    names: tuple[str, ...]
    orthogonal: bool

    def of(self, response: str, to: str) -> Array:
        """One series' response to a shock in another.

        response: the name of the series that responds.
        to: the name of the series that is shocked.

        Returns an array whose element h is lag h.

        >>> from stad57 import VAR
        >>> VAR([[0.5, 0.4], [0, 0.2]]).impulse_responses(2).of("x1", to="x2")
        array([0.  , 0.4 , 0.28])
        """
        return self.values[:, position_of(response, self.names), position_of(to, self.names)]

    @property
    def title(self) -> str:
        return "Responses to " + ("orthogonal shocks of one standard deviation" if self.orthogonal else "unit shocks")

    def summary(self) -> Table:
        columns = {f"{shock} → {name}": self.of(name, shock) for shock in self.names for name in self.names}
        notes = ["The order of the series matters: at lag 0 a shock moves only its own series and those after it."]
        return Table(self.title, {"lag": range(len(self.values)), **columns}, notes if self.orthogonal else [])


def _as_matrices(values: Any, name: str) -> Array:
    """A stack of square matrices of one size; a single matrix becomes a stack of one."""
    try:
        stack = np.array(np.asarray(values, dtype=float), ndmin=3)  # a copy, even of a DataFrame
    except (TypeError, ValueError):
        stack = np.empty(0)
    if stack.ndim != 3 or stack.shape[1] != stack.shape[2] or not stack.size or not np.isfinite(stack).all():
        raise ValueError(f"{name} must hold square matrices of ordinary numbers, such as [[0.5, 0.1], [0.1, 0.3]].")
    return stack


def _as_covariance(values: Any, k: int) -> Array:
    sigma = _as_matrices(values, "sigma")
    if sigma.shape != (1, k, k):
        raise ValueError(f"The model has {k} series, so sigma must be one {k} × {k} matrix.")
    if (np.diag(sigma[0]) > 0).all():
        sd = np.sqrt(np.diag(sigma[0]))
        correlation = sigma[0] / np.outer(sd, sd)
        if np.allclose(correlation, correlation.T) and np.linalg.eigvalsh(correlation)[0] > 1e-14:
            return sigma[0]
    raise ValueError("sigma is the covariance matrix of the noise, so it must be symmetric and positive definite.")


def _latex(matrix: Array) -> str:
    rows = (" & ".join(signed_sum([(value, "")]) for value in row) for row in matrix)
    return r"\begin{pmatrix}" + r" \\ ".join(rows) + r"\end{pmatrix}"


@dataclass(frozen=True, repr=False, eq=False)
class VAR:
    """The model Xₜ = c + Φ₁Xₜ₋₁ + … + ΦₚXₜ₋ₚ + Wₜ for k series, where the white noise Wₜ has covariance Σ.

    phi: one k × k matrix, or a list of p. Row i is the equation of series i.
    sigma: Σ; the identity by default.
    intercept: c; 0 by default.
    names: those of the series; x1, x2, … by default.

    Returns a model with `is_stable`, `psi`, `acvf`, `impulse_responses`, `simulate` and more.

    >>> model = VAR([[0.5, 0.4], [0.0, 0.2]])
    >>> model.is_stable, model.psi(2)[2].round(2).tolist()
    (True, [[0.25, 0.28], [0.0, 0.04]])
    """

    phi: Any
    sigma: Any = None
    intercept: Any = None
    names: Any = None

    def __post_init__(self) -> None:
        phi = _as_matrices(self.phi, "phi")
        p, k, _ = phi.shape
        as_count(p * k, "The number of series times the order", high=MAX_STATE)
        sigma = np.eye(k) if self.sigma is None else _as_covariance(self.sigma, k)
        intercept = np.zeros(k) if self.intercept is None else as_coefficients(self.intercept, "intercept")
        names = tuple(f"x{i + 1}" for i in range(k)) if self.names is None else tuple(map(str, self.names))
        if not len(intercept) == len(names) == len(set(names)) == k:
            raise ValueError(f"The model has {k} series, so it needs {k} intercepts and {k} different names.")
        for field, value in {"phi": phi, "sigma": sigma, "intercept": intercept, "names": names}.items():
            object.__setattr__(self, field, value)

    @property
    def p(self) -> int:
        return len(self.phi)

    @property
    def k(self) -> int:
        return len(self.names)

    # Stability

    @property
    def companion(self) -> Array:
        """The matrix F that makes the stack (Xₜ, …, Xₜ₋ₚ₊₁) a VAR(1): Φ₁ … Φₚ on top, and a shift beneath."""
        return np.vstack([np.hstack(self.phi), np.eye(self.k * (self.p - 1), self.k * self.p)])

    @cached_property
    def eigenvalues(self) -> Any:
        """Those of the companion matrix, largest modulus first. Their reciprocals are the roots of det Φ(z)."""
        values = np.linalg.eigvals(self.companion)
        return values[np.argsort(-np.abs(values), kind="stable")]

    @property
    def is_stable(self) -> bool:
        """Whether every eigenvalue is below 1 in modulus, by more than rounding error."""
        return bool(abs(self.eigenvalues[0]) < 1 - 1e-9)

    def _require_stable(self, what: str) -> None:
        if not self.is_stable:
            raise ValueError(
                f"The model is not stable: an eigenvalue has modulus {abs(self.eigenvalues[0]):.4g}, and all must be "
                f"below 1. Its shocks never die out, so it has no {what}."
            )

    # Responses to shocks

    def psi(self, max_lag: int) -> Array:
        """Ψ₀ = I and Ψₕ = Φ₁Ψₕ₋₁ + … + ΦₚΨₕ₋ₚ. For a stable model they give the Wold form, Xₜ = μ + ΣΨₕWₜ₋ₕ.

        max_lag: the last lag.

        Returns an array whose element h is the matrix at lag h.

        >>> VAR([[0.5, 0.4], [0, 0.2]]).psi(2)[2].round(2).tolist()
        [[0.25, 0.28], [0.0, 0.04]]
        """
        psi: list[Any] = [np.eye(self.k)]
        with np.errstate(all="ignore"):  # an explosive model may overflow
            for _ in range(as_count(max_lag, "max_lag", high=MAX_STEPS)):
                psi.append(sum(phi @ earlier for phi, earlier in zip(self.phi, reversed(psi), strict=False)))
        return np.array(psi)

    def impulse_responses(self, max_lag: int = 12, orthogonal: bool = True) -> ImpulseResponses:
        """How each series answers a shock to each: ΨₕL, where LL′ = Σ is the Cholesky factorisation, as in R.

        max_lag: the last lag.
        orthogonal: False gives Ψₕ alone, the responses to unit shocks.

        Returns the responses, which `plot_impulse_responses` draws.

        >>> VAR([[0.5, 0.4], [0, 0.2]]).impulse_responses(2).of("x1", to="x2")
        array([0.  , 0.4 , 0.28])
        """
        psi = self.psi(max_lag)
        require_no_overflow(psi, "The responses")
        impact = np.linalg.cholesky(self.sigma) if as_flag(orthogonal, "orthogonal") else np.eye(self.k)
        return ImpulseResponses(psi @ impact, self.names, bool(orthogonal))

    def forecast_mse(self, steps: int) -> Array:
        """The covariance matrices of the forecast errors: running sums of ΨₕΣΨₕ′.

        steps: how far ahead.

        Returns an array of matrices, the first for one step ahead.

        >>> VAR([[0.5, 0.4], [0, 0.2]]).forecast_mse(2)[1].round(2).tolist()
        [[1.41, 0.08], [0.08, 1.04]]
        """
        psi = self.psi(as_steps(steps) - 1)
        with np.errstate(all="ignore"):
            return np.cumsum(psi @ self.sigma @ psi.mT, axis=0)

    # Moments

    @property
    def mean(self) -> Array:
        """μ = (I − Φ₁ − … − Φₚ)⁻¹c."""
        self._require_stable("stationary mean")
        return np.linalg.solve(np.eye(self.k) - self.phi.sum(axis=0), self.intercept)

    def _state_covariance(self) -> Array:
        """The covariance V of (Xₜ, …, Xₜ₋ₚ₊₁), from V = FVF′ + Q.

        V is the series ΣFʲQF′ʲ. Each squaring of F doubles the number of terms summed, whatever the series' units.
        """
        self._require_stable("stationary covariance")
        power, V = self.companion, np.pad(self.sigma, (0, self.k * (self.p - 1)))
        for _ in range(int(np.log2(1 / (1 - abs(self.eigenvalues[0])))) + 8 + self.p.bit_length()):
            power, V = power @ power, V + power @ V @ power.T
        return V

    @property
    def covariance(self) -> Array:
        """Γ(0), the covariance matrix of Xₜ."""
        return self.acvf(0)[0]

    def acvf(self, max_lag: int) -> Array:
        """Γ(0), …, Γ(max_lag), where Γ(h)[i, j] is the covariance of series i at t + h with series j at t.

        max_lag: the last lag.

        Returns an array whose element h is the matrix at lag h.

        >>> VAR([[0.5, 0.4], [0, 0.2]]).acvf(1)[1].round(2).tolist()
        [[0.84, 0.46], [0.02, 0.21]]
        """
        F, columns = self.companion, [self._state_covariance()[:, : self.k]]
        for _ in range(as_count(max_lag, "max_lag", high=MAX_STEPS)):
            columns.append(F @ columns[-1])
        return np.array(columns)[:, : self.k]

    def acf(self, max_lag: int) -> Array:
        """`acvf` as correlations: the ACFs lie on the diagonals, and the cross-correlations off them.

        max_lag: the last lag.

        Returns an array whose element h is the matrix at lag h.

        >>> VAR([[0.5, 0.4], [0, 0.2]]).acf(1)[1].round(2).tolist()
        [[0.52, 0.36], [0.01, 0.2]]
        """
        gamma = self.acvf(max_lag)
        sd = np.sqrt(np.diag(gamma[0]))
        return gamma / np.outer(sd, sd)

    # Paths

    def extend(self, past: Array, inputs: Array) -> Array:
        """Run Xₜ = Φ₁Xₜ₋₁ + … + ΦₚXₜ₋ₚ + inputₜ forwards.

        past: at least p rows of earlier values, oldest first.
        inputs: a row for each new step, holding its constant and noise.

        Returns an array of the new rows.

        >>> VAR([[0.5, 0.4], [0, 0.2]]).extend([[2.0, 5.0]], [[0, 0]])
        array([[3., 1.]])
        """
        p, oldest_first = self.p, np.hstack(self.phi[::-1])
        path = np.vstack([past[-p:], inputs])
        with np.errstate(all="ignore"):
            for t in range(len(inputs)):
                path[t + p] += oldest_first @ path[t : t + p].ravel()
        return path[p:]

    def simulate(self, n: int, seed: int | np.random.Generator | None = None) -> Array:
        """A path with normal noise. A stable model starts in its stationary law, and any other starts from 0.

        n: its length.
        seed: a whole number, to get the same path again.

        Returns an array with a column for each series.

        >>> VAR([[0.5, 0.4], [0, 0.2]]).simulate(100, seed=1).shape
        (100, 2)
        """
        n, rng = as_count(n, "n", low=1, high=MAX_LENGTH // 10), np.random.default_rng(seed)
        noise = rng.standard_normal((n, self.k)) @ np.linalg.cholesky(self.sigma).T
        past = np.zeros((self.p, self.k))
        if self.is_stable:
            state = np.linalg.cholesky(self._state_covariance()) @ rng.standard_normal(past.size)
            past = self.mean + state.reshape(past.shape)[::-1]
        path = self.extend(past, self.intercept + noise)
        require_no_overflow(
            path,
            "The values of the path",
            f"An eigenvalue has modulus {abs(self.eigenvalues[0]):.4g}, so in the long run each step multiplies the "
            "path by that much. Take a smaller n to watch it happen, or a model whose moduli are all below 1.",
        )
        return path

    # Display

    def __repr__(self) -> str:
        verdict = "stable" if self.is_stable else "not stable"
        size = abs(self.eigenvalues[0])
        lines = [f"VAR({self.p}) for {', '.join(self.names)}: {verdict}, largest eigenvalue modulus {size:.4g}"]
        if self.phi.size <= MAX_SHOWN:
            matrices = {to_text(f"Φ_{{{j}}}"): phi for j, phi in enumerate(self.phi, 1)}
            matrices |= {"c": self.intercept, "Σ": self.sigma}
            lines += [
                f"{name} = {np.array2string(m, precision=4, prefix=name + ' = ')}" for name, m in matrices.items()
            ]
        return "\n".join(lines)

    def _repr_latex_(self) -> str | None:
        if self.phi.size > MAX_SHOWN:
            return None
        terms = [_latex(self.intercept[:, None])] if self.intercept.any() else []
        terms += [_latex(phi) + lagged("X", j) for j, phi in enumerate(self.phi, 1)]
        return rf"$\displaystyle X_{{t}} = {' + '.join(terms)} + W_{{t}}, \quad \Sigma = {_latex(self.sigma)}$"
