"""Where the rows of each group go in another run."""

from __future__ import annotations

from typing import Any

import numpy as np
import plotly.graph_objects as go

from aco_core.phrases import counted
from aco_core.results.describing.succession import Succession
from aco_core.results.run import Run
from aco_ui import escaping
from aco_ui.figures import narrow
from aco_ui.figures.base import figure
from aco_ui.figures.groups import group_colours, is_lit, plainly_numbered

NAME_PIXELS = 120


def _translucent(colour: str, opacity: float) -> str:
    return "rgba({},{},{},{})".format(*bytes.fromhex(colour[1:]), opacity)


def flow(before: Run, after: Run, succession: Succession, selected: int | None) -> go.Figure:
    olds, news = np.nonzero(succession.flows)
    colours = group_colours(before)
    groups = [
        (name, f"({counted(size, run.data.noun)})")
        for run in (before, after)
        for name, size in zip(plainly_numbered(run, 44), run.sizes, strict=True)
    ]
    nodes: dict[str, Any] = {
        "label": [f"{escaping.plotly(name)} {size}" for name, size in groups],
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
    bands = {"type": "sankey", "link": links, "arrangement": "fixed"}
    font = {"shadow": "none"}
    picture = figure(
        [bands | {"node": nodes, "textfont": font}],
        max(320, 34 * after.k),
        margin={"l": 8, "r": 8, "t": 12, "b": 12},
    )
    lines = [f"{narrow.wrapped(name, NAME_PIXELS)}<br>{size}" for name, size in groups]
    tall = narrow.height_of(lines)
    # A small group's label needs the gaps around it, which get two thirds of the height at most.
    stacked = bands | {
        "node": nodes | {"label": lines, "pad": tall},
        "textfont": font | narrow.FONT,
    }
    return narrow.add_form(
        picture,
        max(narrow.NARROW, 2 * narrow.LETTER * max(map(narrow.letters, nodes["label"])) + 80),
        [stacked],
        height=max(320, round(tall * (1.5 * after.k - 0.5))),
        margin={"l": 2, "r": 2, "t": tall / 2, "b": tall / 2},
    )
