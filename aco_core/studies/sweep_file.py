"""A sweep's result file, with a row a run."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from aco_core.engine.params import Params
from aco_core.files import Source, read_bytes, write_whole
from aco_core.limits import DASHBOARD
from aco_core.studies import result_file
from aco_core.studies.result_file import MEASURES
from aco_core.studies.runners import search_now
from aco_core.studies.study import MOST_RUNS, RUNS, Slot
from aco_core.studies.sweep import Sweep

VERSION = 2


def _rows(sweep: Sweep, slots: Iterable[Slot]) -> bytes:
    lines = []
    for cell, run in slots:
        w, iterations, seconds, _ = sweep.outcomes[cell, run].tolist()
        values = ",".join(str(getattr(sweep.cells[cell].params, name)) for name in sweep.axes)
        lines.append(f"{values},{sweep.first_seed + run},{w!r},{iterations:.0f},{seconds:.6f}\n")
    return "".join(lines).encode()


def sweep_bytes(sweep: Sweep) -> bytes:
    favoured = np.flatnonzero(sweep.wanted > sweep.wanted.min())
    plan = {
        "axes": list(sweep.axes.items()),
        "first_seed": sweep.first_seed,
        "runs": int(sweep.wanted.min()),
        "more_runs": [[cell, int(sweep.wanted[cell])] for cell in favoured.tolist()],
    }
    done = [(cell, run) for cell, run in np.argwhere(~np.isnan(sweep.outcomes[:, :, 0])).tolist()]
    heading = result_file.heading(sweep, VERSION, plan, [*sweep.axes, "seed", *MEASURES])
    return heading + _rows(sweep, done)


def open_sweep(source: Source, most_runs: int = MOST_RUNS) -> Sweep:
    """Read a result file, finished or not."""
    content = read_bytes(source, DASHBOARD.saved_run_bytes)
    with result_file.reading(Sweep.kind, VERSION, content) as (plan, rows):
        subject, base = result_file.subject_of(plan), Params.from_record(plan["settings"])
        axes, runs, seed = dict(plan["axes"]), plan["runs"], plan["first_seed"]
        sweep = Sweep(subject, base, axes, runs, seed, most_runs)
        if more_runs := dict(plan.get("more_runs", [])):
            sweep.extend(max(more_runs.values()), slice(0))
            sweep.wanted[list(more_runs)] = [max(RUNS.check(r), runs) for r in more_runs.values()]
        result_file.take_origin(sweep, plan)
        if not rows.empty:
            _fill(sweep, result_file.checked_rows(rows))
    return sweep


def _fill(sweep: Sweep, rows: pd.DataFrame) -> None:
    runs = rows["seed"].to_numpy() - sweep.first_seed
    if runs.min() < 0:
        raise ValueError("a row has a seed before the first")
    places = [pd.Index(values).get_indexer(pd.Index(rows[n])) for n, values in sweep.axes.items()]
    cells = np.ravel_multi_index(places, sweep.shape)
    if (beyond := runs >= sweep.wanted[cells]).any():  # a resumed command asked for more
        sweep.extend(int(runs[beyond].max()) + 1)
    sweep.outcomes[cells, runs.astype(np.intp), :3] = rows[MEASURES].to_numpy()
    sweep.count_again()


def start_or_resume(sweep: Sweep, path: Path, threads: int | None = None) -> None:
    """Create the file, or take over the runs in it. Only the number of runs may differ."""
    if path.exists():
        earlier = open_sweep(path)
        axes = {"swept values": [*earlier.axes.items()] != [*sweep.axes.items()]}
        result_file.check_resumable(path, earlier, sweep, list(sweep.axes), axes)
        earlier.extend(sweep.runs)
        sweep.take_over(earlier)
    origin = sweep.searched_w, sweep.engine
    search_now(sweep, threads)
    is_whole = path.exists() and path.read_bytes().endswith(b"\n")
    if not is_whole or origin != (sweep.searched_w, sweep.engine):
        write_whole(path, sweep_bytes(sweep))


def append_runs(sweep: Sweep, slots: Iterable[Slot], path: Path) -> None:
    result_file.append(path, _rows(sweep, slots))
