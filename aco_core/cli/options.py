"""Groups of flags that several commands share."""

from __future__ import annotations

import inspect
import sys
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer
from rich.console import Console
from rich.progress import Progress, ProgressColumn

from aco_core import limits
from aco_core.datasets.catalogue import load_dataset, prepared_again
from aco_core.datasets.entries import CATALOGUE, neither_file_nor_set
from aco_core.engine.algorithm import METHODS, algorithm_names
from aco_core.engine.params import Params
from aco_core.engine.settings import (
    ALIGN_MEANING,
    EFFORT_MEANING,
    RULE,
    SEED,
    SETTINGS,
    THOROUGH,
    THREADS,
    Setting,
)
from aco_core.engine.variant import Variant
from aco_core.engine.variant_files import load_variants
from aco_core.errors import InputError
from aco_core.preparation.choices import CHOICES, MISSING, SCALES, Form
from aco_core.preparation.dataset import Dataset
from aco_core.reading import read_table
from aco_core.reading.separator_names import SEPARATORS
from aco_core.results.own_files import check_is_table

Command = Callable[..., None]
Flags = list[inspect.Parameter]
Source = Annotated[str, typer.Argument(metavar="SET_OR_FILE", help="A built-in set or a table.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print the outcome as JSON.")]
Seed = Annotated[int, typer.Option(help=SEED.meaning)]
Threads = Annotated[int | None, typer.Option(help=THREADS.meaning)]
Changes = Annotated[
    list[str] | None, typer.Option(help="A change in mid-run, such as 10:alpha=1.5.")
]
Start = Annotated[
    str | None, typer.Option(help="K starting centroids in clustered units, such as 2,5:7.5,1.")
]
Outcome = Annotated[
    str | None, typer.Option(metavar="COLUMN", help="Compare the groups by this, such as spend.")
]
MostSteps = Annotated[int | None, typer.Option(min=0, help="Stop after this many phases.")]


def flag(name: str, kind: Any, *spellings: str, **about: Any) -> inspect.Parameter:
    annotation = Annotated[kind, typer.Option(*spellings, show_default=False, **about)]
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation
    )


def _setting_flag(setting: Setting) -> inspect.Parameter:
    if setting.name == "k":
        about = f"{setting.meaning} 1 to {limits.CLUSTERS}. Default: known, or chosen."
        return flag("k", str | None, "-k", "--k", help=about, metavar="N")
    if setting.options:
        about = f"{setting.meaning} {', '.join(setting.options)}; default {setting.default}."
        return flag(setting.name, str | None, help=about, metavar="NAME")
    plus = METHODS["bacok+"].setting(setting.name).default
    usual = f"{setting.default:g}" + (f" (BACOK+: {plus:g})" if plus != setting.default else "")
    about = f"{setting.meaning} {setting.low} to {setting.high}; default {usual}."
    return flag(setting.name, str | None, help=about, metavar="N")


VARIANT_HELP = "A Python file that defines variants. It is run as code. Repeat."
_SETTING_FLAGS = [
    flag("algorithm", str | None, "-a", "--algorithm", help=f"{', '.join(algorithm_names())}."),
    flag("variant", list[str] | None, metavar="FILE.py", help=VARIANT_HELP),
    flag("effort", str | None, help=f"default, or thorough (with bacok+). {EFFORT_MEANING}"),
    *map(_setting_flag, [*SETTINGS.values(), RULE]),
    flag("align", bool | None, "--align/--no-align", help=f"{ALIGN_MEANING} On by default."),
]
_READING_FLAGS = [
    flag("encoding", str | None, help="Such as utf-8 or cp1252."),
    flag("separator", str | None, help=f"One character, or {', '.join(SEPARATORS)}."),
    flag("decimal", str | None, help="point or comma."),
    flag("header", str | None, metavar="ROWS", help="Its rows, such as 3 or 1-2; 0 for none."),
    flag("sheet", str | None, help="A workbook's sheet or a zip's file, by name or number."),
    flag("skip_rows", str | None, metavar="ROWS", help="Rows to leave out, such as 2,9-12."),
    flag("keep_rows", str | None, metavar="ROWS", help="Rows that are data, whatever they seem."),
    flag("types", list[str] | None, "--type", metavar="COLUMN=number|text", help="Repeat."),
    flag("orient", str | None, help="What the outer keys of JSON are: columns or index."),
    flag("hidden_rows", str | None, help="skip or keep the rows that a sheet hides or filters."),
    flag("transpose", bool | None, "--transpose/--no-transpose", help="Cases are the columns."),
]


def choice_flag(name: str) -> inspect.Parameter:
    form, about, own, options, spelling, *_ = CHOICES[name]
    if form is Form.OPTION:
        return flag(name, str | None, help=f"{about}: {', '.join(options)}.")
    if form is Form.COLUMN:
        return flag(name, str | None, help=f"{about}.", metavar="COLUMN")
    if form is Form.COLUMNS:
        spellings = dict.fromkeys([f"--{own or name}", f"--{name}"])
        about = f"{about}. Repeat, or list with commas."
        return flag(name, list[str] | None, *spellings, help=about, metavar="COLUMN")
    about = f"{about}. Repeat."
    return flag(name, list[str] | None, f"--{own}", help=about, metavar=f"COLUMN={spelling}")


