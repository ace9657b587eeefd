"""What sets each group apart, in the table's own units and words."""

from __future__ import annotations

import numpy as np
import pandas as pd

from aco_core.arrays import Floats
from aco_core.data.findings import Role
from aco_core.data.levels import levels_of
from aco_core.data.transform import Feature
from aco_core.phrases import amount, listed, quoted
from aco_core.results.run import Run

NOTABLE, STRIKING = 0.4, 1.0
"""Differences from the overall mean, in standard deviations."""
TELLING_SHARE = 0.2
"""How much commoner than overall a value must be in a group to describe it."""
MOST_TRAITS = 3
MOST_KNOWN_CLASSES = 50


def contrasts(run: Run) -> Floats:
    """K×p: how far each group's mean lies from the overall mean, in standard deviations."""
    points = run.data.points
    deviations = np.where(np.ptp(points, axis=0) > 0, points.std(axis=0), np.inf)
    offsets: Floats = run.result.centroids - points.mean(axis=0)
    return offsets / np.where(deviations > 0, deviations, np.inf)


def typical_values(run: Run) -> Floats:
    """A row for each group and a last for all: means, but medians where a long tail would rule."""
    unscaled, labels = run.data.unscaled, run.result.labels
    values = np.vstack([run.means, unscaled.mean(axis=0)])
    for at, feature in enumerate(run.data.features):
        if feature.encoding.tail:
            column = pd.Series(unscaled[:, at])
            values[:, at] = [*column.groupby(labels).median(), column.median()]
    return values


def group_sentences(run: Run) -> list[str]:
    """One for each group."""
    features, (*typical, overall) = run.data.features, typical_values(run)
    sentences = []
    for means, contrast, also in zip(typical, contrasts(run), _descriptions(run), strict=True):
        # Of a category with many values, those that a group lacks say little.
        telling = [
            at
            for at in np.argsort(-np.abs(contrast), kind="stable")
            if abs(contrast[at]) >= NOTABLE
            and (contrast[at] > 0 or len(features[at].encoding.shares) < 2)
        ]
        traits = [
            _trait(features[at], contrast[at], means[at], overall[at])
            for at in telling[:MOST_TRAITS]
        ]
        sentence = f"Has {listed(traits)}." if traits else "Close to average in every column."
        sentences.append(f"{sentence} {also}".strip())
    return sentences


def _trait(feature: Feature, contrast: float, mean: float, overall: float) -> str:
    column, levels = feature.encoding.column, feature.encoding.levels
    if feature.level is not None:
        level = feature.level if contrast > 0 else levels[0]
        mean, overall = (mean, overall) if contrast > 0 else (1 - mean, 1 - overall)
        return f"{quoted(level)} for {column} ({mean:.0%} against {overall:.0%} overall)"
    degree = "much " if abs(contrast) >= STRIKING else ""
    lead = f"{degree}{'higher' if contrast > 0 else 'lower'} {column}"
    if levels:
        return f"{lead} (around {quoted(in_own_words(feature, mean))})"
    ours, everyone = _told_apart(mean, overall)
    ours = f"typically {ours}" if feature.encoding.tail else ours
    return f"{lead} ({ours} against {everyone} overall)"


def in_own_words(feature: Feature, mean: float) -> str:
    """A mean as a share, as the nearest answer, or as a short number."""
    if feature.level is not None:
        return f"{mean:.0%}"
    if levels := feature.encoding.levels:
        return levels[round(mean) - 1]
    return amount(mean, 3 if abs(mean) < 100 else 4)


def _descriptions(run: Run) -> list[str]:
    """For each group, the values of unclustered categories that most of its rows have."""
    data, placed = run.data, run.groups >= 0
    found: list[list[tuple[float, str]]] = [[] for _ in range(run.k)]
    for column, role in data.roles.items():
        if role.role not in (Role.CATEGORY, Role.ORDERED, Role.CLASS) or column in data.columns:
            continue
        codes, levels = levels_of(data.table.frame[column][placed])
        if not 0 < len(levels) <= MOST_KNOWN_CLASSES:
            continue
        counts = np.zeros((run.k, len(levels) + 1))
        np.add.at(counts, (run.groups[placed], codes), 1)  # blanks count in the last place
        shares = counts[:, :-1] / counts.sum(axis=1, keepdims=True)
        excess = shares - counts[:, :-1].sum(axis=0) / counts.sum()
        for group, top in enumerate(excess.argmax(axis=1)):
            if shares[group, top] > 0.5 and excess[group, top] >= TELLING_SHARE:
                text = f"{shares[group, top]:.0%} have {quoted(levels[top])} for {column}"
                found[group].append((excess[group, top], text))
    best = ([text for _, text in sorted(texts, reverse=True)[:2]] for texts in found)
    return [f"Of its rows, {listed(texts)}." if texts else "" for texts in best]


def _told_apart(a: float, b: float) -> tuple[str, str]:
    digits = next((d for d in range(3, 15) if amount(a, d) != amount(b, d)), 3)
    return amount(a, digits), amount(b, digits)
