"""Short lessons: predict, then see."""

import streamlit as st

from aco_core.engine.settings import SEED
from aco_ui.lessons.content import LESSONS, RECAP, SALESMAN
from aco_ui.panels import learn as panels
from aco_ui.teaching.learn import LABELS, LearnState, question_of
from aco_ui.visit import streamlit_adapter
from aco_ui.widgets import controls, shell
from aco_ui.widgets.course import course_menu

visitor = shell.enter("learn")
state, names, key = visitor.state(LearnState), list(LESSONS), visitor.widget_key
asked = st.query_params.get("lesson", state.lesson)
if streamlit_adapter.is_back_or_forward():
    visitor.revisions["lesson"] += 1  # or the list would keep its choice, and undo the move
name = course_menu(visitor, asked if asked in names else names[0]) or names[0]
st.query_params["lesson"] = state.lesson = name
with st.sidebar:
    state.seed = controls.number(SEED, state.seed, key("lesson-seed"))
lesson, own = LESSONS[name], state.lessons[name]

with st.container(horizontal=True, vertical_alignment="center", key="lesson-title"):
    st.title(lesson.title, anchor=False, width="stretch")
    # The question goes when the answer comes, and a quick guess may arrive with that click.
    own.guess = st.session_state.get(key(f"{name}-guess")) or own.guess
    own.answer_shown = st.toggle(LABELS["answer"], own.answer_shown, key=key(f"{name}-answer"))
    if name != names[-1] and controls.button(LABELS["next"]):
        st.query_params["lesson"] = names[names.index(name) + 1]
        visitor.revisions["lesson"] += 1
        st.rerun()
st.container(key="story").write(lesson.story)
with st.container(key="question"):  # there even when empty, or the player would be mounted anew
    if not own.answer_shown:
        own.guess = st.radio(
            f"**{question_of(lesson)}**",
            lesson.choices,
            lesson.choices.index(own.guess) if own.guess else None,
            key=key(f"{name}-guess"),
            horizontal=True,
        )

if lesson is RECAP:
    panels.recap(own)
else:
    with shell.refusals():
        (panels.salesman if lesson is SALESMAN else panels.race)(visitor, name)
    panels.watch_link(state, name)
