"""Which columns to recode. Each rule finds one kind, and says how sure it is."""

from __future__ import annotations

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from aco_core.arrays import sample_rows
from aco_core.preparation.answers import in_order, is_no, is_yes, yes_and_no
from aco_core.preparation.column_names import Name
from aco_core.preparation.dials import are_clock_times, are_compass_points
from aco_core.preparation.multi_select import find_options
from aco_core.preparation.recoding import Recode, are_blank, non_detects
from aco_core.tables.base_table import BaseTable
from aco_core.tables.levels import CODE_LIST, level_key, levels_of
from aco_core.tables.non_detects import PLAINLY

Rule = Callable[[BaseTable, list[str]], dict[str, bool]]
"""Of some columns, those that are of its kind, each with whether that is sure."""
FEWEST_ALIKE = 3
_JUDGED_ROWS, _JUDGED_COLUMNS = 20_000, 200
TICK = re.compile(r"[x×✓✔☑✅√•●○◯*+]\ufe0f?|ticked", re.I)
_CODES = re.compile(CODE_LIST)
_REGIONS = {"EMEA", "APAC", "APJ", "LATAM", "MEA", "MENA", "ANZ", "EU", "AF", "OC", "ROW"}
_LABORATORY = re.compile(
    r"(?i:[mµμun]g ?[/_] ?(k?g|[dm]?l|m3)|(\b|_)pp[mbt]\b|cfu|conc|nitr|sulf|phosph|chlor)"
    r"|(\b|_)(Al|As|Ba|Ca|Cd|Cr|Cu|Fe|Hg|Mg|Mn|Ni|Pb|Zn|NO[23]|NH4|PO4|SO4)(\b|_)"
)
_PIVOT = re.compile(
    r"(?i)row labels|zeilenbeschriftungen|étiquettes de lignes|etiquetas de fila|rótulos de linha"
    r"|etichette di riga|rijlabels|行标签|行ラベル|grand total|gesamtergebnis|total g[eé]n[eé]ral"
    r"|(sum|count|counta) of .+|(summe|anzahl) von .+|somme de .+|suma de .+"
)


def _ticks(table: BaseTable, columns: list[str]) -> dict[str, bool]:
    """One value and blanks. A constant with a few gaps is that too, so it takes a further sign."""
    marks, blanks = {}, {}
    for column in columns:
        cells = table.column(column)
        if table.is_numeric(column):
            first = table.numbers(column)[:200]
            if np.fmin.reduce(first) < np.fmax.reduce(first):
                continue
        elif cells.head(200).nunique() > 5:
            continue
        codes, levels = levels_of(cells)
        are_ticks = len(levels) > 1 and all(TICK.fullmatch(level_key(one)) for one in levels)
        if (are_ticks or (len(levels) == 1 and not is_no(levels[0]))) and (codes < 0).sum() > 1:
            marks[column], blanks[column] = level_key(levels[0]), codes < 0
    telling = [
        column
        for column, mark in marks.items()
        if is_yes(mark) or TICK.fullmatch(mark) or (mark[1:] and mark in level_key(column))
    ]
    open_often = [column for column in marks if blanks[column].mean() >= 0.1]
    patterns = {blanks[column].tobytes() for column in open_often}
    others = open_often if len(patterns) >= FEWEST_ALIKE else []
    return dict.fromkeys(others, False) | dict.fromkeys(telling, len(telling) > 1)


def _options(table: BaseTable, columns: list[str]) -> dict[str, bool]:
    found = {}
    for column in (column for column in columns if not table.is_numeric(column)):
        cells = table.frame[column].iloc[sample_rows(len(table.frame), _JUDGED_ROWS)]
        levels = levels_of(cells)[1]
        are_codes = all(map(_CODES.fullmatch, levels)) and any("," in one for one in levels)
        if (listed := find_options(cells, are_codes)) and (are_codes or not in_order(levels)):
            found[column] = len(listed[1]) > 3 and "/" not in listed[0]
    return found


def _na_among_its_like(table: BaseTable, columns: list[str]) -> dict[str, bool]:
    """North America, Namibia or sodium. R writes NA for a gap, so other columns then have it."""
    peers, means_missing = {}, False
    for column in (column for column in columns if not table.is_numeric(column)):
        cells = table.frame[column]
        for spelling, form in (("NA", "[A-Z]{2,5}"), ("Na", "[A-Z][a-z]?")):
            if not (cells == spelling).any():
                continue
            levels = levels_of(cells)[1]
            is_alike = len(levels) > 1 and all(re.fullmatch(form, level) for level in levels)
            if is_alike and not (yes_and_no(levels) or in_order(levels)):
                peers[column] = levels
            else:
                means_missing = True
    means_missing |= bool(peers) and table.frame[table.numeric_columns].isna().any(axis=None)
    found = {column: not _REGIONS.isdisjoint(levels) for column, levels in peers.items()}
    return {
        column: sure
        for column, sure in found.items()
        if sure or not means_missing or Name(column).entity == "country"
    }


