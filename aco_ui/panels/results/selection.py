"""The selected group and the groups' names, which cards and charts change. See web/moves.js."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from aco_core.results.describing.naming import LONGEST_NAME
from aco_core.results.run import Run
from aco_ui.visit.upload import digest_of
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets import components

_PREFIX = "groups-"


@dataclass
class _Selection:
    run: str = ""
    group: int | None = None


@dataclass
class _Taken:
    moves: dict[str, str] = field(default_factory=dict)
    """For each component, the last move that was taken."""


def run_id(run: Run) -> str:
    """Equal only where a group's number means the same rows."""
    return f"{run.k}-{run.data.fingerprint}-{digest_of(run.groups.tobytes())}"


def selected(visitor: Visitor, run: Run) -> int | None:
    state = visitor.workspace.state(_Selection)
    return state.group if state.run == run_id(run) else None


def select(visitor: Visitor, run: Run, group: int | None) -> None:
    state = visitor.workspace.state(_Selection)
    state.run, state.group = run_id(run), group


def take_moves(visitor: Visitor, run: Run) -> Run:
    """Before anything is drawn, so that all parts of the page agree. Returns the renamed run."""
    last_moves = visitor.state(_Taken).moves
    for key in (str(key) for key in st.session_state if str(key).startswith(_PREFIX)):
        moves = list(st.session_state[key].get("moves") or [])
        ids = [move["id"] for move in moves]
        for move in moves[ids.index(last_moves[key]) + 1 if last_moves.get(key) in ids else 0 :]:
            last_moves[key], group = move["id"], move["group"]
            if move["run"] != run_id(run) or group not in range(run.k):
                continue
            if "name" in move:
                name = " ".join(str(move["name"]).split())[:LONGEST_NAME]
                run = visitor.workspace.rename(run, group, name)
            else:
                select(visitor, run, None if group == selected(visitor, run) else group)
    return run


def mount(name: str, key: str, run: Run, data: dict[str, Any]) -> None:
    moves = st.session_state.get(_PREFIX + key, {}).get("moves") or []
    taken = [move["id"] for move in moves if "name" in move]
    components.mount(name, _PREFIX + key, data | {"run": run_id(run), "taken": taken}, ("moves",))


def group_chart(run: Run, figure: go.Figure, key: str, alt: str) -> None:
    mount(
        "group_chart", key, run, {"figure": json.loads(figure.to_json()), "alt": alt, "name": key}
    )
