"""The controls within a player. See web/bench.js."""

from __future__ import annotations

from typing import Any

from aco_core.engine.settings import Setting

Move = dict[str, Any]
"""What was done with one: a choice, a slider's value, or a dragged centroid."""


def knob(setting: Setting, value: float) -> dict[str, Any]:
    """A slider for web/knobs.js."""
    low, high = setting.slider_range
    about = {
        name: getattr(setting, name) for name in ("name", "symbol", "title", "meaning", "step")
    }
    return about | {"min": min(low, value), "max": max(high, value), "value": value}
