"""Draw your own data."""

import streamlit as st

from aco_ui.panels.draw import board
from aco_ui.visit import tables
from aco_ui.widgets import navigation, shell
from aco_ui.widgets.course import course_menu

visitor = shell.enter("draw")
course_menu(visitor)
st.title("Draw your own data", anchor=False)
st.write(
    "Hold the mouse or a finger down to spray points. We suggest how many groups you drew (K), and "
    "the ants look for them. Can you draw groups that fool the ants?"
)
if drawing := board(visitor):
    with shell.refusals():
        tables.draw(visitor, drawing)
        visitor.autoplay = True
        navigation.go_to("watch")
