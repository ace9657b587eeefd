"""Ways in which a new file differs from the first, that its points would not show."""

from __future__ import annotations

from collections.abc import Iterator

import pandas as pd

from aco_core.phrases import listed, names, quoted
from aco_core.preparation.answers import is_no, is_yes
from aco_core.preparation.column_names import Name
from aco_core.preparation.dataset import Dataset
from aco_core.preparation.multi_select import parts_of
from aco_core.preparation.recoding import PERIODS, Recode, Recoding
from aco_core.preparation.recoding_rules import TICK
from aco_core.reading.further_rows import FurtherRows
from aco_core.tables.base_table import BaseTable
from aco_core.tables.levels import level_key, levels_of

COMMON = 0.05
"""A rarer new option is taken for what someone wrote under "Other"."""
_MOST_ANSWERS = 5000


def differences(data: Dataset, further: FurtherRows) -> Iterator[str]:
    first, new = data.table, further.frame
    unnamed = [column for column in new if Name(column).was_blank]
    if unnamed and (then := _width(first)) != (now := _width(further.table)):
        yield (
            f"This table has {now} columns, and the first had {then}. Those without a name, "
            f"such as {quoted(unnamed[0])}, were matched by their place; check that."
        )
    for one in data.recodings:
        if one.kind in PERIODS and one.column in new and (texts := one.unread(further.as_asked)):
            yield f"Could not read {names(texts)} in {quoted(one.column)}; they count as empty."
    for kind, find, treatment in (
        (Recode.TICKS, _other_ticks, "count as yes. If they mean no, leave those cells blank"),
        (Recode.OPTIONS, _other_options, "have no say. If they were renamed, use the old names"),
    ):
        found = [
            f"{names(strange, 3)} in {quoted(one.column)}"
            for one in data.recodings
            if one.kind is kind and one.column in new
            if (strange := find(one, first.frame[one.column], new[one.column]))
        ]
        if found:
            yield f"Answers that the first rows lacked {treatment}: {listed(found, 5)}."


def _width(table: BaseTable) -> int:
    empty = table.layout.empty_columns if table.layout else ()
    return sum(not Name(column).is_earlier_result for column in (*table.frame, *empty))


def _other_ticks(_: Recoding, first: pd.Series, new: pd.Series) -> list[str]:
    known = {*map(level_key, levels_of(first)[1])}
    return [
        text
        for text in levels_of(new)[1]
        if not (level_key(text) in known or is_no(text) or is_yes(text) or TICK.fullmatch(text))
    ]


def _other_options(recoding: Recoding, first: pd.Series, new: pd.Series) -> list[str]:
    def mentions(cells: pd.Series) -> pd.Series:
        counts = cells.dropna().astype(str).value_counts().head(_MOST_ANSWERS)
        pairs = [(p, n) for text, n in counts.items() for p in parts_of(text, recoding.separator)]
        return pd.DataFrame(pairs, columns=["part", "rows"]).groupby("part")["rows"].sum()

    known, counts = {*map(level_key, mentions(first).index)}, mentions(new)
    common = counts[counts >= COMMON * len(new)].index
    return [part for part in common if level_key(part) not in known]
