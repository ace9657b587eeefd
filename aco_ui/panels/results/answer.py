"""What the Results page opens on: the headline, a card for each group, and what was done."""

from __future__ import annotations

from dataclasses import dataclass, field

import streamlit as st

from aco_core.preparation.findings import Kind
from aco_core.progress import Steps, stage
from aco_core.results import words
from aco_core.results.card_markup import card_body
from aco_core.results.cards import cards
from aco_core.results.describing.naming import LONGEST_NAME
from aco_core.results.headline import headline as headline_of
from aco_core.results.run import Run
from aco_core.work.errand import Errand
from aco_ui import escaping
from aco_ui.figures.groups import group_colours
from aco_ui.figures.pictures import pictures
from aco_ui.panels.questions import overrule
from aco_ui.panels.results import selection
from aco_ui.visit.players import WATCH
from aco_ui.visit.visitor import Visitor
from aco_ui.visit.work import LatestErrand
from aco_ui.widgets import navigation
from aco_ui.widgets.progress import keep_drawing, offer_to_stop
from aco_ui.widgets.waiting import comes_soon, show_progress

LINES_OF_FINDINGS = 3
QUICK_CELLS = 200_000
"""A larger table is shown at once without what is slow to check, which then follows."""
_STAGES = {"description": (0, 0.2), "trust": (0.2, 0.7), "rules": (0.7, 1)}


@dataclass
class _Checks:
    errand: LatestErrand[None] = field(default_factory=LatestErrand)


@dataclass
class _Picture:
    name: str = ""


def _waiting_title(visitor: Visitor) -> None:
    st.title(escaping.markdown(f"The groups in {visitor.spec.data.title}"), anchor=False)


def await_run(visitor: Visitor) -> Run:
    """End the page here while the ants are searching."""
    (live,) = [None] if visitor.finished_run() else visitor.players.watch(WATCH, [visitor.spec])
    if live and not comes_soon(lambda: live.job.done, 0.3):
        _waiting_title(visitor)
        offer_to_stop([visitor.spec], lambda: visitor.players.stop(WATCH), only_if_long=False)
        keep_drawing(
            lambda: st.info(f"The ants are still searching: iteration {live.recording.iteration}."),
            lambda: not live.job.done,
        )
        if not live.job.done:
            st.stop()
        st.rerun()
    if (run := visitor.finished_run()) is None:
        st.error(escaping.markdown((live and live.job.error) or "The run was lost; reload."))
        st.stop()
    return run


def _checking(run: Run) -> Steps[None]:
    for part, (low, high) in _STAGES.items():
        yield from stage(low, high, run.working_out(part))


def await_description(visitor: Visitor, run: Run) -> Errand[None] | None:
    """End the page here until the groups are described. Returns the checks that still go on."""
    if all(map(run.knows, _STAGES)):
        return None
    errand = visitor.state(_Checks).errand.about(visitor.work, run.result, lambda: _checking(run))
    is_large = run.data.points.size > QUICK_CELLS
    comes_soon(lambda: errand.job.done or (is_large and run.knows("description")))
    if errand.job.error:
        st.error(escaping.markdown(errand.job.error))
        st.stop()
    if not run.knows("description"):
        _waiting_title(visitor)
        keep_drawing(
            lambda: st.progress(*errand.progress),
            lambda: not (errand.job.done or run.knows("description")),
        )
        if errand.job.done or run.knows("description"):
            st.rerun()
        st.stop()
    return None if errand.job.done else errand


def headline(run: Run, checks: Errand[None] | None) -> None:
    with st.container(key="headline"):
        st.title(escaping.markdown(headline_of(run)), anchor=False)
    overview = escaping.markdown(" ".join(words.opening(run, wait=False)))
    st.container(key="overview").markdown(f"**{escaping.markdown(run.data.title)}:** {overview}")
    with st.container():  # always there, so that nothing below is mounted anew when it empties
        if checks:
            show_progress(checks)


def cards_and_picture(visitor: Visitor, run: Run) -> None:
    left, right = st.columns([4, 3], gap="xsmall")
    with left:
        _cards(visitor, run)
    state, drawn = visitor.workspace.state(_Picture), pictures(run)
    shown = state.name if state.name in drawn else next(iter(drawn))
    with right:
        title, draw = drawn[shown]
        selection.group_chart(run, draw(selection.selected(visitor, run)), "groups", title)
        if len(drawn) > 1:
            key = f"picture-{visitor.widget_key('table')}-{[*drawn]}-{shown}"
            st.segmented_control(
                "Picture",
                [*drawn],
                default=shown,
                required=True,
                key=key,
                on_change=lambda: setattr(state, "name", st.session_state[key]),
                label_visibility="collapsed",
            )


def _cards(visitor: Visitor, run: Run) -> None:
    contents = [
        {"name": card.name, "colour": colour, "body": card_body(card)}
        for card, colour in zip(cards(run, wait=False), group_colours(run), strict=True)
    ]
    about = {"selected": selection.selected(visitor, run), "longestName": LONGEST_NAME}
    selection.mount("cards", "cards", run, {"cards": contents} | about)


def _offer_the_bulk(visitor: Visitor, run: Run) -> None:
    """Where nearly all rows are in one group, or were until the others were set aside."""
    offers = {
        Kind.BULK: "Look for groups in the bulk",
        Kind.UNUSUAL_ROWS: "Cluster the unusual ones too",
    }
    for kind, label in offers.items():
        if (found := run.data.finding(kind)) and st.button(
            label, help=escaping.markdown(found.sentence)
        ):
            overrule(visitor, found.overrule)


def what_was_done(visitor: Visitor, run: Run) -> None:
    lines = [f"- {escaping.markdown(line)}" for line in words.preparation_lines(run.data)]
    if not lines:
        return
    doubts = len(words.doubts(run.data))
    shown = max(LINES_OF_FINDINGS, doubts)  # what needs checking is never folded away
    shown += len(lines) == shown + 1
    with st.container(border=True, gap=None, key="done"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown("**What was done with the table**", width="content")
            st.page_link(navigation.page("data"), label="Change it", icon=":material/edit:")
            _offer_the_bulk(visitor, run)
        st.markdown("\n".join(lines[:shown]))
        if lines[shown:]:
            st.expander(f"{len(lines) - shown} more", type="compact").markdown(
                "\n".join(lines[shown:])
            )
