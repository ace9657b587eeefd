"""A run in plain words, for someone who never heard of inertia."""

from __future__ import annotations

import numpy as np
import pandas as pd

from aco_core.arrays import Floats
from aco_core.data.dataset import Dataset
from aco_core.engine.params import ALGORITHMS, SETTINGS, TUNABLE
from aco_core.engine.snapshot import Result
from aco_core.phrases import counted, figure, listed
from aco_core.results.run import Run
from aco_core.studies.scores import centroid_index, gap, is_hit

NOTABLE, STRIKING = 0.4, 1.0
"""Differences from the overall mean, in standard deviations."""
MOST_TRAITS = 3
MOST_KNOWN_CLASSES = 50


def group_sizes(run: Run) -> list[int]:
    return [int(size) for size in np.bincount(run.result.labels, minlength=run.k)]


def contrasts(run: Run) -> Floats:
    """K×p: how far each group's mean lies from the overall mean, in standard deviations."""
    values = run.data.unscaled
    deviations = np.where(np.ptp(values, axis=0) > 0, values.std(axis=0), np.inf)
    return (run.means - values.mean(axis=0)) / np.where(deviations > 0, deviations, np.inf)


def overview(run: Run) -> str:
    sizes, n = group_sizes(run), len(run.data.points)
    if run.k == 1:
        return f"All {counted(n, 'row')} are in one group, so there is nothing to tell apart."
    extent = f"{min(sizes):,} to {max(sizes):,}" if min(sizes) < max(sizes) else f"{sizes[0]:,}"
    left_out = len(run.data.table.frame) - n
    return (
        f"The {n:,} rows fall into {run.k} groups of {extent} rows. The groups account for "
        f"{run.result.explained:.0%} of the differences between rows. {_separation(run)}"
    ) + (f" Left out for missing cells: {counted(left_out, 'row')}." if left_out else "")


def _separation(run: Run) -> str:
    score = run.scores["silhouette"]
    if score is None:
        return "With so few rows to a group, how well they are separated is undefined."
    if score > 0.7:
        return "They are very clearly separated."
    if score > 0.5:
        return "They are reasonably well separated."
    if score > 0.25:
        return "They overlap, so many rows could as well belong to a neighbouring group."
    return "They are hardly separated: read them as slices of one crowd, not as natural groups."


def group_sentences(run: Run) -> list[str]:
    """What sets each group apart, in the file's own units."""
    overall = run.data.unscaled.mean(axis=0)
    sentences = []
    for means, contrast in zip(run.means, contrasts(run), strict=True):
        traits = []
        for column in np.argsort(-np.abs(contrast), kind="stable")[:MOST_TRAITS]:
            if abs(contrast[column]) >= NOTABLE:
                degree = "much " if abs(contrast[column]) >= STRIKING else ""
                direction = "higher" if contrast[column] > 0 else "lower"
                ours, everyone = _told_apart(means[column], overall[column])
                traits.append(
                    f"{degree}{direction} {run.data.columns[column]} "
                    f"({ours} against {everyone} overall)"
                )
        sentences.append(
            f"Has {listed(traits)}." if traits else "Close to average in every column."
        )
    return sentences


def _told_apart(a: float, b: float) -> tuple[str, str]:
    digits = next((d for d in range(3, 15) if figure(a, d) != figure(b, d)), 15)
    return figure(a, digits), figure(b, digits)


def cross_table(run: Run) -> pd.DataFrame | None:
    """Rows of each known class in each group, unless there are too many classes to show."""
    known, classes = run.data.labels, run.data.label_names
    if known is None or len(classes) > MOST_KNOWN_CLASSES:
        return None
    counts = np.zeros((run.k, len(classes)), int)
    np.add.at(counts, (run.result.labels, known), 1)
    return pd.DataFrame(counts, index=run.names, columns=classes)


def verdict(data: Dataset, result: Result) -> str:
    """The closing line of a run: W, the gap to the reference and the centroid index."""
    ending = "Finished" if result.finished else "Stopped"
    line = f"{ending} after {counted(result.iterations, 'iteration')}: W = {figure(result.w)}"
    reference = data.reference_for(result.params.k)
    if reference is None:
        share = f"{result.explained:.1%}" if result.inertia else "an undefined share"
        line += f", which explains {share} of the spread. No best W is known to compare with."
    elif is_hit(result.w, reference):
        line += ", the best known (gap 0%)."
    else:
        line += f", {figure(100 * gap(result.w, reference), 2)}% above the best known."
    if data.true_centroids is not None:
        index = centroid_index(result.centroids, data.true_centroids)
        meaning = (
            f"{counted(index, 'cluster')} misplaced" if index else "one centroid per true class"
        )
        line += f" Centroid index {index}: {meaning}."
    return line


def settings_line(result: Result) -> str:
    params = result.params
    parts = [ALGORITHMS[params.algorithm], f"K = {params.k}"]
    if params.algorithm != "kmeans":
        parts += [f"{SETTINGS[name].symbol} = {getattr(params, name):g}" for name in TUNABLE]
        parts += [
            f"{SETTINGS[name].title} {value:g}"
            for name, value in params.choices().items()
            if name in SETTINGS and name not in ("k", *TUNABLE)
        ]
        parts += [] if params.align else ["no alignment"]
    parts.append(f"seed {result.seed}")
    parts += [change.describe() for change in result.changes]
    return ", ".join(parts)
