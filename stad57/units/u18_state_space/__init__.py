"""Unit 18: State-space models and the Kalman filter."""
