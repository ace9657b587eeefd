"""The Watch page's part in its player, with the runs on many seeds in the pool."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from aco_core.studies.rematch import Rematch
from aco_core.studies.study import Cell
from aco_ui.panels import watch
from aco_ui.player import replay
from aco_ui.player.table_recording import TableRecording
from aco_ui.teaching.bench import LastRuns, SeedTally, after_move, describe
from aco_ui.teaching.knobs import Move
from aco_ui.visit.visitor import Visitor
from aco_ui.visit.work import Task
from aco_ui.widgets.moves import Bench


@dataclass
class BenchState:
    runs: LastRuns = field(default_factory=LastRuns)
    rematch: Task[Rematch] = field(default_factory=Task)


def _tally(rematch: Task[Rematch]) -> SeedTally | None:
    is_busy = rematch.busy()  # read first, or the last result could come between two reads
    study, jobs = rematch.study, rematch.jobs
    if study is None:
        return None
    if is_busy:
        return SeedTally(f"{study.completed} of {study.total} runs…", True)
    return SeedTally((jobs and jobs.error) or study.sentence(), False)


def _describe(visitor: Visitor, recordings: list[TableRecording]) -> dict[str, Any]:
    (recording,), state = recordings, visitor.state(BenchState)
    if state.runs.recording != recording.id:
        state.rematch.hold(visitor.work, None)
    state.runs.follow(recording)
    steering = visitor.state(watch.WatchState).steering
    said = describe(state.runs, recording, visitor.controls, steering, _tally(state.rematch))
    if replay.differs(recording.run, visitor.workspace.stored_run):
        change = f"{replay.DIFFERS} Results shows the run as it was saved."
        said["answer"] = {"change": change, "tally": "", "offer": ""}
    return said


def _on_move(visitor: Visitor, move: Move) -> None:
    state = visitor.state(BenchState)
    if spec := after_move(visitor.spec, move, watch.steered_step(visitor)):
        visitor.set_spec(spec)
    elif move.get("seeds") and state.rematch.busy():
        state.rematch.hold(visitor.work, None)
    elif move.get("seeds") and (specs := state.runs.to_try_on_seeds(visitor.spec.data)):
        cells = [Cell(one.data, one.params, changes=one.changes, init=one.init) for one in specs]
        state.rematch.start(visitor.work, Rematch(cells))


BENCH = Bench(_describe, _on_move)
