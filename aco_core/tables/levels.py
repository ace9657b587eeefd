"""A column's cells as the values of a category."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import pandas as pd

from aco_core.arrays import Indices
from aco_core.tables.cells import MISSING_WORDS

CODE_LIST = "^[1-9][0-9]?(,[1-9][0-9]?)*$"
"""The options that someone ticked, by their numbers."""
_BLANKS = MISSING_WORDS - {"none"}  # "None" is an answer where "Low" and "High" are


def level_key(text: str) -> str:
    """Equal for spellings that differ only in case and spaces."""
    return " ".join(text.replace("’", "'").casefold().split())


def level_text(value: object) -> str:
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def levels_of(column: pd.Series, values: Iterable[str] = ()) -> tuple[Indices, list[str]]:
    """Each cell's place among the sorted values, or -1 if it is blank; and those values.

    `values` are no blanks, whatever they say. Nor is anything in a categorical column.
    """
    codes, found = pd.factorize(column, sort=True)
    blanks = _BLANKS - {*map(level_key, values)} if column.dtype != "category" else frozenset()
    places: dict[str, int] = {}
    levels: list[str] = []
    renumbered = []
    for text in map(level_text, found.tolist()):
        key = level_key(text)
        if key not in blanks and key not in places:
            places[key] = len(levels)
            levels.append(text)
        renumbered.append(places.get(key, -1))
    return np.array([*renumbered, -1], np.intp)[codes], levels


def places_among(column: pd.Series, levels: tuple[str, ...]) -> Indices:
    """Each cell's place among these levels, or -1."""
    codes, own = levels_of(column)
    places = {level_key(level): place for place, level in enumerate(levels)}
    return np.array([*(places.get(level_key(level), -1) for level in own), -1], np.intp)[codes]
