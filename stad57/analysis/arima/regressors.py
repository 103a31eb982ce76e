"""Line up a model's regressors with the times of its series, in the past and in the future (lecture 16)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...core.arguments import Array, as_count, as_numbers
from ...data.index_labels import are_row_numbers
from ...data.timeline import comparable, future_index, index_of, shown, times_of
from ..columns import named_columns
from .orders import MAX_CELLS, MAX_REGRESSORS

STEM = "xreg"  # as in R, unnamed regressors are xreg1, xreg2, …
BY_POSITION = "To match them by position instead, pass the regressors with .to_numpy()."


@dataclass(frozen=True, eq=False)
class Regressors:
    """A column for each name, and a row for each time from the first at which the series and all of them are known."""

    names: tuple[str, ...]
    values: Array
    by_label: bool  # whether the series' labels can be trusted to find rows

    def ahead(self, given: Any, x: pd.Series, steps: int) -> Array:
        """The rows for the `steps` times after x, out of what the user has `given`."""
        names = ", ".join(self.names)
        if given is None:
            raise ValueError(
                f"This model can forecast only from future values of {names}. Pass them as regressors=, with a row for "
                "each step. If they are not known, forecast them first, or try a few scenarios."
            )
        columns = dict(_columns(_as_rows(given, steps, len(self.names))))
        if set(self.names) <= set(columns):
            chosen = [columns[name] for name in self.names]
        elif len(columns) == len(self.names) and (len(columns) == 1 or _unnamed(columns) or _unnamed(self.names)):
            chosen = list(columns.values())
        else:
            raise ValueError(f"The model's regressors are {names}, but the future ones are {', '.join(columns)}.")
        times, rows = future_index(x, steps), []
        for name, column in zip(self.names, chosen, strict=True):
            values = _numbers(column, name)
            if self.by_label and isinstance(column, pd.Series) and not _only_counts(column.index, x.index, steps):
                values = np.append(values, np.nan)[_places(column.index, times, name)]
            elif len(values) != steps:
                raise ValueError(
                    f"steps is {steps}, but {name} has {len(values)} future value(s). Give one for each step."
                )
            if np.isnan(values).any():
                raise ValueError(
                    f"The forecast for {shown(times[np.isnan(values).argmax()])} needs a value of {name} at that time, "
                    f"and there is none. Supply it, or ask for fewer steps. {BY_POSITION}"
                )
            rows.append(values)
        return np.column_stack(rows)


def line_up(x: Any, values: Array, given: Any) -> tuple[Array, Regressors | None]:
    """The `values` that end x, and the regressors beside them, both from the first time at which all are known."""
    if given is None or not (columns := _columns(given)):
        return values, None
    index, labelled = index_of(x), isinstance(x, pd.Series | pd.DataFrame)
    most = min(MAX_REGRESSORS, MAX_CELLS // (10 * len(index)))
    as_count(len(columns), f"The number of regressors for {len(index):,} observations", high=most)
    by_label, table = labelled, []
    for name, column in columns:
        numbers, has_labels = _numbers(column, name), labelled and isinstance(column, pd.Series)
        if has_labels and not (len(column) == len(index) and column.index.equals(index)):
            if not _only_counts(column.index, index, len(index)):
                table.append(_at_times(column, numbers, index, name))
                continue
            by_label = by_label and not are_row_numbers(times_of(index))
        if len(numbers) != len(index):
            raise ValueError(
                f"x has {len(index)} values, but the regressor {name} has {len(numbers)}. Without dates on both they "
                "are matched by position, so cut them to the same stretch of time."
            )
        table.append(numbers)
    z = np.column_stack(table)[-len(values) :]
    known = ~(np.isnan(values) | np.isnan(z).any(axis=1))
    if not known.any():
        raise ValueError("There is no time at which x and all the regressors are known.")
    first = known.argmax()
    return values[first:], Regressors(tuple(name for name, _ in columns), z[first:], by_label)


def usable(values: Array, regressors: Regressors | None) -> Array:
    """The series with a gap wherever a regressor has one, as in R."""
    return values if regressors is None else np.where(np.isnan(regressors.values).any(axis=1), np.nan, values)


def _columns(given: Any) -> list[tuple[str, Any]]:
    if isinstance(given, str) or isinstance(given, list | tuple) and any(isinstance(part, str) for part in given):
        raise ValueError('regressors takes the values and not their names, as in regressors=table[["a", "b"]].')
    if isinstance(given, list | tuple) and any(isinstance(part, pd.DataFrame) for part in given):
        return [column for part in given for column in _columns(part)]
    return named_columns(given, STEM)


def _as_rows(given: Any, steps: int, width: int) -> Any:
    """Read plain numbers as a row for each step if they have that shape. One step's row may come by itself."""
    if isinstance(given, list | tuple | np.ndarray) and not any(hasattr(part, "iloc") for part in given):
        sizes = [np.size(part) for part in given]
        if sizes == [width] * steps or steps == 1 and sizes == [1] * width:
            return np.reshape(given, (steps, width))
    return given


def _unnamed(names: Any) -> bool:
    return all(name.removeprefix(STEM).isdigit() for name in names)


def _numbers(column: Any, name: str) -> Array:
    if getattr(getattr(column, "dtype", None), "kind", "") == "M":
        raise ValueError(f"The regressor {name} holds dates. Make it the index, or for a trend use time_of(x).")
    values = as_numbers(column, f"The regressor {name}")
    if (np.abs(values) > 1e100).any():
        raise ValueError(f"The regressor {name} holds an infinite or huge value, as the log of 0 would be. Mend it.")
    return values


def _only_counts(own: pd.Index, index: pd.Index, wanted: int) -> bool:
    """Whether a column's labels merely number its rows, and so say nothing of where it stands against the series."""
    if own.equals(pd.RangeIndex(len(own))) and len(own) == wanted:
        return True
    return own.dtype.kind in "iu" and are_row_numbers(own) and not are_row_numbers(times_of(index))


def _places(own: pd.Index, times: pd.Index, name: str) -> Any:
    """The row of a column for each of these times, or −1."""
    own, times = (
        (own, times) if isinstance(own, pd.PeriodIndex) and own.dtype == times.dtype else comparable([own, times])
    )
    if not own.is_unique:
        raise ValueError(f"The regressor {name} has a date twice, so it cannot be matched with x. {BY_POSITION}")
    return own.get_indexer(times)


def _at_times(column: pd.Series, numbers: Array, index: pd.Index, name: str) -> Array:
    """A column at the times of x. It may start late, as a lagged one does, but it may not skip a time or end early."""
    places = _places(column.index, index, name)
    found = places >= 0
    if not found[found.argmax() :].all():
        absent = index[found.argmax() + found[found.argmax() :].argmin()]
        spans = [f"from {shown(own[0])} to {shown(own[-1])}" for own in (index, column.index) if len(own)]
        raise ValueError(
            f"The regressor {name} has no row for {shown(absent)}: x runs {f', and {name} '.join(spans)}. Cut x to the "
            f"times that it covers, or give it a row for each, with NaN where it is not known. {BY_POSITION}"
        )
    return np.append(numbers, np.nan)[places]
