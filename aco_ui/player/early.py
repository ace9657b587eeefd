"""The runs that need not wait for the compiler."""

from __future__ import annotations

from aco_core.engine.params import Params
from aco_core.engine.starts import Centroids
from aco_core.spec import AnySpec

_early: set[tuple[str, Params, Centroids | None]] = set()


def play_early(set_name: str, params: Params, init: Centroids | None = None) -> None:
    """Let this run of a built-in set, with seed 0, use the NumPy form while the kernels compile.

    Any other waits, since the forms may settle a tie differently, and some settings make ties on
    any data. Check a new one with ACO_WHOLE_RUNS=1 on tests/aco_ui/test_first_start.py.
    """
    _early.add((set_name, params, init))


def may_play_early(spec: AnySpec) -> bool:
    is_as_it_comes = spec.data.reference_w is not None and not (spec.seed or spec.changes)
    return is_as_it_comes and (spec.data.name, spec.params, spec.init) in _early
