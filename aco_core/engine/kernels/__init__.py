"""The functions of `plain`, compiled by Numba. Importing this fails where Numba is missing."""

from aco_core.engine.kernels.descent import assign, descend, utilities
from aco_core.engine.kernels.touring import deposit, tour, trail_weights

__all__ = ["assign", "deposit", "descend", "tour", "trail_weights", "utilities"]
