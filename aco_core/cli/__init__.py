"""The commands that need no browser. `aco_ui.command` adds `app`, `site`, reports and slides."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import TYPE_CHECKING

import typer

from aco_core.errors import InputError

if TYPE_CHECKING:
    from aco_core.cli.outputs import Maker

BAD_INPUT, INTERRUPTED = 2, 130
_MODULES = {
    "analyse": "analyse",
    "assign": "assign",
    "run": "run",
    "compare": "studies",
    "tune": "tune",
    "sweep": "studies",
    "datasets": "datasets",
    "mark": "mark",
}


def _commands(asked: str, more: Sequence[Callable[..., None]]) -> typer.Typer:
    """Only the one asked for is imported, which halves the wait. Help and errors need them all."""
    commands = typer.Typer(
        help="See, teach and tune ant colony clustering.",
        callback=lambda: None,  # or a lone command would lose its name
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    is_known = asked in {*_MODULES, *(command.__name__ for command in more)}
    for name, module in _MODULES.items():
        if name == asked or not is_known:
            commands.command()(getattr(import_module(f"{__name__}.{module}"), name))
    for command in more:
        commands.command()(command)
    return commands


def execute(
    arguments: Sequence[str],
    make_report: Maker,
    make_slides: Maker | None = None,
    more_commands: Sequence[Callable[..., None]] = (),
) -> int:
    """Run a command and return its exit code. Bad input costs one line on standard error."""
    documents = {"report": make_report, "slides": make_slides}
    words = list(arguments) or ["--help"]
    try:
        commands = _commands(words[0], more_commands)
        code = commands(words, "aco-cluster", obj=documents, standalone_mode=False)
    except (KeyboardInterrupt, typer.Abort):
        return INTERRUPTED
    except (InputError, typer.TyperException) as error:
        message = error.format_message() if hasattr(error, "format_message") else str(error)
        print("aco-cluster:", *message.split(), file=sys.stderr)
        return BAD_INPUT
    return int(code or 0)
