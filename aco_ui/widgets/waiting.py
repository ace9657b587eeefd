"""What a page shows while the pool prepares the answer that it is about."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Any

import streamlit as st

from aco_core.work import rush
from aco_core.work.errand import Errand
from aco_ui import escaping
from aco_ui.visit import tables
from aco_ui.visit.upload import Pending
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets.navigation import go_to
from aco_ui.widgets.progress import keep_drawing
from aco_ui.widgets.sources import point_to_options

SOON_SECONDS = 1.5
"""Work that ends within this time does not replace the page with a progress bar."""


def comes_soon(is_there: Callable[[], bool], seconds: float = SOON_SECONDS) -> bool:
    until = time.monotonic() + seconds
    if not is_there():
        rush.step_aside()
    while not is_there() and time.monotonic() < until:
        time.sleep(0.01)
    return is_there()


def ends_soon(errand: Errand[Any]) -> bool:
    return comes_soon(lambda: errand.job.done)


def show_progress(errand: Errand[Any]) -> None:
    """The page runs again once the errand is done."""
    keep_drawing(lambda: st.progress(*errand.progress), lambda: not errand.job.done)
    if errand.job.done:
        st.rerun()


def await_table(visitor: Visitor, page: str) -> None:
    """Take on the table that is on its way, or end the page here: it would show other data."""
    while (pending := visitor.pending) and pending.errand:
        _wait_for(pending, pending.errand)
        if pending.opening:
            if tables.finish_opening(visitor):
                go_to("results")
        elif not (tables.finish_reading if pending.reading else tables.finish_analysis)(visitor):
            visitor.autoplay = False
            if page == "watch":
                point_to_options(visitor)
            elif page != "data":
                go_to("data")  # which says why; this page would show the earlier data in silence


def _wait_for(pending: Pending, errand: Errand[Any]) -> None:
    if comes_soon(lambda: not pending.is_under_way):
        return
    if pending.table:
        title = f"Looking for the groups in {pending.table.name}"
    else:
        title = f"Reading {(pending.upload and pending.upload.name) or 'the pasted text'}"
    st.title(escaping.markdown(title), anchor=False)
    st.button("Stop", on_click=pending.stop)
    keep_drawing(lambda: st.progress(*errand.progress), lambda: pending.is_under_way)
    (st.stop if pending.is_under_way else st.rerun)()
