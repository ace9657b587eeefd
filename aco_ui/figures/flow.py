"""Where the rows of each group go in another run."""

from __future__ import annotations

import numpy as np
import plotly.graph_objects as go

from aco_core.phrases import counted
from aco_core.results.describing.succession import Succession
from aco_core.results.run import Run
from aco_ui.figures.base import figure
from aco_ui.figures.groups import group_colours, is_lit, numbered


def _translucent(colour: str, opacity: float) -> str:
    return "rgba({},{},{},{})".format(*bytes.fromhex(colour[1:]), opacity)


def flow(before: Run, after: Run, succession: Succession, selected: int | None) -> go.Figure:
    olds, news = np.nonzero(succession.flows)
    colours = group_colours(before)
    nodes = {
        "label": [
            f"{name} ({counted(size, 'row')})"
            for run in (before, after)
            for name, size in zip(numbered(run, 44), run.sizes, strict=True)
        ],
        "color": colours + group_colours(after),
        # A later group stands for the one that most of its rows come from.
        "customdata": [*range(before.k), *succession.flows.argmax(axis=0).tolist()],
        "pad": 14,
        "line": {"width": 0},
        "hoverinfo": "none",
    }
    links = {
        "source": olds.tolist(),
        "target": (before.k + news).tolist(),
        "value": succession.flows[olds, news].tolist(),
        "color": [
            _translucent(colours[old], 0.4 if is_lit(old, selected) else 0.1)
            for old in olds.tolist()
        ],
        "customdata": olds.tolist(),
        "hovertemplate": "%{value:,} rows<extra></extra>",
    }
    picture = go.Sankey(node=nodes, link=links, arrangement="fixed", textfont={"shadow": "none"})
    return figure([picture], max(320, 34 * after.k), margin={"l": 8, "r": 8, "t": 12, "b": 12})
