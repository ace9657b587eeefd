"""The player's rival: the same frames of S1 through st.plotly_chart in a timed fragment."""

from __future__ import annotations

import plotly.graph_objects as go
import streamlit as st
from plotly.subplots import make_subplots

from aco_core import Params, load_dataset
from aco_core.results.run_spec import RunSpec
from aco_ui.figures import palette
from aco_ui.player.table_recording import TableRecording


@st.cache_resource
def figures() -> list[go.Figure]:
    """Built beforehand, so that only sending and drawing them is measured."""
    data = load_dataset("s1")
    recording = TableRecording(RunSpec(data, Params(k=15)))
    list(recording.record())
    built = []
    for frame in recording.frames[1:]:
        assert frame.heat
        ants = frame.centroids.reshape(-1, 2)
        marker = {"color": frame.labels, "colorscale": palette.colours(15), "size": 4}
        figure = make_subplots(1, 2)
        figure.add_scattergl(
            x=data.points[:, 0], y=data.points[:, 1], mode="markers", marker=marker
        )
        figure.add_scatter(x=ants[:, 0], y=ants[:, 1], mode="markers")
        figure.add_heatmap(z=frame.heat.shares, row=1, col=2)
        built.append(figure.update_layout(title=str(frame.about["step"])))
    return built


@st.fragment(run_every=float(st.query_params.get("every", 0.1)))
def animate() -> None:
    st.session_state["frame"] = st.session_state.get("frame", 0) + 1
    st.plotly_chart(figures()[st.session_state["frame"] % len(figures())], key="chart")


animate()
