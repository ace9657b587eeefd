"""A Python snippet and a command line that repeat a run exactly."""

from __future__ import annotations

import os
import shlex
from typing import Any

from aco_core.engine.edits import Merge
from aco_core.engine.starts import spelled_start
from aco_core.phrases import one_line
from aco_core.preparation.choices import CHOICES
from aco_core.preparation.dataset import Dataset
from aco_core.reading.options import Options, plainly
from aco_core.reading.separator_names import name_of
from aco_core.results.exports import export_name, own_sheet, separator_for
from aco_core.results.run import Run
from aco_core.results.writing.as_text import text_bytes
from aco_core.tables.base_table import BaseTable
from aco_core.tables.layout import Part

MOST_QUOTED_CELLS = 10_000
_FLAG_NAMES = {name: one.flag for name, one in CHOICES.items() if one.flag} | {"types": "type"}


def _source(run: Run) -> tuple[str, dict[str, Any], dict[str, Any] | None]:
    """The set or file, how to read it, and how to prepare it (None: as the catalogue does)."""
    data = run.data
    preparation = data.preparation._asdict() | {"columns": data.columns}
    choices = {name: value for name, value in preparation.items() if value is not None}
    choices = data.choices.given() if data.choices else choices
    if data.name:
        *columns, label = data.table.frame.columns
        usual = data.preparation == (tuple(columns), "none", "drop", label)
        return data.name, {}, None if usual else choices
    if not data.table.has_file:  # the exported table stands in for one
        return export_name(data), _for_the_export(data.table), choices
    return data.table.name, data.table.overrides or {}, choices


def _for_the_export(table: BaseTable) -> dict[str, Any]:
    """The user's word on how to read pasted text, as it applies to our export of it."""
    given, layout = table.overrides or {}, table.layout
    if layout and layout.transposed:  # the export is upright, and has only the rows that were read
        given = {name: given[name] for name in ("decimal", "types") if name in given}
        given["transpose"] = False
    elif layout is None or table.reading.header is None:
        kept = {name: given[name] for name in ("decimal", "types") if name in given}
        # A DataFrame is never transposed by a guess, but its text could be.
        return kept | (
            {"transpose": False} if len(table.frame.columns) > 2 * len(table.frame) else {}
        )
    options = Options.of(given)
    header = layout.lines(Part.HEADER).tolist() or [int(layout.body[0])]
    reading = given | {"encoding": None, "separator": name_of(separator_for(table))}
    reading["header"] = [line + 1 for line in header]
    for name in ("skip_rows", "keep_rows"):
        lines = [line for line in getattr(options, name) if line < len(layout.parts)]
        reading[name] = [layout.exported_line(line) + 1 for line in lines]
    return plainly({name: value for name, value in reading.items() if value is not None})


def holds_its_table(data: Dataset) -> bool:
    """Whether the snippet needs no file, because the table is written into it."""
    return not (data.name or data.table.has_file) and data.table.frame.size <= MOST_QUOTED_CELLS


def _quoted_table(table: BaseTable) -> str:
    text = text_bytes(own_sheet(table), separator_for(table)).decode("utf-8-sig")
    lines = (repr(line)[1:-1].replace('"', '\\"') for line in text.split("\r\n"))
    return 'TABLE = """\\\n' + "\n".join(lines) + '"""\n\n'


def _settings(run: Run) -> dict[str, Any]:
    settings = run.searched.params.choices() | {"seed": run.searched.seed}
    settings.pop("variant", None)
    if run.stands_in:  # `analyse` finds its start again, unless it is given an algorithm
        del settings["algorithm"]
    return settings


def _variant_file(run: Run) -> str | None:
    """Without its folder, like the table. One from a notebook has to be put into a file first."""
    variant = run.searched.params.variant
    return os.path.basename(variant.file or f"{variant.name}.py") if variant else None


def _arguments(values: dict[str, Any]) -> list[str]:
    return [f"{name}={value!r}" for name, value in values.items()]


