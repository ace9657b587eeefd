"""A sweep's map, and what can be taken from it."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import streamlit as st

from aco_core.engine.settings import SETTINGS
from aco_core.results.writing.as_text import csv_bytes
from aco_core.studies.sweep import Sweep
from aco_core.studies.sweep_file import sweep_bytes
from aco_ui.figures.maps import (
    MEASURES,
    can_have_contours,
    cells_of,
    sweep_figure,
    telling_measure,
    value_at,
)
from aco_ui.panels.tune.common import watch, what_a_hit_is
from aco_ui.panels.tune.state import TuneState
from aco_ui.visit.tuning import Tuning
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets import components
from aco_ui.widgets.progress import keep_drawing, task_buttons, task_progress

ADVICE_PIXELS = 100
"""The map gives these up to a recommendation, so that both fit a projector."""


def sweep_map(visitor: Visitor, tuning: Tuning, sweep: Sweep) -> None:
    state, key, names = visitor.state(TuneState), visitor.widget_key, sweep.varied()
    task = tuning.sweeping
    with st.container(horizontal=True, vertical_alignment="bottom"):
        usual = telling_measure(sweep)
        measure = st.segmented_control(
            "Colour by", list(MEASURES), default=state.measures.get(tuning.id, usual),
            required=True, key=f"measure-{tuning.id}-{usual}", label_visibility="collapsed",
            format_func=lambda name: MEASURES[name].title,
        )  # fmt: skip
        if measure != usual or tuning.id in state.measures:
            state.measures[tuning.id] = measure
        if can_have_contours(sweep):
            state.contours = st.toggle("Contours", state.contours, key=key("contours"))
        fixed = {
            name: st.selectbox(SETTINGS[name].label, sweep.axes[name], width=140)
            for name in names[3:]
        }

    def draw() -> None:
        if tuning.id not in state.measures and telling_measure(sweep) != measure:
            st.rerun()
        if sweep.varied() != names:
            st.rerun()
        task_progress(task)
        rows = sweep.summary()
        for name, value in fixed.items():
            rows = rows[rows[name] == value]
        st.markdown(
            f"**{sweep.verdict()}**" if sweep.can_be_judged or not task.busy() else "&nbsp;"
        )
        figure = sweep_figure(sweep, rows, measure, can_have_contours(sweep) and state.contours)
        if tuning.wants_advice:
            figure.layout.height -= ADVICE_PIXELS
        title = MEASURES[measure].title + (": yellow is better" if len(names) > 1 else "")
        title += ". Click a setting to watch it, or use the arrow keys and Enter."
        if point := components.chart(figure, "map", title, cells_of(sweep, rows)):
            places = zip(names, (point["x"], point["y"], point.get("panel")), strict=False)
            picked = {name: value_at(sweep, name, place) for name, place in places}
            watch(visitor, tuning, replace(sweep.base, **picked, **fixed))
        shares = " A setting's share also counts how far a miss is off." * bool(names[1:])
        st.caption(f"{what_a_hit_is(sweep)} All cells use the same seeds.{shares}")

    keep_drawing(draw, task.busy)


def buttons(visitor: Visitor, tuning: Tuning, sweep: Sweep, more_runs: int) -> None:
    to_whom = " to the contenders" if sweep.settings_matter() else ""
    task_buttons(visitor.work, tuning.sweeping, more_runs, sweep.data is not None, to_whom)
    _exports(sweep)
    if st.button("Recommend settings"):
        tuning.wants_advice = True


def _exports(sweep: Sweep) -> None:
    st.download_button(
        "Map as CSV", lambda: csv_bytes(sweep.summary()), "sweep-summary.csv", on_click="ignore"
    )
    st.download_button(
        "Result file",
        partial(sweep_bytes, sweep),
        "sweep.csv",
        on_click="ignore",
        help="Every run, as CSV.",
    )
