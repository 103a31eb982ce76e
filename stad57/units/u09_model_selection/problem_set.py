"""Problem set 09p: choosing and checking a model."""

from contextlib import suppress
from math import log

import numpy as np
import pandas as pd
from scipy import stats

from ...analysis.arima.eacf import eacf
from ...analysis.arima.fit import fit_arima
from ...analysis.arima.result import ArimaFit
from ...analysis.correlation import acf
from ...analysis.hypothesis_tests.residuals import ljung_box
from ...checks.exercises import (
    Choice,
    FalseStep,
    FittedModel,
    Milestone,
    Number,
    Slip,
    Step,
    Task,
    derive,
    drawn,
    prove,
    require,
    simulate,
)
from ...checks.exercises.advised import Advised
from ...plots.arima import plot_diagnostics
from ...questions.formulas import add, frac, listed, num, par
from ...questions.question import Unsuitable, several
from ...theory.arma import ARMA
from ...theory.polynomials import divide
from .figures import SHAPES

needless_lag_error = derive(
    "AR(1); a, b real",
    "Var(X[t] - a X[t-1] - b X[t-2]) in terms of phi, a, b, sigma, gamma(0), gamma(1)",
    [
        Milestone(
            "the model put into the error",
            about="X[t] - a X[t-1] - b X[t-2], Var(X[t] - a X[t-1] - b X[t-2])",
            has="W",
        ),
        Milestone("the noise set apart from the variance of the rest", has="sigma or Var(W[t]), X in Cov"),
    ],
    solution="""
        Var(X[t] - a X[t-1] - b X[t-2]) = Var(W[t] + (phi - a) X[t-1] - b X[t-2])
        = sigma^2 + Var((phi - a) X[t-1] - b X[t-2])
        = sigma^2 + ((phi - a)^2 + b^2) gamma(0) - 2 (phi - a) b gamma(1)
    """,
    remarks=[
        r"All but $\sigma^2$ is a variance, so it is never negative. It is 0 only at $a = \phi$ and $b = 0$: the "
        "needless lag can do nothing but harm."
    ],
    hints=[
        "Replace `X[t]` by the model, and gather the two terms in `X[t-1]`.",
        "$W_t$ is uncorrelated with the past, so its variance can be split off.",
        r"$uX_{t-1} + vX_{t-2}$ has the variance $(u^2 + v^2)\gamma(0) + 2uv\gamma(1)$. Mind the signs of $u$ and $v$.",
    ],
    slips={"": "Var(X[t] - a X[t-1] - b X[t-2]) = sigma^2 + (phi - a)^2 gamma(0) + b gamma(0)"},
)

residual_covariance = derive(
    "stationary",
    "Cov(X[t] - rho(1) X[t-1], X[t-1] - rho(1) X[t-2]) in terms of gamma(0), rho(1), rho(2)",
    [
        Milestone("the covariance split into covariances of single values", has="Cov(X[t], X[t-2])"),
        Milestone("those written as autocovariances", has="gamma(1), gamma(2)", without="Cov"),
    ],
    solution="""
        r = rho(1)
        Cov(X[t] - r X[t-1], X[t-1] - r X[t-2])
        = Cov(X[t], X[t-1]) - r Cov(X[t], X[t-2]) - r Var(X[t-1]) + r^2 Cov(X[t-1], X[t-2])
        = gamma(1) - r gamma(2) - r gamma(0) + r^2 gamma(1)
        = gamma(0) rho(1) (rho(1)^2 - rho(2))
    """,
    remarks=[
        r"If the series is an AR(1), then $\rho(2) = \rho(1)^2$, and this is 0.",
        r"But the factor $\rho(1)$ can make it small when the model is wrong, too. The fit has used up lag 1. That is "
        "why Ljung–Box loses a degree of freedom, and why Durbin–Watson is no test of an AR fit.",
    ],
    hints=[
        "Two terms on each side make four covariances. Take the constants outside them.",
        "Each covariance is a `gamma`, at the distance between its two times.",
        r"Put $\gamma(h) = \gamma(0)\rho(h)$. Two of the four terms cancel.",
    ],
    slips={"": "Cov(X[t] - rho(1) X[t-1], X[t-1] - rho(1) X[t-2]) = gamma(1) + rho(1) gamma(2)"},
)

