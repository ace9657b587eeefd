"""The parts of a page as plain values, which web/site/nodes.js draws.

A control's `name` comes back with its new value. Texts may have **bold** words, unless they are
a `message`, which can quote the user.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from aco_core.engine.settings import Setting
from aco_core.phrases import number_text

Node = dict[str, Any]


class Component(NamedTuple):
    """A module of web/. It stays mounted for as long as its key stays."""

    module: str
    key: str
    data: dict[str, Any]


class Layout(NamedTuple):
    side: list[Node]
    above: list[Node]
    component: Component | None = None
    below: tuple[Node, ...] = ()


def title(words: str) -> Node:
    return {"kind": "title", "text": words}


def text(words: str, look: str = "") -> Node:
    return {"kind": "text", "text": words, "look": look}


def message(words: str, look: str = "error") -> Node:
    return {"kind": "message", "text": words, "look": look}


def table(rows: list[list[str]]) -> Node:
    return {"kind": "table", "rows": rows}


def row(name: str, *children: Node) -> Node:
    return {"kind": "row", "name": name, "children": children}


def fold(name: str, label: str, *children: Node, floats: bool = False) -> Node:
    """It opens in its place, or `floats` above the page."""
    return {"kind": "fold", "name": name, "label": label, "children": children, "floats": floats}


def link(label: str, page: str, query: Mapping[str, str] | None = None, here: bool = False) -> Node:
    return {"kind": "link", "label": label, "page": page, "query": query or {}, "here": here}


def address(page: str, query: Mapping[str, str]) -> Node:
    """A whole link, to be copied."""
    return {"kind": "address", "page": page, "query": query}


def _control(kind: str, name: str, label: str, value: object, **more: Any) -> Node:
    return {"kind": kind, "name": name, "label": label, "value": value, **more}


def button(name: str, label: str, meaning: str = "") -> Node:
    return _control("button", name, label, True, meaning=meaning)


def toggle(name: str, label: str, value: bool, meaning: str = "", idle: str | None = None) -> Node:
    """`idle` says why it has no effect now."""
    return _control("toggle", name, label, value, meaning=idle or meaning, idle=bool(idle))


def slider(setting: Setting, value: float, idle: str | None = None) -> Node:
    low, high = setting.slider_range
    bounds = {"min": low, "max": max(high, value), "step": setting.step}
    about = {"meaning": idle or setting.meaning, "idle": bool(idle)}
    return _control("slider", setting.name, setting.label, value, **bounds, **about)


def field(name: str, label: str, value: str, placeholder: str = "", meaning: str = "") -> Node:
    return _control("field", name, label, value, placeholder=placeholder, meaning=meaning)


def number(setting: Setting, value: float) -> Node:
    box = field(setting.name, setting.label, number_text(value), meaning=setting.meaning)
    return box | {"numeric": True}


def menu(
    name: str, label: str, options: Mapping[Any, str], value: object, labelled: bool = False
) -> Node:
    pairs = [[str(key), words] for key, words in options.items()]
    return _control("menu", name, label, str(value), options=pairs, labelled=labelled)


def choices(name: str, label: str, options: Mapping[str, str], value: str | None) -> Node:
    return _control("choices", name, label, value, options=list(options.items()))


def editor(name: str, label: str, code: str, faulty_line: int | None) -> Node:
    """With a button of that label, which sends the code."""
    return _control("editor", name, label, code, line=faulty_line)
