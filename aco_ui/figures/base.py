"""The look that all figures share, as plain values."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from aco_ui import escaping
from aco_ui.figures.palette import GRID
from aco_ui.figures.projection import Projection

CLEAR = "rgba(0,0,0,0)"


def axis(title: str = "", **more: Any) -> dict[str, Any]:
    look = {"gridcolor": GRID, "zeroline": False, "automargin": True, "exponentformat": "SI"}
    return look | {"title": {"text": title, "standoff": 6}} | more


def view_axis(view: Projection, side: int) -> dict[str, Any]:
    look, ticks = axis(escaping.plotly(view.titles[side])), view.ticks[side]
    if not ticks:
        return look
    return look | {"tickvals": list(ticks.values()), "ticktext": list(map(escaping.plotly, ticks))}


def ticks(texts: Sequence[str], **more: Any) -> dict[str, Any]:
    """An axis of texts, which may be alike or look like numbers."""
    look: dict[str, Any] = {"showgrid": False, "ticks": "", "fixedrange": True}
    return axis(tickvals=list(range(len(texts))), ticktext=list(texts), **look | more)


def layout(**more: Any) -> dict[str, Any]:
    return {
        "paper_bgcolor": CLEAR,
        "plot_bgcolor": CLEAR,
        "margin": {"l": 50, "r": 12, "t": 10, "b": 42},
        "showlegend": False,
        "hovermode": "closest",
        "legend": {"orientation": "h", "y": 1, "yanchor": "bottom", "x": 0},
    } | more


def form(below: float, traces: list[dict[str, Any]] | None = None, **layout: Any) -> dict[str, Any]:
    """In a chart narrower than `below`, these replace the traces and those parts of the layout."""
    return {"below": below, "data": traces, "layout": layout}
