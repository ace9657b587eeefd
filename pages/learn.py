"""Short lessons: predict, then see."""

import streamlit as st

from aco_ui.lessons.content import LESSONS, SALESMAN
from aco_ui.panels import learn as panels
from aco_ui.widgets import shell

visitor = shell.enter("learn")
state, names = visitor.state(panels.LearnState), list(LESSONS)
asked = st.query_params.get("lesson", state.lesson)
name = st.sidebar.radio(
    "Lessons",
    names,
    names.index(asked) if asked in names else 0,
    lambda name: f"{names.index(name) + 1} · {LESSONS[name].title}",
    key=visitor.widget_key("lesson"),
)
st.query_params["lesson"] = state.lesson = name
lesson = LESSONS[name]

st.title(lesson.title, anchor=False)
st.write(lesson.story)
guess = state.guesses.get(name)
guess = state.guesses[name] = st.radio(
    f"**Predict first. {lesson.question}**",
    lesson.choices,
    lesson.choices.index(guess) if guess else None,
    key=visitor.widget_key(f"{name}-guess"),
    horizontal=True,
)
if guess is None:
    st.info("Make your prediction, and the live run appears here.")
    st.stop()

if lesson is SALESMAN:
    panels.salesman(state)
    run, seed = next(iter(lesson.runs)), 0
else:
    run, seed = panels.race(visitor, name, lesson)

state.answer_shown[name] = st.toggle(
    "Show the answer", state.answer_shown.get(name, False), key=visitor.widget_key(f"{name}-answer")
)
if state.answer_shown[name]:
    right = lesson.choices[lesson.right]
    opening = "You predicted it." if guess == right else f"The answer is “{right}”."
    (st.success if guess == right else st.info)(f"**{opening}** {lesson.answer}")
    if lesson is not SALESMAN:
        panels.tally(visitor, name, lesson)
with st.container(horizontal=True, vertical_alignment="center"):
    if name != names[-1] and st.button("Next lesson"):
        st.query_params["lesson"] = names[names.index(name) + 1]
        visitor.revisions["lesson"] += 1
        st.rerun()
    panels.watch_link(lesson, run, seed)
