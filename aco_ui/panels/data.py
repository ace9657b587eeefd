"""The Data page: how a file is read, and the plain preparation that built-in sets get."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import streamlit as st

from aco_core import limits
from aco_core.data.catalogue import prepared_again
from aco_core.data.choices import MISSING, SCALES
from aco_core.data.dataset import Preparation
from aco_core.data.findings import Kind
from aco_core.data.reading.formats.separators import SEPARATORS
from aco_core.data.table import Table
from aco_core.phrases import quoted
from aco_ui import escaping
from aco_ui.shell import refusals
from aco_ui.sources import Upload, take_upload
from aco_ui.visitor import Visitor

_ENCODINGS = [
    "utf-8",
    "cp1252",
    "utf-16",
    "cp1250",
    "cp1251",
    "mac_roman",
    "cp850",
    "cp932",
    "gb18030",
]


def reading_options(visitor: Visitor, upload: Upload) -> None:
    """Every guess of the reader, each with a way to overrule it."""
    reading = upload.table.reading._asdict() if upload.table else {}
    if upload.table:
        visitor.kept["sheets"] = upload.content, upload.table.sheets
    content, sheets = visitor.kept.get("sheets", (None, []))
    key = visitor.widget_key("upload")

    def choose(name: str, label: str, options: Sequence[str], **more: Any) -> str | None:
        given, guess = upload.options.get(name), reading.get(name)
        options = list(dict.fromkeys([*options, *([given] if given else [])]))
        guess = {".": "point", ",": "comma"}.get(guess or "", guess)
        index = options.index(given) if given else None
        hint = f"{guess} (guessed)" if guess else "guess"
        return st.selectbox(label, options, index, key=f"{key}-{name}", placeholder=hint, **more)

    chosen: dict[str, Any] = {}
    with st.container(horizontal=True):
        if sheets and content is upload.content:
            chosen["sheet"] = choose("sheet", "Sheet", sheets)
        elif reading.get("format") != "Parquet":
            chosen["encoding"] = choose("encoding", "Encoding", _ENCODINGS, accept_new_options=True)
        if reading.get("format", "text") == "text":
            chosen["separator"] = choose(
                "separator", "Separator", list(SEPARATORS), accept_new_options=True
            )
        chosen["decimal"] = choose("decimal", "Decimal mark", ["point", "comma"])
        if reading.get("format", "text") in ("text", "workbook"):
            chosen["header"] = st.number_input(
                "Header row (0 for none)",
                0,
                limits.ROWS,
                upload.options.get("header"),
                key=f"{key}-header",
                placeholder=f"{reading['header']} (guessed)" if reading else "guess",
            )
    chosen = {name: value for name, value in chosen.items() if value is not None}
    if chosen != upload.options:
        take_upload(visitor, Upload(upload.content, upload.name, chosen))
        st.rerun()


def preparation(visitor: Visitor, table: Table) -> None:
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
        visitor.use_data(prepared_again(data, *choices) if in_use else table.to_dataset(*choices))
        if not in_use:
            visitor.kept["upload"].error = None
        visitor.revisions["preparation"] += from_button
        st.rerun()


def _one_of(label: str, titles: dict[str, str], value: str, key: str) -> str:
    names = list(titles)
    return st.selectbox(label, names, names.index(value), titles.__getitem__, key=f"{key}-{label}")
