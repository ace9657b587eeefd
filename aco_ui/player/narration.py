"""What the player says about each phase."""

from __future__ import annotations

import math

from aco_core.engine.lines import Lines
from aco_core.engine.params import Params
from aco_core.engine.snapshot import Snapshot
from aco_core.phrases import counted, rounded

PHASE_TITLES = {
    "start": "Start",
    "tour": "Tour",
    "evaporate": "Evaporate",
    "fade": "Evaporate",
    "intensify": "Intensify",
    "kmeans": "K-means",
    "align": "Align",
    "relocate": "Relocate",
    "polish": "Polish",
    "combine": "Combine",
    "review": "Review",
    "assign": "Assign",
    "recentre": "Re-centre",
}
_LEANINGS = {
    (True, True): "favouring near centroids and strong trails",
    (False, True): "favouring near centroids and ignoring the trail",
    (True, False): "following the trail, blind to distance",
    (False, False): "purely at random",
}
"""By whether α and β are above zero."""


def narrate_given_start(params: Params) -> str:
    who = "K-means sets" if params.algorithm == "kmeans" else "Every ant sets"
    return f"{who} out from {counted(params.k, 'given centroid')}."


def narrate(now: Snapshot, during: Params, w_before: float) -> str:
    sentence = _in_a_thorough_search(now, during) or _what_happened(now, during)
    if now.best_w < w_before:
        news = "W is now" if now.params.algorithm == "kmeans" else "New best: W ="
        sentence += f" {news} {rounded(now.best_w, 5)}."
    return sentence


def _in_a_thorough_search(now: Snapshot, params: Params) -> str | None:
    if now.lines is None:
        return None
    kept = f"{now.moves:,} of the tries paid" if now.moves else "no try paid"
    match now.phase:
        case "relocate":
            where = "and the trail strong" if params.alpha and now.trail.any() else ""
            return (
                f"Each ant tried spare centroids where the fit was poor {where}".strip()
                + f": {kept}."
            )
        case "align":
            return "The ants gave the same number to clusters in the same place."
        case "combine":
            return f"Each ant tried other ants' centroids, a neighbourhood at a time: {kept}."
        case "evaporate":
            return f"{params.rho:.0%} of the trail evaporated, and each ant marked its centroids."
        case "review":
            return _review(now, now.lines)
    return None


def _review(now: Snapshot, lines: Lines) -> str:
    ended = len(lines.ended)
    if lines.w == math.inf:
        after = "The winners of all lines now meet" if lines.is_final else "The ants start afresh"
        return f"Line {ended} of the search ended at W = {rounded(lines.ended[-1], 5)}. {after}."
    if lines.stagnation > now.params.patience:
        return "The last line has ended." if lines.is_final else "Enough lines ended at the same W."
    line = "The last line" if lines.is_final else f"Line {ended + 1}"
    if lines.stagnation:
        return f"{line} of the search has not gained for {counted(lines.stagnation, 'iteration')}."
    return f"{line} of the search is still gaining, so it goes on."


def _what_happened(now: Snapshot, params: Params) -> str:
    rho, moves = params.rho, now.moves
    match now.phase:
        case "start" if params.algorithm == "kmeans":
            return f"K-means puts {counted(params.k, 'centroid')} on random points."
        case "start":
            return (
                f"{counted(params.ants, 'ant')} each guessed {counted(params.k, 'centroid')} "
                "(cluster centres) at random."
            )
        case "tour" if params.algorithm == "bacok+" and now.iteration > 1:
            return "Every ant set out from the best centroids and sorted all points anew."
        case "tour":
            leaning = _LEANINGS[params.alpha > 0, params.beta > 0]
            return f"Every ant sorted all points into clusters, {leaning}."
        case "evaporate":
            return f"{rho:.0%} of the old trail evaporated, and the ants' new pheromone was added."
        case "fade":
            return f"{rho:.0%} of the trail evaporated."
        case "intensify":
            return "The best ant so far walked its choices again and left extra pheromone on them."
        case "kmeans":
            return "K-means tidied up after every ant: each point went to its nearest centroid."
        case "align" if moves:
            return (
                f"{counted(moves, 'ant')} renumbered clusters to match the best ant (our addition)."
            )
        case "align":
            return "All ants already number their clusters as the best ant does."
        case "relocate" if moves:
            return (
                f"The leading ant moved {counted(moves, 'spare centroid')} to where the "
                "fit was poor."
            )
        case "relocate":
            return "The leading ant tried moving a spare centroid elsewhere, but that did not help."
        case "polish":
            return "The ants moved single border points wherever that tightened the clusters."
        case "assign" if moves:
            return f"{counted(moves, 'point')} joined a nearer centroid."
        case "assign":
            return "No point has a nearer centroid, so K-means stops."
        case _:
            return "Each centroid moved to the middle of its points."
