"""Practice questions for lecture 10."""

from ...questions.formulas import add, frac, listed, num, times
from ...questions.question import COEFFICIENTS, VARIANCES, Question, kind, require, several
from ...theory.notation import factor
from ..u06_forecasting.questions import three_step_error


@kind(10, "The error of an IMA(1,1) forecast", theta=COEFFICIENTS, sigma2=VARIANCES)
def ima_error(theta: float, sigma2: int) -> Question:
    working = (
        f"The differences have the weights {listed([1, theta, 0])}, and so on. Dividing by $1 - B$ takes their running "
        rf"totals, so a shock never fades: $\psi_1 = \psi_2 = {add(1, theta)} = {num(1 + theta)}$."
    )
    slips = {r"That is the error for the differences. The $\psi$ weights of $X_t$ include $1/(1 - B)$.": 1 + theta**2}
    text = f"Take the model $(1 - B)X_t = {factor([1, theta])}W_t$,"
    return three_step_error(text, working, (1 + theta, 1 + theta), sigma2, slips)


@kind(10, "Undoing a difference", phi=COEFFICIENTS, c=(0.5, 1, 2), x=several(2, range(40, 51)))
def arima_forecast(phi: float, c: float, x: list[int]) -> Question:
    change = x[1] - x[0]
    one = c + phi * change
    two = c + phi * one
    return Question(
        rf"The differences $Y_t = \nabla X_t$ follow $Y_t = {add(c, f'{phi}Y_{{t-1}}')} + W_t$. The series ends with "
        f"$x_{{n-1}} = {x[0]}$ and $x_n = {x[1]}$.",
        {"the two-step forecast $X_{n+2}^n$": x[1] + one + two},
        steps=[
            f"The last difference is $y_n = {x[1]} - {x[0]} = {change}$.",
            f"Forecast the next two: $Y_{{n+1}}^n = {add(c, times(phi, change))} = {num(one)}$, then "
            f"$Y_{{n+2}}^n = {add(c, times(phi, one))} = {num(two)}$.",
            f"Add both to the last value: $X_{{n+2}}^n = {add(x[1], one, two)} = {num(x[1] + one + two)}$.",
        ],
        slips={
            "That is the forecast of the difference. Add the differences to the last value.": two,
            "You added only the second difference. The series takes both steps.": x[1] + two,
            "That is the one-step forecast. Add the next difference too.": x[1] + one,
            "You left out the intercept, which enters at every step.": x[1] + (phi + phi**2) * change,
        },
    )


@kind(10, "A Dickey–Fuller test", slope=[k / 100 for k in range(-24, -4)], se=(0.04, 0.05, 0.06))
def dickey_fuller(slope: float, se: float) -> Question:
    t = slope / se
    require(abs(t + 3.43) > 0.05)
    reject, keep = "Reject a unit root", "Do not reject a unit root"
    stationary = "Reject stationarity"
    return Question(
        r"Fitting $\nabla X_t = a + bt + \kappa X_{t-1} + W_t$ to 250 observations gives "
        rf"$\hat\kappa = {slope}$, with standard error {se}. The 5% critical value is $-1.645$ in the normal table, "
        "and $-3.43$ in the Dickey–Fuller table. What does the Dickey–Fuller test conclude at the 5% level?",
        reject if t < -3.43 else keep,
        options=[reject, keep, stationary],
        steps=[
            r"The null hypothesis is a unit root, which means $\kappa = 0$.",
            rf"The statistic is $\tau = {frac(slope, se)} = {num(t)}$.",
            "Under a unit root it is not normal, so compare it with $-3.43$. It is "
            + ("below that, so reject." if t < -3.43 else "above that, so the data are consistent with a unit root."),
        ],
        slips={
            "Under a unit root the ratio is not normal. Is it below the Dickey–Fuller critical value?": reject,
            "Divide the coefficient by its standard error, and reject when the ratio is below the critical "
            "value.": keep,
            "A test can reject only its null hypothesis. Stationarity is the null of KPSS, not of this "
            "test.": stationary,
        },
    )
