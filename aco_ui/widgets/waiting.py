"""What a page shows while the pool prepares the answer that it is about."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Any

import streamlit as st

from aco_core.data.base_table import BaseTable
from aco_core.errors import InputError
from aco_core.work import rush
from aco_core.work.errand import Errand
from aco_ui import escaping
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets.progress import keep_drawing

SOON_SECONDS = 1.5
"""Work that ends within this time does not replace the page with a progress bar."""


def with_reassurance(visitor: Visitor, refusal: str) -> str:
    return refusal if visitor.ending else f"{refusal} Your earlier data and run are unchanged."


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


def await_analysis(visitor: Visitor, on_watch_page: bool) -> None:
    """Take on the table that is being analysed, or end the page here: it would show other data."""
    if visitor.analysing is None:
        return
    table, errand = visitor.analysing
    if not ends_soon(errand):
        st.title(escaping.markdown(f"Looking for the groups in {table.name}"), anchor=False)
        st.button("Stop", on_click=_give_up, args=(visitor, table, "Stopped.", on_watch_page))
        show_progress(errand)
        st.stop()
    try:
        if errand.outcome is None:
            raise InputError(errand.job.error)
        visitor.use_data(errand.outcome)
        visitor.revisions["choices"] += 1
        if (upload := visitor.upload) and upload.table is table:
            upload.error = None
    except InputError as error:
        _give_up(visitor, table, str(error), on_watch_page)


def _give_up(visitor: Visitor, table: BaseTable, reason: str, on_watch_page: bool) -> None:
    visitor.stop_analysing()
    visitor.revisions["choices"] += 1
    visitor.autoplay, visitor.analysis_failed = False, True
    message, upload = with_reassurance(visitor, f"{table.name}: {reason}"), visitor.upload
    if upload and upload.table is table and table is not visitor.spec.data.table:
        upload.error = message  # the Data page shows it, beside the ways to read the file
        if on_watch_page:
            visitor.refusal = f"{message} The Data page has options."
    else:
        visitor.refusal = message
