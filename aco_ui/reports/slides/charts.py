"""Native charts, each with its numbers in a workbook of its own."""

from __future__ import annotations

import io
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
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
from aco_core.results.describing.measure import Measure
from aco_ui.reports.slides.canvas import FAINT, INK, placed, rgb, write
from aco_ui.reports.slides.fitting import SMALLEST, Box, Paragraph, clipped, wrapped

CAPTION, SCALE, LEGEND, TALLEST_BAR = 36, 22, 28, 100
GRID = "#dfe2e4"
LABEL_SHARE = 0.5
"""Of a chart's width."""


class Bars(NamedTuple):
    name: str
    values: Sequence[float]
    colours: Sequence[str]
    texts: Sequence[str] = ()
    """At the end of each bar. By default its value, which follows an edit."""


class TextSafeData(CategoryChartData):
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


def measure_bars(measure: Measure, groups: list[int], colours: list[str]) -> tuple[Bars, str]:
    """With the number format of their scale."""
    values = np.nan_to_num(measure.values[groups])
    values = values if measure.places else measure.summary.encoding.as_written(values)
    bars = Bars(measure.subject, values.tolist(), colours, list(map(measure.text, groups)))
    return bars, "0%" if measure.places else "#,##0" if np.abs(values).max() > 99 else "General"


def add_chart(slide: Any, box: Box, kind: XL_CHART_TYPE, data: Any, about: str, size: int) -> Any:
    frame = slide.shapes.add_chart(kind, *placed(box), data)
    frame.element.nvGraphicFramePr.cNvPr.set("descr", one_line(about))
    chart = frame.chart
    chart.font.size, chart.font.color.rgb = Pt(size), rgb(INK)
    chart.has_title = chart.has_legend = False
    return chart


def bar_chart(
    slide: Any,
    box: Box,
    caption: str,
    labels: Sequence[str],
    series: Sequence[Bars],
    spelling: str = "0%",
    most: float | None = None,
    has_labels: bool = True,
) -> None:
    """The scale reaches to `most` at least, so that several charts can share one."""
    side = LABEL_SHARE if has_labels else 0.04
    heading = Box(box.left + side * box.width, box.top, (1 - side) * box.width, CAPTION)
    write(slide, heading, [Paragraph(text=one_line(caption, 110))], 14, is_centred=True)
    foot = SCALE + LEGEND * (len(series) > 1)
    height = min(box.height - CAPTION, foot + TALLEST_BAR * len(labels))
    box = box._replace(top=box.top + CAPTION, height=height)
    row = (height - foot) / len(labels)
    size = int(min(max(row / 2.6, SMALLEST), 13 if len(labels) > 4 else 15))
    ems, lines = LABEL_SHARE * box.width / size - 1, 1 + (row >= 2.6 * size)
    data = TextSafeData(number_format=spelling)
    data.categories = [wrapped(label, ems if has_labels else 60, lines) for label in labels]
    for bars in series:
        data.add_series(one_line(bars.name), [float(value) for value in bars.values])
    chart = add_chart(slide, box, XL_CHART_TYPE.BAR_CLUSTERED, data, caption, size)
    chart.has_legend = len(series) > 1
    if chart.has_legend:
        chart.legend.position, chart.legend.include_in_layout = XL_LEGEND_POSITION.BOTTOM, False
    values = [0.0, most or 0.0, *(float(value) for bars in series for value in bars.values)]
    _style_axes(chart, min(values), max(values), spelling, has_labels)
    fix_plot_area(chart, side, 0, 0.96 - side, 1 - foot / height)
    chart.plots[0].gap_width, chart.plots[0].vary_by_categories = 45, False
    for drawn, bars in zip(chart.plots[0].series, series, strict=True):
        _style_bars(drawn, bars, spelling, size)


def fix_plot_area(chart: Any, left: float, top: float, width: float, height: float) -> None:
    """As shares of the chart. Otherwise long labels would squeeze the plot."""
    sides = {"x": left, "y": top, "w": width, "h": height}
    values = {"layoutTarget": "inner", "xMode": "edge", "yMode": "edge"} | sides
    settings = "".join(f'<c:{name} val="{value}"/>' for name, value in values.items())
    layout = f"<c:layout {nsdecls('c')}><c:manualLayout>{settings}</c:manualLayout></c:layout>"
    area = chart._chartSpace.chart.plotArea
    for earlier in area.findall(qn("c:layout")):
        area.remove(earlier)
    area.insert(0, parse_xml(layout))


def style_scale(axis: Any, spelling: str) -> None:
    axis.has_major_gridlines, axis.major_tick_mark = True, XL_TICK_MARK.NONE
    axis.major_gridlines.format.line.color.rgb = rgb(GRID)
    axis.format.line.fill.background()
    numbers = axis.tick_labels
    numbers.number_format, numbers.number_format_is_linked = spelling, False
    numbers.font.size, numbers.font.color.rgb = Pt(11), rgb(FAINT)


def label_every(axis: Any, step: int) -> None:
    skip = parse_xml(f'<c:tickLblSkip {nsdecls("c")} val="{step}"/>')
    axis._element.find(qn("c:lblOffset")).addnext(skip)


def _style_axes(chart: Any, low: float, high: float, spelling: str, has_labels: bool) -> None:
    labels, scale = chart.category_axis, chart.value_axis
    labels.reverse_order, labels.major_tick_mark = True, XL_TICK_MARK.NONE
    labels.tick_label_position = (
        XL_TICK_LABEL_POSITION.LOW if has_labels else XL_TICK_LABEL_POSITION.NONE
    )
    label_every(labels, 1)  # or every other one might be dropped
    style_scale(scale, spelling)
    scale.tick_label_position = XL_TICK_LABEL_POSITION.HIGH  # which is below, the order reversed
    # With room for the numbers at the ends of the bars.
    margin = 0.3 * (high - low) or 1
    low, high = low - margin * (low < 0), high + margin * (high > 0 or not low)
    steps = 10 ** np.floor(np.log10((high - low) / 4)) * np.array([1, 2, 5, 10])
    scale.major_unit = step = float(steps[np.argmax(steps * 4.5 >= high - low)])
    scale.minimum_scale, scale.maximum_scale = float(np.floor(low / step) * step), high


def _style_bars(drawn: Any, bars: Bars, spelling: str, size: int) -> None:
    drawn.invert_if_negative = False
    points = [drawn.points[at] for at in range(len(bars.values))] if bars.colours[1:] else []
    for part, colour in [(drawn, bars.colours[0]), *zip(points, bars.colours, strict=False)]:
        part.format.fill.solid()
        part.format.fill.fore_color.rgb = rgb(colour)
    for point in drawn._element.findall(qn("c:dPt")):  # or PowerPoint leaves a negative bar white
        point.insert(1, parse_xml(f'<c:invertIfNegative {nsdecls("c")} val="0"/>'))
    numbers = drawn.data_labels
    numbers.show_value, numbers.position = True, XL_LABEL_POSITION.OUTSIDE_END
    numbers.number_format, numbers.number_format_is_linked = spelling, False
    for at, text in enumerate(bars.texts):
        label = drawn.points[at].data_label
        run = label.text_frame.paragraphs[0].add_run()
        run.text, run.font.size = clipped(text, 11), Pt(size)
        label.text_frame.word_wrap = False
        label.position = XL_LABEL_POSITION.OUTSIDE_END
