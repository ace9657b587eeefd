"""Sharing one machine among many visitors: a fair pool, and the jobs it runs."""
