"""Draw."""

from __future__ import annotations

from typing import Any

import numpy as np

from aco_core.analysis.k_search import choose_k
from aco_core.engine.checks import distinct_rows
from aco_core.progress import Steps
from aco_core.trust.sample import Origin
from aco_ui.static_site.pages import nodes
from aco_ui.static_site.pages.jobs import Job
from aco_ui.static_site.pages.nodes import Component, Layout, Node
from aco_ui.static_site.pages.page import Page, Query
from aco_ui.static_site.pages.player import Player
from aco_ui.static_site.pages.watch import Drawing
from aco_ui.teaching import draw


class Draw(Page):
    def __init__(self, player: Player) -> None:
        super().__init__(player)
        self._points: list[list[float]] = []

    def open(self, query: Query, is_from_history: bool) -> list[Node]:
        self.jobs = []
        return []

    def change(self, name: str, value: Any) -> None:
        if name in ("points", "finished"):
            self._points = value[: draw.MOST_POINTS]
            self.jobs = [Job(_with_suggested_k(self._points))] if name == "finished" else []

    def take_finished(self) -> Drawing | None:
        """Once, when its K has been found."""
        if not (self.jobs and self.jobs[0].is_done):
            return None
        job: Job[Drawing] = self.jobs.pop()
        if job.error:
            raise job.error
        return job.outcome

    def layout(self) -> Layout:
        top = [
            nodes.title(draw.TITLE),
            *(nodes.text(job.progress.text, "busy") for job in self.jobs),
        ]
        above = [nodes.row("title", *top), nodes.text(draw.INVITATION)]
        board = Component("draw", "board", {"points": self._points, "most": draw.MOST_POINTS})
        return Layout([], above, board)

    def kept(self) -> dict[str, Any]:
        return self.lasting()

    def restore(self, kept: dict[str, Any]) -> None:
        self.recall(kept)

    def lasting(self) -> dict[str, Any]:
        return {"drawing": self._points}

    def recall(self, lasting: dict[str, Any]) -> None:
        self._points = lasting.get("drawing", [])


def _with_suggested_k(drawn: list[list[float]]) -> Steps[Drawing]:
    points = np.array(drawn, np.float64)
    if distinct_rows(points, 2) < 2:
        return Drawing.of(drawn, 1, "")
    choice = yield from choose_k(points, Origin())
    return Drawing.of(drawn, draw.suggested_k(choice.best), draw.about_k(choice.best))
