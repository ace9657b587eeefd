"""Two runs on the same data and seed, side by side."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st

from aco_core.results.run_spec import RunSpec
from aco_core.studies.contenders import OWN
from aco_ui import escaping
from aco_ui.panels.compare.planning import contender_form
from aco_ui.panels.compare.state import YOURS, CompareState, on_offer
from aco_ui.player.stream import RACE_SPEED
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets import controls, sources
from aco_ui.widgets.player import player


def choose(visitor: Visitor) -> None:
    sources.set_picker(visitor, label_visibility="collapsed", width=230)
    spec, picks = visitor.spec, visitor.state(CompareState).racers
    racers = {name: one.title for name, one in on_offer(visitor).items() if not one.restarts}
    with st.popover("Contenders", key="racers", on_change="rerun"):
        for place, name in picks.items():
            key = f"racer-{place}-{visitor.widget_key('comparison')}"
            picks[place] = controls.choice(f"{place} run", [*racers], name, racers.__getitem__, key)
        said = (
            f"Both run on {spec.data.title} with K = {spec.params.k} and seed {spec.seed}. "
            f"K, the seed and “{OWN}” are set on the Watch page."
        )
        st.caption(escaping.markdown(said))
        with st.expander("Add a contender"):
            contender_form(visitor)


def race(visitor: Visitor) -> None:
    spec, offered, lanes = visitor.spec, on_offer(visitor), dict[str, RunSpec]()
    for name in visitor.state(CompareState).racers.values():
        title = offered[name].title + f" ({spec.own_params.title})" * (name == YOURS)
        params = replace(offered[name].params, k=spec.params.k)
        lanes[title + " again" * (title in lanes)] = spec.with_params(params)
    player("race", lanes, fill=True, speed=RACE_SPEED)
