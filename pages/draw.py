"""Draw your own data."""

import pandas as pd
import streamlit as st

from aco_core import Table
from aco_core.data.base_table import Reading
from aco_ui.widgets import components, shell

MOST_POINTS = 3000

visitor = shell.enter("draw")
st.title("Draw your own data", anchor=False)
st.write("Hold the mouse or a finger down to spray points. Can you draw groups that fool the ants?")
drawing = {"points": visitor.kept.get("drawing", []), "most": MOST_POINTS}
board = components.mount("draw", "board", drawing, ("points", "finished"))
if board.points is not None:
    visitor.kept["drawing"] = board.points
if board.finished:
    with shell.refusals():
        frame = pd.DataFrame(board.finished[:MOST_POINTS], columns=["x", "y"], dtype=float)
        visitor.use_data(Table(frame, name="drawing", reading=Reading("a drawing")).to_dataset())
        visitor.kept["autoplay"] = True
        shell.go_to("watch")
