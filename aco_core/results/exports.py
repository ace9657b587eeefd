"""The tables that a run can be taken away as. Clusters and rows are numbered from 1."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import PurePath

import numpy as np
import pandas as pd

from aco_core.arrays import Labels
from aco_core.preparation.dataset import Dataset
from aco_core.reading.separator_names import separator_of
from aco_core.results.assigning.assignment import Assignment
from aco_core.results.run import Run
from aco_core.results.summary_sheets import moves_table, profile_sheet, waves_sheet
from aco_core.results.writing.export import Export
from aco_core.results.writing.formatted_sheet import FormattedSheet
from aco_core.results.writing.sheet import Sheet
from aco_core.tables.base_table import BaseTable


def file_stem(data: Dataset) -> str:
    return data.name or stem_of(data.title)


def stem_of(name: str) -> str:
    return re.sub(r"[^\w.-]+", "-", PurePath(name).stem).strip("-.") or "table"


def unused_name(name: str, taken: Iterable[str]) -> str:
    folded = {other.strip().casefold() for other in taken}
    while name.casefold() in folded:
        name += " (new)"
    return name


def _names(run: Run) -> list[str] | None:
    """The plain export of a table that was clustered as it stands has numbers alone."""
    return run.titles if run.data.choices or any(run.given_names.values()) else None


def _group_columns(groups: Labels, names: list[str] | None) -> pd.DataFrame:
    """A row for each of the table's. The cluster is empty where a row was dropped."""
    frame = pd.DataFrame(index=range(len(groups)))
    labels = pd.Series(groups)[groups >= 0]
    frame["cluster"] = (labels + 1).astype("Int64")
    if names:
        frame["cluster name"] = labels.map(dict(enumerate(names)))
    return frame


def our_columns(run: Run) -> pd.DataFrame:
    frame = _group_columns(run.groups, _names(run))
    if run.data.outliers:
        is_outlier = np.isin(np.arange(len(run.case_groups)), run.data.outliers.rows)
        rows = np.flatnonzero(run.data.for_each_row(is_outlier, False))
        frame["outlier"] = pd.Series("yes", index=rows)
    if run.data.choices and run.k > 1:
        frame["cluster clarity"] = run.data.for_each_row(run.clarities[0].round(2), np.nan)
    return frame


def own_sheet(table: BaseTable) -> Sheet:
    """The user's file, or the best that a table without one gives back."""
    decimal = table.reading.decimal or "."
    if table.layout and table.load_grid:
        return Sheet(table.load_grid(), table.layout, table.frame, table.frame[[]], decimal)
    frame = table.frame.copy()
    for name, spelled in table.spelled.items():
        frame[name] = frame[name].astype(object).where(spelled.isna(), spelled)
    return Sheet.of(frame, decimal)


def _with_columns(table: BaseTable, ours: pd.DataFrame) -> Sheet:
    sheet = own_sheet(table)
    taken = [*sheet.frame, *(name for row in sheet.header_rows for name in row)]
    return replace(sheet, added=ours.rename(columns=lambda name: unused_name(name, taken)))


def labelled_sheet(run: Run) -> Sheet:
    return _with_columns(run.data.table, our_columns(run))


def assigned_columns(run: Run, assignment: Assignment) -> pd.DataFrame:
    """Always the same four, so that a program can rely on them."""
    frame = _group_columns(assignment.groups, run.titles)
    frame["outlier"] = pd.Series("yes", index=np.flatnonzero(assignment.unlike), dtype=object)
    frame["cluster note"] = assignment.remarks
    return frame


def assignment_export(run: Run, assignment: Assignment) -> Export:
    """The new rows as they came, with their groups."""
    sheet = _with_columns(assignment.table, assigned_columns(run, assignment))

    def more() -> dict[str, Sheet | FormattedSheet]:
        sheets: dict[str, Sheet | FormattedSheet] = {}
        if run.data.entities:
            sheets[run.data.nouns] = _entity_sheet(run, assignment.cases, assignment.case_groups)
        if any(assignment.sizes):
            sheets["then and now"] = waves_sheet(waves := run.waves(assignment))
            if waves.moves:
                sheets["moves"] = Sheet.of(moves_table(waves.moves, run.titles))
        return sheets

    return Export({"clusters": sheet}, separator_for(assignment.table), more)