def _non_detects(table: BaseTable, columns: list[str]) -> dict[str, bool]:
    """ND also means "no data", so it counts only among concentrations or plainer marks."""
    marks = {
        c: non_detects(table, c) for c in columns if c in table.spelled and table.is_numeric(c)
    }
    found = {c: bool(m.str.match(f"(?i){PLAINLY}").any()) for c, m in marks.items() if len(m)}
    is_of_a_laboratory = bool(found) and (
        any(found.values())
        or any(map(_LABORATORY.search, table.frame.columns))
        or any(cells.dropna().head(500).str.match("<").any() for _, cells in table.spelled.items())
    )
    return {
        column: sure
        for column, sure in found.items()
        if is_of_a_laboratory or ((marks[column] == "ND").all() and not Name(column).is_amount)
    }


def _blanks_for_zero(table: BaseTable, columns: list[str]) -> dict[str, bool]:
    """A pivot table has a blank where nothing was summed, and so has no zeros."""
    numeric = [column for column in columns if table.is_numeric(column)]
    gappy = [column for column in numeric if np.isnan(table.numbers(column)).any()]
    amounts = [column for column in gappy if not Name(column).is_reading]
    found = _zeros_among(table, gappy)
    return found if found or amounts == gappy else _zeros_among(table, amounts)


def _zeros_among(table: BaseTable, gappy: list[str]) -> dict[str, bool]:
    if len(gappy) < 2:
        return {}
    rows = sample_rows(len(table.frame), _JUDGED_ROWS)
    judged = [gappy[at] for at in sample_rows(len(gappy), _JUDGED_COLUMNS)]
    values = table.frame[judged].iloc[rows].astype(np.float64)
    is_pivot = any(map(_PIVOT.fullmatch, [*table.frame, *_titles(table)]))
    if (values == 0).mean(axis=None) > 0.01 * is_pivot:
        return {}
    if not (is_pivot or _is_like_a_pivot(values)):
        return {}
    return {column: False for column in gappy if are_blank(table, column).any()}


def _titles(table: BaseTable) -> list[str]:
    return [row.cells[0].strip() for row in table.glimpse[:3] if row.cells]


def _is_like_a_pivot(values: pd.DataFrame) -> bool:
    """Amounts of one kind, whose blanks are too many or too orderly to be accidents."""
    blank, known = values.isna(), pd.Series(values.to_numpy().ravel()).dropna()
    if values.shape[1] < FEWEST_ALIKE or blank.mean(axis=None) < 0.25 or not known.min() > 0:
        return False
    names, medians = [Name(column) for column in values], values.median()
    is_series = all(re.search(r"(19|20)\d\d", name.text) for name in names)
    is_whole = bool((known % 1 == 0).all())
    are_counts = is_whole and (known == 1).mean() >= 1.3 * (known == 2).mean() > 0
    are_marks = is_whole and known.max() <= 100 and not are_counts
    if is_series or are_marks or medians.max() > 30 * medians.min():
        return False
    if any(name.is_reading for name in names) or blank.all(axis=1).mean() > 0.1:
        return False
    reach_zero = known.quantile(0.02) < 0.2 * known.median()
    exclude_each_other = blank.corr().min(axis=None) < -max(0.25, 4 / len(blank) ** 0.5)
    return bool(are_counts or exclude_each_other or (reach_zero and blank.mean(axis=None) >= 0.45))


def _clock_times(table: BaseTable, columns: list[str]) -> dict[str, bool]:
    texts = (column for column in columns if not table.is_numeric(column))
    return {column: True for column in texts if are_clock_times(table.column(column))}


def _compass_points(table: BaseTable, columns: list[str]) -> dict[str, bool]:
    named = (c for c in columns if not table.is_numeric(c) and Name(c).is_angle)
    return {column: True for column in named if are_compass_points(table.column(column))}


RULES: dict[Recode, Rule] = {
    Recode.LOW: _non_detects,
    Recode.TICKS: _ticks,
    Recode.OPTIONS: _options,
    Recode.NA: _na_among_its_like,
    Recode.ZERO: _blanks_for_zero,
    Recode.CLOCK: _clock_times,
    Recode.COMPASS: _compass_points,
}
"""A column goes to the first that claims it."""
