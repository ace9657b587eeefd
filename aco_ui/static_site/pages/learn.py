"""Learn."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import asdict, replace
from typing import Any

from aco_core.engine.settings import SEED
from aco_core.phrases import quoted
from aco_ui.lessons.content import LESSONS, RECAP, SALESMAN
from aco_ui.lessons.lesson import Tally, tallies
from aco_ui.static_site.pages import nodes
from aco_ui.static_site.pages.jobs import LatestJob
from aco_ui.static_site.pages.nodes import Component, Layout, Node
from aco_ui.static_site.pages.page import Page, Query
from aco_ui.static_site.pages.player import Player
from aco_ui.teaching import learn
from aco_ui.teaching.knobs import Move
from aco_ui.teaching.learn import LABELS, LearnState, LessonState
from aco_ui.visit import links


class Learn(Page):
    def __init__(self, player: Player) -> None:
        super().__init__(player)
        self._state = LearnState()
        self._tallies: dict[str, LatestJob[list[Tally]]] = defaultdict(LatestJob)

    @property
    def _name(self) -> str:
        return self._state.lesson or next(iter(LESSONS))

    def open(self, query: Query, is_from_history: bool) -> list[Node]:
        asked = query.get("lesson", self._name)
        self._state.lesson = asked if asked in LESSONS else None
        unknown = nodes.message(f"There is no lesson {quoted(asked)}.", "warning")
        return [] if asked in LESSONS else [unknown]

    def query(self) -> Query:
        return {"lesson": self._name}

    def change(self, name: str, value: Any) -> None:
        state, own = self._state, self._state.lessons[self._name]
        if name == "seed":
            state.seed = SEED.parse(value.strip())
        elif name == "guess":
            own.guess = value
        elif name == "answer":
            own.answer_shown = bool(value)
        elif name == "start":
            own.start = None
        elif name == "local update":
            state.local_update = bool(value)
        elif name == "moved":
            state.trips(self._name, value)

    def move(self, move: Move) -> None:
        self._state.take(self._name, move)

    def layout(self) -> Layout:
        name, state = self._name, self._state
        lesson, own = LESSONS[name], state.lessons[name]
        menu = (
            nodes.link(learn.numbered_title(one), "learn", {"lesson": one}, one == name)
            for one in LESSONS
        )
        side, above, self.jobs = [nodes.row("course", *menu)], self._heading(), []
        if lesson is RECAP:
            answer = nodes.text(f"**{RECAP.verdict(own.guess)}** {RECAP.answer}", "info")
            return Layout(
                side, [*above, *[answer] * own.answer_shown, nodes.table(learn.terms_table())]
            )
        side.append(nodes.number(SEED, state.seed))
        if own.start:
            side.append(nodes.button("start", LABELS["start"]))
        if lesson is SALESMAN:
            label, meaning = LABELS["local update"], learn.LOCAL_UPDATE_MEANING
            side.append(nodes.toggle("local update", label, state.local_update, meaning))
            component = Component("salesman", name, state.trips(name, {}))
        else:
            options = learn.player_options(lesson)
            component = self.player.component(name, state.race(name), self._bench(), options)
        label, spec = state.way_to_watch(name)
        return Layout(side, above, component, (nodes.link(label, "watch", links.query_of(spec)),))

    def _heading(self) -> list[Node]:
        name, names = self._name, list(LESSONS)
        lesson, own = LESSONS[name], self._state.lessons[name]
        following = names[names.index(name) + 1 :][:1]
        top = nodes.row(
            "title",
            nodes.title(lesson.title),
            nodes.toggle("answer", LABELS["answer"], own.answer_shown),
            *(nodes.link(LABELS["next"], "learn", {"lesson": one}) for one in following),
        )
        options = {choice: choice for choice in lesson.choices}
        question = nodes.choices("guess", learn.question_of(lesson), options, own.guess)
        return [top, nodes.text(lesson.story, "story"), *[question] * (not own.answer_shown)]

    def _bench(self) -> dict[str, Any]:
        name, state = self._name, self._state
        said, start = state.describe(name), state.lessons[name].start
        if not state.lessons[name].answer_shown:
            return said
        job = self._tallies[name].about(start, lambda: tallies(LESSONS[name], start))
        if start is None and not job.is_done:
            job.advance()  # those from the lesson's own start came with the site
        self.jobs = [job]
        answer = state.answer(name, job.outcome, str(job.error or job.progress.text))
        return said | {"lesson": answer, "busy": not job.is_done}

    def kept(self) -> dict[str, Any]:
        return asdict(self._state)

    def restore(self, kept: dict[str, Any]) -> None:
        lessons = {name: LessonState(**own) for name, own in kept["lessons"].items()}
        for own in lessons.values():
            own.start = own.start and tuple(map(tuple, own.start))
        self._state = replace(LearnState(**kept), lessons=lessons)
