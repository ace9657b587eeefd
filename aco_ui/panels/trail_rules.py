"""The Watch page's controls for the trail rules, folded away until asked for."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import streamlit as st

from aco_core.engine.settings import RULE, RULE_PRESETS, SETTINGS, TRAIL_RULES
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets.controls import choice, slider

DEPOSIT_TITLES = {
    "paper": "All, by nearness (the paper)",
    "all": "All, by their W",
    "rank": "The best few, by rank",
    "best": "Only the best so far",
}


@dataclass
class _Box:
    is_open: bool = False


def _preset_of(values: dict[str, Any]) -> str | None:
    """α may differ: trying a rule at another α is a usual experiment."""
    alike = (
        name
        for name, preset in RULE_PRESETS.items()
        if all(preset.settings[rule] == values[rule] for rule in TRAIL_RULES)
    )
    return next(alike, None)


def trail_rule_controls(visitor: Visitor, before: dict[str, Any]) -> dict[str, Any]:
    """Returns their values, and `rule` if a preset was picked."""
    params, key = visitor.spec.last_params, visitor.widget_key
    names, now = list(filter(params.description.uses, TRAIL_RULES)), dict[str, Any]()
    if not names:
        return now
    state = visitor.state(_Box)
    in_force = ", ".join(SETTINGS[name].stated(value) for name, value in params.rules().items())
    box = st.expander("Trail rules", state.is_open, key="rules", on_change="rerun")
    state.is_open = bool(box.open)
    if not box.open:
        if in_force:
            st.caption(f"In force: {in_force}.")
        return now
    with box:
        if names == list(TRAIL_RULES):
            current = _preset_of(before)
            picked = st.selectbox(
                "From the textbook",
                list(RULE_PRESETS),
                list(RULE_PRESETS).index(current) if current else None,
                lambda name: RULE_PRESETS[name].title,
                key=f"{key('rule')}-{in_force}",
                placeholder="A mix of your own",
                help=RULE.meaning,
            )
            now |= {RULE.name: picked} if picked and picked != current else {}
        for name in names:
            setting = SETTINGS[name]
            now[name] = (
                choice(
                    setting.meaning,
                    setting.options,
                    before[name],
                    DEPOSIT_TITLES.__getitem__,
                    key(name),
                )
                if setting.options
                else slider(setting, before[name], key(name))
            )
    return now
