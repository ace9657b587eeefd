"""What all visitors share: the pool, and the watch over who is still there."""

from __future__ import annotations

import gc
import threading
import time
from dataclasses import dataclass
from typing import Any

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
    while True:
        time.sleep(CHECK_SECONDS)
        if runtime.exists() and any([_dismiss_if_gone(owner) for owner in list(_guests)]):  # noqa: C419
            gc.collect()


def _dismiss_if_gone(owner: str) -> bool:
    """Work pauses as soon as a tab is gone; its memory goes once it can no longer reconnect.

    Streamlit drops an old session only when a later one disconnects, which may be never.
    """
    guest, server = _guests[owner], runtime.get_instance()
    present = server.is_active_session(guest.session)
    pool().set_away(owner, not present)
    if present:
        guest.last_seen = time.monotonic()
    if time.monotonic() - guest.last_seen <= st.get_option("server.disconnectedSessionTTL"):
        return False
    del _guests[owner]
    pool().forget(owner)
    server.uploaded_file_mgr.remove_session_files(guest.session)
    return True
