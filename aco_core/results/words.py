"""A run in plain words, for someone who never heard of inertia."""

from __future__ import annotations

import numpy as np
import pandas as pd

from aco_core.data.dataset import Dataset
from aco_core.data.findings import Finding, Kind
from aco_core.engine.params import ALGORITHMS, SETTINGS, TUNABLE
from aco_core.engine.snapshot import Result
from aco_core.phrases import counted, rounded
from aco_core.results.run import Run
from aco_core.results.traits import MOST_KNOWN_CLASSES
from aco_core.results.trust_words import trust_sentences
from aco_core.studies.scores import centroid_index, gap, is_hit

_SURPRISES = (Kind.MISSING_CODE, Kind.OUTLIERS, Kind.DROPPED_ROWS, Kind.LONG_TAIL)


def overview(run: Run) -> str:
    """How many groups there are, and how far to trust them."""
    sizes = run.sizes
    n = sum(sizes)
    if run.k == 1:
        return f"All {counted(n, 'row')} are in one group, so there is nothing to tell apart."
    extent = f"{min(sizes):,} to {max(sizes):,}" if min(sizes) < max(sizes) else f"{sizes[0]:,}"
    extent += " row" if extent == "1" else " rows"
    sentences = [
        f"The {n:,} rows fall into {run.k} groups of {extent}.",
        *trust_sentences(run),
    ]
    if left_out := len(run.groups) - n:
        sentences.append(f"Left out for missing cells: {counted(left_out, 'row')}.")
    return " ".join(sentences)


def what_was_done(data: Dataset) -> list[Finding]:
    """The findings: first those that need checking, then those that a user would not expect."""
    return sorted(data.findings, key=lambda found: (found.sure, found.kind not in _SURPRISES))


def choice_of_k(run: Run) -> str | None:
    """Why this K, if a search was made."""
    choice = run.data.k_choice
    if choice is None:
        return None
    if choice.best.k != run.k:
        sentence = f"K = {run.k} was given; left to ourselves we would choose {choice.best.k}."
    elif choice.best.islands > 1:
        sentence = f"Chose {run.k} groups: the best fit that keeps the clear gaps in the rows."
    else:
        sentence = (
            f"Chose {run.k} groups, which fit best; with no gap, another number may do as well."
        )
    if run.stands_in:
        sentence += (
            " The tightest groups would miss a gap, so K-means set out from those that show it."
        )
    return sentence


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
    line = f"{ending} after {counted(result.iterations, 'iteration')}: W = {rounded(result.w)}"
    reference = data.reference_for(result.params.k)
    if reference is None:
        share = f"{result.explained:.1%}" if result.inertia else "an undefined share"
        line += f", which explains {share} of the spread. No best W is known to compare with."
    elif is_hit(result.w, reference):
        line += ", the best known (gap 0%)."
    else:
        line += f", {rounded(100 * gap(result.w, reference), 2)}% above the best known."
    comparable = data.choices is None or len(data.label_names) == result.params.k
    if data.true_centroids is not None and comparable:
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
    parts += [] if result.init is None else ["given starting centroids"]
    parts.append(f"seed {result.seed}")
    parts += [change.describe() for change in result.changes]
    return ", ".join(parts)
