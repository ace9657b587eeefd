"""A recording on a table, which ends as the `Run` that Results shows."""

from __future__ import annotations

import numpy as np

from aco_core.arrays import Indices
from aco_core.engine.snapshot import Result, Snapshot
from aco_core.results.grouping import numbering
from aco_core.results.run import Run
from aco_core.results.run_spec import RunSpec
from aco_ui.figures.palette import colours, shapes
from aco_ui.player.recording import Recording


class TableRecording(Recording):
    spec: RunSpec
    run: Run | None = None

    def _numbering(self, result: Result) -> Indices:
        return numbering(self.spec.data, result)

    def _as_shown(self, result: Result, last: Snapshot) -> Result:
        self.run = Run.of(self.spec.data, result, last.pheromone, self._colours)
        return self.run.result


def end_alike(run: Run, other: Run) -> bool:
    return np.array_equal(run.result.labels, other.result.labels)


def palette_of(recording: TableRecording, shown: Run | None) -> dict[str, list[str]]:
    """For a lane, so that its groups end in the colours of `shown`, the same run elsewhere."""
    run = recording.run
    if run is None or shown is None or not end_alike(run, shown):
        return {}
    places, most = shown.colours[run.colours.argsort()], int(shown.colours.max()) + 1
    looks = {"palette": colours(most), "shapes": shapes(most)}
    return {name: [look[place] for place in places] for name, look in looks.items()}
