"""The commands that need no browser. `aco_ui.command` adds `app`, the report and the slides."""

from __future__ import annotations

import sys
from collections.abc import Sequence

import typer

from aco_core.cli.analyse import analyse
from aco_core.cli.assign import assign
from aco_core.cli.datasets import datasets
from aco_core.cli.outputs import Maker
from aco_core.cli.run import run
from aco_core.cli.studies import compare, sweep
from aco_core.errors import InputError

BAD_INPUT, INTERRUPTED = 2, 130

commands = typer.Typer(
    help="See, teach and tune ant colony clustering.",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (analyse, assign, run, compare, sweep, datasets):
    commands.command()(command)


def execute(arguments: Sequence[str], make_report: Maker, make_slides: Maker | None = None) -> int:
    """Run a command and return its exit code. Bad input costs one line on standard error."""
    documents = {"report": make_report, "slides": make_slides}
    try:
        code = commands(
            list(arguments) or ["--help"], "aco-cluster", obj=documents, standalone_mode=False
        )
    except (KeyboardInterrupt, typer.Abort):
        return INTERRUPTED
    except (InputError, typer.TyperException) as error:
        message = error.format_message() if hasattr(error, "format_message") else str(error)
        print("aco-cluster:", *message.split(), file=sys.stderr)
        return BAD_INPUT
    return int(code or 0)
