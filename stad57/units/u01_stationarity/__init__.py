"""Unit 01: Stationarity and the ACF."""