needless_lag_variance = prove(
    {
        "law": Step(
            r"An AR(1) is an AR(2) with $\phi_2 = 0$, so the AR(2)'s estimates have the large-sample covariance matrix "
            r"$\sigma^2\Gamma_2^{-1}/n$."
        ),
        "entries": Step(
            r"For the true AR(1), $\Gamma_2$ has $\gamma(0)$ on its diagonal, and $\gamma(1) = \phi\gamma(0)$ off it."
        ),
        "invert": Step(
            r"Inverting that matrix, the top left entry of $\Gamma_2^{-1}$ is $1/[\gamma(0)(1 - \phi^2)]$.", "entries"
        ),
        "noise": Step(r"For the true AR(1), $\gamma(0)(1 - \phi^2) = \sigma^2$."),
        "cancel": Step(r"So the top left entry of $\Gamma_2^{-1}$ is $1/\sigma^2$.", "invert noise"),
        "end": Step(r"Hence $\hat\phi_1$ has the variance $(\sigma^2/n)(1/\sigma^2) = 1/n$.", "law cancel"),
        "matrix inverted entry by entry": FalseStep(
            r"The top left entry of $\Gamma_2^{-1}$ is $1/\gamma(0)$.",
            r"That holds only for a diagonal matrix. It would give the AR(1)'s variance, as if the lag were free.",
        ),
        "needless lag taken as uncorrelated": FalseStep(
            r"Since $\phi_2 = 0$, $X_t$ and $X_{t-2}$ are uncorrelated.",
            r"Their correlation is $\phi^2$. It is the partial autocorrelation that is 0.",
        ),
    },
    hints=[
        "Three of the steps rest on no other, and may come in any order.",
        r"To invert a $2 \times 2$ matrix, swap its diagonal, negate the rest, and divide by the determinant.",
        "Six steps are true. The last uses the large-sample law, and one entry of the inverse.",
    ],
)


@drawn(
    "hand",
    hints=[
        r"Count the parameters first. The mean and $\sigma^2$ count, as well as the coefficients.",
        r"AICc is $-2\log L + 2k + 2k(k + 1)/(n - k - 1)$, and BIC is $-2\log L + k\log n$, with a natural log.",
        "For each choice, work out the criterion for all three models. The smallest wins.",
    ],
    n=range(40, 91, 5),
    base=range(600, 1400),
    gains=several(2, range(2, 30)),
)
def criteria_by_hand(n: int, base: int, gains: list[int]) -> Task:
    names, k = ["AR(1)", "ARMA(1,1)", "ARMA(2,1)"], np.array([3, 4, 5])
    loglik = (np.cumsum([0, *gains]) - base) / 10

    def aicc(k: np.ndarray) -> np.ndarray:
        return -2 * loglik + 2 * k + 2 * k * (k + 1) / (n - k - 1)

    def bic(k: np.ndarray) -> np.ndarray:
        return -2 * loglik + k * log(n)

    def winner(name: str, scores: np.ndarray) -> Choice:
        require(np.diff(np.sort(scores))[0] > 0.3)
        advice = f"Work out {name} for all three, each with its own $k$. Smaller is better."
        return Choice(f"the model that {name} chooses.", names[scores.argmin()], dict.fromkeys(names, advice))

    counts = r"$k$ counts the mean and $\sigma^2$ too."
    return Task(
        f"An AR(1), an ARMA(1,1) and an ARMA(2,1), each with a mean, were fitted to the same $n = {n}$ values. Their "
        f"log-likelihoods are {listed(loglik)}, in that order.",
        {
            "aicc": Advised(
                "the AICc of the ARMA(2,1)",
                aicc(k)[2],
                [
                    Slip("k too small", counts, aicc(k - 1)[2]),
                    Slip("k too small", counts, aicc(k - 2)[2]),
                    Slip("correction left out", "That is AIC. Add the correction.", -2 * loglik[2] + 10),
                ],
                tolerance=0.03,
                method=r"Start from $-2\log L$, which is positive here. This model has $k = 5$ parameters.",
            ),
            "bic": Advised(
                "its BIC",
                bic(k)[2],
                [
                    Slip("k too small", counts, bic(k - 1)[2]),
                    Slip("k too small", counts, bic(k - 2)[2]),
                    Slip("log to base 10", "Use the natural log.", -2 * loglik[2] + 5 * np.log10(n)),
                ],
                tolerance=0.03,
                method=r"Start from $-2\log L$, which is positive here. This model has $k = 5$ parameters.",
            ),
            "by_aicc": winner("AICc", aicc(k)),
            "by_bic": winner("BIC", bic(k)),
        },
        steps=[
            rf"The models have $k$ = 3, 4 and 5 parameters, and $-2\log L$ is {listed(-2 * loglik)}.",
            f"The last has the AICc ${add(-2 * loglik[2], 10, frac(60, n - 6))}$. The three are {listed(aicc(k), 2)}.",
            rf"BIC charges $\log {n} = {num(log(n))}$ for each parameter, which gives {listed(bic(k), 2)}.",
            f"So AICc takes the {names[aicc(k).argmin()]}, and BIC the {names[bic(k).argmin()]}.",
        ],
    )


