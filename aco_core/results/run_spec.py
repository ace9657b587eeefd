"""The `Spec` of a run on a table, and the ways between it and a finished `Run`."""

from __future__ import annotations

from aco_core.datasets.catalogue import shared_dataset
from aco_core.engine.starts import hashable
from aco_core.preparation.dataset import Dataset
from aco_core.progress import Progress, Steps, stage
from aco_core.results.run import Run
from aco_core.spec import AnySpec, Spec

RunSpec = Spec[Dataset]


def on_table(spec: AnySpec) -> RunSpec:
    """The same run of a built-in set, with that set's table."""
    assert spec.data.name
    return RunSpec(shared_dataset(spec.data.name), *spec[1:])


def spec_of_run(run: Run) -> RunSpec:
    result = run.searched
    steps = None if result.finished else result.steps
    init = None if result.init is None else hashable(result.init)
    params = result.params.with_known_variant()
    return RunSpec(run.data, params, result.seed, result.changes, steps, init)


def running(spec: RunSpec) -> Steps[Run]:
    """To its end, with the groups described and judged."""
    colony = spec.colony(threads=1)
    while not colony.done:
        yield Progress(0.7 - 0.7 * 0.85**colony.iteration, f"Finding {spec.params.k} groups")
        colony.advance()
    run = Run.of(spec.data, colony.result(), colony.snapshot().pheromone)
    yield from stage(0.7, 0.8, run.working_out("description"))
    yield from stage(0.8, 1, run.working_out("trust"))
    return run
