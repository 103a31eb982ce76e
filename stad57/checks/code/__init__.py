"""The checker for answers that are Python functions: run one, compare its results, and find the faulty line."""
