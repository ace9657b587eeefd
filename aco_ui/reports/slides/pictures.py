"""Slides with native charts of points and curves: places, a series, and the ants' search."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from pptx.chart.data import XyChartData
from pptx.enum.chart import (
    XL_CHART_TYPE,
    XL_LEGEND_POSITION,
    XL_MARKER_STYLE,
    XL_TICK_LABEL_POSITION,
)
from pptx.util import Pt

from aco_core.arrays import Floats, Labels, sample_rows
from aco_core.engine.algorithm import AbsentVariant
from aco_core.phrases import counted, one_line
from aco_core.results.describing.places import Places
from aco_core.results.describing.series import Series
from aco_core.results.describing.summary import ALL
from aco_core.results.headline import called
from aco_core.results.method import edit_lines, settings_line
from aco_core.results.run import Run
from aco_core.results.run_spec import spec_of_run
from aco_core.results.summary_sheets import numbered
from aco_ui.figures import palette
from aco_ui.figures.groups import group_colours
from aco_ui.figures.pictures import MOST_TICKS, curve_figures, curves_title
from aco_ui.figures.projection import project
from aco_ui.reports.slides.canvas import BODY, Deck, rgb, with_remark, write
from aco_ui.reports.slides.charts import (
    TextSafeData,
    add_chart,
    fix_plot_area,
    label_every,
    style_scale,
)
from aco_ui.reports.slides.fitting import Box, Paragraph

MOST_POINTS, MOST_IN_A_LEGEND = 1500, 20
_LEGEND = 0.28
"""Of a chart's width."""


def _dots(
    slide: Any,
    box: Box,
    about: str,
    points: Floats,
    groups: Labels,
    looks: Sequence[tuple[str, str]],
) -> Any:
    """`looks` has each group's name and colour. A name starts with its number, so is no formula."""
    # LibreOffice drops points unless the longest series comes first.
    data, present = XyChartData(), pd.Series(np.sort(groups)).value_counts().index.tolist()
    for group in present:
        series = data.add_series(one_line(looks[group][0], 48))
        for x, y in points[groups == group].tolist():
            series.add_data_point(x, y)
    chart = add_chart(slide, box, XL_CHART_TYPE.XY_SCATTER, data, about, 12)
    for drawn, group in zip(chart.plots[0].series, present, strict=True):
        drawn.format.line.fill.background()
        drawn.marker.style, drawn.marker.size = XL_MARKER_STYLE.CIRCLE, 6 - 2 * (len(points) > 400)
        drawn.marker.format.fill.solid()
        drawn.marker.format.fill.fore_color.rgb = rgb(looks[group][1])
        drawn.marker.format.line.fill.background()
    return chart


def _legend(chart: Any, k: int) -> None:
    chart.has_legend = k <= MOST_IN_A_LEGEND
    if chart.has_legend:
        chart.legend.position, chart.legend.include_in_layout = XL_LEGEND_POSITION.RIGHT, False


def places(deck: Deck, run: Run, found: Places) -> None:
    centres = np.array([found.centre(group) or (np.nan, np.nan) for group in range(run.k)])
    side = int(np.argmax((np.nanmax(centres, 0) - np.nanmin(centres, 0)) * [1, found.stretch]))
    low, high = (called(run, int(end(centres[:, side]))) for end in (np.nanargmin, np.nanargmax))
    ways = (("west", "east"), ("south", "north"))[side]
    message = f"On the whole, {low} lies furthest {ways[0]}, and {high} furthest {ways[1]}"
    is_telling = (
        found.across.is_clustered or max(found.across.explained, found.upwards.explained) > 0.1
    )
    slide = deck.slide(message if is_telling else "The groups are spread over much the same places")
    about = f"Each dot is one {run.data.noun}, in true proportions. North is up."
    about += f" These are {len(found.rows):,} of them." * (len(found.rows) < len(run.placed))
    box, points = with_remark(slide, BODY, about), np.column_stack([found.east, found.north])
    looks = [*zip(numbered(run.titles), group_colours(run), strict=True)]
    chart = _dots(slide, box, about, points, found.groups, looks)
    area = 0.06, 0.01, 0.93 - _LEGEND, 0.91
    # Both axes get the same distance for a point of the slide.
    room = np.array([area[2] * box.width, area[3] * box.height / found.stretch])
    spans = 1.06 * room * ((np.ptp(points, axis=0) / room).max() or 1 / room[0])
    middles = (points.min(axis=0) + points.max(axis=0)) / 2
    for axis, middle, span in zip(
        (chart.category_axis, chart.value_axis), middles, spans, strict=True
    ):
        style_scale(axis, "0" if span > 12 else "0.0" if span > 1.2 else "0.000")
        axis.minimum_scale, axis.maximum_scale = float(middle - span / 2), float(middle + span / 2)
        axis.tick_label_position = XL_TICK_LABEL_POSITION.LOW
    fix_plot_area(chart, *area)
    _legend(chart, run.k)
    for number, centre in enumerate(centres, 1):
        if not np.isnan(centre).any():
            x, y = 0.5 + (centre - middles) / spans * [1, -1]
            left, top = (
                box.left + box.width * (area[0] + x * area[2]),
                box.top + box.height * (area[1] + y * area[3]),
            )
            write(slide, Box(left - 5, top - 10, 40, 20), [Paragraph(str(number))], 16)


