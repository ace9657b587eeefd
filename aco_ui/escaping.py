"""Keeping users' text as text where markup would be rendered."""

from __future__ import annotations

import html
import re

from aco_core.phrases import one_line

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit turns :name: into an icon and " -> " into an arrow after escapes have been removed.
_SHORTCODE = re.compile(r"(?<=:)(?=[\w+/-]+:)|(?<=[-<>~])(?=[->=](?:\s|$))")


def markdown(text: str) -> str:
    """For labels, captions and alerts."""
    joined = _SHORTCODE.sub("\u2060", one_line(text))
    return _PUNCTUATION.sub(r"\\\g<0>", joined)


def plotly(text: str) -> str:
    """For titles, ticks and hover text. Never put the outcome in a hovertemplate."""
    return html.escape(text, quote=False)
