"""Telling a visitor that their earlier visit is gone, instead of showing them other data."""

from __future__ import annotations

import streamlit as st

from aco_core.datasets.entries import CATALOGUE
from aco_ui.visit.server import this_server
from aco_ui.visit.visitor import Ending, Visitor
from aco_ui.widgets import sources

_ICON = ":material/history_toggle_off:"
_IN_SHORT = "Your earlier visit has ended. This is the run that the address names."
_HAVE_DATA_OF_THEIR_OWN = ("learn", "draw", "ant")


def _sentence(ending: Ending) -> str:
    minutes = this_server().visits.allowance.minutes
    cause = "The server was restarted"
    if ending is Ending.EXPIRED:
        cause = f"You were away for over {minutes:g} minutes, or the server needed the memory"
    return f"{cause}, so the data, settings and results of this tab are gone."


def tell_of_ending(visitor: Visitor, page: str) -> None:
    """A page that is about the visitor's data ends here, until they have chosen some."""
    if visitor.ending is None or page == "homework":  # whose address holds all of its work
        return
    sentence = _sentence(visitor.ending)
    if page in ("watch", "compare") and st.query_params.get("set", "").lower() in CATALOGUE:
        visitor.ending = None
        st.toast(_IN_SHORT, icon=_ICON, duration="infinite")
        return
    if page in _HAVE_DATA_OF_THEIR_OWN or (page == "data" and visitor.pending):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(sentence, icon=_ICON)
            _start_afresh(visitor)
        return
    st.title("Your earlier visit has ended", anchor=False)
    st.warning(f"{sentence} Upload your table or its saved run again.", icon=_ICON)
    sources.show_refusal(visitor)
    with st.container(width=520):
        sources.uploader(visitor)
    _start_afresh(visitor)
    st.stop()


def _start_afresh(visitor: Visitor) -> None:
    if st.button("Start afresh", help="Go on with the built-in sets."):
        visitor.ending = None
        if "set" in st.query_params:
            st.query_params.clear()
        st.rerun()
