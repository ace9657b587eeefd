"""A rough guess at how long a run will take on one core of a laptop: seconds or minutes."""

from __future__ import annotations

from aco_core.engine.lines import ENOUGH_AGREEING
from aco_core.engine.params import THOROUGH, Params

WITHOUT_NUMBA = 20


def expected_seconds(n: int, p: int, params: Params, is_compiled: bool = True) -> float:
    """From nanoseconds for each object, ant and iteration, fitted to the benchmarks' runs."""
    k, ants = params.k, 1 if params.algorithm == "kmeans" else params.ants
    each = 100 + 8 * p + k * (6 + 1.5 * p)
    iterations = params.patience + 5 + min(k, 100) // 3
    if params.algorithm in ("baco", "kmeans"):
        each, iterations = 60 + 4 * p + k * (3 + 0.3 * p), iterations + 20
    elif params.effort == THOROUGH:
        iterations = ENOUGH_AGREEING * (params.patience + 5)
    iterations = min(iterations, params.max_iterations)
    return 1e-9 * each * n * ants * iterations * (1 if is_compiled else WITHOUT_NUMBA)
