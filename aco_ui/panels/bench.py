"""Around the Watch page's player: the experiments, and the answer to the last change."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from aco_core.engine.settings import SETTINGS
from aco_core.engine.snapshot import Result
from aco_core.engine.starts import hashable
from aco_core.preparation.dataset import Dataset
from aco_core.results.run_spec import RunSpec
from aco_core.studies.rematch import SEEDS, Rematch
from aco_core.studies.scores import is_hit
from aco_core.studies.study import Cell
from aco_ui.lessons import contrast, opening
from aco_ui.panels import watch
from aco_ui.player import replay
from aco_ui.player.placing import can_place, placed
from aco_ui.player.recording import Recording
from aco_ui.visit.visitor import Visitor
from aco_ui.visit.work import Task
from aco_ui.widgets.moves import Bench, Move, knob


class Outline(NamedTuple):
    """What is kept of a finished run: neither its data nor its frames."""

    fingerprint: str
    result: Result
    curve: dict[str, list[float]]

    @classmethod
    def of(cls, recording: Recording, result: Result) -> Outline:
        frames = [frame.about for frame in recording.frames[1:]]
        parts = {"x": "time", "y": "w", "diversity": "diversity"}
        curve = {name: [frame[part] for frame in frames] for name, part in parts.items()}
        return cls(recording.spec.data.fingerprint, result, curve)

    def cell(self, data: Dataset) -> Cell:
        init = None if self.result.init is None else hashable(self.result.init)
        return Cell(data, self.result.params, changes=self.result.changes, init=init)


@dataclass
class BenchState:
    recording: str = ""
    current: Outline | None = None
    """Of that recording, once it has finished."""
    ghost: Outline | None = None
    rematch: Task[Rematch] = field(default_factory=Task)


def _follow(visitor: Visitor, recording: Recording) -> BenchState:
    """A run that was left unfinished leaves the ghost as it was."""
    state = visitor.state(BenchState)
    if state.recording != recording.id:
        state.recording, state.current, state.ghost = (
            recording.id,
            None,
            state.current or state.ghost,
        )
        state.rematch.hold(visitor.work, None)
    if state.ghost and state.ghost.fingerprint != recording.spec.data.fingerprint:
        state.ghost = None
    if state.current is None and (run := recording.run) and run.result.finished:
        state.current = Outline.of(recording, run.result)
        if state.ghost and not contrast.differences(state.ghost.result, run.result):
            state.ghost = None
    return state


def _describe(visitor: Visitor, recordings: list[Recording]) -> dict[str, Any]:
    (recording,) = recordings
    spec, state = recording.spec, _follow(visitor, recording)
    shown = visitor.controls
    busy = state.rematch.busy()  # read first, or the last result could come between two reads
    said = {
        "busy": busy,
        "answer": _answer(state, spec, busy),
        "ghost": state.ghost and state.ghost.curve,
        "placing": can_place(spec) and "more" in shown,
        "knobs": [
            knob(SETTINGS[name], getattr(spec.last_params, name))
            for name in watch.SLIDERS
            if name in shown and spec.params.description.uses(name)
        ],
    }
    if replay.differs(recording.run, visitor.workspace.stored_run):
        change = f"{replay.DIFFERS} Results shows the run as it was saved."
        said["answer"] = {"change": change, "tally": "", "offer": ""}
    if opening.is_on_stage(spec) and "experiments" in shown:
        chosen = opening.experiment_of(spec)
        said["diversity"] = chosen == opening.RESCUE
        said["choices"] = {
            "label": "Experiments",
            "names": list(opening.EXPERIMENTS),
            "chosen": chosen,
            "text": opening.EXPERIMENTS[chosen].question if chosen else opening.INVITATION,
        }
        if chosen and state.current and (run := recording.run):
            said["ending"] = {"text": opening.outcome(chosen, run), "at": _reached_at(recording)}
    said["speedsUp"] = opening.is_on_stage(spec) and not visitor.state(watch.WatchState).steering
    return said


def _reached_at(recording: Recording) -> float:
    """A hit is plain as soon as it comes. A miss is one only at the end."""
    reference, frames = recording.spec.data.reference_w, [one.about for one in recording.frames[1:]]
    assert reference
    return float(next((one for one in frames if is_hit(one["w"], reference)), frames[-1])["time"])


def _answer(state: BenchState, spec: RunSpec, busy: bool) -> dict[str, str]:
    if state.current is None:
        return {"change": "", "tally": "", "offer": ""}
    now, study, jobs = state.current.result, state.rematch.study, state.rematch.jobs
    if state.ghost:
        change = contrast.what_changed(state.ghost.result, now)
    else:
        change = contrast.before_any_change(now, spec.data.reference_for(spec.params.k))
    if study is None:
        return {"change": change, "tally": "", "offer": f"Try {SEEDS} seeds"}
    if busy:
        return {
            "change": change,
            "tally": f"{study.completed} of {study.total} runs…",
            "offer": "Stop",
        }
    return {"change": change, "tally": (jobs and jobs.error) or study.sentence(), "offer": ""}


def _on_move(visitor: Visitor, move: Move) -> None:
    spec = visitor.spec
    if move.get("setting") in watch.SLIDERS:
        name = move["setting"]
        watch.apply(visitor, {name: SETTINGS[name].check(move["value"])}, shown=())
    elif move.get("choice") in opening.EXPERIMENTS and opening.is_on_stage(spec):
        params = opening.params_for(move["choice"], spec.last_params)
        visitor.set_spec(RunSpec(spec.data, params, spec.seed))
    elif move.get("centroid") in range(spec.params.k) and can_place(spec):
        start = placed(spec, move["centroid"], move["place"])
        visitor.set_spec(spec.restarted()._replace(init=start))
    elif move.get("seeds"):
        _start_or_stop_rematch(visitor)


def _start_or_stop_rematch(visitor: Visitor) -> None:
    state, data = visitor.state(BenchState), visitor.spec.data
    if state.rematch.busy():
        state.rematch.hold(visitor.work, None)
    elif state.current and state.current.fingerprint == data.fingerprint:
        cells = [outline.cell(data) for outline in (state.ghost, state.current) if outline]
        state.rematch.start(
            visitor.work, Rematch(list(dict.fromkeys(cells)))
        )  # a seed is no setting


BENCH = Bench(_describe, _on_move)
