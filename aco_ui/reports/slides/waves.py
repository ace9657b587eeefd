"""Slides of then and now: each group's share, and who moved where."""

from __future__ import annotations

from typing import Any

import numpy as np
from pptx.enum.shapes import MSO_SHAPE
from pptx.oxml.ns import qn
from pptx.util import Pt

from aco_core.arrays import Floats, Indices
from aco_core.phrases import one_line, share
from aco_core.results.assigning.waves import Moves, Waves
from aco_core.results.run import Run
from aco_core.results.summary_sheets import numbered
from aco_ui.figures import palette
from aco_ui.figures.groups import group_colours
from aco_ui.reports.slides.canvas import BODY, Deck, in_parts, paint, placed, with_remark, write
from aco_ui.reports.slides.charts import Bars, bar_chart
from aco_ui.reports.slides.fitting import Box, Paragraph, clipped

GROUPS_A_CHART, MOST_NODES = 8, 8
NAMES, NODE, GAP, HEAD = 235, 12, 20, 22
"""In points: the room for names on each side, a node's width, and the spaces."""
NUMBERED_BAND = 13


def then_and_now(deck: Deck, run: Run, waves: Waves) -> None:
    titles, (then, now) = numbered(run.titles), (one_line(name, 50) for name in waves.sources)
    remark = " ".join([*waves.warnings, *waves.notes])
    for title, part in in_parts(waves.headline, run.k, GROUPS_A_CHART):
        slide = deck.slide(
            "Take care: the new table may not be comparable" if waves.warnings else title
        )
        series = [
            Bars(
                name,
                shares.tolist(),
                [colour],
                [f"{share(p)} ({n:,})" for p, n in zip(shares, sizes, strict=True)],
            )
            for name, colour, shares, sizes in zip(
                (f"Then: {then}", f"Now: {now}"),
                (palette.MUTED, palette.ACCENT),
                waves.shares[:, part],
                waves.sizes[:, part],
                strict=True,
            )
        ]
        caption, most = f"Share of the {run.data.nouns}", float(waves.shares.max())
        box = with_remark(slide, BODY, remark)
        bar_chart(slide, box, caption, [titles[g] for g in part], series, most=most)
    if waves.moves:
        slide = deck.slide(waves.headline_of_moves)
        box = with_remark(slide, BODY, " ".join([*waves.warnings, *waves.sentences_of_moves]), 14)
        for left, text in ((box.left, f"Then: {then}"), (box.right - NAMES + 8, f"Now: {now}")):
            heading = [Paragraph(text=clipped(text, 21), is_muted=True)]
            write(slide, Box(left, box.top, NAMES - 8, HEAD - 4), heading, 12)
        _flow(slide, box._replace(top=box.top + HEAD, height=box.height - HEAD), run, waves.moves)


def _nodes(run: Run, moves: Moves) -> tuple[Indices, list[str], list[str]]:
    """The flows, names and colours, with the smallest of many groups as one."""
    names, colours = numbered(run.titles), group_colours(run)
    if run.k <= MOST_NODES:
        return moves.flows, names, colours
    sizes = (moves.flows.sum(axis=0) + moves.flows.sum(axis=1))[:-1]
    kept = np.sort(np.argsort(-sizes, kind="stable")[: MOST_NODES - 1]).tolist()
    places = [kept.index(g) if g in kept else len(kept) for g in range(run.k)] + [MOST_NODES]
    joining = np.eye(MOST_NODES + 1, dtype=np.intp)[places]
    names = [*(names[g] for g in kept), f"{run.k - len(kept)} other groups"]
    return joining.T @ moves.flows @ joining, names, [*(colours[g] for g in kept), "#566066"]


def _flow(slide: Any, box: Box, run: Run, moves: Moves) -> None:
    flows, names, colours = _nodes(run, moves)
    colours = [*colours, palette.MUTED]
    unit = (box.height - GAP * len(flows)) / flows.sum()
    sizes = flows.sum(axis=1), flows.sum(axis=0)
    tops = [box.top + GAP * (np.arange(len(s)) + 0.5) + unit * (s.cumsum() - s) for s in sizes]
    left, right = box.left + NAMES, box.right - NAMES
    starts = tops[0][:, None] + unit * (flows.cumsum(axis=1) - flows)
    ends = tops[1] + unit * (flows.cumsum(axis=0) - flows)
    bands = list(zip(*np.nonzero(flows), strict=True))
    for old, new in bands:
        corners = np.array([[left + NODE, starts[old, new]], [right - NODE, ends[old, new]]])
        _band(slide, corners, unit * flows[old, new], colours[old])
    for old, new in bands:
        if (thickness := unit * flows[old, new]) >= NUMBERED_BAND:
            place = Box(left + NODE + 4, starts[old, new] + thickness / 2 - 7, 60, 14)
            write(slide, place, [Paragraph(text=f"{flows[old, new]:,}")], 11)
    sides = (left, box.left, "New"), (right - NODE, right + 8, "Gone")
    for (x, text_x, other), own, top in zip(sides, sizes, tops, strict=True):
        for at, (name, size, y) in enumerate(zip([*names, other], own, top, strict=True)):
            node = Box(x, y, NODE, max(unit * size, 0.5))
            paint(slide.shapes.add_shape(MSO_SHAPE.RECTANGLE, *placed(node)), colours[at])
            lines = 1 + (node.height >= 10)
            label = Box(text_x, y + node.height / 2 - 8 * lines, NAMES - 8, 16 * lines)
            # A small group's bands are too thin for their numbers.
            has_stayers = other == "New" and at < min(run.k, len(names) - (run.k > MOST_NODES))
            stayed = f"; {flows[at, at]:,} stayed" * has_stayers
            text = Paragraph(clipped(name, 14 * lines - 4 * has_stayers), f"({size:,}{stayed})")
            write(slide, label, [text], 13, is_centred=True)


def _band(slide: Any, corners: Floats, thickness: float, colour: str) -> None:
    """From one upper corner to the other, in an S."""
    along = np.linspace(0, 1, 21)
    edge = corners[0] + (corners[1] - corners[0]) * np.column_stack(
        [along, along**2 * (3 - 2 * along)]
    )
    first, *others = ([Pt(x), Pt(y)] for x, y in [*edge, *(edge + np.array([0, thickness]))[::-1]])
    shape = slide.shapes.build_freeform(*first).add_line_segments(others).convert_to_shape()
    paint(shape, colour)
    fill = shape.element.spPr.find(qn("a:solidFill"))[0]  # python-pptx has no word for opacity
    fill.append(fill.makeelement(qn("a:alpha"), {"val": "40000"}))
