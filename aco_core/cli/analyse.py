"""`aco-cluster analyse`."""

from __future__ import annotations

from collections import defaultdict
from pathlib import Path
from typing import Annotated, Any

import typer

from aco_core.cli import options
from aco_core.cli.options import flag
from aco_core.cli.outputs import Outputs, deliver, with_output_flags
from aco_core.datasets.catalogue import CATALOGUE
from aco_core.engine.changes import parse_change
from aco_core.engine.starts import parse_start
from aco_core.errors import InputError
from aco_core.phrases import quoted
from aco_core.preparation.choices import OPTIONS, check_columns
from aco_core.reading import read_table
from aco_core.results.own_files import OwnFile, check_is_table, own_file
from aco_core.tables.roles import Role

_Texts = list[str] | None
_CHOICE_FLAGS = [
    *options.COLUMN_FLAGS,
    flag("include", _Texts, help="Cluster this column too. Repeat, or list with commas."),
    flag("exclude", _Texts, help="Do not cluster this column; likewise."),
    flag("weight", str | None, metavar="COLUMN", help="How much each row counts, as in a survey."),
    flag("role", _Texts, metavar="COLUMN=ROLE", help=f"{', '.join(Role)}. Repeat."),
    flag("log", _Texts, metavar="COLUMN=yes|no", help="Whether it gets a log scale. Repeat."),
    flag("missing_code", _Texts, metavar="COLUMN=N|none", help="What means missing. Repeat."),
    flag("order", _Texts, metavar="COLUMN=A,B,C", help="Its answers, from the lowest up."),
    *(flag(name, str | None, help=f"{', '.join(values)}.") for name, values in OPTIONS.items()),
]


@options.shared_flags(_CHOICE_FLAGS)
@with_output_flags
def analyse(
    context: typer.Context,
    source: Annotated[str, typer.Argument(metavar="FILE", help="A table.")],
    shared: options.Shared,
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
    options.check_outputs(list(outputs.values()), [str(Path(source).absolute())])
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
            **shared.settings,
            **_choices(shared.preparing, list(table.frame)),
        )
    deliver(run, outputs, as_json, context.obj)


def _choices(given: dict[str, Any], known: list[str]) -> dict[str, Any]:
    def by_column(name: str) -> dict[str, list[str]]:
        values = defaultdict(list)
        for text in given.get(name, []):
            # A column's name may itself hold an equals sign.
            column = max((c for c in known if text.startswith(f"{c}=")), key=len, default=None)
            if column is None:
                check_columns([text.partition("=")[0]], known)
                raise InputError(f"--{name.replace('_', '-')} is written like {text}=VALUE.")
            values[column].append(text[len(column) + 1 :])
        return values

    lists = {"columns": "column", "include": "include", "exclude": "exclude"}
    return {
        **{name: given.get(name) for name in ("label", "weight", *OPTIONS)},
        **{
            name: options.column_names(given[own], known)
            for name, own in lists.items()
            if own in given
        },
        "roles": {column: texts[-1] for column, texts in by_column("role").items()},
        "log": {column: _yes_or_no(texts[-1]) for column, texts in by_column("log").items()},
        "missing_codes": {c: _numbers(texts) for c, texts in by_column("missing_code").items()},
        # One answer to a flag, where answers have commas in them.
        "orders": {c: t if len(t) > 1 else t[0].split(",") for c, t in by_column("order").items()},
    }


def _yes_or_no(text: str) -> bool:
    if text.lower() not in ("yes", "no", "true", "false"):
        raise InputError(f"--log takes yes or no; got {text!r:.40}.")
    return text.lower() in ("yes", "true")


def _numbers(texts: list[str]) -> list[float]:
    try:
        return [float(part) for text in texts if text != "none" for part in text.split(",")]
    except ValueError as error:
        raise InputError(f"--missing-code takes numbers or none; got {texts[-1]!r:.40}.") from error
