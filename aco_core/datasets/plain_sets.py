"""The built-in sets as points alone, which needs no pandas."""

from __future__ import annotations

from functools import cache

import numpy as np

from aco_core.datasets.entries import CLASS, DOWNLOADED_SETS, column_names, entry_of, shipped_file
from aco_core.errors import InputError
from aco_core.point_set import PlainSet


def plain_set(name: str) -> PlainSet:
    """One copy for all callers, with the very points of `load_dataset`."""
    return _loaded(entry_of(name).name)


@cache
def _loaded(name: str) -> PlainSet:
    entry = entry_of(name)
    if name in DOWNLOADED_SETS:
        raise InputError(f"{entry.title} is not ours to pass on, so only the dashboard has it.")
    if entry.generate:
        points, classes = entry.generate()
        columns, label, cells = column_names(points.shape[1]), CLASS, classes + 1
    else:
        table = np.loadtxt(shipped_file(name), str, delimiter=",", encoding="utf-8")
        *columns, label = table[0].tolist()
        points, cells = table[1:, :-1].astype(np.float64), table[1:, -1]
    names, labels = np.unique(cells, return_inverse=True)
    about = entry.title, name, entry.k, entry.reference_w, entry.credit
    classes_of = label, labels.astype(np.int32), [str(one) for one in names]
    return PlainSet(points, *about, tuple(columns), *classes_of)
