"""Packing frames for the browser, a chunk at a time."""

from __future__ import annotations

from typing import Any

import numpy as np

from aco_core.datasets.catalogue import TEACHING_SETS
from aco_core.preparation.dataset import Dataset
from aco_core.results.method import verdict
from aco_core.results.run import Run
from aco_core.studies.verdicts import race_verdict
from aco_ui.figures.palette import colours, shapes
from aco_ui.figures.projection import Projection
from aco_ui.player.frames import Frame
from aco_ui.player.recording import Recording
from aco_ui.player.scene import packed
from aco_ui.player.tours import drops_on_the_way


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


def end_alike(run: Run, other: Run) -> bool:
    return np.array_equal(run.result.labels, other.result.labels)


def palette_of(recording: Recording, shown: Run | None) -> dict[str, list[str]]:
    """For a lane, so that its groups end in the colours of `shown`, the same run elsewhere."""
    run = recording.run
    if run is None or shown is None or not end_alike(run, shown):
        return {}
    places, most = shown.colours[run.colours.argsort()], int(shown.colours.max()) + 1
    looks = {"palette": colours(most), "shapes": shapes(most)}
    return {name: [look[place] for place in places] for name, look in looks.items()}


def _is_for_learners(data: Dataset) -> bool:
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
    run = recording.run  # read before the frames: once it is set, they are complete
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
        "verdict": verdict(data, run.result, _is_for_learners(data)) if run else None,
        "stopped": bool(run and not run.result.finished),
    }


def name_winner(lanes: list[dict[str, Any]], recordings: list[Recording]) -> None:
    """The run that ends last on screen says who won a race, so that nothing is given away."""
    if len(lanes) > 1 and all(one["verdict"] for one in lanes):
        runs = zip(lanes, recordings, strict=True)
        results = {one["title"]: recording.run.result for one, recording in runs if recording.run}
        ends = [recording.frames[-1].about["time"] for recording in recordings]
        # Beside two gaps to the best, a third percentage would confuse a learner.
        said = race_verdict(results, with_margin=not _is_for_learners(recordings[0].spec.data))
        lanes[ends[1] >= ends[0]]["verdict"] += f" {said}"
