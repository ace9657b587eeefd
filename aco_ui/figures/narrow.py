"""The forms that a figure takes where there is little room. web/narrow.js chooses among them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from aco_core.phrases import one_line
from aco_ui import escaping
from aco_ui.figures.base import form

NARROW = 520
"""In pixels, as are all widths here. Below this, a long name leaves no room for the plot."""
FONT = {"size": 11}
LETTER, LINE = 6, 14.3
"""The width and the height of text in that font."""


def add_form(
    picture: go.Figure, below: float, traces: list[dict[str, Any]] | None = None, **layout: Any
) -> go.Figure:
    forms = (picture.layout.meta or {}).get("forms", [])
    picture.layout.meta = {"forms": [*forms, form(below, traces, **layout)]}
    return picture


def letters(text: str) -> int:
    """How many Latin letters take as much room."""
    return sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in text)


def wrapped(text: str, width: float, most_lines: int = 3) -> str:
    """A user's text as lines for Plotly.

    >>> wrapped("Total_visits_bank <b>", 80), wrapped("one two three four five", 48, 2)
    ('Total_visits_<br>bank &lt;b&gt;', 'one two<br>three f…')
    """
    text = one_line(text)
    fitting = max(int(width / LETTER * len(text) / max(letters(text), 1)), 2)
    lines = [""]
    # A column's name often has other marks than spaces between its words.
    for word in re.findall(rf"[^ _/…-]{{1,{fitting + 1}}}[_/…-]? ?|. ?", text):
        if lines[-1] and len(lines[-1] + word.rstrip()) > fitting:
            lines.append("")
        lines[-1] += word
    if lines[most_lines:]:
        lines[most_lines - 1 :] = [one_line("".join(lines[most_lines - 1 :]), fitting)]
    return "<br>".join(escaping.plotly(line.rstrip()) for line in lines)


def height_of(texts: Sequence[str]) -> float:
    """Of the tallest of these wrapped texts."""
    return LINE * (1 + max(text.count("<br>") for text in texts))
