"""Recordings as jobs of the pool. Identical runs of built-in sets are computed once."""

from __future__ import annotations

import threading
from collections import OrderedDict
from collections.abc import Iterator
from weakref import WeakValueDictionary

from aco_core import limits
from aco_core.results.run_spec import RunSpec
from aco_core.work import compilation
from aco_core.work.job import Job
from aco_core.work.pool import free_cores
from aco_ui.player.early import may_play_early
from aco_ui.player.table_recording import TableRecording

SHARED_BYTES = 128 * limits.MB
"""For finished runs that nobody is watching now."""

_lock = threading.Lock()
_in_use: WeakValueDictionary[RunSpec, LiveRun] = WeakValueDictionary()
_finished: OrderedDict[RunSpec, LiveRun] = OrderedDict()


class LiveRun:
    def __init__(self, spec: RunSpec) -> None:
        self.spec = spec
        self.recording = TableRecording(spec)
        self.kernels = compilation.Kernels.of(spec.data, spec.params)
        # The job must not refer to this object, or a dropped run would wait for the collector.
        self.job = Job(_steps(self.recording, self.kernels))


def _steps(recording: TableRecording, kernels: compilation.Kernels) -> Iterator[None]:
    if may_play_early(recording.spec) and not compilation.is_ready(kernels):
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
