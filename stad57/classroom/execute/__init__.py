"""Step 3: run each notebook with `study.runner`, here or on a cluster."""
