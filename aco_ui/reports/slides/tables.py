"""Native tables, with text that is sized to fit."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.oxml.ns import qn
from pptx.util import Pt

from aco_ui.reports.slides.canvas import placed, rgb, set_text
from aco_ui.reports.slides.fitting import SMALLEST, Box, Paragraph, height_of

PADDING, MOST_SLACK = 5, 22
_NO_STYLE = "{2D5ABB26-0587-4C30-8999-92F81FD0307C}"
_STRIPE = "#f3f1ec"


class Cell(NamedTuple):
    text: Sequence[Paragraph] = ()
    fill: str = ""
    is_centred: bool = False


def table(
    slide: Any,
    box: Box,
    widths: Sequence[float],
    rows: Sequence[Sequence[Cell]],
    largest: int = 16,
    is_striped: bool = False,
) -> None:
    """`widths` are relative. The first row is the heading."""
    widths = [box.width * width / sum(widths) for width in widths]
    for size in range(largest, SMALLEST - 1, -1):
        heights = [_height(row, widths, size) for row in rows]
        if sum(heights) <= box.height:
            break
    even = [heights[0], *[max(heights[1:])] * (len(rows) - 1)]
    heights = even if sum(even) <= box.height else heights
    slack = min(max(box.height - sum(heights), 0) / len(rows), MOST_SLACK)
    drawn = slide.shapes.add_table(len(rows), len(widths), *placed(box)).table
    drawn._tbl.tblPr.find(qn("a:tableStyleId")).text = _NO_STYLE
    for column, width in zip(drawn.columns, widths, strict=True):
        column.width = Pt(width)
    for line, (row, height) in enumerate(zip(rows, heights, strict=True)):
        drawn.rows[line].height = Pt(height + slack * bool(line))
        for column, content in enumerate(row):
            stripe = _STRIPE * (is_striped and line % 2 == 1)
            _fill(drawn.cell(line, column), content._replace(fill=content.fill or stripe), size)


def _height(row: Sequence[Cell], widths: Sequence[float], size: int) -> float:
    texts = zip(row, widths, strict=True)
    needed = (height_of(cell.text, width - 2 * PADDING, size) for cell, width in texts if cell.text)
    return PADDING + max(needed, default=size)


def _fill(cell: Any, content: Cell, size: int) -> None:
    cell.vertical_anchor = MSO_ANCHOR.MIDDLE
    cell.margin_left = cell.margin_right = Pt(PADDING)
    cell.margin_top = cell.margin_bottom = Pt(PADDING / 2)
    if content.fill:
        cell.fill.solid()
        cell.fill.fore_color.rgb = rgb(content.fill)
    cell.text_frame.paragraphs[0].font.size = Pt(SMALLEST)  # or an empty cell would be tall
    side = PP_ALIGN.CENTER if content.is_centred else PP_ALIGN.LEFT
    set_text(cell.text_frame, content.text, size, side)
