"""The pages, and the ways from one to another."""

from __future__ import annotations

from copy import copy
from functools import cache
from typing import NoReturn

import streamlit as st

from aco_ui.paths import SITE
from aco_ui.teaching.titles import PAGES, UNDER_LEARN

_HAS_MENU = "has menu"


def page(name: str) -> st.Page:
    return copy(_found_on_disk(name))  # a page notes that it was chosen, so each run needs its own


@cache
def _found_on_disk(name: str) -> st.Page:
    # No icon: Streamlit would fetch it from Google to use as the favicon.
    return st.Page(
        SITE / "pages" / f"{name}.py",
        title=PAGES[name],
        default=name == "watch",
        visibility="hidden" if name in UNDER_LEARN else "visible",
    )


def is_arrival() -> bool:
    """Before `menu`: whether this is a connection's first page."""
    return _HAS_MENU not in st.session_state


def menu() -> st.Page:
    """Returns the page that is asked for."""
    st.session_state[_HAS_MENU] = True
    return st.navigation([page(name) for name in PAGES], position="top")


def ensure_menu() -> None:
    if not st.session_state.get(_HAS_MENU):
        menu()  # a deep link to a fresh server ran the page without app.py
        st.rerun()


def go_to(name: str) -> NoReturn:
    st.switch_page(page(name))
