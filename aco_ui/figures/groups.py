"""Figures of a data set and of the groups found in it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from aco_core.arrays import Labels, sample_rows
from aco_core.phrases import one_line
from aco_core.preparation.dataset import Dataset
from aco_core.results.describing.rows import row_name
from aco_core.results.describing.summary import ALL
from aco_core.results.run import Run
from aco_ui import escaping
from aco_ui.figures import narrow, palette
from aco_ui.figures.bands import Bands, in_a_cell
from aco_ui.figures.base import figure, frame_around, ticks, view_axis
from aco_ui.figures.projection import project, shown_rows

SVG_POINTS = 2500
"""These figures draw each point as an SVG node, which gets slow beyond a few thousand."""
PROFILE_COLUMNS = 14
LEGEND_ENTRIES = 12
DIMMED = 0.35
"""The opacity of the other groups, while one is selected."""
BAND_WIDTHS = (280, 340, 440, 600)
"""The profile has a form for a chart of each of these widths, up to the one that it needs."""
CONTRAST = ("#6aa9d8", "#f4f2ec", "#eb9a4a")
_SCALE = {"tickvals": [-1.8, 0, 1.8], "ticktext": ["low", "average", "high"], "thickness": 10}
_CELLS: dict[str, Any] = {
    "type": "heatmap",
    "texttemplate": "%{text}",
    # Without a size, Plotly shrinks the text of all cells until the longest has room to spare.
    "textfont": {"color": "#1b2327", "size": 12},
    "hoverinfo": "text",
    "zmin": -2,
    "zmax": 2,
    "colorscale": list(zip((0, 0.5, 1), CONTRAST, strict=True)),
    "xgap": 2,
    "ygap": 2,
}


def group_colours(run: Run) -> list[str]:
    colours = palette.colours(int(run.colours.max()) + 1)
    return [colours[place] for place in run.colours]


def tick(text: str, most: int = 28) -> str:
    return escaping.plotly(one_line(text, most))


def plainly_numbered(run: Run, most: int = 36) -> list[str]:
    return [f"{number} · {one_line(name, most)}" for number, name in enumerate(run.titles, 1)]


def numbered(run: Run, most: int = 36) -> list[str]:
    return list(map(escaping.plotly, plainly_numbered(run, most)))


def is_lit(group: int, selected: int | None) -> bool:
    return selected in (None, group)


def profile_title(run: Run, most: int = PROFILE_COLUMNS) -> str:
    measures = run.description.measures(most + 1)
    some = ", in the columns that differ most" if len(measures) > most else ""
    skewed = any(summary.medians is not None for summary, _ in measures)
    return f"The average of each group{some}{' (for skewed columns, the median)' * skewed}"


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
    rings = go.Scatter(
        x=centres[:, 0],
        y=centres[:, 1],
        customdata=list(range(run.k)),
        text=[str(group + 1) for group in range(run.k)],
        hovertext=numbered(run, 60),
        hoverinfo="text",
        mode="markers+text",
        textfont={"color": "#1b2327", "size": 11},
        marker={"size": 21, "color": "#fff", "line": {"color": colours, "width": 3}},
    )
    return picture.add_trace(rings).update_layout(showlegend=False)


def profile(run: Run, selected: int | None = None) -> go.Figure:
    """Each group's averages in the file's units, coloured by how unusual they are."""
    measures, rows = run.description.measures(PROFILE_COLUMNS), [*range(run.k), ALL]
    texts = [[summary.in_own_words(row, at) for summary, at in measures] for row in rows]
    names = [*plainly_numbered(run), f"All {run.data.nouns}"]
    titles = [summary.title(at, 28) for summary, at in measures]
    cells: dict[str, list[list[Any]]] = {
        "z": [[summary.contrasts[row, at] for summary, at in measures] for row in rows],
        "customdata": [[row] * len(measures) for row in rows],
        "hovertext": [[escaping.plotly(text) for text in row] for row in texts],
    }
    lines = [[in_a_cell(text, 8 * narrow.LETTER) for text in row] for row in texts]
    least_row = 8 + max(map(narrow.height_of, lines))
    picture = figure(
        [_CELLS | cells | {"text": lines, "colorbar": _SCALE}],
        round(max(150 + max(min(38 * len(rows), 22 * 14), least_row * len(rows)), 360)),
        xaxis=ticks(list(map(escaping.plotly, titles)), side="top"),
        yaxis=ticks(list(map(escaping.plotly, names)), autorange="reversed"),
        margin={"l": 50, "r": 12, "t": 30, "b": 8},
        shapes=frame_around(selected),
    )
    longest = max(len(line) for row in lines for text in row for line in text.split("<br>"))
    beside = 100 + narrow.LETTER * max(map(narrow.letters, names))
    needed = max(beside + len(titles) * (3 + narrow.LETTER * max(longest, 3)), narrow.NARROW)
    _add_bands(picture, Bands(names, titles, texts, cells, selected), needed)
    return picture


def _add_bands(picture: go.Figure, table: Bands, needed: int) -> None:
    """With the groups down or across, whichever needs fewer bands."""
    below_it = {"orientation": "h", "yref": "container", "y": 0, "yanchor": "bottom", "ypad": 4}
    look = _CELLS | {"textfont": _CELLS["textfont"] | narrow.FONT, "colorbar": _SCALE | below_it}
    widths = [width for width in BAND_WIDTHS if width < needed]
    for width, below in zip(widths, [*widths[1:], needed], strict=True):
        forms = (bands.form(width, look) for bands in (table, table.turned()))
        best = min(forms, key=lambda form: (len(form["traces"]), form["height"]))
        narrow.add_form(picture, below, **best)
