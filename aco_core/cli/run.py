"""`aco-cluster run`."""

from __future__ import annotations

import json
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

from aco_core.cli.options import AsJson, Seed, Shared, Source, check_outputs, with_shared_flags
from aco_core.engine.changes import parse_change
from aco_core.engine.colony import Colony
from aco_core.engine.params import THREADS
from aco_core.files import write_whole
from aco_core.phrases import counted
from aco_core.results import reproduce, words
from aco_core.results.exports import export_table
from aco_core.results.run import Run
from aco_core.results.traits import group_sentences
from aco_core.results.saved_run import SUFFIX, open_run, run_bytes


@with_shared_flags
def run(
    context: typer.Context,
    source: Source,
    shared: Shared,
    seed: Seed = 0,
    threads: Annotated[int | None, typer.Option(help=THREADS.meaning)] = None,
    change: Annotated[
        list[str] | None, typer.Option(help="A change in mid-run, such as 10:alpha=1.5.")
    ] = None,
    steps: Annotated[int | None, typer.Option(min=0, help="Stop after this many phases.")] = None,
    as_json: AsJson = False,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", help="Your table with clusters: .csv or .xlsx.")
    ] = None,
    centroids: Annotated[Path | None, typer.Option(help="The centroids, likewise.")] = None,
    pheromone: Annotated[Path | None, typer.Option(help="Γ, likewise.")] = None,
    history: Annotated[Path | None, typer.Option(help="W by iteration, likewise.")] = None,
    snippet: Annotated[Path | None, typer.Option(help="Python that repeats the run.")] = None,
    save: Annotated[Path | None, typer.Option(help=f"The whole run: {SUFFIX}.")] = None,
    report: Annotated[
        Path | None, typer.Option(help="An offline report with replay: .html.")
    ] = None,
) -> None:
    """Cluster a set or a table, or show and export a saved run."""
    tables = {"clusters": out, "centroids": centroids, "pheromone": pheromone, "history": history}
    check_outputs([path for path in (*tables.values(), snippet, save, report) if path], [source])
    if source.endswith(SUFFIX):
        if shared.settings or shared.reading or shared.preparing or change or seed or steps:
            raise typer.BadParameter("a saved run keeps its own settings; give output flags only.")
        found = open_run(source)
    else:
        data = shared.dataset(source)
        changes = [parse_change(text) for text in change or []]
        colony = Colony(data.points, shared.params(data), seed, threads, changes=changes)
        result = colony.run(steps)
        found = Run(data, result, colony.snapshot().pheromone, np.arange(result.params.k))

    # All is built before anything is written, so that a failure leaves no part of the set behind.
    files = {
        path: export_table(found, what, xlsx=path.suffix.lower() == ".xlsx")
        for what, path in tables.items()
        if path
    }
    if snippet:
        files[snippet] = reproduce.python_snippet(found).encode()
    if save:
        files[save] = run_bytes(found)
    if report:
        files[report] = context.obj(found)
    for path, content in files.items():
        write_whole(path, content)
    print(json.dumps(_as_record(found)) if as_json else _as_text(found))


def _as_record(found: Run) -> dict[str, Any]:
    data, result = found.data, found.result
    return {
        "data": data.title,
        "n": len(data.points),
        "k": found.k,
        "algorithm": result.params.algorithm,
        "seed": result.seed,
        **found.scores,
        "iterations": result.iterations,
        "sizes": words.group_sizes(found),
        "settings": asdict(result.params),
        "reading": data.table.reading._asdict(),
        **data.preparation._asdict(),
        "notes": data.table.notes + data.notes,
        "command": reproduce.command_line(found),
        "centroids": found.means.tolist(),
        "rows": data.rows.tolist(),
        "labels": result.labels.tolist(),
    }


def _as_text(found: Run) -> str:
    data = found.data
    groups = zip(found.names, words.group_sizes(found), group_sentences(found), strict=True)
    return "\n".join(
        [
            f"{data.title} ({data.table.reading.describe()})",
            *(f"Note: {note}" for note in data.table.notes + data.notes),
            words.settings_line(found.result),
            words.verdict(data, found.result),
            "",
            words.overview(found),
            *(f"{name}, {counted(size, 'row')}. {text}" for name, size, text in groups),
        ]
    )
