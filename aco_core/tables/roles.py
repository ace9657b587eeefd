"""What a column is for."""

from __future__ import annotations

from enum import StrEnum
from typing import NamedTuple


class Role(StrEnum):
    MEASUREMENT = "measurement"
    ORDERED = "ordered"
    CATEGORY = "category"
    IDENTIFIER = "identifier"
    DATE = "date"
    CLASS = "class"
    OUTCOME = "outcome"
    WEIGHT = "weight"
    IGNORED = "ignored"

    @property
    def label(self) -> str:
        longer = {Role.ORDERED: "ordered answer", Role.CLASS: "known class"}
        return longer.get(self, self.value).capitalize()

    @property
    def one(self) -> str:
        """Such as "an identifier"."""
        return f"{'an' if self.label[0] in 'AEIOU' else 'a'} {self.label.lower()}"


class Declared(NamedTuple):
    """What a file itself says of a column, as SPSS and Orange do."""

    role: Role | None = None
    order: tuple[str, ...] = ()
    """Its labels, by their codes."""
    labels: tuple[tuple[float, str], ...] = ()
    """Of single numbers, in a column that keeps its numbers."""
    title: str = ""
    """The question, or the variable's label."""
