"""A sweep as a map, or as a curve if only one setting varies."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple, Protocol

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from aco_core.arrays import Floats
from aco_core.engine.settings import SETTINGS, stated
from aco_core.phrases import duration
from aco_core.studies.scores import RARE_HITS
from aco_core.studies.sweep import Sweep
from aco_ui.figures import narrow
from aco_ui.figures.base import axis
from aco_ui.figures.figure import figure
from aco_ui.figures.palette import ACCENT

PANELS_ACROSS = 3
PANEL_PIXELS = 260
"""The least width of a panel beside another, with its share of the margins."""
CONTOUR_VALUES = 7
"""With fewer on an axis, contours would show shapes that nobody has measured."""
RIM = 0.03
"""Of an axis, around the contours. Plotly takes no click beyond it, and dots lie on their edge."""


class Measure(NamedTuple):
    title: str
    format: str
    higher_is_better: bool = False


MEASURES = {
    "hit_rate": Measure("Hit rate", ".0%", True),
    "median_gap": Measure("Median gap", ".2~%"),
    "tours": Measure("Tours", ",.0f"),
    "seconds": Measure("Seconds", ".2~g"),
}


class Grid(Protocol):
    """A sweep, or one of the paper's maps."""

    axes: dict[str, list[Any]]

    def varied(self) -> list[str]: ...

    def settings_matter(self) -> bool: ...


def _places(sweep: Grid, name: str) -> list[Any]:
    """Of a setting's values on its axis. Words stand at 0, 1, 2 and so on."""
    values = sweep.axes[name]
    return list(range(len(values))) if SETTINGS[name].options else values


def value_at(sweep: Grid, name: str, place: Any) -> Any:
    return sweep.axes[name][int(place)] if SETTINGS[name].options else place


def can_have_contours(sweep: Grid) -> bool:
    names = sweep.varied()[:2]
    return len(names) == 2 and all(len(sweep.axes[name]) >= CONTOUR_VALUES for name in names)


def _placed(sweep: Grid, rows: pd.DataFrame) -> pd.DataFrame:
    """With what each cell says, and with places for its settings."""
    names, has_dots = sweep.varied()[:3], sweep.settings_matter()
    places = {
        name: rows[name].map(sweep.axes[name].index) for name in names if SETTINGS[name].options
    }
    hover = [_hover(row, names, has_dots) for row in rows.to_dict("records")]
    return rows.assign(hover=hover, contender=rows["contender"] & has_dots, **places)


def telling_measure(sweep: Sweep) -> str:
    """Where few cells hit often, a map of hits is dark, with some lucky spots."""
    rates = sweep.summary()["hit_rate"].dropna()
    are_rare = len(rates) > 0 and rates.quantile(0.9) < RARE_HITS
    return "median_gap" if are_rare else "hit_rate"


def cells_of(sweep: Grid, rows: pd.DataFrame) -> list[dict[str, Any]]:
    """For the keyboard: where each cell lies, and what it says."""
    return [
        dict(zip(("x", "y", "panel"), (row[name] for name in sweep.varied()), strict=False))
        | {"text": row["hover"].replace("<br>", ". ")}
        for row in _placed(sweep, rows).to_dict("records")
    ]


def _dots(rows: pd.DataFrame, x: str, y: str, **place: Any) -> go.Scatter:
    rows = rows[rows["contender"]]
    look = {"size": 7, "color": "white", "line": {"width": 1.5, "color": "black"}}
    return go.Scatter(
        x=rows[x],
        y=rows[y],
        mode="markers",
        marker=look,
        hoverinfo="skip",
        cliponaxis=False,
        showlegend=False,
        **place,
    )


def _hover(row: Mapping[Any, Any], names: list[str], has_dots: bool) -> str:
    where = stated(row, names)
    if not row["runs"]:
        return f"{where}<br>Not run yet; coloured like its neighbour."
    lines = [
        where,
        f"Hit rate {row['hit_rate']:.0%} of {row['runs']} runs "
        f"(95% interval {row['hit_low']:.0%} to {row['hit_high']:.0%})",
    ]
    if "tours" in row:
        effort = f"{row['tours']:,.0f} tours ({duration(row['seconds'])})"
        lines.append(f"Median gap {row['median_gap']:.2%}, {effort}")
    return "<br>".join(lines + ["Cannot be told from the best"] * (has_dots and row["contender"]))


def _filled(grid: Floats) -> Floats:
    """Cells still to come take their nearest neighbour's value: a coarse map that sharpens."""
    from scipy.ndimage import distance_transform_edt

    if np.isnan(grid).all():
        return grid
    filled: Floats = grid[tuple(distance_transform_edt(np.isnan(grid), return_indices=True)[1])]
    return filled


