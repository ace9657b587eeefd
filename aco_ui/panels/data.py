"""The Data page: the plain preparation that built-in sets get."""

from __future__ import annotations

import streamlit as st

from aco_core.data.base_table import BaseTable
from aco_core.data.catalogue import prepared_again
from aco_core.data.choices import MISSING, SCALES
from aco_core.data.dataset import Preparation
from aco_core.data.findings import Kind
from aco_core.data.preparation import prepare
from aco_core.phrases import quoted
from aco_ui import escaping
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets.controls import choice
from aco_ui.widgets.shell import refusals


def preparation(visitor: Visitor, table: BaseTable) -> None:
    """`table` is that of the data in use, or a new one whose default preparation was refused."""
    data = visitor.spec.data
    in_use = table is data.table
    current = data.preparation if in_use else Preparation(())
    key = f"{visitor.widget_key('preparation')}-{hash(table)}"
    columns = st.multiselect(
        "Columns to cluster", table.numeric_columns, current.columns, key=f"{key}-columns"
    )
    with st.container(horizontal=True):
        every = list(table.frame.columns)
        index = every.index(current.label) if current.label else None
        label = st.selectbox(
            "Label column (known classes)", every, index, key=f"{key}-label", placeholder="None"
        )
        scale = _one_of("Scaling", SCALES, current.scale, key)
        missing = _one_of("Missing cells", MISSING, current.missing, key)
    wanted = Preparation(tuple(columns), scale, missing, label)

    from_button = label != current.label and label in columns
    with st.container(horizontal=True):
        for code in table.roles.class_codes if label is None else ():
            if st.button(
                escaping.markdown(f"Make {quoted(code)} the label"), key=f"{key}-{code}-code"
            ):
                wanted, from_button = wanted._replace(label=code), True
        uneven = any(finding.kind is Kind.UNEVEN_SCALES for finding in data.findings)
        if in_use and uneven and st.button("Standardise the columns"):
            wanted, from_button = wanted._replace(scale="standard"), True
    if wanted == current:
        return
    with refusals():
        kept = [name for name in wanted.columns if name != wanted.label or not from_button]
        choices = (kept, wanted.scale, wanted.missing, wanted.label)
        visitor.use_data(prepared_again(data, *choices) if in_use else prepare(table, *choices))
        if visitor.upload and not in_use:
            visitor.upload.error = None
        visitor.revisions["preparation"] += from_button
        st.rerun()


def _one_of(label: str, titles: dict[str, str], value: str, key: str) -> str:
    return choice(label, list(titles), value, titles.__getitem__, f"{key}-{label}")
