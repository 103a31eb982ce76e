"""ARIMA models: the likelihood, the fit, its forecasts, and the choice of orders."""
