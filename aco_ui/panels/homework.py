"""The parts of the Homework page. Its address always holds the student's number and answers."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, NamedTuple
from urllib.parse import urlencode

import pandas as pd
import streamlit as st

from aco_core.errors import InputError
from aco_core.homework.links import (
    END,
    KEYS,
    LONGEST,
    STUDENT,
    HandIn,
    student_number,
    typed_number,
)
from aco_core.homework.tasks import RUNS, Check, K, Task, check, task_for
from aco_core.phrases import listed
from aco_core.preparation.dataset import Dataset
from aco_core.progress import Progress, Steps
from aco_core.reading.table import Table
from aco_core.results.run_spec import RunSpec
from aco_core.tables.cells import number_text
from aco_core.work.compilation import once_compiled
from aco_ui import escaping
from aco_ui.player.recording import Recording
from aco_ui.visit import streamlit_adapter
from aco_ui.visit.links import WrittenAddresses
from aco_ui.visit.visitor import Visitor
from aco_ui.visit.work import LatestErrand
from aco_ui.widgets.moves import Bench, Move
from aco_ui.widgets.player import RACE_SPEED, player
from aco_ui.widgets.sharing import write_address
from aco_ui.widgets.shell import refusals
from aco_ui.widgets.waiting import ends_soon, show_progress


class Standing(NamedTuple):
    """Of one student, by the keys of KEYS."""

    tasks: dict[str, Task]
    checks: dict[str, Check]
    """Of the answers in the link."""
    trials: dict[str, Check]
    """Of the values that were typed last."""


@dataclass
class HomeworkState:
    student: str = ""
    answers_of: dict[str, dict[str, float]] = field(default_factory=dict)
    """By student, so that a mistyped number loses nothing."""
    typed_by: dict[str, dict[str, float]] = field(default_factory=dict)
    """A value becomes the answer unless it would replace a pass by a failure."""
    exercise: str = next(iter(KEYS))
    seed: int = 0
    addresses: WrittenAddresses = field(default_factory=WrittenAddresses)
    standing: LatestErrand[Standing] = field(default_factory=LatestErrand)
    runs: tuple[str, ...] = ()
    """How those on show end."""

    @property
    def answers(self) -> dict[str, float]:
        return self.answers_of.setdefault(self.student, {})

    @property
    def typed(self) -> dict[str, float]:
        return self.typed_by.setdefault(self.student, {})

    def query(self) -> dict[str, str]:
        return HandIn(self.student, self.answers, {}).query() if self.student else {}


def follow_link(visitor: Visitor, state: HomeworkState) -> None:
    query = {key: text for key, text in st.query_params.items() if key in (STUDENT, *KEYS, END)}
    is_from_the_past = state.student and streamlit_adapter.is_back_or_forward()
    if not query or query in state.addresses or is_from_the_past:
        return
    with refusals():
        hand_in = HandIn.of(query)
        state.student = hand_in.student
        state.answers.update(hand_in.answers)
        state.typed.update(hand_in.answers)
        state.exercise = next((key for key in KEYS if key not in state.answers), state.exercise)
        visitor.revisions.update(["student", "exercise", "answer"])
        for fault in hand_in.faults.values():
            st.warning(escaping.markdown(f"In the link, {fault}"), icon=":material/link_off:")


def write_link(state: HomeworkState) -> None:
    write_address(state.query(), state.addresses)


def student_field(visitor: Visitor, state: HomeworkState) -> str | None:
    """Returns what is wrong with the number, if anything is."""
    typed = st.text_input(
        "Student number",
        state.student,
        max_chars=2 * LONGEST,
        key=visitor.widget_key("student"),
        placeholder="Your student number",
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
    value = state.typed.get(state.exercise)
    st.markdown(f"**{setting.short} =**", width="content")
    typed = st.text_input(
        f"Your {setting.short}",
        "" if value is None else number_text(value),
        key=f"{visitor.widget_key('answer')}-{state.student}-{state.exercise}",
        placeholder="Type, then Enter",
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
    errand = state.standing.about(visitor.work, subject, lambda: once_compiled(_standing(*subject)))
    if not ends_soon(errand):
        show_progress(errand)
    if (found := errand.outcome) is None:
        if errand.job.error:
            st.error(escaping.markdown(errand.job.error))
        st.stop()
    for key, trial in found.trials.items():
        if trial.passed or not (key in found.checks and found.checks[key].passed):
            state.answers[key], found.checks[key] = state.typed[key], trial
    return found


def _standing(student: str, answers: dict[str, float], typed: dict[str, float]) -> Steps[Standing]:
    found = Standing({}, {}, {})
    for at, (key, exercise) in enumerate(KEYS.items()):
        yield Progress(at / len(KEYS), "Running your exercises")
        found.tasks[key] = task_for(exercise, student)
        for values, checks in ((answers, found.checks), (typed, found.trials)):
            if key in values:
                checks[key] = check(exercise, student, values[key])
    return found


def show_verdict(state: HomeworkState, trial: Check) -> None:
    key = state.exercise
    text = f"**{'Passed' if trial.passed else 'Not yet'}.** {escaping.markdown(trial.reason)}"
    if state.answers[key] != state.typed[key]:
        text += (
            f" Your link keeps **{KEYS[key].setting.stated(state.answers[key])}**, which passed."
        )
    (st.success if trial.passed else st.info)(text)


def tick_passed(checks: dict[str, Check]) -> None:
    """By a style, since a control whose labels change would drop a click."""
    places = [f":nth-of-type({key[1:]})" for key, one in checks.items() if one.passed]
    buttons = f".st-key-exercises button:is({','.join(places)})"
    st.html(f"<style>{buttons} p::after {{ content: ' ✓' }}</style>")


def hand_in_box(state: HomeworkState, checks: dict[str, Check]) -> None:
    passed = sum(one.passed for one in checks.values())
    with st.popover(f"Hand in: {passed} of {len(KEYS)} passed", icon=":material/link:"):
        st.write(
            f"Hand in this link. It holds your number, **{state.student}**, and your answers, and "
            "opens your work again. Copy it anew after any change."
        )
        page = st.context.url or "homework"
        st.code(f"{page}?{urlencode(state.query())}", None, wrap_lines=True)
        if left := [key[1:] for key in KEYS if not (key in checks and checks[key].passed)]:
            st.caption(f"Not passed yet: {'exercises' if left[1:] else 'exercise'} {listed(left)}.")


@lru_cache(maxsize=64)
def _data_of(task: Task) -> Dataset:
    data = Table(pd.DataFrame(task.points, columns=["x", "y"]), name="homework").to_dataset()
    return replace(data, k=K, reference_w=task.best_w)


def runs_player(state: HomeworkState, task: Task, found: Check | None) -> None:
    """Any of the five runs that the answer is tried on."""
    exercise, answer = KEYS[state.exercise], state.typed.get(state.exercise)
    given: dict[str, Any] = {} if answer is None else {exercise.setting.name: answer}
    spec = RunSpec(_data_of(task), replace(task.params, **given), state.seed)
    state.runs = found.runs if found else ()
    options = {"fill": True, "speed": RACE_SPEED, "diversity": exercise.shows_diversity}
    options["raw"] = exercise.shows_start_value
    player(
        f"homework-{exercise.name}", {exercise.title: spec}, Bench(_describe, _on_move), **options
    )


def _names(state: HomeworkState) -> list[str]:
    ends = [f": {end}" for end in state.runs] or [""] * RUNS
    return [f"Run {seed + 1}{end}" for seed, end in enumerate(ends)]


def _describe(visitor: Visitor, _: list[Recording]) -> dict[str, Any]:
    state = visitor.state(HomeworkState)
    names, setting = _names(state), KEYS[state.exercise].setting
    text = "" if state.runs else f"Until you answer, {setting.stated(setting.default)}."
    return {"choices": {"label": "Runs", "names": names, "chosen": names[state.seed], "text": text}}


def _on_move(visitor: Visitor, move: Move) -> None:
    state = visitor.state(HomeworkState)
    if move.get("choice") in (names := _names(state)):
        state.seed = names.index(move["choice"])
