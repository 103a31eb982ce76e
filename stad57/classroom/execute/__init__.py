"""Step 3: run a notebook, isolated and under limits."""
