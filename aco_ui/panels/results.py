"""The Results page: the groups in words, the scores, and the downloads."""

from __future__ import annotations

import html
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

import streamlit as st

from aco_core.data.findings import Kind
from aco_core.phrases import counted, rounded
from aco_core.results import reproduce, words
from aco_core.results.exports import export_table, file_stem, text_ending
from aco_core.results.run import Run
from aco_core.results.saved_run import SUFFIX, run_bytes
from aco_core.results.traits import group_sentences
from aco_core.trust.assessment import Trust
from aco_ui import escaping
from aco_ui.figures.groups import group_colours
from aco_ui.reports.html_report import report_bytes, score_rows
from aco_ui.visit.visitor import Visitor
from aco_ui.visit.work import LatestErrand
from aco_ui.widgets import navigation
from aco_ui.widgets.waiting import ends_soon, show_progress

LONGEST_NAME = 60
LINES_OF_FINDINGS = 5
GROUPS_WITHOUT_SCROLLING = 7


@dataclass
class ResultsState:
    assessment: LatestErrand[Trust] = field(default_factory=LatestErrand)


def await_assessment(visitor: Visitor, run: Run) -> None:
    """End the page here until it is known how far to trust the run."""
    if run.is_assessed:
        return
    errand = visitor.state(ResultsState).assessment.about(visitor.work, run, run.assessing)
    if not ends_soon(errand):
        show_progress(errand)
        st.stop()
    if errand.job.error:
        st.error(escaping.markdown(errand.job.error))
        st.stop()


def what_was_done(run: Run) -> None:
    findings = words.what_was_done(run.data)
    doubts = sum(not finding.sure for finding in findings)
    routine = [finding.sentence for finding in findings if finding.kind is Kind.SCALING]
    sentences = [finding.sentence for finding in findings if finding.kind is not Kind.SCALING]
    sentences += [*run.data.table.notes, *routine]
    if not sentences:
        return
    shown = max(LINES_OF_FINDINGS, doubts)  # what needs checking is never folded away
    shown += len(sentences) == shown + 1
    lines = [f"- {escaping.markdown(sentence)}" for sentence in sentences]
    with st.container(border=True, gap=None, key="done"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown("**What was done with the table**", width="content")
            st.page_link(navigation.page("data"), label="Change it", icon=":material/edit:")
        st.markdown("\n".join(lines[:shown]))
        if lines[shown:]:
            st.expander(f"{len(lines) - shown} more").markdown("\n".join(lines[shown:]))


def group_list(run: Run) -> None:
    """Each group's size and traits, with a box to name it."""
    n = sum(run.sizes)
    rows = zip(group_colours(run), run.sizes, group_sentences(run), strict=True)
    scrolls = run.k > GROUPS_WITHOUT_SCROLLING
    with st.container(height=420 if scrolls else "content", gap="xsmall", key="group-names"):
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
                    f"<b>{counted(size, 'row')}, {rounded(100 * size / n, 2)}%.</b> "
                    f"{html.escape(sentence)}</p>"
                )


def scores(run: Run) -> None:
    with st.container(horizontal=True):
        for title, value, meaning in score_rows(run):
            with st.container(border=True, gap=None, height="stretch"):
                st.metric(title, value)
                st.caption(meaning)


def downloads(visitor: Visitor, run: Run) -> None:
    in_pool = partial(visitor.work.finish, "report")
    stem, ending = file_stem(run.data), text_ending(run.data.table)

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
            f"Table with clusters ({ending[1:].upper()})",
            partial(export_table, run, "clusters"),
            f"-clusters{ending}",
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
    data, snippet = run.data, reproduce.python_snippet(run)
    if data.table.has_file:
        st.caption("Run either in the folder that holds your file.")
    elif not data.name:
        lead = (
            "The Python holds your data. Run the command"
            if reproduce.holds_its_table(data)
            else "Run either"
        )
        st.caption(f"{lead} in the folder that holds the table with clusters, downloaded above.")
    st.code(snippet, wrap_lines=True, height=260 if snippet.count("\n") > 14 else "content")
    st.code(reproduce.command_line(run), language="bash", wrap_lines=True)
