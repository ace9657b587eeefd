"""Figures of how the groups differ in single columns."""

from __future__ import annotations

from typing import Any

import numpy as np
import plotly.graph_objects as go

from aco_core.phrases import both_ends, counted, share
from aco_core.results.assigning.waves import Waves
from aco_core.results.describing.distribution import Distribution
from aco_core.results.describing.outcome import OutcomeByGroup
from aco_core.results.describing.summary import shares_of
from aco_core.results.run import Run
from aco_ui import escaping
from aco_ui.figures import narrow, palette
from aco_ui.figures.base import axis, ticks
from aco_ui.figures.figure import figure
from aco_ui.figures.groups import DIMMED, group_colours, is_lit, plainly_numbered

MOST_COLUMNS = 12
NAME_PIXELS = 110
_MARGIN = {"l": 50, "r": 12, "t": 10, "b": 42}


def _in_rows(traces: list[go.Bar], names: list[str], each: int, **layout: Any) -> go.Figure:
    """A row of `each` pixels for each name. A narrow chart wraps the names, as do tall rows."""

    def rows(texts: list[str], pixels: float, **more: Any) -> dict[str, Any]:
        return {
            "height": max(round(80 + pixels * len(texts)), 240),
            "yaxis": ticks(texts, range=[len(texts) - 0.5, -0.5], **more),
        }

    wide = [narrow.wrapped(name, 150) if each >= 50 else escaping.plotly(name) for name in names]
    picture = figure(traces, **rows(wide, each), **layout)
    lines = [narrow.wrapped(name, NAME_PIXELS) for name in names]
    pixels = max(each, narrow.height_of(lines) + 6)
    return narrow.add_form(picture, narrow.NARROW, **rows(lines, pixels, tickfont=narrow.FONT))


def _opacities(k: int, selected: int | None) -> list[float]:
    return [1 if is_lit(group, selected) else DIMMED for group in range(k)]


def importance(run: Run) -> go.Figure:
    summaries = run.description.by_importance()[:MOST_COLUMNS]
    bars = go.Bar(
        x=[summary.explained for summary in summaries],
        orientation="h",
        marker={"color": [palette.ACCENT if s.is_clustered else palette.MUTED for s in summaries]},
        text=[share(summary.explained) for summary in summaries],
        textposition="outside",
        cliponaxis=False,
        hoverinfo="skip",
    )
    titles = [
        both_ends(s.label.text, 36) + " (not clustered)" * (not s.is_clustered) for s in summaries
    ]
    return _in_rows(
        [bars],
        titles,
        28,
        xaxis=axis(
            "variation between groups",
            tickformat=".0%",
            range=[0, 1.2],
            tickvals=[0, 0.5, 1],
            fixedrange=True,
        ),
    )


def ridges(run: Run, spread: Distribution, selected: int | None) -> go.Figure:
    """A histogram for each group, one below the other, each of its own rows."""
    shares = shares_of(spread.weighted_counts)
    heights = 0.9 * shares / shares.max(axis=1, keepdims=True).clip(1e-9)
    looks = zip(group_colours(run), _opacities(run.k, selected), strict=True)
    bars = [
        go.Bar(
            x=list(range(len(spread.bins))),
            y=-heights[group],
            base=group + 0.45,
            meta=group,
            marker={"color": colour, "opacity": opacity},
            hovertext=[
                f"{escaping.plotly(title)}: {counted(int(rows), run.data.noun)}, {share(part)}"
                for title, rows, part in zip(
                    spread.bins, spread.counts[group], shares[group], strict=True
                )
            ],
            hoverinfo="text",
        )
        for group, (colour, opacity) in enumerate(looks)
    ]
    across = ticks([escaping.plotly(text) for text in spread.ticks])
    if spread.ticks != spread.bins:  # a number stands where its bin starts
        every = -(-len(spread.ticks) // 8)
        across["tickvals"] = [at - 0.5 for at in across["tickvals"][1::every]]
        across["ticktext"] = across["ticktext"][1::every]
    across["title"]["text"] = "the steps grow, as on a log scale" * spread.is_uneven
    each = 60 if run.k <= 6 else 30
    return _in_rows(bars, plainly_numbered(run), each, barmode="overlay", bargap=0.06, xaxis=across)


def outcome_bars(run: Run, outcome: OutcomeByGroup, selected: int | None) -> go.Figure:
    texts = [escaping.plotly(outcome.mean_text(group)) for group in range(run.k)]
    bars = _by_group(run, np.nan_to_num(outcome.means[:-1]).tolist(), texts, selected)
    return _bar_figure(run, [bars], 32, tickformat=".0%" if outcome.is_rate else "")


def outcome_shares(run: Run, outcome: OutcomeByGroup, selected: int | None) -> go.Figure:
    """Of the rows, beside those of the outcome's total."""
    assert outcome.shares is not None
    whole = escaping.plotly(outcome.whole if len(outcome.whole) <= 20 else "the total")
    rows, total = (
        _by_group(run, parts, [f"{share(round(part, 12))} of {what}" for part in parts], selected)
        for parts, what in ((run.shares, run.shares_are_of), (outcome.shares.tolist(), whole))
    )
    rows.marker.color, most = palette.MUTED, max(*rows.x, *total.x)
    marks = [step / 4 for step in range(5)]
    return _bar_figure(
        run, [rows, total], 50, tickformat=".0%", range=[0, 2 * most], tickvals=marks
    )


def _by_group(run: Run, values: list[float], texts: list[str], selected: int | None) -> go.Bar:
    return go.Bar(
        x=values,
        orientation="h",
        customdata=list(range(run.k)),
        marker={"color": group_colours(run), "opacity": _opacities(run.k, selected)},
        text=texts,
        textposition="outside",
        cliponaxis=False,
        hoverinfo="none",
    )


def _bar_figure(run: Run, bars: list[go.Bar], each: int, **across: Any) -> go.Figure:
    xaxis = axis(fixedrange=True, **across)
    names = plainly_numbered(run, 60 if each >= 50 else 36)
    return _in_rows(bars, names, each, xaxis=xaxis, margin=_MARGIN | {"r": 50})


def then_and_now(run: Run, waves: Waves, selected: int | None) -> go.Figure:
    then, now = (
        _by_group(run, parts, [f"{share(part)} {when}" for part in parts], selected)
        for parts, when in zip(waves.shares.tolist(), ("then", "now"), strict=True)
    )
    then.marker.color = palette.MUTED
    return _bar_figure(run, [then, now], 50, tickformat=".0%", range=[0, 1.2 * waves.shares.max()])
