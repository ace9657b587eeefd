"""The Draw page's board."""

from __future__ import annotations

from dataclasses import dataclass, field

from aco_ui.teaching.draw import MOST_POINTS
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets import components


@dataclass
class DrawState:
    points: list[list[float]] = field(default_factory=list)


def board(visitor: Visitor) -> list[list[float]] | None:
    """Returns the drawing once the user says that it is finished."""
    state = visitor.state(DrawState)
    drawing = {"points": state.points, "most": MOST_POINTS}
    said = components.mount("draw", visitor.widget_key("board"), drawing, ("points", "finished"))
    if said.points is not None:
        state.points = said.points
    return list(said.finished[:MOST_POINTS]) if said.finished else None
