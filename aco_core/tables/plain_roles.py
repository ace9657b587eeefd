"""Telling measurements from identifiers and class codes."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

_IDENTIFIER = re.compile(r"(?i:(^|[\W_])(id|uid|zip|zipcode|postcode)($|[\W_]))|[a-z](ID|Id)$")
_COUNTER = re.compile(r"(?i)(column 1|unnamed: 0|#|n[or]\.?|row|rownames|index|.*[\W_]n[or]\.?)")
_CLASS = re.compile(r"(?i)(^|[\W_])(class|label|target|type|group|cluster|category|species)s?$")


class ColumnRoles(NamedTuple):
    identifiers: list[str]
    class_codes: list[str]
    mostly_empty: list[str]


def guess_roles(numbers: pd.DataFrame, all_columns: list[str]) -> ColumnRoles:
    roles = ColumnRoles([], [], [])
    for name in numbers.columns:
        column = numbers[name].to_numpy(np.float64)
        values = column[~np.isnan(column)]
        if len(values) < len(column) / 2:
            roles.mostly_empty.append(name)
        elif numbers[name].dtype.kind != "b" and (values == np.round(values)).all():
            at_edge = name in (all_columns[0], all_columns[-1])
            distinct = len(np.unique(values))
            small = np.abs(values).max() <= 100 and np.ptp(values) <= 2 * distinct
            few_codes = small and 2 <= distinct <= min(20, len(values) / 3)
            counts_up = bool((values[1:] == values[:-1] + 1).all() and distinct == len(values))
            if (
                _IDENTIFIER.search(name)
                or (counts_up and name == all_columns[0] and len(values) >= 10)
                or (counts_up and len(values) > 3 and _COUNTER.fullmatch(name))
            ):
                roles.identifiers.append(name)
            elif few_codes and (at_edge or _CLASS.search(name)):
                roles.class_codes.append(name)
    return roles
