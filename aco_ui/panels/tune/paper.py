"""The paper's 90 maps, from stored counts."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import streamlit as st

from aco_core.datasets.catalogue import shared_dataset
from aco_core.datasets.entries import CATALOGUE
from aco_core.engine.settings import SETTINGS
from aco_core.results.run_spec import RunSpec
from aco_core.studies.paper_study import PLAN, SET, PaperMap, cells, effects_on_hits
from aco_ui.figures.maps import cells_of, sweep_figure
from aco_ui.panels.tune.common import heading
from aco_ui.panels.tune.state import TuneState
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets import components, navigation


def stored_study(visitor: Visitor) -> None:
    chosen: dict[str, Any] = visitor.state(TuneState).stored
    subject = heading(PLAN.base, list(PLAN.axes), CATALOGUE[SET].title)
    st.markdown(
        f"**The paper's study, judged by hits: {effects_on_hits().sentence()}**  \n{subject} "
        f"These maps are stored: we ran its {len(cells()):,} settings on {PLAN.runs} seeds each."
    )
    with st.container(horizontal=True, gap="medium"):
        for name, value in chosen.items():
            setting, key = SETTINGS[name], visitor.widget_key(f"stored-{name}")
            values = [float(one) for one in PLAN.axes[name]]
            chosen[name] = st.select_slider(setting.label, values, value, setting.spelled, key)
    grid = PaperMap(**chosen)
    figure = sweep_figure(grid, grid.rows, "hit_rate", contour=True)
    title = (
        "Hit rate: yellow is better. Click a setting to watch it, or use the arrow keys and Enter."
    )
    if point := components.chart(figure, "map", title, cells_of(grid, grid.rows)):
        params = replace(PLAN.base, alpha=point["x"], beta=point["y"], **chosen)
        visitor.follow_link(RunSpec(shared_dataset(SET), params, 0))
        visitor.autoplay = True
        navigation.go_to("watch")
    st.caption("A hit is a run that ends at the best known W.")
