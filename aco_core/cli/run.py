"""`aco-cluster run`."""

from __future__ import annotations

from dataclasses import replace

import typer

from aco_core.cli import options
from aco_core.cli.destinations import check_outputs
from aco_core.cli.finishing import Finishing, with_finishing_flags
from aco_core.cli.outputs import Outputs, deliver, with_output_flags
from aco_core.datasets.entries import CATALOGUE
from aco_core.engine.changes import parse_change
from aco_core.engine.colony import Colony
from aco_core.engine.starts import parse_start
from aco_core.results.own_files import OwnFile, own_file
from aco_core.results.run import Run
from aco_core.results.saved_run import open_run


@options.with_shared_flags
@with_finishing_flags
@with_output_flags
def run(
    context: typer.Context,
    source: options.Source,
    shared: options.Shared,
    finishing: Finishing,
    outputs: Outputs,
    seed: options.Seed = 0,
    threads: options.Threads = None,
    change: options.Changes = None,
    steps: options.MostSteps = None,
    init: options.Start = None,
    outcome: options.Outcome = None,
    as_json: options.AsJson = False,
) -> None:
    """Cluster a set or a table as it stands, or show and export a saved run."""
    check_outputs(outputs, [source])
    if source.lower() not in CATALOGUE and own_file(source) is OwnFile.RUN:
        if any([shared.settings, shared.reading, shared.preparing, change, seed, steps, init]):
            raise typer.BadParameter(
                "a saved run keeps its own settings; give only flags that refine, name or write it."
            )
        found = open_run(source)
    else:
        data = shared.dataset(source)
        changes = [parse_change(text) for text in change or []]
        start = None if init is None else parse_start(init)
        params = shared.params(data if start is None else replace(data, k=len(start)))
        colony = Colony(data.points, params, seed, threads, changes=changes, init=start)
        found = Run.of(data, colony.run(steps), colony.snapshot().pheromone)
    found = finishing.applied_to(found.with_outcome(outcome or found.outcome))
    deliver(found, outputs, as_json, context.obj)
