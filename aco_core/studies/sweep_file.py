"""A sweep's result file: a line of JSON, then CSV with a row a run. It only ever grows."""

from __future__ import annotations

import io
import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from aco_core.engine.params import Params
from aco_core.engine.settings import SETTINGS
from aco_core.errors import InputError
from aco_core.files import Source, read_bytes, write_whole
from aco_core.limits import DASHBOARD
from aco_core.phrases import one_line
from aco_core.studies.runners import search_now
from aco_core.studies.study import MOST_RUNS, RUNS, Slot
from aco_core.studies.sweep import Subject, Sweep

FORMAT = "aco-cluster sweep"
VERSION = 2
LARGEST_W = 1e250
_MEASURES = ["w", "iterations", "seconds"]


def _plan(sweep: Sweep) -> dict[str, Any]:
    favoured = np.flatnonzero(sweep.wanted > sweep.wanted.min())
    return {
        "data": sweep.subject._asdict(),
        "settings": sweep.base.record(),
        "axes": list(map(list, sweep.axes.items())),
        "first_seed": sweep.first_seed,
        "runs": int(sweep.wanted.min()),
        "more_runs": [[cell, int(sweep.wanted[cell])] for cell in favoured.tolist()],
        "searched_w": sweep.searched_w,
        "engine": sweep.engine,
    }


def _rows(sweep: Sweep, slots: Iterable[Slot]) -> bytes:
    lines = []
    for cell, run in slots:
        w, iterations, seconds, _ = sweep.outcomes[cell, run].tolist()
        values = ",".join(str(getattr(sweep.cells[cell].params, name)) for name in sweep.axes)
        lines.append(f"{values},{sweep.first_seed + run},{w!r},{iterations:.0f},{seconds:.6f}\n")
    return "".join(lines).encode()


def sweep_bytes(sweep: Sweep) -> bytes:
    heading = json.dumps({"format": FORMAT, "version": VERSION} | _plan(sweep))
    columns = ",".join([*sweep.axes, "seed", *_MEASURES])
    done = [(cell, run) for cell, run in np.argwhere(~np.isnan(sweep.outcomes[:, :, 0])).tolist()]
    return f"# {heading}\n{columns}\n".encode() + _rows(sweep, done)


def is_sweep(start: bytes) -> bool:
    return start.startswith(b"# {") and FORMAT.encode() in start


def open_sweep(source: Source, most_runs: int = MOST_RUNS) -> Sweep:
    """Read a result file, finished or not. A last line that a kill cut short is ignored."""
    first, _, rows = read_bytes(source, DASHBOARD.saved_run_bytes).partition(b"\n")
    if not is_sweep(first):
        raise InputError("This is not a result file of aco-cluster sweep.")
    try:
        plan = json.loads(first[2:])
        if plan["version"] > VERSION:
            raise InputError("This sweep was written by a newer aco-cluster. Upgrade to open it.")
        title, name, fingerprint, known = (plan["data"][field] for field in Subject._fields)
        subject = Subject(str(title), str(name) if name else None, str(fingerprint), _w(known))
        base = Params.from_record(plan["settings"])
        axes, runs, seed = dict(plan["axes"]), plan["runs"], plan["first_seed"]
        sweep = Sweep(subject, base, axes, runs, seed, most_runs=most_runs)
        if more_runs := dict(plan.get("more_runs", [])):
            sweep.extend(max(more_runs.values()), slice(0))
            sweep.wanted[list(more_runs)] = [max(RUNS.check(r), runs) for r in more_runs.values()]
        sweep.searched_w = _w(plan.get("searched_w"))
        sweep.engine = one_line(plan["engine"], 40) if plan.get("engine") else None
        whole_lines = io.BytesIO(rows[: rows.rfind(b"\n") + 1])
        _fill(sweep, pd.read_csv(whole_lines, engine="pyarrow"))  # exact digits
    except InputError:
        raise
    except (
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        OverflowError,
        RecursionError,
    ) as error:
        raise InputError(f"The sweep's result file is damaged ({error!r:.100}).") from error
    return sweep


