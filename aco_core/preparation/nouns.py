"""What the rows of a table are, where a key or the file's name tells."""

from __future__ import annotations

import re
from collections.abc import Mapping

from aco_core.phrases import plural
from aco_core.preparation.column_names import ENTITIES, Name
from aco_core.preparation.findings import ColumnRole
from aco_core.tables.base_table import BaseTable
from aco_core.tables.roles import Role

ONE_ROW_EACH = 0.9
"""The share of a key's cells that have to differ. Two cities may have one name."""
_LOOKED_AT = 20_000
_COUNTABLE = ENTITIES | {
    *("bird", "penguin", "flower", "tree", "dog", "planet", "star", "car", "house", "wine"),
    *("book", "film", "movie", "song", "teenager", "passenger", "voter", "visitor", "town"),
}
_BY_PLURAL = {plural(noun): noun for noun in _COUNTABLE}


def noun_of(table: BaseTable, roles: Mapping[str, ColumnRole], is_survey: bool) -> str:
    keys = []
    for column, about in roles.items():
        if about.role in (Role.IDENTIFIER, Role.IGNORED) and (name := Name(column)).entity:
            cells = table.frame[column].head(_LOOKED_AT)
            keys.append((cells.nunique() >= ONE_ROW_EACH * len(cells), name.is_person, name.noun))
    if keys and max(keys)[0]:
        return max(keys)[2]
    # Columns of yes and no alone may as well be about animals.
    if is_survey and any(name.is_question or name.is_demographic for name in map(Name, roles)):
        return "respondent"
    # In "customers_orders.csv" the last word counts, and in "customers_by_month.csv" none does.
    last = re.findall("[a-z]+", f"none {table.name.lower().partition('.')[0]}")[-1]
    repeats = {noun for _, _, noun in keys}
    return "row" if (noun := _BY_PLURAL.get(last, "row")) in repeats else noun
