"""Scores, repeated runs, sweeps and comparisons, and the workers that run them."""
