import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import solve_triangular, toeplitz
from statsmodels.tsa.arima_process import arma_acovf

from stad57.analysis.arima.side_by_side import lagged, whiten_each
from stad57.analysis.arima.unit_circle import from_partials, is_stable


@pytest.mark.parametrize("p, q", [(0, 3), (3, 0), (1, 1), (2, 2), (1, 4), (5, 1)])
def test_each_model_is_whitened_as_its_dense_covariance_matrix_would(p, q):
    rng = np.random.default_rng([p, q])
    columns = list(rng.normal(size=(2, 12)))
    ar = np.array([[1, *np.negative(from_partials(rng.uniform(-0.8, 0.8, p)))] for _ in range(3)])
    ma = np.column_stack([np.ones(3), rng.uniform(-1.2, 1.2, (3, q))])
    whitened, log_dets = whiten_each(ar, ma, lagged(columns, p))
    for model in range(3):
        root = np.linalg.cholesky(toeplitz(arma_acovf(ar[model], ma[model], 12)))
        assert_allclose(whitened[:, model].T, solve_triangular(root, np.transpose(columns), lower=True), atol=1e-9)
        assert log_dets[model] == pytest.approx(2 * np.log(root.diagonal()).sum())


def test_stability_agrees_with_the_roots():
    rng = np.random.default_rng(0)
    for _ in range(300):
        phi, radius = rng.uniform(-0.9, 0.9, rng.integers(1, 5)), rng.choice([0.9, 1, 1.1])
        assert is_stable(phi, radius) == (np.abs(np.roots([*-phi[::-1], 1])).min() > radius)
