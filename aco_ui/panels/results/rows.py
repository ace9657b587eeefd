"""The rows of a group."""

from __future__ import annotations

from dataclasses import dataclass

import streamlit as st

from aco_core.phrases import counted, one_line
from aco_core.results.row_list import RowList
from aco_core.results.run import Run
from aco_ui.panels.results.selection import run_id, select, selected
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets.controls import choice

MOST_ROWS, MOST_COLUMNS, MOST_CELLS = 1000, 200, 50_000
_ALL = -1


@dataclass
class _Search:
    words: str = ""
    only_marked: bool = False


def row_list(visitor: Visitor, run: Run) -> None:
    state, group, titles = visitor.workspace.state(_Search), selected(visitor, run), run.titles
    shown = _ALL if group is None else group
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = choice(
            "Group",
            range(_ALL, run.k),
            shown,
            lambda at: (
                f"All {run.data.nouns}" if at == _ALL else f"{at + 1} · {one_line(titles[at])}"
            ),
            f"rows-of-{run_id(run)}-{shown}-{hash(tuple(titles))}",
        )
        key = visitor.widget_key("table")
        state.words = st.text_input("Search", state.words, key=f"{key}-search")
        state.only_marked = st.toggle(
            "Only borderline rows and outliers", state.only_marked, f"{key}-marked"
        )
    if chosen != shown:
        select(visitor, run, None if chosen == _ALL else chosen)
        st.rerun()
    listing = RowList(run)
    rows = listing.found(group, state.words, state.only_marked)
    width = min(run.data.cases.frame.shape[1], MOST_COLUMNS)
    most = min(MOST_ROWS, MOST_CELLS // width)
    st.dataframe(
        listing.shown(rows[:most], titles, width), placeholder="", alt="The rows and their groups"
    )
    order = "" if group is None else ", the most typical first"
    cut = f"; these are the first {most:,}" if len(rows) > most else ""
    cut += f", in the first {width} columns" * (width < run.data.cases.frame.shape[1])
    st.caption(
        f"{counted(len(rows), run.data.noun)}{order}{cut}. A borderline one is almost as near to "
        "another group. An outlier was set aside, and then put in the nearest one."
        + " Only those of the sample are ranked."
        * bool(run.data.rest)
    )
