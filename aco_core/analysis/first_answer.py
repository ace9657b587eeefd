"""`analyse`: a table in, its groups out."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd
from numpy.typing import ArrayLike

from aco_core import limits
from aco_core.analysis.planning import plan
from aco_core.engine.changes import checked_change
from aco_core.engine.colony import fresh_seed
from aco_core.engine.params import ARGUMENTS, Params
from aco_core.engine.settings import SEED, SETTINGS
from aco_core.engine.starts import as_centroids
from aco_core.errors import InputError
from aco_core.files import Source
from aco_core.preparation.choices import CHOICES, Choices
from aco_core.progress import Progress, Steps, completed, stage
from aco_core.reading import READING_OPTIONS, as_table
from aco_core.reading.table import Table
from aco_core.results.run import Run
from aco_core.results.run_spec import RunSpec
from aco_core.spec import ALGORITHM

_SETTINGS = tuple(name for name in ARGUMENTS if name != "k")


def analyse(
    source: Source | Table | pd.DataFrame,
    k: int | None = None,
    seed: int | None = 0,
    *,
    threads: int | None = None,
    changes: Iterable[tuple[int, str, float | str]] = (),
    steps: int | None = None,
    init: ArrayLike | None = None,
    outcome: str | None = None,
    column_labels: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    group_names: Mapping[int, str] | Sequence[str] | None = None,
    progress: Callable[[Progress], object] | None = None,
    **options: Any,
) -> Run:
    """Prepare a table, choose K unless it is given, cluster, and judge the groups.

    Parameters
    ----------
    source : path, bytes, file object, Table or DataFrame
    k : int, optional
        The number of groups. By default it is chosen.
    seed, threads, changes, steps
        As for `cluster`. The seed changes neither the preparation nor the choice of K.
    init : array K×p, optional
        Starting centroids, in the space of `run.data.points`. Their number is K.
    outcome : str, optional
        A column to compare the groups by. It does not change what is clustered.
    column_labels, units : dict, optional
        For some columns, a short label and a unit, as sentences and charts are to show them.
    group_names : list or dict, optional
        Names for the groups, which count from 0.
    progress : function, optional
        It is called with the share that is done and a few words.
    per : str, optional
        A key whose rows become one point each, or "row". By default it is guessed.
    columns, include, exclude : list of str, optional
        Exactly these columns; or some to cluster too, and some not to.
    roles : dict, optional
        For some columns: "measurement", "ordered", "category", "identifier", "date", "class",
        "outcome", "weight" or "ignored".
    label, weight : str, optional
        The column of known classes, and the one that says how much each row counts.
    categories : str
        "auto", "cluster" or "describe".
    orders : dict, optional
        For some columns, their answers from the lowest up.
    missing_codes : dict, optional
        For some columns, all the numbers that mean "missing".
    missing : str
        "auto" fills empty cells from similar rows; or "drop", "median" or "zero".
    recode : dict, optional
        For some columns, what their cells stand for: "ticks", "options", "zero", "low", "na",
        "clock", "compass" or "none".
    periods : dict, optional
        For some columns, after how much they start again, such as 360 or 24; 0 if they do not.
    log : dict, optional
        For some columns, whether they get a log scale.
    outliers : str
        "auto", "keep", or "bulk" to look for groups within one that has nine tenths of the rows.
    scale : str
        "auto", "none", "standard" or "minmax".
    **options
        Those above from `per` on, those of `read_table`, and the settings of `Params`.

    Returns
    -------
    Run
        Its groups are numbered from the largest down.

    Examples
    --------
    >>> run = analyse(b"id,spend,visits\\n7,10,1\\n3,12,2\\n9,90,9\\n4,95,8\\n5,11,1")
    >>> run.data.columns, run.groups.tolist()
    (['spend', 'visits'], [0, 0, 1, 1, 0])
    """
    known = (*READING_OPTIONS, *CHOICES, *_SETTINGS)
    if unknown := [name for name in options if name not in known]:
        raise InputError(f"There is no option {unknown[0]!r}. Choose from {', '.join(known)}.")
    reading, chosen, settings = (
        {name: options[name] for name in group if options.get(name) is not None}
        for group in (READING_OPTIONS, CHOICES, _SETTINGS)
    )
    # A wrong setting is refused before the work, not after it.
    choices, steering = Choices.from_mapping(chosen), tuple(map(checked_change, changes))
    Params.from_mapping(settings)
    k = len(as_centroids(init)) if k is None and init is not None else k
    k = None if k is None else replace(SETTINGS["k"], high=limits.CLUSTERS).check(k)
    settings |= {} if k is None else {"k": k}
    seed = fresh_seed() if seed is None else SEED.check(seed)

    def work() -> Steps[Run]:
        yield Progress(0, "Reading the table")
        data = yield from stage(0.05, 0.6, plan(as_table(source, **reading), choices))
        given = settings if init is None else {"algorithm": ALGORITHM} | settings
        spec = RunSpec.first(data, given, seed)._replace(changes=steering)
        limits.check_run(data.points.shape, spec.params.k, spec.params.ants)
        colony = (spec if init is None else spec._replace(init=init)).colony(threads)  # type: ignore[arg-type]
        while not colony.done and (steps is None or colony.steps < steps):
            yield Progress(0.85 - 0.25 * 0.8**colony.iteration, f"Finding {spec.params.k} groups")
            colony.advance()
        run = Run.of(data, colony.result(), colony.snapshot().pheromone)
        run = run.with_outcome(data.outcome if outcome is None else outcome)
        run = run.labelled(column_labels, units, group_names)
        yield from stage(0.85, 1, run.working_out("trust"))
        return run

    return completed(work(), progress)
