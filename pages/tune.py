"""Map how the settings change the outcome."""

import streamlit as st

from aco_core.studies.recommend import Recommendation
from aco_core.studies.sweep import Sweep
from aco_ui import escaping
from aco_ui.panels import tune as panels
from aco_ui.widgets import shell
from aco_ui.widgets.background import Task

QUICK_ROWS = 600
"""On data up to this size the first sweep takes seconds, so it starts unasked."""

visitor = shell.enter("tune")
sweeping, checking = Task(visitor, "sweep"), Task(visitor, "recommendation")
with st.sidebar:
    data, base, axes, runs = panels.plan(visitor)
    first_visit = sweeping.study is None and len(data.points) <= QUICK_ROWS
    if st.button("Start a new sweep", type="primary", width="stretch") or first_visit:
        with shell.refusals():
            sweeping.start(Sweep(data, base, axes, runs))
            checking.hold(None)
    with shell.refusals():
        if opened := panels.open_file(visitor):
            sweeping.hold(opened)
            checking.hold(None)

st.title("Which settings work?", anchor=False)
sweep: Sweep | None = sweeping.study
if sweep is None:
    st.info("Choose an experiment in the sidebar and start it. On large data it takes a while.")
    st.stop()
if sweep.data is None:
    sweep.attach(visitor.spec.data)
st.write(escaping.markdown(panels.heading(sweep)))
with st.container(horizontal=True, gap="xsmall"), shell.refusals():
    sweeping.buttons(runs, can_run=sweep.data is not None)
    panels.exports(sweep)
    if st.button("Recommend settings"):
        checking.start(Recommendation(sweep))
with st.container():
    if checking.study:
        panels.recommendation(visitor, sweep, checking)
panels.sweep_map(visitor, sweeping)