def python_snippet(run: Run) -> str:
    source, reading, preparation = _source(run)
    source, table = repr(source), ""
    if holds_its_table(run.data):
        source, table = "TABLE.encode()", _quoted_table(run.data.table)
    result, settings, more = run.searched, _settings(run), ""
    if file := _variant_file(run):
        more, table = ", load_variants", f"load_variants({file!r})\n{table}"
    if result.changes:
        settings["changes"] = [tuple(change) for change in result.changes]
    if start := run.given_start:
        settings["init"] = [list(centroid) for centroid in start]
    if not result.finished:
        settings["steps"] = result.steps
    if run.data.choices:
        settings |= {"outcome": run.outcome} if run.outcome else {}
        arguments = [source, *_arguments(settings | reading | (preparation or {}))]
        return (
            f"from aco_core import analyse{more}\n\n{table}"
            f"run = analyse({', '.join(arguments)})\n"
            f"{_finishing_lines(run)}"
            "result = run.result\n"
            "print(result.w, run.evidence, run.groups + 1)\n"
        )
    loader = "load_dataset" if run.data.name else "read_table"
    data = f"{loader}({', '.join([source, *_arguments(reading)])})"
    if preparation is not None:
        data += ".table" if run.data.name else ""
        data += ".to_dataset(\n" + "".join(f"    {a},\n" for a in _arguments(preparation)) + ")"
    return (
        f"from aco_core import cluster, {loader}{more}\n\n{table}"
        f"data = {data}\n"
        f"result = cluster(data.points, {', '.join(_arguments(settings))})\n"
        "print(result.w, result.labels + 1)\n"
    ) + "# The groups were then merged or split, which only the command repeats.\n" * bool(
        run.edits
    )


def _finishing_lines(run: Run) -> str:
    said = {"column_labels": run.column_labels, "units": run.units}
    labels = _arguments({name: texts for name, texts in said.items() if texts})
    calls = [f"labelled({', '.join(labels)})"] if labels else []
    calls += [
        f"merge({list(edit.groups)})" if isinstance(edit, Merge) else f"split({edit.group})"
        for edit in run.edits
    ]
    calls += [f"labelled(group_names={run.given_names!r})"] if run.given_names else []
    return "".join(f"run = run.{call}\n" for call in calls)


def _finishing_flags(run: Run) -> list[str]:
    edits = [
        f"merge={','.join(str(group + 1) for group in edit.groups)}"
        if isinstance(edit, Merge)
        else f"split={edit.group + 1}"
        for edit in run.edits
    ]
    names = {group + 1: one_line(name) for group, name in sorted(run.given_names.items()) if name}
    return flags(
        {"refine": edits, "group_name": names, "column_label": run.column_labels, "unit": run.units}
    )


def command_line(run: Run) -> str:
    """Quoted for a POSIX shell."""
    source, reading, preparation = _source(run)
    result, settings = run.searched, _settings(run)
    command = "analyse" if run.data.choices else "run"
    words = ["aco-cluster", command, f"./{source}" if source[:1] == "-" else source]
    words += [
        "-k",
        str(settings.pop("k")),
        *([] if settings.pop("align", True) else ["--no-align"]),
    ]
    words += flags({"variant": file}) if (file := _variant_file(run)) else []
    words += flags(settings | reading | (preparation or {}))
    words += flags({"change": [change.spelled() for change in result.changes]})
    words += flags({"init": spelled_start(start)}) if (start := run.given_start) else []
    words += [] if result.finished else flags({"steps": result.steps})
    words += flags({"outcome": run.outcome}) if run.outcome else []
    return shlex.join([*words, *_finishing_flags(run)])


def flags(arguments: dict[str, Any]) -> list[str]:
    """Python's arguments as the words of a command."""
    words = []
    for name, given in arguments.items():
        if name == "transpose":
            words.append("--transpose" if given else "--no-transpose")
            continue
        values = given if isinstance(given, list) else [given]
        if isinstance(given, dict):
            values = [f"{column}={text}" for column in given for text in _spelled(given[column])]
        for value in values:
            value = int(value) if name == "header" and isinstance(value, bool) else value
            words += [f"--{_FLAG_NAMES.get(name, name.replace('_', '-'))}", str(value)]
    return words


def _spelled(value: Any) -> list[str]:
    if isinstance(value, bool):
        return ["yes" if value else "no"]
    return [str(item) for item in value or ["none"]] if isinstance(value, list) else [value]
