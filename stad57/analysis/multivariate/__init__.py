"""Several series at once: VAR, cointegration and error correction."""
