"""Recordings as jobs of the pool. Identical runs of built-in sets are computed once."""

from __future__ import annotations

import threading
from collections import OrderedDict
from collections.abc import Iterator
from weakref import WeakValueDictionary

from aco_core import limits
from aco_core.engine.params import Params
from aco_core.engine.starts import Centroids
from aco_core.results.run_spec import RunSpec
from aco_core.work import compilation
from aco_core.work.job import Job
from aco_core.work.pool import free_cores
from aco_ui.player.recording import Recording

SHARED_BYTES = 128 * limits.MB
"""For finished runs that nobody is watching now."""

_lock = threading.Lock()
_in_use: WeakValueDictionary[RunSpec, LiveRun] = WeakValueDictionary()
_finished: OrderedDict[RunSpec, LiveRun] = OrderedDict()
_early: set[tuple[str, Params, Centroids | None]] = set()


class LiveRun:
    def __init__(self, spec: RunSpec) -> None:
        self.spec = spec
        self.recording = Recording(spec)
        self.kernels = compilation.Kernels.of(spec.data, spec.params)
        # The job must not refer to this object, or a dropped run would wait for the collector.
        self.job = Job(_steps(self.recording, self.kernels))


def play_early(set_name: str, params: Params, init: Centroids | None = None) -> None:
    """Let this run of a built-in set, with seed 0, use the NumPy form while the kernels compile.

    Any other waits, since the forms may settle a tie differently, and some settings make ties on
    any data. Check a new one with ACO_WHOLE_RUNS=1 on tests/aco_ui/test_first_start.py.
    """
    _early.add((set_name, params, init))


def _may_play_early(spec: RunSpec) -> bool:
    is_as_it_comes = spec.data.reference_w is not None and not (spec.seed or spec.changes)
    return is_as_it_comes and (spec.data.name, spec.params, spec.init) in _early


def _steps(recording: Recording, kernels: compilation.Kernels) -> Iterator[None]:
    if _may_play_early(recording.spec) and not compilation.is_ready(kernels):
        compilation.start_compiling(kernels)
        yield from recording.record("numpy")
    else:
        yield from compilation.until_compiled(kernels)
        yield from recording.record(threads=free_cores if kernels.thorough else None)
    _remember(recording.spec)


def live_run(spec: RunSpec) -> LiveRun:
    """Specs are equal only for the very same Dataset object, so no upload is ever shared."""
    with _lock:
        run = _in_use.get(spec)
        if run is None or run.job.error:
            run = _in_use[spec] = LiveRun(spec)
        elif spec in _finished:
            _finished.move_to_end(spec)
        return run


def _remember(spec: RunSpec) -> None:
    with _lock:
        if spec.data.name and (run := _in_use.get(spec)):
            _finished[spec] = run
        while sum(map(_size, _finished.values())) > SHARED_BYTES:
            _finished.popitem(last=False)


def _size(run: LiveRun) -> int:
    data, params = run.spec.data, run.spec.params
    return run.recording.bytes + 8 * len(data.points) * params.k
