"""What all visitors share: the pool, and the watch over who is still there."""

from __future__ import annotations

import contextlib
import ctypes
import gc
import threading
import time
from dataclasses import dataclass
from functools import cache
from typing import Any

import pyarrow
import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

CHECK_SECONDS = 1.0


@dataclass
class _Guest:
    state: Any
    session: str
    last_seen: float


_guests: dict[str, _Guest] = {}


@cache
def _start_watching() -> None:
    threading.Thread(target=_keep_watch, name="aco-watch", daemon=True).start()


def admit(owner: str, state: Any) -> None:
    context = get_script_run_ctx()
    _guests[owner] = _Guest(state, context.session_id if context else "", time.monotonic())
    _start_watching()


def find_guest(owner: str | None) -> Any:
    guest = _guests.get(owner or "")
    return guest.state if guest else None


def _keep_watch() -> None:
    dismissed = 0
    while True:
        time.sleep(CHECK_SECONDS)
        if dismissed:  # a moment later, when Streamlit has let go too
            _return_memory()
        dismissed = sum(map(_dismiss_if_gone, list(_guests))) if runtime.exists() else 0


def _dismiss_if_gone(owner: str) -> bool:
    """Work pauses as soon as a tab is gone; its memory goes once it can no longer reconnect."""
    guest, server = _guests[owner], runtime.get_instance()
    present = server.is_active_session(guest.session)
    guest.state.work.set_paused(not present)
    if present:
        guest.last_seen = time.monotonic()
    # Once a session has expired, Streamlit cannot close it, yet keeps it until another expires.
    grace = st.get_option("server.disconnectedSessionTTL") - 2 * CHECK_SECONDS
    if present or time.monotonic() - guest.last_seen <= grace:
        return False
    del _guests[owner]
    guest.state.work.end()
    stopped: Any = server.stopped
    with contextlib.suppress(RuntimeError):  # the server is shutting down
        stopped.get_loop().call_soon_threadsafe(server.close_session, guest.session)
    return True


def _return_memory() -> None:
    gc.collect()
    pyarrow.default_memory_pool().release_unused()
    with contextlib.suppress(OSError, AttributeError):  # only glibc has, and needs, this
        ctypes.CDLL("libc.so.6").malloc_trim(0)
