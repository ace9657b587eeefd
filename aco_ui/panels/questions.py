"""The three questions that shape an answer most, at the top of the Data page."""

from __future__ import annotations

from typing import Any

import streamlit as st

from aco_core.phrases import counted, names, one_line
from aco_core.preparation.choices import AUTO, CHOICES, EACH_ROW
from aco_core.preparation.dataset import Dataset
from aco_core.preparation.findings import Kind
from aco_core.preparation.repeated_keys import possible_keys
from aco_core.results.describing.outcome import possible_outcomes
from aco_core.tables.roles import Role
from aco_ui import escaping
from aco_ui.visit import tables
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets.controls import choice


def three_questions(visitor: Visitor) -> None:
    key = visitor.widget_key("table")
    questions = (_what_is_a_row, _what_forms_the_groups, _what_is_the_outcome)
    for place, ask in zip(st.columns(3, border=True), questions, strict=True):
        with place:
            ask(visitor, visitor.spec.data, key)


def overrule(visitor: Visitor, changes: dict[str, Any]) -> None:
    """The page ends here."""
    assert visitor.spec.data.choices
    tables.choose(visitor, visitor.spec.data.choices.updated(**changes))
    st.rerun()


def _what_is_a_row(visitor: Visitor, data: Dataset, key: str) -> None:
    current = data.entities.aggregation.key if data.entities else EACH_ROW
    titles = {EACH_ROW: "A point of its own"}
    keys = dict.fromkeys([*[current] * bool(data.entities), *possible_keys(data.table)])
    titles |= {column: f"Part of one {one_line(column, 40)}" for column in keys}
    picked = choice("**What is a row?**", list(titles), current, titles.__getitem__, f"{key}-per")
    if picked != current:
        overrule(visitor, {"per": picked})
    cases = counted(len(data.cases.frame), data.noun)
    if data.entities:
        cases = f"{(data.entities.of_rows >= 0).sum():,} rows make {cases}"
    st.caption(f"{cases}.")


def _what_forms_the_groups(visitor: Visitor, data: Dataset, key: str) -> None:
    assert data.choices
    titles, current = dict(CHOICES["categories"].options), data.choices.categories
    if data.finding(Kind.SURVEY):
        titles[AUTO] = "The questions"
    label = f"**{CHOICES['categories'].about}?**"
    picked = choice(label, list(titles), current, titles.__getitem__, f"{key}-categories")
    if picked != current:
        overrule(visitor, {"categories": picked})
    st.caption(escaping.markdown(f"{names(data.columns, 3)}."))


def _what_is_the_outcome(visitor: Visitor, data: Dataset, key: str) -> None:
    workspace, columns = visitor.workspace, possible_outcomes(data)
    current = workspace.outcome if workspace.outcome in columns else None
    picked = choice(
        "**What is the outcome?**",
        [None, *columns],
        current,
        lambda column: "None" if column is None else one_line(column),
        f"{key}-outcome-{current}",
    )
    if picked != current:
        choose_outcome(visitor, picked)
    if current in data.columns:
        offer_to_keep_out(visitor, current)
    elif current:
        st.caption("The groups are compared by it, and formed without it.")
    else:
        st.caption("A column such as churn, to compare the groups by.")


def choose_outcome(visitor: Visitor, column: str | None) -> None:
    """A column that was only taken out for being the outcome comes back. The page ends here."""
    earlier, choices = visitor.workspace.outcome, visitor.spec.data.choices
    visitor.workspace.choose_outcome(column)
    if earlier and choices and choices.roles.get(earlier) is Role.OUTCOME:
        tables.choose(visitor, choices.without_role(earlier))
    st.rerun()


def offer_to_keep_out(visitor: Visitor, outcome: str) -> None:
    """Of an outcome that is clustered."""
    data = visitor.spec.data
    if len(data.columns) < 2 or not st.button("Form the groups without it"):
        return
    others = [column for column in data.columns if column != outcome]
    if data.choices is None:
        tables.prepare_plainly(visitor, data.preparation._replace(columns=tuple(others)))
    else:
        changes = {"roles": {outcome: Role.OUTCOME}, "columns": data.choices.columns and others}
        tables.choose(visitor, data.choices.without_role(outcome).updated(**changes))
    st.rerun()
