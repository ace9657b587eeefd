"""The number of groups: ours, the runners-up, and a picture of why."""

from __future__ import annotations

from dataclasses import dataclass, field

import streamlit as st

from aco_core import limits
from aco_core.analysis.k_search import choose_k
from aco_core.engine.checks import distinct_rows
from aco_core.engine.settings import SETTINGS
from aco_core.preparation.dataset import Dataset
from aco_core.preparation.k_choice import Candidate, KChoice
from aco_core.progress import Steps
from aco_core.results.run import Run
from aco_core.results.slicing import finest_stable, may_be_sliced_finer
from aco_core.results.words import choice_of_k
from aco_core.work.compilation import once_compiled
from aco_ui.figures.k_choice import why_this_k
from aco_ui.visit.visitor import Visitor
from aco_ui.visit.work import LatestErrand
from aco_ui.widgets import components, controls
from aco_ui.widgets.progress import keep_drawing
from aco_ui.widgets.shell import refusals
from aco_ui.widgets.waiting import comes_soon, show_progress

RULE = (
    "K has to keep the clear gaps in the rows (first chart). Groups that all stand apart are cut "
    "further only if that raises the silhouette (second chart). Otherwise the largest lead over "
    "data with no groups wins. The dotted line is the K in use."
)


@dataclass
class ChooseKState:
    search: LatestErrand[KChoice] = field(default_factory=LatestErrand)
    explained: bool = False
    slicing: LatestErrand[int | None] = field(default_factory=LatestErrand)
    finest: dict[str, int | None] = field(default_factory=dict)
    """By the fingerprint of the points: the most slices that are still stable."""


def quick_choice(visitor: Visitor, run: Run) -> None:
    """One line for the Results page, if K was searched for."""
    choice = run.data.k_choice
    if choice is None:
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        _look_for_finer_slices(visitor, run)
        _buttons(visitor, choice)
        state, key = visitor.state(ChooseKState), visitor.widget_key("why-k")
        state.explained = st.toggle("Why this number?", state.explained, key=key)


def _finest_k(run: Run) -> Steps[int | None]:
    finer = yield from once_compiled(finest_stable(run))
    return finer.k if finer else None


def _look_for_finer_slices(visitor: Visitor, run: Run) -> None:
    state, points = visitor.state(ChooseKState), run.data.fingerprint
    if points in state.finest or not (run.knows("trust") and may_be_sliced_finer(run)):
        return
    errand = state.slicing.about(visitor.work, points, lambda: _finest_k(run))
    if not comes_soon(lambda: errand.job.done, 0.2):
        keep_drawing(lambda: None, lambda: not errand.job.done)
    if errand.job.done:
        state.finest[points] = errand.outcome


def explanation(visitor: Visitor, run: Run) -> None:
    if (choice := run.data.k_choice) and visitor.state(ChooseKState).explained:
        st.write(choice_of_k(run))
        _picture(choice, run.searched.params.k, run.data)


def full_choice(visitor: Visitor) -> None:
    spec = visitor.spec
    data, k = spec.data, spec.params.k
    row = st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall")
    with row, st.container(width=150):
        key = f"{visitor.widget_key('k')}-{k}"
        if (typed := controls.number(SETTINGS["k"], k, key, limits.CLUSTERS)) != k:
            _use(visitor, typed)
    if choice := data.k_choice or _searched(visitor, data):
        with row:
            _buttons(visitor, choice)
            about = "The number that you chose stays when the table is prepared another way."
            is_chosen = data.k_choice and visitor.workspace.chosen_k
            if is_chosen and st.button("Choose for me again", type="tertiary", help=about):
                _use(visitor, None)
        _picture(choice, k, data)


def _searched(visitor: Visitor, data: Dataset) -> KChoice | None:
    if distinct_rows(data.points, 2) < 2:
        return None
    search = visitor.state(ChooseKState).search
    errand = search.about(
        visitor.work, data.fingerprint, lambda: once_compiled(choose_k(data.points, data.origin))
    )
    if not errand.job.done:
        show_progress(errand)
    elif errand.job.error:
        st.error(errand.job.error)
    return errand.outcome


def _buttons(visitor: Visitor, choice: KChoice) -> None:
    k = visitor.spec.params.k
    finest = visitor.state(ChooseKState).finest.get(visitor.spec.data.fingerprint)
    offered = {choice.best.k, finest, *(other.k for other in choice.runners_up(choice.best.k))}
    remarks = {finest: " (finest stable)", choice.best.k: " (our choice)"}
    for candidate in sorted(one for one in choice.ranked if one.k in offered):
        ours = remarks.get(candidate.k, "")
        if st.button(
            f"{candidate.k} groups{ours}",
            type="primary" if candidate.k == k else "secondary",
            help=_gaps_of(candidate),
        ):
            _use(visitor, candidate.k)


def _gaps_of(candidate: Candidate) -> str:
    if candidate.islands == 1:
        return "No gap was found between them."
    return "All stand apart." if candidate.islands == candidate.k else "Some run into each other."


def _use(visitor: Visitor, k: int | None) -> None:
    with refusals():
        visitor.choose_k(k)
        st.rerun()


def _picture(choice: KChoice, k: int, data: Dataset) -> None:
    sample = f", on {choice.rows:,} sampled rows" if choice.rows < len(data.points) else ""
    components.chart(why_this_k(choice, k), "why-k-chart", f"Gaps and fit for each K{sample}")
    st.caption(RULE)
