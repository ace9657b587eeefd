"""Inside one ant's head."""

import streamlit as st

from aco_core.work import compilation
from aco_ui.teaching import ant
from aco_ui.widgets import components, shell
from aco_ui.widgets.controls import choice
from aco_ui.widgets.course import course_menu

visitor = shell.enter("ant")
course_menu(visitor)
specs = ant.runs_on_offer(visitor.spec)

state, key = visitor.state(ant.AntState), visitor.widget_key
with st.container(horizontal=True, vertical_alignment="center"):
    st.title(ant.TITLE, anchor=False, width="stretch")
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
            ("Iteration", ant.MOST_ITERATIONS, state.iteration),
            ("Ant", spec.params.ants, state.ant),
        )
    )
# The kernels settle ties as Watch does. The examples have none, and need not wait for them.
is_compiled = compilation.is_ready(compilation.Kernels.of(spec.data, spec.params))
backend = "auto" if is_compiled else "numpy"
with shell.refusals():
    components.mount("ant", "ant", ant.tour_payload(spec, state.iteration, state.ant, backend))
