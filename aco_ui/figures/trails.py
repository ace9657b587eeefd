"""The travelling salesman's cities, with trails as thick as their pheromone."""

from __future__ import annotations

from itertools import combinations

import numpy as np
import plotly.graph_objects as go

from aco_core.arrays import Floats
from aco_core.engine.ant_system import Trails
from aco_ui.figures.base import figure
from aco_ui.figures.palette import ACCENT, MUTED


def trails_figure(cities: Floats, trails: Trails) -> go.Figure:
    # Widths are shares of the total, so the even trail of the start is thin everywhere.
    widths = 7 * len(cities) * trails.pheromone / np.triu(trails.pheromone, 1).sum()
    traces = [
        go.Scatter(
            x=cities[[a, b], 0],
            y=cities[[a, b], 1],
            mode="lines",
            line={"width": widths[a, b], "color": ACCENT},
            opacity=0.7,
            hoverinfo="skip",
        )
        for a, b in combinations(range(len(cities)), 2)
        if widths[a, b] > 0.05
    ]
    trip = cities[[*trails.best_route, *trails.best_route[:1]]]
    dashed = {"color": "#d55e00", "dash": "dash", "width": 2}
    traces += [
        go.Scatter(x=trip[:, 0], y=trip[:, 1], mode="lines", line=dashed, hoverinfo="skip"),
        go.Scatter(
            x=cities[:, 0], y=cities[:, 1], mode="markers", marker={"size": 16, "color": MUTED}
        ),
    ]
    margin = dict.fromkeys("lrtb", 8)
    hidden = {"visible": False}
    return figure(traces, 380, xaxis=hidden, yaxis=hidden | {"scaleanchor": "x"}, margin=margin)
