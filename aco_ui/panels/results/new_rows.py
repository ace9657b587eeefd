"""Sorting another file's rows into the groups."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from aco_core import limits
from aco_core.errors import InputError
from aco_core.phrases import names
from aco_core.progress import Progress, Steps
from aco_core.results.assigning.assignment import Assignment, needed_columns
from aco_core.results.assigning.waves import Waves
from aco_core.results.exports import (
    assigned_columns,
    export_assignment,
    stem_of,
    text_ending,
    unused_name,
)
from aco_core.results.own_files import check_is_table
from aco_core.results.run import Run
from aco_core.results.summary_sheets import flows_table
from aco_core.results.writing.as_xlsx import may_fit
from aco_ui import escaping
from aco_ui.figures.columns import then_and_now
from aco_ui.figures.flow import moves_flow
from aco_ui.panels.reading import reading_options
from aco_ui.panels.results.downloads import slides
from aco_ui.panels.results.rows import MOST_CELLS, MOST_COLUMNS, MOST_ROWS
from aco_ui.panels.results.selection import group_chart, selected
from aco_ui.visit.tables import read_in_steps
from aco_ui.visit.upload import Pending, Upload
from aco_ui.visit.visitor import Visitor
from aco_ui.visit.work import LatestErrand
from aco_ui.widgets.controls import offer
from aco_ui.widgets.sources import file_from
from aco_ui.widgets.waiting import ends_soon, show_progress


class _Sorted(NamedTuple):
    assignment: Assignment
    waves: Waves | None


@dataclass
class _NewRows:
    upload: Upload | None = None
    errand: LatestErrand[_Sorted | Pending] = field(default_factory=LatestErrand)
    compared: Upload | None = None
    """The last that gave a then and now. A file that is refused does not displace it."""


def _sorted(run: Run, upload: Upload) -> _Sorted:
    with limits.applying(limits.DASHBOARD):
        found = run.assignment(upload.content, name=upload.name, **upload.options)
    return _Sorted(found, run.waves(found) if any(found.sizes) else None)


def later_waves(visitor: Visitor, run: Run) -> Callable[[], Waves | None] | None:
    """If new rows were brought. They are sorted again, as the groups may have changed since."""
    state = visitor.workspace.state(_NewRows)
    if (upload := state.compared) is None:
        return None

    def waves() -> Waves | None:
        try:
            return _sorted(run, upload).waves
        except InputError:  # the groups now rest on other columns
            return None

    return waves


def _assigning(run: Run, upload: Upload) -> Steps[_Sorted | Pending]:
    """A file that is refused comes back as it reads alone, so that this can be corrected."""
    yield Progress(0.3, "Sorting the new rows")
    check_is_table(upload.title, upload.content)
    try:
        return _sorted(run, upload)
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
    if isinstance(found, _Sorted) and found.waves and state.compared is not upload:
        state.compared = upload
        st.rerun()  # for the slides, which are offered further up
    if isinstance(found, _Sorted):
        _show(
            visitor, run, found.assignment, found.waves and replace(found.waves, titles=run.titles)
        )
        table = found.assignment.table
        chosen = reading_options(key, upload, table, table.sheets, table.glimpse, is_folded=True)
    else:
        error = found.error if found else errand.job.error
        st.error(escaping.markdown(f"{upload.name}: {error}"), icon=":material/error:")
        if (earlier := state.compared) and earlier is not upload:
            label = escaping.markdown(f"Go back to {earlier.name}")
            st.button(label, on_click=setattr, args=(state, "upload", earlier))
        if found is None:
            return
        chosen = reading_options(key, upload, found.table, found.sheets, found.glimpse)
    if chosen != upload.options:
        state.upload = upload.with_options(chosen)
        visitor.revisions["new rows"] += 1
        st.rerun()


def _show(visitor: Visitor, run: Run, found: Assignment, waves: Waves | None) -> None:
    table = found.table
    for warning in found.warnings:
        st.warning(escaping.markdown(warning), icon=":material/warning:")
    st.markdown(f"**{escaping.markdown(table.name)}:** {escaping.markdown(found.summary)}")
    stem, ending = f"{stem_of(table.name)}-clusters", text_ending(table)
    make = partial(export_assignment, run, found)
    with st.container(horizontal=True, gap="xsmall"):
        offer(f"New rows with groups ({ending[1:].upper()})", make, stem + ending, primary=True)
        if may_fit(table):
            offer("New rows as Excel", partial(make, xlsx=True), f"{stem}.xlsx")
        if waves:
            name = f"{stem_of(table.name)}-slides.pptx"
            offer("Slides with then and now", partial(slides, run, lambda: waves), name)
    if waves:
        _compare(run, waves, selected(visitor, run))
    notes = [*found.notes, *(waves.notes if waves else ())]
    st.markdown("\n".join(f"- {escaping.markdown(note)}" for note in notes))
    ours = assigned_columns(run, found).drop(columns="outlier")
    ours = ours.rename(columns=lambda name: unused_name(name, table.frame.columns))
    theirs = table.frame.iloc[:, :MOST_COLUMNS]
    most = min(MOST_ROWS, MOST_CELLS // theirs.shape[1])
    rows = ours.head(most).join(theirs.head(most)).rename(index=lambda row: row + 1)
    st.dataframe(rows, placeholder="", alt="The first new rows, with their groups")


def _compare(run: Run, waves: Waves, group: int | None) -> None:
    left, right = st.columns([2, 3])
    with left:
        st.markdown(f"**{escaping.markdown(waves.headline)}.**")
        title = f"Each group's share of the {run.data.nouns}, then and now"
        group_chart(run, then_and_now(run, waves, group), "waves", title)
    if waves.moves:
        with right:
            st.markdown(f"**{escaping.markdown(waves.headline_of_moves)}.**")
            title = "Who moved where, from then (left) to now (right)"
            group_chart(run, moves_flow(run, waves.moves, group), "moves", title)
            st.markdown(escaping.markdown(" ".join(waves.sentences_of_moves)))
        with st.expander("The moves as a table"):
            st.dataframe(flows_table(waves.moves, run.titles), alt="From each group to each")
