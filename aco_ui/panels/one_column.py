"""The Data page: how one column's cells become numbers, and the ways to change that."""

from __future__ import annotations

from typing import Any

import streamlit as st

from aco_core.errors import InputError
from aco_core.preparation.choices import Choices
from aco_core.preparation.dataset import Dataset
from aco_core.preparation.recoding import OF_NUMBERS, OF_TEXT, Recode
from aco_core.preparation.transform import Encoding
from aco_core.tables.levels import levels_of
from aco_core.tables.roles import Role

_WIDTH = 320


def for_one_column(data: Dataset, key: str, lasting_key: str) -> dict[str, Any]:
    """The choices that were changed."""
    encodings = {f.encoding.column: f.encoding for f in data.features if f.level is None}
    columns = list(dict.fromkeys([*encodings, *data.table.frame]))
    column = st.selectbox("Column", columns, key=lasting_key, persist_state="session", width=_WIDTH)
    key, encoding = f"{key}-{column}", encodings.get(column)
    if column in data.table.frame and (recoded := _recode(data, column, key)):
        return recoded
    if encoding is None:
        return {}
    with st.form(f"{key}-form", border=False):
        return _order(data, encoding) if encoding.levels else _numbers(encoding)


def _recode(data: Dataset, column: str, key: str) -> dict[str, Any]:
    current = next((one.kind for one in data.recodings if one.column == column), Recode.NONE)
    unfit = OF_TEXT if data.table.is_numeric(column) else OF_NUMBERS
    kinds = [kind for kind in Recode if kind is current or kind not in unfit]
    picked = st.selectbox(
        "How its cells are meant",
        kinds,
        kinds.index(current),
        lambda kind: kind.label,
        key=f"{key}-recode",
        width=_WIDTH,
    )
    return {} if picked == current else {"recode": {column: picked}}


def _order(data: Dataset, encoding: Encoding) -> dict[str, Any]:
    column = encoding.column
    answers = list(dict.fromkeys([*encoding.levels, *levels_of(data.cases.frame[column])[1]]))
    about = "Answers that you leave out count as missing."
    order = st.multiselect("From the lowest up", answers, encoding.levels, help=about)
    return {"orders": {column: order}} if st.form_submit_button("Apply") else {}


def _numbers(encoding: Encoding) -> dict[str, Any]:
    column, is_ordered = encoding.column, encoding.role is Role.ORDERED
    logged = st.toggle("Log scale", encoding.tail is not None, disabled=is_ordered)
    codes = " ".join(f"{code:.15g}" for code in encoding.codes)
    period = encoding.cycle.period if encoding.cycle else None
    with st.container(horizontal=True):
        typed = st.text_input(
            "Numbers that mean “missing”", codes, placeholder="-999 99", width=_WIDTH
        )
        wanted = st.number_input(
            "It starts again after",
            min_value=0.0,
            value=period,
            step=1.0,
            format="%g",
            placeholder="360 for directions, 24 for hours",
            disabled=is_ordered,
            width=_WIDTH,
        )
    if not st.form_submit_button("Apply"):
        return {}
    try:
        numbers = [float(text.rstrip(",;")) for text in typed.split()]
    except ValueError as error:
        raise InputError(f"Type numbers with spaces between them; got {typed!r:.40}.") from error
    changes: dict[str, Any] = {"log": {column: logged}, "missing_codes": {column: numbers}}
    changes |= {} if wanted == period else {"periods": {column: wanted or 0}}
    Choices.from_mapping(changes)
    return changes
