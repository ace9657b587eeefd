"""A rough guess at how long a run will take on one core of a laptop: seconds or minutes."""

from __future__ import annotations

from aco_core.engine.params import Params

WITHOUT_NUMBA = 20


def expected_seconds(n: int, p: int, params: Params, is_compiled: bool = True) -> float:
    ants = params.ants if params.description.has_ants else 1
    each, iterations = params.description.cost(n, p, params)
    iterations = min(iterations, params.max_iterations)
    return 1e-9 * each * n * ants * iterations * (1 if is_compiled else WITHOUT_NUMBA)
