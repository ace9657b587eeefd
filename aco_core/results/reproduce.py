"""A Python snippet and a command line that repeat a run exactly."""

from __future__ import annotations

import shlex
from typing import Any

from aco_core.results.exports import file_stem
from aco_core.results.run import Run


def _source(run: Run) -> tuple[str, dict[str, Any], dict[str, Any] | None]:
    """The set or file, how to read it, and how to prepare it (None: as the catalogue does)."""
    data = run.data
    preparation = data.preparation._asdict() | {"columns": data.columns}
    choices = {name: value for name, value in preparation.items() if value is not None}
    if data.name:
        *columns, label = data.table.frame.columns
        usual = data.preparation == (tuple(columns), "none", "drop", label)
        return data.name, {}, None if usual else choices
    if data.table.overrides is None:  # pasted or drawn: the exported table stands in for a file
        return f"{file_stem(data)}-clusters.csv", {}, choices
    return data.table.name, data.table.overrides, choices


def _arguments(values: dict[str, Any]) -> list[str]:
    return [f"{name}={value!r}" for name, value in values.items()]


def python_snippet(run: Run) -> str:
    source, reading, preparation = _source(run)
    result = run.result
    loader = "load_dataset" if run.data.name else "read_table"
    data = f"{loader}({', '.join([repr(source), *_arguments(reading)])})"
    if preparation is not None:
        data += ".table" if run.data.name else ""
        data += ".to_dataset(\n" + "".join(f"    {a},\n" for a in _arguments(preparation)) + ")"
    settings = result.params.choices() | {"seed": result.seed}
    if result.changes:
        settings["changes"] = [tuple(change) for change in result.changes]
    if not result.finished:
        settings["steps"] = result.steps
    return (
        f"from aco_core import cluster, {loader}\n\n"
        f"data = {data}\n"
        f"result = cluster(data.points, {', '.join(_arguments(settings))})\n"
        "print(result.w, result.labels + 1)\n"
    )


def command_line(run: Run) -> str:
    """Quoted for a POSIX shell."""
    source, reading, preparation = _source(run)
    result = run.result
    settings = result.params.choices()
    words = ["aco-cluster", "run", f"./{source}" if source[:1] == "-" else source]
    words += [
        "-k",
        str(settings.pop("k")),
        *([] if settings.pop("align", True) else ["--no-align"]),
    ]
    options = [*settings.items(), ("seed", result.seed), *reading.items()]
    for name, value in (preparation or {}).items():
        options += (
            [("column", column) for column in value] if name == "columns" else [(name, value)]
        )
    options += [("change", change.spelled()) for change in result.changes]
    options += [] if result.finished else [("steps", result.steps)]
    for name, value in options:
        words += [f"--{name.replace('_', '-')}", str(value)]
    return shlex.join(words)
