"""Numbers laid out as R prints them, for questions that ask a student to read a printout."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any


def _column(values: Sequence[float], places: int) -> list[str]:
    """R rounds, and then gives a column as few decimals as its longest number needs."""
    needed = max(len(f"{value:.{places}f}".rstrip("0").partition(".")[2]) for value in values)
    return [f"{value:z.{needed}f}" for value in values]


def places_for(values: Iterable[float], digits: int) -> int:
    """The decimals that R needs to show every value to this many significant digits."""
    return max(len(f"{value:.{digits}g}".partition(".")[2]) for value in values)


def r_row(values: Mapping[str, float], places: int = 4) -> str:
    """A named vector, as in the coefficients that `ar` prints."""
    numbers = _column(list(values.values()), places)
    width = max(map(len, [*values, *numbers]))
    return "\n".join("  ".join(cell.rjust(width) for cell in row) for row in (values, numbers))


def r_matrix(columns: Mapping[str, Sequence[float]], rows: Sequence[str], places: int = 4, gap: int = 2) -> str:
    """A matrix with named rows and columns."""
    table = [[name.ljust(max(map(len, rows))) for name in ("", *rows)]]
    for name, values in columns.items():
        cells = [name, *_column(values, places)]
        table.append([cell.rjust(max(map(len, cells))) for cell in cells])
    return "\n".join((" " * gap).join(row) for row in zip(*table, strict=True))


def arima_printout(fit: Any, call: str) -> str:
    """What R's `arima` prints for this fit. R calls the mean "intercept"."""
    columns = {"intercept" if name == "mean" else name: (fit.coef[name], fit.se[name]) for name in fit.coef.index}
    loglik, aic = (_column([value], 2)[0] for value in (fit.loglik, fit.aic))
    return (
        f"Call:\n{call}\n\nCoefficients:\n{r_matrix(columns, ['', 's.e.'])}\n\n"
        f"sigma^2 estimated as {fit.sigma2:.4g}:  log likelihood = {loglik},  aic = {aic}"
    )
