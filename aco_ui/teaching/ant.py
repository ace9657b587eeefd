"""One ant's tour, packed for web/ant.js."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from aco_core.datasets.entries import CATALOGUE
from aco_core.datasets.plain_sets import plain_set
from aco_core.engine.colony import Colony
from aco_core.engine.params import Params
from aco_core.engine.settings import RULE, RULE_PRESETS, SETTINGS
from aco_core.engine.trace import trace_tour
from aco_core.engine.trail_rules import DEPOSITS, ranking
from aco_core.phrases import rounded
from aco_core.spec import AnySpec
from aco_ui.figures import palette
from aco_ui.figures.projection import project
from aco_ui.player.scene import scatter_figure
from aco_ui.player.tours import drops_on_the_way

TITLE = "Inside one ant's head"
MOST_POINTS, MOST_CLASSES, MOST_ITERATIONS = 400, 12, 10


@dataclass
class AntState:
    run: str = CATALOGUE["tiny"].title
    iteration: int = 2  # in the first there is no trail yet
    ant: int = 4  # whose first choices are close calls


def _can_follow(spec: AnySpec) -> bool:
    n, p = spec.data.points.shape
    return p == 2 and n <= MOST_POINTS and spec.params.k <= MOST_CLASSES


def _traceable(spec: AnySpec) -> AnySpec:
    """The same run, with the paper's tour if its algorithm has another or none."""
    if spec.params.description.is_traceable:
        return spec
    return spec.with_params(replace(spec.params.with_algorithm("bacok"), patience=MOST_ITERATIONS))


def example_runs() -> dict[str, AnySpec]:
    """By their titles. The tiny set comes with each of the textbook's rules too."""
    runs = {
        CATALOGUE[name].title: AnySpec(plain_set(name), Params(k=CATALOGUE[name].k))
        for name in ("tiny", "clouds")
    }
    title, tiny = next(iter(runs.items()))
    return runs | {
        f"{title}, {preset.title}": tiny.restarted(**preset.settings)
        for name, preset in RULE_PRESETS.items()
        if name != RULE.default
    }


def runs_on_offer(watched: AnySpec) -> dict[str, AnySpec]:
    """The examples, and the Watch page's run if one of its ants can be followed."""
    if not _can_follow(watched):
        return example_runs()
    own = _traceable(watched)
    return example_runs() | {f"From Watch: {own.data.title}, {own.params.title}": own}


def _drop(colony: Colony, ant: int) -> dict[str, str]:
    """Under a rule by which ants mark whole partitions. It makes the tour, to learn their W."""
    params, w = colony.params, colony.step_phase().ant_w
    weights, place = DEPOSITS[params.deposit].weights, ranking(w).tolist().index(ant - 1)
    if weights is None:
        later = "The variant's own function lays the trail after the tour."
    elif weight := weights(params.ants)[place]:
        times = f"{weight:g} · " * (params.deposit != "all")
        amount = f"{times}Q/W = {rounded(weight * params.q / w[ant - 1], 3)}"
        end = f"in place {place + 1} with W = {rounded(w[ant - 1], 3)}"
        later = f"It will end {end}, and then drop {amount} on each of its choices."
    elif weights(params.ants).any():
        later = f"It will end in place {place + 1} of {params.ants}, too low to drop any."
    else:
        later = "After the tour, only the best partition so far is marked."
    line = "drop nothing yet: the trail is laid after the tour"
    return {"line": line, "sentence": f"Under this rule it drops nothing on the way. {later}"}


def tour_payload(spec: AnySpec, iteration: int, ant: int, backend: str = "auto") -> dict[str, Any]:
    """`iteration` and `ant` count from 1."""
    colony = spec.colony(backend=backend)
    while colony.iteration < iteration - 1 and not colony.done:
        colony.step()
    trace, params, view = trace_tour(colony, ant - 1), colony.params, project(spec.data)
    return {
        "id": f"{spec.data.fingerprint}/{spec[1:]}/{iteration}/{ant}",
        "figure": scatter_figure(view)["layout"],
        "points": view.points.tolist(),
        "palette": palette.colours(params.k),
        "shapes": palette.shapes(params.k),
        "settings": [
            vars(SETTINGS[name]) | {"value": getattr(params, name)} for name in ("alpha", "beta")
        ],
        "q": params.q,
        "rules": {
            "greed": params.greed,
            "floor": params.floor,
            "ownWeights": bool(params.description.attraction),
            "drop": None if drops_on_the_way(params) else _drop(colony, ant),
        },
        "trace": {name: array.tolist() for name, array in vars(trace).items()}
        | {"centroids": view(trace.centroids).tolist()},
    }
