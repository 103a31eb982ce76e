"""Linear prediction and the PACF."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes

from ...analysis.correlation import acf, pacf
from ...core.arguments import Array
from ...data.bundled import load
from ...explore.board import Board
from ...explore.controls import choice, slider
from ...explore.engine import Caption, Explorer
from ...explore.panels import correlation_panel, noise
from ...plots import marks
from ...plots.style import BLUE, GREY, INK, ORANGE
from ...theory.arma import ARMA
from ...theory.notation import to_text
from ...theory.prediction import durbin_levinson

PROCESSES = {
    "AR(1)": ARMA([0.8]),
    "AR(2)": ARMA([1.2, -0.6]),
    "AR(3)": ARMA([0.6, -0.4, 0.5]),
    "MA(1)": ARMA(theta=[0.9]),
    "ARMA(1,1)": ARMA([0.6], [-0.9]),
}
MYSTERIES = (
    ARMA([0.4, 0.35]),
    ARMA(theta=[-0.7]),
    ARMA([0.8], [0.7]),
    ARMA([-0.7]),
    ARMA(theta=[0.9, 0.6]),
    ARMA(),
    ARMA([0.6, -0.4, 0.5]),
)
ORDERS = 10


def end_residuals(x: Array, weights: Array) -> tuple[Array, Array]:
    """Each end of a window less its prediction from the values between: the earlier end, then the later."""
    windows = np.lib.stride_tricks.sliding_window_view(x, len(weights) + 2)
    between = windows[:, 1:-1]
    return windows[:, 0] - between @ weights, windows[:, -1] - between @ weights[::-1]


def show_mystery(panels: Iterable[Axes], series: int, n: int, truth: bool) -> None:
    """The sample ACF and PACF of the first n values of a mystery series, and perhaps the true ones."""
    model = MYSTERIES[series - 1]
    x = model.respond(noise(n + 100, seed=570 + series))[100:]  # by then the start at rest is forgotten
    for ax, sample, true in zip(panels, (acf, pacf), (model.acf, model.pacf), strict=True):
        marks.noise_band(ax, n)
        marks.stems(ax, sample(x, 15)[1:], first=1, label="sample")
        if truth:
            ax.plot(np.arange(1, 16), true(15)[1:], "_", color=ORANGE, markersize=10, mew=2, label="true")


def levinson_orders(process: str = "AR(2)", k: int = 1) -> Explorer:
    """Durbin–Levinson one order at a time: the weights, the last weights (the PACF), and the error.

    process  "AR(1)", "AR(2)", "AR(3)", "MA(1)", "ARMA(1,1)" or "recruitment".
    k        The order: how many past values the predictor uses.

    >>> from stad57 import explore
    >>> explore.levinson_orders("MA(1)", k=4)
    Explorer(...)
    """
    board = Board("ABC")
    lags = (0.3, ORDERS + 0.7)
    weights = board.panel("A", "Weights", "lag", "weight", lags, (-1.05, 1.45), {"order k − 1": GREY})
    partial = board.panel("B", "Each order's last weight", "lag", "weight", lags, (-1.05, 1.45))
    error = board.panel("C", "Error that is left", "order", "MSE / γ(0)", (-0.4, ORDERS + 0.4), (0, 1.05))
    sources = {name: (model.equation, model.acf(ORDERS)) for name, model in PROCESSES.items()}
    sources["recruitment"] = ("The sample ACF of the recruitment series", acf(load("rec"), ORDERS))

    def draw(process: str, k: int) -> Caption:
        equation, rho = sources[process]
        predictors = durbin_levinson(rho[: k + 1])
        old, new, mse = predictors.coef[k - 1], predictors.coef[k], predictors.mse
        colour = ORANGE if process in PROCESSES else BLUE
        marks.stems(weights, old, first=0.7, color=GREY)
        marks.stems(weights, new, first=1, color=colour)
        marks.stems(partial, [coef[-1] for coef in predictors.coef[1:]], first=1, color=colour)
        for ax in (weights, partial):
            ax.plot(k, new[-1], "D", color=INK, markersize=6)
        error.plot(mse, "o-", color=colour)
        implied = float(old @ rho[k - 1 : 0 : -1])
        effect = f"The error falls by {new[-1] ** 2:.2%}." if abs(new[-1]) > 1e-9 else "Nothing changes."
        return Caption(
            f"{equation}, order k = {k}",
            f"Order {k - 1} implies ρ({k}) = {implied:z.3f}; it is {rho[k]:z.3f}. The gap, "
            f"over the error left ({mse[k - 1]:.3f}), is the new weight ◆ = {new[-1]:z.3f}. {effect}",
        )

    return Explorer(board, draw, process=choice("process", process, list(sources)), k=slider("k", k, 1, ORDERS, 1))


def two_residuals(phi: float = 0.8, theta: float = 0.0, h: int = 2) -> Explorer:
    """Two values h steps apart, before and after removing what the values between them predict.

    phi    The AR coefficient φ.
    theta  The MA coefficient θ.
    h      The lag between the two values.

    >>> from stad57 import explore
    >>> explore.two_residuals(theta=0.5, h=3)
    Explorer(...)
    """
    board = Board("ABC")
    reach = (-4.5, 4.5)
    raw = board.panel("A", "As they are", "earlier value (in s.d.)", "later value", reach, reach)
    cleaned = board.panel("B", "With the middle removed", "earlier residual (in s.d.)", "later residual", reach, reach)
    both = board.panel("C", "True", "lag", "correlation", (0.4, 6.6), (-1.08, 1.08), {"ACF": GREY, "PACF": ORANGE})
    shocks = noise(600)

    def draw(phi: float, theta: float, h: int) -> Caption:
        model = ARMA([phi], [theta])
        gamma = model.acvf(6)
        rho, predictors = gamma / gamma[0], durbin_levinson(gamma)
        partial = [coef[-1] for coef in predictors.coef[1:]]
        x = model.respond(shocks)[100:] / np.sqrt(gamma[0])  # by then the start at rest is forgotten
        enlarged = x * np.sqrt(gamma[0] / predictors.mse[h - 1])  # or a predictable series would leave only a dot
        pairs = (x[:-h], x[h:]), end_residuals(enlarged, predictors.coef[h - 1])
        for ax, pair in zip((raw, cleaned), pairs, strict=True):
            ax.plot(*pair, ".", color=BLUE, alpha=0.6, markeredgewidth=0)
        both.plot([h, h], [-1.08, 1.08], color=GREY, alpha=0.15, linewidth=20, solid_capstyle="butt")
        marks.stems(both, rho[1 : h + 1], first=0.86, color=GREY)
        marks.stems(both, partial[:h], first=1.14, color=ORANGE)
        before, after = (np.corrcoef(*pair)[0, 1] for pair in pairs)
        removal = "Removing what lies between leaves" if h > 1 else "Nothing lies between, so also"
        return Caption(
            model.equation,
            f"At lag {h} the correlation is ρ({h}) = {rho[h]:z.3f}. {removal} {to_text(f'φ_{{{h}{h}}}')} = "
            f"{partial[h - 1]:z.3f}. In this sample of {len(x)}, the two clouds give {before:z.3f} and {after:z.3f}.",
        )

    return Explorer(
        board,
        draw,
        phi=slider("φ", phi, -0.9, 0.9, 0.05),
        theta=slider("θ", theta, -0.9, 0.9, 0.05),
        h=slider("lag h", h, 1, 6, 1),
    )


def name_the_model(series: int = 1, n: int = 200, answer: str = "hidden") -> Explorer:
    """Identify a model from its sample ACF and PACF, and then see the truth.

    series  The number of the mystery series.
    n       The length of the series: 50, 100, 200, 500 or 2000.
    answer  Whether the true model is "hidden" or "shown".

    >>> from stad57 import explore
    >>> explore.name_the_model(series=3)
    Explorer(...)
    """
    board = Board("AB")
    key = {"sample": BLUE, "true": ORANGE}
    panels = [correlation_panel(board, letter, title, 15, key) for letter, title in [("A", "ACF"), ("B", "PACF")]]

    def draw(series: int, n: int, answer: str) -> Caption:
        model = MYSTERIES[series - 1]
        show_mystery(panels, series, n, truth=answer == "shown")
        if answer == "hidden":
            return Caption(f"Series {series}, n = {n}", "Does either one cut off? After which lag?")
        p, q = len(model.phi), len(model.theta)
        first = "tails off" if p else f"cuts off after lag {q}"
        second = "tails off" if q else f"cuts off after lag {p}"
        truth = f"The true ACF {first}, and the PACF {second}." if p or q else "Every true correlation is 0."
        return Caption(f"{model.name}: {model.equation}, n = {n}", truth)

    return Explorer(
        board,
        draw,
        series=slider("series", series, 1, len(MYSTERIES), 1),
        n=choice("n", n, (50, 100, 200, 500, 2000)),
        answer=choice("answer", answer, ("hidden", "shown")),
    )
