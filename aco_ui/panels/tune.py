"""The Tune page: planning a sweep, its map, and the recommendation."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from aco_core.data.catalogue import CATALOGUE, shared_dataset
from aco_core.data.dataset import Dataset
from aco_core.engine.params import ALGORITHMS, ANT_ALGORITHMS, SETTINGS, TUNABLE, Params
from aco_core.phrases import rounded
from aco_core.results.run_spec import RunSpec
from aco_core.results.writing.as_text import csv_bytes
from aco_core.studies.presets import SWEEP_PRESETS
from aco_core.studies.recommend import Recommendation
from aco_core.studies.study import RUNS
from aco_core.studies.sweep import Axes, Sweep, steps_between
from aco_core.studies.sweep_file import open_sweep, sweep_bytes
from aco_ui import escaping
from aco_ui.figures.maps import MEASURES, sweep_figure, varied
from aco_ui.visit.visitor import FIRST_SET, Visitor
from aco_ui.widgets import components, controls, shell
from aco_ui.widgets.background import Task, keep_drawing

CUSTOM, CURRENT = "custom", "current"
_KEEP: dict[str, Any] = {"persist_state": "session"}


def plan(visitor: Visitor) -> tuple[Dataset, Params, Axes, int]:
    """The sidebar. Returns the arguments of the sweep it describes."""
    current = visitor.spec.data
    plans = {name: preset.title for name, preset in SWEEP_PRESETS.items() if name != "full"}
    plans[CUSTOM] = "Your own sweep"
    name = st.selectbox(
        "Experiment", list(plans), format_func=plans.__getitem__, key="plan", **_KEEP
    )
    sets = {name: entry.title for name, entry in CATALOGUE.items() if entry.group == "T"}
    sets[CURRENT] = f"In use: {current.title}"
    first = 0 if current.name == FIRST_SET else len(sets) - 1
    source = st.selectbox(
        "Data",
        list(sets),
        first,
        sets.__getitem__,
        key=visitor.widget_key("data") + "-tune",
        **_KEEP,
    )
    data = current if source == CURRENT else shared_dataset(source)
    k = visitor.spec.params.k if source == CURRENT else data.k or 1

    preset = SWEEP_PRESETS.get(name)
    base = preset.base if preset else visitor.spec.last_params
    start = ANT_ALGORITHMS.index(base.algorithm) if base.algorithm in ANT_ALGORITHMS else 0
    algorithm = st.selectbox(
        "Algorithm", ANT_ALGORITHMS, start, ALGORITHMS.__getitem__, key=f"{name}-algorithm", **_KEEP
    )
    st.caption(
        preset.about if preset else "Settings that are not swept are those of the Watch page."
    )
    axes = preset.axes if preset else _own_axes(algorithm)
    runs = st.number_input(
        "Runs a cell", 1, int(RUNS.high), preset.runs if preset else 10, key=f"{name}-runs", **_KEEP
    )
    return data, replace(base.with_algorithm(algorithm), k=k), axes, runs


def _own_axes(algorithm: str) -> Axes:
    axes: dict[str, list[float]] = {}
    for role, usual, count in (
        ("Across", "alpha", 9),
        ("Upwards", "beta", 9),
        ("One map for each", None, 3),
    ):
        free = [n for n in TUNABLE if n not in axes and controls.has_effect(n, algorithm)]
        options: list[str | None] = [None, *free] if axes else [*free]
        name = st.selectbox(
            role,
            options,
            options.index(usual) if usual in options else 0,
            lambda name: SETTINGS[name].label if name else "Nothing",
            key=f"axis-{role}",
            **_KEEP,
        )
        if name is None:
            break
        setting = SETTINGS[name]
        kind = int if setting.whole else float
        low, high = map(kind, setting.usual or (setting.low, setting.high))
        with st.container(horizontal=True, wrap=False):
            span = st.slider(
                f"Range of {setting.symbol}",
                low,
                high,
                (low, high),
                kind(setting.step),
                "%g",
                f"span-{name}",
                **_KEEP,
            )
            steps = st.number_input(
                "Values", 2, 25 if usual else 9, count, key=f"count-{role}", width=70, **_KEEP
            )
        axes[name] = steps_between(name, *span, steps)
    return axes


def open_file(visitor: Visitor) -> Sweep | None:
    file = st.file_uploader("Open a sweep's result file", key=visitor.widget_key("sweep file"))
    if file is None:
        return None
    sweep = open_sweep(file)
    visitor.revisions["sweep file"] += 1
    if sweep.subject.name in CATALOGUE:
        with shell.refusals():
            sweep.attach(shared_dataset(sweep.subject.name))
    return sweep


def heading(sweep: Sweep) -> str:
    base = sweep.base
    fixed = [
        f"{SETTINGS[n].symbol} = {getattr(base, n):g}"
        for n in ("k", *TUNABLE)
        if n not in varied(sweep)
    ]
    published = "" if base.align else " as published"
    return (
        f"{ALGORITHMS[base.algorithm]}{published} on {sweep.subject.title}, "
        f"with {', '.join(fixed)}."
    )


def watch(visitor: Visitor, sweep: Sweep, params: Params) -> None:
    if sweep.data is None:
        st.warning("Load this sweep's data on the Data page first, prepared as it was then.")
        return
    visitor.set_spec(RunSpec(sweep.data, params, sweep.first_seed))
    visitor.kept["autoplay"] = True
    shell.go_to("watch")


def sweep_map(visitor: Visitor, task: Task) -> None:
    sweep: Sweep = task.study
    names = varied(sweep)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        measure = st.segmented_control(
            "Colour by", list(MEASURES), default="hit_rate", required=True,
            format_func=lambda name: MEASURES[name].title, label_visibility="collapsed",
        )  # fmt: skip
        contour = len(names) > 1 and st.toggle("Contours", True)
        fixed = {
            name: st.selectbox(SETTINGS[name].label, sweep.axes[name], width=140)
            for name in names[3:]
        }

    def draw() -> None:
        task.progress()
        rows = sweep.summary()
        for name, value in fixed.items():
            rows = rows[rows[name] == value]
        figure = sweep_figure(sweep, rows, measure, contour)
        title = f"{MEASURES[measure].title}: yellow is better. Click a setting to watch it."
        if point := components.chart(
            figure, "map", title if len(names) > 1 else MEASURES[measure].title, True
        ):
            picked: dict[str, Any] = dict(
                zip(names, (point["x"], point["y"], point.get("panel")), strict=False)
            )
            watch(visitor, sweep, replace(sweep.base, **picked, **fixed))
        best = rounded(sweep.reference_w)
        st.caption(
            f"A hit is a run that ends at the best known W, {best}. All cells use the same seeds."
            if sweep.subject.reference_w
            else (
                "No reference W is known, so runs are scored against the best W found "
                f"so far, {best}."
            )
        )

    keep_drawing(draw, task.busy)


def exports(sweep: Sweep) -> None:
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


def recommendation(visitor: Visitor, sweep: Sweep, task: Task) -> None:
    check: Recommendation = task.study
    if task.busy():
        st.write(f"{check.describe()} Checking it against the defaults on fresh seeds…")
        keep_drawing(task.progress, task.busy)
    elif check.completed < check.total:
        task.progress()
    else:
        finding = check.finding()
        alert = st.success if finding.outcome == "better" else st.info
        alert(escaping.markdown(f"{check.describe()} {finding.sentence}"))
        if st.button(
            "Apply and watch", type="primary" if finding.outcome == "better" else "secondary"
        ):
            watch(visitor, sweep, check.params)
