"""Bring regressors into the likelihood: difference them with the series, and make them safe to compute with."""

from dataclasses import replace

import numpy as np

from ...core.arguments import Array
from .likelihood import Differenced, differenced
from .orders import Orders

NEGLIGIBLE = 1e-11  # a column is redundant if the others leave less than this share of it


def with_regressors(series: Differenced, x: Array, z: Array) -> Differenced:
    """Take the least-squares fit out of the differenced series, and set orthonormal regressors beside what is left.

    The likelihood then has only a small correction to find, whatever the regressors' units and however alike they are.
    """
    design, (Q, R), y, spare = _design(series, x, z)
    if spare is not None:
        raise ValueError(_why_redundant(series.orders, x, z, spare))
    basis = np.asarray(np.linalg.inv(R), dtype=float)
    rough = basis @ (Q.T @ y)
    rest = series.columns[0] - design @ rough
    if series.scale * np.abs(y - Q @ (Q.T @ y)).max() < 1e-13 * np.nanmax(np.abs(x)):
        raise ValueError(
            "The regressors fit x exactly, so there are no errors to model. Is x itself among them? For an exact "
            "relation, use regress."
        )
    size, centre = float(np.abs(rest).max()), series.scale * rough
    centre[0] += series.centre
    columns = np.array([rest / size, *basis.T @ design.T])
    return replace(series, columns=columns, centre=centre, scale=series.scale * size, basis=basis)


def is_estimable(orders: Orders, x: Array, z: Array) -> bool:
    """Whether these differences, and the constant if there is one, leave something of every regressor."""
    return _design(differenced(x, orders), x, z)[-1] is None


def _design(series: Differenced, x: Array, z: Array) -> tuple[Array, tuple[Array, Array], Array, int | None]:
    """The differenced trend and regressors; their QR factors and the series, over any gaps; the first redundant one."""
    seen, time = ~np.isnan(x), np.arange(len(x))
    filled = [np.interp(time, time[seen], column[seen]) for column in z.T] if series.gaps else z.T
    columns = [*series.columns, *(np.convolve(column, series.orders.differencing, "valid") for column in filled)]
    table = whole = np.array(columns).T
    if series.gaps:  # the values at a gap must count for nothing
        whole = series.gaps.integrate(np.ones((1, 1)), np.ones((1, len(table))), table.T[:, None])[0][:, 0].T
    Q, R = np.linalg.qr(whole[:, 1:])
    left = np.abs(np.append(R.diagonal(), np.zeros(z.shape[1])))[int(series.orders.constant) :][: z.shape[1]]
    spare = left <= NEGLIGIBLE * np.linalg.norm(z[seen], axis=0)
    return table[:, 1:], (Q, R), whole[:, 0], int(spare.argmax()) if spare.any() else None


def _why_redundant(orders: Orders, x: Array, z: Array, spare: int) -> str:
    name, bare = orders.regressors[spare], replace(orders, constant=False)
    if not z[~np.isnan(x), spare].any():
        return f"The regressor {name} is 0 at every time that is observed, so it has no effect to estimate. Drop it."
    if not is_estimable(bare, x, z[:, [spare]]):
        return f"Differencing removes the regressor {name} altogether, so it has no effect to estimate. Drop it."
    if is_estimable(bare, x, z[:, : spare + 1]):
        return (
            f"The regressor {name}, alone or with those before it, repeats the model's own "
            f"{'drift' if orders.lost else 'mean'}. Drop it, or pass constant=False."
        )
    return (
        f"The regressor {name} is a combination of those before it{', once all are differenced' * bool(orders.lost)}, "
        "so their coefficients cannot be told apart. Drop it."
    )
