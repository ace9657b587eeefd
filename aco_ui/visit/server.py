"""What all visitors share: the pool, and the watch over who is still there."""

from __future__ import annotations

import contextlib
import ctypes
import gc
import threading
import time
from dataclasses import dataclass
from typing import Any

import pyarrow
import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from aco_core.studies.runners import core_count
from aco_core.work.pool import Pool

MOST_WORKERS = 4
"""Each may have a helper process of about 200 MB."""
CHECK_SECONDS = 1.0


@dataclass
class _Guest:
    state: Any
    session: str
    last_seen: float


_guests: dict[str, _Guest] = {}
_starting = threading.Lock()
_pools: list[Pool] = []


def pool() -> Pool:
    with _starting:
        if not _pools:
            _pools.append(Pool(min(core_count(), MOST_WORKERS)))
            threading.Thread(target=_keep_watch, name="aco-watch", daemon=True).start()
    return _pools[0]


def admit(owner: str, state: Any) -> None:
    context = get_script_run_ctx()
    _guests[owner] = _Guest(state, context.session_id if context else "", time.monotonic())
    pool()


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
    pool().set_away(owner, not present)
    if present:
        guest.last_seen = time.monotonic()
    # Once a session has expired, Streamlit cannot close it, yet keeps it until another expires.
    grace = st.get_option("server.disconnectedSessionTTL") - 2 * CHECK_SECONDS
    if present or time.monotonic() - guest.last_seen <= grace:
        return False
    del _guests[owner]
    pool().forget(owner)
    stopped: Any = server.stopped
    with contextlib.suppress(RuntimeError):  # the server is shutting down
        stopped.get_loop().call_soon_threadsafe(server.close_session, guest.session)
    return True


def _return_memory() -> None:
    gc.collect()
    pyarrow.default_memory_pool().release_unused()
    with contextlib.suppress(OSError, AttributeError):  # only glibc has, and needs, this
        ctypes.CDLL("libc.so.6").malloc_trim(0)
