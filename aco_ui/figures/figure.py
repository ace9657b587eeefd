"""A figure in our look, for the charts that are built with Plotly's Python classes."""

from __future__ import annotations

from typing import Any

import plotly.graph_objects as go

from aco_ui.figures.base import layout


def figure(traces: list[Any], height: int, **more: Any) -> go.Figure:
    return go.Figure(traces, layout(template={}, height=height, **more))
