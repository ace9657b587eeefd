"""Choosing a sweep, and starting it."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import streamlit as st

from aco_core.datasets.catalogue import CATALOGUE, shared_dataset
from aco_core.engine.algorithm import METHODS
from aco_core.engine.params import Params
from aco_core.engine.settings import SETTINGS, SWEEPABLE
from aco_core.phrases import counted, one_line
from aco_core.preparation.dataset import Dataset
from aco_core.results.describing.naming import all_different
from aco_core.results.own_files import OwnFile
from aco_core.studies.own_plan import AXES, FIRST_RUNS
from aco_core.studies.presets import SWEEP_PRESETS
from aco_core.studies.study import RUNS
from aco_core.studies.sweep import Axes, Sweep, steps_between
from aco_ui import escaping
from aco_ui.figures.maps import varied
from aco_ui.lessons import opening
from aco_ui.panels.tune.state import Plan, TuneState
from aco_ui.visit import sweeps
from aco_ui.visit.tuning import Request, Tuning
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets import controls, shell, sources
from aco_ui.widgets.waiting import ends_soon, show_progress

OWN, CUSTOM, CURRENT = "own", "custom", "current"
QUICK_ROWS, QUICK_RUNS = 2000, 2000
"""On data and with runs up to these, the first map takes seconds, so it starts unasked."""


def sidebar(visitor: Visitor) -> tuple[Request, Tuning | None]:
    """What a new sweep would be, and the sweep to show."""
    request, tuning = _request(visitor), None
    with shell.refusals():
        tuning = sweeps.on_show(visitor, request.problem)
        is_asked = st.button("Start a new sweep", type="primary", width="stretch")
        if is_asked or (tuning is None and _is_quick(request)):
            tuning = sweeps.start(visitor, request)
    if upload := sources.file_from(visitor, "Open a sweep's result file", "sweep file"):
        sources.open_own_file(visitor, upload, OwnFile.SWEEP)
    return request, tuning


def _is_quick(request: Request) -> bool:
    cells = math.prod(map(len, (request.axes or AXES["baco"]).values()))
    return len(request.data.points) <= QUICK_ROWS and cells * request.runs <= QUICK_RUNS


def invite(visitor: Visitor, request: Request) -> None:
    """With a button of its own, as a phone hides the sidebar."""
    subject = escaping.markdown(f"{request.data.title} with K = {request.base.k}")
    st.info(
        f"There is no map of {subject} yet. A sweep runs many settings and maps which do best. "
        "This one takes a while. The sidebar has other experiments."
    )
    if st.button("Find out"):
        sweeps.start(visitor, request)
        st.rerun()


def sweep_picker(visitor: Visitor, shown: Tuning | None) -> None:
    """Only where there is another sweep than the one on show."""
    held = {tuning.id: tuning for tuning in sweeps.all_sweeps(visitor)}
    if len(held) <= bool(shown):
        return
    titles = {key: _title(visitor, tuning) for key, tuning in held.items()}
    titles = dict(zip(titles, all_different(reversed(titles.values()))[::-1], strict=True))
    picked = st.selectbox(
        "Your sweeps",
        list(held),
        list(held).index(shown.id) if shown else None,
        titles.__getitem__,
        key=f"sweeps-{shown and shown.id}-{hash(tuple(titles.values()))}",
        placeholder="Your other sweeps",
        label_visibility="collapsed",
        width=380,
    )
    if picked and held[picked] is not shown:
        sweeps.show(visitor, held[picked])
        st.rerun()
    if shown:
        with st.popover("Remove", key=f"removing-{shown.id}"):
            runs = counted(shown.sweep.completed if shown.sweep else 0, "run")
            st.write(escaping.markdown(f"{titles[shown.id]} goes, with its {runs} and any advice."))
            if st.button("Remove this sweep", icon=":material/delete:"):
                sweeps.remove(visitor, shown)
                st.rerun()


def _title(visitor: Visitor, tuning: Tuning) -> str:
    subject = f"{one_line(tuning.title)}, K = {tuning.problem.k}"
    if (sweep := tuning.sweep) is None:
        return subject
    symbols = ", ".join(SETTINGS[name].short for name in varied(sweep))
    now = sweeps.owner_of(visitor, tuning).problem
    is_earlier = sweep.data is not None and tuning.problem.fingerprint != now.fingerprint
    hints = ", from a file" * tuning.is_from_file + ", as prepared earlier" * is_earlier
    return f"{subject}: {symbols} of {sweep.base.title}{hints}"


def await_pilot(visitor: Visitor, tuning: Tuning) -> Sweep:
    """End the page here until the pilot has chosen the sweep."""
    if tuning.pilot:
        pilot = tuning.pilot[1]
        if not ends_soon(pilot):
            st.write("Looking for the algorithm whose settings matter on this data.")
            show_progress(pilot)
            st.stop()
        if pilot.outcome is None:
            st.error(escaping.markdown(pilot.job.error or ""))
            st.stop()
        st.rerun()
    assert tuning.sweep
    return tuning.sweep


def _request(visitor: Visitor) -> Request:
    state, key, current = visitor.state(TuneState), visitor.widget_key, visitor.spec.data
    plans = {OWN: "Chosen for the data"}
    plans |= {name: preset.title for name, preset in SWEEP_PRESETS.items() if name != "full"}
    plans[CUSTOM] = "Your own sweep"
    plan, widget = visitor.workspace.state(Plan), f"plan-{visitor.workspace.key}"
    name = plan.experiment or ("quick" if current.name == opening.SET else OWN)
    name = plan.experiment = controls.choice(
        "Experiment", list(plans), name, plans.__getitem__, widget
    )
    data, k = _data_to_sweep(visitor)
    preset = SWEEP_PRESETS.get(name)
    base, axes = (preset.base, preset.axes) if preset else (visitor.spec.own_params, None)
    if name == OWN:
        base = Params(algorithm="bacok+")
        st.caption("The strongest algorithm whose settings matter here. Contenders get more runs.")
    else:
        method = state.algorithms[name] = controls.choice(
            "Algorithm",
            [name for name, one in METHODS.items() if one.has_ants],
            state.algorithms.get(name, base.method),
            lambda method: METHODS[method].title,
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
    plan, current = visitor.workspace.state(Plan), visitor.spec.data
    sets = {name: entry.title for name, entry in CATALOGUE.items() if entry.group == "T"}
    sets[CURRENT] = f"In use: {current.title}"
    source = plan.source or (next(iter(sets)) if current.name == opening.SET else CURRENT)
    key = f"tune-{visitor.workspace.key}"
    source = plan.source = controls.choice("Data", list(sets), source, sets.__getitem__, key)
    if source == CURRENT:
        return current, visitor.spec.params.k
    return shared_dataset(source), CATALOGUE[source].k


def _own_axes(visitor: Visitor, algorithm: str) -> Axes:
    state, key = visitor.state(TuneState), visitor.widget_key
    axes: dict[str, list[Any]] = {}
    for role, axis in state.axes.items():
        free = [n for n in SWEEPABLE if n not in axes and METHODS[algorithm].uses(n)]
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
        if setting.options:
            axes[name] = list(setting.options)
            continue
        kind = int if setting.whole else float
        low, high = map(kind, setting.usual or (setting.low, setting.high))
        with st.container(horizontal=True, wrap=False):
            span = state.spans[name] = st.slider(
                f"Range of {setting.short}",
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
