"""Where the rows of each group go in another run, or in a new table."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from aco_core.arrays import Indices
from aco_core.phrases import counted, plural
from aco_core.results.assigning.waves import Moves
from aco_core.results.describing.succession import Succession
from aco_core.results.run import Run
from aco_ui import escaping
from aco_ui.figures import narrow
from aco_ui.figures.figure import figure
from aco_ui.figures.groups import group_colours, is_lit, plainly_numbered
from aco_ui.figures.palette import MUTED

NAME_PIXELS = 120


def _translucent(colour: str, opacity: float) -> str:
    return "rgba({},{},{},{})".format(*bytes.fromhex(colour[1:]), opacity)


class _Side(NamedTuple):
    names: list[str]
    colours: list[str]


def flow(before: Run, after: Run, succession: Succession, selected: int | None) -> go.Figure:
    old, new = (_Side(plainly_numbered(run, 44), group_colours(run)) for run in (before, after))
    # A later group stands for the one that most of its rows come from.
    meant = [*range(before.k), *succession.flows.argmax(axis=0).tolist()]
    return _bands(succession.flows, old, new, meant, after.data.noun, selected)


def moves_flow(run: Run, moves: Moves, selected: int | None) -> go.Figure:
    names, colours = plainly_numbered(run, 44), [*group_colours(run), MUTED]
    then, now = _Side([*names, "New"], colours), _Side([*names, "Gone"], colours)
    return _bands(moves.flows, then, now, [*range(run.k), -1] * 2, run.data.noun, selected)


def _stacked(sizes: Indices) -> list[float]:
    """The middle of each node, from the top. Plotly would put them in another order."""
    room = 0.7 * sizes / sizes.sum() + 0.3 * (sizes > 0) / np.count_nonzero(sizes)
    middles: list[float] = (room.cumsum() - room / 2).tolist()
    return middles


def _bands(
    flows: Indices, left: _Side, right: _Side, meant: list[int], noun: str, selected: int | None
) -> go.Figure:
    olds, news = np.nonzero(flows)
    before, after = flows.sum(axis=1), flows.sum(axis=0)
    groups = [
        (name, f"({counted(size, noun)})")
        for name, size in zip(left.names + right.names, [*before, *after], strict=True)
    ]
    # Plotly drops a node without a band, but not its place.
    places = [
        (x, y)
        for x, sizes in ((0.001, before), (0.999, after))
        for y, size in zip(_stacked(sizes), sizes, strict=True)
        if size
    ]
    colours = left.colours
    nodes: dict[str, Any] = {
        "label": [f"{escaping.plotly(name)} {size}" for name, size in groups],
        "color": colours + right.colours,
        "customdata": meant,
        "x": [x for x, _ in places],
        "y": [y for _, y in places],
        "pad": 100 / len(after),
        "line": {"width": 0},
        "hoverinfo": "none",
    }
    links = {
        "source": olds.tolist(),
        "target": (len(before) + news).tolist(),
        "value": flows[olds, news].tolist(),
        "color": [
            _translucent(colours[old], 0.4 if is_lit(old, selected) else 0.1)
            for old in olds.tolist()
        ],
        "customdata": [meant[old] for old in olds.tolist()],
        "hovertemplate": f"%{{value:,}} {plural(noun)}<extra></extra>",
    }
    bands = {"type": "sankey", "link": links, "arrangement": "fixed"}
    font = {"shadow": "none"}
    picture = figure(
        [bands | {"node": nodes, "textfont": font}],
        max(340, 50 * len(after)),
        margin={"l": 8, "r": 8, "t": 12, "b": 12},
    )
    lines = [f"{narrow.wrapped(name, NAME_PIXELS)}<br>{size}" for name, size in groups]
    tall = 1.15 * narrow.height_of(lines)  # Plotly does not keep every gap in full
    # A small group's label needs the gaps around it, which get two thirds of the height at most.
    stacked = bands | {
        "node": nodes | {"label": lines, "pad": tall},
        "textfont": font | narrow.FONT,
    }
    return narrow.add_form(
        picture,
        max(narrow.NARROW, 2 * narrow.LETTER * max(map(narrow.letters, nodes["label"])) + 80),
        [stacked],
        height=max(320, round(tall * (1.5 * len(after) - 0.5))),
        margin={"l": 2, "r": 2, "t": tall / 2, "b": tall / 2},
    )
