"""Five exercises on a student's own data, and the link that hands them in."""

import streamlit as st

from aco_core.homework.links import KEYS
from aco_ui import escaping
from aco_ui.panels import homework as panels
from aco_ui.teaching.homework import INVITATION, exercise_title
from aco_ui.widgets import shell
from aco_ui.widgets.course import course_menu

visitor = shell.enter("homework")
course_menu(visitor)
state = visitor.state(panels.HomeworkState)
top = st.container(horizontal=True, vertical_alignment="center", key="lesson-title")
with st.container():
    panels.follow_link(visitor, state)
with top:
    st.title("Homework", anchor=False, width="stretch")
    fault = panels.student_field(visitor, state)
if not state.student:
    panels.write_link(state)
    if fault:
        st.error(escaping.markdown(fault), icon=":material/error:")
    st.write(INVITATION)
    st.stop()

menu, wording = st.container(key="exercises"), st.container(key="story")
state.exercise = menu.segmented_control(
    "Exercise",
    list(KEYS),
    default=state.exercise,
    required=True,
    format_func=exercise_title,
    key=visitor.widget_key("exercise"),
    label_visibility="collapsed",
)
exercise = KEYS[state.exercise]
with st.container(horizontal=True, vertical_alignment="center", key="reply"):
    is_readable = panels.answer_field(visitor, state)
    tasks, checks, trials = panels.standing(visitor, state)
    panels.write_link(state)
    task, found = tasks[state.exercise], trials.get(state.exercise)
    if found and is_readable:
        panels.show_verdict(state, found)
    st.popover("Hint").write(exercise.hint)
wording.write(exercise.wording(task))
panels.tick_passed(checks)
with top:
    panels.hand_in_box(state, checks)
if exercise.has_runs:
    panels.runs_player(state, task, found)
