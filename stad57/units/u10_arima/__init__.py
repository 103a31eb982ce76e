"""Unit 10: ARIMA and unit roots."""
