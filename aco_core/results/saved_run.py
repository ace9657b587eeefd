"""A run as one file: a zip of JSON, Parquet and .npy. Nothing in it is pickled or executed."""

from __future__ import annotations

import io
import json
import zipfile
from copy import copy
from dataclasses import asdict, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import parquet

from aco_core import limits
from aco_core.arrays import frozen
from aco_core.data.base_table import Reading
from aco_core.data.catalogue import CATALOGUE
from aco_core.data.dataset import Dataset
from aco_core.data.reading.formats.archives import ZIP_ERRORS
from aco_core.data.reading.options import OPTION_NAMES
from aco_core.data.table import Table
from aco_core.engine.changes import checked_change
from aco_core.engine.params import SEED, Params
from aco_core.engine.snapshot import Result
from aco_core.errors import InputError
from aco_core.files import Source, read_bytes
from aco_core.results import saved_cells
from aco_core.results.run import Run
from aco_core.results.saved_analysis import analysed_dataset, analysis_record

FORMAT = "aco-cluster run"
VERSION = 3
SUFFIX = ".acorun"
_DAMAGE = (*ZIP_ERRORS, LookupError, TypeError, AttributeError, OverflowError, pa.ArrowException)


def run_bytes(run: Run) -> bytes:
    data, table, result = run.data, run.data.table, run.result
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
        "settings": asdict(result.params),
        "seed": result.seed,
        "changes": result.changes,
        "group_names": [run.given_names.get(group, "") for group in range(run.k)],
        "kept_names": [run.kept_names.get(group, "") for group in range(run.k)],
        "outcome": run.outcome,
        "lines": result.lines,
        "result": {
            key: getattr(result, key) for key in ("w", "inertia", "iterations", "steps", "finished")
        },
    }
    arrays = {key: getattr(result, key) for key in ("labels", "centroids", "history")}
    arrays |= {"pheromone": run.pheromone, "colours": run.colours}
    arrays |= {} if result.init is None else {"init": result.init}
    if data.choices and data.transform and data.transform.donors is not None:
        arrays["donors"] = data.transform.donors
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("run.json", json.dumps(manifest, indent=1))
        archive.writestr("table.parquet", table.frame.to_parquet(index=False))
        archive.writestr("spelled.parquet", table.spelled.to_parquet(index=False))
        for name, member in members.items():
            archive.writestr(name, member)
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w") as file:
                np.save(file, array, allow_pickle=False)
    return content.getvalue()


def open_run(source: Source) -> Run:
    """Open a saved run. Its result is the stored one; nothing is clustered again."""
    content = read_bytes(source, limits.SAVED_RUN_BYTES)
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
            if unpacked > limits.SAVED_RUN_BYTES:
                limit = limits.SAVED_RUN_BYTES // limits.MB
                raise InputError(f"The saved run unpacks to more than the limit of {limit} MB.")
            manifest = json.loads(archive.read("run.json"))
            if manifest["format"] != FORMAT:
                raise KeyError("format")
            if manifest["version"] > VERSION:
                raise InputError(
                    f"This run has format version {manifest['version']}, from a newer "
                    "aco-cluster. Upgrade to open it."
                )
            return _run(archive, manifest, _dataset(archive, manifest))
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"This is not a saved run, or it is damaged ({error!s:.80}).") from error


def _frame(archive: zipfile.ZipFile, name: str) -> pd.DataFrame:
    file = parquet.ParquetFile(pa.BufferReader(archive.read(name)))
    limits.check_shape(file.metadata.num_rows, file.metadata.num_columns)
    truths = {pa.bool_(): pd.BooleanDtype()}.get  # or one with a gap would come back as objects
    frame: pd.DataFrame = file.read().to_pandas(ignore_metadata=True, types_mapper=truths)
    return frame


def _dataset(archive: zipfile.ZipFile, manifest: dict[str, Any]) -> Dataset:
    about, known = manifest["table"], manifest["set"]
    overrides = about["overrides"]
    table = Table(
        frame=_frame(archive, "table.parquet"),
        notes=[str(note) for note in about["notes"]],
        name=str(about["name"]),
        reading=Reading(**about["reading"]),
        spelled=_frame(archive, "spelled.parquet"),
        # These names end up in a snippet that the user will run.
        overrides=overrides and {k: overrides[k] for k in OPTION_NAMES if k in overrides},
    )
    if about.get("layout"):  # from version 3 on
        cells, lines = archive.read("cells.parquet"), archive.read("lines.parquet")
        grid, layout = saved_cells.restored(about["layout"], cells, lines, table.frame)
        table = replace(table, layout=layout, load_grid=partial(copy, grid))
    if record := manifest.get("analysis"):  # version 1 has none
        return analysed_dataset(table, record, partial(_donors, archive))
    return replace(
        table.to_dataset(**manifest["preparation"]),
        name=known["name"] if known["name"] in CATALOGUE else None,
        k=known["k"] and int(known["k"]),
        reference_w=known["reference_w"] and float(known["reference_w"]),
        credit=str(known["credit"]),
    )


def _donors(archive: zipfile.ZipFile, shape: tuple[int, int]) -> Any:
    return _array(archive, "donors", np.float64, shape, gappy=True)


def _array(
    archive: zipfile.ZipFile, name: str, kind: type, shape: tuple[int, ...], gappy: bool = False
) -> Any:
    """The shape is checked first: a forged header could ask for any amount of memory."""
    content = io.BytesIO(archive.read(f"{name}.npy"))
    np.lib.format.read_magic(content)
    stored = np.lib.format.read_array_header_1_0(content)[0]
    unfinished = name == "history" and stored == (shape[0] - 1, *shape[1:])
    if stored != shape and not unfinished:
        raise ValueError(f"{name} does not fit the data")
    content.seek(0)
    array = np.load(content, allow_pickle=False).astype(kind, casting="same_kind")
    if not (np.isfinite(array) | (gappy & np.isnan(array))).all():
        raise ValueError(f"{name} is not finite")
    return frozen(array)


def _run(archive: zipfile.ZipFile, manifest: dict[str, Any], data: Dataset) -> Run:
    params, stored = Params.from_mapping(manifest["settings"]), manifest["result"]
    (n, p), k = data.points.shape, params.k
    limits.check_run(n, k)
    iterations = min(int(stored["iterations"]), params.max_iterations)
    result = Result(
        labels=_array(archive, "labels", np.int32, (n,)),
        centroids=_array(archive, "centroids", np.float64, (k, p)),
        w=float(stored["w"]),
        inertia=float(stored["inertia"]),
        iterations=iterations,
        history=_array(archive, "history", np.float64, (iterations, 4)),
        params=params,
        seed=SEED.check(manifest["seed"]),
        changes=tuple(map(checked_change, manifest["changes"])),
        steps=int(stored["steps"]),
        finished=bool(stored["finished"]),
        lines=tuple(map(float, manifest.get("lines", ()))),
        init=_array(archive, "init", np.float64, (k, p))
        if "init.npy" in archive.namelist()
        else None,
    )
    colours = _array(archive, "colours", np.intp, (k,))
    places = set(colours.tolist()) & set(range(limits.CLUSTERS))
    if set(result.labels.tolist()) != set(range(k)) or len(places) != k:
        raise ValueError("its classes do not fit K")
    given, kept = (
        {group: str(name) for group, name in enumerate(names[:k]) if name}
        for names in (manifest["group_names"], manifest.get("kept_names", []))
    )
    run = Run(data, result, _array(archive, "pheromone", np.float64, (n, k)), colours, given, kept)
    return run.with_outcome(manifest.get("outcome"))
