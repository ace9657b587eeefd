"""Common widgets. Those for the settings are made from their one description in `aco_core`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import streamlit as st

from aco_core.engine.settings import Setting

_Option = TypeVar("_Option")


def slider(setting: Setting, value: float, key: str, idle: str | None = None) -> Any:
    """`idle` says why the setting has no effect now."""
    low, high = setting.slider_range
    # A value from a link or a file may lie beyond the usual range. The slider stays that wide.
    low, high = st.session_state.setdefault(f"{key}-range", (min(low, value), max(high, value)))
    kind = int if setting.whole else float
    label = f"**{setting.label}** *{idle or setting.meaning}*"
    bounds = (kind(low), kind(high), kind(value), kind(setting.step))
    return st.slider(label, *bounds, format="%g", key=key, disabled=bool(idle))


def number(setting: Setting, value: int, key: str, high: float | None = None) -> int:
    bounds = (int(setting.low), int(high or setting.high))
    return st.number_input(setting.label, *bounds, value, key=key, help=setting.meaning)


def choice(
    label: str,
    options: Sequence[_Option],
    value: _Option,
    title: Callable[[_Option], str],
    key: str,
    **look: Any,
) -> _Option:
    """A select box that starts at `value`, or at its first option if that is not on offer."""
    index = options.index(value) if value in options else 0
    return st.selectbox(label, options, index, title, key=key, **look)


def button(label: str, **look: Any) -> bool:
    """For a page with a player. A click that arrives with its request reruns only the player.

    So the click is noted, and the player, which sees the note, reruns the page.
    """
    note = f"clicked {label}"
    st.button(label, on_click=st.session_state.update, kwargs={note: True}, **look)
    is_clicked, st.session_state[note] = st.session_state.get(note, False), False
    return bool(is_clicked)


def offer(label: str, make: Callable[[], bytes], name: str, primary: bool = False) -> None:
    """Built only on a click, and in another thread, so a large table never stalls the page."""
    look = "primary" if primary else "secondary"
    st.download_button(label, make, name, on_click="ignore", type=look)  # type: ignore[arg-type]
