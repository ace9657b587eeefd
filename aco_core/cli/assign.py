"""`aco-cluster assign`."""

from __future__ import annotations

import json
import sys
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

from aco_core.cli import options
from aco_core.cli.destinations import check_outputs
from aco_core.errors import InputError
from aco_core.files import write_all
from aco_core.phrases import counted, one_line, share
from aco_core.results.exports import assignment_export
from aco_core.results.own_files import SUFFIX, OwnFile, check_is_table, own_file
from aco_core.results.saved_run import open_run


@options.with_reading_flags
def assign(
    context: typer.Context,
    saved: Annotated[Path, typer.Argument(metavar="RUN", help=f"A saved run: {SUFFIX}.")],
    source: Annotated[Path, typer.Argument(metavar="FILE", help="A table with its columns.")],
    reading: dict[str, Any],
    out: Annotated[
        Path | None, typer.Option("--out", "-o", help="That table with groups: .csv, .tsv, .xlsx.")
    ] = None,
    slides: Annotated[
        Path | None, typer.Option(help="The run's slides, with then and now: .pptx.")
    ] = None,
    as_json: options.AsJson = False,
) -> None:
    """Sort new rows into the groups of a saved run, prepared as the first rows were."""
    if own_file(source) is OwnFile.RUN:
        raise InputError("Name the saved run first, and then the table of new rows.")
    check_is_table(source)
    check_outputs({"clusters": out, "slides": slides}, [str(p.absolute()) for p in (saved, source)])
    run = open_run(saved)
    found = run.assignment(source, **reading)
    waves = run.waves(found) if slides or any(found.sizes) else None
    files = {out: assignment_export(run, found).content_for(out)} if out else {}
    write_all(files | ({slides: context.obj["slides"](run, waves)} if slides else {}))
    for warning in found.warnings:
        print("aco-cluster: warning:", warning, file=sys.stderr)
    if as_json:
        record = {
            "summary": found.summary,
            "names": run.titles,
            "sizes": found.sizes,
            "notes": found.notes,
            "warnings": found.warnings,
            "groups": found.groups.tolist(),
            "outliers": np.flatnonzero(found.unlike).tolist(),
            "shares_then": waves and waves.shares[0].tolist(),
            "shares_now": waves and waves.shares[1].tolist(),
            "moves": waves and waves.moves and waves.moves.flows.tolist(),
        }
        print(json.dumps(record))
        return
    print(found.summary)
    for group, (name, size) in enumerate(zip(run.titles, found.sizes, strict=True)):
        shares = ": {} then, {} now".format(*map(share, waves.shares[:, group])) if waves else ""
        print(f"Group {group + 1}: {one_line(name)} ({counted(size, run.data.noun)}){shares}")
    if waves and waves.moves:
        print(f"{waves.headline_of_moves}.", *waves.sentences_of_moves)
    for note in [*found.notes, *(waves.notes if waves else ())]:
        print("Note:", one_line(note))
