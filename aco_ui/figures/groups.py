"""Figures of a data set and of the groups found in it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from aco_core.arrays import Floats, Labels, sample_rows
from aco_core.phrases import one_line, with_its_answer
from aco_core.preparation.dataset import Dataset
from aco_core.results.describing.rows import row_name
from aco_core.results.run import Run
from aco_ui import escaping
from aco_ui.figures import palette
from aco_ui.figures.base import view_axis
from aco_ui.figures.figure import figure
from aco_ui.figures.projection import project, shown_rows

SVG_POINTS = 2500
"""These figures draw each point as an SVG node, which gets slow beyond a few thousand."""
LEGEND_ENTRIES = 12
DIMMED = 0.35
"""The opacity of the other groups, while one is selected."""


def group_colours(run: Run) -> list[str]:
    colours = palette.colours(int(run.colours.max()) + 1)
    return [colours[place] for place in run.colours]


def tick(text: str, most: int = 28) -> str:
    return escaping.plotly(one_line(text, most))


def plainly_numbered(run: Run, most: int = 36) -> list[str]:
    return [
        f"{number} · {with_its_answer(name, most)}" for number, name in enumerate(run.titles, 1)
    ]


def numbered(run: Run, most: int = 36) -> list[str]:
    return list(map(escaping.plotly, plainly_numbered(run, most)))


def is_lit(group: int, selected: int | None) -> bool:
    return selected in (None, group)


def sample_note(data: Dataset) -> str:
    n = len(data.points)
    return f" (a sample of {SVG_POINTS:,} of {n:,})" if n > SVG_POINTS else ""


def _called(data: Dataset, row: int) -> str:
    key = data.entities and data.entities.aggregation.key
    return escaping.plotly(row_name(data, key, row)) if key else f"Row {row + 1}"


def scatter(
    data: Dataset, labels: Labels | None, names: Sequence[str], colours: Sequence[str]
) -> go.Figure:
    view = project(data)
    picked = sample_rows(len(view.points), SVG_POINTS)
    points, rows = view.points[picked], shown_rows(data)[picked]
    if labels is None:
        labels, names, colours = np.zeros(len(data.points), np.int32), ["rows"], [palette.ACCENT]
    traces = []
    for group, (name, colour) in enumerate(zip(names, colours, strict=True)):
        own = labels[rows] == group
        marker = {"color": colour, "size": 7 if len(rows) < 600 else 4, "opacity": 0.8}
        traces.append(
            go.Scatter(
                x=points[own, 0],
                y=points[own, 1],
                name=tick(name),
                meta=group,
                text=[_called(data, row) for row in data.rows[rows[own]]],
                hoverinfo="text+name",
                mode="markers",
                marker=marker | {"symbol": palette.shape_of(colour)},
            )
        )
    across, upwards = view_axis(view, 0), view_axis(view, 1)
    legend = 1 < len(names) <= LEGEND_ENTRIES
    return figure(traces, 360, xaxis=across, yaxis=upwards, showlegend=legend)


def scatter_of_groups(run: Run, selected: int | None = None) -> go.Figure:
    """With each group's number at its centre, as a legend of long names would take the room."""
    colours = group_colours(run)
    picture = scatter(run.data, run.result.labels, run.titles, colours)
    for group, trace in enumerate(picture.data):
        trace.opacity = 1 if is_lit(group, selected) else DIMMED
    centres = project(run.data)(run.result.centroids)
    return picture.add_trace(rings(run, centres)).update_layout(showlegend=False)


def rings(run: Run, centres: Floats) -> go.Scatter:
    return go.Scatter(
        x=centres[:, 0],
        y=centres[:, 1],
        customdata=list(range(run.k)),
        text=[str(group + 1) for group in range(run.k)],
        hovertext=numbered(run, 60),
        hoverinfo="text",
        mode="markers+text",
        textfont={"color": "#1b2327", "size": 11},
        marker={"size": 21, "color": "#fff", "line": {"color": group_colours(run), "width": 3}},
    )
