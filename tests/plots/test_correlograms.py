"""Where a correlogram starts, and several on one scale."""

import matplotlib.pyplot as plt
import pytest
from numpy.testing import assert_allclose

from stad57 import acf, load, plot_acf, plot_acfs

SOI = load("soi")


def spikes(ax):
    return next(line for line in ax.lines if line.get_marker() == "o").get_xydata().T


@pytest.mark.parametrize("first", [0, 1])
def test_lag_0_is_drawn_only_on_request(first):
    fig = plot_acf(SOI, 5) if first else plot_acf(SOI, 5, first_lag=0)
    assert_allclose(spikes(fig.axes[0]), [range(first, 6), acf(SOI, 5)[first:]])
    assert (fig.axes[0].get_ylim()[1] > 1) == (first == 0)
    plt.close(fig)


def test_several_share_their_lags_and_scale():
    series = [SOI, load("rec"), [1, 3, 2, 5, 4, 7]]
    fig = plot_acfs(*series)
    assert len({ax.get_ylim() for ax in fig.axes}) == 1
    for ax, x in zip(fig.axes, series, strict=True):
        assert_allclose(spikes(ax)[1], acf(x, 5)[1:])
    plt.close(fig)
    with pytest.raises(ValueError, match="one label for each"):
        plot_acfs(*series, labels=["a"])
