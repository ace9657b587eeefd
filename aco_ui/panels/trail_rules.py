"""The Watch page's controls for the trail rules, folded away until asked for."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import streamlit as st

from aco_core.engine.settings import RULE, RULE_PRESETS, SETTINGS, TRAIL_RULES
from aco_ui.teaching.watch import DEPOSIT_TITLES, LABELS, rule_preset_of, rules_in_force
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets.controls import choice, slider


@dataclass
class _Box:
    is_open: bool = False


def trail_rule_controls(visitor: Visitor, before: dict[str, Any]) -> dict[str, Any]:
    """Returns their values, and `rule` if a preset was picked."""
    params, key = visitor.spec.last_params, visitor.widget_key
    names, now = list(filter(params.description.uses, TRAIL_RULES)), dict[str, Any]()
    if not names:
        return now
    state = visitor.state(_Box)
    in_force = rules_in_force(params)
    box = st.expander(LABELS["rules"], state.is_open, key="rules", on_change="rerun")
    state.is_open = bool(box.open)
    if not box.open:
        if in_force:
            st.caption(in_force)
        return now
    with box:
        if names == list(TRAIL_RULES):
            current = rule_preset_of(before)
            picked = st.selectbox(
                LABELS["rule"],
                list(RULE_PRESETS),
                list(RULE_PRESETS).index(current) if current else None,
                lambda name: RULE_PRESETS[name].title,
                key=f"{key('rule')}-{in_force}",
                placeholder=LABELS["no rule"],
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
