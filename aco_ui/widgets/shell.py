"""The frame around every page: navigation, style, and the visitor."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from aco_core.engine.loops import compiled
from aco_core.errors import InputError
from aco_core.work import compilation
from aco_ui import assets, escaping
from aco_ui.paths import SITE, WEB
from aco_ui.visit.visitor import Visitor, current_visitor
from aco_ui.widgets.waiting import await_analysis

SIDEBAR_PIXELS = 310
_HAS_NAVIGATION = "has navigation"
PAGES = {
    "watch": "Watch",
    "data": "Data",
    "results": "Results",
    "tune": "Tune",
    "compare": "Compare",
    "learn": "Learn",
    "ant": "One ant",
    "draw": "Draw",
}


def page(name: str) -> StreamlitPage:
    # No icon: Streamlit would fetch it from Google to use as the favicon.
    return st.Page(SITE / "pages" / f"{name}.py", title=PAGES[name], default=name == "watch")


def navigation() -> StreamlitPage:
    current_visitor()
    st.session_state[_HAS_NAVIGATION] = True
    return st.navigation([page(name) for name in PAGES], position="top")


def enter(name: str) -> Visitor:
    """Every page starts with this."""
    visitor = current_visitor()
    if not st.session_state.get(_HAS_NAVIGATION):
        navigation()  # a deep link to a fresh server ran the page without app.py
        st.rerun()
    if name != "watch":
        visitor.addresses.clear()  # any address that leads back there is a link
    compilation.start_compiling()
    st.set_page_config(
        f"{PAGES[name]} · aco-cluster", str(WEB / "logo.svg"), "wide", SIDEBAR_PIXELS
    )
    st.logo(str(WEB / "logo.svg"), size="large")
    st.html(f"<style>{assets.text('pages.css')}{assets.text('widgets.css')}</style>")
    if compilation.ready.is_set() and compiled() is None:
        st.sidebar.warning("Numba is missing, so runs are much slower. Results are the same.")
    if name not in ("learn", "draw"):
        await_analysis(visitor, on_watch_page=name == "watch")
        failed, visitor.analysis_failed = visitor.analysis_failed, False
        if failed and name not in ("watch", "data"):
            go_to("data")  # which says why; this page would show the earlier data without a word
    return visitor


def go_to(name: str) -> NoReturn:
    st.switch_page(page(name))


@contextmanager
def refusals() -> Iterator[None]:
    """Show an InputError as a message, and carry on after the block."""
    try:
        yield
    except InputError as error:
        st.error(escaping.markdown(str(error)), icon=":material/error:")
