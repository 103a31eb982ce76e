"""What spans a term: the policy, due dates and extensions, lateness, and totals."""
