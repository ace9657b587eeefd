"""Finding the visit of a tab. Its key is kept by web/tab.js, and never appears in an address.

Each of Streamlit's sessions is one connection, so a reload starts another. The tab then claims its
visit. A cookie without any secret tells whether a claim is worth waiting for.
"""

from __future__ import annotations

import uuid
from dataclasses import dataclass, field
from typing import Any, NoReturn

import streamlit as st

from aco_ui.visit import links, streamlit_adapter
from aco_ui.visit.server import this_server
from aco_ui.visit.visitor import Visitor
from aco_ui.visit.visits import Visit
from aco_ui.widgets import components

COOKIE = "aco-returning"
_TAB = "tab"
_CONNECTION = "connection"


def _session() -> str:
    return streamlit_adapter.session_id() or streamlit_adapter.STAND_IN + uuid.uuid4().hex


@dataclass
class _Connection:
    """It holds only the key, or Streamlit would keep a visit alive after its end."""

    session: str = field(default_factory=_session)
    question: str = field(default_factory=lambda: uuid.uuid4().hex)
    """A claim repeats it. The browser sends earlier claims again, and those do not count."""
    key: str | None = None
    must_reload: bool = False

    def visit(self) -> Visit | None:
        return this_server().visits.held_by(self.session, self.key)

    def hold(self, visit: Visit) -> Visit:
        self.key, self.question = visit.key, uuid.uuid4().hex
        return visit

    def begin(self) -> Visit:
        return self.hold(this_server().visits.begin(self.session, Visitor(), self.key))


def _connection() -> _Connection:
    if _CONNECTION not in st.session_state:
        st.session_state[_CONNECTION] = _Connection()
    connection: _Connection = st.session_state[_CONNECTION]
    return connection


def arrive(page: str) -> Visitor:
    """The page ends here until the tab has said which visit is its own."""
    connection = _connection()
    this_server().note_session(connection.session)
    visit = connection.visit()
    claim = (st.session_state.get(_TAB) or {}).get("claim")
    if isinstance(claim, dict) and claim.get("question") == connection.question:
        visit = _answer(connection, claim, visit)
    elif connection.key is None and st.context.cookies.get(COOKIE) != "1":
        visit = connection.begin()
    said: dict[str, Any] = {"question": connection.question, "cookie": COOKIE, "page": page}
    said |= {"reload": connection.must_reload}
    held = {"key": visit and visit.key, "replaces": visit and visit.replaces}
    components.mount("tab", _TAB, said | held, ("claim", "reconnected"))
    if visit is None:
        with st.container(key="searching"):
            st.write("Looking for what you did in this tab…")
            if st.button("Start afresh"):
                connection.begin()
                st.rerun()
        st.stop()
    if streamlit_adapter.is_back_or_forward():
        _disregard_address(visit.visitor)
    return visit.visitor


def is_reloading() -> bool:
    return _connection().must_reload


def _answer(connection: _Connection, claim: dict[str, Any], begun: Visit | None) -> Visit:
    """`begun` is a visit that did not wait for the claim, as where cookies are stripped."""
    visits, key = this_server().visits, claim.get("key")
    if not isinstance(key, str):
        return connection.hold(begun) if begun else connection.begin()
    visit = connection.hold(visits.resume(connection.session, key, bool(claim.get("mayBeCopy"))))
    if begun and begun is not visit:
        visits.end(begun)
    visitor = visit.visitor
    was_own = st.query_params.get("set") == links.OWN and visitor.own_workspaces
    if (begun or claim.get("returned")) and (was_own or not links.fits_in_link(visitor.spec.data)):
        _disregard_address(visitor)
    return visit


def _disregard_address(visitor: Visitor) -> None:
    """It comes from the tab's past. It is no link, and must not displace what is in use now."""
    if visitor.ending is None and (query := links.in_address(st.query_params)):
        visitor.addresses.add(query)


def current_visitor() -> Visitor:
    """For a fragment, which runs without the page's `arrive`."""
    visit = _connection().visit()
    if visit is None:
        st.rerun()
    return visit.visitor


def forget_visit() -> NoReturn:
    """The tab reloads, because a session holds on to the callbacks of all its past widgets."""
    connection = _connection()
    if visit := connection.visit():
        this_server().visits.end(visit)
    connection.begin().visitor.notice = "The server has forgotten your data."
    connection.must_reload = True
    st.query_params.clear()
    st.rerun()
