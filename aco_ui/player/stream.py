"""Packing frames for the browser, a chunk at a time."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from aco_core.datasets.entries import TEACHING_SETS
from aco_core.point_set import PointSet
from aco_core.studies.run_verdicts import race_verdict, verdict
from aco_ui.figures.palette import colours, shapes
from aco_ui.figures.projection import Projection, project
from aco_ui.player.frames import Frame
from aco_ui.player.recording import Recording
from aco_ui.player.scene import packed, scene
from aco_ui.player.tours import drops_on_the_way

CHUNK_BYTES = 500_000
RACE_SPEED = 4
"""Two runs have twice the steps, and a race is about who ends where."""


def _packed_frame(frame: Frame, before: Frame | None, view: Projection, follow: int | None) -> Any:
    """Parts that the frame before already had are left out."""

    def changed(part: str) -> bool:
        return before is None or getattr(frame, part) is not getattr(before, part)

    record = frame.about | {"colours": frame.colours.tolist()}
    for key, part in (("ants", "centroids"), ("best", "best_centroids")):
        if changed(part):  # relative to the origin, which float32 could not hold exactly
            record[key] = packed(view(getattr(frame, part)) - view.origin, "<f4")
    if changed("labels"):
        record["labels"] = packed(frame.labels, "u1")
    if changed("strays"):
        record["strays"] = packed(frame.strays, "<u2")
    if follow is not None and follow < len(frame.ant_labels) and changed("ant_labels"):
        record["followed"] = packed(frame.ant_labels[follow], "u1")
    if frame.heat and changed("heat"):
        record["shares"] = packed(frame.heat.shares, "u1")
        record["logs"] = packed(frame.heat.log_values, "<f4")
        record["sureness"] = packed(frame.heat.sureness, "u1")
    record["tour"] = frame.tour and {
        "starts": packed(view(frame.tour.starts) - view.origin, "<f4"),
        "order": packed(frame.tour.order, "<u2"),
        "choices": packed(frame.ant_labels, "u1"),
        "drops": packed(frame.tour.drops, "u1"),
        "marks": drops_on_the_way(frame.params),
    }
    return record


def _is_for_learners(data: PointSet) -> bool:
    """A teaching set, or the homework's, which alone has a reference but no name."""
    return data.name in TEACHING_SETS if data.name else data.reference_w is not None


def lane(
    title: str,
    recording: Recording,
    view: Projection,
    first: int = 0,
    follow: int | None = None,
    most_bytes: float = float("inf"),
) -> dict[str, Any]:
    """One run's frames from `first` on, with what the player needs to know about the run."""
    result = recording.result  # read before the frames: once it is set, they are complete
    frames = recording.frames[:]
    chunk: list[Any] = []
    size = 0
    for index in range(first, len(frames)):
        chunk.append(
            _packed_frame(frames[index], frames[index - 1] if index else None, view, follow)
        )
        parts = [*chunk[-1].values(), *(chunk[-1]["tour"] or {}).values()]
        size += 400 + sum(len(part) for part in parts if isinstance(part, str))
        if size > most_bytes:
            break
    data, params = recording.spec.data, recording.spec.params
    has_ants = params.description.has_ants
    return {
        "title": title,
        "k": params.k,
        "ants": recording.shown_ants if has_ants else 0,
        "allAnts": params.ants if has_ants else 0,
        "pairs": params.description.has_pair_trail,
        "patience": params.patience + 1
        if has_ants and params.patience < params.max_iterations
        else None,
        "palette": colours(params.k),
        "shapes": shapes(params.k),
        "origin": view.origin.tolist(),
        "reference": data.reference_for(params.k),
        "first": first,
        "frames": chunk,
        "computed": len(frames),
        "iteration": recording.iteration,
        "thinned": recording.thinned,
        "verdict": verdict(data, result, _is_for_learners(data)) if result else None,
        "stopped": bool(result and not result.finished),
    }


def _name_winner(lanes: list[dict[str, Any]], recordings: list[Recording]) -> None:
    """The run that ends last on screen says who won a race, so that nothing is given away."""
    if len(lanes) > 1 and all(one["verdict"] for one in lanes):
        runs = zip(lanes, recordings, strict=True)
        results = {one["title"]: own.result for one, own in runs if own.result}
        ends = [recording.frames[-1].about["time"] for recording in recordings]
        # Beside two gaps to the best, a third percentage would confuse a learner.
        said = race_verdict(results, with_margin=not _is_for_learners(recordings[0].spec.data))
        lanes[ends[1] >= ends[0]]["verdict"] += f" {said}"


def next_chunk(
    want: Mapping[str, Any],
    recordings: Mapping[str, Recording],
    options: dict[str, Any],
    data_id: str,
    start_id: str,
    most_bytes: float = CHUNK_BYTES,
) -> dict[str, Any]:
    """The answer to what web/player_component.js wants, of one run or a race, by their titles.

    Runs with one `start_id` share their past, so the player keeps its place among them.
    """
    runs = list(recordings.values())
    data = runs[0].spec.data
    chosen = want.get("view") if want.get("data") == data_id else None
    view = project(data, (int(chosen[0]), int(chosen[1])) if chosen else None)
    follow = want.get("follow")
    scene_id = f"{data_id}/{view.columns}"
    stream = f"{scene_id}/{follow}/{[recording.id for recording in runs]}"
    have = want["have"] if want.get("stream") == stream else [0] * len(runs)
    lanes = [
        lane(title, recording, view, first, follow, most_bytes)
        for (title, recording), first in zip(recordings.items(), have, strict=True)
    ]
    _name_winner(lanes, runs)
    return {
        "data": data_id,
        "sceneId": scene_id,
        "scene": None if want.get("scene") == scene_id else scene(data, view, "compact" in options),
        "stream": stream,
        "lineage": f"{data_id}/{start_id}",
        "lanes": lanes,
        "options": options,
    }
