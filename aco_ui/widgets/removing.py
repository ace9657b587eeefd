"""Letting a table go: on request, or because the visitor holds more than there is room for."""

from __future__ import annotations

from dataclasses import dataclass, field

import streamlit as st

from aco_core import limits
from aco_core.phrases import rounded
from aco_ui import escaping
from aco_ui.visit.footprint import footprint
from aco_ui.visit.server import this_server
from aco_ui.visit.visitor import Visitor
from aco_ui.visit.workspace import Workspace


@dataclass
class _Measured:
    revision: str = ""
    sizes: dict[str, int] = field(default_factory=dict)


def _sizes(visitor: Visitor) -> dict[str, int]:
    """Measuring is slow, so it is done only when a table has changed."""
    measured, own = visitor.state(_Measured), visitor.own_workspaces
    if measured.revision != (revision := f"{visitor.widget_key('table')}-{len(own)}"):
        measured.revision, measured.sizes = revision, {one.key: footprint(one) for one in own}
    return measured.sizes


def _megabytes(size: float) -> str:
    return f"{rounded(size / limits.MB, 2)} MB"


def await_room(visitor: Visitor) -> None:
    """End the page here until the visitor's tables fit. One table always does."""
    room = this_server().visits.allowance.bytes_for_tables
    if len(visitor.own_workspaces) < 2 or sum((sizes := _sizes(visitor)).values()) <= room:
        return
    st.title("There is no room for all your tables", anchor=False)
    st.warning(
        f"Together they take {_megabytes(sum(sizes.values()))}, and this server keeps "
        f"{_megabytes(room)} for each visitor. Nothing is lost yet. Choose which one goes.",
        icon=":material/storage:",
    )
    for workspace in visitor.own_workspaces:
        with st.container(horizontal=True, vertical_alignment="center", border=True):
            st.markdown(
                f"**{escaping.markdown(workspace.title)}** ({_megabytes(sizes[workspace.key])}): "
                f"{workspace.contents()}.",
                width="stretch",
            )
            _button(visitor, workspace, "Remove")
    st.stop()


def offer_to_remove(visitor: Visitor) -> None:
    """The table in use, if it is the visitor's own."""
    workspace = visitor.workspace
    if workspace.is_own:
        with st.popover("Remove this table", key=f"removing-{visitor.widget_key('table')}"):
            st.write(escaping.markdown(f"{workspace.title} goes, with {workspace.contents()}."))
            _button(visitor, workspace, "Remove it")


def _button(visitor: Visitor, workspace: Workspace, label: str) -> None:
    if st.button(label, icon=":material/delete:", key=f"remove-{workspace.key}"):
        visitor.remove(workspace)
        st.rerun()
