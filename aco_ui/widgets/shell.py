"""The frame around every page: its style, its visitor, and what they must be told first."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from aco_core.engine.loops import compiled
from aco_core.errors import InputError
from aco_core.work import compilation
from aco_ui import assets, escaping
from aco_ui.teaching.titles import window_title
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets.arrival import arrive, is_reloading
from aco_ui.widgets.ending import tell_of_ending
from aco_ui.widgets.navigation import ensure_menu
from aco_ui.widgets.removing import await_room
from aco_ui.widgets.waiting import await_table

SIDEBAR_PIXELS = 310
_WITHOUT_DATA = ("learn", "draw", "homework")


def enter(name: str) -> Visitor:
    """Every page starts with this."""
    ensure_menu()
    compilation.start_compiling(compilation.USUAL)
    st.set_page_config(window_title(name), assets.logo(), "wide", SIDEBAR_PIXELS)
    st.logo(assets.logo(), size="large")
    st.html(assets.page_style())
    visitor = arrive(name)
    if name != "watch":
        visitor.addresses.clear()  # any address that leads back there is a link
    if compilation.is_ready() and compiled() is None:
        st.sidebar.warning(
            "Numba is missing, so runs are much slower. Where distances tie, a seed can give "
            "other groups than with Numba."
        )
    if name not in _WITHOUT_DATA:
        await_table(visitor, name)
    await_room(visitor)
    if visitor.notice and not is_reloading():
        st.toast(escaping.markdown(visitor.notice), icon=":material/info:", duration="long")
        visitor.notice = None
    tell_of_ending(visitor, name)
    return visitor


def say_what_differs(sentences: list[str]) -> None:
    if sentences:
        st.warning(escaping.markdown(" ".join(sentences)), icon=":material/history:")


@contextmanager
def refusals() -> Iterator[None]:
    """Show an InputError as a message, and carry on after the block."""
    try:
        yield
    except InputError as error:
        st.error(escaping.markdown(str(error)), icon=":material/error:")
