"""ETS models: exponential smoothing as a model, with a likelihood, criteria and prediction intervals."""
