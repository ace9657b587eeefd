"""The live parts of a lesson."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st

from aco_core.engine.starts import Centroids
from aco_core.results.run_spec import RunSpec
from aco_core.work.compilation import once_compiled
from aco_ui.lessons import salesman as trips
from aco_ui.lessons.content import LESSONS, RECAP, SALESMAN, TERMS
from aco_ui.lessons.lesson import Tally, tallies, tally_table
from aco_ui.player.placing import placed
from aco_ui.player.recording import Recording
from aco_ui.visit import links
from aco_ui.visit.visitor import Visitor
from aco_ui.visit.work import LatestErrand
from aco_ui.widgets import components, navigation
from aco_ui.widgets.controls import button
from aco_ui.widgets.moves import Bench, Move, knob
from aco_ui.widgets.player import RACE_SPEED, player


@dataclass
class LessonState:
    guess: str | None = None
    answer_shown: bool = False
    rival: str | None = None
    start: Centroids | None = None
    sliders: dict[str, float] = field(default_factory=dict)
    tally: LatestErrand[list[Tally]] = field(default_factory=LatestErrand)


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
        "Ants also mark each road at once",
        state.local_update,
        key=f"{key}-local",
        help="A local update: ants mark each road as they walk it, the shorter the stronger.",
    )
    payload = dict(trips.trips(state.seed, **sliders, local_update=state.local_update))
    payload["knobs"] = knobs
    if (own := state.lessons[name]).answer_shown:
        text = SALESMAN.answer.format(**payload["facts"])
        payload["answer"] = {"verdict": SALESMAN.verdict(own.guess), "text": text}
    components.mount("salesman", key, payload, ("moved",))


def race(visitor: Visitor, name: str) -> None:
    state = visitor.state(LearnState)
    with st.sidebar:
        if state.lessons[name].start and button("Back to the lesson's start"):
            state.lessons[name].start = None
            st.rerun()
    lanes = {
        run: state.spec(name, run) for run in (next(iter(LESSONS[name].runs)), state.rival(name))
    }
    bench = Bench(partial(_describe, name), partial(_on_move, name))
    speed = RACE_SPEED // 2 if LESSONS[name].start else RACE_SPEED  # K-means is soon over
    diversity = LESSONS[name].shows_diversity
    player(f"lesson-{name}", lanes, bench, compact=True, speed=speed, diversity=diversity)


def _describe(name: str, visitor: Visitor, _: list[Recording]) -> dict[str, Any]:
    rivals = list(LESSONS[name].runs)[1:]
    choices = {"label": "Second run", "names": rivals, "text": "← Choose the second run."}
    choices["chosen"] = visitor.state(LearnState).rival(name)
    said = {"placing": bool(LESSONS[name].start), "choices": choices if rivals[1:] else None}
    is_shown = visitor.state(LearnState).lessons[name].answer_shown
    return said | (_answer(visitor, name) if is_shown else {})


def _on_move(name: str, visitor: Visitor, move: Move) -> None:
    state = visitor.state(LearnState)
    own, spec = state.lessons[name], state.spec(name, next(iter(LESSONS[name].runs)))
    if move.get("choice") in list(LESSONS[name].runs)[1:]:
        own.rival = move["choice"]
    elif spec.init and move.get("centroid") in range(spec.params.k):
        own.start = placed(spec, move["centroid"], move["place"])


def _answer(visitor: Visitor, name: str) -> dict[str, Any]:
    lesson, own = LESSONS[name], visitor.state(LearnState).lessons[name]
    errand = own.tally.about(
        visitor.work, own.start, lambda: once_compiled(tallies(lesson, own.start))
    )
    if (found := errand.outcome) is None:
        text, table = errand.job.error or errand.progress.text, []
    else:
        text, table = lesson.answer.format(*found), tally_table(lesson, found)
    answer = {"verdict": lesson.verdict(own.guess), "text": text, "table": table}
    return {"lesson": answer, "busy": not (table or errand.job.error)}


def recap(own: LessonState) -> None:
    if own.answer_shown:
        st.info(f"**{RECAP.verdict(own.guess)}** {RECAP.answer}")
    numbers = {name: number for number, name in enumerate(LESSONS, 1)}
    rows = [f"| {plain} | **{term}** | {numbers[name]} |" for plain, term, name in TERMS]
    table = "\n".join(["| In plain words | In a textbook | Lesson |", "|---|---|---|", *rows])
    st.container(key="terms").markdown(table)


def watch_link(state: LearnState, name: str) -> None:
    st.page_link(
        navigation.page("watch"),
        label=f"Open “{state.rival(name)}” on the Watch page",
        icon=":material/play_circle:",
        query_params=links.query_of(state.spec(name, state.rival(name))),
    )
