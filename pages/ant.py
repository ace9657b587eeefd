"""Inside one ant's head."""

import streamlit as st

from aco_ui.panels import ant as panels
from aco_ui.widgets import components, shell
from aco_ui.widgets.controls import choice
from aco_ui.widgets.course import course_menu

visitor = shell.enter("ant")
course_menu(visitor)
specs = panels.example_runs()
if panels.can_follow(visitor.spec):
    own = panels.traceable(visitor.spec)
    specs[f"From Watch: {own.data.title}, {own.params.title}"] = own

state, key = visitor.state(panels.AntState), visitor.widget_key
with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Inside one ant's head", anchor=False, width="stretch")
    state.run = choice(
        "Run", list(specs), state.run, str, key("run"), label_visibility="collapsed", width=320
    )
    spec = specs[state.run]
    state.iteration, state.ant = (
        choice(
            noun,
            range(1, count + 1),
            chosen,
            f"{noun} {{}}".format,
            key(noun),
            label_visibility="collapsed",
            width=140,
        )
        for noun, count, chosen in (
            ("Iteration", panels.MOST_ITERATIONS, state.iteration),
            ("Ant", spec.params.ants, state.ant),
        )
    )
with shell.refusals():
    components.mount("ant", "ant", panels.tour_payload(spec, state.iteration, state.ant))
