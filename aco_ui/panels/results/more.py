"""All that the Results page shows on request, one tab at a time."""

from __future__ import annotations

from dataclasses import dataclass

import streamlit as st

from aco_core.results.run import Run
from aco_ui.panels.results import columns, labels, method, new_rows, refine, rows
from aco_ui.visit.visitor import Visitor

TABS = {
    "Profile": columns.profile,
    "Columns": columns.column_by_column,
    "Outcome": columns.outcome,
    "Rows": rows.row_list,
    "Refine": refine.refine,
    "Labels": labels.labels,
    "New rows": new_rows.new_rows,
    "Method": method.method,
}


@dataclass
class _Open:
    title: str = next(iter(TABS))


def tabs(visitor: Visitor, run: Run) -> None:
    state, key = visitor.state(_Open), visitor.widget_key("results tab")
    if key not in st.session_state:
        st.session_state[key] = state.title
    for tab, (title, draw) in zip(
        st.container(key="more").tabs([*TABS], key=key, on_change="rerun"),
        TABS.items(),
        strict=True,
    ):
        if tab.open:
            state.title = title
            with tab:
                draw(visitor, run)
                refine.finish_splitting(visitor, run)