def _entity_sheet(run: Run, cases: BaseTable, groups: Labels) -> Sheet:
    """What the lines of a log were summed up to, so that every figure can be checked."""
    ours = _group_columns(groups, run.titles)
    return Sheet.of(cases.frame.join(ours.rename(columns=lambda n: unused_name(n, cases.frame))))


def export_assignment(run: Run, assignment: Assignment, xlsx: bool = False) -> bytes:
    return assignment_export(run, assignment).as_bytes(xlsx)


def centroid_table(run: Run) -> pd.DataFrame:
    """In the file's own units: an ordered answer as its mean rank, a category as shares."""
    frame = pd.DataFrame(run.means, columns=[feature.name for feature in run.data.features])
    about = {
        "cluster": list(range(1, run.k + 1)),
        "name": _names(run) or run.names,
        "rows": run.sizes,
    } | ({} if run.weights is None else {"weighted share": run.shares})
    titled = {unused_name(name, frame.columns): values for name, values in about.items()}
    return pd.concat([pd.DataFrame(titled), frame], axis=1)


def pheromone_table(run: Run) -> pd.DataFrame:
    is_square = run.result.params.description.has_pair_trail
    classes = range(run.pheromone.shape[1])  # the search's, before any merge or split
    noun, places = ("row", run.data.rows) if is_square else ("cluster", classes)
    frame = pd.DataFrame(run.pheromone, columns=[f"{noun} {place + 1}" for place in places])
    frame.insert(0, "row", run.data.rows + 1)
    return frame


def history_table(run: Run) -> pd.DataFrame:
    columns = ["best W", "lowest ant W", "median ant W", "highest ant W"]
    frame = pd.DataFrame(run.result.history, columns=columns)
    frame.insert(0, "iteration", np.arange(1, len(frame) + 1))
    return frame


_OUR_TABLES: dict[str, Callable[[Run], pd.DataFrame]] = {
    "centroids": centroid_table,
    "pheromone": pheromone_table,
    "history": history_table,
}
TABLES = ("clusters", *_OUR_TABLES)


def export_name(data: Dataset) -> str:
    return f"{file_stem(data)}-clusters{text_ending(data.table)}"


def separator_for(table: BaseTable, what: str = "clusters") -> str:
    """The file's own for its table; otherwise one that the user's Excel is likely to split at."""
    own = separator_of(table.reading.separator or "none")
    is_file = what == "clusters" and table.has_file
    return own if own and is_file else ";" if own == ";" or table.reading.decimal == "," else ","


def text_ending(table: BaseTable) -> str:
    """Of the table with clusters, as separated text."""
    given, separator = PurePath(table.name).suffix.lower(), separator_for(table)
    if separator == "\t":
        return given if given in (".csv", ".txt", ".tab") else ".tsv"
    return ".txt" if separator == " " else ".csv"


def table_export(run: Run, what: str) -> Export:
    """One of `TABLES`. Text keeps the decimal mark of the user's file, which their Excel reads."""
    data, decimal = run.data, run.data.table.reading.decimal or "."
    if what != "clusters":
        sheet = Sheet.of(_OUR_TABLES[what](run), decimal)
        return Export({what: sheet}, separator_for(data.table, what))

    def more() -> dict[str, Sheet | FormattedSheet]:
        sheets: dict[str, Sheet | FormattedSheet] = {
            "centroids": Sheet.of(centroid_table(run), decimal),
            "profile": profile_sheet(run),
        }
        if data.entities:
            sheets[data.nouns] = _entity_sheet(run, data.cases, run.case_groups)
        return sheets

    return Export({what: labelled_sheet(run)}, separator_for(data.table), more)


def export_table(run: Run, what: str, xlsx: bool = False) -> bytes:
    return table_export(run, what).as_bytes(xlsx)
