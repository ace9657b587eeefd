"""Homework. An exercise takes a browser seconds to make, so each is made when it is needed."""

from __future__ import annotations

from collections import defaultdict
from contextlib import suppress
from functools import lru_cache
from typing import Any
from urllib.parse import parse_qsl, urlencode

from aco_core.errors import InputError
from aco_core.homework.links import KEYS, HandIn, student_number, typed_number
from aco_core.homework.tasks import K, Task
from aco_core.point_set import PlainSet
from aco_core.progress import Steps
from aco_core.spec import AnySpec
from aco_ui.static_site.pages import nodes
from aco_ui.static_site.pages.jobs import LatestJob
from aco_ui.static_site.pages.nodes import Component, Layout, Node
from aco_ui.static_site.pages.page import Page, Query
from aco_ui.static_site.pages.player import Player
from aco_ui.teaching import homework
from aco_ui.teaching.homework import LABELS, Homework, Standing
from aco_ui.teaching.knobs import Move
from aco_ui.teaching.titles import PAGES


class Exercises(Page):
    def __init__(self, player: Player) -> None:
        super().__init__(player)
        self._state = Homework()
        self._standing_of: dict[str, Standing] = defaultdict(lambda: Standing({}, {}, {}))
        self._checking = LatestJob[None]()
        self._refused: dict[str, tuple[str, str]] = {}
        """By a field's name: what was typed, and why it cannot be read."""

    @property
    def _found(self) -> Standing:
        return self._standing_of[self._state.student]

    def open(self, query: Query, is_from_history: bool) -> list[Node]:
        query = homework.in_address(query)
        if not query or query == self.query() or (is_from_history and self._state.student):
            return []
        known = dict(self._state.answers_of.get(HandIn.of(query).student, {}))
        faults, self._refused = self._state.follow_link(query), {}
        self._state.answers.update(known)  # the link's values count as typed, so no pass is lost
        self._found.trials.clear()
        self._found.checks.clear()
        return [nodes.message(fault, "warning") for fault in faults]

    def query(self) -> Query:
        return self._state.query()

    def change(self, name: str, value: Any) -> None:
        state, self._refused = self._state, {}
        try:
            if name == "exercise" and value in KEYS:
                state.exercise = value
            elif name == "student":
                state.student = ""  # it stays so if the number is refused
                state.student = student_number(value) if value.strip() else ""
            elif name in KEYS and value.strip():
                state.typed[name] = typed_number(value, KEYS[name].setting)
                self._found.trials.pop(name, None)
        except InputError as error:
            self._refused[name] = value, str(error)

    def move(self, move: Move) -> None:
        self._state.take(move)

    def _check(self, keys: list[str]) -> Steps[None]:
        state, found = self._state, self._found
        for key in keys:
            part = yield from homework.standing(state.student, state.answers, state.typed, [key])
            state.take_typed(part)
            found.tasks.update(part.tasks)
            found.checks.update(part.checks)
            found.trials.update(part.trials)

    def layout(self) -> Layout:
        state, found = self._state, self._found
        typed, fault = self._refused.get("student", (state.student, ""))
        student = nodes.field("student", LABELS["student"], typed, LABELS["no student"])
        top = [nodes.title(PAGES["homework"]), student]
        if not state.student:
            self.jobs, faults = [], [nodes.message(fault)] * bool(fault)
            return Layout([], [nodes.row("title", *top), *faults, nodes.text(homework.INVITATION)])
        key, unchecked = state.exercise, [one for one in state.typed if one not in found.trials]
        needed = [key] * (key in unchecked or key not in found.tasks)
        needed += [one for one in unchecked if one != key]
        subject = state.student, needed, dict(state.typed), dict(state.answers)
        self.jobs = [self._checking.about(subject, lambda: self._check(needed))] if needed else []
        if error := next((job.error for job in self.jobs if job.error), None):
            raise error
        titles = {one: homework.exercise_title(one) for one in KEYS}
        titles |= {one: f"{titles[one]} ✓" for one, check in found.checks.items() if check.passed}
        above = [
            nodes.row("title", *top, self._hand_in(bool(unchecked))),
            nodes.choices("exercise", "Exercise", titles, key),
        ]
        if (task := found.tasks.get(key)) is None:
            return Layout([], [*above, nodes.text("Making this exercise for you…", "busy")])
        above += [nodes.text(KEYS[key].wording(task), "story"), self._reply(key in unchecked)]
        return Layout([], above, self._runs(task) if KEYS[key].has_runs else None)

    def _hand_in(self, is_checking: bool) -> Node:
        """No link is offered that the check under way could still change."""
        if is_checking:
            words = nodes.text("Checking your answers…", "busy")
            return nodes.fold("hand-in", "Hand in: checking…", words, floats=True)
        title, advice, left = self._state.hand_in(self._found.checks)
        parts = (
            nodes.text(advice),
            nodes.address("homework", self.query()),
            nodes.text(left, "caption"),
        )
        return nodes.fold("hand-in", title, *parts, floats=True)

    def _reply(self, is_checking: bool) -> Node:
        state, key = self._state, self._state.exercise
        typed, fault = self._refused.get(key, (state.typed_text, ""))
        parts = [nodes.field(key, f"Your {KEYS[key].setting.short}", typed, LABELS["no answer"])]
        if fault:
            parts.append(nodes.message(fault))
        elif is_checking:
            parts.append(nodes.text("Checking your answer…", "busy"))
        elif trial := self._found.trials.get(key):
            look = "success" if trial.passed else "info"
            parts.append(nodes.text(state.verdict(trial, trial.reason), look))
        hint = nodes.fold("hint", "Hint", nodes.text(KEYS[key].hint), floats=True)
        return nodes.row("reply", *parts, hint)

    def _runs(self, task: Task) -> Component:
        state, key = self._state, self._state.exercise
        trial = self._found.trials.get(key)
        lanes = {KEYS[key].title: AnySpec(_data_of(task), state.params(task), state.seed)}
        said = state.describe(trial.runs if trial else ())
        return self.player.component(key, lanes, said, state.player_options())

    def kept(self) -> dict[str, Any]:
        return vars(self._state)

    def restore(self, kept: dict[str, Any]) -> None:
        known, own = self._state, Homework(**kept)
        own.answers_of = known.answers_of | own.answers_of
        own.typed_by = known.typed_by | own.typed_by
        self._state = own

    def lasting(self) -> dict[str, Any]:
        """Each student's answers, as in their link. They show once that number is typed again."""
        answers = ((who, own) for who, own in self._state.answers_of.items() if who and own)
        return {f"student {who}": urlencode(HandIn(who, own, {}).query()) for who, own in answers}

    def recall(self, lasting: dict[str, Any]) -> None:
        for query in (text for key, text in lasting.items() if key.startswith("student ")):
            with suppress(InputError):
                self._state.follow_link(dict(parse_qsl(query)))
        self._state.student, self._state.exercise = "", next(iter(KEYS))


@lru_cache(maxsize=16)
def _data_of(task: Task) -> PlainSet:
    return PlainSet(task.points, "homework", k=K, reference_w=task.best_w)