@drawn(
    "hand",
    hints=[
        r"$Q = n(n + 2)\sum \hat\rho(h)^2/(n - h)$, and each AR or MA coefficient takes one degree of freedom.",
        "Reject when $Q$ is above the critical value. Section 3 of the lecture has a table.",
        r"$\text{DW} \approx 2(1 - \hat\rho(1))$. Small values are the evidence, and there are three verdicts.",
    ],
    n=(50, 60, 80, 100),
    orders=[(1, 0), (0, 1), (1, 1), (2, 0), (0, 2)],
    rho=several(5, [sign * size / 100 for sign in (-1, 1) for size in range(4, 29)]),
    first=(0.08, 0.1, 0.12, 0.16, 0.165, 0.17, 0.21, 0.24, 0.28),
)
def residual_tests_by_hand(n: int, orders: tuple[int, int], rho: list[float], first: float) -> Task:
    Q, df = n * (n + 2) * sum(r**2 / (n - h) for h, r in enumerate(rho, 1)), 5 - sum(orders)
    critical, dw = stats.chi2.isf(0.05, df), 2 * (1 - first)
    require(0.5 < abs(Q - critical) < 3)
    verdict = "reject" if dw < 1.65 else "keep" if dw > 1.69 else "undecided"
    terms = add(*(frac(f"{par(r)}^2", n - h) for h, r in enumerate(rho, 1)))
    return Task(
        f"An ARMA({orders[0]},{orders[1]}) with a mean was fitted to $n = {n}$ values. At lags 1 to 5, its residuals "
        f"have the autocorrelations {listed(rho)}.\n"
        rf"Separately, a straight line was fitted to 100 other values. Its residuals have $\hat\rho(1) = {first}$. The "
        "5% Durbin–Watson bounds are $d_L = 1.65$ and $d_U = 1.69$.",
        {
            "Q": Advised(
                "the ARMA model's Ljung–Box statistic",
                Q,
                [Slip("Box–Pierce", "That is Box–Pierce. Weight each lag by $(n + 2)/(n - h)$.", n * np.dot(rho, rho))],
                tolerance=0.03,
                method=r"Square each correlation and divide it by $n - h$. Add the five, and multiply by $n(n + 2)$.",
            ),
            "df": Number(
                "its degrees of freedom",
                df,
                [
                    Slip("fitdf left out", "Each fitted AR or MA coefficient uses up one.", 5),
                    Slip("mean counted", r"The mean and $\sigma^2$ do not count here.", df - 1),
                ],
            ),
            "arma_verdict": Choice(
                "what the test says of the ARMA model, at the 5% level.",
                "reject" if critical < Q else "keep",
                dict.fromkeys(
                    ["reject", "keep"], r"Compare $Q$ with the critical value of $\chi^2_{H-p-q}$. A large $Q$ rejects."
                ),
            ),
            "line_verdict": Choice(
                "what Durbin–Watson says of the hypothesis that the line's errors are uncorrelated.",
                verdict,
                dict.fromkeys(
                    ["reject", "keep", "undecided"], r"Find $2(1 - \hat\rho(1))$, and place it against both bounds."
                ),
            ),
        },
        steps=[
            rf"$Q = {n}({n + 2})\left({terms}\right) = {num(Q, 2)}$.",
            f"There are $5 - {sum(orders)} = {df}$ degrees of freedom, so the critical value is {critical:.2f}, and we "
            f"{'reject' if critical < Q else 'keep'} the model.",
            rf"$\text{{DW}} \approx 2(1 - {first}) = {num(dw)}$. Against 1.65 and 1.69, the verdict is “{verdict}”.",
        ],
    )


