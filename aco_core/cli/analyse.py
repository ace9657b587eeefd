"""`aco-cluster analyse`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any

import typer

from aco_core.cli import options
from aco_core.cli.destinations import check_outputs
from aco_core.cli.finishing import Finishing, with_finishing_flags
from aco_core.cli.outputs import Outputs, deliver, with_output_flags
from aco_core.datasets.entries import CATALOGUE
from aco_core.engine.changes import parse_change
from aco_core.engine.starts import parse_start
from aco_core.errors import InputError
from aco_core.phrases import quoted
from aco_core.preparation.choices import CHOICES, Form
from aco_core.preparation.recoding import source_of
from aco_core.reading import read_table
from aco_core.results.own_files import OwnFile, check_is_table, own_file


@options.shared_flags([*map(options.choice_flag, CHOICES)])
@with_finishing_flags
@with_output_flags
def analyse(
    context: typer.Context,
    source: Annotated[str, typer.Argument(metavar="FILE", help="A table.")],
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
    """Find the groups in your table: prepare it, choose K, and say how far to trust them."""
    from aco_core.analysis import first_answer

    is_set = source.lower() in CATALOGUE and not Path(source).exists()
    if is_set or own_file(source) is OwnFile.RUN:
        raise InputError(f"{quoted(source)} is prepared already. Use: aco-cluster run {source}")
    check_is_table(source)
    check_outputs(outputs, [str(Path(source).absolute())])
    with options.progress_bar() as bar:
        task = bar.add_task("Reading the table", total=1)
        table = read_table(source, **shared.reading)
        run = first_answer.analyse(
            table,
            seed=seed,
            threads=threads,
            changes=map(parse_change, change or []),
            steps=steps,
            init=None if init is None else parse_start(init),
            outcome=outcome,
            progress=lambda now: bar.update(task, completed=now.share, description=now.text),
            **shared.run_settings,
            **_choices(shared.preparing, list(table.frame)),
        )
    deliver(finishing.applied_to(run), outputs, as_json, context.obj)


def _choices(given: dict[str, Any], known: list[str]) -> dict[str, Any]:
    chosen = dict(given)
    for name, said in given.items():
        choice = CHOICES[name]
        if choice.form is Form.COLUMNS:
            made = [text for text in said if source_of(text, known) in known]
            chosen[name] = options.column_names(said, [*known, *made])
        elif choice.form is Form.BY_COLUMN:
            by_column = options.by_column(choice.flag, said, known)
            chosen[name] = {column: choice.parse(texts) for column, texts in by_column.items()}
    return chosen
