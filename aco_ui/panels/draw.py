"""The Draw page's board."""

from __future__ import annotations

from dataclasses import dataclass, field

import pandas as pd

from aco_core.data.base_table import Reading
from aco_core.data.table import Table
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets import components

MOST_POINTS = 3000


@dataclass
class DrawState:
    points: list[list[float]] = field(default_factory=list)


def board(visitor: Visitor) -> Table | None:
    """Returns the drawing once the user says that it is finished."""
    state = visitor.state(DrawState)
    drawing = {"points": state.points, "most": MOST_POINTS}
    said = components.mount("draw", visitor.widget_key("board"), drawing, ("points", "finished"))
    if said.points is not None:
        state.points = said.points
    if not said.finished:
        return None
    frame = pd.DataFrame(said.finished[:MOST_POINTS], columns=["x", "y"], dtype=float)
    return Table(frame, name="drawing", reading=Reading("a drawing"))
