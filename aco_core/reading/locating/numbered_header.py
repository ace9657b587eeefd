"""Telling a header of years, months, hours or wavelengths from a first row of data."""

from __future__ import annotations

import re

import numpy as np

from aco_core.arrays import Floats
from aco_core.reading.locating.sample import Sample
from aco_core.reading.parsing.looks import Look
from aco_core.tables.grid import Row

ENOUGH_SIGNS = 2
_USUAL_NAMES = {"id", "name", "country", "region", "state", "city", "site", "station", "store"}
_USUAL_NAMES |= {"shop", "sample", "product", "item", "customer", "month", "hour", "year", "date"}
_BARE = re.compile(r"-?[0-9]{1,15}([.,][0-9]+)?")


def is_numbered_header(sample: Sample, row: Row, following: list[Row]) -> bool:
    """Its numbers must be in order, and unlike those below in further ways."""
    following = [other for other in following if other != row]  # a page may repeat it
    columns = [c for c, cell in enumerate(row) if _BARE.fullmatch(cell.strip())]
    if len(columns) < 2 or not following or {*sample.tally(row).numbers} - {*columns}:
        return _is_lone_year(sample, row, following, columns)
    values = _values(row, columns)
    below = np.array([_values(other, columns) for other in following])
    known = below[~np.isnan(below)]
    if _are_years(values).all() and np.diff(np.unique(values)).max(initial=0) <= 25:
        if not len(known) or _are_years(known).mean() < 0.5:
            return True
    elif len(columns) < 3 and not _names_its_labels(sample, row, following):
        return False
    order = _order(values)
    same_steps = np.isclose(np.diff(below), np.diff(values)).all(axis=1)
    if not order or same_steps.mean() >= 0.5:
        return False
    unusual_order = np.mean([_order(other) > 0 for other in below]) < 0.5
    whole = all(row[column].strip().lstrip("-").isdecimal() for column in columns)
    counts_from_zero = values.tolist() == list(range(len(values)))
    signs = [
        order > 1 and len(values) > 2,
        unusual_order and len(values) >= 6,
        unusual_order and len(values) >= 12,
        whole and (len(below) > 2 or counts_from_zero) and _are_fractions(following, columns),
        len(below) > 1 and _lies_far_off(values, below, spans=1 if len(below) > 2 else 10),
        len(values) > 2 and _are_years(values).all() and (order > 1 or not (values % 5).any()),
        row[0].strip().lower() in _USUAL_NAMES,
        _names_its_labels(sample, row, following),
    ]
    return sum(map(bool, signs)) >= ENOUGH_SIGNS


def _is_lone_year(sample: Sample, row: Row, following: list[Row], columns: list[int]) -> bool:
    """As in "country,2024"."""
    if len(columns) != 1 or sample.tally(row).numbers != columns or len(following) < 2:
        return False
    year, below = _values(row, columns), np.array([_values(other, columns) for other in following])
    unlike = _names_its_labels(sample, row, following) or _lies_far_off(year, below)
    labelled = bool(sample.labels) and sample.labels[0] < columns[0]
    return bool(1900 <= year[0] <= 2100 and not _are_years(below).any() and unlike and labelled)


def _values(row: Row, columns: list[int]) -> Floats:
    found = [_BARE.search(row[c].strip()) if c < len(row) else None for c in columns]
    return np.array([float(cell[0].replace(",", ".")) if cell else np.nan for cell in found])


def _are_years(values: Floats) -> np.ndarray:
    return (values >= 1800) & (values <= 2100) & (values == values.round())


def _order(values: Floats) -> int:
    """2 for equal steps, which may wrap round once as months do; 1 for rising or falling; or 0."""
    if np.isnan(values).any() or len(np.unique(values)) < len(values):
        return 0
    steps = np.diff(values)
    uneven = (np.abs(steps - np.median(steps)) > 1e-6).sum()
    if uneven <= (len(values) >= 6):
        return 2
    return int((steps > 0).all() or (steps < 0).all())


def _are_fractions(rows: list[Row], columns: list[int]) -> bool:
    found = [_BARE.search(row[c].strip()) for row in rows for c in columns if c < len(row)]
    numbers = [cell for cell in found if cell]
    return sum(bool(cell[1]) for cell in numbers) > 0.75 * len(numbers)


def _lies_far_off(values: Floats, below: Floats, spans: int = 1) -> bool:
    """Farther from its column's values than those are from each other, in most columns."""
    low, high = np.fmin.reduce(below), np.fmax.reduce(below)
    return bool((np.maximum(low - values, values - high) > spans * (high - low)).mean() > 0.75)


def _names_its_labels(sample: Sample, row: Row, following: list[Row]) -> bool:
    """Whether the row has a word over numbers, or a cell unlike the labels below it."""
    if sample.tally(row).words:
        return True
    for column in (label for label in sample.labels if label < sample.numeric[0]):
        shapes = {_shape(other[column]) for other in following if column < len(other)}
        own = "" if sample.look(row, column) is Look.EMPTY else _shape(row[column])
        if own not in shapes and len(following) > 1 and len(shapes) <= 2:
            return True
    return False


def _shape(text: str) -> str:
    """Ab and Abc are alike; A, ab and A1 are each of another shape."""
    first = next(iter(text.split()), "")
    marks = ("9" if c.isdigit() else "A" if c.isupper() else "a" for c in first if c.isalnum())
    return re.sub(r"(.)\1+", r"\1", "".join(marks))
