"""A sweep's map, and what can be taken from it."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from aco_core.engine.params import SETTINGS, TUNABLE, Params
from aco_core.phrases import rounded
from aco_core.results.run_spec import RunSpec
from aco_core.results.writing.as_text import csv_bytes
from aco_core.studies.recommend import Recommendation
from aco_core.studies.scores import is_hit
from aco_core.studies.sweep import Sweep
from aco_core.studies.sweep_file import sweep_bytes
from aco_ui import escaping
from aco_ui.figures.maps import MEASURES, cells_of, sweep_figure, telling_measure, varied
from aco_ui.lessons.contrast import why_idle
from aco_ui.panels.tune.state import TuneState
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets import components, navigation
from aco_ui.widgets.progress import keep_drawing, task_buttons, task_progress

ADVICE_PIXELS = 100
"""The map gives these up to a recommendation, so that both fit a projector."""


def heading(sweep: Sweep) -> str:
    base = sweep.base
    fixed = [
        f"{SETTINGS[n].symbol} = {getattr(base, n):g}"
        for n in ("k", *TUNABLE)
        if n not in varied(sweep) and not why_idle(n, base.method)
    ]
    published = "" if base.align or base.algorithm == "bacok+" else " as published"
    return f"{base.title}{published} on {sweep.subject.title}, with {', '.join(fixed)}."


def watch(visitor: Visitor, sweep: Sweep, params: Params) -> None:
    if sweep.data is None:
        st.warning("Load this sweep's data on the Data page first, prepared as it was then.")
        return
    visitor.set_spec(RunSpec(sweep.data, params, sweep.first_seed))
    visitor.autoplay = True
    navigation.go_to("watch")


def sweep_map(visitor: Visitor, sweep: Sweep) -> None:
    state, key, names = visitor.state(TuneState), visitor.widget_key, varied(sweep)
    task = state.sweeping
    with st.container(horizontal=True, vertical_alignment="bottom"):
        usual = telling_measure(sweep)
        measure = st.segmented_control(
            "Colour by", list(MEASURES), default=state.measure or usual, required=True,
            key=f"{key('measure')}-{id(sweep)}-{usual}", label_visibility="collapsed",
            format_func=lambda name: MEASURES[name].title,
        )  # fmt: skip
        state.measure = measure if state.measure or measure != usual else None
        if len(names) > 1:
            state.contours = st.toggle("Contours", state.contours, key=key("contours"))
        fixed = {
            name: st.selectbox(SETTINGS[name].label, sweep.axes[name], width=140)
            for name in names[3:]
        }

    def draw() -> None:
        if state.measure is None and telling_measure(sweep) != measure:
            st.rerun()
        task_progress(task)
        rows = sweep.summary()
        for name, value in fixed.items():
            rows = rows[rows[name] == value]
        st.markdown(
            f"**{sweep.verdict()}**" if sweep.can_be_judged or not task.busy() else "&nbsp;"
        )
        figure = sweep_figure(sweep, rows, measure, len(names) > 1 and state.contours)
        if state.checking.study is not None:
            figure.layout.height -= ADVICE_PIXELS
        title = MEASURES[measure].title + (": yellow is better" if len(names) > 1 else "")
        title += ". Click a setting to watch it, or use the arrow keys and Enter."
        if point := components.chart(figure, "map", title, cells_of(sweep, rows)):
            picked: dict[str, Any] = dict(
                zip(names, (point["x"], point["y"], point.get("panel")), strict=False)
            )
            watch(visitor, sweep, replace(sweep.base, **picked, **fixed))
        st.caption(f"{_what_a_hit_is(sweep)} All cells use the same seeds.")

    keep_drawing(draw, task.busy)


def _what_a_hit_is(sweep: Sweep) -> str:
    best = rounded(sweep.reference_w)
    if sweep.subject.reference_w:
        return f"A hit is a run that ends at the best known W, {best}."
    if sweep.searched_w is None:
        until = "Until a thorough search has ended, runs" if sweep.data else "Runs"
        return f"{until} are scored against the lowest W among them."
    if is_hit(sweep.searched_w, sweep.reference_w):
        return f"A hit is a run that ends at the W that a thorough search found, {best}."
    return f"A hit is a run that ends at {best}, where one of them beat the thorough search."


def buttons(visitor: Visitor, sweep: Sweep, more_runs: int) -> None:
    state = visitor.state(TuneState)
    to_whom = " to the contenders" if sweep.settings_matter() else ""
    task_buttons(visitor.work, state.sweeping, more_runs, sweep.data is not None, to_whom)
    _exports(sweep)
    if st.button("Recommend settings"):
        state.checking.start(visitor.work, Recommendation(sweep))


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


def recommendation(visitor: Visitor, sweep: Sweep) -> None:
    task = visitor.state(TuneState).checking
    if (check := task.study) is None:
        return
    if task.busy():
        st.write(f"{check.describe()} Checking it against the defaults on fresh seeds…")
        keep_drawing(partial(task_progress, task), task.busy)
    elif check.completed < check.total:
        task_progress(task)
    else:
        finding = check.finding()
        sentences = (check.describe(), finding.sentence, check.against_bacok_plus())
        alert = st.success if finding.recommends else st.info
        with st.container(horizontal=True, vertical_alignment="center", key="advice"):
            alert(escaping.markdown(" ".join(filter(None, sentences))))
            if finding.recommends and st.button("Apply and watch", type="primary"):
                watch(visitor, sweep, check.params)
            if not finding.recommends and st.button("Watch the defaults"):
                watch(visitor, sweep, check.cells[1].params)
