"""New rows with their groups, and all that a user should know of how they got them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from aco_core.arrays import Labels, Mask, frozen, sample_rows
from aco_core.engine.partition import astray
from aco_core.errors import InputError
from aco_core.files import Source
from aco_core.phrases import amount, counted, listed, names, one_line, quoted, share
from aco_core.preparation.answers import rank_among
from aco_core.preparation.column_roles import MOST_ANSWERS
from aco_core.preparation.dataset import Dataset
from aco_core.preparation.dates import days_covered
from aco_core.preparation.entities import Aggregation
from aco_core.preparation.recoding import Recoded
from aco_core.preparation.sampling import pieces, sample_size
from aco_core.preparation.transform import Encoding, Transform
from aco_core.reading.further_rows import FurtherRows, further_rows
from aco_core.reading.table import Table
from aco_core.results.assigning.differences import differences
from aco_core.results.assigning.misfits import MANY, misfit_test, shifted_columns
from aco_core.results.grouping import Grouping
from aco_core.tables.base_table import BaseTable
from aco_core.tables.levels import level_key, levels_of, places_among
from aco_core.tables.non_detects import NON_DETECT
from aco_core.tables.roles import Role

NAMED_COLUMNS = 5
OTHER_PERIOD = 1.4
_TREATMENTS = {
    "auto": "filled from similar ones of the first rows",
    "zero": "filled from similar ones of the first rows, unless they were blank numbers",
    "median": "filled with the first rows' median",
    "drop": "not filled, as in the first table",
}


class ShiftWarning(UserWarning):
    """The new rows as a whole are unlike those in which the groups were found.

    Examples
    --------
    >>> import warnings
    >>> from aco_core import analyse, load_dataset
    >>> flowers = load_dataset("iris").table.frame.iloc[:, :4]
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     groups = analyse(flowers).assign(flowers * 10)  # in millimetres
    >>> caught[0].category is ShiftWarning
    True
    """


@dataclass(frozen=True, eq=False)
class Assignment:
    table: Table
    groups: Labels
    """For every row its group from 0, or -1 where too many cells are missing."""
    sizes: list[int]
    unlike: Mask
    """The rows that are unlike any group. They have the nearest one."""
    remarks: pd.Series
    """What is special about a row, for those rows of which something is."""
    notes: list[str]
    warnings: list[str]
    summary: str
    cases: BaseTable
    """`table`, or one with a row for each entity."""
    case_groups: Labels


def needed_columns(data: Dataset) -> list[str]:
    """Those that a file of new rows must have."""
    columns = data.entities.aggregation.sources(data.columns) if data.entities else data.columns
    sources = data.recoded.sources if data.recoded else {}
    return list(dict.fromkeys(sources.get(column, column) for column in columns))


def assign(grouping: Grouping, source: Source | Table | pd.DataFrame, **reading: Any) -> Assignment:
    further = further_rows(grouping.data.table, needed_columns(grouping.data), source, **reading)
    found = _of_records(grouping, further)
    return replace(found, warnings=[*differences(grouping.data, further), *found.warnings])


def _of_records(grouping: Grouping, further: FurtherRows) -> Assignment:
    data = grouping.data
    if data.entities is None:
        _check_numbers(further, [feature.encoding for feature in data.features])
    else:
        averaged = data.entities.aggregation.averaged
        _check_numbers(further, [Encoding(c, codes=codes) for c, codes in averaged.items()])
    as_asked = further.as_asked
    recoded = Recoded.of(as_asked, data.recodings)
    records = recoded.table if recoded else as_asked
    if data.entities is None:
        return _assigned(grouping, further.table, records.frame[data.columns])
    how = data.entities.aggregation
    new = how.apply(records)
    if not len(new.table.frame):
        raise InputError(f"No row has a value for {quoted(how.key)}.")
    found = _assigned(grouping, further.table, new.table.frame[data.columns])
    remarks = found.remarks.reindex(new.of_rows).set_axis(range(len(new.of_rows)))
    remarks[new.of_rows < 0] = f"empty: {one_line(how.key, 40)}"
    notes = [f"Its {len(new.of_rows):,} rows make {counted(len(found.groups), data.noun)}."]
    if keyless := int((new.of_rows < 0).sum()):
        notes.append(f"Rows without {quoted(how.key)} ({keyless:,}) get no group.")
    return replace(
        found,
        cases=new.table,
        groups=frozen(new.for_each_row(found.groups, -1)),
        unlike=frozen(new.for_each_row(found.unlike, False)),
        remarks=remarks.dropna(),
        notes=[*notes, *found.notes],
        warnings=[*_other_period(how, data.table.frame, further.frame)] or found.warnings,
    )


def _other_period(how: Aggregation, first: pd.DataFrame, new: pd.DataFrame) -> Iterator[str]:
    if how.log and how.log.date:
        then, now = (days_covered(frame[how.log.date]) for frame in (first, new))
        if not now:
            raise InputError(f"{quoted(how.log.date)} holds no date.")
        if max(then / now, now / then) > OTHER_PERIOD:
            yield (
                f"This log covers {counted(now, 'day')}, and the first covered {then:,}. Counts "
                "and totals grow with the period, so these groups are not comparable."
            )


def _assigned(grouping: Grouping, table: Table, frame: pd.DataFrame) -> Assignment:
    """`frame` has the clustered columns, and a row for each case."""
    data, noun = grouping.data, grouping.data.noun
    transform = data.transform or Transform(tuple(map(Encoding, data.columns)))
    encodings = [_with_further_answers(data, one, frame[one.column]) for one in transform.encodings]
    encodings = [_with_further_codes(data, one, frame[one.column]) for one in encodings]
    transform = replace(transform, encodings=tuple(encodings))
    groups, unlike, gaps, shifted = _placed(grouping, transform, frame)
    rows = np.flatnonzero(groups >= 0)
    for encoding in (one for one in encodings if one.further_ranks):  # they are no misfits
        unlike &= places_among(frame[encoding.column], (*dict(encoding.further_ranks),)) < 0

    unseen = gaps & np.column_stack(
        [
            levels_of(frame[e.column])[0] >= 0 if e.levels else np.zeros(len(frame), np.bool_)
            for e in transform.encodings
        ]
    )
    treated = (groups >= 0)[:, None] | (transform.missing == "drop")
    notes = [
        *table.notes,
        *_notes(frame, gaps & ~unseen & treated, unseen, transform.missing),
    ]
    if further := [
        f"{names([*dict(e.further_ranks)])} in {quoted(e.column)}"
        for e in encodings
        if e.further_ranks
    ]:
        notes.append(
            f"Answers that the first rows lacked got their place on the scale: {listed(further)}."
        )
    if left_out := len(frame) - len(rows):
        why = "a cell" if transform.missing == "drop" else "most cells"
        notes.append(f"Without a group, for lack of {why}: {counted(left_out, noun)}.")
    if strays := len(astray(data.points, grouping.searched.centroids, grouping.searched.labels)):
        notes.append(
            f"New rows go to the nearest group, though {strays:,} of the first rows did not."
        )
    warnings = [_shift(grouping, encoding, frame) for encoding in shifted]
    warnings += _lost_columns(frame, gaps, unseen)
    if not warnings and unlike.sum() > MANY * len(rows):
        lead = (
            f"{share(unlike.sum() / len(rows))} of the {data.nouns} are"
            if rows[1:].size
            else f"The {noun} is"
        )
        warnings.append(
            f"{lead} unlike any group. Check the units, and that this is the right file."
        )
    remarks = _remarks(frame, {"empty": gaps & ~unseen, "unseen value": unseen}, unlike)
    sizes = np.bincount(groups[rows], minlength=grouping.k).tolist()
    sorted_ = f"{len(rows):,} of " * bool(left_out) + counted(len(frame), noun)
    marked = (
        f" Unlike any group, so marked and put in the nearest: {counted(int(unlike.sum()), noun)}."
    )
    summary = f"Sorted {sorted_} into the groups.{marked * bool(unlike.any())}"
    groups = frozen(groups)
    return Assignment(
        table, groups, sizes, frozen(unlike), remarks, notes, warnings, summary, table, groups
    )


def _placed(
    grouping: Grouping, transform: Transform, frame: pd.DataFrame
) -> tuple[Labels, Mask, Mask, list[Encoding]]:
    """Each row's group, whether it is unlike any, and its gaps; and the columns that have shifted.

    It goes piece by piece, and keeps only a sample of the points.
    """
    n, width, is_misfit = len(frame), len(transform.features), misfit_test(grouping)
    groups, unlike = np.full(n, -1, np.int32), np.zeros(n, np.bool_)
    gaps = np.zeros((n, len(transform.encodings)), np.bool_)
    step, kept, kept_groups = -(-n // sample_size(n, width)), [], []
    for piece in pieces(n, width):
        values = transform.read(frame.iloc[piece])
        gaps[piece] = transform.gaps(values)
        rows = transform.usable_rows(gaps[piece])
        is_filled = np.isnan(values := values[rows])
        points = transform.points_of(transform.filled(values))
        groups[piece][rows] = labels = grouping.place(points)
        unlike[piece][rows] = is_misfit(points)
        sampled = sample_rows(len(rows), -(-len(rows) // step))
        kept.append(np.where(is_filled[sampled], np.nan, points[sampled]))
        kept_groups.append(labels[sampled])
    shifted = shifted_columns(grouping, np.vstack(kept), np.concatenate(kept_groups))
    return groups, unlike, gaps, shifted


def _with_further_answers(data: Dataset, encoding: Encoding, cells: pd.Series) -> Encoding:
    """An answer that the first rows had, but that was left out of the order, stays missing."""
    if encoding.role is not Role.ORDERED or not encoding.levels:
        return encoding
    new = levels_of(cells[places_among(cells, encoding.levels) < 0])[1][:MOST_ANSWERS]
    seen = {*map(level_key, levels_of(data.cases.frame[encoding.column])[1])} if new else set()
    ranks = {one: rank_among(encoding.levels, one) for one in new if level_key(one) not in seen}
    placed = tuple((answer, rank) for answer, rank in ranks.items() if rank is not None)
    return replace(encoding, further_ranks=placed)


def _with_further_codes(data: Dataset, encoding: Encoding, cells: pd.Series) -> Encoding:
    """990 is no direction, though it could be wound round to one."""
    if encoding.cycle is None:
        return encoding
    straight, period = replace(encoding, cycle=None), encoding.cycle.period
    first, new = straight.read(data.cases.frame[encoding.column]), straight.read(cells)
    odd = new[(new < np.nanmin(first) - period) | (new > np.nanmax(first) + period)]
    is_wound = np.nanmax(first) - np.nanmin(first) > 1.01 * period  # as hours since a start are
    return encoding if is_wound else replace(encoding, codes=(*encoding.codes, *np.unique(odd)))


def _check_numbers(further: FurtherRows, encodings: list[Encoding]) -> None:
    table, encodings = further.table, [e for e in encodings if e.column in further.columns]
    numeric = [further.columns[e.column] for e in encodings if not e.levels]
    for column in numeric:
        words = table.spelled.get(column, pd.Series()).dropna()
        is_lost = column in table.frame and table.frame[column].isna().all()
        if is_lost and (levels := [w for w in levels_of(words)[1] if not re.match(NON_DETECT, w)]):
            raise InputError(
                f"{quoted(column)} holds text, such as {quoted(levels[0])}, "
                "but was clustered as numbers."
            )
    table.check_sizes(further.columns[e.column] for e in encodings if not (e.levels or e.codes))


def _notes(frame: pd.DataFrame, empty: Mask, unseen: Mask, missing: str) -> Iterator[str]:
    if empty.any():
        where = names(frame.columns[empty.any(axis=0)].tolist())
        yield f"Empty cells ({int(empty.sum()):,}, in {where}) were {_TREATMENTS[missing]}."
    found = [
        f"{names(levels_of(frame[column][rows])[1], 3)} in {quoted(column)}"
        for column, rows in zip(frame, unseen.T, strict=True)
        if rows.any()
    ]
    if found:
        yield (
            f"Values that the groups were not made from count as empty, and were "
            f"{_TREATMENTS[missing]}: {listed(found, NAMED_COLUMNS)}."
        )


def _lost_columns(frame: pd.DataFrame, gaps: Mask, unseen: Mask) -> Iterator[str]:
    if len(frame) < 2:
        return
    if recoded := frame.columns[unseen.mean(axis=0) > 0.5].tolist():
        yield f"Most values of {names(recoded)} are new. Is it coded otherwise?"
    if empty := frame.columns[(gaps & ~unseen).all(axis=0)].tolist():
        yield f"There is no value at all in {names(empty)}, which the groups are based on."


def _shift(grouping: Grouping, encoding: Encoding, frame: pd.DataFrame) -> str:
    def middle_half(cells: pd.Series) -> str:
        values = list(map(encoding.as_written, np.nanquantile(encoding.read(cells), [0.25, 0.75])))
        digits = next((d for d in range(3, 15) if amount(values[0], d) != amount(values[1], d)), 6)
        return " to ".join(dict.fromkeys(amount(value, digits) for value in values))

    now, then = frame[encoding.column], grouping.data.cases.frame[encoding.column]
    return (
        f"{quoted(encoding.column)} has shifted: it is typically {middle_half(now)} here, and was "
        f"{middle_half(then)}. If it is in other units, these groups are wrong."
    )


def _remarks(frame: pd.DataFrame, kinds: dict[str, Mask], unlike: Mask) -> pd.Series:
    columns = np.array([one_line(column, 40) for column in frame], object)
    flags = np.column_stack([unlike, *kinds.values()])
    rows = np.flatnonzero(flags.any(axis=1))
    _, firsts, patterns = np.unique(
        np.packbits(flags[rows], axis=1), axis=0, return_index=True, return_inverse=True
    )
    texts = [
        "; ".join(
            ["unlike any group"] * int(unlike[row])
            + [
                f"{kind}: {listed(columns[at[row]].tolist())}"
                for kind, at in kinds.items()
                if at[row].any()
            ]
        )
        for row in rows[firsts]
    ]
    return pd.Series(np.array(texts, object)[patterns.ravel()], index=rows, dtype=object)
