"""One ant's tour, packed for web/ant.js."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from aco_core.datasets.catalogue import CATALOGUE
from aco_core.engine.settings import SETTINGS
from aco_core.engine.trace import trace_tour
from aco_core.results.run_spec import RunSpec
from aco_ui.figures import palette
from aco_ui.figures.projection import project
from aco_ui.player.scene import scatter_figure

MOST_POINTS, MOST_CLASSES, MOST_ITERATIONS = 400, 12, 10


@dataclass
class AntState:
    run: str = CATALOGUE["tiny"].title
    iteration: int = 2  # in the first there is no trail yet
    ant: int = 1


def can_follow(spec: RunSpec) -> bool:
    n, p = spec.data.points.shape
    return p == 2 and n <= MOST_POINTS and spec.params.k <= MOST_CLASSES


def traceable(spec: RunSpec) -> RunSpec:
    """The same run, with the paper's tour if its algorithm has another or none."""
    if spec.params.description.is_traceable:
        return spec
    return spec.with_params(replace(spec.params.with_algorithm("bacok"), patience=MOST_ITERATIONS))


def tour_payload(spec: RunSpec, iteration: int, ant: int) -> dict[str, Any]:
    """`iteration` and `ant` count from 1."""
    # On sets this small the NumPy form is quick, and need not wait for the compiler.
    colony = spec.colony(backend="numpy")
    while colony.iteration < iteration - 1 and not colony.done:
        colony.step()
    trace, params, view = trace_tour(colony, ant - 1), colony.params, project(spec.data)
    return {
        "id": f"{hash(spec)}/{iteration}/{ant}",
        "figure": scatter_figure(view)["layout"],
        "points": view.points.tolist(),
        "palette": palette.colours(params.k),
        "shapes": palette.shapes(params.k),
        "settings": [
            vars(SETTINGS[name]) | {"value": getattr(params, name)} for name in ("alpha", "beta")
        ],
        "q": params.q,
        "trace": {name: array.tolist() for name, array in vars(trace).items()}
        | {"centroids": view(trace.centroids).tolist()},
    }
