"""Exercises that differ for each student, the link that hands them in, and its marking."""
