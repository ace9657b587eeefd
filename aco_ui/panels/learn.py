"""A lesson's players in the dashboard, with its tallies in the pool."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st

from aco_core.results.run_spec import on_table
from aco_core.work.compilation import once_compiled
from aco_ui.lessons.content import LESSONS, RECAP
from aco_ui.lessons.lesson import Tally, tallies
from aco_ui.player.table_recording import TableRecording
from aco_ui.teaching.knobs import Move
from aco_ui.teaching.learn import (
    LABELS,
    LOCAL_UPDATE_MEANING,
    LearnState,
    LessonState,
    player_options,
    terms_table,
)
from aco_ui.visit import links
from aco_ui.visit.visitor import Visitor
from aco_ui.visit.work import LatestErrand
from aco_ui.widgets import components, navigation
from aco_ui.widgets.controls import button
from aco_ui.widgets.moves import Bench
from aco_ui.widgets.player import player


@dataclass
class _Tallies:
    of: dict[str, LatestErrand[list[Tally]]] = field(
        default_factory=lambda: defaultdict(LatestErrand)
    )


def salesman(visitor: Visitor, name: str) -> None:
    state, key = visitor.state(LearnState), visitor.widget_key("salesman")
    state.local_update = st.sidebar.toggle(
        LABELS["local update"], state.local_update, key=f"{key}-local", help=LOCAL_UPDATE_MEANING
    )
    moved = st.session_state.get(key, {}).get("moved") or {}
    components.mount("salesman", key, state.trips(name, moved), ("moved",))


def race(visitor: Visitor, name: str) -> None:
    state = visitor.state(LearnState)
    with st.sidebar:
        if state.lessons[name].start and button(LABELS["start"]):
            state.lessons[name].start = None
            st.rerun()
    lanes = {run: on_table(spec) for run, spec in state.race(name).items()}
    bench = Bench(partial(_describe, name), partial(_on_move, name))
    player(f"lesson-{name}", lanes, bench, **player_options(LESSONS[name]))


def _describe(name: str, visitor: Visitor, _: list[TableRecording]) -> dict[str, Any]:
    state = visitor.state(LearnState)
    own, said = state.lessons[name], state.describe(name)
    if not own.answer_shown:
        return said
    latest = visitor.state(_Tallies).of[name]
    errand = latest.about(
        visitor.work, own.start, lambda: once_compiled(tallies(LESSONS[name], own.start))
    )
    found, error = errand.outcome, errand.job.error
    answer = state.answer(name, found, error or errand.progress.text)
    return said | {"lesson": answer, "busy": not (found or error)}


def _on_move(name: str, visitor: Visitor, move: Move) -> None:
    visitor.state(LearnState).take(name, move)


def recap(own: LessonState) -> None:
    if own.answer_shown:
        st.info(f"**{RECAP.verdict(own.guess)}** {RECAP.answer}")
    headings, *rows = (f"| {' | '.join(row)} |" for row in terms_table())
    st.container(key="terms").markdown("\n".join([headings, "|---|---|---|", *rows]))


def watch_link(state: LearnState, name: str) -> None:
    label, spec = state.way_to_watch(name)
    st.page_link(
        navigation.page("watch"),
        label=label,
        icon=":material/play_circle:",
        query_params=links.query_of(spec),
    )
