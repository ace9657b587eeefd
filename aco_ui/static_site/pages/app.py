"""The site's Python end, which web/site/worker.js calls: requests in, and a view of a page out."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from aco_core.errors import InputError
from aco_ui.lessons.content import LESSONS
from aco_ui.lessons.lesson import Tally, remember
from aco_ui.static_site.pages import nodes
from aco_ui.static_site.pages.ant import OneAnt
from aco_ui.static_site.pages.draw import Draw
from aco_ui.static_site.pages.homework import Exercises
from aco_ui.static_site.pages.jobs import Job
from aco_ui.static_site.pages.learn import Learn
from aco_ui.static_site.pages.nodes import Layout, Node
from aco_ui.static_site.pages.page import Page
from aco_ui.static_site.pages.player import Player
from aco_ui.static_site.pages.watch import Watch
from aco_ui.teaching.titles import window_title


class App:
    def __init__(self, tallies: str = "{}", kept: str = "{}", lasting: str = "{}") -> None:
        """All are JSON: the lessons' tallies, and those parts of earlier views."""
        for name, found in json.loads(tallies).items():
            remember(LESSONS[name], [Tally(*one) for one in found])
        self._player = Player()
        self._watch, self._draw = Watch(self._player), Draw(self._player)
        self.pages: dict[str, Page] = {
            "watch": self._watch,
            "learn": Learn(self._player),
            "ant": OneAnt(self._watch),
            "draw": self._draw,
            "homework": Exercises(self._player),
        }
        self._page, self._turn = "watch", 0
        self._messages: list[Node] = []
        self._layout = Layout([], [])
        for page in self.pages.values():
            page.recall(json.loads(lasting))
        for name, own in json.loads(kept).items():
            self.pages[name].restore(own)

    def answer(self, actions: str) -> str:
        """`view`, in JSON."""
        return json.dumps(self.view(json.loads(actions)), separators=(",", ":"), allow_nan=False)

    def view(self, actions: list[dict[str, Any]]) -> dict[str, Any]:
        """After all that the user did since the last one. See web/site/types.js."""
        for action in actions:
            with self._refusals():
                self._take(action["name"], action.get("value"))
        with self._refusals():
            if self._page == "draw" and (drawing := self._draw.take_finished()):
                self._watch.show_drawing(drawing)
                self._page = "watch"
        self._lay_out()
        page, (side, above, component, below) = self.pages[self._page], self._layout
        return {
            "page": self._page,
            "query": page.query(),
            "title": window_title(self._page),
            "side": side,
            "messages": self._messages,
            "above": above,
            "component": component and component._asdict(),
            "below": below,
            "isBusy": any(not job.is_done for job in page.jobs),
            "runsOwnCode": page is self._watch and self._watch.rule.is_in_force,
            "lasting": {k: v for one in self.pages.values() for k, v in one.lasting().items()},
            "kept": json.dumps({name: one.kept() for name, one in self.pages.items()}),
        }

    def work(self) -> bool:
        """One short step of what the page waits for, its player first. False if nothing is left."""
        groups: list[list[Job[Any]]] = [self._player.jobs, self.pages[self._page].jobs]
        for jobs in groups:
            if waiting := [job for job in jobs if not job.is_done]:
                self._turn += 1
                waiting[self._turn % len(waiting)].advance()
                return True
        return False

    def _take(self, name: str, value: Any) -> None:
        page = self.pages[self._page]
        if name == "open":
            self._page, self._messages, self._player.want = value["page"], [], {}
            self._layout = Layout([], [])
            self._messages = self.pages[self._page].open(value["query"], value.get("past", False))
        elif name == "catch up":  # with stored frames, which the page has been playing
            self._lay_out()
            while self.work():
                pass
            self._lay_out()
        elif name == "want":
            for move in self._player.new_moves(value):
                self._messages = []
                page.move(move)
        elif name == "stop":
            self._player.stop()
        elif name == "resume":
            self._player.resume()
        else:
            self._messages = []
            page.change(name, value)

    def _lay_out(self) -> None:
        """If that is refused, the controls stay as they were."""
        self._layout = self._layout._replace(component=None)
        with self._refusals():
            self._layout = self.pages[self._page].layout()
        component = self._layout.component
        if not component or component.module != "player_component":
            self._player.show([])
            self._player.want = {}

    @contextmanager
    def _refusals(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self._messages = [nodes.message(str(error))]
