"""The Results page: the groups in words, the scores, and the downloads."""

from __future__ import annotations

import html
from collections.abc import Callable
from functools import partial

import streamlit as st

from aco_core.phrases import counted, figure
from aco_core.results import reproduce, words
from aco_core.results.exports import export_table, file_stem
from aco_core.results.run import Run
from aco_core.results.traits import group_sentences
from aco_core.results.saved_run import SUFFIX, run_bytes
from aco_ui import server
from aco_ui.figures.groups import group_colours
from aco_ui.report import report_bytes, score_rows
from aco_ui.visitor import Visitor

LONGEST_NAME = 60
GROUPS_WITHOUT_SCROLLING = 7


def group_list(run: Run) -> None:
    """Each group's size and traits, with a box to name it."""
    n = len(run.data.points)
    rows = zip(group_colours(run), words.group_sizes(run), group_sentences(run), strict=True)
    with st.container(height=420 if run.k > GROUPS_WITHOUT_SCROLLING else "content", gap="xsmall"):
        for group, (colour, size, sentence) in enumerate(rows):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                run.given_names[group] = st.text_input(
                    f"Name of group {group + 1}",
                    run.given_names.get(group, ""),
                    LONGEST_NAME,
                    key=f"name-{hash(run)}-{group}",
                    placeholder=f"Group {group + 1} (name it)",
                    label_visibility="collapsed",
                    width=190,
                ).strip()
                st.html(
                    f'<p class="aco-group" style="border-color:{colour}">'
                    f"<b>{counted(size, 'row')}, {figure(100 * size / n, 2)}%.</b> "
                    f"{html.escape(sentence)}</p>"
                )


def scores(run: Run) -> None:
    with st.container(horizontal=True):
        for title, value, meaning in score_rows(run):
            with st.container(border=True, gap=None, height="stretch"):
                st.metric(title, value)
                st.caption(meaning)


def downloads(visitor: Visitor, run: Run) -> None:
    in_pool = partial(server.pool().finish, visitor.id, "report")
    stem = file_stem(run.data)

    def offer(label: str, make: Callable[[], bytes], ending: str, primary: bool = False) -> None:
        # Built only on a click, and in another thread, so a large table never stalls the page.
        st.download_button(
            label,
            make,
            stem + ending,
            on_click="ignore",
            type="primary" if primary else "secondary",
        )

    with st.container(horizontal=True, gap="xsmall"):
        offer(
            "Table with clusters (CSV)",
            partial(export_table, run, "clusters"),
            "-clusters.csv",
            True,
        )
        offer("As Excel", partial(export_table, run, "clusters", True), "-clusters.xlsx")
        offer("Report (HTML)", partial(report_bytes, run, in_pool), "-report.html")
        offer("Save the run", partial(run_bytes, run), SUFFIX)
        for what, label in (
            ("centroids", "Centroids"),
            ("pheromone", "Pheromone Γ"),
            ("history", "Convergence"),
        ):
            offer(label, partial(export_table, run, what), f"-{what}.csv")


def repeat(run: Run) -> None:
    if not run.data.name:
        from_file = run.data.table.overrides is not None
        where = "your file" if from_file else "the downloaded table with clusters (CSV)"
        st.caption(f"Run either in the folder that holds {where}.")
    st.code(reproduce.python_snippet(run), wrap_lines=True)
    st.code(reproduce.command_line(run), language="bash", wrap_lines=True)
