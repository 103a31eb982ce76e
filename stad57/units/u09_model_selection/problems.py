"""Assignment 09: choosing and checking a model."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from scipy.special import chdtr, chdtrc

from ...analysis.autoregression import fit_ar
from ...analysis.correlation import acf
from ...analysis.fit_protocol import information_criteria
from ...analysis.hypothesis_tests.residuals import box_pierce, jarque_bera, ljung_box
from ...checks.bans import FITS, RESIDUALS
from ...checks.cases import BY_HAND, Cases, log_changes
from ...checks.problem import Problem
from ...checks.slips import slip
from ...core.arguments import Array
from ...data.bundled import load
from ...theory.arma import ARMA

CRITERIA = {"information_criteria", "order_table", "aic", "aicc", "bic"}
PORTMANTEAU = {"ljung_box", "box_pierce", "acorr_ljungbox", "q_stat"}
NAMES = ("aic", "aicc", "bic")


def overfit_chances(extra: int, n: int) -> tuple[float, float]:
    return chdtrc(extra, 2 * extra), chdtrc(extra, extra * np.log(n))


def arma_criteria(loglik: float, p: int, q: int, n: int, has_mean: bool) -> tuple[float, ...]:
    return tuple(information_criteria(loglik, p + q + 1 + has_mean, n).values())


def choose_order(logliks: Array, n: int, criterion: str) -> tuple[int, ...]:
    return _place(np.nanargmin(_scores(logliks, n, criterion)), logliks)


def standardise_ar1(x: Array, phi: float, mean: float, sigma2: float) -> Array:
    return _scale_first(ARMA([phi], mean=mean).residuals(x) / np.sqrt(sigma2), np.sqrt(1 - phi**2))


def ljung_box_test(residuals: Array, lags: int, fitdf: int) -> tuple[float, float]:
    test = ljung_box(residuals, lags, fitdf)
    return test.statistic, test.p_value


def jarque_bera_test(x: Array) -> tuple[float, float, float, float]:
    test = jarque_bera(x)
    return *_shape((x - x.mean()) / x.std()), test.statistic, test.p_value


def smallest_adequate_ar(x: Array, max_p: int, lags: int) -> tuple[int, float]:
    return _first_pass(_p_values(x, max_p, lags))


def _extras(rng: Generator) -> Cases:
    yield 2, 100
    for extra in (1, 1, 3, 4, 7):
        yield extra, int(rng.integers(20, 2000))


def _fitted_models(rng: Generator) -> Cases:
    yield -50.0, 1, 1, 20, True
    for p, q, has_mean in [(0, 0, True), (2, 0, False), (0, 3, True), (0, 0, False), (4, 5, True)]:
        yield round(rng.uniform(-300, 300), 2), p, q, int(rng.integers(15, 90)), has_mean
    yield 718.61, 1, 0, 222, True


def _tables(rng: Generator) -> Cases:
    yield np.array([[-60.0, -55, -54.5], [-58, -54.8, -54.4]]), 50, "aic"
    for name in NAMES:
        yield np.array([[-40.0, -36.0, -34.8], [-37.0, -34.6, -33.3]]), 20, name
    yield np.array([[-40.0], [-38.2]]), 10, "aicc"  # the extra term wins unless σ² and the mean are both counted
    for shape, n in [((1, 4), 30), ((4, 2), 25), ((3, 5), 40), ((5, 4), 500)]:
        logliks = rng.uniform(-200, 200) + rng.exponential(1.2, shape).cumsum(0).cumsum(1)
        yield from ((logliks, n, name) for name in NAMES)
    yield np.array([[-90.0, -80, np.nan], [np.nan, -75, -74.9]]), 60, "bic"
    yield np.array([[np.nan, -80], [-83, -79.5]]), 60, "aic"  # min, and a search that starts from it, keep a first nan


def _ar1_samples(rng: Generator) -> Cases:
    yield np.array([15.0, 11, 8]), 0.6, 10.0, 4.0
    for n, phi in [(2, -0.5), (6, 0.0), (12, round(rng.uniform(-0.9, 0.9), 2)), (80, 0.98)]:
        mean, sigma2 = round(rng.uniform(-30, 30), 1), round(rng.uniform(2, 50), 1)
        yield ARMA([phi], sigma2=sigma2, mean=mean).simulate(n, rng).round(2), phi, mean, sigma2
    yield log_changes("gnp"), 0.3467, 0.0083, 9.03e-5


def _residual_samples(rng: Generator) -> Cases:
    yield BY_HAND, 3, 1
    for n, lags, fitdf in [(12, 1, 0), (25, 5, 2), (60, 10, 0), (150, 20, 5), (400, 36, 3)]:
        yield ARMA([0.15], sigma2=9, mean=rng.uniform(1, 5)).simulate(n, rng).round(2), lags, fitdf
    yield log_changes("gnp"), 20, 0


def _shaped_samples(rng: Generator) -> Cases:
    yield (np.array([1.0, 2, 3, 4, 10]),)
    for x in (rng.exponential(3, 15), 20 - rng.gamma(4, 2, 40), rng.uniform(0, 900, 60), rng.normal(5, 3, 200)):
        yield (x.round(2),)
    yield from [(rng.standard_t(5, 300),), (log_changes("gnp"),)]


def _searches(rng: Generator) -> Cases:
    for phi, n, max_p, lags in [([0.3, -0.6], 80, 4, 8), ([0.6], 100, 3, 10), ([0.2, 0.1, -0.7], 200, 6, 12)]:
        yield ARMA(phi, sigma2=4, mean=20).simulate(n, rng).round(2), max_p, lags
    yield from [(log_changes("gnp"), 4, 20), (load("rec").to_numpy(), 2, 10), (load("soi").to_numpy(), 3, 20)]


def _scores(logliks: Array, n: int, criterion: str, others: int = 2) -> Array:
    scores = [information_criteria(value, p + q + others, n)[criterion] for (p, q), value in np.ndenumerate(logliks)]
    return np.array(scores)


def _place(index: np.intp, table: Array) -> tuple[int, ...]:
    return divmod(int(index), table.shape[1])


def _aicc_unpenalised(loglik: float, p: int, q: int, n: int, has_mean: bool) -> tuple[float, ...]:
    aic, aicc, bic = arma_criteria(loglik, p, q, n, has_mean)
    return aic, aicc - aic - 2 * loglik, bic


def _scale_first(z: Array, factor: float) -> Array:
    return np.append(factor * z[0], z[1:])


def _tested(statistic: float, df: int) -> tuple[float, float]:
    return statistic, chdtrc(df, statistic)


def _ljung_box_from_lag_0(x: Array, lags: int, fitdf: int) -> tuple[float, float]:
    return _tested(ljung_box(x, lags).statistic + len(x) + 2, lags - fitdf)


def _ljung_box_one_short(x: Array, lags: int, fitdf: int) -> tuple[float, float]:
    return _tested(ljung_box(x, lags - 1).statistic, lags - fitdf)


def _ljung_box_unsquared(x: Array, lags: int, fitdf: int) -> tuple[float, float]:
    n = len(x)
    statistic = n * (n + 2) * np.sum(acf(x, lags)[1:] / (n - np.arange(1, lags + 1)))
    return statistic, chdtrc(lags - fitdf, max(statistic, 0))


def _shape(z: Array) -> tuple[float, float]:
    return float(np.mean(z**3)), float(np.mean(z**4))


def _jarque_bera_of(z: Array, normal: float = 3, df: int = 2) -> tuple[float, ...]:
    skewness, kurtosis = _shape(z)
    return skewness, kurtosis, *_tested(len(z) * (skewness**2 / 6 + (kurtosis - normal) ** 2 / 24), df)


def _p_values(x: Array, max_p: int, lags: int, fitdf: Callable[[int], int] = lambda p: p, method: str = "ols") -> Array:
    return np.array([ljung_box(fit_ar(x, p, method=method), lags, fitdf(p)).p_value for p in range(1, max_p + 1)])


def _first_pass(p_values: Array, wanted: bool = True) -> tuple[int, float]:
    p = next((p for p, value in enumerate(p_values, 1) if (value >= 0.05) == wanted), len(p_values))
    return p, p_values[p - 1]


def _largest_p_value(x: Array, max_p: int, lags: int) -> tuple[int, float]:
    p_values = _p_values(x, max_p, lags)
    return int(p_values.argmax()) + 1, p_values.max()


PROBLEMS = (
    Problem(
        overfit_chances,
        returns="two probabilities, for AIC and then for BIC",
        parts=("by_aic", "by_bic"),
        cases=_extras,
        hints=[
            "Write the criterion for both models, and subtract. The parameters that they share cancel.",
            "The larger model wins when the drop in −2 log L is more than the rise in the penalty.",
            "Each extra coefficient adds 2 to AIC's penalty, and log n to BIC's. You need the χ² tail above the total.",
        ],
        mistakes=[
            slip("wrong tail", lambda m, n: (chdtr(m, 2 * m), chdtr(m, m * np.log(n)))).advise(
                "these are the chances that the smaller model wins. The larger wins when the drop is large: use "
                "chi2.sf, not chi2.cdf."
            ),
            slip("penalty for one coefficient", lambda m, n: (chdtrc(m, 2), chdtrc(m, np.log(n)))).advise(
                "the thresholds are 2 and log n, which pay for one coefficient. Every extra coefficient is charged."
            ),
            slip("one degree of freedom", lambda m, n: (chdtrc(1, 2 * m), chdtrc(1, m * np.log(n)))).advise(
                "the thresholds are right, but the χ² has one degree of freedom. It needs one per extra term."
            ),
            slip("base-10 log", lambda m, n: (chdtrc(m, 2 * m), chdtrc(m, m * np.log10(n)))).advise(
                "AIC's chance is right, but BIC's uses a log to base 10. Use the natural log, np.log."
            ),
        ],
    ),
    Problem(
        arma_criteria,
        returns="three numbers, (aic, aicc, bic)",
        parts=("aic", "aicc", "bic"),
        cases=_fitted_models,
        bans=CRITERIA,
        hints=[
            "Count the parameters first: everything that was estimated from the data.",
            "k is p + q, plus 1 for σ², plus 1 more if there is a mean. AICc is AIC plus a correction.",
        ],
        mistakes=[
            slip("σ² not counted", arma_criteria, p=lambda p: p - 1).advise(
                "k is one too small. The noise variance σ² is estimated too, so it counts."
            ),
            slip("mean not counted", arma_criteria, has_mean=False).advise(
                "k is one too small when there is a mean. It is estimated, so it counts."
            ),
            slip("mean always counted", arma_criteria, has_mean=True).advise(
                "k is one too large when has_mean is False. A mean that is fixed at 0 costs nothing."
            ),
            slip("sign of the log-likelihood", arma_criteria, loglik=np.negative).advise(
                "these start from +2 log L. A criterion measures misfit, so it starts from −2 log L."
            ),
            slip("correction in place of the penalty", _aicc_unpenalised).advise(
                "AIC and BIC are right, but AICc lacks the 2k. Its correction goes on top of AIC's penalty."
            ),
            slip(
                "divided by n",
                lambda loglik, p, q, n, has_mean: tuple(c / n for c in arma_criteria(loglik, p, q, n, has_mean)),
            ).advise(
                "these are per observation, as astsa's sarima prints them. Leave them undivided, as R's AIC does."
            ),
            slip("only the coefficients counted", arma_criteria, p=lambda p: p - 1, has_mean=False).advise(
                "k is p + q here. σ² is estimated too, and so is the mean if there is one."
            ),
        ],
    ),
    Problem(
        choose_order,
        returns="the pair of whole numbers (p, q)",
        parts=("p", "q"),
        cases=_tables,
        bans=CRITERIA | FITS,
        hints=[
            "logliks.shape gives the numbers of rows and columns. Loop over both, and keep the best score so far.",
            'A dictionary turns a name into a position: {"aic": 0, "aicc": 1, "bic": 2}[criterion].',
            "Any comparison with nan is False. So if the best starts at np.inf, `score < best` skips the failed fits.",
        ],
        mistakes=[
            slip("no penalty", lambda logliks, n, criterion: _place(np.nanargmax(logliks), logliks)).advise(
                "this is the model with the highest likelihood, which favours the largest. Compare the criterion."
            ),
            slip(
                "largest criterion",
                lambda logliks, n, criterion: _place(np.nanargmax(_scores(logliks, n, criterion)), logliks),
            ).advise(
                "this is the model with the largest criterion. Smaller is better, even when the values are negative."
            ),
            slip("p and q swapped", choose_order, result=lambda right: right[::-1]).advise(
                "the orders are the wrong way round. The row is p, and the column is q."
            ),
            slip(
                "failed fit chosen",
                lambda logliks, n, criterion: _place(np.argmin(_scores(logliks, n, criterion)), logliks),
            ).advise("this fit failed: its entry is nan, which np.argmin takes for the smallest. Use np.nanargmin."),
            slip(
                "mean not counted",
                lambda logliks, n, criterion: _place(np.nanargmin(_scores(logliks, n, criterion, 1)), logliks),
            ).advise(
                "this would win if k were p + q + 1. Each model also has a mean, and that changes AICc's ranking."
            ),
            slip(
                "failed fit as the first best",
                lambda logliks, n, criterion: (
                    (0, 0) if np.isnan(logliks[0, 0]) else choose_order(logliks, n, criterion)
                ),
            ).advise(
                "this fit failed, and no score is ever below nan, so a search that starts from it never moves. Skip "
                "the entries for which np.isnan is True."
            ),
            slip("counted from 1", choose_order, result=lambda right: tuple(order + 1 for order in right)).advise(
                "both orders are one too high. The first row is p = 0, and the first column is q = 0."
            ),
            slip("always AIC", choose_order, criterion="aic").advise(
                "this is AIC's choice, whichever criterion is asked for. Use the argument to pick the score."
            ),
        ],
    ),
    Problem(
        standardise_ar1,
        returns="n standardised residuals, one for each observation",
        cases=_ar1_samples,
        bans=FITS | RESIDUALS,
        hints=[
            "Each value is a one-step prediction error, divided by the standard deviation of that error.",
            "From the second value on, the prediction is μ + φ(xₜ₋₁ − μ), and the error has variance σ².",
            "The first value has no past. Its prediction is μ, and its error has the variance of the series, γ(0).",
        ],
        mistakes=[
            slip(
                "first error treated like the rest",
                lambda x, phi, mean, s2: ARMA([phi], mean=mean).residuals(x) / np.sqrt(s2),
            ).advise(
                "only the first value is wrong. With no past to use, its error has variance γ(0), which exceeds σ²."
            ),
            slip("first value missing", standardise_ar1, result=lambda right: right[1:]).advise(
                "these start at t = 2. The first observation has a residual too: it is predicted by the mean."
            ),
            slip(
                "divided by the variance",
                lambda x, phi, mean, s2: _scale_first(standardise_ar1(x, phi, mean, s2**2), np.sqrt(1 - phi**2)),
            ).advise("the errors are divided by their variances. Divide by the standard deviations."),
            slip(
                "mean for intercept",
                lambda x, phi, mean, s2: (
                    standardise_ar1(x, phi, mean, s2) - (np.arange(len(x)) > 0) * phi * mean / np.sqrt(s2)
                ),
            ).advise("the predictions are μ + φxₜ₋₁, which uses the mean as an intercept. Subtract μ from xₜ₋₁ too."),
            slip("sample mean for μ", lambda x, phi, mean, s2: standardise_ar1(x, phi, x.mean(), s2)).advise(
                "the series is centred on its sample mean. Use the model's μ, the argument `mean`."
            ),
        ],
    ),
    Problem(
        ljung_box_test,
        returns="the pair (Q, p_value)",
        parts=("Q", "p_value"),
        cases=_residual_samples,
        bans=PORTMANTEAU,
        hints=[
            "acf(residuals, lags) gives lags 0 to H. The statistic uses lags 1 to H.",
            "np.arange(1, lags + 1) is the array of h's, so the whole sum can be written without a loop.",
            "A large Q counts against the model, so the p-value is the upper tail, on H − fitdf degrees of freedom.",
        ],
        mistakes=[
            slip("degrees of freedom not reduced", ljung_box_test, fitdf=0).advise(
                "Q is right, but the p-value uses H degrees of freedom. Fitting makes the residuals look whiter than "
                "the noise, so subtract fitdf."
            ),
            slip("Box–Pierce", lambda x, lags, fitdf: _tested(box_pierce(x, lags).statistic, lags - fitdf)).advise(
                "this is the Box–Pierce statistic, R's default. Ljung–Box weights lag h by (n + 2)/(n − h)."
            ),
            slip("lag 0 included", _ljung_box_from_lag_0).advise(
                "the sum includes lag 0, where the correlation is always 1. Start at lag 1."
            ),
            slip("correlations not squared", _ljung_box_unsquared).advise(
                "the correlations are added without being squared, so positive and negative ones cancel."
            ),
            slip("wrong tail", ljung_box_test, second=lambda right: 1 - right).advise(
                "Q is right, but the p-value is the area below it. Use chi2.sf, the area above."
            ),
            slip("last lag missing", _ljung_box_one_short).advise(
                "the sum stops at lag H − 1, as range(1, lags) does. Go up to lags + 1."
            ),
            slip("mean counted", ljung_box_test, fitdf=lambda fitdf: fitdf + 1).advise(
                "Q is right, but the p-value has one degree of freedom too few. The mean does not count: use H − fitdf."
            ),
        ],
    ),
    Problem(
        jarque_bera_test,
        returns="four numbers, (S, K, JB, p_value)",
        parts=("S", "K", "JB", "p_value"),
        cases=_shaped_samples,
        bans={"jarque_bera", "scipy.jarque_bera", "scipy.skew", "scipy.kurtosis", "scipy.describe"},
        hints=[
            "Standardise first: subtract the mean, and divide by the standard deviation with divisor n, np.std(x).",
            "The skewness and the kurtosis are then the means of the third and fourth powers.",
            "JB adds two squared z-scores, so its p-value is the upper tail of χ² on 2 degrees of freedom.",
        ],
        mistakes=[
            slip("excess kurtosis returned", lambda x: tuple(np.subtract(jarque_bera_test(x), [0, 3, 0, 0]))).advise(
                "the second part is the excess kurtosis, K − 3. Return K itself, which is 3 for a normal law."
            ),
            slip("3 not subtracted", lambda x: _jarque_bera_of((x - x.mean()) / x.std(), normal=0)).advise(
                "S and K are right, but JB squares K itself. It should measure how far K is from the normal value, 3."
            ),
            slip("divided by n − 1", lambda x: _jarque_bera_of((x - x.mean()) / x.std(ddof=1))).advise(
                "the standard deviation has divisor n − 1, as in R's sd. All the moments here have divisor n."
            ),
            slip("mean not removed", lambda x: _jarque_bera_of(x / np.sqrt(np.mean(x**2)))).advise(
                "these are moments about 0. Subtract the sample mean before you take powers."
            ),
            slip("one degree of freedom", lambda x: _jarque_bera_of((x - x.mean()) / x.std(), df=1)).advise(
                "only the p-value is wrong. JB adds two squared z-scores, so it has 2 degrees of freedom."
            ),
            slip("wrong tail", jarque_bera_test, result=lambda right: (*right[:3], 1 - right[3])).advise(
                "the p-value is the area below JB. Use chi2.sf, the area above."
            ),
        ],
    ),
    Problem(
        smallest_adequate_ar,
        returns="the pair (p, p_value)",
        parts=("p", "p_value"),
        cases=_searches,
        bans=PORTMANTEAU,
        hints=[
            "Loop over p = 1, …, max_p. A `return` inside the loop stops at the first model that passes.",
            "An AR(p) has p fitted coefficients, so fitdf changes as you go. The mean does not count.",
            "If the loop runs out, p and the p-value still hold their last values. Return those.",
        ],
        mistakes=[
            slip(
                "degrees of freedom not reduced",
                lambda x, max_p, lags: _first_pass(_p_values(x, max_p, lags, lambda p: 0)),
            ).advise("the p-values use fitdf = 0, which lets poor models pass. For an AR(p), fitdf is p."),
            slip(
                "test read backwards", lambda x, max_p, lags: _first_pass(_p_values(x, max_p, lags), wanted=False)
            ).advise(
                "this stops at a small p-value, which is evidence against the model. A model passes at 0.05 or above."
            ),
            slip("largest p-value", _largest_p_value).advise(
                "this is the order with the largest p-value. A p-value is not a score: stop at the first that passes."
            ),
            slip(
                "Yule–Walker fit", lambda x, max_p, lags: _first_pass(_p_values(x, max_p, lags, method="yule-walker"))
            ).advise('these residuals come from fit_ar\'s default, Yule–Walker. Pass method="ols".'),
            slip("last order not tried", smallest_adequate_ar, max_p=lambda max_p: max_p - 1).advise(
                "the search stops one order short. range(1, max_p) ends at max_p − 1."
            ),
            slip("mean counted", lambda x, max_p, lags: _first_pass(_p_values(x, max_p, lags, lambda p: p + 1))).advise(
                "the p-values use fitdf = p + 1. Only the AR coefficients count, and not the mean."
            ),
        ],
    ),
)
