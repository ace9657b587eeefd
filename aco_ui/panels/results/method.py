"""The scores and settings of a run, and how to repeat it."""

from __future__ import annotations

import streamlit as st

from aco_core.engine.params import Params
from aco_core.engine.settings import EFFORT_MEANING, THOROUGH
from aco_core.results import reproduce
from aco_core.results.method import cross_table, method_lines, score_rows
from aco_core.results.run import Run
from aco_core.results.trust_words import trust_sentences
from aco_ui import escaping
from aco_ui.panels.results.downloads import engine_downloads
from aco_ui.visit.visitor import Visitor


def method(visitor: Visitor, run: Run) -> None:
    is_stored = visitor.workspace.stored_run
    lines = [*(["The stored result of a saved run."] if is_stored else []), *method_lines(run)]
    if run.k > 1 and run.knows("trust"):
        st.markdown(f"**How far to trust it:** {escaping.markdown(' '.join(trust_sentences(run)))}")
    st.markdown("\n".join(f"- {escaping.markdown(line)}" for line in lines))
    _offer_thorough_search(visitor, run)
    _scores(run)
    engine_downloads(run)
    if (crossed := cross_table(run)) is not None:
        title = f"Rows of each known {run.data.preparation.label} in each group"
        st.header(escaping.markdown(title), anchor=False)
        st.dataframe(crossed, width="content", alt="Groups against known classes")
    st.header("Repeat this very run", anchor=False)
    _repeat(run)


def _offer_thorough_search(visitor: Visitor, run: Run) -> None:
    """Not where K-means stands in: tighter groups would miss the gap that it was started on."""
    params = run.searched.params
    if params.effort == THOROUGH or run.stands_in or params.k == 1:
        return
    if st.button("Search thoroughly", help=EFFORT_MEANING):
        visitor.set_spec(visitor.spec.with_params(Params(params.k, effort=THOROUGH)))
        st.rerun()


def _scores(run: Run) -> None:
    with st.container(horizontal=True):
        for title, value, meaning in score_rows(run):
            with st.container(border=True, gap=None, height="stretch"):
                st.metric(title, value)
                st.caption(meaning)


def _repeat(run: Run) -> None:
    data, snippet = run.data, reproduce.python_snippet(run)
    if data.table.has_file:
        st.caption("Run either in the folder that holds your file.")
    elif not data.name:
        lead = (
            "The Python holds your data. Run the command"
            if reproduce.holds_its_table(data)
            else "Run either"
        )
        st.caption(f"{lead} in the folder that holds the table with clusters.")
    st.code(snippet, wrap_lines=True, height=260 if snippet.count("\n") > 14 else "content")
    st.code(reproduce.command_line(run), language="bash", wrap_lines=True)