def sweep_figure(sweep: Grid, rows: pd.DataFrame, measure: str, contour: bool) -> go.Figure:
    """`rows` is the summary, cut down to one value of any fourth and fifth setting."""
    names, rows = sweep.varied()[:3], _placed(sweep, rows)
    if len(names) == 1:
        return _curve(sweep, rows, names[0], measure).add_trace(_dots(rows, names[0], measure))
    panels = list(rows.groupby(names[2])) if len(names) > 2 else [(None, rows)]
    about = MEASURES[measure]
    # A few hopeless settings would otherwise take the whole range of colours.
    top = rows[measure].quantile(0.6 if measure == "median_gap" else 1)
    top = 1 if measure == "hit_rate" else top if top > 0 else 1e-6
    # Left to choose its own levels, Plotly paints a flat map in the lowest colour.
    levels = {"start": top / 10, "end": 0.91 * top, "size": top / 10}
    traces: list[Any] = []
    titles = []
    for index, (value, panel) in enumerate(panels):
        suffix = str(index + 1) if index else ""
        grid = panel.pivot(index=names[1], columns=names[0], values=[measure, "hover"])
        place = {"x": _places(sweep, names[0]), "y": _places(sweep, names[1]), "meta": value}
        place |= {"z": _filled(grid[measure].to_numpy(float))}
        place |= {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}"}
        cells = go.Heatmap(text=grid["hover"].to_numpy(), hoverinfo="text", **place)
        if contour:
            # Contours end in the middle of the outer cells, so unseen cells take the pointer.
            lines = go.Contour(line_width=0.3, contours=levels, hoverinfo="skip", **place)
            traces += [
                lines.update(coloraxis="coloraxis"),
                cells.update(opacity=0, showscale=False),
            ]
        else:
            traces.append(cells.update(coloraxis="coloraxis"))
        traces.append(_dots(panel, names[0], names[1], xaxis=f"x{suffix}", yaxis=f"y{suffix}"))
        if value is not None:
            title = {
                "text": f"<b>{SETTINGS[names[2]].stated(value_at(sweep, names[2], value))}</b>",
                "showarrow": False,
            }
            title |= {"xref": f"x{suffix} domain", "yref": f"y{suffix} domain", "x": 0.5, "y": 1}
            titles.append(title | {"yanchor": "bottom"})
    colours: dict[str, Any] = {
        "colorscale": "Viridis",
        "reversescale": not about.higher_is_better,
        "cmin": 0,
    }
    colours |= {
        "cmax": top,
        "colorbar": {"tickformat": about.format, "thickness": 14},
    }
    if measure == "median_gap" and rows[measure].max() > top:
        colours["colorbar"] |= {"ticksuffix": " or more", "showticksuffix": "last"}
    x, y = (_map_axis(sweep, name, contour) for name in names[:2])
    across = min(len(panels), PANELS_ACROSS)
    picture = figure(
        traces,
        coloraxis=colours,
        annotations=titles,
        margin={"l": 50, "r": 12, "t": 24, "b": 42},
        **_arranged(len(panels), across, x, y),
    )
    if across > 2:
        narrow.add_form(picture, PANEL_PIXELS * across, **_arranged(len(panels), 2, x, y))
    above = {"orientation": "h", "yref": "container", "y": 1, "yanchor": "top", "ypad": 2}
    above |= {"x": 0, "xanchor": "left", "xpad": 0, "len": 0.88, "tickangle": 0}
    above |= {"tickmode": "linear", "tick0": 0.1 * top, "dtick": 0.4 * top}
    return narrow.add_form(
        picture,
        narrow.NARROW,
        coloraxis=colours | {"colorbar": colours["colorbar"] | above},
        margin={"l": 50, "r": 4, "t": 64 if titles else 44, "b": 42},
        **_arranged(len(panels), 1, x, y),
    )


def _arranged(count: int, across: int, x: dict[str, Any], y: dict[str, Any]) -> dict[str, Any]:
    """The layout of so many panels with these axes."""
    down = -(-count // across)
    grid = {"rows": down, "columns": across, "pattern": "independent", "xgap": 0.12, "ygap": 0.3}
    layout: dict[str, Any] = {"height": 390 if down == 1 else 300 * down, "grid": grid}
    for index in range(count):
        suffix = str(index + 1) if index else ""
        layout[f"xaxis{suffix}"] = x
        layout[f"yaxis{suffix}"] = y | ({"title": {"text": ""}} if index % across else {})
    return layout


def _axis_of(sweep: Grid, name: str, **more: Any) -> dict[str, Any]:
    if SETTINGS[name].options:
        more |= {"tickvals": _places(sweep, name), "ticktext": sweep.axes[name]}
    return axis(SETTINGS[name].label, **more)


def _map_axis(sweep: Grid, name: str, contour: bool) -> dict[str, Any]:
    """With a set range, as Plotly would leave a wide margin around the dots."""
    values = _places(sweep, name)
    rim = RIM * (values[-1] - values[0])
    halves = (values[1] - values[0]) / 2, (values[-1] - values[-2]) / 2
    edges = (rim, rim) if contour else halves
    span = [values[0] - edges[0], values[-1] + edges[1]]
    return _axis_of(sweep, name, showgrid=False, fixedrange=True, range=span)


def _curve(sweep: Grid, rows: pd.DataFrame, name: str, measure: str) -> go.Figure:
    line = go.Scatter(
        x=rows[name], y=rows[measure], text=rows["hover"], hoverinfo="text", showlegend=False
    )
    mode = "markers" if SETTINGS[name].options else "lines+markers"
    line.update(mode=mode, connectgaps=True, marker={"size": 11, "color": ACCENT})
    if measure == "hit_rate":
        above, below = rows["hit_high"] - rows[measure], rows[measure] - rows["hit_low"]
        line.update(error_y={"array": above, "arrayminus": below, "thickness": 1})
    about = MEASURES[measure]
    # With room below zero, or half of a dot there would take no click.
    upwards = axis(about.title, tickformat=about.format, autorangeoptions={"include": 0})
    return figure([line], 390, xaxis=_axis_of(sweep, name), yaxis=upwards)
