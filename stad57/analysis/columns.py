"""Several series side by side, however they were handed over."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..core.arguments import Array, require_variation
from ..data.as_series import as_series
from ..data.timeline import comparable


def named_columns(data: Any, stem: str) -> list[tuple[str, Any]]:
    """The name and values of each series in a DataFrame, a dict, a list of series, an n × k array or one series."""
    if isinstance(data, pd.DataFrame | Mapping):
        return [(str(name), column) for name, column in data.items()]
    if isinstance(data, np.ndarray) and data.ndim == 2:
        data = list(data.T)
    elif not (isinstance(data, list | tuple) and data and np.ndim(data[0]) == 1):
        data = [data]
    elif not isinstance(data[0], pd.Series) and len(data) > len(data[0]) and len(set(map(np.size, data))) == 1:
        data = list(zip(*data, strict=True))  # more lists than numbers in each: they are rows
    names = [getattr(column, "name", None) for column in data]
    plain = [f"{stem}{i + 1}" if len(data) > 1 else stem for i in range(len(data))]
    return [(p if name is None else str(name), c) for name, p, c in zip(names, plain, data, strict=True)]


def side_by_side(columns: list[tuple[str, Any]]) -> pd.DataFrame:
    """A table of floats, gaps and all. Series are matched on the times that they share; anything else by position."""
    return pd.DataFrame(*matched(columns))


def matched(columns: list[tuple[str, Any]]) -> tuple[Array, pd.Index, list[str]]:
    """The values, index and column names of `side_by_side`."""
    arrays = [as_series(column, name, gaps=True, lags=False) for name, column in columns]
    indexes = [column.index for _, column in columns if isinstance(column, pd.Series | pd.DataFrame)]
    index = indexes[0] if indexes else pd.RangeIndex(1, len(arrays[0]) + 1)
    if len(indexes) == len(columns) and not all(index.dtype == own.dtype and index.equals(own) for own in indexes):
        indexes = comparable(indexes)
        shared = np.all([indexes[0].isin(other) for other in indexes], axis=0)
        index = index[shared]
        if index.empty or not all(other.is_unique for other in indexes):
            raise ValueError(
                "The series cannot be matched by date: they share no dates, or a date is repeated. "
                "To pair them by position, pass each as x.to_numpy()."
            )
        arrays = [array[own.get_indexer(indexes[0][shared])] for array, own in zip(arrays, indexes, strict=True)]
    if len(set(map(len, arrays))) > 1:
        lengths = ", ".join(f"{name} has {len(array)}" for (name, _), array in zip(columns, arrays, strict=True))
        raise ValueError(f"The series differ in length: {lengths}. Cut them to the same stretch of time.")
    names = [name for name, _ in columns]
    names = [f"{name}_{names[:i].count(name) + 1}" if name in names[:i] else name for i, name in enumerate(names)]
    return np.column_stack(arrays), index, names


def as_table(data: Any, at_most: int = 50) -> pd.DataFrame:
    """Two or more series that vary and have no gaps, as the columns of a new DataFrame."""
    columns = named_columns(data, "x")
    if not 2 <= len(columns) <= at_most:
        raise ValueError(
            f"This needs from 2 to {at_most} series, but got {len(columns)}. "
            "Pass a DataFrame with one column for each, or a list such as [rec, soi]."
        )
    for name, column in columns:
        if pd.api.types.is_datetime64_any_dtype(column):
            raise ValueError(f"The column {name!r} holds dates. Make it the index, with .set_index({name!r}).")
    table = side_by_side(columns)
    for name, column in table.items():
        require_variation(as_series(column, name), f"the correlation of {name} with the others")
    return table
