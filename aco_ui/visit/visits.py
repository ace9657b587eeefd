"""Every visit by its secret key: who is there, who is away, and for how long they are kept."""

from __future__ import annotations

import secrets
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from aco_core import limits
from aco_ui.visit.footprint import footprint
from aco_ui.visit.visitor import Ending, Visitor

RELOAD_SECONDS = 15
"""An absence this short does not count against the budget, so any visit survives a reload."""


class Allowance(NamedTuple):
    """For absent visits: how long each may stay, and the memory that they share."""

    minutes: float = 35  # half an hour, and the time that a browser takes to reconnect
    megabytes: float = 1000

    @property
    def bytes_for_tables(self) -> float:
        """Of one visitor. With their runs on top, the visit still outlasts an absence."""
        return self.megabytes * limits.MB / 2


@dataclass(eq=False)
class Visit:
    key: str
    visitor: Visitor
    session: str
    """Streamlit's session that has it now, or had it last."""
    last_seen: float
    replaces: str | None = None
    """The key that the tab held before, and is to give up for this one."""
    size: int | None = None
    """In bytes; measured once in each absence."""


class Visits:
    def __init__(
        self,
        allowance: Allowance,
        is_connected: Callable[[str], bool | None],
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        """`is_connected` tells that of a session, or gives None if it cannot be known."""
        self.allowance, self._is_connected, self._clock = allowance, is_connected, clock
        self._by_key: dict[str, Visit] = {}
        self._this_start = secrets.token_hex(4)
        self._lock = threading.RLock()
        self.ended = 0

    def begin(self, session: str, visitor: Visitor, replaces: str | None = None) -> Visit:
        key = f"{self._this_start}.{secrets.token_urlsafe(32)}"
        with self._lock:
            visit = self._by_key[key] = Visit(key, visitor, session, self._clock(), replaces)
        return visit

    def held_by(self, session: str, key: str | None) -> Visit | None:
        """None if it has ended, or has moved on to another session."""
        with self._lock:
            visit = self._by_key.get(key or "")
            if visit is None or visit.session != session:
                return None
            self._mark_present(visit)
            return visit

    def resume(self, session: str, key: str, may_be_copy: bool) -> Visit:
        """A duplicated tab holds the key of its original, so it gets a copy if that is open."""
        with self._lock:
            visit = self._by_key.get(key)
            if visit is None:
                ours = key.startswith(self._this_start)
                return self.begin(
                    session, Visitor(Ending.EXPIRED if ours else Ending.RESTARTED), key
                )
            elsewhere = visit.session != session and self._is_connected(visit.session) is not False
            if elsewhere and may_be_copy:
                return self.begin(session, visit.visitor.copy(), key)
            visit.session = session
            self._mark_present(visit)
            return visit

    def end(self, visit: Visit) -> None:
        with self._lock:
            self._by_key.pop(visit.key, None)
            self.ended += 1
        visit.visitor.work.end()

    def sessions(self) -> set[str]:
        with self._lock:
            return {visit.session for visit in self._by_key.values()}

    def review(self) -> None:
        """Pause the work of the absent, and end the visits that are past the allowance."""
        absent = self._absent()
        for visit in absent:
            visit.size = visit.size or footprint(visit.visitor)  # slow, so not under the lock
        budget = self.allowance.megabytes * limits.MB
        with self._lock:
            total = 0
            for visit in sorted(self._absent(), key=lambda visit: -visit.last_seen):
                size = visit.size or 0
                total += size if size <= budget else 0  # one that can never fit displaces nobody
                if max(size, total) > budget:
                    self.end(visit)

    def _absent(self) -> list[Visit]:
        """Those that count against the budget."""
        absent = []
        with self._lock:
            for visit in list(self._by_key.values()):
                if connected := self._is_connected(visit.session):
                    self._mark_present(visit)
                    continue
                seconds = self._clock() - visit.last_seen
                if seconds > 60 * self.allowance.minutes:
                    self.end(visit)
                elif connected is not None:
                    visit.visitor.work.set_paused(True)
                    absent += [visit] if seconds > RELOAD_SECONDS else []
        return absent

    def _mark_present(self, visit: Visit) -> None:
        visit.last_seen, visit.size = self._clock(), None
        visit.visitor.work.set_paused(False)
