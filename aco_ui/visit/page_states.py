"""What pages keep for themselves."""

from __future__ import annotations

from typing import Any, TypeVar, cast

_State = TypeVar("_State")


class PageStates:
    def __init__(self) -> None:
        self._states: dict[type, Any] = {}

    def __call__(self, kind: type[_State]) -> _State:
        """`kind` is a class that needs no arguments, and that the page declares."""
        if kind not in self._states:
            self._states[kind] = kind()
        return cast(_State, self._states[kind])
