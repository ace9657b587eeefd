"""This server's visits, and the thread that clears up after those who have left."""

from __future__ import annotations

import contextlib
import logging
import math
import os
import threading
import time

from aco_core.work import rush
from aco_ui.visit import allocator
from aco_ui.visit import streamlit_adapter as adapter
from aco_ui.visit.visits import Allowance, Visits

CHECK_SECONDS = 1.0
MOST_IDLE_SESSIONS = 100
"""Beyond 128, Streamlit loses track of disconnected sessions without freeing them."""
VARIABLES = {"minutes": "ACO_ABSENT_MINUTES", "megabytes": "ACO_ABSENT_MB"}

_log = logging.getLogger(__name__)


def allowance_from_environment() -> Allowance:
    given: dict[str, float] = {}
    for name, variable in VARIABLES.items():
        if text := os.environ.get(variable):
            with contextlib.suppress(ValueError):
                given |= {name: float(text)} if 0 <= float(text) < math.inf else {}
            if name not in given:
                _log.warning("%s must be a number from 0 up; ignoring %r.", variable, text)
    return Allowance(**given)


class Server:
    def __init__(self) -> None:
        self.visits = Visits(allowance_from_environment(), adapter.is_connected)
        self._last_seen: dict[str, float] = {}
        """For each of Streamlit's sessions that has held a visit."""
        self._freed = 0
        self._holds_garbage = False

    def keep_watch(self) -> None:
        failed = False
        while True:
            time.sleep(CHECK_SECONDS)
            if rush.is_crowded():
                continue
            rush.let_pages_go_first()
            try:
                self.tidy()
            except Exception:
                if not failed:
                    _log.exception("Clearing up after visitors failed; it will be tried again.")
                failed = True

    def tidy(self) -> None:
        if self._holds_garbage:  # a moment later, when Streamlit has let go too
            allocator.return_memory()
        self.visits.review()
        closed, ended = self._close_sessions(), self.visits.ended
        self._holds_garbage, self._freed = closed or ended != self._freed, ended

    def note_session(self, session: str) -> None:
        self._last_seen[session] = time.monotonic()

    def _close_sessions(self) -> bool:
        """A disconnected session holds what its page showed. It is of use only for a reconnection.

        Once it has expired, Streamlit cannot close it, yet keeps it until another one expires.
        """
        now, idle = time.monotonic(), []
        for session in list(self._last_seen):
            if adapter.is_connected(session):
                self._last_seen[session] = now
            else:
                idle.append(session)
        idle.sort(key=self._last_seen.__getitem__, reverse=True)
        oldest = now - (adapter.reconnection_seconds() or 0) + 2 * CHECK_SECONDS
        in_use = self.visits.sessions()
        useful = {
            s for s in idle[:MOST_IDLE_SESSIONS] if s in in_use and self._last_seen[s] > oldest
        }
        for session in {*idle} - useful:
            adapter.close_session(session)
            del self._last_seen[session]
        return len(useful) < len(idle)


_starting = threading.Lock()
_servers: list[Server] = []


def this_server() -> Server:
    with _starting:
        if not _servers:
            _servers.append(Server())
            allocator.keep_heaps_small()
            allocator.exempt_libraries()
            adapter.keep_uploads_in_memory()
            adapter.forgo_address_lookups()
            threading.Thread(target=_servers[0].keep_watch, name="aco-watch", daemon=True).start()
    return _servers[0]
