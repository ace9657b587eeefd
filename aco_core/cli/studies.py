"""`aco-cluster compare` and `aco-cluster sweep`."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

import pandas as pd
import typer
from rich.progress import MofNCompleteColumn

from aco_core.cli.destinations import check_outputs
from aco_core.cli.options import (
    AsJson,
    Seed,
    Shared,
    Source,
    progress_bar,
    with_shared_flags,
)
from aco_core.engine.settings import SETTINGS, SWEEPABLE, Setting
from aco_core.errors import InputError
from aco_core.files import write_whole
from aco_core.phrases import one_line
from aco_core.results.writing.export import Export
from aco_core.studies.compare import Comparison
from aco_core.studies.compared import Compared
from aco_core.studies.contenders import (
    OWN,
    Contender,
    changed_settings,
    contender_of,
    known_contenders,
    parse_contender,
    usual_contenders,
)
from aco_core.studies.presets import SWEEP_PRESETS
from aco_core.studies.result_file import sole_writer
from aco_core.studies.runners import run_study
from aco_core.studies.scores import HIT_TOLERANCE
from aco_core.studies.study import RUNS, Slot, Study
from aco_core.studies.sweep import Sweep, steps_between
from aco_core.studies.sweep_file import append_runs, start_or_resume

Workers = Annotated[int | None, typer.Option(min=1, help="Processes; default: one a core.")]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler instead.")
]
_COUNT = Setting("count", "", "count", "Values in a range.", 13, 1, 1000, 1)
_ALGORITHMS_HELP = (
    f"From {', '.join(known_contenders())}. Default: {','.join(usual_contenders())}, and variants."
)
_SHOWN = ["hit_rate", "hit_low", "hit_high", "median_gap", "best_w", "tours", "seconds"]


def with_progress(study: Study, batches: Iterator[list[Slot]]) -> Iterator[list[Slot]]:
    with progress_bar(MofNCompleteColumn()) as bar:
        task = bar.add_task("Runs", total=study.planned, completed=study.completed)
        for slots in batches:
            yield slots
            bar.update(task, completed=study.completed)


def _export(rows: pd.DataFrame, path: Path | None, as_json: bool) -> None:
    if path:
        write_whole(path, Export.of(rows, "Summary").content_for(path))
    if as_json:
        print(rows.to_json(orient="records", double_precision=15))


def as_table(rows: pd.DataFrame) -> str:
    if "median_gap" in rows:  # within a hit, a gap is only rounding
        rows = rows.assign(
            median_gap=rows["median_gap"].mask(rows["median_gap"] <= HIT_TOLERANCE, 0)
        )
    return str(rows.to_string(index=False, na_rep="", float_format="{:.6g}".format))


@with_shared_flags
def compare(
    sources: Annotated[list[str], typer.Argument(metavar="SET_OR_FILE...")],
    shared: Shared,
    algorithms: Annotated[str | None, typer.Option(help=_ALGORITHMS_HELP)] = None,
    contender: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME:SETTINGS", help="Such as keen:algorithm=baco,beta=6. Repeat."),
    ] = None,
    runs: Annotated[int, typer.Option(help=RUNS.meaning)] = int(RUNS.default),
    seed: Seed = 0,
    equal: Annotated[
        str | None,
        typer.Option(metavar="EFFORT", help="The same for all: tours, seconds, or so many tours."),
    ] = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", help="The table: .csv, .tsv, .xlsx, .tex.")
    ] = None,
    all_runs: Annotated[Path | None, typer.Option(help="Every run: .csv, .tsv, .xlsx.")] = None,
    tests: Annotated[Path | None, typer.Option(help="The paired tests, likewise.")] = None,
    as_json: AsJson = False,
) -> None:
    """Run several contenders many times. Any setting flag adds "Your settings" to them."""
    check_outputs({"comparison": out, "runs": all_runs, "tests": tests}, sources)
    usual = [] if contender else usual_contenders()
    listed = usual if algorithms is None else algorithms.split(",")
    names = dict.fromkeys([*map(str.strip, listed), *(one.name for one in shared.variants)])
    contenders = [*map(contender_of, names), *map(parse_contender, contender or [])]
    sets = [shared.dataset(source) for source in sources]
    if shared.settings.keys() - {"k"}:
        contenders.append(Contender(OWN, shared.params(sets[0])))
    study = Comparison([(data, shared.k_for(data)) for data in sets], contenders, runs, seed, equal)
    for _ in with_progress(study, run_study(study, workers, scheduler)):
        pass
    found = Compared(study)
    if out and out.suffix.lower() == ".tex":
        write_whole(out, found.latex.encode())
        out = None
    _export(found.summary, out, as_json)
    for path, name in ((all_runs, "runs"), (tests, "tests")):
        if path:
            write_whole(path, Export.of(getattr(found, name), name.title()).content_for(path))
    if not as_json:
        _print_comparison(found)


def _print_comparison(found: Compared) -> None:
    study = found.study
    if study.contenders[-1].title == OWN:
        own = study.contenders[-1].params
        print(f"{OWN} are {', '.join(filter(None, [own.title, changed_settings(own)]))}.\n")
    for index, (data, k) in enumerate(study.sets):
        rows = found.summary.iloc[study.cells_of(index)]
        basis = "" if data.reference_for(k) else " (scored against the best W found here)"
        print(f"{one_line(data.title)}, K = {k}, {study.runs} runs each{basis}")
        print(as_table(rows[["algorithm", *_SHOWN, "paper_hit_rate"]]))
        print(*filter(None, [found.budget_on(index), found.verdict_on(index)]), end="\n\n")
    if study.sets[1:]:
        print(found.ranks_in_words(), found.verdict, sep="\n")


def _axis(text: str) -> tuple[str, list[Any]]:
    name, _, values = text.partition("=")
    parts = values.split(":")
    if name not in SWEEPABLE or len(parts) not in (1, 1 if SETTINGS[name].options else 3):
        raise InputError(
            f"--vary is written like alpha=0:6:13 or rho=0.1,0.5, for {', '.join(SWEEPABLE)}; "
            f"got {text!r:.40}."
        )
    parse = SETTINGS[name].parse
    if len(parts) == 1:
        return name, [parse(value) for value in values.split(",")]
    return name, steps_between(name, parse(parts[0]), parse(parts[1]), _COUNT.parse(parts[2]))


@with_shared_flags
def sweep(
    source: Source,
    shared: Shared,
    out: Annotated[
        Path,
        typer.Option("--out", "-o", help="The result file: .csv. If it exists, the sweep resumes."),
    ],
    vary: Annotated[
        list[str] | None, typer.Option(help="alpha=0:6:13 (from:to:count) or rho=0.1,0.5. Repeat.")
    ] = None,
    preset: Annotated[
        str | None, typer.Option(help=f"{', '.join(SWEEP_PRESETS)}. Without --vary: quick.")
    ] = None,
    runs: Annotated[int | None, typer.Option(help=RUNS.meaning)] = None,
    seed: Seed = 0,
    workers: Workers = None,
    scheduler: Scheduler = None,
    summary: Annotated[
        Path | None, typer.Option(help="A table with a row a setting: .csv, .tsv, .xlsx.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Run a grid of settings, writing each run to a file that the Tune page opens."""
    check_outputs({"sweep": out, "summary": summary}, [source])
    if preset is not None and preset not in SWEEP_PRESETS:
        raise InputError(f"preset must be one of {', '.join(SWEEP_PRESETS)}; got {preset!r:.40}.")
    plan = SWEEP_PRESETS[preset or "quick"] if preset or not vary else None
    # A setting given as a flag is fixed, even where the preset would vary it.
    axes = {n: v for n, v in (plan.axes if plan else {}).items() if n not in shared.settings}
    axes |= dict(map(_axis, vary or []))
    data = shared.dataset(source)
    if runs is None:
        runs = plan.runs if plan else int(RUNS.default)
    study = Sweep(data, shared.params(data, plan.base if plan else None), axes, runs, seed)
    with sole_writer(out):
        start_or_resume(study, out, workers)
        kept = study.completed
        for slots in with_progress(study, run_study(study, workers, scheduler)):
            append_runs(study, slots, out)
    rows = study.summary()
    _export(rows, summary, as_json)
    if as_json:
        return
    basis = "the reference" if study.subject.reference_w else "a thorough search"
    print(f"{study.completed:,} runs are in {out}" + (f", {kept:,} from before." if kept else "."))
    if study.can_be_judged and not study.settings_matter():
        print(study.verdict())
    elif (found := study.effects()) and found.matter and study.varied()[1:]:
        print(found.sentence())
    print(f"The best settings, scored against {basis}:")
    best = rows.sort_values(["hit_rate", "median_gap"], ascending=[False, True]).head(5)
    print(as_table(best[[*study.axes, *_SHOWN]]))
