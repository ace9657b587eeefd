"""Compare algorithms over many runs, or race two of them."""

import streamlit as st

from aco_core.results.writing.as_text import csv_bytes
from aco_core.studies.study import RUNS
from aco_ui.panels import compare as panels
from aco_ui.widgets import shell
from aco_ui.widgets.background import Task, keep_drawing

visitor = shell.enter("compare")
with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Which algorithm wins?", anchor=False, width="stretch")
    view = st.segmented_control(
        "View",
        ["Many runs", "Race"],
        default="Many runs",
        required=True,
        label_visibility="collapsed",
    )
if view == "Race":
    panels.race(visitor)
    st.stop()

comparing = Task(visitor, "comparison")
with st.sidebar, shell.refusals():
    if planned := panels.plan(visitor):
        comparing.start(planned)
study = comparing.study
if study is None:
    st.info(
        "One run can be lucky. Choose sets and algorithms in the sidebar and run the comparison: "
        "each algorithm runs many times, on the same seeds."
    )
    st.stop()
with st.container(horizontal=True, gap="xsmall"), shell.refusals():
    comparing.buttons(int(RUNS.default))
    st.download_button(
        "Table as CSV", lambda: csv_bytes(study.summary()), "comparison.csv", on_click="ignore"
    )
keep_drawing(lambda: panels.results(comparing), comparing.busy)
