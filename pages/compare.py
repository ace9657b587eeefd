"""Compare contenders over many runs, or race two of them."""

from functools import partial

import streamlit as st

from aco_ui.panels.compare import address, planning, race, results
from aco_ui.panels.compare.state import RACE, VIEWS, CompareState, OnShow
from aco_ui.widgets import shell, sources
from aco_ui.widgets.progress import keep_drawing, task_buttons

visitor = shell.enter("compare")
state, is_linked = visitor.state(CompareState), False
top, messages = st.container(horizontal=True, vertical_alignment="center"), st.container()
with messages, shell.refusals():
    is_linked = address.follow(visitor)
with top:
    st.title("Which algorithm wins?", anchor=False, width="stretch")
    racers = st.container(horizontal=True, width="content")
    state.view = st.segmented_control(
        "View",
        VIEWS,
        default=state.view,
        key=visitor.widget_key("view"),
        required=True,
        label_visibility="collapsed",
    )
if state.view == RACE:
    with racers:
        race.choose(visitor)
    with messages:
        sources.show_refusal(visitor)
    address.write(visitor, address.of_the_controls(visitor))
    race.race(visitor)
    st.stop()

with st.container():
    beside = planning.plan(visitor, is_linked)
workspace = visitor.workspace
if (study := workspace.comparing.study) is None:
    address.write(visitor, address.of_the_controls(visitor))
    st.info("One run can be lucky, so here each contender runs many times, on the same seeds.")
    st.stop()
with st.container():
    shell.say_what_differs(planning.changes_since(visitor, study))
address.write(visitor, workspace.state(OnShow).address | {"runs": [str(study.runs)]})
with beside, shell.refusals():
    task_buttons(visitor.work, workspace.comparing, state.runs)
    results.downloads(study)
keep_drawing(partial(results.results, workspace, study), workspace.comparing.busy)
