"""The names that separators go by in options and notes."""

from __future__ import annotations

from aco_core.errors import InputError

SEPARATORS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " ", "none": ""}
"""In order of preference. "space" is any run of spaces or tabs; "none" leaves one column."""


def separator_of(choice: str) -> str:
    """The character for a name such as "tab", or for the character itself."""
    separator = SEPARATORS.get(choice, {"\\t": "\t", "whitespace": " "}.get(choice, choice))
    if len(separator) > 1 or separator in ('"', "\n", "\r") or not separator.isascii():
        raise InputError(
            f"The separator must be one character or one of {', '.join(SEPARATORS)}; "
            f"got {choice!r:.40}."
        )
    return separator


def name_of(separator: str) -> str:
    return next((name for name, mark in SEPARATORS.items() if mark == separator), separator)
