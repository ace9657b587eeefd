"""Inside one ant's head."""

import streamlit as st

from aco_core import Params
from aco_core.data.catalogue import CATALOGUE, shared_dataset
from aco_core.engine.params import ALGORITHMS
from aco_core.results.run_spec import RunSpec
from aco_ui.panels import ant as panels
from aco_ui.widgets import components, shell

visitor = shell.enter("ant")
specs = {
    entry.title: RunSpec(shared_dataset(name), Params(k=entry.k))
    for name, entry in CATALOGUE.items()
    if name in ("tiny", "clouds")
}
if panels.can_follow(visitor.spec):
    own = panels.traceable(visitor.spec)
    specs[f"From Watch: {own.data.title}, {ALGORITHMS[own.params.algorithm]}"] = own

with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Inside one ant's head", anchor=False, width="stretch")
    spec = specs[st.selectbox("Run", list(specs), 1, label_visibility="collapsed", width=250)]
    iteration, ant = (
        st.selectbox(
            noun,
            range(1, count + 1),
            format_func=f"{noun} {{}}".format,
            index=1 if noun == "Iteration" else 0,  # in the first there is no trail yet
            label_visibility="collapsed",
            width=140,
        )
        for noun, count in (("Iteration", panels.MOST_ITERATIONS), ("Ant", spec.params.ants))
    )
with shell.refusals():
    components.mount("ant", "ant", panels.tour_payload(spec, iteration, ant))
