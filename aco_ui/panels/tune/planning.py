"""Choosing a search or a sweep, and starting it."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import streamlit as st

from aco_core.datasets.catalogue import shared_dataset
from aco_core.datasets.entries import CATALOGUE
from aco_core.engine.algorithm import METHODS
from aco_core.engine.params import Params
from aco_core.engine.settings import SETTINGS, SWEEPABLE, TRAIL_RULES
from aco_core.phrases import counted, one_line
from aco_core.preparation.dataset import Dataset
from aco_core.results.describing.naming import all_different
from aco_core.results.own_files import OwnFile
from aco_core.studies.experiment import Experiment
from aco_core.studies.presets import SWEEP_PRESETS
from aco_core.studies.search import BUDGET
from aco_core.studies.study import RUNS
from aco_core.studies.sweep import Axes, Sweep, steps_between
from aco_ui import escaping
from aco_ui.lessons import opening
from aco_ui.panels.tune.state import Plan, TuneState
from aco_ui.visit import sweeps
from aco_ui.visit.tuning import Request, Tuning
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets import controls, shell, sources
from aco_ui.widgets.waiting import ends_soon, show_progress

SEARCH, CUSTOM, CURRENT, CHOSEN = "search", "custom", "current", "chosen"
PRESETS = ("quick", "alpha-beta")
"""The paper's other experiments are part of its stored study."""
MANY_ROWS, FEWER_RUNS = 1000, 500
"""With more rows, a search starts out with fewer runs."""


def sidebar(visitor: Visitor) -> tuple[Request, Tuning | None]:
    """What a new search or sweep would be, and the one to show."""
    request, tuning = _request(visitor), None
    with shell.refusals():
        tuning = sweeps.on_show(visitor, request.problem)
        if st.button(f"Start a new {'sweep' if request.axes else 'search'}", width="stretch"):
            tuning = sweeps.start(visitor, request)
    if upload := sources.file_from(visitor, "Open a result file", "sweep file"):
        sources.open_own_file(visitor, upload, OwnFile.SWEEP)
    return request, tuning


def invite(visitor: Visitor, request: Request) -> None:
    """With a button of its own, as a phone hides the sidebar."""
    label = "Run the sweep" if request.axes else "Find the best settings"
    what = "Maps the settings in the sidebar" if request.axes else "Searches all settings together"
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button(label, type="primary"):
            sweeps.start(visitor, request)
            st.rerun()
        said = f"{what}, on {request.data.title} with K = {request.base.k}."
        st.markdown(escaping.markdown(said), width="stretch")


def study_picker(visitor: Visitor, shown: Tuning | None) -> None:
    """Once there is more than the paper's study."""
    held = {tuning.id: tuning for tuning in sweeps.all_sweeps(visitor)}
    if not held:
        return
    titles = {key: _title(visitor, tuning) for key, tuning in held.items()}
    titles = dict(zip(titles, all_different(reversed(titles.values()))[::-1], strict=True))
    titles[sweeps.PAPER], current = (
        "The paper's study (stored)",
        shown.id if shown else sweeps.PAPER,
    )
    key = f"{visitor.widget_key('on show')}-{current}-{hash(tuple(titles.values()))}"
    look: dict[str, Any] = {"label_visibility": "collapsed", "width": 380}
    picked = controls.choice("On show", list(titles), current, titles.__getitem__, key, **look)
    if picked != current:
        visitor.revisions["on show"] += 1  # or coming back would find this pick still made
        if picked in held:
            sweeps.show(visitor, held[picked])
        else:
            sweeps.show_the_papers(visitor)
        st.rerun()
    if shown:
        with st.popover("Remove", key=f"removing-{shown.id}"):
            runs = counted(shown.study.completed if shown.study else 0, "run")
            st.write(escaping.markdown(f"{titles[shown.id]} goes, with its {runs} and any advice."))
            if st.button("Remove it", icon=":material/delete:"):
                sweeps.remove(visitor, shown)
                st.rerun()


def _title(visitor: Visitor, tuning: Tuning) -> str:
    subject = f"{one_line(tuning.title)}, K = {tuning.problem.k}"
    if (study := tuning.study) is None:
        return subject
    what = "search"
    if isinstance(study, Sweep):
        what = ", ".join(SETTINGS[name].short for name in study.varied())
    now = sweeps.owner_of(visitor, tuning).problem
    is_earlier = study.data is not None and tuning.problem.fingerprint != now.fingerprint
    hints = ", from a file" * tuning.is_from_file + ", as prepared earlier" * is_earlier
    return f"{subject}: {what} of {study.base.title}{hints}"


def await_pilot(visitor: Visitor, tuning: Tuning) -> Experiment:
    """End the page here until the pilot has chosen the algorithm."""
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
    assert tuning.study
    return tuning.study


def _request(visitor: Visitor) -> Request:
    state, key = visitor.state(TuneState), visitor.widget_key
    plans = {SEARCH: "Search all settings", **{name: SWEEP_PRESETS[name].title for name in PRESETS}}
    plans[CUSTOM] = "Your own sweep"
    plan, widget = visitor.workspace.state(Plan), f"plan-{visitor.workspace.key}"
    name = plan.experiment = controls.choice(
        "Experiment", list(plans), plan.experiment or SEARCH, plans.__getitem__, widget
    )
    (data, k), preset = _data_to_sweep(visitor), SWEEP_PRESETS.get(name)
    base = replace(preset.base if preset else visitor.spec.own_params, k=k)
    methods = {CHOSEN: "Chosen for the data"} if name == SEARCH else {}
    methods |= {name: one.title for name, one in METHODS.items() if one.has_ants}
    usual = state.algorithms.get(name, CHOSEN if name == SEARCH else base.method)
    method = state.algorithms[name] = controls.choice(
        "Algorithm", list(methods), usual, methods.__getitem__, key(f"{name}-algorithm")
    )
    if name == SEARCH:
        return _search(visitor, data, k, method)
    st.caption(
        preset.about if preset else "Settings that are not swept are those of the Watch page."
    )
    axes, runs = (preset.axes, preset.runs) if preset else (_own_axes(visitor, method), 10)
    runs = state.runs[name] = st.number_input(
        "Runs a cell", 1, int(RUNS.high), state.runs.get(name, runs), key=key(f"{name}-runs")
    )
    return Request(data, base.with_algorithm(method), axes, runs)


def _search(visitor: Visitor, data: Dataset, k: int, method: str) -> Request:
    state, key = visitor.state(TuneState), visitor.widget_key
    base = Params(k) if method == CHOSEN else Params(k).with_algorithm(method)
    name, usual = SEARCH, BUDGET.default
    if len(data.points) > MANY_ROWS:
        name, usual = f"{SEARCH}-large", FEWER_RUNS
    ends = int(BUDGET.low), int(BUDGET.high)
    runs = state.runs[name] = st.number_input(
        "Runs in all", *ends, state.runs.get(name, usual), 100, key=key(f"{name}-runs")
    )
    if has_rules := any(map(base.description.uses, TRAIL_RULES)):
        state.rules = st.checkbox("Search the trail rules too", state.rules, key=key("tune-rules"))
    return Request(data, base, None, runs, has_rules and state.rules, method == CHOSEN)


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
        low, high = map(kind, setting.slider_range)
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
