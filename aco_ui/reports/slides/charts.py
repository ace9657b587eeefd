"""Native bar charts, each with its numbers in a workbook of its own."""

from __future__ import annotations

import io
from collections.abc import Sequence
from typing import Any, NamedTuple

from pptx.chart.data import CategoryChartData
from pptx.enum.chart import (
    XL_CHART_TYPE,
    XL_LABEL_POSITION,
    XL_LEGEND_POSITION,
    XL_TICK_LABEL_POSITION,
    XL_TICK_MARK,
)
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls, qn
from pptx.util import Pt
from xlsxwriter import Workbook

from aco_core.phrases import one_line
from aco_ui.reports.slides.canvas import INK, placed, rgb, write
from aco_ui.reports.slides.fitting import SMALLEST, Box, Paragraph, clipped, wrapped

CAPTION, TALLEST_BAR = 36, 130
LABEL_SHARE = 0.5
"""Of a chart's width."""


class Bars(NamedTuple):
    name: str
    values: Sequence[float]
    colours: Sequence[str]
    texts: Sequence[str] | None = ()
    """At the end of each bar; None for nothing. By default its value, which follows an edit."""


class _TextSafeData(CategoryChartData):
    """python-pptx would write a label such as =1+1 into the workbook as a formula."""

    @property
    def xlsx_blob(self) -> bytes:
        content = io.BytesIO()
        with Workbook(content, {"in_memory": True}) as book:
            sheet = book.add_worksheet()
            sheet.set_column(0, 0, 40)
            for row, category in enumerate(self.categories, 1):
                sheet.write_string(row, 0, category.label)
            for column, series in enumerate(self, 1):
                sheet.write_string(0, column, series.name)
                sheet.write_column(1, column, series.values)
        return content.getvalue()


def bar_chart(
    slide: Any,
    box: Box,
    caption: str,
    labels: Sequence[str],
    series: Sequence[Bars],
    spelling: str = "0%",
    extent: tuple[float, float] | None = None,
) -> None:
    write(slide, box._replace(height=CAPTION), [Paragraph(text=caption, is_muted=True)], 15)
    height = min(box.height - CAPTION, 30 + TALLEST_BAR * len(labels))
    box = box._replace(top=box.top + CAPTION, height=height)
    row = (height - 30) / len(labels)
    size = int(min(max(row / 2.6, SMALLEST), 13 if len(labels) > 4 else 15))
    ems, lines = LABEL_SHARE * box.width / size - 1, 1 + (row >= 2.8 * size)
    data = _TextSafeData(number_format=spelling)
    data.categories = [wrapped(label, ems, lines) for label in labels]
    for bars in series:
        data.add_series(one_line(bars.name), [float(value) for value in bars.values])
    frame = slide.shapes.add_chart(XL_CHART_TYPE.BAR_CLUSTERED, *placed(box), data)
    frame.element.nvGraphicFramePr.cNvPr.set("descr", one_line(caption))
    chart = frame.chart
    chart.font.size, chart.font.color.rgb = Pt(size), rgb(INK)
    chart.has_title, chart.has_legend = False, len(series) > 1
    if chart.has_legend:
        chart.legend.position, chart.legend.include_in_layout = XL_LEGEND_POSITION.BOTTOM, False
    _style_axes(chart, extent or _extent(series))
    _fix_plot_area(chart, 1 - 30 / height if chart.has_legend else 1)
    chart.plots[0].gap_width, chart.plots[0].vary_by_categories = 45, False
    for drawn, bars in zip(chart.plots[0].series, series, strict=True):
        _style_bars(drawn, bars, spelling, size)


def _extent(series: Sequence[Bars]) -> tuple[float, float]:
    """With room for the numbers at the ends of the bars."""
    values = [0.0, *(float(value) for bars in series for value in bars.values)]
    low, high = min(values), max(values)
    margin = (0.05 if series[0].texts is None else 0.4) * (high - low) or 1
    return low - margin * (low < 0), high + margin * (high > 0 or not low)


def _fix_plot_area(chart: Any, height: float) -> None:
    """Or long labels would squeeze the bars, and every other one be dropped."""
    sides = {"x": LABEL_SHARE, "y": 0, "w": 1 - LABEL_SHARE, "h": height}
    values = {"layoutTarget": "inner", "xMode": "edge", "yMode": "edge"} | sides
    settings = "".join(f'<c:{name} val="{value}"/>' for name, value in values.items())
    layout = f"<c:layout {nsdecls('c')}><c:manualLayout>{settings}</c:manualLayout></c:layout>"
    area = chart._chartSpace.chart.plotArea
    area.insert(0, parse_xml(layout))
    area.find(qn("c:catAx")).find(qn("c:lblOffset")).addnext(
        parse_xml(f'<c:tickLblSkip {nsdecls("c")} val="1"/>')
    )


def _style_axes(chart: Any, extent: tuple[float, float]) -> None:
    labels, values = chart.category_axis, chart.value_axis
    labels.reverse_order, labels.major_tick_mark = True, XL_TICK_MARK.NONE
    labels.tick_label_position = XL_TICK_LABEL_POSITION.LOW
    values.visible = values.has_major_gridlines = False
    values.minimum_scale, values.maximum_scale = extent


def _style_bars(drawn: Any, bars: Bars, spelling: str, size: int) -> None:
    drawn.invert_if_negative = False
    points = [drawn.points[at] for at in range(len(bars.values))] if bars.colours[1:] else []
    for part, colour in [(drawn, bars.colours[0]), *zip(points, bars.colours, strict=False)]:
        part.format.fill.solid()
        part.format.fill.fore_color.rgb = rgb(colour)
    for point in drawn._element.findall(qn("c:dPt")):  # or PowerPoint leaves a negative bar white
        point.insert(1, parse_xml(f'<c:invertIfNegative {nsdecls("c")} val="0"/>'))
    if bars.texts is None:
        return
    numbers = drawn.data_labels
    numbers.show_value, numbers.position = True, XL_LABEL_POSITION.OUTSIDE_END
    numbers.number_format, numbers.number_format_is_linked = spelling, False
    for at, text in enumerate(bars.texts):
        label = drawn.points[at].data_label
        run = label.text_frame.paragraphs[0].add_run()
        run.text, run.font.size = clipped(text, 11), Pt(size)
        label.text_frame.word_wrap = False
        label.position = XL_LABEL_POSITION.OUTSIDE_END
