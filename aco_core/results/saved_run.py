"""A run as one file: a zip of JSON, Parquet and .npy. Nothing in it is pickled or executed."""

from __future__ import annotations

import io
import json
import zipfile
from copy import copy
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa

from aco_core import limits
from aco_core.datasets.catalogue import as_claimed_set
from aco_core.engine.changes import checked_change
from aco_core.engine.checks import as_points
from aco_core.engine.edits import Edit, Split
from aco_core.engine.params import Params
from aco_core.engine.settings import SEED, SETTINGS
from aco_core.engine.snapshot import Result
from aco_core.engine.starts import hashable
from aco_core.errors import InputError
from aco_core.files import Source, read_bytes
from aco_core.phrases import quoted
from aco_core.preparation.dataset import Dataset
from aco_core.reading.formats.archives import ZIP_ERRORS
from aco_core.reading.options import OPTION_NAMES, Options
from aco_core.reading.table import Table
from aco_core.results import saved_cells
from aco_core.results.refining import MOST_EDITS, checked_group, merge_of
from aco_core.results.run import Run
from aco_core.results.saved_analysis import analysed_dataset, analysis_record
from aco_core.results.saved_members import LARGEST_STORED, Members
from aco_core.tables.base_table import Reading

FORMAT = "aco-cluster run"
VERSION = 4
_DAMAGE = (*ZIP_ERRORS, LookupError, TypeError, AttributeError, OverflowError, pa.ArrowException)


def run_bytes(run: Run) -> bytes:
    data, table, result = run.data, run.data.table, run.searched
    layout, members = None, dict[str, bytes]()
    if table.layout and table.load_grid:
        layout, members = saved_cells.stored(table.load_grid(), table.layout)
    manifest = {
        "format": FORMAT,
        "version": VERSION,
        "table": {
            "name": table.name,
            "notes": table.notes,
            "reading": table.reading._asdict(),
            "overrides": table.overrides,
            "layout": layout,
        },
        "set": {key: getattr(data, key) for key in ("name", "k", "reference_w", "credit")},
        "preparation": data.preparation._asdict(),
        "analysis": analysis_record(data),
        "settings": result.params.record(),
        "seed": result.seed,
        "changes": result.changes,
        "group_names": [run.given_names.get(group, "") for group in range(run.k)],
        "kept_names": [run.kept_names.get(group, "") for group in range(run.k)],
        "outcome": run.outcome,
        "column_labels": run.column_labels,
        "units": run.units,
        "edits": [edit._asdict() for edit in run.edits],
        "lines": result.lines,
        "result": {
            key: getattr(result, key) for key in ("w", "inertia", "iterations", "steps", "finished")
        },
    }
    arrays = {key: getattr(result, key) for key in ("labels", "centroids", "history")}
    arrays |= {"pheromone": run.pheromone, "colours": run.unedited.colours}
    arrays |= {} if result.init is None else {"init": result.init}
    if data.choices and data.transform and data.transform.donors is not None:
        arrays["donors"] = data.transform.donors
    if data.rest:
        arrays["rest"] = np.isin(np.arange(len(data.cases.frame)), data.rest.rows)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("run.json", json.dumps(manifest, indent=1))
        archive.writestr("table.parquet", table.frame.to_parquet(index=False))
        archive.writestr("spelled.parquet", table.spelled.to_parquet(index=False))
        for name, member in members.items():
            archive.writestr(name, member)
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w", force_zip64=array.nbytes > 2**30) as file:
                np.save(file, array, allow_pickle=False)
    return content.getvalue()


def open_run(source: Source) -> Run:
    """Open a saved run. Its result is the stored one; nothing is clustered again.

    Parameters
    ----------
    source : path, bytes or file object
        A file that `--save` or "Save the run" wrote.

    Returns
    -------
    Run

    Examples
    --------
    >>> from aco_core import analyse
    >>> saved = run_bytes(analyse(b"spend\\n10\\n12\\n90\\n95\\n11", k=2))
    >>> open_run(saved).groups.tolist()
    [0, 0, 1, 1, 0]
    """
    content = read_bytes(source, limits.in_force().saved_run_bytes)
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = Members(archive)
            manifest = members.record("run.json")
            if manifest["format"] != FORMAT:
                raise KeyError("format")
            if manifest["version"] > VERSION:
                raise InputError(
                    f"This run has format version {manifest['version']}, from a newer "
                    "aco-cluster. Upgrade to open it."
                )
            return _run(members, manifest, _dataset(members, manifest))
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"This is not a saved run, or it is damaged ({error!s:.80}).") from error


