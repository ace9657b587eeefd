"""Map how the settings change the outcome."""

import streamlit as st

from aco_ui import escaping
from aco_ui.panels.tune import planning, sweep_map
from aco_ui.panels.tune.state import TuneState
from aco_ui.widgets import shell

visitor = shell.enter("tune")
state = visitor.state(TuneState)
with st.sidebar:
    request = planning.sidebar(visitor)

st.title("Which settings work?", anchor=False)
with shell.refusals():
    planning.await_pilot(visitor)
sweep = state.sweeping.study
if sweep is None:
    with shell.refusals():
        planning.invite(visitor, request)
    st.stop()
if sweep.data is None:
    sweep.attach(visitor.spec.data)
st.write(escaping.markdown(f"{sweep_map.heading(sweep)} {state.reason}"))
with st.container(horizontal=True, gap="xsmall"), shell.refusals():
    sweep_map.buttons(visitor, sweep, request.runs)
with st.container():
    sweep_map.recommendation(visitor, sweep)
sweep_map.sweep_map(visitor, sweep)
