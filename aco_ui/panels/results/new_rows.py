"""Sorting another file's rows into the groups."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import partial

import pandas as pd
import streamlit as st

from aco_core import limits
from aco_core.errors import InputError
from aco_core.phrases import names, one_line
from aco_core.progress import Progress, Steps
from aco_core.results.assigning.assignment import Assignment, needed_columns
from aco_core.results.exports import (
    assigned_columns,
    export_assignment,
    stem_of,
    text_ending,
    unused_name,
)
from aco_core.results.own_files import check_is_table
from aco_core.results.run import Run
from aco_core.results.writing.as_xlsx import may_fit
from aco_ui import escaping
from aco_ui.panels.reading import reading_options
from aco_ui.panels.results.rows import MOST_CELLS, MOST_COLUMNS, MOST_ROWS
from aco_ui.visit.tables import read_in_steps
from aco_ui.visit.upload import Pending, Upload
from aco_ui.visit.visitor import Visitor
from aco_ui.visit.work import LatestErrand
from aco_ui.widgets.controls import offer
from aco_ui.widgets.sources import file_from
from aco_ui.widgets.waiting import ends_soon, show_progress


@dataclass
class _NewRows:
    upload: Upload | None = None
    errand: LatestErrand[Assignment | Pending] = field(default_factory=LatestErrand)


def _assigning(run: Run, upload: Upload) -> Steps[Assignment | Pending]:
    """A file that is refused comes back as it reads alone, so that this can be corrected."""
    yield Progress(0.3, "Sorting the new rows")
    check_is_table(upload.title, upload.content)
    try:
        with limits.applying(limits.DASHBOARD):
            return run.assignment(upload.content, name=upload.name, **upload.options)
    except InputError as error:
        cause = str(error)
    return replace((yield from read_in_steps(Pending("", upload))), error=cause)


def new_rows(visitor: Visitor, run: Run) -> None:
    state = visitor.workspace.state(_NewRows)
    columns = needed_columns(run.data)
    label = f"A table with {names(columns, 8)}, in any order. The groups stay as they are."
    if brought := file_from(visitor, escaping.markdown(label), "new rows"):
        state.upload = brought
        st.rerun()
    if (upload := state.upload) is None:
        return
    subject = run.data, run.result, upload.digest, upload.name, upload.options
    errand = state.errand.about(visitor.work, subject, partial(_assigning, run, upload))
    if not ends_soon(errand):
        show_progress(errand)
        return
    found, key = errand.outcome, f"{visitor.widget_key('new rows')}-{upload.digest}"
    if isinstance(found, Assignment):
        _show(run, found)
        table = found.table
        chosen = reading_options(key, upload, table, table.sheets, table.glimpse, is_folded=True)
    else:
        error = found.error if found else errand.job.error
        st.error(escaping.markdown(f"{upload.name}: {error}"), icon=":material/error:")
        if found is None:
            return
        chosen = reading_options(key, upload, found.table, found.sheets, found.glimpse)
    if chosen != upload.options:
        state.upload = upload.with_options(chosen)
        visitor.revisions["new rows"] += 1
        st.rerun()


def _show(run: Run, found: Assignment) -> None:
    table = found.table
    for warning in found.warnings:
        st.warning(escaping.markdown(warning), icon=":material/warning:")
    lines = [f"**{escaping.markdown(table.name)}:** {escaping.markdown(found.summary)}"]
    st.markdown("\n".join([*lines, *(f"- {escaping.markdown(note)}" for note in found.notes)]))
    stem, ending = f"{stem_of(table.name)}-clusters", text_ending(table)
    make = partial(export_assignment, run, found)
    with st.container(horizontal=True, gap="xsmall"):
        offer(f"New rows with groups ({ending[1:].upper()})", make, stem + ending, primary=True)
        if may_fit(table):
            offer("New rows as Excel", partial(make, xlsx=True), f"{stem}.xlsx")
    left, right = st.columns([1, 2])
    sizes = pd.DataFrame(
        {
            run.data.nouns if run.data.entities else "new rows": found.sizes,
            "group": map(one_line, run.titles),
        }
    )
    left.dataframe(sizes.set_axis(range(1, run.k + 1)), alt="New rows in each group")
    ours = assigned_columns(run, found).drop(columns="outlier")
    ours = ours.rename(columns=lambda name: unused_name(name, table.frame.columns))
    theirs = table.frame.iloc[:, :MOST_COLUMNS]
    most = min(MOST_ROWS, MOST_CELLS // theirs.shape[1])
    rows = ours.head(most).join(theirs.head(most)).rename(index=lambda row: row + 1)
    right.dataframe(rows, placeholder="", alt="The first new rows, with their groups")