def curves(deck: Deck, run: Run, series: Series) -> None:
    values, about = curve_figures(run, series), curves_title(run, series)
    slide = deck.slide(_message_of_curves(run, series, values[:ALL]))
    write(slide, BODY._replace(height=22), [Paragraph(text=about, is_muted=True)], 15)
    names = [*numbered(run.titles), f"All {run.data.nouns}"]
    is_even = np.ptp(np.diff(series.places)) < 0.2 * np.diff(series.places).min()
    has_numbers = all(step.replace(".", "", 1).isdecimal() for step in series.steps)
    data: Any
    if is_even or not has_numbers:
        data, kind = TextSafeData(), XL_CHART_TYPE.LINE
        data.categories = list(map(one_line, series.steps))
        for name, row in zip(names, values.tolist(), strict=True):
            data.add_series(one_line(name, 48), [None if np.isnan(v) else v for v in row])
    else:
        data, kind = XyChartData(), XL_CHART_TYPE.XY_SCATTER_LINES_NO_MARKERS
        for name, row in zip(names, values, strict=True):
            line = data.add_series(one_line(name, 48))
            for x, y in np.column_stack([series.places, row])[~np.isnan(row)].tolist():
                line.add_data_point(x, y)
    box = BODY._replace(top=BODY.top + 26, height=BODY.height - 26)
    chart = add_chart(slide, box, kind, data, about, 12)
    if kind == XL_CHART_TYPE.LINE:
        label_every(chart.category_axis, -(-len(series.steps) // MOST_TICKS))
    else:
        across = chart.category_axis
        across.minimum_scale, across.maximum_scale = series.places[0], series.places[-1]
    style_scale(chart.value_axis, "General")
    chart.category_axis.tick_label_position = XL_TICK_LABEL_POSITION.LOW
    colours = [*group_colours(run), palette.MUTED]
    for drawn, colour in zip(chart.plots[0].series, colours, strict=True):
        drawn.smooth, drawn.format.line.color.rgb = False, rgb(colour)
        drawn.format.line.width = Pt(1 if colour == palette.MUTED else 2.5)
    fix_plot_area(chart, 0.08, 0.02, 0.9 - _LEGEND, 0.82)
    _legend(chart, run.k)


def _message_of_curves(run: Run, series: Series, values: Floats) -> str:
    known = ~np.isnan(values)
    highs = np.where(known, values, -np.inf).argmax(axis=0)
    lows = np.where(known, values, np.inf).argmin(axis=0)
    if not np.ptp(highs):
        lowest = f", and {called(run, lows[0])} lowest" * (not np.ptp(lows))
        span = f"from {series.steps[0]} to {series.steps[-1]}"
        return f"{called(run, highs[0])} is highest {span}{lowest}"
    gaps = np.nanmax(values, axis=0) - np.nanmin(values, axis=0)
    at = int(gaps.argmax())
    return (
        f"The groups are furthest apart at {series.steps[at]}, where {called(run, highs[at])} is "
        f"highest and {called(run, lows[at])} lowest"
    )


def _first_try(run: Run) -> Labels | None:
    """Of one ant, numbered like the groups that it comes nearest to."""
    from scipy.optimize import linear_sum_assignment

    spec, found = spec_of_run(run), run.searched
    if not spec.params.description.has_ants or isinstance(spec.params.variant, AbsentVariant):
        return None
    colony = spec.colony(threads=1)
    while (labels := colony.step_phase().ant_labels[0]).min() < 0:
        if colony.done:
            return None
    shared = np.zeros((spec.params.k,) * 2)
    np.add.at(shared, (labels, found.labels), 1)
    numbers: Labels = linear_sum_assignment(shared, maximize=True)[1].astype(np.int32)
    return numbers[labels]


def ants(deck: Deck, run: Run) -> None:
    if (first := _first_try(run)) is None:
        return
    data, found, nouns = run.data, run.unedited, run.data.nouns
    ants = counted(found.result.params.ants, "artificial ant")
    message = f"{ants} tried out groupings of the {nouns}, and the tightest one was kept"
    slide = deck.slide(message, notes=[settings_line(found.result)])
    remark = f"Each dot is one {data.noun}, and similar {nouns} lie close together."
    remark += " The picture is flat, so groups may seem to overlap." * (data.points.shape[1] > 2)
    box = with_remark(slide, BODY, " ".join([remark, *edit_lines(run)[:2]]))
    rows = sample_rows(len(data.points), MOST_POINTS // 3)
    points = project(data)(data.points[rows])
    looks = [*zip(numbered(found.titles), group_colours(found), strict=True)]
    rounds = counted(found.result.iterations, "round")
    panels = (
        (f"1. The {nouns} have no groups yet.", 0 * first, [(f"All {nouns}", palette.MUTED)]),
        ("2. Each ant makes a first try. This is one of them.", first, looks),
        (
            f"3. Good tries leave a scent that guides the next. This is the best after {rounds}.",
            found.result.labels,
            looks,
        ),
    )
    for at, (caption, labels, own) in enumerate(panels):
        panel = box._replace(left=box.left + at * box.width / 3, width=box.width / 3 - 14)
        write(slide, panel._replace(height=60), [Paragraph(text=caption)], 16)
        below = panel._replace(top=panel.top + 62, height=panel.height - 62)
        chart = _dots(slide, below, caption, points, labels[rows], own)
        for axis, values in zip((chart.category_axis, chart.value_axis), points.T, strict=True):
            margin = 0.03 * np.ptp(values) or 1
            axis.minimum_scale = float(values.min() - margin)
            axis.maximum_scale = float(values.max() + margin)
            axis.visible = axis.has_major_gridlines = False
