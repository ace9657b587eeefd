"""A whole run as data for a player that has no server."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from typing import Any

from aco_core import limits
from aco_core.results.run import Run
from aco_core.results.run_spec import RunSpec
from aco_ui.figures.projection import project
from aco_ui.player.scene import scene
from aco_ui.player.stream import lane
from aco_ui.player.table_recording import TableRecording, end_alike, palette_of

Finish = Callable[[Iterator[None]], object]
"""It runs steps to their end. The dashboard has its pool do that."""
REPLAY_BYTES = 3 * limits.MB
"""Of the frames as sent. With plotly.js, this keeps a report under 10 MB."""
DIFFERS = "This replay ends elsewhere than the saved run, so its variant or the engine has changed."


def recorded(
    spec: RunSpec, finish: Finish = list, budget: int = REPLAY_BYTES, follows_ants: bool = True
) -> TableRecording:
    """The whole run, computed again as frames."""
    recording = TableRecording(spec, budget, follows_ants)
    finish(recording.record())
    return recording


def differs(replayed: Run | None, saved: Run | None) -> bool:
    if not (replayed and saved and replayed.result.finished == saved.result.finished):
        return False
    return not end_alike(replayed, saved)


def replay_of(
    recording: TableRecording, shown: Run | None = None, **options: Any
) -> dict[str, Any]:
    """Its groups end in the colours of `shown`, if that is the same run."""
    data = recording.spec.data
    view = project(data)
    own: dict[str, Any] = lane("", recording, view) | palette_of(recording, shown)
    own["verdict"] += f" {DIFFERS}" * differs(recording.run, shown)
    return dict.fromkeys(("data", "sceneId", "stream", "lineage"), "replay") | {
        "scene": scene(data, view),
        "lanes": [own],
        "options": {"offline": True, **options},
    }


def as_script(content: object) -> str:
    """JSON that cannot end its script element."""
    return json.dumps(content, separators=(",", ":")).replace("<", "\\u003c")
