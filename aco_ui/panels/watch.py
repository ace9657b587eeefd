"""What stands around the player on the Watch page."""

from __future__ import annotations

from dataclasses import dataclass

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from aco_core.engine.algorithm import METHODS
from aco_core.engine.settings import (
    ALIGN_MEANING,
    RULE,
    SEED,
    SETTINGS,
    TRAIL_RULES,
)
from aco_core.errors import InputError
from aco_core.phrases import one_line
from aco_core.preparation.dataset import Dataset
from aco_ui import escaping
from aco_ui.lessons.opening import against_the_paper
from aco_ui.panels.trail_rules import trail_rule_controls
from aco_ui.teaching.watch import (
    BEYOND_THE_SLIDER,
    LABELS,
    PAPER,
    PRESETS,
    SLIDERS,
    STEER_MEANING,
    STOPPING_RULES,
    method_title,
    preset_meaning,
    with_preset,
    with_settings,
)
from aco_ui.visit.links import ALL_CONTROLS
from aco_ui.visit.players import WATCH
from aco_ui.visit.visitor import Visitor, values_in_force
from aco_ui.widgets import navigation
from aco_ui.widgets.controls import button, choice, number, slider
from aco_ui.widgets.player import request_of
from aco_ui.widgets.shell import refusals

NOTE_LENGTH = 90


@dataclass
class WatchState:
    steering: bool = False


def own_table_links(data: Dataset) -> None:
    """Whoever uploads here came for the answer, and must hear what was assumed."""
    with st.container(horizontal=True, key="own-links"):
        st.page_link(
            navigation.page("results"),
            label="**The groups in plain words**",
            icon=":material/arrow_forward:",
        )
        if notes := data.table.notes + data.notes:
            more = f" (and {len(notes) - 1} more)" if len(notes) > 1 else ""
            st.page_link(
                navigation.page("data"),
                label=escaping.markdown(one_line(notes[0], NOTE_LENGTH) + more),
                icon=":material/info:",
                help="See and change what was assumed on the Data page.",
            )


def settings_panel(visitor: Visitor, messages: DeltaGenerator) -> None:
    """Whatever is moved takes effect at once."""
    spec, key, shown = visitor.spec, visitor.widget_key, visitor.controls
    before, algorithm = values_in_force(spec), spec.params.description
    if "algorithm" in shown:
        _algorithm_and_presets(visitor)
    if spec.given_start and "more" in shown and button(LABELS["random start"]):
        visitor.set_spec(spec.restarted()._replace(init=None))
        st.rerun()
    now = {
        name: slider(algorithm.setting(name), before[name], key(name), algorithm.why_unused(name))
        for name in SLIDERS
        if name in shown
    }
    if "align" in shown:
        idle = algorithm.why_unused("align")
        now["align"] = st.toggle(
            LABELS["align"],
            before["align"],
            key=key("align"),
            help=idle or ALIGN_MEANING,
            disabled=bool(idle),
        )
    if "rules" in shown:
        now |= trail_rule_controls(visitor, before)
    state = visitor.state(WatchState)
    state.steering = "more" in shown and st.toggle(
        LABELS["steer"],
        state.steering,
        key=key("steer"),
        help=STEER_MEANING,
    )
    if "seed" in shown:
        now["seed"] = number(SEED, spec.seed, key("seed"))
    if (
        "more" in shown
        and (more := st.expander(LABELS["more"], key="more", on_change="rerun")).open
    ):
        with more:
            for name in STOPPING_RULES:
                now[name] = number(algorithm.setting(name), before[name], key(name))
            for name, high in BEYOND_THE_SLIDER.items():
                if name in now:
                    now[name] = _typed_or(now[name], visitor, name, high)
    if shown != ALL_CONTROLS and button(LABELS["all controls"], type="tertiary"):
        visitor.controls = ALL_CONTROLS
        st.rerun()
    if moved := {name: value for name, value in now.items() if value != before.get(name)}:
        with messages, refusals():
            is_preset = RULE.name in moved
            spec = with_settings(visitor.spec, moved, steered_step(visitor))
            visitor.set_spec(spec, () if is_preset else tuple(moved))
            shows_old_rules = is_preset or moved.keys() & TRAIL_RULES
            if shows_old_rules or visitor.spec.params.description is not algorithm:
                st.rerun()


def _algorithm_and_presets(visitor: Visitor) -> None:
    spec = visitor.spec
    methods = METHODS | {spec.params.method: spec.params.description}  # a saved run's variant too
    algorithm = choice(
        "Algorithm",
        list(methods),
        spec.params.method,
        lambda name: method_title(methods[name]),
        visitor.widget_key("algorithm"),
        label_visibility="collapsed",
    )
    if algorithm != spec.params.method:
        try:
            params = spec.last_params.with_algorithm(algorithm)
            visitor.set_spec(spec.with_params(params), ("algorithm",))
        except InputError as error:
            visitor.refusal = str(error)
            visitor.revisions["algorithm"] += 1
        st.rerun()
    paper = st.expander(LABELS["paper"], key="paper")
    paper.caption(f"{PAPER} **{escaping.markdown(against_the_paper(spec.last_params))}**")
    with paper.container(horizontal=True, gap="xsmall", key="presets"):
        for title in PRESETS:
            if button(title, help=preset_meaning(title)):
                visitor.set_spec(with_preset(spec, title))
                st.rerun()


def _typed_or(dragged: int, visitor: Visitor, name: str, high: float) -> int:
    """A box for values beyond the slider's end."""
    value = getattr(visitor.spec.params, name)
    typed = number(SETTINGS[name], dragged, f"{visitor.widget_key(name)}-typed-{dragged}", high)
    if typed != dragged and typed != value:
        with refusals():
            visitor.set_spec(visitor.spec.restarted(**{name: typed}))
            st.rerun()
    return dragged


def steered_step(visitor: Visitor) -> int | None:
    return request_of(WATCH).get("step") if visitor.state(WatchState).steering else None