_PREPARING_FLAGS = [
    *map(choice_flag, ("columns", "label")),
    flag("scale", str | None, help=f"{', '.join(SCALES)}."),
    flag("missing", str | None, help=f"{', '.join(MISSING)}."),
]


def progress_bar(*more: ProgressColumn) -> Progress:
    """On a terminal only."""
    console = Console(stderr=True, quiet=not sys.stderr.isatty())
    columns = (*Progress.get_default_columns(), *more)
    return Progress(*columns, console=console, transient=True, disable=not console.is_terminal)


def column_names(given: list[str], known: list[str]) -> list[str]:
    return [name for text in given for name in ([text] if text in known else text.split(","))]


def by_column(name: str, said: list[str], known: list[str]) -> dict[str, list[str]]:
    values = defaultdict(list)
    for text in said:
        # A column's name may itself hold an equals sign.
        column = max((c for c in known if text.startswith(f"{c}=")), key=len, default=None)
        if "=" not in text:
            raise InputError(f"--{name} is written like {text}=VALUE.")
        column = column or text.partition("=")[0]  # perhaps one that the preparation makes
        values[column].append(text[len(column) + 1 :])
    return values


@dataclass(frozen=True)
class Shared:
    """The shared flags that were given."""

    settings: dict[str, Any]
    reading: dict[str, Any]
    preparing: dict[str, Any]
    variants: list[Variant]

    @property
    def run_settings(self) -> dict[str, Any]:
        """A file's one variant runs unless another algorithm is named."""
        if "algorithm" in self.settings or not self.variants:
            return self.settings
        if self.variants[1:]:
            known = ", ".join(variant.name for variant in self.variants)
            raise InputError(f"Say with --algorithm which variant to run: {known}.")
        return self.settings | {"algorithm": self.variants[0].name}

    def dataset(self, source: str) -> Dataset:
        choices = self.preparing
        scale, missing = choices.get("scale", "none"), choices.get("missing", "drop")
        if source.lower() in CATALOGUE:
            data = load_dataset(source)
            if not choices:
                return data
            label = choices.get("label", data.preparation.label)
            columns = self._columns(list(data.table.frame)) or [
                c for c in data.columns if c != label
            ]
            return prepared_again(data, columns, scale, missing, label)
        if not Path(source).suffix and len(source) < 200 and not Path(source).exists():
            raise neither_file_nor_set(source)
        check_is_table(source)
        table = read_table(source, **self.reading)
        return table.to_dataset(
            self._columns(list(table.frame)), scale, missing, choices.get("label")
        )

    def _columns(self, known: list[str]) -> list[str] | None:
        return column_names(self.preparing.get("columns", []), known) or None

    def params(self, data: Dataset, base: Params | None = None) -> Params:
        if base and self.settings.get("effort") == THOROUGH:
            base = Params(effort=THOROUGH)
        given = self.run_settings | {"k": self.k_for(data)}
        params = Params.from_mapping((base.choices() if base else {}) | given)
        limits.check_run(data.points.shape, params.k, params.ants)
        return params

    def k_for(self, data: Dataset) -> int:
        if (k := self.settings.get("k", data.k)) is None:
            raise InputError(f"Say how many clusters to find in {data.title}, such as -k 3.")
        return int(k)


def with_flags(
    name: str, build: Callable[..., Any], *groups: Flags
) -> Callable[[Command], Command]:
    """Give a command these flags. It receives, as `name`, what `build` makes of those given."""

    def decorate(command: Command) -> Command:
        @wraps(command)
        def wrapper(**values: Any) -> None:
            taken = [{flag.name: values.pop(flag.name) for flag in group} for group in groups]
            given = ({k: v for k, v in group.items() if v is not None} for group in taken)
            command(**{name: build(*given)}, **values)

        own = inspect.signature(command, eval_str=True).parameters
        flags = [own[other] for other in own if other != name] + [f for g in groups for f in g]
        wrapper.__signature__ = inspect.Signature(flags)  # type: ignore[attr-defined]
        wrapper.__annotations__ = {flag.name: flag.annotation for flag in flags}
        return wrapper

    return decorate


def _column_and_type(text: str) -> tuple[str, str]:
    column, equals, kind = text.rpartition("=")
    if not equals:
        raise InputError(f"--type is written like {text}=number or {text}=text.")
    return column, kind


def _reading(given: dict[str, Any]) -> dict[str, Any]:
    types = {"types": dict(map(_column_and_type, given["types"]))} if "types" in given else {}
    return given | types


with_reading_flags = with_flags("reading", _reading, _READING_FLAGS)


def shared_flags(preparing_flags: Flags) -> Callable[[Command], Command]:
    """The setting and table flags, which a command receives together as `shared`."""

    def build(
        settings: dict[str, Any], reading: dict[str, Any], preparing: dict[str, Any]
    ) -> Shared:
        for name in settings.keys() & SETTINGS.keys():
            settings[name] = SETTINGS[name].parse(settings[name])
        variants = [one for file in settings.pop("variant", ()) for one in load_variants(file)]
        return Shared(settings, _reading(reading), preparing, variants)

    return with_flags("shared", build, _SETTING_FLAGS, _READING_FLAGS, preparing_flags)


with_shared_flags = shared_flags(_PREPARING_FLAGS)
