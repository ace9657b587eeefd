"""Why a number of groups was chosen."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from aco_core.preparation.k_choice import KChoice
from aco_ui.figures import narrow, palette
from aco_ui.figures.base import axis
from aco_ui.figures.figure import figure

_TITLES = ("parts with gaps between", "silhouette", "W: look for the bend")
_SUFFIXES = ("", "2", "3")
_ACROSS = ([0, 0.28], [0.36, 0.64], [0.72, 1])
_DOWN = ([0.73, 1], [0.365, 0.635], [0, 0.27])
_WHOLE = ([0.0, 1.0],) * 3
STACKED_BELOW = 760


def why_this_k(choice: KChoice, in_use: int) -> go.Figure:
    largest = max(10, 1.5 * choice.best.k, in_use, *(c.k for c in choice.runners_up(in_use)))
    tried = sorted(candidate for candidate in choice.ranked if candidate.k <= largest)
    ks = [candidate.k for candidate in tried]

    def line(
        panel: int, name: str, values: list[Any], colour: str, guide: bool = False
    ) -> go.Scatter:
        suffix = _SUFFIXES[panel]
        return go.Scatter(
            x=ks,
            y=values,
            name=name,
            mode="lines" if guide else "lines+markers",
            line={"color": colour, "dash": "dash" if guide else "solid"},
            showlegend=guide,
            xaxis=f"x{suffix}",
            yaxis=f"y{suffix}",
        )

    traces = [
        line(0, "if every group stood apart", ks, palette.MUTED, guide=True),
        line(0, "parts", [c.islands for c in tried], palette.ACCENT),
        line(1, "similar data with no groups", [c.crowd for c in tried], "#e69f00", guide=True),
        line(1, "silhouette", [c.silhouette for c in tried], "#d55e00"),
        line(2, "W", [c.w for c in tried], "#0072b2"),
    ]

    def axes(across: Sequence[list[float]], down: Sequence[list[float]]) -> dict[str, Any]:
        found = {}
        for suffix, title, x, y in zip(_SUFFIXES, _TITLES, across, down, strict=True):
            steps = {"dtick": 1 + max(ks) // 12, "tickangle": 0}
            found[f"xaxis{suffix}"] = axis("K", anchor=f"y{suffix}", domain=x, **steps)
            found[f"yaxis{suffix}"] = axis(title, anchor=f"x{suffix}", domain=y, rangemode="tozero")
        return found

    mark = {"type": "line", "x0": in_use, "x1": in_use, "y0": 0, "y1": 1}
    mark |= {"line": {"dash": "dot", "color": palette.MUTED}}
    marks = [mark | {"xref": f"x{suffix}", "yref": f"y{suffix} domain"} for suffix in _SUFFIXES]
    picture = figure(traces, 280, showlegend=True, shapes=marks, **axes(_ACROSS, _WHOLE))
    return narrow.add_form(picture, STACKED_BELOW, height=660, **axes(_WHOLE, _DOWN))
