"""What the player says about each phase."""

from __future__ import annotations

from aco_core.engine.params import Params
from aco_core.engine.snapshot import Snapshot
from aco_core.phrases import counted, rounded


def narrate_given_start(params: Params) -> str:
    who = "Every ant" if params.description.has_ants else params.title
    return f"{who} sets out from {counted(params.k, 'given centroid')}."


def narrate(now: Snapshot, during: Params, w_before: float) -> str:
    narration = during.description.phase(now.phase).narration
    sentence = narration if isinstance(narration, str) else narration(now, during)
    if now.best_w < w_before:
        news = "New best: W =" if during.description.has_ants else "W is now"
        sentence += f" {news} {rounded(now.best_w, 5)}."
    return sentence
