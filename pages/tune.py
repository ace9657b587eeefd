"""Find out which settings matter, and which values work."""

import streamlit as st

from aco_core.studies.search import Search
from aco_core.studies.sweep import Sweep
from aco_ui import escaping
from aco_ui.panels.tune import advice, common, paper, planning, search, sweep_map
from aco_ui.visit import sweeps
from aco_ui.widgets import shell, sources
from aco_ui.widgets.progress import task_buttons

visitor = shell.enter("tune")
with st.sidebar:
    request, tuning = planning.sidebar(visitor)

with (top := st.container(horizontal=True, vertical_alignment="center")):
    st.title("Which settings work?", anchor=False, width="stretch")
    planning.study_picker(visitor, tuning)
with st.container():
    sources.show_refusal(visitor)
if tuning is None:
    with st.container(), shell.refusals():
        planning.invite(visitor, request)
    paper.stored_study(visitor)
    st.stop()
study = planning.await_pilot(visitor, tuning)
subject = common.heading(study.base, study.varied(), tuning.title)
with st.container():
    st.write(escaping.markdown(" ".join((subject, tuning.reason, sweeps.whose(visitor, tuning)))))
    if changes := sweeps.changes_since(visitor, tuning):
        st.warning(escaping.markdown(changes), icon=":material/history:")
if isinstance(study, Search):
    with top:  # a row of its own would push the second chart off a projector
        task_buttons(visitor.work, tuning.sweeping, 0, study.data is not None)
    search.findings(visitor, tuning, study)
elif isinstance(study, Sweep):
    with st.container(horizontal=True, gap="xsmall"), shell.refusals():
        sweep_map.buttons(visitor, tuning, study, request.runs if request.axes else 10)
    with st.container(), shell.refusals():
        advice.of_a_sweep(visitor, tuning)
    sweep_map.sweep_map(visitor, tuning, study)
    if tuning.advice_is_due:  # the sweep ended while this page was drawn
        st.rerun()