def _table(members: Members, about: dict[str, Any]) -> Table:
    frame, spelled = members.frame("table.parquet"), members.frame("spelled.parquet", numbers=False)
    if len(spelled.columns) and (len(spelled) != len(frame) or not set(spelled) <= set(frame)):
        raise ValueError("its spelled cells do not fit the table")
    overrides = about["overrides"]
    table = Table(
        frame=frame,
        notes=[str(note) for note in about["notes"]],
        name=str(about["name"]),
        reading=_reading(about["reading"]),
        spelled=spelled,
        overrides=None if overrides is None else _overrides(overrides),
    )
    if about.get("layout"):  # from version 3 on
        grid, layout = saved_cells.restored(about["layout"], members, frame)
        table = replace(table, layout=layout, load_grid=partial(copy, grid))
    return table


def _reading(record: dict[str, Any]) -> Reading:
    reading = Reading(**record)
    for name, value in reading._asdict().items():
        is_optional = name != "format" and value is None
        if not (is_optional or isinstance(value, int if name == "header" else str)):
            raise ValueError(f"its {name} is of the wrong type")
    return reading


def _overrides(record: dict[str, Any]) -> dict[str, Any]:
    """They end up in a snippet that the user will run."""
    known = {name: record[name] for name in OPTION_NAMES if name in record}
    Options.of(known)
    return known


def _dataset(members: Members, manifest: dict[str, Any]) -> Dataset:
    table, known = _table(members, manifest["table"]), manifest["set"]
    if record := manifest.get("analysis"):  # version 1 has none
        return analysed_dataset(table, record, members)
    data = table.to_dataset(**manifest["preparation"])
    if claimed := as_claimed_set(data, known["name"]):
        return claimed
    if known["name"]:
        note = f"This run calls its table {quoted(known['name'])}, but it is not that built-in set."
        return replace(data, table=replace(table, notes=[note, *table.notes]))
    return replace(
        data, k=known["k"] and SETTINGS["k"].check(known["k"]), credit=str(known["credit"])
    )


def _amount(value: Any) -> float:
    if not 0 <= float(value) <= LARGEST_STORED:
        raise ValueError(f"{value} cannot be a spread")
    return float(value)


def _run(members: Members, manifest: dict[str, Any], data: Dataset) -> Run:
    params, stored = Params.from_record(manifest["settings"]), manifest["result"]
    (n, p), k = data.points.shape, params.k
    limits.check_run((n, p), k)
    iterations = min(int(stored["iterations"]), params.max_iterations)
    has_start = "init.npy" in members
    result = Result(
        labels=members.array("labels", np.int32, (n,)),
        centroids=as_points(members.array("centroids", np.float64, (k, p))),
        w=_amount(stored["w"]),
        inertia=_amount(stored["inertia"]),
        iterations=iterations,
        # A run that was stopped within an iteration has no row for it.
        history=members.array("history", np.float64, (iterations, 4), (iterations - 1, 4)),
        params=params,
        seed=SEED.check(manifest["seed"]),
        changes=tuple(map(checked_change, manifest["changes"])),
        steps=max(int(stored["steps"]), 0),
        finished=bool(stored["finished"]),
        lines=tuple(map(_amount, manifest.get("lines", ()))),
        init=as_points(members.array("init", np.float64, (k, p))) if has_start else None,
    )
    colours = members.array("colours", np.intp, (k,))
    places = set(colours.tolist()) & set(range(limits.CLUSTERS))
    if set(result.labels.tolist()) != set(range(k)) or len(places) != k:
        raise ValueError("its classes do not fit K")
    params.description.check_rows(n)
    shape = n, n if params.description.has_pair_trail else k
    run = Run(data, result, members.array("pheromone", np.float64, shape), colours)
    run = run.labelled(manifest.get("column_labels"), manifest.get("units"))
    edits = manifest.get("edits", [])  # like the labels, from version 4 on
    if len(edits) > MOST_EDITS:
        raise ValueError("it has too many merges and splits")
    for record in edits:
        run = run.edited(_edit(run, record), keeps_titles=False)
    given, kept = (
        {group: str(name) for group, name in enumerate(names[: run.k]) if name}
        for names in (manifest["group_names"], manifest.get("kept_names", []))
    )
    run = replace(run, given_names=given, kept_names=kept)
    return run.with_outcome(manifest.get("outcome"))


def _edit(run: Run, record: dict[str, Any]) -> Edit:
    if "groups" in record:
        return merge_of(run, record["groups"])
    centroids = as_points(np.array(record["centroids"], np.float64))
    if centroids.shape != (2, run.data.points.shape[1]):
        raise ValueError("a split does not fit its points")
    return Split(checked_group(run, record["group"]), hashable(centroids))
