"""Why a number of groups was chosen."""

from __future__ import annotations

from typing import Any

import plotly.graph_objects as go

from aco_core.data.k_choice import KChoice
from aco_ui.figures import palette
from aco_ui.figures.base import axis, figure

_TITLES = ("parts with gaps between", "silhouette", "W: look for the bend")
_DOMAINS = ([0, 0.28], [0.36, 0.64], [0.72, 1])


def why_this_k(choice: KChoice, in_use: int) -> go.Figure:
    largest = max(10, 1.5 * choice.best.k, in_use, *(c.k for c in choice.runners_up(in_use)))
    tried = sorted(candidate for candidate in choice.ranked if candidate.k <= largest)
    ks = [candidate.k for candidate in tried]

    def line(
        panel: int, name: str, values: list[Any], colour: str, guide: bool = False
    ) -> go.Scatter:
        suffix = str(panel + 1) if panel else ""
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
        line(1, "one crowd of the same shape", [c.crowd for c in tried], "#e69f00", guide=True),
        line(1, "silhouette", [c.silhouette for c in tried], "#d55e00"),
        line(2, "W", [c.w for c in tried], "#0072b2"),
    ]
    axes, marks = {}, []
    for suffix, title, domain in zip(("", "2", "3"), _TITLES, _DOMAINS, strict=True):
        axes[f"xaxis{suffix}"] = axis("K", domain=domain, dtick=1 + max(ks) // 12)
        axes[f"yaxis{suffix}"] = axis(title, anchor=f"x{suffix}", rangemode="tozero")
        where = {
            "x0": in_use,
            "x1": in_use,
            "y0": 0,
            "y1": 1,
            "xref": f"x{suffix}",
            "yref": "paper",
        }
        marks.append(where | {"type": "line", "line": {"dash": "dot", "color": palette.MUTED}})
    return figure(traces, 280, showlegend=True, shapes=marks, **axes)
