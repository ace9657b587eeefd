"""The runs of several algorithms on one set."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from aco_core.phrases import rounded
from aco_core.studies.scores import HIT_TOLERANCE, gap
from aco_ui.figures import palette
from aco_ui.figures.base import axis, figure


def _gap_axis(title: str) -> dict[str, Any]:
    """Logarithmic, with all hits on one line at its foot."""
    ticks = {HIT_TOLERANCE: "hit", 1e-4: "0.01%", 1e-2: "1%", 1: "100%", 100: "10,000%"}
    return axis(title, type="log", tickvals=list(ticks), ticktext=list(ticks.values()))


def _time_axis(milliseconds: pd.Series[float]) -> dict[str, Any]:
    """Logarithmic, from one round time to another. Plotly's own ticks would write 20 as 2."""
    low, high = milliseconds.min() / 1.1, milliseconds.max() * 1.1
    powers = np.arange(np.floor(np.log10(low)), np.ceil(np.log10(high)) + 1)
    times = np.outer(10**powers, (1, 2, 5) if high < 30 * low else (1,)).ravel()
    times = times[(times >= times[times <= low].max()) & (times <= times[times >= high].min())]
    return axis(
        "milliseconds a run",
        type="log",
        range=(np.log10(times[[0, -1]]) + np.array([-0.1, 0.1])).tolist(),
        tickvals=times.tolist(),
        ticktext=list(map(rounded, times)),
    )


def spread(rows: pd.DataFrame, w: np.ndarray[Any, Any]) -> go.Figure:
    """`w` has a row of runs for each of `rows`."""
    traces = [
        go.Box(
            x=np.maximum(gap(runs[~np.isnan(runs)], row.reference_w), HIT_TOLERANCE),
            name=row.algorithm,
            marker={"color": colour, "size": 5},
            boxpoints="all",
            pointpos=0,
            jitter=0.7,
            hoverinfo="name",
        )
        for row, runs, colour in zip(rows.itertuples(), w, palette.colours(len(w)), strict=True)
    ]
    return figure(
        traces, 280, xaxis=_gap_axis("W above the best"), yaxis=axis(autorange="reversed")
    )


def quality_against_time(rows: pd.DataFrame) -> go.Figure:
    traces = [
        go.Scatter(
            x=[1000 * row.seconds],
            y=[row.hit_rate],
            error_y={
                "array": [row.hit_high - row.hit_rate],
                "arrayminus": [row.hit_rate - row.hit_low],
                "thickness": 1,
            },
            name=row.algorithm,
            mode="markers",
            marker={"color": colour, "size": 14, "symbol": index % 5},
        )
        for index, (row, colour) in enumerate(
            zip(rows.itertuples(), palette.colours(len(rows)), strict=True)
        )
    ]
    return figure(
        traces,
        280,
        xaxis=_time_axis(1000 * rows["seconds"]),
        yaxis=axis("hit rate", tickformat=".0%", range=[-0.08, 1.08]),
        showlegend=True,
    )
