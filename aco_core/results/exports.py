"""The tables that a run can be taken away as. Clusters and rows are numbered from 1."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from pathlib import PurePath

import numpy as np
import pandas as pd

from aco_core.data.dataset import Dataset
from aco_core.results.run import Run
from aco_core.results.spreadsheets import csv_bytes, xlsx_bytes
from aco_core.results.words import group_sizes


def file_stem(data: Dataset) -> str:
    return data.name or re.sub(r"[^\w.-]+", "-", PurePath(data.title).stem).strip("-.") or "table"


def _unused(name: str, taken: Iterable[str]) -> str:
    while name in taken:
        name += " (new)"
    return name


def labelled_table(run: Run) -> pd.DataFrame:
    """The user's table, every row in order. The cluster is empty where a row was dropped."""
    table = run.data.table
    frame = table.frame.copy()
    for name in table.spelled.columns:
        spelled = table.spelled[name]
        frame[name] = frame[name].astype(object).where(spelled.isna(), spelled)
    labels = pd.Series(run.groups)[run.groups >= 0]
    frame[_unused("cluster", frame.columns)] = (labels + 1).astype("Int64")
    if any(run.given_names.values()):
        frame[_unused("cluster name", frame.columns)] = labels.map(dict(enumerate(run.names)))
    if run.data.outliers:
        frame[_unused("outlier", frame.columns)] = pd.Series("yes", index=run.data.outliers.rows)
    return frame


def centroid_table(run: Run) -> pd.DataFrame:
    """In the file's own units: an ordered answer as its mean rank, a category as shares."""
    frame = pd.DataFrame(run.means, columns=[feature.name for feature in run.data.features])
    about = {"cluster": list(range(1, run.k + 1)), "name": run.names, "rows": group_sizes(run)}
    titled = {_unused(name, frame.columns): values for name, values in about.items()}
    return pd.concat([pd.DataFrame(titled), frame], axis=1)


def pheromone_table(run: Run) -> pd.DataFrame:
    frame = pd.DataFrame(run.pheromone, columns=[f"cluster {k + 1}" for k in range(run.k)])
    frame.insert(0, "row", run.data.rows + 1)
    return frame


def history_table(run: Run) -> pd.DataFrame:
    columns = ["best W", "lowest ant W", "median ant W", "highest ant W"]
    frame = pd.DataFrame(run.result.history, columns=columns)
    frame.insert(0, "iteration", np.arange(1, len(frame) + 1))
    return frame


TABLES: dict[str, Callable[[Run], pd.DataFrame]] = {
    "clusters": labelled_table,
    "centroids": centroid_table,
    "pheromone": pheromone_table,
    "history": history_table,
}


def export_table(run: Run, what: str, xlsx: bool = False) -> bytes:
    """One of `TABLES`. A CSV keeps the decimal mark of the user's file, which their Excel reads."""
    frame = TABLES[what](run)
    if not xlsx:
        return csv_bytes(frame, run.data.table.reading.decimal or ".")
    extra = {"centroids": centroid_table(run)} if what == "clusters" else {}
    return xlsx_bytes({what: frame} | extra)
