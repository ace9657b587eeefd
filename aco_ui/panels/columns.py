"""The Data page for an automatic preparation: every choice, and a way to change it."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import streamlit as st

from aco_core.arrays import sample_rows
from aco_core.phrases import amount, counted, listed
from aco_core.preparation.choices import Choices, Form, of_form
from aco_core.preparation.column_roles import CLUSTERABLE, MOST_ANSWERS
from aco_core.preparation.dataset import Dataset
from aco_core.preparation.findings import Finding, Kind
from aco_core.preparation.transform import Encoding
from aco_core.tables.levels import levels_of
from aco_core.tables.roles import Role
from aco_ui import escaping
from aco_ui.panels.one_column import for_one_column
from aco_ui.visit import tables
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets.controls import choice
from aco_ui.widgets.shell import refusals

PAGE_COLUMNS = 15
BARS, PICTURED_ROWS = 18, 5000
_WIDTHS = (2.6, 1.3, 2, 4.6)


def is_in_table(data: Dataset, finding: Finding) -> bool:
    """Whether the table of columns says it already."""
    return data.choices is not None and finding.kind in (Kind.LEFT_OUT, Kind.CATEGORIES)


def _choose(visitor: Visitor, choices: Choices) -> None:
    tables.choose(visitor, choices)
    st.rerun()


def column_table(visitor: Visitor) -> None:
    data = visitor.spec.data
    columns, first = list(data.roles), 0
    if len(columns) > PAGE_COLUMNS:
        first = st.selectbox(
            "Columns shown",
            range(0, len(columns), PAGE_COLUMNS),
            format_func=lambda at: (
                f"{at + 1} to {min(at + PAGE_COLUMNS, len(columns))} of {len(columns)}"
            ),
            key=f"columns-{visitor.workspace.key}-{len(columns)}",
            persist_state="session",
            width=200,
        )
    with st.container(key="columns", border=True, gap="xxsmall"):
        titles = ("Clustered", "Values", "Role", "Why")
        for place, title in zip(st.columns(_WIDTHS), titles, strict=True):
            place.markdown(f"**{title}**")
        for number, column in enumerate(columns[first : first + PAGE_COLUMNS], first):
            _row(visitor, column, f"{visitor.widget_key('table')}-{number}")


def _row(visitor: Visitor, column: str, key: str) -> None:
    data = visitor.spec.data
    encoding = data.encodings.get(column)
    role, roles, name = data.roles[column].role, list(Role), escaping.markdown(column)
    places = st.columns(_WIDTHS, vertical_alignment="center")
    ticked = places[0].checkbox(name, encoding is not None, key=f"{key}-used")
    places[1].html(_picture(data, column, encoding))
    picked = places[2].selectbox(
        f"Role of {name}",
        roles,
        roles.index(role),
        lambda role: role.label,
        key=f"{key}-role",
        label_visibility="collapsed",
    )
    places[3].caption(_reason(data, column, encoding))

    assert data.choices
    others = data.choices.without_role(column)
    if picked is Role.WEIGHT and others.columns:
        others = replace(others, columns=[other for other in others.columns if other != column])
    if picked != role:
        label = {"label": column} if picked is Role.CLASS else {}
        clustered = {"include": [column]} if picked is Role.CATEGORY and encoding else {}
        _choose(visitor, others.updated(roles={column: picked}, **label, **clustered))
    elif ticked != (encoding is not None):
        kept = data.choices if role in CLUSTERABLE else others
        _choose(visitor, kept.updated(**{"include" if ticked else "exclude": [column]}))


def _reason(data: Dataset, column: str, encoding: Encoding | None) -> str:
    role, reason, sure, levels = data.roles[column]
    parts = [reason, *(["says how much each row counts"] if role is Role.WEIGHT else [])]
    if role is Role.ORDERED and levels:
        parts.append(f"from the lowest up: {listed(levels, MOST_ANSWERS)}")
    if (
        encoding is None
        and role is Role.MEASUREMENT
        and data.choices
        and data.choices.wants(column) is False
    ):
        parts.append("left out as you chose")
    elif encoding is None and role in CLUSTERABLE:
        parts.append("only describes the groups")
    if encoding and encoding.tail:
        parts.append("on a log scale")
    if encoding and encoding.codes:
        parts.append(f"missing is {listed([f'{code:.15g}' for code in encoding.codes])}")
    text = "; ".join(parts)
    return ("" if sure else "**Check this.** ") + escaping.markdown(f"{text[0].upper()}{text[1:]}.")


def _picture(data: Dataset, column: str, encoding: Encoding | None) -> str:
    """A histogram, as clustered if it is. No text of the user's goes into this HTML."""
    cells = data.cases.frame[column]
    cells = cells.iloc[sample_rows(len(cells), PICTURED_ROWS)]
    if cells.dtype.kind in "iuf" and cells.nunique() > BARS:
        values = (encoding if encoding and not encoding.levels else Encoding(column)).read(cells)
        values = values[~np.isnan(values)]
        scaled = encoding.tail(values) if encoding and encoding.tail else values
        counts = np.bincount(
            np.digitize(scaled, np.linspace(scaled.min(), scaled.max(), BARS + 1)[1:-1])
        )
        about = f"From {amount(values.min(), 4)} to {amount(values.max(), 4)}"
    else:
        codes, levels = levels_of(cells)
        counts, about = (
            np.bincount(codes[codes >= 0])[:BARS],
            counted(len(levels), "different value"),
        )
    heights = np.where(counts > 0, 6 + 94 * counts / counts.max(initial=1), 0)
    bars = "".join(f'<span style="height:{height:.0f}%"></span>' for height in heights)
    look = "aco-bars aco-used" if encoding else "aco-bars"
    return f'<div class="{look}" role="img" aria-label="{about}" title="{about}">{bars}</div>'


def other_choices(visitor: Visitor) -> None:
    data = visitor.spec.data
    choices, key = data.choices or Choices(), visitor.widget_key("table")
    changes: dict[str, Any] = {}
    with st.container(horizontal=True):
        for name, about in of_form(Form.OPTION).items():
            if name == "categories":  # one of the three questions
                continue
            current, titles = getattr(choices, name), about.options
            picked = choice(about.about, list(titles), current, titles.__getitem__, f"{key}-{name}")
            changes |= {name: picked} if picked != current else {}
    with st.container(horizontal=True, gap="xsmall"):
        if choices.scale != "none" and st.button("These are coordinates: do not scale them"):
            changes["scale"] = "none"
        has_changes = choices.given() or visitor.workspace.unused.names()
        if has_changes and st.button("Undo all my changes"):
            tables.undo_choices(visitor)
            st.rerun()
    title = "Blanks, log scales, codes for “missing” and the order of answers"
    is_in_use = any(getattr(choices, name) for name in of_form(Form.BY_COLUMN) if name != "roles")
    with st.expander(title, is_in_use), refusals():  # a long analysis would otherwise close it
        changes |= for_one_column(data, key, f"one-{visitor.workspace.key}")
    if changes:
        _choose(visitor, choices.updated(**changes))
