"""`tune` and `compare`, for Python."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from aco_core.datasets.catalogue import load_dataset
from aco_core.datasets.entries import CATALOGUE, neither_file_nor_set
from aco_core.engine.checks import as_points
from aco_core.engine.params import Params
from aco_core.engine.settings import SETTINGS, THREADS, TRAIL_RULES
from aco_core.engine.variant import Variant
from aco_core.errors import InputError
from aco_core.preparation.dataset import Dataset
from aco_core.progress import completed
from aco_core.reading import read_table
from aco_core.reading.table import Table
from aco_core.results.run import Run
from aco_core.studies.compare import Comparison
from aco_core.studies.compared import Compared
from aco_core.studies.contenders import contender_of, usual_contenders
from aco_core.studies.findings import Findings
from aco_core.studies.pilot import pilot
from aco_core.studies.runners import run_study
from aco_core.studies.search import BUDGET, Search
from aco_core.studies.search_file import run_search
from aco_core.studies.space import Ranges, ranges_for


def tune(
    data: Any,
    k: int | None = None,
    algorithm: str | Variant | None = None,
    *,
    runs: int = BUDGET.default,
    seed: int = 0,
    rules: bool = False,
    ranges: Ranges | None = None,
    file: str | PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    **settings: Any,
) -> Findings:
    """Search α, β, ρ, Q and M together, and say which matter and which values to use.

    Parameters
    ----------
    data : str, path, DataFrame, array, Dataset or Run
        A built-in set's name, or a table, whose numbers are taken unscaled. To tune on a table as
        `analyse` prepares it, give that run.
    k : int, optional
        By default that of the built-in set or the run.
    algorithm : str or Variant, optional
        By default the strongest of BACOK+, BACOK and BACO that misses the best W in a short pilot.
    runs : int
        In all, from 100 to 50,000.
    seed : int
        The same seed gives the same runs and advice, whatever the workers and their load.
    rules : bool
        Whether to search the trail rules too.
    ranges : dict, optional
        Other ranges than the usual, such as {"beta": (1, 6)}.
    file : path, optional
        Each run is added to it, and the same call resumes from it. The Tune page opens it.
    workers : int, optional
        Processes; by default one a core.
    scheduler : str, optional
        The address of a Dask scheduler to run on instead.
    **settings
        Any others of `Params`. They are fixed, and not searched.

    Returns
    -------
    Findings
        With `importance`, `good_ranges`, `trade_offs`, `params`, `advice` and `runs`.

    Examples
    --------
    >>> found = tune("islands", algorithm="baco", runs=300, ants=3, workers=1)
    >>> max(found.importance, key=found.importance.get)
    'beta'
    """
    settings["algorithm"] = algorithm
    search = search_of(*_with_k(data, k), settings, runs, seed, rules, ranges)
    for _ in run_search(search, None if file is None else Path(file), _count(workers), scheduler):
        pass
    return Findings(search)


def search_of(
    data: Dataset,
    k: int,
    settings: dict[str, Any],
    runs: int,
    seed: int,
    rules: bool,
    ranges: Ranges | None,
) -> Search:
    """The settings that are given stay fixed. Without an algorithm among them, a pilot chooses."""
    settings = {name: value for name, value in settings.items() if value is not None} | {"k": k}
    base = Params.from_mapping(settings)
    fixed = {*settings, *(base.rules() if "rule" in settings else ())} - {"rule"}
    if not fixed & {"algorithm", "effort", "variant"}:
        chosen = completed(pilot(data, k, {*fixed, *(ranges or ()), *TRAIL_RULES * rules}))
        base = Params.from_mapping(settings | {"algorithm": chosen.algorithm})
    return Search(data, base, ranges_for(base, rules, fixed, ranges), runs, seed)


def compare(
    data: Any,
    contenders: Any = None,
    *,
    k: int | None = None,
    runs: int = 30,
    seed: int = 0,
    equal: str | int | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Compared:
    """Run several contenders on the same seeds, and test which of them end at a lower W.

    Parameters
    ----------
    data : str, path, DataFrame, array, Dataset or Run; or a list of these
        Each as for `tune`.
    contenders : dict or list, optional
        Each is an algorithm's name, a dict of settings, `Params` or a `Variant`; a dict of them
        gives the names. Settings may include `seed`, for other seeds than the rest have. By default
        they are K-means, k-means++ × 10, BACO, BACOK and BACOK+.
    k : int, optional
        For all sets. By default each built-in set and each run has its own.
    runs : int
        For each contender on each set.
    seed : int
        That of the first run. The others count up from it.
    equal : str or int, optional
        Give all the same effort: the "tours" or the "seconds" of the dearest contender, or so many
        tours. One that ends early starts again, and keeps its best W.
    workers : int, optional
        Processes; by default one a core.
    scheduler : str, optional
        The address of a Dask scheduler to run on instead.

    Returns
    -------
    Compared
        With `verdict`, `runs`, `summary`, `tests`, `ranks`, `convergence` and `latex`.

    Examples
    --------
    >>> keen = {"algorithm": "baco", "beta": 6}
    >>> found = compare("islands", {"keen": keen, "plain": "kmeans"}, runs=20, workers=1)
    >>> len(found.runs), found.ranks.index[0]
    (40, 'keen')
    """
    is_list = isinstance(data, list | tuple)
    are_several = is_list and not any(isinstance(one, list | tuple) for one in data)
    sets = [_with_k(one, k) for one in (data if are_several else [data])]
    if isinstance(contenders, Mapping):
        chosen = [contender_of(one, name) for name, one in contenders.items()]
    else:
        given = usual_contenders() if contenders is None else contenders
        chosen = [*map(contender_of, given if isinstance(given, list | tuple) else [given])]
    study = Comparison(sets, chosen, runs, seed, equal)
    for _ in run_study(study, _count(workers), scheduler):
        pass
    return Compared(study)


def _count(workers: int | None) -> int | None:
    return None if workers is None else int(replace(THREADS, name="workers").check(workers))


def _with_k(given: Any, k: int | None) -> tuple[Dataset, int]:
    data = _dataset(given)
    k = k if k is not None else given.k if isinstance(given, Run) else data.k
    if k is None:
        raise InputError(f"Say how many clusters to find in {data.title}, such as k=3.")
    return data, SETTINGS["k"].check(k)


def _dataset(given: Any) -> Dataset:
    if isinstance(given, Run | Dataset):
        return given.data if isinstance(given, Run) else given
    if isinstance(given, str) and given.lower() in CATALOGUE:
        return load_dataset(given)
    if isinstance(given, str) and given.isalnum() and not Path(given[:200]).exists():
        raise neither_file_nor_set(given)
    if isinstance(given, str | bytes | PathLike):
        return read_table(given).to_dataset()
    if isinstance(given, Table | pd.DataFrame):
        return (given if isinstance(given, Table) else Table(given, name="table")).to_dataset()
    frame = pd.DataFrame(as_points(given)).add_prefix("x")
    return Table(frame, name="points").to_dataset(list(frame.columns))
