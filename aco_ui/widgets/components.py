"""Mounting the browser code of web/ as Streamlit components."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import plotly.graph_objects as go
import streamlit as st
from streamlit.components.v1 import declare_component
from streamlit.components.v2 import component

from aco_ui import assets
from aco_ui.paths import WEB
from aco_ui.visit.streamlit_adapter import served_at

# No await at the top level: Safari fails if two components import such a module at once.
_LOADER = """const loading = import(new URL("{url}", document.baseURI));
export default async (context) => (await loading).default(context);"""


@st.cache_resource(show_spinner=False)
def _url_of(folder: Path) -> str:
    """Declaring a folder is what makes Streamlit serve it."""
    # Browsers may cache these files, so a new version gets a new address.
    stamps = [(path.name, path.stat().st_mtime_ns) for path in sorted(folder.glob("*.js"))]
    version = hashlib.sha256(str(stamps).encode()).hexdigest()[:8]
    return served_at(declare_component(f"{folder.name}_{version}", path=folder).name)


@st.cache_resource(show_spinner=False)
def _renderer(name: str) -> tuple[Callable[..., Any], str]:
    """With Plotly's address, as each look into Streamlit's cache costs as much as a widget."""
    loader = _LOADER.format(url=f"{_url_of(WEB)}{name}.js")
    # Plotly styles its charts from the document's head, which a shadow root would hide.
    render = component(f"aco_{name}", js=loader, isolate_styles=False)
    return render, f"{_url_of(assets.PLOTLY_FOLDER)}plotly.min.js"


def mount(name: str, key: str, data: dict[str, Any], events: tuple[str, ...] = ()) -> Any:
    """Draw web/<name>.js. The values it sends under `events` are attributes of the outcome."""
    callbacks = {f"on_{event}_change": lambda: None for event in events}
    render, plotly = _renderer(name)
    return render(key=key, data=data | {"plotly": plotly}, **callbacks)


def chart(
    figure: go.Figure, key: str, alt: str, cells: list[dict[str, Any]] | None = None
) -> dict[str, Any] | None:
    """A Plotly figure that updates in place and saves as PNG or SVG.

    With `cells`, it returns the one that was picked, by a click or by keyboard.
    """
    data = {"figure": json.loads(figure.to_json()), "alt": alt, "name": key, "cells": cells}
    script = "chart" if cells is None else "picking_chart"
    clicked: dict[str, Any] | None = mount(script, key, data, ("clicked",)).clicked
    return clicked
