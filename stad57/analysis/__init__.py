"""From data to numbers: sample statistics, smoothing, fitted models and tests."""
