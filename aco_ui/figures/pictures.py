"""The pictures that can stand beside the cards: the finding, a map, curves, or all points."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from aco_core.phrases import sentence_case
from aco_core.results.describing.places import Places, coordinates, places_of
from aco_core.results.describing.rows import name_column, row_name
from aco_core.results.describing.series import Series
from aco_core.results.describing.summary import ALL
from aco_core.results.headline import key_fact
from aco_core.results.run import Run
from aco_ui import escaping
from aco_ui.figures import columns, groups, palette
from aco_ui.figures.base import axis
from aco_ui.figures.figure import figure

MOST_BARS, MOST_TICKS = 10, 12


class Picture(NamedTuple):
    title: str
    draw: Callable[[int | None], go.Figure]
    """It is given the selected group."""


def pictures(run: Run) -> dict[str, Picture]:
    """By a short name. The one that says most of these groups comes first."""
    summaries, series, fact = run.description.summaries, run.description.series, key_fact(run)
    noun, found = run.data.noun, list[tuple[int, str, Picture]]()
    if (outcome := run.outcome_by_group) and fact.is_of_outcome and run.k <= MOST_BARS:
        if fact.is_concentration:
            title = f"Each group's share of {run.shares_are_of}, and of {outcome.whole}"
            bars = Picture(title, lambda group: columns.outcome_shares(run, outcome, group))
        else:
            bars = Picture(outcome.title, lambda group: columns.outcome_bars(run, outcome, group))
        found.append((0, "Outcome", bars))
    if (pair := coordinates(summaries)) and (
        places := places_of(run, summaries, groups.SVG_POINTS)
    ):
        title = f"Where the {run.data.nouns} lie" + " (a sample)" * (
            len(run.placed) > groups.SVG_POINTS
        )
        picture = Picture(title, lambda group: _map(run, places, group))
        found.append((1 if pair[0].is_clustered else 3, "Map", picture))
    if series:
        first = summaries[series.columns[0]]
        picture = Picture(curves_title(run, series), lambda group: _curves(run, series, group))
        found.append((1 if first.is_clustered else 3, "Curves", picture))
    title = f"Every {noun} as a point{groups.sample_note(run.data)}"
    found.append((2, "Points", Picture(title, lambda group: groups.scatter_of_groups(run, group))))
    return {name: picture for _, name, picture in sorted(found, key=lambda one: one[0])}


def curves_title(run: Run, series: Series) -> str:
    first = run.description.summaries[series.columns[0]]
    subject = series.subject if len(series.subject) > 4 else "value"
    unit = f" ({first.label.unit})" * bool(first.label.unit)
    span = f"{series.steps[0]} to {series.steps[-1]}"
    return f"{sentence_case(first.average)} {subject}{unit} of each group, from {span}"


def curve_figures(run: Run, series: Series) -> np.ndarray:
    """A row for each group, and a last for all rows."""
    return np.array([run.description.summaries[name].figures for name in series.columns]).T


def _opacity(group: int, selected: int | None) -> float:
    return 1 if groups.is_lit(group, selected) else groups.DIMMED


def _curves(run: Run, series: Series, selected: int | None) -> go.Figure:
    values, steps = curve_figures(run, series), list(map(escaping.plotly, series.steps))
    summaries = [run.description.summaries[name] for name in series.columns]
    names = [*groups.numbered(run, 60), f"All {run.data.nouns}"]
    looks = [{"color": colour, "width": 2.5} for colour in groups.group_colours(run)]
    looks.append({"color": palette.MUTED, "width": 1.5, "dash": "dot"})
    traces = [
        go.Scatter(
            x=series.places,
            y=values[group],
            meta=group,
            mode="lines",
            line=looks[group],
            opacity=_opacity(group, selected),
            hoverinfo="text",
            hovertext=[
                f"{names[group]}<br>{step}: {escaping.plotly(one.figure(group))}"
                for step, one in zip(steps, summaries, strict=True)
            ],
        )
        for group in [ALL, *range(run.k)]
    ]
    # Each curve is numbered at another step, so that the numbers do not cover each other.
    at = np.linspace(len(steps) - 1, 0, run.k + 1).round().astype(int)[:-1]
    centres = np.column_stack([np.array(series.places)[at], values[np.arange(run.k), at]])
    every = -(-len(steps) // MOST_TICKS)
    across = axis(tickvals=series.places[::every], ticktext=steps[::every], showgrid=False)
    return figure([*traces, groups.rings(run, centres)], 360, xaxis=across, yaxis=axis())


def _map(run: Run, places: Places, selected: int | None) -> go.Figure:
    column, size = name_column(run.data), 7 if len(places.rows) < 600 else 4
    traces = [
        go.Scatter(
            x=places.east[own],
            y=places.north[own],
            meta=group,
            name=groups.tick(run.titles[group]),
            text=[escaping.plotly(row_name(run.data, column, row)) for row in places.rows[own]],
            hoverinfo="text+name",
            mode="markers",
            opacity=_opacity(group, selected),
            marker={"color": colour, "size": size, "symbol": palette.shape_of(colour)},
        )
        for group, colour in enumerate(groups.group_colours(run))
        for own in [places.groups == group]
    ]
    centres = np.array([places.centre(group) or (np.nan, np.nan) for group in range(run.k)])
    across, upwards = (axis(groups.tick(one.label.text)) for one in (places.across, places.upwards))
    upwards |= {"scaleanchor": "x", "scaleratio": places.stretch}
    return figure([*traces, groups.rings(run, centres)], 360, xaxis=across, yaxis=upwards)
