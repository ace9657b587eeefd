"""Sorting new rows into the groups of a run."""
