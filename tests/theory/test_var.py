"""The VAR model, against closed forms, the univariate theory and simulation."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from stad57 import ARMA, VAR

SIGMA = np.array([[1, 0.6], [0.6, 2]])
MODEL = VAR([[[0.5, 0.3], [-0.2, 0.4]], [[0.1, 0], [0.25, -0.3]]], SIGMA, intercept=[1, -2], names=["a", "b"])


@pytest.mark.parametrize("phi", [[1.5, -0.75], [0.9999], [0.0, 0.0, 0.0], [1.8, -0.81]])
def test_one_series_is_an_autoregression(phi):
    model, ar = VAR(np.reshape(phi, (-1, 1, 1)), sigma=2), ARMA(phi, sigma2=2)
    assert_allclose([model.psi(8).ravel(), model.acvf(8).ravel()], [ar.psi(8), ar.acvf(8)], rtol=1e-8, atol=1e-12)


@given(st.integers(0, 1000), st.integers(2, 3), st.integers(1, 3))
def test_the_wold_form_gives_the_covariances(seed, k, p):
    model = VAR(np.random.default_rng(seed).uniform(-0.6, 0.6, (p, k, k)) / (k * p), np.eye(k) + 0.5)
    psi = model.psi(150)
    assert_allclose(psi[5], np.linalg.matrix_power(model.companion, 5)[:k, :k], atol=1e-12)
    assert_allclose(model.acvf(2)[2], np.sum(psi[2:] @ model.sigma @ psi[:-2].mT, axis=0), atol=1e-10)
    assert_allclose(model.forecast_mse(150)[-1], model.covariance, atol=1e-10)


def test_units_do_not_matter():
    units = np.array([1e-6, 1e9])
    rescaled = VAR(units[:, None] * MODEL.phi / units, SIGMA * np.outer(units, units))
    assert_allclose(rescaled.acf(4), MODEL.acf(4))


def test_stability_depends_on_the_modulus():
    assert VAR([[0.5, 40], [0, 0.5]]).is_stable
    for phi in ([[0.8, -0.8], [0.8, 0.8]], [[-1.1, 0], [0, 0]], [[0.7, 0.3], [0.1, 0.9]]):
        assert "not stable" in repr(VAR(phi))
        with pytest.raises(ValueError, match="never die out"):
            VAR(phi).acvf(1)
        assert np.isfinite(VAR(phi).simulate(20, seed=0)).all()


def test_orthogonal_responses_start_at_the_cholesky_factor():
    responses = MODEL.impulse_responses(3)
    assert_allclose(responses.values[0] @ responses.values[0].T, SIGMA)
    assert responses.of("a", to="b")[0] == 0
    assert MODEL.impulse_responses(1, orthogonal=False).of("a", to="b").tolist() == [0, 0.3]
    assert "b → a" in repr(responses)


def test_paths_are_stationary_from_their_first_step():
    rng = np.random.default_rng(0)
    paths = np.array([MODEL.simulate(2, rng) for _ in range(1500)]) - MODEL.mean
    assert_allclose(paths.mean(axis=0), 0, atol=0.12)
    assert_allclose([paths[:, h].T @ paths[:, 0] / 1500 for h in (0, 1)], MODEL.acvf(1), atol=0.2)
    assert (MODEL.simulate(5, seed=1) == MODEL.simulate(5, seed=1)).all()


def test_the_model_shows_as_an_equation():
    assert r"\begin{pmatrix}0.5 & 0.3 \\ -0.2 & 0.4\end{pmatrix}X_{t-1}" in MODEL._repr_latex_()
    assert VAR(np.zeros((20, 2, 2)))._repr_latex_() is None


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"phi": [0.5, 0.2]}, "square"),
        ({"phi": [[0.5, np.nan], [0, 0]]}, "ordinary numbers"),
        ({"sigma": [[1, 2], [2, 1]]}, "positive definite"),
        ({"sigma": 1}, "2 × 2"),
        ({"names": ["a", "a"]}, "different names"),
    ],
)
def test_bad_input_is_explained(arguments, message):
    with pytest.raises(ValueError, match=message):
        VAR(**{"phi": np.zeros((2, 2)), **arguments})


def test_a_path_that_overflows_says_why():
    model = VAR([[2, 0], [1, -0.5]])
    path = model.simulate(500, seed=1)
    assert_allclose(path[-1] / path[-2], 2)
    with pytest.raises(ValueError, match="eigenvalue has modulus 2,"):
        model.simulate(1100, seed=1)
