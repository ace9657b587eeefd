"""The Data page: a table's first rows, its plain preparation, and a file that was refused."""

from __future__ import annotations

import streamlit as st

from aco_core.phrases import counted, quoted
from aco_core.preparation.choices import MISSING, SCALES
from aco_core.preparation.dataset import Preparation
from aco_core.preparation.findings import Kind
from aco_core.tables.base_table import BaseTable
from aco_ui import escaping
from aco_ui.panels.reading import correct_reading
from aco_ui.visit.tables import prepare_plainly, read_again, refusal_of
from aco_ui.visit.upload import STOPPED, Pending
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets.controls import choice
from aco_ui.widgets.shell import refusals
from aco_ui.widgets.sources import show_refusal

PREVIEW_ROWS, PREVIEW_COLUMNS = 200, 60


def refused_file(visitor: Visitor, pending: Pending) -> None:
    """Nothing of the table in use is shown under this file's name."""
    upload, workspace = pending.upload, visitor.workspace
    assert upload
    st.title(escaping.markdown(upload.title), anchor=False)
    show_refusal(visitor)
    st.error(
        escaping.markdown(refusal_of(visitor, upload.name, pending.error)), icon=":material/error:"
    )
    is_in_use = workspace.upload and workspace.upload.digest == upload.digest
    with st.container(horizontal=True, vertical_alignment="center"):
        if pending.error == STOPPED and st.button("Start again", type="primary"):
            read_again(visitor, upload.options)
            st.rerun()
        if st.button("Read it as before" if is_in_use else "Forget that file"):
            visitor.set_pending(None)
            st.rerun()
        if not visitor.ending:
            st.caption(escaping.markdown(f"The other pages still show {workspace.title}."))
    correct_reading(visitor, upload, pending.table, pending.sheets, pending.glimpse)
    if pending.table:
        preparation(visitor, pending.table)
        first_rows(pending.table)


def first_rows(table: BaseTable, noun: str = "row") -> None:
    preview = table.frame.iloc[:PREVIEW_ROWS, :PREVIEW_COLUMNS]
    st.dataframe(
        preview.set_axis(preview.index + 1),
        height=368,
        placeholder="",
        alt="The first rows of the table",
    )
    st.caption(f"Showing {len(preview):,} of {counted(len(table.frame), noun)}.")


def preparation(visitor: Visitor, table: BaseTable) -> None:
    """`table` is that of the data in use, or one whose analysis was refused or stopped."""
    data, in_use = visitor.spec.data, visitor.pending is None
    current = data.preparation if in_use else Preparation(())
    key = f"{visitor.widget_key('preparation')}-{visitor.workspace.key}"
    if not in_use or visitor.workspace.upload:  # a file's columns can change beneath the widgets
        key = visitor.widget_key("table")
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
        prepare_plainly(visitor, wanted._replace(columns=tuple(kept)))
        visitor.revisions["preparation"] += from_button
        st.rerun()


def _one_of(label: str, titles: dict[str, str], value: str, key: str) -> str:
    return choice(label, list(titles), value, titles.__getitem__, f"{key}-{label}")
