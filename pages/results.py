"""The result in plain words, and ways to take it away."""

import streamlit as st

from aco_core.results import words
from aco_ui import escaping
from aco_ui.figures import groups
from aco_ui.panels import choose_k
from aco_ui.panels import results as panels
from aco_ui.visit.players import WATCH
from aco_ui.widgets import components, shell
from aco_ui.widgets.progress import keep_drawing

visitor = shell.enter("results")
st.title(escaping.markdown(f"The groups in {visitor.spec.data.title}"), anchor=False)
run = visitor.finished_run()
if run is None:
    (live,) = visitor.players.watch(WATCH, [visitor.spec])
    if live.job.error:
        st.error(escaping.markdown(live.job.error))
        st.stop()
    st.button("Stop and use the best so far", on_click=visitor.players.stop, args=(WATCH,))
    keep_drawing(
        lambda: st.info(f"The ants are still searching: iteration {live.recording.iteration}."),
        lambda: not live.job.done,
    )
    if live.job.done:
        st.rerun()
    st.stop()

panels.await_assessment(visitor, run)
st.container(key="overview").markdown(escaping.markdown(words.overview(run)))
choose_k.quick_choice(visitor, run)
panels.group_list(run)
panels.what_was_done(run)
panels.downloads(visitor, run)
left, right = st.columns([3, 2])
with left:
    components.chart(groups.profile(run), "profile", groups.profile_title(run.data))
with right:
    scatter = groups.scatter(run.data, run.result.labels, run.names, groups.group_colours(run))
    components.chart(scatter, "groups", f"Every row as a point{groups.sample_note(run.data)}")

st.header("How good is it?", anchor=False)
panels.scores(run)
stored = "The stored result of a saved run. " if visitor.opened and run is visitor.opened[1] else ""
st.caption(
    escaping.markdown(
        f"{stored}{words.settings_line(run.result)}. {words.verdict(run.data, run.result)}"
    )
)
if (crossed := words.cross_table(run)) is not None:
    st.subheader(
        escaping.markdown(f"Rows of each known {run.data.preparation.label} in each group"),
        anchor=False,
    )
    st.dataframe(crossed, width="content", alt="Groups against known classes")

st.header("Repeat this very run", anchor=False)
panels.repeat(run)
