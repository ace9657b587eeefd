"""Around the Watch page's player: the experiments, and the answer to the last change."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, NamedTuple

from aco_core.engine.settings import SETTINGS
from aco_core.engine.snapshot import Result
from aco_core.engine.starts import hashable
from aco_core.spec import AnySpec, Data, Spec
from aco_core.studies.run_verdicts import SEEDS
from aco_core.studies.scores import is_hit
from aco_ui.lessons import contrast, opening
from aco_ui.player.placing import can_place, placed
from aco_ui.player.recording import Recording
from aco_ui.teaching.knobs import Move, knob
from aco_ui.teaching.watch import SLIDERS, with_settings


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


class SeedTally(NamedTuple):
    """Of the runs on many seeds: how far they are, or what came of them."""

    text: str
    is_busy: bool


@dataclass
class LastRuns:
    """The run on show, and the one before it, which stays in the W plot as a grey line."""

    recording: str = ""
    current: Outline | None = None
    """Of that recording, once it has finished."""
    ghost: Outline | None = None

    def follow(self, recording: Recording) -> None:
        """A run that was left unfinished leaves the ghost as it was."""
        if self.recording != recording.id:
            self.recording, self.current, self.ghost = (
                recording.id,
                None,
                self.current or self.ghost,
            )
        if self.ghost and self.ghost.fingerprint != recording.spec.data.fingerprint:
            self.ghost = None
        if self.current is None and (result := recording.result) and result.finished:
            self.current = Outline.of(recording, result)
            if self.ghost and not contrast.differences(self.ghost.result, result):
                self.ghost = None

    def to_try_on_seeds(self, data: Data) -> list[Spec[Data]]:
        """The one before and the one on show, unless only their seeds differ."""
        if not self.current or self.current.fingerprint != data.fingerprint:
            return []
        specs = []
        for result in (outline.result for outline in (self.ghost, self.current) if outline):
            init = None if result.init is None else hashable(result.init)
            specs.append(Spec(data, result.params, changes=result.changes, init=init))
        return list(dict.fromkeys(specs))


def describe(
    runs: LastRuns,
    recording: Recording,
    controls: Collection[str],
    steering: bool,
    tally: SeedTally | None,
) -> dict[str, Any]:
    """For web/bench.js, once `runs` has followed the recording."""
    spec = recording.spec
    said = {
        "busy": bool(tally and tally.is_busy),
        "answer": _answer(runs, spec, tally),
        "ghost": runs.ghost and runs.ghost.curve,
        "placing": can_place(spec) and "more" in controls,
        "speedsUp": opening.is_on_stage(spec) and not steering,
        "knobs": [
            knob(SETTINGS[name], getattr(spec.last_params, name))
            for name in SLIDERS
            if name in controls and spec.params.description.uses(name)
        ],
    }
    if opening.is_on_stage(spec) and "experiments" in controls:
        chosen = opening.experiment_of(spec)
        said["diversity"] = chosen == opening.RESCUE
        said["choices"] = {
            "label": "Experiments",
            "names": list(opening.EXPERIMENTS),
            "chosen": chosen,
            "text": opening.EXPERIMENTS[chosen].question if chosen else opening.INVITATION,
        }
        if chosen and runs.current:
            text = opening.outcome(chosen, spec.data, runs.current.result)
            said["ending"] = {"text": text, "at": _reached_at(recording)}
    return said


def _reached_at(recording: Recording) -> float:
    """A hit is plain as soon as it comes. A miss is one only at the end."""
    reference, frames = recording.spec.data.reference_w, [one.about for one in recording.frames[1:]]
    assert reference
    return float(next((one for one in frames if is_hit(one["w"], reference)), frames[-1])["time"])


def _answer(runs: LastRuns, spec: AnySpec, tally: SeedTally | None) -> dict[str, str]:
    if runs.current is None:
        return {"change": "", "tally": "", "offer": ""}
    now = runs.current.result
    if runs.ghost:
        change = contrast.what_changed(runs.ghost.result, now)
    else:
        change = contrast.before_any_change(now, spec.data.reference_for(spec.params.k))
    if tally is None:
        return {"change": change, "tally": "", "offer": f"Try {SEEDS} seeds"}
    return {"change": change, "tally": tally.text, "offer": "Stop" if tally.is_busy else ""}


def after_move(spec: Spec[Data], move: Move, steered_step: int | None) -> Spec[Data] | None:
    """None if the move asks for no other run."""
    if (name := move.get("setting", "")) in SLIDERS:
        return with_settings(spec, {name: SETTINGS[name].check(move["value"])}, steered_step)
    if move.get("choice") in opening.EXPERIMENTS and opening.is_on_stage(spec):
        return Spec(spec.data, opening.params_for(move["choice"], spec.last_params), spec.seed)
    if move.get("centroid") in range(spec.params.k) and can_place(spec):
        return spec.restarted()._replace(init=placed(spec, move["centroid"], move["place"]))
    return None
