"""A search's findings: what matters, the good ranges, quality against effort, and the advice."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import streamlit as st

from aco_core.engine.settings import SETTINGS
from aco_core.studies.findings import Findings
from aco_core.studies.search import REPEATING, Search, Stage
from aco_core.studies.search_file import search_bytes
from aco_ui.figures import search as figures
from aco_ui.panels.tune.advice import advice
from aco_ui.panels.tune.common import watch, what_a_hit_is
from aco_ui.panels.tune.state import TuneState
from aco_ui.visit.tuning import Tuning
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets import components, controls
from aco_ui.widgets.progress import keep_drawing, task_progress

_DOING = {
    Stage.SURVEY: "Trying settings from all over their ranges.",
    Stage.FOCUS: "Trying more of the settings that look good.",
    Stage.RACE: "Racing the best settings on the same seeds.",
    Stage.EFFORT: "Measuring what less effort would cost.",
    Stage.CHECK: "Checking the winner against the defaults.",
}


def findings(visitor: Visitor, tuning: Tuning, search: Search) -> None:
    task = tuning.sweeping
    keep_drawing(partial(_draw, visitor, tuning, search), task.busy)
    make, about = partial(search_bytes, search), "Every run, as CSV. This page opens it again."
    st.download_button("Result file", make, "search.csv", on_click="ignore", help=about)


def _draw(visitor: Visitor, tuning: Tuning, search: Search) -> None:
    found = tuning.findings(search)
    if not found.sentence:
        task_progress(tuning.sweeping)
        return
    st.markdown(f"**{'So far: ' * (search.stage is Stage.SURVEY)}{found.sentence}**")
    if any(found.importance.values()):
        left, right = st.columns(2)
        with left:
            components.chart(figures.importance(found.importance), "importance", "What matters")
        right.table(found.readable().set_index("Setting"), border="horizontal")
    else:
        st.container()  # so that what follows keeps its place, and is not mounted again
    left, right = st.columns(2)
    with left:
        _trade_offs(visitor, tuning, search, found)
    with right:
        if check := found.check:
            advice(visitor, tuning, check, found.bargain())
        else:
            task_progress(tuning.sweeping)
            doing = f"{_DOING[search.stage]} " * tuning.sweeping.busy()
            st.info(f"{doing}The advice follows at the end.")
    if search.space.names[1:]:
        _map(visitor, tuning, search, found)
    st.caption(
        f"This rests on {search.completed:,} runs. {what_a_hit_is(search)} A tour is one ant's "
        "pass over all rows. Of settings that never missed, the advice is not the very cheapest, "
        "which may have been lucky."
    )


def _trade_offs(visitor: Visitor, tuning: Tuning, search: Search, found: Findings) -> None:
    if found.trade_offs.empty:
        st.caption("Quality against effort appears here once the best settings race.")
        return
    marked, check = {"Defaults": search.rivals[0]}, found.check
    if check and check.settings[0] != search.rivals[0]:
        marked["Best found"] = check.settings[0]
    points = figures.trade_offs(found.trade_offs, search.space.names, marked)
    title = "Quality against effort. Click a point to watch it."
    _pickable(visitor, tuning, search, points, "trade-offs", title)


def _map(visitor: Visitor, tuning: Tuning, search: Search, found: Findings) -> None:
    names, chosen = search.space.names, visitor.state(TuneState).map_axes
    first, second = sorted(list(found.importance)[:2], key=names.index)
    across, upwards = before = chosen.get(tuning.id, (first, second))
    picture = st.container()
    with st.container(horizontal=True):
        key = f"{tuning.id}-{across}-{upwards}-{visitor.widget_key('map axes')}"
        across = controls.choice("Across", names, across, _label, f"across-{key}", width=220)
        others = [name for name in names if name != across]
        upwards = upwards if upwards != across else before[0]
        upwards = controls.choice("Upwards", others, upwards, _label, f"up-{key}", width=220)
    if (across, upwards) != before:
        chosen[tuning.id] = across, upwards
        visitor.revisions["map axes"] += 1
        st.rerun()
    runs = found.runs[~found.runs["stage"].isin(REPEATING)]
    title = "Each run's W above the best: yellow is better. Click a dot to watch that run."
    with picture:
        points = figures.runs_map(runs, search.space, across, upwards)
        _pickable(visitor, tuning, search, points, "map", title)


def _label(name: str) -> str:
    return SETTINGS[name].label


def _pickable(
    visitor: Visitor, tuning: Tuning, search: Search, points: figures.Points, key: str, title: str
) -> None:
    if point := components.chart(points.figure, key, title, points.cells()):
        row = points.at(point)
        params = replace(search.base, **{name: row[name] for name in search.space.names})
        watch(visitor, tuning, params, row.get("seed"))