REPAIRS = {
    0: ("Keep the orders as they are.", "The ACF has no large spike, and every p-value is above the line."),
    2: ("Add a low-order AR or MA term.", "The ACF has a large spike at lag 2, and the p-values are small from there."),
    12: ("Model the season.", "The p-values are fine until lag 12, where the ACF has a large spike and they collapse."),
}
LOOKS = {
    "normal": "The QQ plot follows its line, so the prediction intervals may take the noise to be normal.",
    "heavy tails": "The QQ plot is below its line on the left and above it on the right: both tails are heavy.",
    "right skew": "The QQ plot is above its line at both ends: the left tail is short, and the right one long.",
}


def _clear_shape(z: np.ndarray) -> str | None:
    """The shape of a QQ plot, if nobody could doubt it. The tails are measured in the slope of the plot's line."""
    low, first, third, high = np.quantile(z, [0.01, 0.25, 0.75, 0.99])
    centre, slope = (first + third) / 2, (third - first) / 1.349
    left, right = (centre - low) / slope, (high - centre) / slope  # both 2.33 for a normal law
    if min(left, right) > 3.2:
        return "heavy tails" if max(left, right) < 1.4 * min(left, right) else None
    if left < 1.9 and right > 3:
        return "right skew"
    is_straight = max(abs(left - 2.33), abs(right - 2.33)) < 0.3 and np.abs(z - centre).max() < 3.2 * slope
    return "normal" if is_straight else None


def _clearly_faulty_fit(missed: int, shape: str, rng: np.random.Generator) -> ArimaFit:
    """An AR(1) whose residuals plainly have this shape, and a spike at the lag `missed` alone, if that is not 0."""
    n = 240
    shocks = SHAPES[shape].rvs(n + 12, random_state=rng)
    require(_clear_shape(shocks) == shape)
    noise = shocks[12:] + (0.4 * shocks[12 - missed : -missed] if missed else 0)
    fit = fit_arima(pd.Series(divide(noise, np.array([1, -0.5])).round(3), pd.RangeIndex(1, n + 1)), (1, 0, 0))
    z = fit.standardised_residuals.to_numpy()
    rho = np.abs(acf(z, 20))
    require(_clear_shape(z) == shape and rho[missed] > 0.25 and np.delete(rho, [0, missed]).max() < 0.16)
    for lag in range(2, 21):
        p = ljung_box(fit, lags=lag).p_value
        require(p < 0.02 if 0 < missed <= lag else p > 0.1)
    return fit


@drawn(
    "read",
    hints=[
        "Correlation shows in the ACF and the p-values. Shape shows in the QQ plot. Judge the two separately.",
        "If p-values fall below the line, see at which lag that starts, and find that lag in the ACF.",
        "Look at each end of the QQ plot: are the points on the line, above it or below it?",
    ],
    missed=list(REPAIRS),
    shape=list(SHAPES),
    seed=range(10**6),
)
def read_diagnostics(missed: int, shape: str, seed: int) -> Task:
    rng, fit = np.random.default_rng(seed), None
    while fit is None:  # keep the fault and the shape, so that those which are harder to draw are not rarer
        with suppress(Unsuitable):
            fit = _clearly_faulty_fit(missed, shape, rng)
    repair, seen = REPAIRS[missed]
    return Task(
        f"An AR(1) was fitted to {fit.nobs} monthly values. Here are its diagnostic plots.",
        {
            "white": Choice(
                "do the residuals pass as uncorrelated?",
                "no" if missed else "yes",
                dict.fromkeys(["yes", "no"], "Small p-values, below the dashed line, say that correlation remains."),
            ),
            "shape": Choice(
                "which best describes their distribution?",
                shape,
                {
                    "normal": "Normal residuals stay near the QQ plot's line, at both ends.",
                    "heavy tails": "Heavy tails fall well below the line on the left, and rise above it on the right.",
                    "right skew": "A right skew is above the line at both ends.",
                },
            ),
            "repair": Choice(
                "what should be done about the model's terms?",
                repair,
                {
                    REPAIRS[0][0]: "That needs every p-value above the line. See at which lag they fall.",
                    REPAIRS[2][0]: "That mends a spike at a low lag. It does nothing for a season, or for the shape.",
                    REPAIRS[12][0]: "A monthly season shows as a spike at lag 12, where the p-values collapse.",
                },
            ),
        },
        steps=[f"{seen} {repair}", LOOKS[shape], "ARMA terms deal with correlation alone, and cannot mend a shape."],
        figure=lambda: plot_diagnostics(fit, 20),
    )


