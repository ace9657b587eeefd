"""The built-in sets as tables."""

from __future__ import annotations

import hashlib
import threading
from dataclasses import replace

import numpy as np
import pandas as pd

from aco_core.datasets import download
from aco_core.datasets.entries import (
    CATALOGUE,
    CLASS,
    DOWNLOADED_SETS,
    Entry,
    column_names,
    entry_of,
    shipped_file,
)
from aco_core.preparation.dataset import Dataset
from aco_core.preparation.findings import Kind
from aco_core.preparation.plain import prepare_plainly
from aco_core.reading.table import Table

_TABLE_DIGESTS = {
    "a1": "d10627d748d7cfc1",
    "a2": "23d91edfb45b8361",
    "a3": "8f506b58c1f4b90c",
    "s1": "a73c5dd7553d5dce",
    "s2": "d760e0781f7af660",
    "s3": "6f8d74671ff9bef0",
    "s4": "358e029795536196",
}


def _frame_of(entry: Entry) -> pd.DataFrame:
    """Its last column is the label."""
    if entry.generate:
        points, classes = entry.generate()
    elif entry.name in DOWNLOADED_SETS:
        points = np.loadtxt(download.fetch(f"{entry.name}.data.gz"))
        classes = np.loadtxt(download.fetch(f"{entry.name}.labels0.gz"), np.intp) - 1
    else:
        return pd.read_csv(shipped_file(entry.name), engine="pyarrow")  # exact in every digit
    frame = pd.DataFrame(points, columns=column_names(points.shape[1]))
    return frame.assign(**{CLASS: classes + 1})


def load_dataset(name: str) -> Dataset:
    """A built-in set with its K, labels, reference W and credit.

    Parameters
    ----------
    name : str
        Such as "twelve", "iris" or "s1". `aco-cluster datasets` lists them all. The A and S sets
        are downloaded on first use.

    Returns
    -------
    Dataset

    Examples
    --------
    >>> load_dataset("iris").points.shape
    (150, 4)
    """
    entry = entry_of(name)
    frame = _frame_of(entry)
    data = Table(frame, name=entry.title).to_dataset(
        frame.columns[:-1].tolist(), label=frame.columns[-1]
    )
    return _as_set(data, entry, entry.reference_w)


def _as_set(data: Dataset, entry: Entry, reference_w: float | None) -> Dataset:
    """That a set's own classes are not clustered goes without saying."""
    classes = (data.table.frame.columns[-1],)
    findings = tuple(f for f in data.findings if (f.kind, f.columns) != (Kind.LEFT_OUT, classes))
    data = replace(data, findings=findings, notes=[finding.sentence for finding in findings])
    return replace(data, name=entry.name, k=entry.k, reference_w=reference_w, credit=entry.credit)


_shared: dict[str, Dataset] = {}
_loading = {name: threading.Lock() for name in CATALOGUE}


def shared_dataset(name: str) -> Dataset:
    """Like `load_dataset`, but one copy for all callers, who must leave it as it is."""
    if name not in CATALOGUE:
        return shared_dataset(load_dataset(name).name or "")
    with _loading[name]:  # a class asks all at once
        if name not in _shared:
            _shared[name] = load_dataset(name)
    return _shared[name]


def as_claimed_set(data: Dataset, name: object) -> Dataset | None:
    """With the set's name, K, reference and credit, if it has that table. Nothing is fetched."""
    frame = data.table.frame
    if not isinstance(name, str) or name not in CATALOGUE:
        return None
    if name in DOWNLOADED_SETS:
        if len(data.table.numeric_columns) < frame.shape[1]:
            return None
        numbers = np.ascontiguousarray(frame.to_numpy(np.float64, na_value=np.nan), "<f8")
        is_same = hashlib.sha256(numbers.data).hexdigest()[:16] == _TABLE_DIGESTS[name]
    else:
        is_same = _is_same_table(frame, shared_dataset(name).table.frame)
    return _prepared_set(data, CATALOGUE[name]) if is_same else None


def _is_same_table(frame: pd.DataFrame, known: pd.DataFrame) -> bool:
    """Up to rounding, as generated sets can differ by that between machines."""
    try:
        pd.testing.assert_frame_equal(
            frame, known, check_dtype=False, check_column_type=False, rtol=1e-9, atol=0
        )
    except (AssertionError, TypeError):
        return False
    return True


def prepared_again(
    data: Dataset, columns: list[str] | None, scale: str, missing: str, label: str | None
) -> Dataset:
    """Prepare the same table another way. The reference W holds only for the very same points."""
    again = prepare_plainly(data.table, columns, scale, missing, label)
    if data.name not in CATALOGUE:
        return replace(again, title=data.title, credit=data.credit)
    return _prepared_set(again, CATALOGUE[data.name])


def _prepared_set(data: Dataset, entry: Entry) -> Dataset:
    is_untouched = replace(data, name=entry.name).is_untouched
    return _as_set(data, entry, entry.reference_w if is_untouched else None)
