"""What the player is sent once for a data set: the points, and the figures it fills in."""

from __future__ import annotations

import base64
from copy import deepcopy
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from aco_core import limits
from aco_core.point_set import PointSet
from aco_ui.figures.base import axis, form, layout, view_axis
from aco_ui.figures.palette import ACCENT, MUTED, TRAIL
from aco_ui.figures.projection import Projection, shown_rows

LONGEST_HOVER = 60
LEGEND_BESIDE = 430
"""From this many pixels on, a small curve has room for its legend on the right."""
_hovers: WeakKeyDictionary[PointSet, list[str] | None] = WeakKeyDictionary()


def packed(values: ArrayLike, kind: str) -> str:
    return base64.b64encode(np.asarray(values).astype(kind).tobytes()).decode()


def scene(data: PointSet, view: Projection, compact: bool = False) -> dict[str, Any]:
    """`compact` is for small panels, which go without what a lesson does not need."""
    rows, truth = shown_rows(data), data.true_centroids
    n = len(data.points)
    if data not in _hovers:  # a class shares its set
        captions = data.captions(rows)
        _hovers[data] = captions and [caption[:LONGEST_HOVER] for caption in captions]
    whole = f"a sample of {n:,} rows" if data.is_sample else f"{n:,} rows; all are clustered"
    figures = {"scatter": scatter_figure(view), "heatmap": _HEATMAP, "convergence": _CONVERGENCE}
    return {
        "points": packed(view.points, "<f8"),
        "rows": packed(data.rows_of(rows) + 1, "<u4"),
        "hover": _hovers[data],
        "truth": None if truth is None or len(truth) > limits.CLUSTERS else view(truth).tolist(),
        "columns": data.feature_names if data.points.shape[1] > 2 else [],
        "view": view.columns,
        "sample": f"Showing {len(rows):,} of {whole}." if len(rows) < n or data.is_sample else "",
        "trail": TRAIL,
    } | (_compact(figures) if compact else figures)


def _compact(figures: dict[str, Any]) -> dict[str, Any]:
    figures = deepcopy(figures)
    scatter, heatmap, convergence = (figure["layout"] for figure in figures.values())
    scatter["margin"] = dict.fromkeys("lrtb", 2)
    scatter["xaxis"]["visible"] = scatter["yaxis"]["visible"] = False
    figures["heatmap"]["data"][0]["showscale"] = False
    heatmap["margin"] |= {"l": 22, "r": 4, "t": 2, "b": 36}
    usual = {part: deepcopy(convergence[part]) for part in ("margin", "legend")}
    convergence["meta"] = {"forms": [form(LEGEND_BESIDE, **usual)]}
    convergence["margin"] |= {"r": 120, "t": 4, "b": 36}
    convergence["legend"] = {"x": 1, "y": 1, "maxheight": 120}  # a low plot would make it scroll
    return figures


def scatter_figure(view: Projection) -> dict[str, Any]:
    low, high = view.points.min(axis=0), view.points.max(axis=0)
    room = np.where(high > low, 0.06 * (high - low), 1)
    across, upwards = (
        view_axis(view, side) | {"range": [float(a), float(b)], "automargin": False}
        for side, (a, b) in enumerate(zip(low - room, high + room, strict=True))
    )
    marks = {"type": "scatter", "x": [], "y": [], "hoverinfo": "none"}
    truth = {"symbol": "x-thin", "size": 20, "line": {"width": 3}}
    return {
        "data": [
            marks | {"name": "true centres", "mode": "markers", "marker": truth},
            marks | {"name": "best centroids", "mode": "markers+text", "marker": {"opacity": 1}},
        ],
        "layout": layout(
            xaxis=across,
            yaxis=upwards | ({"scaleanchor": "x"} if view.same_units else {}),
            hovermode=False,
            margin={"l": 56, "r": 8, "t": 4, "b": 42},
        ),
    }


_HEATMAP = {
    "data": [
        {
            "type": "heatmap",
            "x0": 1,
            "hoverinfo": "none",
            "colorbar": {"thickness": 10, "outlinewidth": 0, "xpad": 6, "ypad": 4},
        },
        {"type": "heatmap", "hoverinfo": "none", "showscale": False},
    ],
    "layout": layout(
        xaxis=axis("cluster", showgrid=False, fixedrange=True, automargin=False, ticks=""),
        yaxis=axis("points", showgrid=False, fixedrange=True, automargin=False, ticks="")
        | {"showticklabels": False},
        hovermode=False,
        margin={"l": 26, "r": 66, "t": 10, "b": 40, "autoexpand": False},
    ),
}
_CONVERGENCE = {
    "colours": [ACCENT, "#d55e00"],
    "best": {"type": "scatter", "mode": "lines", "line": {"width": 3, "shape": "hv"}},
    "band": {"type": "scatter", "mode": "none", "fill": "toself", "hoverinfo": "skip"},
    "reference": {
        "type": "scatter",
        "mode": "lines",
        "name": "best known",
        "line": {"color": MUTED, "dash": "dash", "width": 2},
    },
    "layout": layout(
        xaxis=axis("iteration", fixedrange=True, automargin=False),
        yaxis=axis("W", fixedrange=True, automargin=False, tickformat=".3~s", nticks=5),
        showlegend=True,
        legend={"orientation": "h", "y": 1, "yanchor": "bottom", "x": -0.1},
        margin={"l": 56, "r": 8, "t": 26, "b": 40, "autoexpand": False},
    ),
}