MIXED = [(phi, theta) for phi in [(0.8,), (1.2, -0.7), (0.5, -0.5, 0.7)] for theta in [(0.7,), (0.7, 0.6)]]


def _has_clear_corner(is_o: np.ndarray, p: int, q: int) -> bool:
    """Whether the wedge at (p, q) is whole, with no stray o that could pass for the corner of another."""
    row, column = np.indices(is_o.shape)
    wedge = (row >= p) & (column - q >= row - p)
    rivals = ~wedge & ((row + column <= p + q) | (row < p) & (column <= q + 2))
    return bool(is_o[wedge].all() and not is_o[rivals].any())


@drawn(
    "read",
    hints=[
        "Look for a wedge of o's. Its top edge runs along a row, and its lower edge runs down to the right.",
        "From the corner, the whole row to the right is o. In each later row, the o's start one column later.",
        "The corner's row is $p$, and its column is $q$. Both are counted from 0.",
    ],
    model=MIXED,
    seed=range(10**6),
)
def read_extended_acf(model: tuple[tuple[float, ...], tuple[float, ...]], seed: int) -> Task:
    p, q = map(len, model)
    for attempt in range(60):  # keeps the model, so that all are equally common
        table = eacf(simulate(ARMA(*model), 1000, seed + attempt), 4, 5)
        if clear := _has_clear_corner(table.symbols.to_numpy() == "o", p, q):
            break
    require(clear)
    advice = "Find the top left corner of the wedge of o's. Its row is $p$, and its column is $q$, counted from 0."
    return Task(
        "This is the extended ACF of a series whose ACF and PACF both tail off.",
        Choice(
            "Which model does it suggest?",
            f"ARMA({p},{q})",
            {f"ARMA({i},{j})": advice for i in (1, 2, 3) for j in (1, 2, 3)},
        ),
        steps=[
            f"Row {p} is o from column {q} on, and the o's spread down and to the right from there.",
            f"So filtering out {p} AR term{'s' * (p > 1)} leaves no correlation beyond lag {q}: an ARMA({p},{q}).",
        ],
        printout="\n".join(repr(table).splitlines()[:-1]),
    )


@drawn(
    "analyse",
    hints=[
        "Start with `plot_acf_pacf(x)`. If both tail off, try `eacf(x)`, or `order_table(x, max_p=3, max_q=3)`.",
        "Fit the best two or three with `fit_arima(x, (p, 0, q))`, and look at `plot_diagnostics(fit)` for each.",
        "Of those whose p-values stay above the line, give the one with the fewest terms.",
    ],
    model=[((0.6,), (0.7,)), ((0.5,), (0.5, 0.6)), ((1.0, -0.6), (0.6,)), ((-0.5,), (-0.7,))],
    mu=range(20, 80),
    seed=range(10**6),
)
def arma_analysis(model: tuple[tuple[float, ...], tuple[float, ...]], mu: int, seed: int) -> Task:
    whole, (p, q) = simulate(ARMA(*model, sigma2=4, mean=mu), 252, seed), map(len, model)
    x, future = whole.iloc[:240], whole.iloc[240:]
    require(np.mean((future - mu) ** 2) < 0.5 * np.mean((future - x.iloc[-1]) ** 2))
    return Task(
        "",
        FittedModel(
            x,
            future,
            good=[lambda x: fit_arima(x, (p, 0, q))],
            poor=[lambda x: fit_arima(x, (p, 0, 0)), lambda x: fit_arima(x, (0, 0, 1))],
        ),
        steps=[
            f"The series was simulated from an ARMA({p},{q}) with the AR coefficients {listed(model[0])}, the MA "
            f"coefficients {listed(model[1])}, the mean {mu} and $\\sigma^2 = 4$.",
            f"`fit_arima(x, ({p}, 0, {q}))` passes the Ljung–Box test. The AR part alone does not do as well, and nor "
            "does an MA(1).",
            "If you chose other orders, compare the two fits' ψ weights with `plot_model`. Models that both pass are "
            "usually two ways of writing nearly the same process.",
        ],
        series=x,
    )
