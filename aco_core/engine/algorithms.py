"""Each algorithm as a way to start and a list of phases."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from aco_core.engine import baco, bacok_plus, kmeans
from aco_core.engine.params import THOROUGH, Params
from aco_core.engine.plain import LEAST_GAIN
from aco_core.engine.swarm import Swarm
from aco_core.engine.thorough import Search

Action = Callable[[Swarm], None]


@dataclass(frozen=True)
class Recipe:
    start: Action
    phases: dict[str, Action]
    least_gain: float = LEAST_GAIN
    """The relative fall of W that resets the stagnation counter."""
    prepare: Action | None = None
    """Called first, also where starting centroids are given."""


def recipe_for(params: Params) -> Recipe:
    if params.algorithm == "kmeans":
        return Recipe(
            kmeans.start_on_objects, {"assign": kmeans.assign, "recentre": kmeans.recentre}
        )
    if params.effort == THOROUGH:
        search = Search()
        steps = (search.relocate, search.align, search.combine, search.evaporate, search.review)
        return Recipe(
            search.scatter, {step.__name__: step for step in steps}, prepare=search.prepare
        )
    if params.algorithm == "bacok+":
        # No alignment phase: ants that set out from h* already share its numbering.
        return Recipe(
            kmeans.start_on_objects,
            {
                "tour": bacok_plus.tour_from_best,
                "kmeans": baco.descend,
                "relocate": bacok_plus.relocate,
                "polish": bacok_plus.polish,
                "fade": baco.fade,
                "intensify": bacok_plus.intensify,
            },
            bacok_plus.WORTHWHILE_GAIN,
        )
    phases: dict[str, Action] = {
        "tour": baco.tour,
        "evaporate": baco.evaporate,
        "intensify": baco.intensify,
    }
    if params.algorithm == "bacok":
        phases["kmeans"] = baco.descend
    if params.align:
        phases["align"] = baco.align
    return Recipe(baco.start_in_box, phases)
