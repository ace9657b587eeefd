"""The sidebar of the Watch page."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from aco_core import limits
from aco_core.engine.changes import Change
from aco_core.engine.params import (
    ALGORITHMS,
    ALIGN_MEANING,
    SEED,
    SETTINGS,
    STEERABLE,
    TUNABLE,
    Params,
)
from aco_ui.lessons.contrast import why_idle
from aco_ui.visit.players import WATCH
from aco_ui.visit.visitor import Visitor, values_in_force
from aco_ui.widgets.controls import choice, number, slider
from aco_ui.widgets.player import request_of
from aco_ui.widgets.shell import refusals

ALGORITHM_TITLES = {
    "bacok": "BACOK: ants with K-means",
    "bacok+": "BACOK+: best for your own data",
    "baco": "BACO: ants alone",
    "kmeans": "K-means: no ants",
}
PRESETS = {"Paper's tuned values": True, "Exactly as published": False}
"""Both are the paper's values; they differ in alignment."""


@dataclass
class WatchState:
    steering: bool = False


def settings_panel(visitor: Visitor, messages: DeltaGenerator) -> None:
    """Whatever is moved takes effect at once."""
    spec, key = visitor.spec, visitor.widget_key
    before = values_in_force(spec)
    algorithm = choice(
        "Algorithm",
        list(ALGORITHMS),
        spec.params.algorithm,
        ALGORITHM_TITLES.__getitem__,
        key("algorithm"),
        label_visibility="collapsed",
    )
    if algorithm != spec.params.algorithm:
        params = spec.last_params.with_algorithm(algorithm)
        visitor.set_spec(spec.with_params(params), ("algorithm",))
        st.rerun()
    with st.container(horizontal=True, gap="xsmall", key="presets"):
        for title, align in PRESETS.items():
            if st.button(
                title,
                help=f"The paper's values, {'with' if align else 'without'} our alignment.",
            ):
                published = algorithm if algorithm == "baco" else "bacok"
                params = Params(k=spec.params.k, algorithm=published, align=align)
                visitor.set_spec(spec.with_params(params))
                st.rerun()

    now = {
        name: slider(SETTINGS[name], before[name], key(name), why_idle(name, algorithm))
        for name in ("k", *TUNABLE)
    }
    now["align"] = st.toggle(
        "Alignment (our addition)",
        before["align"],
        key=key("align"),
        help=why_idle("align", algorithm) or ALIGN_MEANING,
        disabled=bool(why_idle("align", algorithm)),
    )
    state = visitor.state(WatchState)
    state.steering = st.toggle(
        "Steer in mid-run",
        state.steering,
        key=key("steer"),
        help="On: α, β, ρ and Q change from the step on screen. Off: any change starts a new run.",
    )
    now["seed"] = number(SEED, spec.seed, key("seed"))
    with st.expander("More settings"):
        for name in ("patience", "max_iterations"):
            now[name] = number(SETTINGS[name], before[name], key(name))
        now["k"] = _typed_or(now["k"], visitor, "k", limits.CLUSTERS)
        now["ants"] = _typed_or(now["ants"], visitor, "ants", SETTINGS["ants"].high)
    if moved := {name: value for name, value in now.items() if value != before[name]}:
        with messages, refusals():
            _apply(visitor, moved)


def _typed_or(dragged: int, visitor: Visitor, name: str, high: float) -> int:
    """A box for values beyond the slider's end."""
    value = getattr(visitor.spec.params, name)
    typed = number(SETTINGS[name], dragged, f"{visitor.widget_key(name)}-typed-{dragged}", high)
    if typed != dragged and typed != value:
        with refusals():
            visitor.set_spec(visitor.spec.restarted(**{name: typed}))
            st.rerun()
    return dragged


def _apply(visitor: Visitor, moved: dict[str, Any]) -> None:
    spec, shown = visitor.spec, tuple(moved)
    step = request_of(WATCH).get("step")
    if visitor.state(WatchState).steering and step and moved.keys() <= set(STEERABLE):
        # Changes made further on than the step on screen are brought forward to it.
        earlier = tuple(change for change in spec.changes if change.step < step)
        values = {c.name: c.value for c in spec.changes if c.step >= step} | moved
        changes = earlier + tuple(Change(step, name, value) for name, value in values.items())
        visitor.set_spec(spec._replace(changes=changes, steps=None), shown)
    else:
        seed = moved.pop("seed", spec.seed)
        visitor.set_spec(spec.restarted(**moved)._replace(seed=seed), shown)
        if visitor.spec.params.algorithm != spec.params.algorithm:
            st.rerun()
