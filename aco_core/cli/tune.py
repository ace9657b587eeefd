"""`aco-cluster tune`."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Annotated, Any

import typer

from aco_core.analysis.studies import search_of
from aco_core.cli.destinations import check_outputs
from aco_core.cli.options import AsJson, Seed, Shared, Source, with_shared_flags
from aco_core.cli.studies import Scheduler, Workers, as_table, with_progress
from aco_core.engine.settings import SETTINGS, SWEEPABLE
from aco_core.errors import InputError
from aco_core.phrases import one_line
from aco_core.studies.findings import Findings
from aco_core.studies.search import BUDGET
from aco_core.studies.search_file import run_search


def _range(text: str) -> tuple[str, tuple[Any, ...]]:
    name, _, values = text.partition("=")
    if name not in SWEEPABLE:
        raise InputError(
            f"--range is written like beta=1:6 or deposit=all,rank, for {', '.join(SWEEPABLE)}; "
            f"got {text!r:.40}."
        )
    setting = SETTINGS[name]
    return name, tuple(map(setting.parse, values.split("," if setting.options else ":")))


@with_shared_flags
def tune(
    source: Source,
    shared: Shared,
    runs: Annotated[int, typer.Option(help=BUDGET.meaning)] = BUDGET.default,
    rules: Annotated[bool, typer.Option("--rules", help="Search the trail rules too.")] = False,
    ranges: Annotated[
        list[str] | None, typer.Option("--range", help="Such as beta=1:6. Repeat.")
    ] = None,
    seed: Seed = 0,
    workers: Workers = None,
    scheduler: Scheduler = None,
    out: Annotated[
        Path | None,
        typer.Option("--out", "-o", help="Every run: .csv. If it exists, the search resumes."),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Search α, β, ρ, Q and M together. One that is given as a flag stays fixed."""
    check_outputs({"search": out}, [source])
    data, spans = shared.dataset(source), dict(map(_range, ranges or []))
    search = search_of(data, shared.k_for(data), shared.run_settings, runs, seed, rules, spans)
    for _ in with_progress(search, run_search(search, out, workers, scheduler)):
        pass
    found = Findings(search)
    if as_json:
        said = {"importance": found.importance, "good_ranges": found.good_ranges}
        rows = json.loads(found.trade_offs.to_json(orient="records", double_precision=15))
        advice = {"settings": found.params.record(), "advice": found.advice}
        print(json.dumps({**said, "trade_offs": rows, **advice}))
        return
    title = f"{search.base.title} on {one_line(data.title)}, K = {search.base.k}"
    print(f"{title}, {search.completed:,} runs\n\n{found.sentence}\n{as_table(found.readable())}\n")
    unbeaten = found.trade_offs[found.trade_offs["unbeaten"]].drop(columns="unbeaten")
    print(f"No other setting beats these on both the gap and the tours:\n{as_table(unbeaten)}\n")
    print(found.advice)
