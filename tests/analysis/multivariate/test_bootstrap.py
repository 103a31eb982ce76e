"""Bootstrap bands, against statsmodels' large-sample standard errors and the spread of fresh simulations."""

import numpy as np
import pytest
from statsmodels.tsa.api import VAR as TheirVAR

from stad57 import VAR, bootstrap_responses, fit_var, fit_vecm, load, plot_impulse_responses

MODEL = VAR([[0.5, 0.2], [-0.3, 0.4]], [[1, 0.8], [0.8, 2]], [3, -1])


@pytest.mark.parametrize("orthogonal", [True, False])
def test_widths_match_the_delta_method(orthogonal):
    x = MODEL.simulate(500, 1)
    bands, theirs = bootstrap_responses(fit_var(x), 3, orthogonal, level=0.8, runs=250), TheirVAR(x).fit(1).irf(3)
    np.testing.assert_allclose(bands.values, theirs.orth_irfs if orthogonal else theirs.irfs, atol=1e-10)
    np.testing.assert_allclose(bands.upper - bands.lower, 2 * 1.2816 * theirs.stderr(orthogonal), rtol=0.25, atol=1e-9)


def test_with_a_trend_and_seasons_the_widths_match_fresh_samples():
    def fit(seed):
        t = np.arange(200)[:, None]
        return fit_var(MODEL.simulate(200, seed) + 0.1 * t + 5 * (t % 4 == 1), trend=True, period=4)

    low, high = np.quantile([fit(seed).impulse_responses(2).values for seed in range(150)], [0.1, 0.9], axis=0)
    bands = bootstrap_responses(fit(999), 2, level=0.8, runs=150)
    assert np.sum(bands.upper - bands.lower) == pytest.approx(np.sum(high - low), rel=0.2)
    assert (bands.lower <= bands.values).all() and (bands.values <= bands.upper).all()


def test_the_seed_fixes_the_bands_and_the_figure_shades_them():
    fit = fit_vecm(load("tcm"), 2)
    first, again, other = (bootstrap_responses(fit, 4, runs=20, seed=seed) for seed in (0, 0, 1))
    assert np.array_equal(first.lower, again.lower) and not np.array_equal(first.lower, other.lower)
    assert "95% bootstrap" in repr(first)
    (shade,) = plot_impulse_responses(first).axes[1].collections
    heights, band = shade.get_paths()[0].vertices[:, 1], first.band("Y1", to="Y3")
    assert (heights.min(), heights.max()) == (band["lower"].min(), band["upper"].max())


def test_bad_input_is_explained():
    fit = fit_var(MODEL.simulate(50, 0))
    with pytest.raises(ValueError, match="fit_var or fit_vecm"):
        bootstrap_responses(MODEL)
    for name, value in {"runs": 3, "level": 0, "max_lag": -1}.items():
        with pytest.raises(ValueError, match=name):
            bootstrap_responses(fit, **{name: value})
