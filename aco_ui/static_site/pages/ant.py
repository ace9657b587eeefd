"""One ant."""

from __future__ import annotations

from typing import Any

from aco_ui.static_site.pages import nodes
from aco_ui.static_site.pages.nodes import Component, Layout
from aco_ui.static_site.pages.page import Page
from aco_ui.static_site.pages.watch import Watch
from aco_ui.teaching import ant


class OneAnt(Page):
    def __init__(self, watch: Watch) -> None:
        super().__init__(watch.player)
        self._watch, self._state = watch, ant.AntState()

    def change(self, name: str, value: Any) -> None:
        if name in vars(self._state):
            setattr(self._state, name, value if name == "run" else int(value))

    def layout(self) -> Layout:
        state, specs = self._state, ant.runs_on_offer(self._watch.spec)
        state.run = state.run if state.run in specs else next(iter(specs))
        spec = specs[state.run]
        state.ant = min(state.ant, spec.params.ants)
        menus = [nodes.menu("run", "Run", {title: title for title in specs}, state.run)]
        for noun, count in (("Iteration", ant.MOST_ITERATIONS), ("Ant", spec.params.ants)):
            options = {number: f"{noun} {number}" for number in range(1, count + 1)}
            menus.append(nodes.menu(noun.lower(), noun, options, getattr(state, noun.lower())))
        tour = ant.tour_payload(spec, state.iteration, state.ant, "numpy")
        top = nodes.row("title", nodes.title(ant.TITLE), *menus)
        is_from_watch = state.run not in ant.example_runs()
        note = nodes.text("This ant follows Watch's settings, without your own rule.", "info")
        notes = [note] * (is_from_watch and self._watch.rule.is_in_force)
        return Layout([], [top, *notes], Component("ant", "ant", tour))

    def kept(self) -> dict[str, Any]:
        return vars(self._state)

    def restore(self, kept: dict[str, Any]) -> None:
        self._state = ant.AntState(**kept)
