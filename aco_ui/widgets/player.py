"""The player on a page. It asks for the frames it lacks; playing them needs no server."""

from __future__ import annotations

import time
from collections.abc import Mapping
from typing import Any

import streamlit as st

from aco_core.results.run_spec import RunSpec
from aco_core.work import compilation, rush
from aco_ui import escaping
from aco_ui.player.stream import CHUNK_BYTES, next_chunk
from aco_ui.player.table_recording import TableRecording, palette_of
from aco_ui.widgets import components
from aco_ui.widgets.arrival import current_visitor
from aco_ui.widgets.moves import Bench, last_handled, take_moves
from aco_ui.widgets.progress import offer_to_stop

FIRST_FRAME_SECONDS = 0.05
"""Waiting this long for a new run's first frames saves the browser a round trip."""


def request_of(key: str) -> dict[str, Any]:
    """What the player with this key last asked for, and where it stands."""
    return dict((st.session_state.get(key) or {}).get("want") or {})


def player(
    key: str, lanes: Mapping[str, RunSpec], bench: Bench | None = None, **options: Any
) -> None:
    """One run, or two as a race; all on the same data. `options` go to web/player.js."""
    widgets = {name: value for name, value in st.session_state.to_dict().items() if name != key}
    _serve_frames(key, lanes, bench, options, widgets)


def _await_first_frames(recordings: list[TableRecording]) -> None:
    """In a crowd, everyone gets the start before anyone gets more."""
    deadline = time.monotonic() + FIRST_FRAME_SECONDS
    while not all(r.run or len(r.frames) > 5 for r in recordings):
        if time.monotonic() > deadline or rush.is_crowded():
            break
        time.sleep(0.005)
    for recording in recordings:
        recording.show_start()


@st.fragment
def _serve_frames(
    key: str,
    lanes: Mapping[str, RunSpec],
    bench: Bench | None,
    options: dict[str, Any],
    widgets: dict[Any, Any],
) -> None:
    if request_of(key):
        rush.let_pages_go_first()
    # A widget's change that coincides with a request for frames reruns only this fragment.
    now = st.session_state.to_dict()
    if any(now.get(name, value) != value for name, value in widgets.items()):
        st.rerun()
    visitor, want = current_visitor(), request_of(key)
    if bench and take_moves(visitor, bench, want.get("moves") or []):
        st.rerun()
    state = st.session_state.get(key) or {}
    specs = list(lanes.values())
    runs = visitor.players.watch(key, specs)
    if state.get("stop"):
        visitor.players.stop(key)
    if state.get("resume"):
        visitor.players.resume(key)
    if error := next((run.job.error for run in runs if run.job.error), None):
        st.error(escaping.markdown(error))
        return
    recordings = visitor.players.recordings(key)
    _await_first_frames(recordings)
    with st.container():  # always there, so that the player keeps its place when the note goes
        under_way = [recording.spec for recording in recordings if recording.run is None]
        offer_to_stop(under_way, lambda: visitor.players.stop(key), only_if_long=True)

    data = specs[0].data
    payload = next_chunk(
        want,
        dict(zip(lanes, recordings, strict=True)),
        options,
        f"{data.fingerprint}/{hash(data)}",
        str(hash(tuple((spec.params, spec.seed, spec.init) for spec in specs))),
        0 if rush.is_crowded() else CHUNK_BYTES,
    )
    for lane, recording in zip(payload["lanes"], recordings, strict=True):
        lane |= palette_of(recording, visitor.workspace.last_run(recording.spec))
    # After the lanes: once those say that a run is complete, the browser asks no more.
    said = bench.describe(visitor, recordings) if bench else {}
    payload |= {
        "bench": said | {"handled": last_handled(visitor)},
        "compiling": not all(compilation.is_ready(run.kernels) for run in runs),
        "tick": want.get("tick"),
    }
    components.mount("player_component", key, payload, ("want", "stop", "resume"))
