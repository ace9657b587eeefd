"""What the parts of the Tune page say and do alike."""

from __future__ import annotations

from aco_core.engine.params import Params
from aco_core.engine.settings import SETTINGS, TUNABLE
from aco_core.phrases import rounded
from aco_core.studies.experiment import Experiment
from aco_core.studies.scores import is_hit
from aco_ui.visit import sweeps
from aco_ui.visit.tuning import Tuning
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets import navigation
from aco_ui.widgets.shell import refusals


def heading(base: Params, varied: list[str], title: str) -> str:
    fixed = [
        SETTINGS[n].stated(getattr(base, n))
        for n in ("k", *TUNABLE, *base.rules())
        if n not in varied and base.description.uses(n)
    ]
    published = "" if base.align or not base.description.uses("align") else " as published"
    return f"{base.title}{published} on {title}, with {', '.join(fixed)}."


def watch(visitor: Visitor, tuning: Tuning, params: Params, seed: int | None = None) -> None:
    with refusals():
        sweeps.watch(visitor, tuning, params, seed)
        visitor.autoplay = True
        navigation.go_to("watch")


def what_a_hit_is(study: Experiment) -> str:
    best = rounded(study.reference_w)
    if study.subject.reference_w:
        return f"A hit is a run that ends at the best known W, {best}."
    if study.searched_w is None:
        until = "Until a thorough search has ended, runs" if study.data else "Runs"
        return f"{until} are scored against the lowest W among them."
    if is_hit(study.searched_w, study.reference_w):
        return f"A hit is a run that ends at the W that a thorough search found, {best}."
    return f"A hit is a run that ends at {best}, where one of them beat the thorough search."