def _w(value: Any) -> float | None:
    if value is not None and not 0 <= float(value) <= LARGEST_W:
        raise ValueError(f"{value} cannot be a W")
    return None if value is None else float(value)


def _fill(sweep: Sweep, rows: pd.DataFrame) -> None:
    if rows.empty:
        return
    words = [name for name in sweep.axes if SETTINGS[name].options]
    numbers = rows.drop(columns=words).astype(float)
    rows, runs = rows[words].join(numbers), numbers["seed"].to_numpy() - sweep.first_seed
    if not ((numbers >= 0) & (numbers <= LARGEST_W)).all(axis=None) or runs.min() < 0:
        raise ValueError("a row is incomplete")
    places = [pd.Index(values).get_indexer(pd.Index(rows[n])) for n, values in sweep.axes.items()]
    cells = np.ravel_multi_index(places, sweep.shape)
    if (beyond := runs >= sweep.wanted[cells]).any():  # a resumed command asked for more
        sweep.extend(int(runs[beyond].max()) + 1)
    sweep.outcomes[cells, runs.astype(np.intp), :3] = rows[_MEASURES].to_numpy()
    sweep.completed = int((~np.isnan(sweep.outcomes[:, :, 0])).sum())
    sweep.seconds = float(np.nansum(sweep.outcomes[:, :, 2]))


@contextmanager
def sole_writer(path: Path) -> Iterator[None]:
    """The system frees the lock of a command that is killed."""
    from filelock import FileLock, Timeout

    target = path.resolve()
    lock = FileLock(target.with_name(f".{target.name}.lock"), timeout=0)
    try:
        lock.acquire()
    except Timeout as error:
        raise InputError(
            f"Another command is writing {path}. Wait for it, or write to another file."
        ) from error
    except OSError as error:
        raise InputError(f"Cannot write beside {path}: {error.strerror}.") from error
    try:
        yield
    finally:
        with suppress(OSError):  # while it is held, or the next writer's lock could be removed
            Path(lock.lock_file).unlink()
        lock.release()


def start_or_resume(sweep: Sweep, path: Path, threads: int | None = None) -> None:
    """Create the file, or take over the runs in it. Only the number of runs may differ."""
    if not path.exists():
        search_now(sweep, threads)
        write_whole(path, sweep_bytes(sweep))
        return
    earlier = open_sweep(path)
    differences = {
        "data": earlier.subject.fingerprint != sweep.subject.fingerprint,
        "swept values": _plan(earlier)["axes"] != _plan(sweep)["axes"],
        "seed": earlier.first_seed != sweep.first_seed,
    } | {
        name: value != sweep.base.record().get(name)
        for name, value in earlier.base.record().items()
        if name not in sweep.axes
    }
    if changed := [name for name, differs in differences.items() if differs]:
        raise InputError(
            f"Cannot resume {path}: it was started with different {', '.join(changed)}. "
            "Repeat the first command, or write to another file."
        )
    earlier.extend(sweep.runs)
    sweep.outcomes, sweep.completed = earlier.outcomes, earlier.completed
    sweep.seconds, sweep.wanted, sweep.searched_w = (
        earlier.seconds,
        earlier.wanted,
        earlier.searched_w,
    )
    sweep.engine = earlier.engine
    search_now(sweep, threads)
    if (sweep.searched_w, sweep.engine) != (
        earlier.searched_w,
        earlier.engine,
    ) or not path.read_bytes().endswith(b"\n"):
        write_whole(path, sweep_bytes(sweep))


def append_runs(sweep: Sweep, slots: Iterable[Slot], path: Path) -> None:
    try:
        with open(path, "ab") as file:
            file.write(_rows(sweep, slots))
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from error
