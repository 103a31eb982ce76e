"""Step 4: score each submission, and keep the marks."""
