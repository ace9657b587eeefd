"""A snapshot cut down to what can be seen of it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from aco_core.arrays import Floats, Indices
from aco_core.engine.params import Params
from aco_core.engine.partition import astray, matching
from aco_core.engine.snapshot import Snapshot
from aco_ui.player.narration import narrate
from aco_ui.player.tours import Tour

HEAT_ROWS, PAIR_ROWS = 240, 150
MOST_ROWS_WITH_STRAYS = 2000
"""Among more, their lines would hide the points."""
Bytes = NDArray[np.uint8]


class Heat(NamedTuple):
    """Γ with rows sorted by h*'s classes, and neighbours averaged down to HEAT_ROWS."""

    shares: Bytes
    """Each row's deposits as shares of their sum (between pairs: of the largest), from 0 to 255."""
    log_values: NDArray[np.float32]
    sureness: Bytes
    """For each shown row, unsorted: the share of its deposits that lies on h*'s choice."""


@dataclass(frozen=True, eq=False)
class Frame:
    """A part that has not changed is the very object that the frame before holds."""

    about: dict[str, Any]
    params: Params
    colours: Indices
    centroids: Floats
    best_centroids: Floats
    labels: Bytes
    """Of the shown rows; 255 before the first phase."""
    strays: NDArray[np.uint16]
    """Those of them that have a nearer centroid than their own."""
    ant_labels: Bytes
    heat: Heat | None
    tour: Tour | None = None

    def bytes_beyond(self, before: Frame | None) -> int:
        held = {id(array) for array in before._arrays()} if before else set()
        return (
            2000
            + 32 * len(self.about["antW"])
            + sum(array.nbytes for array in self._arrays() if id(array) not in held)
        )

    def _arrays(self) -> list[NDArray[Any]]:
        return [
            self.centroids,
            self.best_centroids,
            self.labels,
            self.strays,
            self.ant_labels,
            *(self.heat or ()),
            *(self.tour or ()),
        ]


def _banded(values: Floats, most: int) -> Floats:
    """With neighbouring rows averaged down to so many."""
    bands = min(len(values), most)
    starts = np.arange(bands) * len(values) // bands
    means: Floats = np.add.reduceat(values, starts) / np.diff(starts, append=len(values))[:, None]
    return means


def _heat(now: Snapshot, rows: Indices, labels: Bytes) -> Heat:
    order = np.argsort(labels, kind="stable")
    trail, sorted_labels = now.trail[rows[order]], labels[order]
    if has_pairs := now.params.description.has_pair_trail:
        trail = trail[:, rows[order]]
    totals = (trail.max if has_pairs else trail.sum)(axis=1, keepdims=True)
    shares = 255 * (trail / np.where(totals > 0, totals, 1))
    sureness = np.zeros(len(rows), np.uint8)
    if has_pairs:
        sureness[order] = shares.mean(axis=1, where=sorted_labels[:, None] == sorted_labels).round()
        shares, trail = (_banded(_banded(one, PAIR_ROWS).T, PAIR_ROWS).T for one in (shares, trail))
    elif now.step:
        sureness[order] = shares[np.arange(len(rows)), sorted_labels].round()
    shares, values = _banded(shares, HEAT_ROWS), _banded(trail, HEAT_ROWS) + now.start_left
    logs = np.log10(values, out=np.full_like(values, np.nan), where=values > 0)
    return Heat(shares.round().astype(np.uint8), logs.astype(np.float32), sureness)


def _strays(now: Snapshot, points: Floats) -> NDArray[np.uint16]:
    if not now.step or len(points) > MOST_ROWS_WITH_STRAYS:
        return np.empty(0, np.uint16)
    return astray(points, now.best_centroids, now.best_labels).astype(np.uint16)


def _trail_stood_still(now: Snapshot, before: Frame) -> bool:
    is_next = now.step == before.about["step"] + 1
    return is_next and not now.params.description.phase(now.phase).changes_trail


def next_colours(now: Snapshot, colours: Indices, best_before: Floats) -> Indices:
    """Colours stay with places, although a new best ant may number its classes differently."""
    if now.step <= 1 or not now.params.description.has_ants:
        return colours
    if np.array_equal(now.best_centroids, best_before):
        return colours
    return colours[matching(now.best_centroids, best_before)]


def frame_of(
    now: Snapshot,
    phases: int,
    points: Floats,
    rows: Indices,
    colours: Indices,
    before: Frame | None,
) -> Frame:
    def reused(name: str, array: Any) -> Any:
        old = getattr(before, name, None)
        return old if old is not None and np.array_equal(old, array) else array

    labels = reused("labels", now.best_labels[rows].astype(np.uint8))
    algorithm = now.params.description
    if not algorithm.has_ants:
        heat = None
    elif before and labels is before.labels and _trail_stood_still(now, before):
        heat = before.heat
    else:
        heat = _heat(now, rows, labels)
    best = reused("best_centroids", now.best_centroids)
    same_best = before and labels is before.labels and best is before.best_centroids
    started = now.step > 0
    during = before.params if before else now.params  # a change may have come since
    about = {
        "step": now.step,
        "time": now.step / phases,
        "iteration": now.iteration,
        "phase": algorithm.phase(now.phase).title,
        "next": now.next_phase and algorithm.phase(now.next_phase).title,
        "text": narrate(now, during, (before and before.about["w"]) or np.inf),
        "glides": not algorithm.phase(now.phase).renumbers,
        "w": now.best_w if started else None,
        "antW": now.ant_w.tolist() if started else [],
        "ignored": now.params.alpha == 0 and not algorithm.attraction,
        "stagnation": now.stagnation,
    }
    return Frame(
        about=about,
        params=now.params,
        colours=colours,
        centroids=reused("centroids", now.centroids),
        best_centroids=best,
        labels=labels,
        strays=before.strays if before and same_best else _strays(now, points),
        ant_labels=reused("ant_labels", now.ant_labels[:, rows].astype(np.uint8)),
        heat=heat,
    )
