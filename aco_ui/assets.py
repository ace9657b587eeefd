"""The files in web/, and Plotly's own script."""

from __future__ import annotations

import base64
import json
import posixpath
import re
from functools import cache
from pathlib import Path

import plotly

from aco_ui.paths import WEB

PLOTLY_FOLDER = Path(plotly.__file__).parent / "package_data"
MODULE_PREFIX = "aco/"


@cache
def text(name: str) -> str:
    return (WEB / name).read_text(encoding="utf-8")


def styles() -> str:
    """Of our own components, in the dashboard and in the report."""
    names = "widgets", "player", "qr", "cards", "profile", "phone"
    return "".join(text(f"{name}.css") for name in names)


def own_page_style(name: str) -> str:
    """For a page without Streamlit, with its own styles from that file."""
    return styles() + text("theme.css") + text(name)


@cache
def page_style() -> str:
    """On one line, as Streamlit goes through every line on every rerun."""
    return f"<style>{' '.join((text('pages.css') + styles()).split())}</style>"


@cache
def logo() -> str:
    return f"data:image/svg+xml;base64,{base64.b64encode(text('logo.svg').encode()).decode()}"


def modules(*entries: str) -> dict[str, str]:
    """The sources of these, and of all that they import names from."""
    wanted = list(entries)
    for name in wanted:
        for other in re.findall(r'from "(\.[^"]+)"', text(name)):
            path = posixpath.normpath(posixpath.join(posixpath.dirname(name), other))
            wanted += [path] * (path not in wanted)
    return {name: text(name) for name in wanted}


def import_map(entry: str) -> str:
    """A module and all that it needs as data: URLs, for a page that has no server.

    Such a URL has no neighbours, so "./dom.js" becomes the name "aco/dom.js".
    """
    urls = {}
    for name, source in modules(entry).items():
        source = source.replace('from "./', f'from "{MODULE_PREFIX}')
        content = base64.b64encode(source.encode()).decode()
        urls[MODULE_PREFIX + name] = f"data:text/javascript;base64,{content}"
    return json.dumps({"imports": urls})
