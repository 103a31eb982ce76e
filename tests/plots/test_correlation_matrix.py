"""Each panel of the matrix plot holds the correlations that its title names."""

import numpy as np
import pytest
from statsmodels.tsa.stattools import ccf

from stad57 import fit_var, load, plot_acf_matrix


@pytest.mark.parametrize("of_fit", [False, True])
def test_panels_agree_with_statsmodels(of_fit):
    data = [load(name) for name in ("cmort", "tempr", "part")]
    given = fit_var(data) if of_fit else data
    series = [column for _, column in given.residuals.items()] if of_fit else data
    for place, ax in enumerate(plot_acf_matrix(given, 8).axes):
        later, earlier = series[place // 3], series[place % 3]
        lags, heights = ax.lines[1].get_data()
        assert list(lags) == list(range(later is earlier, 9))
        np.testing.assert_allclose(heights, ccf(later, earlier, adjusted=False)[lags], atol=1e-10)
        assert ax.get_title("left") in (f"ACF of {later.name}", f"{later.name}(t + h) with {earlier.name}(t)")


def test_one_series_is_refused():
    with pytest.raises(ValueError, match="from 2 to 6"):
        plot_acf_matrix(load("rec"))
