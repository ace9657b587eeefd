"""Choosing a sweep, and starting it."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st

from aco_core.data.catalogue import CATALOGUE, shared_dataset
from aco_core.data.dataset import Dataset
from aco_core.engine.params import (
    ANT_ALGORITHMS,
    METHODS,
    SETTINGS,
    THOROUGH,
    TUNABLE,
    Params,
)
from aco_core.limits import STUDY_RUNS
from aco_core.studies.own_plan import FIRST_RUNS, own_plan
from aco_core.studies.presets import SWEEP_PRESETS
from aco_core.studies.study import RUNS
from aco_core.studies.sweep import Axes, Sweep, steps_between
from aco_core.studies.sweep_file import open_sweep
from aco_core.work.compilation import Kernels, once_compiled
from aco_core.work.errand import Errand
from aco_ui import escaping
from aco_ui.lessons import opening
from aco_ui.lessons.contrast import why_idle
from aco_ui.panels.tune.state import Request, TuneState
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets import controls, shell, sources
from aco_ui.widgets.waiting import ends_soon, show_progress

OWN, CUSTOM, CURRENT = "own", "custom", "current"
QUICK_ROWS = 2000
"""On data up to this size the first map takes seconds, so it starts unasked."""


def sidebar(visitor: Visitor) -> Request:
    state, request = visitor.state(TuneState), _request(visitor)
    is_idle = state.sweeping.study is None and state.piloting is None
    is_stale = state.unasked_for not in (None, hash(visitor.spec.data))
    with shell.refusals():
        if st.button("Start a new sweep", type="primary", width="stretch"):
            _start(visitor, request)
        elif is_idle or is_stale:
            _hold(visitor, None)
            if len(request.data.points) <= QUICK_ROWS:
                _start(visitor, request)
                state.unasked_for = hash(visitor.spec.data)
    with shell.refusals():
        if opened := _open_file(visitor):
            _hold(visitor, opened)
    return request


def invite(visitor: Visitor, request: Request) -> None:
    """With a button of its own, as a phone hides the sidebar."""
    st.info(
        "A sweep runs many settings on your data and maps which do best. On over "
        f"{QUICK_ROWS:,} rows that takes a while. The sidebar has other experiments."
    )
    if st.button("Find out"):
        _start(visitor, request)
        st.rerun()


def _hold(visitor: Visitor, sweep: Sweep | None) -> None:
    state = visitor.state(TuneState)
    state.sweeping.hold(visitor.work, sweep)
    state.checking.hold(visitor.work, None)
    visitor.work.want("pilot", [])
    state.piloting, state.reason, state.unasked_for, state.measure = None, "", None, None


def _start(visitor: Visitor, request: Request) -> None:
    state, (data, base, axes, runs) = visitor.state(TuneState), request
    sweep = None if axes is None else Sweep(data, base, axes, runs, most_runs=STUDY_RUNS)
    _hold(visitor, None)
    if sweep:
        state.sweeping.start(visitor.work, sweep)
    else:
        pilot = Errand(once_compiled(own_plan(data, base.k), Kernels.of(data, base)))
        state.piloting = request, pilot
        visitor.work.want("pilot", [pilot.job])


def await_pilot(visitor: Visitor) -> None:
    """Start the sweep that the pilot chose, or end the page here."""
    state = visitor.state(TuneState)
    if state.piloting is None:
        return
    request, pilot = state.piloting
    if not ends_soon(pilot):
        st.write("Looking for the algorithm whose settings matter on this data.")
        show_progress(pilot)
        st.stop()
    if pilot.outcome is None:
        st.error(escaping.markdown(pilot.job.error or ""))
        st.stop()
    state.piloting, state.reason = None, pilot.outcome.reason
    sweep = pilot.outcome.sweep(request.data, request.base.k, request.runs)
    state.sweeping.start(visitor.work, sweep)


def _request(visitor: Visitor) -> Request:
    state, key, current = visitor.state(TuneState), visitor.widget_key, visitor.spec.data
    plans = {OWN: "Chosen for the data"}
    plans |= {name: preset.title for name, preset in SWEEP_PRESETS.items() if name != "full"}
    plans[CUSTOM] = "Your own sweep"
    widget = f"plan-{hash(current.table)}"
    usual = "quick" if current.name == opening.SET else OWN
    name = state.experiment[1] if state.experiment[0] == widget else usual
    name = controls.choice("Experiment", list(plans), name, plans.__getitem__, widget)
    state.experiment = widget, name
    data, k = _data_to_sweep(visitor)
    preset = SWEEP_PRESETS.get(name)
    base, axes = (preset.base, preset.axes) if preset else (visitor.spec.own_params, None)
    if name == OWN:
        base = Params(algorithm="bacok+")
        st.caption("The strongest algorithm whose settings matter here. Contenders get more runs.")
    else:
        method = state.algorithms[name] = controls.choice(
            "Algorithm",
            (*ANT_ALGORITHMS, THOROUGH),
            state.algorithms.get(name, base.method),
            METHODS.__getitem__,
            key(f"{name}-algorithm"),
        )
        st.caption(
            preset.about if preset else "Settings that are not swept are those of the Watch page."
        )
        base, axes = base.with_algorithm(method), axes or _own_axes(visitor, method)
    runs = state.runs.get(name, preset.runs if preset else FIRST_RUNS if name == OWN else 10)
    runs = state.runs[name] = st.number_input(
        "Runs a cell", 1, int(RUNS.high), runs, key=key(f"{name}-runs")
    )
    return Request(data, replace(base, k=k), axes, runs)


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


def _open_file(visitor: Visitor) -> Sweep | None:
    file = st.file_uploader("Open a sweep's result file", key=visitor.widget_key("sweep file"))
    if file is None:
        return None
    sources.empty_uploader(visitor, "sweep file", file)
    sweep = open_sweep(file, STUDY_RUNS)
    if sweep.subject.name in CATALOGUE:
        with shell.refusals():
            sweep.attach(shared_dataset(sweep.subject.name))
    return sweep
