"""The parts of the Homework page. Its address always holds the student's number and answers."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any
from urllib.parse import urlencode

import pandas as pd
import streamlit as st

from aco_core.errors import InputError
from aco_core.homework.links import (
    KEYS,
    LONGEST,
    student_number,
    typed_number,
)
from aco_core.homework.tasks import Check, K, Task
from aco_core.preparation.dataset import Dataset
from aco_core.reading.table import Table
from aco_core.results.run_spec import RunSpec
from aco_core.work.compilation import once_compiled
from aco_ui import escaping
from aco_ui.player.table_recording import TableRecording
from aco_ui.teaching import homework
from aco_ui.teaching.homework import LABELS, Homework, Standing
from aco_ui.teaching.knobs import Move
from aco_ui.visit import streamlit_adapter
from aco_ui.visit.links import WrittenAddresses
from aco_ui.visit.visitor import Visitor
from aco_ui.visit.work import LatestErrand
from aco_ui.widgets.moves import Bench
from aco_ui.widgets.player import player
from aco_ui.widgets.sharing import write_address
from aco_ui.widgets.shell import refusals
from aco_ui.widgets.waiting import ends_soon, show_progress


@dataclass
class HomeworkState(Homework):
    addresses: WrittenAddresses = field(default_factory=WrittenAddresses)
    standing: LatestErrand[Standing] = field(default_factory=LatestErrand)
    runs: tuple[str, ...] = ()
    """How those on show end."""


def follow_link(visitor: Visitor, state: HomeworkState) -> None:
    query = homework.in_address(st.query_params)
    is_from_the_past = state.student and streamlit_adapter.is_back_or_forward()
    if not query or query in state.addresses or is_from_the_past:
        return
    with refusals():
        for fault in state.follow_link(query):
            st.warning(escaping.markdown(fault), icon=":material/link_off:")
        visitor.revisions.update(["student", "exercise", "answer"])


def write_link(state: HomeworkState) -> None:
    write_address(state.query(), state.addresses)


def student_field(visitor: Visitor, state: HomeworkState) -> str | None:
    """Returns what is wrong with the number, if anything is."""
    typed = st.text_input(
        LABELS["student"],
        state.student,
        max_chars=2 * LONGEST,
        key=visitor.widget_key("student"),
        placeholder=LABELS["no student"],
        label_visibility="collapsed",
        icon=":material/badge:",
        width=230,
    )
    try:
        state.student = student_number(typed) if typed.strip() else ""
    except InputError as error:
        state.student = ""
        return str(error)
    return None


def answer_field(visitor: Visitor, state: HomeworkState) -> bool:
    """Returns whether it could be read. If not, the answer before it stands."""
    setting = KEYS[state.exercise].setting
    st.markdown(f"**{setting.short} =**", width="content")
    typed = st.text_input(
        f"Your {setting.short}",
        state.typed_text,
        key=f"{visitor.widget_key('answer')}-{state.student}-{state.exercise}",
        placeholder=LABELS["no answer"],
        label_visibility="collapsed",
        width=150,
    )
    with refusals():
        if typed.strip():
            state.typed[state.exercise] = typed_number(typed, setting)
        return True
    return False


def standing(visitor: Visitor, state: HomeworkState) -> Standing:
    """The page ends here until it is known. Then what was typed is taken into the answers."""
    subject = state.student, dict(state.answers), dict(state.typed)
    errand = state.standing.about(
        visitor.work, subject, lambda: once_compiled(homework.standing(*subject))
    )
    if not ends_soon(errand):
        show_progress(errand)
    if (found := errand.outcome) is None:
        if errand.job.error:
            st.error(escaping.markdown(errand.job.error))
        st.stop()
    state.take_typed(found)
    return found


def show_verdict(state: HomeworkState, trial: Check) -> None:
    text = state.verdict(trial, escaping.markdown(trial.reason))
    (st.success if trial.passed else st.info)(text)


def tick_passed(checks: dict[str, Check]) -> None:
    """By a style, since a control whose labels change would drop a click."""
    places = [f":nth-of-type({key[1:]})" for key, one in checks.items() if one.passed]
    buttons = f".st-key-exercises button:is({','.join(places)})"
    st.html(f"<style>{buttons} p::after {{ content: ' ✓' }}</style>")


def hand_in_box(state: HomeworkState, checks: dict[str, Check]) -> None:
    title, advice, left = state.hand_in(checks)
    with st.popover(title, icon=":material/link:"):
        st.write(advice)
        page = st.context.url or "homework"
        st.code(f"{page}?{urlencode(state.query())}", None, wrap_lines=True)
        if left:
            st.caption(left)


@lru_cache(maxsize=64)
def _data_of(task: Task) -> Dataset:
    data = Table(pd.DataFrame(task.points, columns=["x", "y"]), name="homework").to_dataset()
    return replace(data, k=K, reference_w=task.best_w)


def runs_player(state: HomeworkState, task: Task, found: Check | None) -> None:
    """Any of the five runs that the answer is tried on."""
    exercise, spec = KEYS[state.exercise], RunSpec(_data_of(task), state.params(task), state.seed)
    state.runs = found.runs if found else ()
    bench = Bench(_describe, _on_move)
    player(f"homework-{exercise.name}", {exercise.title: spec}, bench, **state.player_options())


def _describe(visitor: Visitor, _: list[TableRecording]) -> dict[str, Any]:
    state = visitor.state(HomeworkState)
    return state.describe(state.runs)


def _on_move(visitor: Visitor, move: Move) -> None:
    visitor.state(HomeworkState).take(move)
