"""What is said at the end of a run, of a race, and of a setting that was tried on many seeds."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from aco_core.arrays import Floats
from aco_core.engine.lines import ENOUGH_AGREEING, MOST_LINES
from aco_core.engine.snapshot import Result
from aco_core.phrases import counted, rounded, share
from aco_core.point_set import PointSet
from aco_core.studies.scores import (
    HIT_TOLERANCE,
    centroid_index,
    could_be_chance,
    found_in,
    gap,
    is_hit,
    wins_and_losses,
)

SEEDS = 20
NEAR_THE_BEST = 0.01
"""Further off, well placed centroids hide misplaced points, and are nothing to praise."""


def verdict(data: PointSet, result: Result, for_learners: bool = False) -> str:
    """The closing line of a run: W, the gap to the reference and the centroid index.

    In place of the index, learners hear when W was reached.
    """
    ending = "Finished" if result.finished else "Stopped"
    line = f"{ending} after {counted(result.iterations, 'iteration')}: W = {rounded(result.w)}"
    reference = data.reference_for(result.params.k)
    if reference is None:
        explained = f"{result.explained:.1%}" if result.inertia else "an undefined share"
        line += f", which explains {explained} of the spread."
        line += "" if result.lines else " No best W is known to compare with."
    elif is_hit(result.w, reference):
        line += ", the best known." if for_learners else ", the best known (gap 0%)."
    else:
        line += f", {rounded(100 * gap(result.w, reference), 2)}% above the best known."
    line += f" {agreement(result)}" if result.lines else ""
    if for_learners:
        has_gone_on = result.params.description.has_ants and result.finished and not result.lines
        if has_gone_on and (last_gain := found_in(result)) < result.iterations:
            line += f" W last fell in iteration {last_gain}."
        return line
    if data.true_centroids is not None and len(data.true_centroids) == result.params.k:
        if index := centroid_index(result.centroids, data.true_centroids):
            line += f" Centroid index {index}: {counted(index, 'cluster')} misplaced."
        elif reference is None or gap(result.w, reference) < NEAR_THE_BEST:
            line += " Centroid index 0: one centroid per true class."
    return line


def agreement(result: Result) -> str:
    """What the lines of a thorough search say about whether more effort would pay."""
    same, lines = result.agreeing_lines, len(result.lines)
    count = f"{same} of {counted(lines, 'independent line')} of search ended at this W"
    if same >= ENOUGH_AGREEING:
        return f"{count}, so more effort is unlikely to pay."
    if not result.finished or lines < MOST_LINES:
        return f"{count}; the search ended before it could tell whether more effort would pay."
    spread = rounded(100 * gap(float(np.median(result.lines)), result.w), 2)
    return (
        f"{count}, and the typical line {spread}% above it. "
        "More ants or another seed may find a slightly lower one."
    )


def race_verdict(results: Mapping[str, Result], with_margin: bool = True) -> str:
    """Which of two runs on the same data won, by their titles."""
    (title, best), (_, other) = sorted(results.items(), key=lambda entry: entry[1].w)
    if not (best.finished and other.finished):
        return "A stopped race has no winner."
    if is_hit(other.w, best.w):
        return "A tie: both end at the same W."
    if not with_margin:
        return f"This race goes to “{title}”."
    return f"The winner on this seed: {title}, with a W {share(1 - best.w / other.w)} lower."


def seeds_verdict(data: PointSet, ks: Sequence[int], w: Floats) -> str:
    """`w` has a row of seeds for the setting before, if there was one, and for that in force."""
    known = [data.reference_for(k) for k in ks]
    # Only runs with the same K can be compared.
    references = [one or w[np.equal(ks, k)].min() for one, k in zip(known, ks, strict=True)]
    scores = []
    for own, reference in zip(w, references, strict=True):
        typical = gap(float(np.median(own)), reference)
        note = f" (typically {rounded(100 * typical, 2)}% above it)" * bool(typical > HIT_TOLERANCE)
        scores.append((f"{(gap(own, reference) <= HIT_TOLERANCE).sum()} of {len(own)}", note))
    target = "the best known W" if all(known) else "the lowest W found"
    if len(set(ks)) > 1:
        target = "the best W for their K"
    (hits, above), (earlier, was_above) = scores[-1], scores[0]
    if len(scores) == 1:
        return f"{hits} seeds hit {target}{above}."
    sentence = f"{hits} seeds hit {target} now{above}, and {earlier} before{was_above}."
    duel = wins_and_losses(gap(w, references[0]))
    if ks[0] == ks[1] and scores[0] != scores[1] and could_be_chance(*duel):
        sentence += " Chance could explain that."
    return sentence
