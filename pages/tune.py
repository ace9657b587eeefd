"""Map how the settings change the outcome."""

import streamlit as st

from aco_core.studies.recommend import Recommendation
from aco_core.studies.sweep import Sweep
from aco_ui import escaping
from aco_ui.panels import tune as panels
from aco_ui.widgets import shell
from aco_ui.widgets.progress import task_buttons

QUICK_ROWS = 600
"""On data up to this size the first sweep takes seconds, so it starts unasked."""

visitor = shell.enter("tune")
state, work = visitor.state(panels.TuneState), visitor.work
sweeping, checking = state.sweeping, state.checking
with st.sidebar:
    data, base, axes, runs = panels.plan(visitor)
    first_visit = sweeping.study is None and len(data.points) <= QUICK_ROWS
    if st.button("Start a new sweep", type="primary", width="stretch") or first_visit:
        with shell.refusals():
            sweeping.start(work, Sweep(data, base, axes, runs))
            checking.hold(work, None)
    with shell.refusals():
        if opened := panels.open_file(visitor):
            sweeping.hold(work, opened)
            checking.hold(work, None)

st.title("Which settings work?", anchor=False)
sweep = sweeping.study
if sweep is None:
    st.info("Choose an experiment in the sidebar and start it. On large data it takes a while.")
    st.stop()
if sweep.data is None:
    sweep.attach(visitor.spec.data)
st.write(escaping.markdown(panels.heading(sweep)))
with st.container(horizontal=True, gap="xsmall"), shell.refusals():
    task_buttons(work, sweeping, runs, can_run=sweep.data is not None)
    panels.exports(sweep)
    if st.button("Recommend settings"):
        checking.start(work, Recommendation(sweep))
with st.container():
    panels.recommendation(visitor, sweep)
panels.sweep_map(visitor, sweep)
