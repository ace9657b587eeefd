"""The runs behind one visitor's players, each player known by a key."""

from __future__ import annotations

from aco_core.results.run_spec import RunSpec
from aco_ui.player.live import LiveRun, live_run
from aco_ui.player.table_recording import TableRecording
from aco_ui.visit.work import Work

WATCH = "watch"
"""The key of the Watch page's player, whose run is the one that Results shows."""


class Players:
    def __init__(self, work: Work) -> None:
        self._work = work
        self._runs: dict[str, list[LiveRun]] = {}
        self._stopped: dict[str, list[TableRecording]] = {}

    def shows(self, key: str, specs: list[RunSpec]) -> bool:
        return [run.spec for run in self._runs.get(key, [])] == specs

    def watch(self, key: str, specs: list[RunSpec]) -> list[LiveRun]:
        """Have these runs computed for a player, dropping those it showed before."""
        if not self.shows(key, specs):
            for other in self._runs.keys() - {WATCH, key} if key != WATCH else ():
                self._set_runs(other, [])
            self._set_runs(key, [live_run(spec) for spec in specs])
        return self._runs[key]

    def show_the_same(self, other: Players) -> None:
        """On the Watch page."""
        self._set_runs(WATCH, other._runs.get(WATCH, []))
        if stopped := other._stopped.get(WATCH):
            self._work.want(WATCH, [])
            self._stopped[WATCH] = stopped

    def _set_runs(self, key: str, runs: list[LiveRun]) -> None:
        self._work.want(key, [run.job for run in runs])
        self._stopped.pop(key, None)
        self._runs[key] = runs

    def recordings(self, key: str) -> list[TableRecording]:
        return self._stopped.get(key) or [run.recording for run in self._runs[key]]

    def stop(self, key: str) -> None:
        self._work.want(key, [])
        cuts = [cut for run in self._runs[key] if (cut := run.recording.stopped())]
        if len(cuts) == len(self._runs[key]):
            self._stopped[key] = cuts
        else:  # not begun, so there is nothing to keep
            self.resume(key)

    def resume(self, key: str) -> None:
        self._set_runs(key, self._runs[key])
