"""Merging and splitting groups by hand, and taking that back."""

from __future__ import annotations

from dataclasses import dataclass, field

import streamlit as st

from aco_core.engine.edits import Merge, Split
from aco_core.results.method import edit_lines
from aco_core.results.refining import merge_of, split_of
from aco_core.results.run import Run
from aco_core.results.summary_sheets import numbered
from aco_core.work.compilation import once_compiled
from aco_ui import escaping
from aco_ui.panels.results.one_more import one_more_group
from aco_ui.panels.results.selection import run_id, selected
from aco_ui.visit.visitor import Visitor
from aco_ui.visit.work import LatestErrand
from aco_ui.widgets.controls import choice
from aco_ui.widgets.shell import refusals
from aco_ui.widgets.waiting import ends_soon, show_progress

_BOX = 340


@dataclass
class _Refining:
    splitting: tuple[str, int] | None = None
    """The run and the group, from the click until the split is made."""
    errand: LatestErrand[Split] = field(default_factory=LatestErrand)
    shows_one_more: bool = False


def refine(visitor: Visitor, run: Run) -> None:
    state, titles = visitor.workspace.state(_Refining), numbered(run.titles)
    group = selected(visitor, run) or 0
    key = f"{run_id(run)}-{group}-{hash(tuple(titles))}"

    def pick(label: str, options: list[int], first: int, more: object = "") -> int:
        return choice(label, options, first, titles.__getitem__, f"{label}{key}{more}", width=_BOX)

    if run.k > 1:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            one = pick("Merge the group", [*range(run.k)], group)
            others = [other for other in range(run.k) if other != one]
            other = pick("with the group", others, _nearest(run, one), one)
            if st.button("Merge"):
                _make(visitor, run, merge_of(run, (one, other)))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        one = pick("Split the group", [*range(run.k)], group)
        if st.button("Split in two"):
            state.splitting = run_id(run), one
    if lines := edit_lines(run):
        st.markdown("\n".join(f"1. {escaping.markdown(line)}" for line in lines))
        offer_to_undo(visitor, run, "in the tab")
    st.caption("The other groups stay as they are. The cards, the checks and all downloads follow.")
    about = "What would a new search with one more group find?"
    state.shows_one_more = st.toggle(about, state.shows_one_more, visitor.widget_key("one more"))
    if state.shows_one_more:
        one_more_group(visitor, run)


def _nearest(run: Run, group: int) -> int:
    centroids = run.result.centroids
    order = ((centroids - centroids[group]) ** 2).sum(axis=1).argsort().tolist()
    return int(next(other for other in order if other != group))


def finish_splitting(visitor: Visitor, run: Run) -> None:
    """Whichever tab is open by then."""
    state = visitor.workspace.state(_Refining)
    if (asked := state.splitting) is None or asked[0] != run_id(run):
        state.splitting = None
        return
    errand = state.errand.about(visitor.work, asked, lambda: once_compiled(split_of(run, asked[1])))
    if not ends_soon(errand):
        show_progress(errand)
        return
    state.splitting = None
    if errand.outcome is None:
        st.error(escaping.markdown(errand.job.error or ""), icon=":material/error:")
    else:
        _make(visitor, run, errand.outcome)


def _make(visitor: Visitor, run: Run, edit: Merge | Split) -> None:
    with refusals():
        visitor.workspace.refine(run.edited(edit))
        st.rerun()


def offer_to_undo(visitor: Visitor, run: Run, place: str) -> None:
    if run.edits:
        label = f"Undo the {'merge' if isinstance(run.edits[-1], Merge) else 'split'}"
        if st.button(label, key=f"undo {place} {len(run.edits)}", icon=":material/undo:"):
            visitor.workspace.refine(run.undo())
            st.rerun()
