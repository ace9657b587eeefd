"""The runs of several contenders on one set."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from aco_core.arrays import Floats
from aco_core.phrases import one_line
from aco_core.studies.compared import percent
from aco_core.studies.scores import HIT_TOLERANCE
from aco_ui import escaping
from aco_ui.figures import narrow, palette
from aco_ui.figures.base import axis, ticks
from aco_ui.figures.figure import figure


def log_gap(gaps: Any) -> Floats:
    """With all hits on one line at the foot."""
    places: Floats = np.log10(np.maximum(np.asarray(gaps, float), HIT_TOLERANCE))
    return places


def gap_axis(gaps: Any, title: str) -> dict[str, Any]:
    """For values of `log_gap`, from one power of ten to another."""
    places = log_gap(gaps)
    low, high = int(np.floor(np.nanmin(places))), int(np.ceil(np.nanmax(places)))
    high = max(high, low + 1)
    powers = list(range(low, high + 1, -(-(high - low) // 3)))
    texts = ["hit" if 10.0**p <= HIT_TOLERANCE else percent(10.0**p) for p in powers]
    rim = 0.08 * (high - low)
    return axis(
        title, tickvals=powers, ticktext=texts, range=[low - rim, high + rim], fixedrange=True
    )


def tours_axis(tours: pd.Series[float], title: str) -> dict[str, Any]:
    """For their logarithms, with round numbers. Plotly's own ticks would write 20 as 2."""
    low, high = tours.min() / 1.25, tours.max() * 1.25
    steps = (1, 1.5, 2, 3, 5, 7) if high < 5 * low else (1, 2, 5) if high < 60 * low else (1,)
    marks = np.outer(10.0 ** np.arange(np.ceil(np.log10(high)) + 1), steps).ravel()
    marks = marks[(marks >= low) & (marks <= high) & (marks % 1 == 0)]
    return axis(
        title,
        range=np.log10([low, high]).tolist(),
        tickvals=np.log10(marks).tolist(),
        ticktext=[f"{mark:,.0f}" for mark in marks],
        fixedrange=True,
    )


def spread(titles: list[str], gaps: Floats) -> go.Figure:
    """`gaps` has a row of runs for each title."""
    traces = [
        go.Box(
            x=log_gap(runs[~np.isnan(runs)]).tolist(),
            y0=at,
            orientation="h",
            marker={"color": colour, "size": 5},
            boxpoints="all",
            pointpos=0,
            jitter=0.7,
            hoverinfo="skip",
        )
        for at, (runs, colour) in enumerate(zip(gaps, palette.colours(len(gaps)), strict=True))
    ]
    names = ticks([narrow.wrapped(one, 110, 2) for one in titles], range=[len(titles) - 0.5, -0.5])
    height = max(320, 60 + 36 * len(titles))
    return figure(traces, height, xaxis=gap_axis(gaps, "W above the best"), yaxis=names)


def convergence(curves: pd.DataFrame) -> go.Figure:
    groups, bands, lines = curves.groupby("contender", sort=False), [], []
    for (title, own), colour in zip(groups, palette.colours(len(groups)), strict=True):
        name, x = escaping.plotly(one_line(title, 28)), np.log10(own["tours"]).tolist()
        edge = [*log_gap(own["low"]).tolist(), *log_gap(own["high"])[::-1].tolist()]
        fill = {"fill": "toself", "fillcolor": colour, "opacity": 0.18, "showlegend": False}
        look = {"legendgroup": name, "hoverinfo": "skip", "mode": "none"}
        bands.append(go.Scatter(x=[*x, *x[::-1]], y=edge, **fill, **look))
        texts = [
            f"{name}<br>{percent(gap)} after {tours:,.0f} tours"
            for gap, tours in zip(own["median"], own["tours"], strict=True)
        ]
        look |= {"hoverinfo": "text", "mode": "lines" if x[1:] else "markers"}
        y = log_gap(own["median"]).tolist()
        lines.append(go.Scatter(x=x, y=y, name=name, text=texts, line={"color": colour}, **look))
    return figure(
        bands + lines,
        max(320, 60 + 36 * len(lines)),
        xaxis=tours_axis(curves["tours"], "tours"),
        yaxis=gap_axis(curves[["low", "high"]], "W above the best"),
        showlegend=True,
    )
