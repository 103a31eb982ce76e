"""From a model to numbers: polynomials, ARMA processes and prediction, with NumPy and SciPy alone."""
