"""Mounting the browser code of web/ as Streamlit components."""

from __future__ import annotations

import json
from collections.abc import Callable
from typing import Any

import plotly.graph_objects as go
import streamlit as st
from streamlit.components.v1 import declare_component
from streamlit.components.v2 import component

from aco_ui import assets


@st.cache_resource(show_spinner=False)
def _plotly_url() -> str:
    """Declaring the folder is what makes Streamlit serve it."""
    folder = declare_component("plotly", path=assets.PLOTLY_FOLDER)
    return f"component/{folder.name}/plotly.min.js"


@st.cache_resource(show_spinner=False)
def _renderer(name: str) -> Callable[..., Any]:
    # Plotly styles its charts from the document's head, which a shadow root would hide.
    return component(f"aco_{name}", js=assets.script(f"{name}.js"), isolate_styles=False)


def mount(name: str, key: str, data: dict[str, Any], events: tuple[str, ...] = ()) -> Any:
    """Draw web/<name>.js. The values it sends under `events` are attributes of the outcome."""
    callbacks = {f"on_{event}_change": lambda: None for event in events}
    return _renderer(name)(key=key, data=data | {"plotly": _plotly_url()}, **callbacks)


def chart(figure: go.Figure, key: str, alt: str, clickable: bool = False) -> dict[str, Any] | None:
    """A Plotly figure that updates in place and saves as PNG or SVG. Returns a clicked point."""
    data = {"figure": json.loads(figure.to_json()), "alt": alt, "name": key, "clickable": clickable}
    clicked: dict[str, Any] | None = mount("chart", key, data, ("clicked",)).clicked
    return clicked
