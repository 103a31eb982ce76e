"""Are the residuals uncorrelated, and are they normal? Each test takes a series, or any fit that has `residuals`."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.special import chdtrc, ndtr

from ...core.arguments import MAX_STEPS, Array, as_count, require_variation
from ...core.wording import counted
from ...data.as_series import as_series
from ...data.timeline import period_of
from .result import HypothesisTest

NOT_NORMAL = (
    "the values are not normal. Look for outliers or skewness in a QQ plot; a log or Box–Cox transformation may "
    "help. Point forecasts do not need normality, but prediction intervals do."
)
MAY_BE_NORMAL = "there is no evidence against normality."


def _residuals(x: Any, what: str, lags: bool = True) -> Array:
    """The values to test, centred, with any gaps still in place.

    Where a model lets its residuals' variance change, it is their rescaled form that should be white and normal.
    """
    rescaled = [name for name in ("standardised", "innovations") if hasattr(type(x), name)]
    noise = getattr(x, rescaled[0] if rescaled else "residuals", x)
    values = as_series(noise, at_least=3, gaps=True, lags=lags)
    require_variation(values, what)
    return values - np.nanmean(values)


def _observed(x: Array) -> Array:
    return x[~np.isnan(x)]


def _autocorrelations(x: Array, lags: int) -> Array:
    """ρ̂(1), …, ρ̂(lags) of a centred series. As in R, lag h uses its complete pairs and divides by their number + h."""
    seen, filled, n = ~np.isnan(x), np.nan_to_num(x), len(x)
    pairs = np.array([np.count_nonzero(seen[h:] & seen[: n - h]) for h in range(lags + 1)])
    if not pairs.all():
        raise ValueError(
            f"x has so many gaps that no two observations are {counted(int(pairs.argmin()), 'step')} apart. "
            "Test a stretch with fewer gaps."
        )
    gamma = np.array([filled[h:] @ filled[: n - h] for h in range(lags + 1)]) / (pairs + np.arange(lags + 1))
    return np.clip(gamma[1:] / gamma[0], -1, 1)


def _portmanteau(x: Any, lags: int | None, fitdf: int | None, small_sample: bool) -> HypothesisTest:
    values, is_fit = _residuals(x, "its autocorrelation"), hasattr(x, "residuals")
    n = len(_observed(values))
    fitdf = as_count(getattr(x, "fitdf", 0) if fitdf is None else fitdf, "fitdf")
    if lags is None:
        period = period_of(getattr(x, "residuals", x))
        lags = min(max(min(2 * period if period > 1 else 10, round(n / 5)), fitdf + 3), n - 1)
    lags = as_count(lags, "lags", low=1, high=min(n - 1, MAX_STEPS))
    if lags <= fitdf:
        raise ValueError(
            f"The fit used up {fitdf} degrees of freedom, so lags={lags} would leave none for the test. "
            f"Use more than {fitdf} lags, such as lags={fitdf + 10}."
        )
    weights = (n + 2) / (n - np.arange(1, lags + 1)) if small_sample else 1
    q = float(n * np.sum(weights * _autocorrelations(values, lags) ** 2))
    advice = "The model has missed some dependence: their ACF shows where." if is_fit else "It is not white noise."
    return HypothesisTest(
        "Ljung–Box test" if small_sample else "Box–Pierce test",
        q,
        float(chdtrc(lags - fitdf, q)),
        null=f"the {'residuals are' if is_fit else 'series is'} uncorrelated up to lag {lags}, like white noise.",
        if_rejected=f"the {'residuals are' if is_fit else 'series is'} autocorrelated. {advice}",
        if_kept="there is no evidence of autocorrelation at these lags.",
        df=lags - fitdf,
        lags=lags,
        notes=[f"The degrees of freedom are {lags} lags less {counted(fitdf, 'fitted coefficient')}."] if fitdf else [],
    )


def ljung_box(x: Any, lags: int | None = None, fitdf: int | None = None) -> HypothesisTest:
    """Q = n(n + 2) Σₕ ρ̂(h)²/(n − h) for h = 1, …, lags. For white noise it is χ² on lags − fitdf degrees of freedom.

    x: a series, or a fit, whose residuals are then tested: the `standardised` ones of a GARCH or structural fit.
    lags: by default 10, or two seasons, but at most n/5 and at least fitdf + 3.
    fitdf: the number of AR and MA coefficients behind the residuals. A fit supplies its own.

    Returns a test with `statistic`, `p_value` and `conclusion`. R: `Box.test(x, lags, "Ljung-Box", fitdf)`.

    >>> from stad57 import load
    >>> round(ljung_box(load("soi"), 10).statistic, 1)
    316.4
    """
    return _portmanteau(x, lags, fitdf, small_sample=True)


def box_pierce(x: Any, lags: int | None = None, fitdf: int | None = None) -> HypothesisTest:
    """Q = n Σₕ ρ̂(h)²: the older form of `ljung_box`, which follows its χ² law less closely in short series.

    x, lags, fitdf: as in `ljung_box`.

    Returns a test with `statistic`, `p_value` and `conclusion`. R: `Box.test(x, lags, fitdf = fitdf)`.

    >>> from stad57 import load
    >>> round(box_pierce(load("soi"), 10).statistic, 1)
    313.1
    """
    return _portmanteau(x, lags, fitdf, small_sample=False)


def _durbin_watson_cdf(d: float, design: Array) -> float:
    """P(DW ≤ d) for independent normal errors: exact below 100 observations, then normal, as in R's lmtest.

    With D the difference matrix and M the projection onto residuals, DW = Σλⱼzⱼ²/Σzⱼ², where the λⱼ are the
    eigenvalues of MD′DM on the residual space and the zⱼ are independent standard normals.
    """
    from scipy.integrate import quad

    n, k = design.shape
    basis = np.linalg.qr(design, mode="complete" if n < 100 else "reduced")[0]
    if n < 100:  # Imhof's inversion of the characteristic function of Σ(λⱼ − d)zⱼ²
        c = np.linalg.svd(np.diff(basis[:, k:], axis=0), compute_uv=False) ** 2 - d
        area = quad(lambda u: np.prod((1 - 1j * c * u) ** -0.5).imag / u, 0, np.inf, full_output=True)[0]
        return float(np.clip(0.5 - area / np.pi, 0, 1))
    steps = np.diff(basis, axis=0)
    bends, inner = np.diff(np.pad(steps, [(1, 1), (0, 0)]), axis=0), steps.T @ steps
    total, squares = 2 * (n - 1) - np.trace(inner), 6 * n - 8 - 2 * np.sum(bends**2) + np.sum(inner**2)  # Σλ, Σλ²
    mean = total / (n - k)
    return float(ndtr((d - mean) / np.sqrt(2 * (squares - total * mean) / ((n - k) * (n - k + 2)))))


def durbin_watson(x: Any) -> HypothesisTest:
    """DW = Σ(eₜ − eₜ₋₁)²/Σeₜ² ≈ 2(1 − ρ̂(1)). A value well below 2 is evidence of positive autocorrelation.

    x: a regression itself, since the p-value depends on the regressors. Any other series is regressed on a constant.

    Returns a test with `statistic`, `p_value` and `conclusion`. R: `lmtest::dwtest(fit)`.

    >>> from stad57 import fit_trend, load
    >>> round(durbin_watson(fit_trend(load("AirPassengers"))).statistic, 3)
    0.537
    """
    design = getattr(x, "design", None)
    e = _residuals(x, "the Durbin–Watson statistic", lags=design is None)
    e = _observed(e if design is None else np.asarray(x.residuals))
    d = float(np.sum(np.diff(e) ** 2) / np.sum(e**2))
    notes = []
    if getattr(x, "fitdf", 0):
        notes.append("This p-value is not valid for a model that uses the series' own past. Use ljung_box instead.")
    p_value = _durbin_watson_cdf(d, np.ones((len(e), 1)) if design is None else np.asarray(design))
    if p_value > 0.95:
        notes.append("The statistic is well above 2, which points to negative autocorrelation instead.")
    return HypothesisTest(
        "Durbin–Watson test",
        d,
        p_value,
        null="the errors are uncorrelated at lag 1, against the alternative of positive correlation.",
        if_rejected="neighbouring errors are positively correlated, so the usual standard errors cannot be trusted.",
        if_kept="there is no evidence of positive correlation between neighbouring errors.",
        notes=notes,
    )


def jarque_bera(x: Any) -> HypothesisTest:
    """JB = n(S²/6 + (K − 3)²/24) for skewness S and kurtosis K, which is χ²₂ in a large normal sample.

    x: a series, or a fit, whose residuals are then tested: the `standardised` ones of a GARCH or structural fit.

    Returns a test with `statistic`, `p_value` and `conclusion`. R: `tseries::jarque.bera.test(x)`.

    >>> from stad57 import load
    >>> round(jarque_bera(load("soi")).statistic, 2)
    8.19
    """
    e = _observed(_residuals(x, "its skewness", lags=False))
    skewness, kurtosis = (np.mean((e / e.std()) ** power) for power in (3, 4))
    jb = float(len(e) * (skewness**2 / 6 + (kurtosis - 3) ** 2 / 24))
    null = "the values are normal, with skewness 0 and kurtosis 3."
    notes = [f"The sample has skewness {skewness:.3f} and kurtosis {kurtosis:.3f}."]
    return HypothesisTest("Jarque–Bera test", jb, float(chdtrc(2, jb)), null, NOT_NORMAL, MAY_BE_NORMAL, 2, notes=notes)


def shapiro_wilk(x: Any) -> HypothesisTest:
    """W is close to the squared correlation in a normal QQ plot, so a value well below 1 is evidence against it.

    x: a series of at most 5,000 values, or a fit, whose residuals are then tested, as in `jarque_bera`.

    Returns a test with `statistic`, `p_value` and `conclusion`. R: `shapiro.test(x)`.

    >>> from stad57 import load
    >>> round(shapiro_wilk(load("soi")).statistic, 3)
    0.99
    """
    from scipy.stats import shapiro

    e = _observed(_residuals(x, "the Shapiro–Wilk statistic", lags=False))
    if len(e) > 5000:
        raise ValueError(f"The Shapiro–Wilk p-value holds for at most 5,000 values, not {len(e):,}. Use jarque_bera.")
    w, p_value = map(float, shapiro(e / e.std()))
    return HypothesisTest("Shapiro–Wilk test", w, p_value, "the values are normal.", NOT_NORMAL, MAY_BE_NORMAL)
