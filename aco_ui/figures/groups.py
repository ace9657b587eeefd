"""Figures of a data set and of the groups found in it."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from aco_core.arrays import Labels, sample_rows
from aco_core.data.dataset import Dataset
from aco_core.results.run import Run
from aco_core.results.traits import contrasts, in_own_words, typical_values
from aco_ui import escaping
from aco_ui.figures import palette
from aco_ui.figures.base import axis, figure, view_axis
from aco_ui.figures.projection import project, shown_rows

SVG_POINTS = 2500
"""These figures draw each point as an SVG node, which gets slow beyond a few thousand."""
PROFILE_COLUMNS = 14
LEGEND_ENTRIES = 12


def group_colours(run: Run) -> list[str]:
    colours = palette.colours(run.k)
    return [colours[place] for place in run.colours]


def _tick(text: str, most: int = 28) -> str:
    return escaping.plotly(text if len(text) <= most else text[: most - 1] + "…")


def _in_a_cell(text: str) -> str:
    """Plotly shrinks the text of all cells until the longest fits, so an answer is wrapped."""
    if not any(character.isalpha() for character in text):
        return escaping.plotly(text)
    lines = textwrap.wrap(text, 8, max_lines=3, placeholder="…")
    return "<br>".join(map(escaping.plotly, lines))


def profile_title(data: Dataset) -> str:
    some = ", in the columns that differ most" if len(data.features) > PROFILE_COLUMNS else ""
    logged = any(feature.encoding.tail for feature in data.features)
    return f"The average of each group{some}{' (for long tails, the median)' * logged}"


def sample_note(data: Dataset) -> str:
    n = len(data.points)
    return f" (a sample of {SVG_POINTS:,} of {n:,})" if n > SVG_POINTS else ""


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
                name=_tick(name),
                text=[f"Row {row + 1}" for row in data.rows[rows[own]]],
                hoverinfo="text+name",
                mode="markers",
                marker=marker | {"symbol": palette.shape_of(colour)},
            )
        )
    across, upwards = view_axis(view, 0), view_axis(view, 1)
    legend = 1 < len(names) <= LEGEND_ENTRIES
    return figure(traces, 360, xaxis=across, yaxis=upwards, showlegend=legend)


def profile(run: Run) -> go.Figure:
    """Each group's averages in the file's units, coloured by how unusual they are."""
    contrast = contrasts(run)
    telling = np.sort(np.argsort(-np.abs(contrast).max(axis=0), kind="stable")[:PROFILE_COLUMNS])
    means, features = typical_values(run)[:, telling], [run.data.features[at] for at in telling]
    rows = [f"{_tick(name)} ({size:,})" for name, size in zip(run.names, run.sizes, strict=True)]
    texts = [list(map(in_own_words, features, row)) for row in means]
    cells = go.Heatmap(
        z=np.vstack([contrast[:, telling], np.zeros(len(telling))]),
        text=[[_in_a_cell(text) for text in row] for row in texts],
        hovertext=[[escaping.plotly(text) for text in row] for row in texts],
        texttemplate="%{text}",
        textfont={"color": "#1b2327"},
        hoverinfo="text",
        zmin=-2,
        zmax=2,
        colorscale=[[0, "#6aa9d8"], [0.5, "#f4f2ec"], [1, "#eb9a4a"]],
        colorbar={
            "tickvals": [-1.8, 0, 1.8],
            "ticktext": ["low", "average", "high"],
            "thickness": 10,
        },
        xgap=2,
        ygap=2,
    )

    def ticks(texts: list[str]) -> dict[str, object]:
        return axis(
            tickvals=list(range(len(texts))),
            ticktext=texts,
            showgrid=False,
            ticks="",
            fixedrange=True,
        )

    return figure(
        [cells],
        min(130 + 38 * len(means), 130 + 22 * max(len(means), 14)),
        xaxis=ticks([_tick(feature.name) for feature in features]) | {"side": "top"},
        yaxis=ticks([*rows, "All rows"]) | {"autorange": "reversed"},
        margin={"l": 50, "r": 12, "t": 30, "b": 8},
    )
