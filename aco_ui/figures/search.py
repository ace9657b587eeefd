"""What a search of the settings has found. Each point can be picked, by click or by keyboard."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from aco_core.engine.params import Params
from aco_core.engine.settings import SETTINGS, stated
from aco_core.phrases import duration, share
from aco_core.studies.compared import percent
from aco_core.studies.findings import rows_with
from aco_core.studies.scores import HIT_TOLERANCE
from aco_core.studies.space import Space
from aco_ui.figures import narrow, palette
from aco_ui.figures.base import axis, ticks
from aco_ui.figures.comparison import gap_axis, log_gap, tours_axis
from aco_ui.figures.figure import figure

TICKS = 5


class Points(NamedTuple):
    figure: go.Figure
    rows: pd.DataFrame
    """With each point's `x`, `y` and `text`."""

    def cells(self) -> list[dict[str, Any]]:
        rows = self.rows.sort_values(["x", "y"])
        return [
            {"x": x, "y": y, "text": text.replace("<br>", ". "), "isLoose": True}
            for x, y, text in zip(rows["x"], rows["y"], rows["text"], strict=True)
        ]

    def at(self, point: dict[str, Any]) -> dict[Any, Any]:
        distances = np.hypot(self.rows["x"] - point["x"], self.rows["y"] - point["y"])
        return self.rows.to_dict("records")[int(np.argmin(distances))]


def importance(shares: dict[str, float]) -> go.Figure:
    bars = go.Bar(
        x=list(shares.values()),
        orientation="h",
        marker={"color": palette.ACCENT},
        text=list(map(share, shares.values())),
        textposition="outside",
        cliponaxis=False,
        hoverinfo="skip",
    )
    names = ticks([SETTINGS[name].label for name in shares], range=[len(shares) - 0.5, -0.5])
    most = 1.2 * max(shares.values()) or 1
    across = axis(tickformat=".0%", range=[0, most], fixedrange=True)
    margin = {"l": 50, "r": 12, "t": 4, "b": 24}
    return figure([bars], 40 + 26 * len(shares), xaxis=across, yaxis=names, margin=margin)


def _scatter(rows: pd.DataFrame, name: str, **look: Any) -> go.Scatter:
    place = {"x": rows["x"].tolist(), "y": rows["y"].tolist(), "text": rows["text"].tolist()}
    return go.Scatter(name=name, hoverinfo="text", **{"mode": "markers"} | place | look)


def trade_offs(rows: pd.DataFrame, names: list[str], marked: dict[str, Params]) -> Points:
    """`marked` has the settings that get a name in the legend."""
    texts = [
        f"{stated(row, names)}<br>Hit rate {row['hit_rate']:.0%} of {row['runs']} runs, "
        f"mean gap {percent(row['mean_gap'])}<br>"
        f"{row['tours']:,.0f} tours ({duration(row['seconds'])})"
        for row in rows.to_dict("records")
    ]
    rows = rows.assign(x=np.log10(rows["tours"]), y=log_gap(rows["mean_gap"]), text=texts)
    line = {"mode": "lines+markers", "line": {"shape": "hv", "color": palette.ACCENT}}
    traces = [
        _scatter(rows[~rows["unbeaten"]], "Others", marker={"color": palette.MUTED, "size": 9}),
        _scatter(rows[rows["unbeaten"]], "Unbeaten on both", marker={"size": 12}, **line),
    ]
    for (title, params), symbol in zip(marked.items(), ("square-open", "star-open"), strict=False):
        own = rows_with(rows, params, names)
        look = {"symbol": symbol, "size": 20, "color": "#d55e00", "line": {"width": 2}}
        traces.append(_scatter(own, title, marker=look))
    picture = figure(
        traces,
        270,
        xaxis=tours_axis(rows["tours"], "tours a run"),
        yaxis=gap_axis(rows["mean_gap"], "mean W above the best"),
        showlegend=True,
    )
    return Points(picture, rows)


def runs_map(runs: pd.DataFrame, space: Space, across: str, upwards: str) -> Points:
    """Dots, and no contours: the other settings differ from one dot to the next."""
    rows = runs.drop_duplicates([across, upwards])
    texts = [
        f"{stated(row, space.names)}<br>Seed {row['seed']}: "
        + ("a hit" if row["gap"] <= HIT_TOLERANCE else f"{percent(row['gap'])} above the best W")
        + f", {row['tours']:,} tours"
        for row in rows.to_dict("records")
    ]
    x, y = (space.place(name, rows[name]) for name in (across, upwards))
    rows, scale = rows.assign(x=x, y=y, text=texts), gap_axis(rows["gap"], "")
    look = {"color": log_gap(rows["gap"]).tolist(), "coloraxis": "coloraxis", "size": 9}
    bar = {"tickvals": scale["tickvals"], "ticktext": scale["ticktext"], "thickness": 14}
    colours = {"colorscale": "Viridis", "reversescale": True, "colorbar": bar}
    colours |= {"cmin": scale["range"][0], "cmax": scale["range"][1]}
    picture = figure(
        [_scatter(rows, "", marker=look | {"line": {"width": 0.5, "color": palette.MUTED}})],
        360,
        xaxis=_axis_of(space, across),
        yaxis=_axis_of(space, upwards),
        coloraxis=colours,
    )
    above = {"orientation": "h", "yref": "container", "y": 1, "yanchor": "top", "ypad": 2}
    narrow.add_form(
        picture,
        narrow.NARROW,
        coloraxis=colours | {"colorbar": bar | above | {"len": 0.9, "tickangle": 0}},
        margin={"l": 50, "r": 8, "t": 48, "b": 42},
    )
    return Points(picture, rows)


def _axis_of(space: Space, name: str) -> dict[str, Any]:
    setting = SETTINGS[name]
    tried = [space.settings(np.full(len(space.names), at))[name] for at in np.linspace(0, 1, TICKS)]
    values = list(space.ranges[name] if setting.options else dict.fromkeys(tried))
    marks = {"tickvals": space.place(name, values).tolist()}
    marks |= {"ticktext": list(map(setting.spelled, values))}
    return axis(setting.label, range=[-0.04, 1.04], fixedrange=True, **marks)
