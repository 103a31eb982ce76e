"""Problem set 11p: seasonal models."""

from math import sqrt
from typing import Any

import numpy as np
import pandas as pd

from ...analysis.arima.auto_arima import auto_arima
from ...analysis.arima.fit import fit_arima
from ...analysis.correlation import acf, pacf
from ...analysis.hypothesis_tests.unit_roots import kpss_test
from ...checks.exercises import (
    Choice,
    Equation,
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
from ...checks.exercises.parts import Verdict
from ...checks.exercises.printouts import arima_printout
from ...plots.correlation import plot_acf_pacf
from ...questions.formulas import add, dot, listed, num, root, signed
from ...questions.question import several, tenths
from ...theory.arma import ARMA
from ...theory.polynomials import difference_polynomial, divide

satellite_of_an_ma2 = derive(
    "X[t] = (1 + theta1 B + theta2 B^2)(1 + Theta B^12) W[t]",
    "gamma(11) in terms of theta1, theta2, Theta, sigma",
    [
        Milestone("the model multiplied out", about="X[t], gamma(11)", has="W", without="B"),
        Milestone("the shocks put inside covariances or expectations", has="W in Cov"),
    ],
    solution="""
        X[t] = W[t] + theta1 W[t-1] + theta2 W[t-2] + Theta W[t-12] + theta1 Theta W[t-13] + theta2 Theta W[t-14]
        gamma(11) = Cov(X[t], X[t-11])
        = Cov(Theta W[t-12], theta1 W[t-12]) + Cov(theta1 Theta W[t-13], theta2 W[t-13])
        = Theta theta1 (1 + theta2) sigma^2
    """,
    remarks=[r"That is $\Theta$ times the lag-1 autocovariance of the plain MA(2): a satellite of the spike at 12."],
    hints=[
        "Three terms times two make six shocks, at the lags 0, 1, 2, 12, 13 and 14.",
        "Write $X_{t-11}$ by moving every time back by 11. Which shocks are in both lists?",
        "Two are shared, $W_{t-12}$ and $W_{t-13}$. Multiply the two weights of each.",
    ],
    slips={"": "gamma(11) = Theta theta2 sigma^2"},
)

satellites_that_meet = derive(
    "X[t] = Phi X[t-4] + W[t] + theta W[t-2]",
    "gamma(2) in terms of Phi, theta, sigma",
    [
        Milestone("the model put inside a covariance or an expectation", has="W in Cov"),
        Milestone(
            "an equation for γ(2) with no covariance left in it",
            has="gamma, sigma",
            only="gamma, rho, Phi, theta, sigma",
        ),
    ],
    solution="""
        gamma(2) = Cov(Phi X[t-4] + W[t] + theta W[t-2], X[t-2])
        = Phi gamma(-2) + Cov(W[t], X[t-2]) + theta Cov(W[t-2], X[t-2])
        = Phi gamma(2) + theta sigma^2
        gamma(2) = theta sigma^2 / (1 - Phi)
    """,
    remarks=[
        r"Lag 2 is both the MA lag and a satellite of lag 4, so two terms add up: $\theta\sigma^2/(1 - \Phi^2)$, and "
        r"$\Phi$ times that. This is why a short period makes an ACF harder to read."
    ],
    hints=[
        "Start with `gamma(2) = Cov(X[t], X[t-2])`, and replace the first `X[t]` by the model.",
        "Of the two shocks, $X_{t-2}$ holds only one, with weight 1.",
        r"$X_{t-4}$ and $X_{t-2}$ are 2 apart, so $\gamma(2)$ is on both sides. Solve for it.",
    ],
    slips={"": "gamma(2) = theta sigma^2 / (1 - Phi^2)"},
)

seasonal_forecast_two_steps = derive(
    "ARIMA(1,0,0)(0,1,0)[4]",
    "P[n](X[n+2]) in terms of phi, X[n], X[n-2], X[n-4]",
    [
        Milestone("the model multiplied out, as a recursion", about="anything", has="X, W, phi", without="B"),
        Milestone("the one-step forecast", about="P[n](X[n+1])", has="X[n], X[n-3], X[n-4]"),
    ],
    solution="""
        X[t] = phi X[t-1] + X[t-4] - phi X[t-5] + W[t]
        P[n](X[n+1]) = phi X[n] + X[n-3] - phi X[n-4]
        P[n](X[n+2]) = phi P[n](X[n+1]) + X[n-2] - phi X[n-3]
        = X[n-2] + phi^2 (X[n] - X[n-4])
    """,
    remarks=["The forecast is the same quarter of last year, plus a fading share of the latest yearly change."],
    hints=[
        r"$(1 - \phi B)(1 - B^4) = 1 - \phi B - B^4 + \phi B^5$. Move the past to the right side.",
        "Put $t = n + 1$. The future shock is forecast by 0, and everything else is known.",
        "At $t = n + 2$, put the first forecast in place of $X_{n+1}$. The terms in $X_{n-3}$ cancel.",
    ],
    slips={"": "P[n](X[n+1]) = X[n-3] + phi X[n-1]"},
)

seasonal_difference_is_stationary = prove(
    {
        "split": Step(r"Differencing is linear, so $Y_t = \nabla_s(a + bt) + \nabla_s S_t + \nabla_s W_t$."),
        "shocks": Step(r"Taking those three terms in turn, $Y_t = bs + V_t + W_t - W_{t-s}$.", after="split"),
        "mean": Step("The noises have mean 0, so $E(Y_t) = bs$ at every time.", after="shocks"),
        "shared": Step("For $h > 0$, $Y_{t+h}$ and $Y_t$ share a shock only if $h = s$, and it is $W_t$.", "shocks"),
        "covariance": Step(
            r"Adding up over the shared shocks, $\operatorname{Cov}(Y_{t+h}, Y_t)$ is $\sigma_V^2 + 2\sigma^2$ at "
            r"$h = 0$, $-\sigma^2$ at $h = \pm s$, and otherwise 0.",
            after="shared",
        ),
        "done": Step("Neither the mean nor the covariances depend on $t$, so $Y_t$ is stationary.", "mean covariance"),
        "took the season as fixed": FalseStep(
            r"A season repeats, so $\nabla_s S_t = 0$.",
            r"Only a deterministic season repeats exactly. This one moves: $\nabla_s S_t = V_t$.",
        ),
        "took the differences as white": FalseStep(
            "$Y_t$ is a constant plus a sum of white noises, so it is uncorrelated at all lags but 0.",
            "$W_t$ and $W_{t-s}$ are the same noise at two times, so values a year apart share a shock.",
        ),
    },
    hints=[
        "First write $Y_t$ in terms of the noises alone.",
        "Stationarity asks for two things, which you may show in either order.",
        "Six steps are true. Does this season repeat exactly?",
    ],
)


@drawn(
    "hand",
    hints=[
        r"$X_t = X_{t-1} + X_{t-4} - X_{t-5} + W_t + \theta W_{t-1} + \Theta W_{t-4} + \theta\Theta W_{t-5}$.",
        "At the second step, put the first forecast in place of $x_{n+1}$, and 0 in place of $w_{n+1}$.",
        r"Within the first year the weights are those of an IMA(1,1): $\psi_1 = 1 + \theta$.",
    ],
    theta=tenths(-0.4, -0.2),
    Theta=tenths(-0.8, -0.5),
    x=several(5, range(40, 70)),
    w=several(5, (-3, -2, -1, 1, 2, 3)),
    sigma=(2, 3),
)
def airline_by_hand(theta: float, Theta: float, x: list[int], w: list[int], sigma: int) -> Task:
    require(0 < x[4] - x[0] < 8)
    cross = theta * Theta
    first = x[4] + x[1] - x[0] + theta * w[4] + Theta * w[1] + cross * w[0]
    second = first + x[2] - x[1] + Theta * w[2] + cross * w[1]
    rho3, reach = cross / ((1 + theta**2) * (1 + Theta**2)), 1.96 * sigma * sqrt(1 + (1 + theta) ** 2)
    product = r"Multiplying out gives a fourth shock, with the weight $+\theta\Theta$."
    return Task(
        rf"Quarterly data follow $\nabla\nabla_4 X_t = (1 + \theta B)(1 + \Theta B^4)W_t$, with $\theta = {theta}$, "
        rf"$\Theta = {Theta}$ and $\sigma^2 = {sigma**2}$. The last five values, oldest first, are {listed(x)}. The "
        f"residuals at those times are {listed(w)}.",
        {
            "rho3": Number(
                r"the autocorrelation of $\nabla\nabla_4 X_t$ at lag 3",
                rho3,
                [
                    Slip("satellite missed", "No weight is at lag 3, but those at lags 1 and 4 are 3 apart.", 0),
                    Slip("γ for ρ", r"That is $\gamma(3)/\sigma^2$. Divide by the sum of the squared weights.", cross),
                ],
            ),
            "first": Number(
                "the forecast of $x_{n+1}$",
                first,
                [
                    Slip("cross term dropped", product, first - cross * w[0]),
                    Slip("cross term's sign", product, first - 2 * cross * w[0]),
                ],
                tolerance=0.02,
            ),
            "second": Number(
                "the forecast of $x_{n+2}$",
                second,
                [Slip("forecast not fed back", "Build on the first forecast, not on $x_n$.", second - first + x[4])],
                tolerance=0.02,
            ),
            "half_width": Number(
                "the half-width of the 95% prediction interval for $x_{n+2}$ (use 1.96)",
                reach,
                [
                    Slip(
                        "weights not summed",
                        r"$\theta$ is a weight of the differences. For the level, $\psi_1 = 1 + \theta$.",
                        1.96 * sigma * sqrt(1 + theta**2),
                    )
                ],
                tolerance=0.03,
            ),
        },
        steps=[
            rf"Only the weights at lags 1 and 4 are 3 apart. Their product is ${num(cross)}$, and the squared weights "
            rf"add to ${num(cross / rho3)}$, so $\rho(3) = {num(rho3)}$.",
            f"The first forecast is ${add(x[4], x[1], -x[0], dot([theta, Theta, cross], [w[4], w[1], w[0]]))} "
            f"= {num(first)}$.",
            f"The second is ${add(first, x[2], -x[1], dot([Theta, cross], [w[2], w[1]]))} = {num(second)}$.",
            f"The half-width is $1.96{root(f'{sigma**2}(1 + {num(1 + theta)}^2)')} = {num(reach)}$.",
        ],
    )


# Values of Φ and Θ for which the plot that tails off does so plainly.
PURE_MODELS: dict[str, list[tuple[list[float], list[float]]]] = {
    "P=1, Q=0": [([0.75], []), ([-0.75], [])],
    "P=2, Q=0": [([0.4, 0.45], []), ([-0.4, 0.45], [])],
    "P=0, Q=1": [([], [0.9]), ([], [-0.9])],
    "P=0, Q=2": [([], [1.5, 0.8]), ([], [-1.5, 0.8])],
}


@drawn(
    "read",
    hints=[
        "The period is the spacing of the large spikes. Pass over small ones that barely leave the band.",
        "Look at the seasonal lags alone. Which plot stops abruptly, and after how many seasons?",
    ],
    orders=list(PURE_MODELS),
    variant=(0, 1),
    s=(4, 5, 6, 7, 12),
    seed=range(10**6),
)
def read_seasonal_orders(orders: str, variant: int, s: int, seed: int) -> Task:
    Phi, Theta = PURE_MODELS[orders][variant]
    model, last, rng = ARMA(Phi=Phi, Theta=Theta, period=s), len(Phi + Theta), np.random.default_rng(seed)
    for _ in range(40):  # keeps the model, so that all four are equally common
        x = model.simulate(2000, rng).round(3)
        cut, tail = (np.abs(f(x, 5 * s)) for f in ((pacf, acf) if Phi else (acf, pacf)))
        between = np.delete([cut, tail], np.s_[::s], axis=1).max()
        clear = min(cut[s], cut[last * s]) > 0.18 and cut[(last + 1) * s :: s].max() < 0.04
        if clear := clear and tail[2 * s : 4 * s + 1 : s].min() > 0.1 and between < 0.09:
            break
    require(clear)
    stops, fades = ("PACF", "ACF") if Phi else ("ACF", "PACF")
    swapped = "A seasonal AR cuts off in the PACF, and a seasonal MA in the ACF. See which plot goes on and on."
    counted = "The kind is right. Count the seasonal spikes in the plot that cuts off."
    wrong = {name: counted if bool(models[0][0]) == bool(Phi) else swapped for name, models in PURE_MODELS.items()}
    return Task(
        "These are the sample ACF and PACF of 2,000 values from a pure seasonal model.",
        {
            "s": Number("the period", s, [Slip("period doubled", "There is a spike at half that lag too.", 2 * s)]),
            "orders": Choice("the seasonal orders.", orders, wrong),
        },
        steps=[
            f"The large spikes are at multiples of {s}, so $s = {s}$.",
            f"At those lags the {fades} tails off, and the {stops} cuts off after lag {last * s}. So ${orders}$.",
        ],
        figure=lambda: plot_acf_pacf(x, 5 * s),
    )


@drawn(
    "read",
    hints=[
        "The call gives $(p, d, q)$ and then $(P, D, Q)$. `ar1` is an ordinary coefficient, and `sma1` a seasonal one.",
        r"R's signs are ours: the factors are $1 - \phi B$ and $1 + \Theta B^4$. Each difference is a factor too.",
        r"Multiply $(1 - \phi B)(1 - B)$ first, then by $1 - B^4$. Signs change as terms move to the right side.",
    ],
    phi=tenths(0.3, 0.6) + tenths(-0.6, -0.3),
    Theta=tenths(-0.7, -0.4),
    n=(80, 100, 120),
    lags=(12, 16, 20),
    seed=range(10**6),
)
def read_seasonal_arima(phi: float, Theta: float, n: int, lags: int, seed: int) -> Task:
    changes = simulate(ARMA([phi], Theta=[Theta], period=4, sigma2=4), n, seed)
    x = divide(changes.to_numpy(), difference_polynomial(1, 1, 4))
    fit = fit_arima(x, (1, 1, 0), (0, 1, 1), period=4)
    a, b = (round(float(value), 4) for value in fit.coef)
    require(0.2 < abs(a) < 0.8 and -0.85 < b < -0.25)

    def equation(a: float, b: float, differences: str = "(1 - B)(1 - B^4)") -> str:
        return f"(1 {signed(-a)} B){differences} X[t] = (1 {signed(b)} B^4) W[t]"

    return Task(
        f"R fitted this model to {n} quarterly values.",
        {
            "model": Equation(
                equation(a, b),
                [
                    Slip("MA sign flipped", r"R prints $\Theta$, and the factor is $1 + \Theta B^4$.", equation(a, -b)),
                    Slip("differences left out", "The call has $d = 1$ and $D = 1$.", equation(a, b, "")),
                ],
                'its equation, with the numbers as printed, in a form such as `"(1 - B^12) X[t] = (1 + 0.5 B) W[t]"`',
            ),
            "lag5": Number(
                "the coefficient of $X_{t-5}$ when the model is written as $X_t = \\dots$",
                -(1 + a),
                [Slip("difference left out", r"Both $1 - \phi B$ and $1 - B$ have a term in $B$.", -a)],
            ),
            "used": Number(
                "the number of differenced values that the likelihood is based on",
                n - 5,
                [
                    Slip("one value to a difference", "A seasonal difference uses up a whole year.", n - 2),
                    Slip("no values lost", "Differencing uses up $d + sD$ values.", n),
                    Slip("ordinary difference not counted", "The ordinary difference uses up one more.", n - 4),
                ],
            ),
            "df": Number(
                f"the degrees of freedom of a Ljung–Box test of the residuals, to lag {lags}",
                lags - 2,
                [
                    Slip("seasonal term not counted", "Subtract $p + q + P + Q$.", lags - 1),
                    Slip("fitdf left out", "Each fitted coefficient uses up one degree of freedom.", lags),
                    Slip(
                        "differences counted", "A difference is not a fitted coefficient, and uses up none.", lags - 4
                    ),
                ],
            ),
        },
        steps=[
            f"The model is ${equation(a, b).replace('[t]', '_t')}$.",
            f"Its first two factors make ${add(1, f'{num(-1 - a)}B', f'{a}B^2')}$. Multiplying by $1 - B^4$ gives "
            f"${num(1 + a)}B^5$ among the terms, and its sign changes on the right side.",
            f"Differencing uses up $d + sD = 5$ values, which leaves {n - 5}.",
            f"Two coefficients were fitted, so the test has ${lags} - 2 = {lags - 2}$ degrees of freedom.",
        ],
        printout=arima_printout(fit, "arima(x = x, order = c(1, 1, 0), seasonal = c(0, 1, 1))"),
    )


class _FittedOrSearched(FittedModel):
    """The stepwise search can stop well short of the true model. The lecture teaches it, so doing as well is enough."""

    def judge(self, answer: Any) -> Verdict:
        verdict = super().judge(answer)
        if verdict.mistake != "criterion far from the best":
            return verdict
        beside_search = FittedModel(self.series, self.future, [auto_arima]).judge(answer)
        return beside_search if beside_search.share > verdict.share else verdict


@drawn(
    "analyse",
    hints=[
        "Start with `y = difference(x, lag=12)`. Plot it and its ACF. Does it still wander, and need $d = 1$ too?",
        "In `plot_acf_pacf` of the fully differenced series, to lag 48, read lags 12, 24, 36 and then the first few.",
        "Fit `fit_arima(x, (p, d, q), (P, 1, Q))` to `x` itself. Compare a few by AICc, and use `plot_diagnostics`.",
    ],
    terms=[((0.5,), 0, ()), ((), 0, (0.7,)), ((), 1, (-0.45,)), ((), 1, (0.5,)), ((-0.5,), 1, ())],
    Theta=tenths(-0.6, -0.4),
    peak=range(12),
    seed=range(10**6),
)
def sarima_analysis(
    terms: tuple[tuple[float, ...], int, tuple[float, ...]], Theta: float, peak: int, seed: int
) -> Task:
    (phi, d, theta), t = terms, np.arange(192)
    changes = simulate(ARMA(phi, theta=theta, Theta=[Theta], period=12), 192, seed)
    wander = divide(changes.to_numpy(), difference_polynomial(d, 1, 12))
    values = 200 + 0.4 * t + 12 * np.cos(2 * np.pi * (t - peak) / 12) + wander
    whole = pd.Series(values.round(3), pd.period_range("2005-01", periods=192, freq="M"), name="x")
    x, order = whole.iloc[:180], (len(phi), d, len(theta))
    rho = acf(x.diff(12).dropna(), 5)
    require(rho[5] > 0.5 if d else np.abs(rho[4:]).max() < 0.15)
    require(kpss_test(x.diff(12).dropna()).rejected == bool(d))  # so that the test and the ACF agree on d
    return Task(
        "",
        _FittedOrSearched(
            x,
            whole.iloc[180:],
            good=[lambda x: fit_arima(x, order, (0, 1, 1))],
            poor=[lambda x: fit_arima(x, order, (0, 1, 0))],
        ),
        steps=[
            f"The season is strong, so take $D = 1$. The ACF of the result is {rho[5]:z.2f} at lag 5, so "
            + ("it still wanders, and $d = 1$." if d else "it has died, and $d = 0$. A drift carries the trend."),
            f"The series was simulated with $(p, d, q) = {order}$, and a seasonal MA(1) with $\\Theta = {Theta}$. Look "
            "for that term's negative spike at lag 12 in the ACF of the differenced series.",
            f"`fit_arima(x, {order}, (0, 1, 1))` leaves white residuals. Without the seasonal MA it fits far worse.",
        ],
        series=x,
    )
