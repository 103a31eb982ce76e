"""The ARMA model, and everything that follows from its coefficients."""

from __future__ import annotations

from copy import deepcopy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike

from ..core.arguments import (
    MAX_LENGTH,
    MAX_STEPS,
    Array,
    as_choice,
    as_coefficients,
    as_count,
    as_number,
    as_steps,
    require_no_overflow,
)
from ..core.tables import untied
from ..data.as_series import as_series
from . import covariance, forecasting, notation
from . import polynomials as poly
from .forecasting import Forecast
from .prediction import partial_autocorrelations

MAX_DEGREE = 1_000


@dataclass(frozen=True, repr=False)
class ARMA:
    """The model Φ(Bˢ)φ(B)(Xₜ − μ) = Θ(Bˢ)θ(B)Wₜ, where Wₜ is white noise of variance σ² and s is `period`.

    The signs are the textbook's: φ(z) = 1 − φ₁z − … and θ(z) = 1 + θ₁z + ….

    phi, theta: the AR coefficients φ₁, …, φₚ and the MA coefficients θ₁, …, θ_q.
    sigma2, mean: σ² and μ.
    Phi, Theta, period: the seasonal coefficients, and the length of a season.

    Returns a model with `psi`, `acf`, `pacf`, `spectrum`, `simulate`, `forecast`, `is_causal` and more.

    >>> model = ARMA(phi=[0.9], theta=[0.5])
    >>> model
    ARMA(1,1): Xₜ = 0.9Xₜ₋₁ + Wₜ + 0.5Wₜ₋₁, σ² = 1
    >>> model.psi(3)
    array([1.   , 1.4  , 1.26 , 1.134])
    """

    phi: Any = ()
    theta: Any = ()
    sigma2: float = 1.0
    mean: float = 0.0
    Phi: Any = ()
    Theta: Any = ()
    period: int = 1

    def __post_init__(self) -> None:
        for name in ("phi", "theta", "Phi", "Theta"):
            object.__setattr__(self, name, tuple(as_coefficients(getattr(self, name), name).tolist()))
        for name in ("sigma2", "mean"):
            object.__setattr__(self, name, as_number(getattr(self, name), name))
        object.__setattr__(self, "period", as_count(self.period, "period", low=1))
        if self.sigma2 <= 0:
            raise ValueError(f"sigma2 is the variance of the noise, so it must be positive, not {self.sigma2:g}.")
        if (self.Phi or self.Theta) and self.period == 1:
            raise ValueError("Phi and Theta are seasonal, so give the length of a season too, such as period=12.")
        degrees = (len(self.phi) + self.period * len(self.Phi), len(self.theta) + self.period * len(self.Theta))
        as_count(max(degrees), "The model's longest lag", high=MAX_DEGREE)

    # Polynomials and roots

    @property
    def ar_polynomial(self) -> Array:
        """The coefficients of Φ(Bˢ)φ(B), multiplied out."""
        return np.convolve(poly.ar_polynomial(self.phi), poly.ar_polynomial(self.Phi, self.period))

    @property
    def ma_polynomial(self) -> Array:
        """The coefficients of Θ(Bˢ)θ(B), multiplied out."""
        return np.convolve(poly.ma_polynomial(self.theta), poly.ma_polynomial(self.Theta, self.period))

    @property
    def ar_roots(self) -> poly.Roots:
        return poly.roots(self.ar_polynomial)

    @property
    def ma_roots(self) -> poly.Roots:
        return poly.roots(self.ma_polynomial)

    @cached_property
    def is_stationary(self) -> bool:
        """Whether a stationary solution exists: no AR root is on the unit circle."""
        return not any(poly.has_unit_root(poly.ar_polynomial(part)) for part in (self.phi, self.Phi))

    @cached_property
    def is_causal(self) -> bool:
        """Whether Xₜ is a sum of present and past noise: every AR root is outside the unit circle."""
        return all(poly.roots_outside(poly.ar_polynomial(part)) for part in (self.phi, self.Phi))

    @cached_property
    def is_invertible(self) -> bool:
        """Whether Wₜ is a sum of present and past observations: every MA root is outside the unit circle."""
        return all(poly.roots_outside(poly.ma_polynomial(part)) for part in (self.theta, self.Theta))

    @property
    def intercept(self) -> float:
        """The constant c in φ(B)Xₜ = c + θ(B)Wₜ, which is μφ(1)."""
        return float(self.mean * self.ar_polynomial.sum())

    @property
    def cycle_lengths(self) -> Array:
        """2π/angle for each complex pair of AR roots, the most slowly damped first."""
        z = self.ar_roots
        return 2 * np.pi / np.angle(z[z.imag > 1e-6 * np.abs(z)])

    # Weights

    def impulse_response(self, max_lag: int) -> Array:
        """The effect of one unit shock 0, 1, … steps later, as the recursion runs forwards. It need not die out.

        max_lag: the last lag.

        Returns an array whose element h is lag h.

        >>> ARMA(phi=[2]).impulse_response(3)
        array([1., 2., 4., 8.])
        """
        effects = poly.power_series(self.ma_polynomial, self.ar_polynomial, as_count(max_lag, "max_lag"))
        require_no_overflow(effects, "The effects of a shock")
        return effects

    def psi(self, max_lag: int) -> Array:
        """ψ₀, ψ₁, … in Xₜ − μ = Σψⱼ Wₜ₋ⱼ: the power series of θ(z)/φ(z).

        max_lag: the last lag.

        Returns an array whose element h is lag h. R: `ARMAtoMA(phi, theta, max_lag)`, which starts at lag 1.

        >>> ARMA(phi=[0.5]).psi(3)
        array([1.   , 0.5  , 0.25 , 0.125])
        """
        if not self.is_causal:
            raise ValueError(
                "This model is not causal: an AR root is on or inside the unit circle, so Xₜ is not a convergent sum "
                "of past noise and has no ψ weights. Use .impulse_response() to see a shock persist or grow."
            )
        return self.impulse_response(max_lag)

    def pi(self, max_lag: int) -> Array:
        """π₀, π₁, … in Wₜ = Σπⱼ(Xₜ₋ⱼ − μ): the power series of φ(z)/θ(z).

        max_lag: the last lag.

        Returns an array whose element h is lag h. R: `ARMAtoMA(-theta, -phi, max_lag)`, which starts at lag 1.

        >>> ARMA(theta=[0.5]).pi(3)
        array([ 1.   , -0.5  ,  0.25 , -0.125])
        """
        self._require_invertible("it has no π weights")
        return poly.power_series(self.ar_polynomial, self.ma_polynomial, as_count(max_lag, "max_lag"))

    # Second moments

    def acvf(self, max_lag: int) -> Array:
        """γ(0), …, γ(max_lag) of the stationary solution, which looks ahead if the model is not causal.

        max_lag: the last lag.

        Returns an array whose element h is lag h.

        >>> ARMA(theta=[0.5]).acvf(2)
        array([1.25, 0.5 , 0.  ])
        """
        twin = self.causal_twin()
        gamma = covariance.autocovariance(twin.ar_polynomial, twin.ma_polynomial, as_count(max_lag, "max_lag"))
        return twin.sigma2 * gamma

    def acf(self, max_lag: int) -> Array:
        """ρ(h) = γ(h)/γ(0) for h = 0, …, max_lag.

        max_lag: the last lag.

        Returns an array whose element h is lag h. R: `ARMAacf(phi, theta, max_lag)`.

        >>> ARMA(theta=[0.5]).acf(2)
        array([1. , 0.4, 0. ])
        """
        gamma = self.acvf(max_lag)
        return gamma / gamma[0]

    def pacf(self, max_lag: int) -> Array:
        """1, φ₁₁, φ₂₂, …: the partial autocorrelations at lags 0 to max_lag.

        max_lag: the last lag.

        Returns an array whose element h is lag h. R: `ARMAacf(phi, theta, max_lag, pacf = TRUE)`, which starts at lag
        1.

        >>> ARMA(theta=[0.5]).pacf(2).round(4)
        array([ 1.    ,  0.4   , -0.1905])
        """
        return partial_autocorrelations(self.acvf(as_count(max_lag, "max_lag", high=MAX_STEPS)))

    def generating_function(self, z: ArrayLike) -> Any:
        """G(z) = σ²θ(z)θ(1/z)/(φ(z)φ(1/z)), which equals Σγ(h)zʰ in a ring around the unit circle.

        z: a real or complex number, or several.

        Returns G at each.

        >>> ARMA(theta=[0.5]).generating_function([1, 2])
        array([2.25, 2.5 ])
        """
        self._require_stationary()
        z, ar, ma = np.asarray(z) * 1.0, self.ar_polynomial, self.ma_polynomial
        with np.errstate(all="ignore"):
            value = self.sigma2 * polyval(z, ma) * polyval(1 / z, ma) / (polyval(z, ar) * polyval(1 / z, ar))
        if not np.isfinite(value).all():
            raise ValueError("G(z) is not defined at 0, at an AR root or at its reciprocal. Take z nearer the circle.")
        return value

    def spectrum(self, frequency: ArrayLike) -> Any:
        """The spectral density f(ω) = G(exp(−2πiω)), with ω in cycles per step. Its integral over ±½ is γ(0).

        frequency: ω, one or several.

        Returns the density at each.

        >>> ARMA(theta=[0.5]).spectrum([0, 0.5])
        array([2.25, 0.25])
        """
        return self.generating_function(np.exp(-2j * np.pi * np.asarray(frequency))).real

    # Other models of the same process

    def common_roots(self, tolerance: float = 1e-6) -> poly.Roots:
        """The roots that the AR and MA polynomials share.

        tolerance: how close two roots must be to count as one.

        Returns an array of complex roots.

        >>> ARMA(phi=[0.5], theta=[-0.5]).common_roots().real
        array([2.])
        """
        return poly.cancel(self.ar_polynomial, self.ma_polynomial, tolerance)[2]

    def reduced(self, tolerance: float = 1e-6) -> ARMA:
        """The model with common factors cancelled.

        tolerance: how close two roots must be to count as one.

        Returns a model of the same process.

        >>> ARMA(phi=[-0.5], theta=[0, -0.25]).reduced()
        MA(1): Xₜ = Wₜ − 0.5Wₜ₋₁, σ² = 1
        """
        ar, ma, shared = poly.cancel(self.ar_polynomial, self.ma_polynomial, tolerance)
        return ARMA(-ar[1:], ma[1:], self.sigma2, self.mean) if len(shared) else self

    def invertible_twin(self) -> ARMA:
        """The invertible model with the same autocovariances.

        Returns a model in which each MA root inside the unit circle is replaced by its reciprocal, and σ² is rescaled.

        >>> ARMA(theta=[2]).invertible_twin()
        MA(1): Xₜ = Wₜ + 0.5Wₜ₋₁, σ² = 4
        """
        (theta, a), (Theta, b) = (poly.reflect(poly.ma_polynomial(part)) for part in (self.theta, self.Theta))
        twin = replace(self, theta=theta[1:], Theta=Theta[1:], sigma2=self.sigma2 * a * b)
        if not twin.is_invertible:
            raise ValueError(
                "An MA root is on the unit circle. It is its own reflection, so no invertible model has these "
                "autocovariances. In practice this is the mark of a series differenced once too often."
            )
        return twin

    def causal_twin(self) -> ARMA:
        """The causal model with the same autocovariances.

        Returns a model in which each AR root inside the unit circle is replaced by its reciprocal, and σ² is rescaled.

        >>> ARMA(phi=[2]).causal_twin()
        AR(1): Xₜ = 0.5Xₜ₋₁ + Wₜ, σ² = 0.25
        """
        if self.is_causal:
            return self
        self._require_stationary()
        (phi, a), (Phi, b) = (poly.reflect(poly.ar_polynomial(part)) for part in (self.phi, self.Phi))
        return replace(self, phi=-phi[1:], Phi=-Phi[1:], sigma2=self.sigma2 / (a * b))

    # Paths and forecasts

    def simulate(self, n: int, seed: int | np.random.Generator | None = None) -> Array:
        """A path of the stationary Gaussian process. The law is exact from the first value: there is no burn-in.

        n: its length.
        seed: a whole number, to get the same path again.

        Returns an array. R: `arima.sim(list(ar = phi, ma = theta), n)`.

        >>> ARMA(phi=[0.5]).simulate(100, seed=1).shape
        (100,)
        """
        twin = self.causal_twin()
        noise = np.random.default_rng(seed).standard_normal(as_count(n, "n", low=1, high=MAX_LENGTH))
        ar = twin.ar_polynomial
        factor = covariance.cholesky_band(ar, twin.ma_polynomial, len(noise))
        path = covariance.restore_ar(ar, covariance.colour(factor, noise))
        return self.mean + np.sqrt(twin.sigma2) * path

    def respond(self, shocks: ArrayLike) -> Array:
        """The path that the recursion makes from given noise, starting at rest. Any model has one.

        shocks: W₁, W₂, ….

        Returns an array of the same length.

        >>> ARMA(phi=[1]).respond([1, 2, -1])
        array([1., 3., 2.])
        """
        moving_average = poly.multiply(self.ma_polynomial, as_series(shocks, "shocks"))
        path = poly.divide(moving_average, self.ar_polynomial)
        require_no_overflow(
            path,
            "The values of the path",
            "An AR root inside the unit circle makes every shock grow geometrically. Pass fewer shocks to watch it "
            "happen, or use .simulate(n) for the stationary solution.",
        )
        return self.mean + path

    def residuals(self, x: ArrayLike) -> Array:
        """The truncated residuals: the shocks that `respond` would need to make x.

        x: the series.

        Returns an array of the same length.

        >>> ARMA(phi=[1]).residuals([1, 3, 2])
        array([ 1.,  2., -1.])
        """
        shocks = forecasting.truncated_residuals(self.ar_polynomial, self.ma_polynomial, as_series(x) - self.mean)
        require_no_overflow(
            shocks,
            "The residuals",
            "An MA root inside the unit circle makes the error in the first one grow geometrically. Use "
            ".invertible_twin(), which has the same ACF.",
        )
        return shocks

    def forecast(self, x: ArrayLike, steps: int = 1, method: str = "exact", level: float = 0.95) -> Forecast:
        """Forecast past the end of a series that follows this model.

        x: the series.
        method: "exact" is the best linear predictor from the observations. "truncated" is the predictor from an
            infinite past, with the part before the data replaced by the mean.
        steps: how far ahead.
        level: the coverage of the intervals.

        Returns a forecast with `mean`, `se`, `lower` and `upper`.

        >>> ARMA([0.9], [-0.5]).forecast([1.4, 0.5, -0.3], 3, method="truncated").mean
        array([0.12  , 0.108 , 0.0972])
        """
        centred, steps = as_series(x) - self.mean, as_steps(steps)
        if as_choice(method, "method", "exact", "truncated") == "exact":
            model, predict = self.causal_twin(), forecasting.exact
        else:
            self._require_invertible("truncated forecasts never forget their start (method='exact' still works)")
            if self.is_stationary and not self.is_causal:
                raise ValueError(
                    "This model is not causal, so its recursion explodes and is no forecast of the stationary "
                    "solution. Use method='exact', or forecast with .causal_twin()."
                )
            model, predict = self, forecasting.truncated
        mean, mse = predict(model.ar_polynomial, model.ma_polynomial, centred, steps)
        require_no_overflow([mean, mse], "The forecasts or their errors")
        return Forecast(self.mean + mean, np.sqrt(model.sigma2) * np.sqrt(mse), deepcopy(x), level)

    def _require_stationary(self) -> None:
        if not self.is_stationary:
            raise ValueError(
                "This model has a unit root (an AR root on the unit circle), so it has no stationary solution: the "
                "variance grows with time, and there is no ACF, spectrum or stationary law. Model the differenced "
                "series instead, or use .respond(shocks) to see a path."
            )

    def _require_invertible(self, consequence: str) -> None:
        if not self.is_invertible:
            raise ValueError(
                f"This model is not invertible: an MA root is on or inside the unit circle, so {consequence}. "
                "If no root is on the circle, .invertible_twin() gives an invertible model with the same ACF."
            )

    # Display

    @property
    def name(self) -> str:
        """The model's family and order, such as AR(2)."""
        p, q = len(self.phi), len(self.theta)
        if self.Phi or self.Theta:
            return f"ARMA({p},{q})×({len(self.Phi)},{len(self.Theta)})" + notation.to_text(f"_{{{self.period}}}")
        return f"ARMA({p},{q})" if p and q else f"AR({p})" if p else f"MA({q})" if q else "White noise"

    @property
    def equation(self) -> str:
        """The model as one line of text."""
        return notation.to_text(self._latex())

    def _latex(self) -> str:
        return notation.arma_equation(self.phi, self.theta, self.Phi, self.Theta, self.period, self.mean)

    def __repr__(self) -> str:
        return f"{self.name}: {self.equation}, σ² = {untied(self.sigma2):.5g}"

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._latex()}, \qquad \sigma^2 = {notation.signed_sum([(self.sigma2, '')])}$"
