"""Map how the settings change the outcome."""

import streamlit as st

from aco_ui import escaping
from aco_ui.panels.tune import advice, planning, sweep_map
from aco_ui.visit import sweeps
from aco_ui.widgets import shell, sources

visitor = shell.enter("tune")
with st.sidebar:
    request, tuning = planning.sidebar(visitor)

with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Which settings work?", anchor=False, width="stretch")
    planning.sweep_picker(visitor, tuning)
with st.container():
    sources.show_refusal(visitor)
if tuning is None:
    with shell.refusals():
        planning.invite(visitor, request)
    st.stop()
sweep = planning.await_pilot(visitor, tuning)
about = (sweep_map.heading(sweep, tuning.title), tuning.reason, sweeps.whose(visitor, tuning))
with st.container():
    st.write(escaping.markdown(" ".join(about)))
    if changes := sweeps.changes_since(visitor, tuning):
        st.warning(escaping.markdown(changes), icon=":material/history:")
with st.container(horizontal=True, gap="xsmall"), shell.refusals():
    sweep_map.buttons(visitor, tuning, sweep, request.runs)
with st.container(), shell.refusals():
    advice.advice(visitor, tuning)
sweep_map.sweep_map(visitor, tuning, sweep)
if tuning.advice_is_due:  # the sweep ended while this page was drawn
    st.rerun()
