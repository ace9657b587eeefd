"""What every page of the site has."""

from __future__ import annotations

from typing import Any

from aco_ui.static_site.pages.jobs import Job
from aco_ui.static_site.pages.nodes import Layout, Node
from aco_ui.static_site.pages.player import Player
from aco_ui.teaching.knobs import Move

Query = dict[str, str]


class Page:
    """Any of its methods may refuse with an InputError, which is shown."""

    def __init__(self, player: Player) -> None:
        self.player = player
        self.jobs: list[Job[Any]] = []
        """Those that its last layout waits for, besides the player's."""

    def open(self, query: Query, is_from_history: bool) -> list[Node]:
        """Follow an address. Returns what must be said about it."""
        return []

    def query(self) -> Query:
        return {}

    def change(self, name: str, value: Any) -> None:
        """A control was used."""

    def move(self, move: Move) -> None:
        """A control within the player was."""

    def layout(self) -> Layout:
        raise NotImplementedError

    def kept(self) -> dict[str, Any]:
        """As JSON: all that must outlast a reload."""
        return {}

    def restore(self, kept: dict[str, Any]) -> None:
        """From `kept`."""

    def lasting(self) -> dict[str, Any]:
        """What must outlast the tab and this version of the site. Tabs merge theirs by key."""
        return {}

    def recall(self, lasting: dict[str, Any]) -> None:
        """Take back its part of what earlier tabs left, before any `restore`."""
