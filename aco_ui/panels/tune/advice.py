"""The setting that a sweep recommends, and the ways to take it on."""

from __future__ import annotations

from functools import partial

import streamlit as st

from aco_core.engine.params import Params
from aco_core.studies.recommend import Recommendation
from aco_ui import escaping
from aco_ui.panels.tune.sweep_map import watch
from aco_ui.visit.tuning import Tuning
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets.progress import keep_drawing, task_progress


def advice(visitor: Visitor, tuning: Tuning) -> None:
    tuning.advise(visitor.work)
    task = tuning.advising
    if (check := task.study) is None:
        if tuning.wants_advice:
            st.info("The advice follows when the sweep has ended, or when you stop it.")
    elif task.busy():
        st.write(f"{check.describe()} Checking it against the defaults on fresh seeds…")
        keep_drawing(partial(task_progress, task), task.busy)
    elif check.completed < check.total:
        task_progress(task)
    else:
        finding = check.finding()
        sentences = (check.describe(), finding.sentence, check.against_bacok_plus())
        alert = st.success if finding.recommends else st.info
        with st.container(horizontal=True, vertical_alignment="center", key="advice"):
            alert(escaping.markdown(" ".join(filter(None, sentences))))
            with st.container(width="content", gap="xsmall"):
                for place, (label, params) in enumerate(_offers(check).items()):
                    if st.button(label, type="secondary" if place else "primary"):
                        watch(visitor, tuning, params)


def _offers(check: Recommendation) -> dict[str, Params]:
    """A button for each thing that is advised, the best first."""
    is_tuned, title = check.finding().recommends, check.params.title
    params = check.params if is_tuned else check.cells[1].params
    if not check.against_bacok_plus():
        return {"Apply and watch" if is_tuned else "Watch the defaults": params}
    weaker = f"Watch {title}, tuned" if is_tuned else f"Watch {title} at its defaults"
    return {"Watch BACOK+": check.cells[2].params, weaker: params}
