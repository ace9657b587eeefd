"""Draw your own data."""

import streamlit as st

from aco_ui.panels.draw import board
from aco_ui.teaching.draw import INVITATION, TITLE
from aco_ui.visit import tables
from aco_ui.widgets import navigation, shell
from aco_ui.widgets.course import course_menu

visitor = shell.enter("draw")
course_menu(visitor)
st.title(TITLE, anchor=False)
st.write(INVITATION)
if drawing := board(visitor):
    with shell.refusals():
        tables.draw(visitor, drawing)
        visitor.autoplay = True
        navigation.go_to("watch")
