"""How the groups differ: at a glance, column by column, and in an outcome."""

from __future__ import annotations

from dataclasses import dataclass

import streamlit as st

from aco_core.phrases import one_line, sentence_case
from aco_core.results.describing.distribution import distribution
from aco_core.results.describing.outcome import possible_outcomes
from aco_core.results.profile_markup import profile_legend, profile_table
from aco_core.results.run import Run
from aco_ui import escaping
from aco_ui.figures import columns
from aco_ui.figures.groups import group_colours
from aco_ui.panels.questions import choose_outcome, offer_to_keep_out
from aco_ui.panels.results.selection import group_chart, run_id, selected
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets import components
from aco_ui.widgets.controls import choice
from aco_ui.widgets.shell import refusals


@dataclass
class _Shown:
    column: str = ""


def profile(visitor: Visitor, run: Run) -> None:
    table = profile_table(run, group_colours(run), range(run.k), selected(visitor, run))
    st.container(key="profile").html(table)
    st.caption(escaping.markdown(profile_legend(run)))


def column_by_column(visitor: Visitor, run: Run) -> None:
    description, state = run.description, visitor.workspace.state(_Shown)
    left, right = st.columns([2, 3])
    with left:
        components.chart(columns.importance(run), "importance", "Which columns matter most")
    ranked = sorted(
        description.summaries.values(), key=lambda s: (not s.is_clustered, -s.explained)
    )
    names = [summary.name for summary in ranked]
    with right:
        key = f"spread-{run_id(run)}"
        state.column = choice("Show a column by group", names, state.column, one_line, key)
        spread = distribution(run, description.summaries[state.column])
        picture = columns.ridges(run, spread, selected(visitor, run))
        label = description.summaries[state.column].label
        title = f"{sentence_case(label.text)}{f' ({label.unit})' * bool(label.unit)} in each group"
        group_chart(run, picture, "distribution", title)


def outcome(visitor: Visitor, run: Run) -> None:
    chosen = choice(
        "Compare the groups by a column such as spend. It goes onto the cards, slides and report.",
        [None, *possible_outcomes(run.data)],
        run.outcome,
        lambda name: "None" if name is None else one_line(name),
        f"outcome-{visitor.widget_key('table')}-{run_id(run)}-{run.outcome}",
        width=640,
    )
    if chosen != run.outcome:
        with refusals():
            run.with_outcome(chosen)  # which refuses a column that cannot be one
            choose_outcome(visitor, chosen)
    if (found := run.outcome_by_group) is None:
        return
    if found.remarks:
        st.markdown(escaping.markdown(" ".join(found.remarks)))
    if run.outcome in run.data.columns:
        offer_to_keep_out(visitor, run.outcome)
    group, (left, right) = selected(visitor, run), st.columns(2)
    with left:
        group_chart(run, columns.outcome_bars(run, found, group), "outcome", found.title)
    if found.shares is not None and found.has_a_total:
        with right:
            picture = columns.outcome_shares(run, found, group)
            group_chart(run, picture, "outcome-shares", "Each group's share")
