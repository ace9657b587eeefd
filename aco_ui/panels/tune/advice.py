"""The setting that is advised, and the ways to take it on."""

from __future__ import annotations

from functools import partial

import streamlit as st

from aco_core.engine.params import Params
from aco_core.studies.advice import Check
from aco_ui import escaping
from aco_ui.panels.tune.common import watch
from aco_ui.visit.tuning import Tuning
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets.progress import keep_drawing, task_progress


def of_a_sweep(visitor: Visitor, tuning: Tuning) -> None:
    tuning.advise(visitor.work)
    task = tuning.advising
    if (study := task.study) is None:
        if tuning.wants_advice:
            st.info("The advice follows when the sweep has ended, or when you stop it.")
    elif task.busy():
        st.write("Checking the map's best setting against the defaults on fresh seeds…")
        keep_drawing(partial(task_progress, task), task.busy)
    elif not study.is_complete:
        task_progress(task)
    else:
        with st.container(horizontal=True, vertical_alignment="center", key="advice"):
            advice(visitor, tuning, study.check(), is_beside=True)


def advice(
    visitor: Visitor, tuning: Tuning, check: Check, remark: str = "", is_beside: bool = False
) -> None:
    """`is_beside` says where the buttons stand: beside the text, or below it."""
    lead, *others = map(escaping.markdown, check.sentences(remark))
    alert = st.success if check.finding().recommends else st.info
    alert((" " if is_beside else "\n\n").join([f"**{lead}**", *others]))
    with st.container(horizontal=not is_beside, width="content", gap="xsmall"):
        for place, (label, params) in enumerate(_offers(check).items()):
            if st.button(escaping.markdown(label), type="secondary" if place else "primary"):
                watch(visitor, tuning, params)


def _offers(check: Check) -> dict[str, Params]:
    """A button for each thing that is advised, the best first."""
    is_tuned, title = check.finding().recommends, check.advised.title
    if not check.against_bacok_plus():
        return {"Apply and watch" if is_tuned else "Watch the defaults": check.advised}
    weaker = f"Watch {title}, tuned" if is_tuned else f"Watch {title} at its defaults"
    return {"Watch BACOK+": check.settings[2], weaker: check.advised}
