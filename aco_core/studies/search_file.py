"""A search's result file. Each row has its run's settings, so they need not be chosen again."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from aco_core.engine.params import Params
from aco_core.engine.settings import SEED
from aco_core.files import Source, read_bytes, write_whole
from aco_core.limits import DASHBOARD
from aco_core.studies import result_file
from aco_core.studies.result_file import MEASURES
from aco_core.studies.runners import run_study, search_now
from aco_core.studies.search import Round, Search, Stage
from aco_core.studies.study import MOST_RUNS, Cell, Slot

VERSION = 1


def _rows(search: Search, cells: Iterable[int]) -> bytes:
    lines = []
    for at in cells:
        cell, (w, iterations, seconds, _) = search.cells[at], search.outcomes[at, 0].tolist()
        values = ",".join(str(getattr(cell.params, name)) for name in search.space.names)
        run = f"{at},{search.stage_of(at)},{cell.params.method},{values},{cell.first_seed}"
        lines.append(f"{run},{w!r},{iterations:.0f},{seconds:.6f}\n")
    return "".join(lines).encode()


def search_bytes(search: Search) -> bytes:
    plan = {"ranges": search.space.ranges, "first_seed": search.first_seed, "rounds": search.rounds}
    columns = ["run", "stage", "algorithm", *search.space.names, "seed", *MEASURES]
    done = np.flatnonzero(~np.isnan(search.outcomes[:, 0, 0])).tolist()
    return result_file.heading(search, VERSION, plan, columns) + _rows(search, done)


def open_search(source: Source, most_runs: int = MOST_RUNS) -> Search:
    """Read a result file, finished or not."""
    content = read_bytes(source, DASHBOARD.saved_run_bytes)
    with result_file.reading(Search.kind, VERSION, content) as (plan, rows):
        subject, base = result_file.subject_of(plan), Params.from_record(plan["settings"])
        rounds = [Round(Stage(stage), *counts) for stage, *counts in plan["rounds"]]
        search = Search(subject, base, plan["ranges"], rounds, plan["first_seed"], most_runs)
        result_file.take_origin(search, plan)
        if not rows.empty:
            _fill(search, result_file.checked_rows(rows.drop(columns=["stage", "algorithm"])))
    return search


def _fill(search: Search, rows: pd.DataFrame) -> None:
    rows = rows.drop_duplicates("run").astype({"run": int})
    if rows["run"].max() >= search.planned or not rows["iterations"].between(1, 1e6).all():
        raise ValueError("a row is not of this search")
    numbers = np.searchsorted(search.starts, rows["run"], "right") - 1
    for number in range(numbers.max() + 1):
        first, end = search.starts[number : number + 2]
        if search.completed < first:
            raise ValueError("runs of an earlier round are missing")
        own = rows[numbers == number]
        if len(own) < end - first:
            search.lay_out(number)
        for at, row in zip(own["run"], own.to_dict("records"), strict=True):
            params = replace(search.base, **{name: row[name] for name in search.space.names})
            if end == search.planned:  # a rival in the check may be another algorithm
                params = [params, *search.rivals][(at - first) % search.rounds[-1].settings]
            search.cells[at] = Cell(None, params, first_seed=SEED.check(row["seed"]))
        search.wanted[first:end] = 1
        search.outcomes[own["run"], 0, :3] = own[MEASURES].to_numpy()
        search.count_again()


def run_search(
    search: Search, path: Path | None, workers: int | None, scheduler: str | None
) -> Iterator[list[Slot]]:
    """Like `run_study`. With a `path` it keeps each run there, and takes over those that are."""
    if path is None:
        yield from run_study(search, workers, scheduler)
        return
    with result_file.sole_writer(path):
        if path.exists():
            earlier = open_search(path)
            own = {"ranges": earlier.space.ranges != search.space.ranges}
            own["runs"] = earlier.planned != search.planned
            result_file.check_resumable(path, earlier, search, search.space.names, own)
            search.take_over(earlier)
        search_now(search, workers)
        write_whole(path, search_bytes(search))
        for slots in run_study(search, workers, scheduler):
            result_file.append(path, _rows(search, (cell for cell, _ in slots)))
            yield slots
