"""Short labels and units for the columns, as cards, charts and slides show them."""

from __future__ import annotations

from dataclasses import dataclass, field

import streamlit as st

from aco_core.phrases import both_ends, one_line
from aco_core.results.describing.labels import LONGEST_LABEL, LONGEST_UNIT
from aco_core.results.describing.summary import Summary
from aco_core.results.run import Run
from aco_core.results.words import doubtful_units
from aco_ui import escaping
from aco_ui.visit.visitor import Visitor
from aco_ui.visit.workspace import Workspace

SHOWN_AT_FIRST = 10


@dataclass
class _Added:
    columns: list[str] = field(default_factory=list)


def labels(visitor: Visitor, run: Run) -> None:
    workspace, summaries = visitor.workspace, run.description.summaries
    added, key = workspace.state(_Added).columns, visitor.widget_key("table")
    on_cards = [trait.summary.name for traits in run.description.traits for trait in traits]
    first = [*dict.fromkeys(filter(None, [run.outcome, *on_cards, *run.data.columns]))]
    wanted = [*first[:SHOWN_AT_FIRST], *added, *run.column_labels, *run.units]
    shown = [column for column in dict.fromkeys(wanted) if column in summaries]
    st.caption(
        "Labels and units go onto the cards, the slides and the report, and are saved with the "
        "run. An empty label brings our suggestion back. To name a group, type on its card."
    )
    if doubts := doubtful_units(run):
        st.info(escaping.markdown(" ".join(doubts)))
    for column in shown:
        _fields(workspace, run, summaries[column], f"{key}-{column}")
    if others := [column for column in summaries if column not in shown]:
        box = f"{key}-label-another-{len(shown)}"
        if (
            one := st.selectbox("Another column", others, None, one_line, box, width=520)
        ) is not None:
            added.append(one)
            st.rerun()


def _fields(workspace: Workspace, run: Run, summary: Summary, key: str) -> None:
    column, name = summary.name, escaping.markdown(both_ends(summary.name, 110))

    def keep(texts: dict[str, str], box: str) -> None:
        texts[column] = " ".join(st.session_state[box].split())
        workspace.show_what_was_said()

    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        st.text_input(
            f"Label for {name}",
            run.column_labels.get(column, ""),
            LONGEST_LABEL,
            f"{key}-label",
            placeholder=summary.label.text,
            on_change=keep,
            args=(workspace.column_labels, f"{key}-label"),
            width=720,
        )
        if not summary.encoding.levels:
            st.text_input(
                f"Unit for {escaping.markdown(both_ends(column, 18))}",
                summary.label.unit,
                LONGEST_UNIT,
                f"{key}-unit",
                on_change=keep,
                args=(workspace.units, f"{key}-unit"),
                width=200,
            )
