"""The Tune page: planning a sweep, its map, and the recommendation."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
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
from aco_ui.lessons import opening
from aco_ui.lessons.contrast import why_idle
from aco_ui.visit.visitor import Visitor
from aco_ui.visit.work import Task
from aco_ui.widgets import components, controls, navigation, shell, sources
from aco_ui.widgets.progress import keep_drawing, task_progress

CUSTOM, CURRENT = "custom", "current"


@dataclass
class AxisChoice:
    setting: str | None
    values: int


def _usual_axes() -> dict[str, AxisChoice]:
    return {
        "Across": AxisChoice("alpha", 9),
        "Upwards": AxisChoice("beta", 9),
        "One map for each": AxisChoice(None, 3),
    }


@dataclass
class TuneState:
    sweeping: Task[Sweep] = field(default_factory=Task)
    checking: Task[Recommendation] = field(default_factory=Task)
    experiment: str = ""
    source: tuple[str, str] = ("", "")
    """The key of its widget, which changes with the data in use, and the choice made there."""
    algorithms: dict[str, str] = field(default_factory=dict)
    runs: dict[str, int] = field(default_factory=dict)
    """Like `algorithms`, for each experiment."""
    axes: dict[str, AxisChoice] = field(default_factory=_usual_axes)
    spans: dict[str, tuple[float, float]] = field(default_factory=dict)
    measure: str = "hit_rate"
    contours: bool = True


def plan(visitor: Visitor) -> tuple[Dataset, Params, Axes, int]:
    """The sidebar. Returns the arguments of the sweep it describes."""
    state, key = visitor.state(TuneState), visitor.widget_key
    plans = {name: preset.title for name, preset in SWEEP_PRESETS.items() if name != "full"}
    plans[CUSTOM] = "Your own sweep"
    name = state.experiment = controls.choice(
        "Experiment", list(plans), state.experiment, plans.__getitem__, key("plan")
    )
    data, k = _data_to_sweep(visitor)
    preset = SWEEP_PRESETS.get(name)
    base = preset.base if preset else visitor.spec.last_params
    algorithm = state.algorithms.get(name, base.algorithm)
    algorithm = state.algorithms[name] = controls.choice(
        "Algorithm", ANT_ALGORITHMS, algorithm, ALGORITHMS.__getitem__, key(f"{name}-algorithm")
    )
    st.caption(
        preset.about if preset else "Settings that are not swept are those of the Watch page."
    )
    axes = preset.axes if preset else _own_axes(visitor, algorithm)
    runs = state.runs.get(name, preset.runs if preset else 10)
    runs = state.runs[name] = st.number_input(
        "Runs a cell", 1, int(RUNS.high), runs, key=key(f"{name}-runs")
    )
    return data, replace(base.with_algorithm(algorithm), k=k), axes, runs


def _data_to_sweep(visitor: Visitor) -> tuple[Dataset, int]:
    state, current = visitor.state(TuneState), visitor.spec.data
    sets = {name: entry.title for name, entry in CATALOGUE.items() if entry.group == "T"}
    sets[CURRENT] = f"In use: {current.title}"
    key = f"tune-{hash(current.table)}"
    usual = next(iter(sets)) if current.name == opening.SET else CURRENT
    source = state.source[1] if state.source[0] == key else usual
    source = controls.choice("Data", list(sets), source, sets.__getitem__, key)
    state.source = key, source
    if source == CURRENT:
        return current, visitor.spec.params.k
    return shared_dataset(source), CATALOGUE[source].k


def _own_axes(visitor: Visitor, algorithm: str) -> Axes:
    state, key = visitor.state(TuneState), visitor.widget_key
    axes: dict[str, list[float]] = {}
    for role, axis in state.axes.items():
        free = [n for n in TUNABLE if n not in axes and not why_idle(n, algorithm)]
        options: list[str | None] = [None, *free] if axes else [*free]
        name = axis.setting = controls.choice(
            role,
            options,
            axis.setting,
            lambda name: SETTINGS[name].label if name else "Nothing",
            key(f"axis-{role}"),
        )
        if name is None:
            break
        setting = SETTINGS[name]
        kind = int if setting.whole else float
        low, high = map(kind, setting.usual or (setting.low, setting.high))
        with st.container(horizontal=True, wrap=False):
            span = state.spans[name] = st.slider(
                f"Range of {setting.symbol}",
                low,
                high,
                state.spans.get(name, (low, high)),
                kind(setting.step),
                "%g",
                key(f"span-{name}"),
            )
            axis.values = st.number_input(
                "Values", 2, 25 if len(axes) < 2 else 9, axis.values, key=key(role), width=70
            )
        axes[name] = steps_between(name, *span, axis.values)
    return axes


def open_file(visitor: Visitor) -> Sweep | None:
    file = st.file_uploader("Open a sweep's result file", key=visitor.widget_key("sweep file"))
    if file is None:
        return None
    sources.empty_uploader(visitor, "sweep file", file)
    sweep = open_sweep(file)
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
    visitor.autoplay = True
    navigation.go_to("watch")


def sweep_map(visitor: Visitor, sweep: Sweep) -> None:
    state, key, names = visitor.state(TuneState), visitor.widget_key, varied(sweep)
    task = state.sweeping
    with st.container(horizontal=True, vertical_alignment="bottom"):
        measure = state.measure = st.segmented_control(
            "Colour by", list(MEASURES), default=state.measure, required=True, key=key("measure"),
            format_func=lambda name: MEASURES[name].title, label_visibility="collapsed",
        )  # fmt: skip
        if len(names) > 1:
            state.contours = st.toggle("Contours", state.contours, key=key("contours"))
        fixed = {
            name: st.selectbox(SETTINGS[name].label, sweep.axes[name], width=140)
            for name in names[3:]
        }

    def draw() -> None:
        task_progress(task)
        rows = sweep.summary()
        for name, value in fixed.items():
            rows = rows[rows[name] == value]
        figure = sweep_figure(sweep, rows, measure, len(names) > 1 and state.contours)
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
        alert = st.success if finding.outcome == "better" else st.info
        alert(escaping.markdown(f"{check.describe()} {finding.sentence}"))
        if st.button(
            "Apply and watch", type="primary" if finding.outcome == "better" else "secondary"
        ):
            watch(visitor, sweep, check.params)
