"""The salesman's cities and his ants' trips, packed for web/salesman.js."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from aco_core.arrays import Floats
from aco_core.engine.ant_system import AntSystem, Trails
from aco_core.engine.settings import SETTINGS
from aco_ui.figures.base import axis, layout
from aco_ui.figures.palette import ACCENT, MUTED, TRAIL
from aco_ui.player.scene import packed

CITIES = np.random.RandomState(4).uniform(0, (16, 7), (14, 2))
ITERATIONS = 40
SLIDERS = {
    "alpha": replace(SETTINGS["alpha"], default=1.0, usual=(0, 4), step=0.25),
    "beta": replace(SETTINGS["beta"], default=2.0, meaning="How much it prefers a near city."),
    "rho": replace(SETTINGS["rho"], default=0.3),
}


@lru_cache(maxsize=16)
def trips(
    seed: int, alpha: float, beta: float, rho: float, local_update: bool = False
) -> dict[str, Any]:
    system = AntSystem(CITIES, seed, alpha=alpha, beta=beta, rho=rho, local_update=local_update)
    history = system.run(ITERATIONS)
    ending = f" It stops here: {system.agreeing} of {system.ants} ants make equally long trips."
    return {
        "id": f"{seed}/{alpha}/{beta}/{rho}/{local_update}",
        "cities": CITIES.tolist(),
        "figures": _figures(),
        "facts": _facts(history),
        "lengths": {
            "best": [trails.best_length for trails in history[1:]],
            "average": [float(trails.lengths.mean()) for trails in history[1:]],
        },
        "frames": [
            {
                "shares": packed(_shares(trails.pheromone), "<f4"),
                "routes": trails.routes.tolist(),
                "best": trails.best_route.tolist(),
                "text": f"The average trip is {trails.lengths.mean():.1f} long, and the best so "
                f"far (dashed) {trails.best_length:.1f}."
                + ending
                * (system.done and trails is history[-1])
                if trails.iteration
                else "Before the first trip, every road has the same faint scent.",
            }
            for trails in history
        ],
    }


def _facts(history: list[Trails]) -> dict[str, str]:
    """The numbers in the lesson's answer."""
    first, last = history[1], history[-1]
    on_best = _shares(last.pheromone)[last.best_route, np.roll(last.best_route, 1)].mean()
    means = {"first": first.lengths.mean(), "last": last.lengths.mean()}
    return {"share": f"{on_best:.0%}"} | {name: f"{mean:.1f}" for name, mean in means.items()}


def _shares(pheromone: Floats) -> Floats:
    """Scaled so that a road gets 1 if all scent lies evenly on one round trip."""
    roads = pheromone * (1 - np.eye(len(CITIES)))
    return 2 * len(CITIES) * roads / roads.sum()


def _figures() -> dict[str, Any]:
    numbers = list(range(1, len(CITIES) + 1))
    hidden = {"visible": False, "fixedrange": True}
    cities = {"x": CITIES[:, 0].tolist(), "y": CITIES[:, 1].tolist(), "text": numbers}
    cities |= {"marker": {"size": 22, "color": MUTED}, "textfont": {"color": "#000"}}
    grid = {"showgrid": False, "fixedrange": True, "ticks": "", "automargin": False}
    return {
        "colour": ACCENT,
        "scale": TRAIL,
        "best": {"mode": "lines", "line": {"color": "#d55e00", "dash": "dash", "width": 2}},
        "cities": cities | {"mode": "markers+text"},
        "map": layout(
            xaxis=hidden | {"range": [-0.5, 16.5]},
            yaxis=hidden | {"range": [-0.5, 7.5], "scaleanchor": "x"},
            margin=dict.fromkeys("lrtb", 4),
            hovermode=False,
        ),
        "curve": layout(
            xaxis=axis("iteration", fixedrange=True, automargin=False),
            yaxis=axis("", fixedrange=True, automargin=False, nticks=4),
            showlegend=True,
            legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
            margin={"l": 30, "r": 8, "t": 22, "b": 38, "autoexpand": False},
            hovermode=False,
        ),
        "table": {"type": "heatmap", "x0": 1, "y0": 1, "zmin": 0, "zmax": 1, "showscale": False},
        "grid": layout(
            xaxis=axis("to city", **grid),
            yaxis=axis("from city", autorange="reversed", **grid),
            margin={"l": 42, "r": 4, "t": 4, "b": 40},
            hovermode=False,
        ),
    }
