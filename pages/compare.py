"""Compare algorithms over many runs, or race two of them."""

from functools import partial

import streamlit as st

from aco_core.studies.study import RUNS
from aco_ui.panels import compare as panels
from aco_ui.widgets import shell
from aco_ui.widgets.progress import keep_drawing, task_buttons

visitor = shell.enter("compare")
state = visitor.state(panels.CompareState)
with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Which algorithm wins?", anchor=False, width="stretch")
    state.view = st.segmented_control(
        "View",
        panels.VIEWS,
        default=state.view,
        key=visitor.widget_key("view"),
        required=True,
        label_visibility="collapsed",
    )
if state.view == "Race":
    panels.race(visitor)
    st.stop()

comparing = visitor.workspace.comparing
invitation = st.empty()
asked = False
if comparing.study is None:
    with invitation.container():
        st.info(
            "One run can be lucky, so here each algorithm runs many times, on the same seeds. "
            "The sidebar has the sets and algorithms."
        )
        asked = st.button("Compare them")  # a phone hides the sidebar
with st.sidebar, shell.refusals():
    if planned := panels.plan(visitor, asked):
        panels.start(visitor, planned)
study = comparing.study
if study is None:
    st.stop()
invitation.empty()
with st.container():
    shell.say_what_differs(panels.changes_since(visitor, study))
with st.container(horizontal=True, gap="xsmall"), shell.refusals():
    task_buttons(visitor.work, comparing, int(RUNS.default))
    panels.export(study)
keep_drawing(partial(panels.results, comparing, study), comparing.busy)
