"""The live parts of a lesson."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from aco_core.engine.starts import Centroids
from aco_core.results.run_spec import RunSpec
from aco_core.studies.study import Cell, Study
from aco_ui.lessons import salesman as trips
from aco_ui.lessons.content import LESSONS
from aco_ui.panels.compare import hits_and_gaps
from aco_ui.player.placing import placed
from aco_ui.player.recording import Recording
from aco_ui.visit import links
from aco_ui.visit.visitor import Visitor
from aco_ui.visit.work import Task
from aco_ui.widgets import components, navigation
from aco_ui.widgets.controls import button
from aco_ui.widgets.moves import Bench, Move, knob
from aco_ui.widgets.player import RACE_SPEED, player
from aco_ui.widgets.progress import keep_drawing, task_progress

TALLY_RUNS = 30


@dataclass
class LessonState:
    guess: str | None = None
    answer_shown: bool = False
    rival: str | None = None
    start: Centroids | None = None
    sliders: dict[str, float] = field(default_factory=dict)
    tally: Task[Study] = field(default_factory=Task)


@dataclass
class LearnState:
    lesson: str | None = None
    seed: int = 0
    local_update: bool = False
    lessons: dict[str, LessonState] = field(
        default_factory=lambda: {name: LessonState() for name in LESSONS}
    )

    def rival(self, name: str) -> str:
        """The second run."""
        return self.lessons[name].rival or list(LESSONS[name].runs)[:2][-1]

    def spec(self, name: str, run: str) -> RunSpec:
        return LESSONS[name].spec(run, self.seed, self.lessons[name].start)


def salesman(visitor: Visitor, name: str) -> None:
    state, key = visitor.state(LearnState), visitor.widget_key("salesman")
    sliders, moved = state.lessons[name].sliders, st.session_state.get(key, {}).get("moved") or {}
    for setting in trips.SLIDERS.values():
        value = moved.get(setting.name, sliders.get(setting.name, setting.default))
        sliders[setting.name] = setting.check(value)
    knobs = [knob(setting, sliders[setting.name]) for setting in trips.SLIDERS.values()]
    state.local_update = st.sidebar.toggle(
        "Local update",
        state.local_update,
        key=f"{key}-local",
        help="Ants also mark each road as they walk it: the shorter the road, the stronger.",
    )
    payload = trips.trips(state.seed, **sliders, local_update=state.local_update) | {"knobs": knobs}
    components.mount("salesman", key, payload, ("moved",))


def race(visitor: Visitor, name: str) -> None:
    state = visitor.state(LearnState)
    with st.sidebar:
        if state.lessons[name].start and button("Back to the lesson's start"):
            _set_start(visitor, state.lessons[name], None)
            st.rerun()
    lanes = {
        run: state.spec(name, run) for run in (next(iter(LESSONS[name].runs)), state.rival(name))
    }
    bench = Bench(partial(_describe, name), partial(_on_move, name))
    speed = RACE_SPEED // 2 if LESSONS[name].start else RACE_SPEED  # K-means is soon over
    player(f"lesson-{name}", lanes, bench, compact=True, speed=speed)


def _describe(name: str, visitor: Visitor, _: list[Recording]) -> dict[str, Any]:
    rivals = list(LESSONS[name].runs)[1:]
    choices = {"label": "Second run", "names": rivals, "text": "Choose the second run."}
    choices["chosen"] = visitor.state(LearnState).rival(name)
    return {"placing": bool(LESSONS[name].start), "choices": choices if rivals[1:] else None}


def _on_move(name: str, visitor: Visitor, move: Move) -> None:
    state = visitor.state(LearnState)
    own, spec = state.lessons[name], state.spec(name, state.rival(name))
    if move.get("choice") in list(LESSONS[name].runs)[1:]:
        own.rival = move["choice"]
    elif spec.init and move.get("centroid") in range(spec.params.k):
        _set_start(visitor, own, placed(spec, move["centroid"], move["place"]))


def _set_start(visitor: Visitor, own: LessonState, start: Centroids | None) -> None:
    own.start = start
    own.tally.hold(visitor.work, None)


def tally(visitor: Visitor, name: str) -> None:
    """The lesson's runs on many seeds, computed now."""
    state, runs = visitor.state(LearnState), list(LESSONS[name].runs)
    task, specs = state.lessons[name].tally, [state.spec(name, run) for run in runs]
    data, params, start = specs[0].data, specs[0].params, specs[0].init
    cells = [Cell(data, spec.params, init=start) for spec in specs]
    if start:
        runs, cells = [*runs, f"{runs[0]} from random points"], [*cells, Cell(data, params)]
    if task.study is None:
        task.start(visitor.work, Study(cells, TALLY_RUNS))
    references = np.full(len(cells), data.reference_w)

    def draw() -> None:
        st.caption(
            f"One run can be lucky. Here are {TALLY_RUNS} of each; a hit ends at the best known W."
        )
        if task.busy():
            task_progress(task)
        elif task.study and task.study.completed:
            table = hits_and_gaps(task.study.statistics(references))
            st.table(table.assign(Run=runs).set_index("Run"), width="content")

    keep_drawing(draw, task.busy)


def watch_link(state: LearnState, name: str) -> None:
    st.page_link(
        navigation.page("watch"),
        label=f"Open “{state.rival(name)}” on the Watch page",
        icon=":material/play_circle:",
        query_params=links.query_of(state.spec(name, state.rival(name))),
    )
