"""What a user has overruled in the automatic preparation. The table decides the rest."""

# ruff: noqa: RUF009 (those calls return dataclass fields)

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from enum import Enum, auto
from functools import cached_property
from typing import Any, NamedTuple

from aco_core.errors import InputError
from aco_core.phrases import names, quoted
from aco_core.preparation import column_values
from aco_core.preparation.recoding import Recode
from aco_core.tables.roles import Role

AUTO, EACH_ROW, ZERO = "auto", "row", "zero"
SCALES = {"none": "None", "standard": "Standardised", "minmax": "0 to 1"}
MISSING = {"drop": "Drop the row", "median": "Fill with the median", ZERO: "A blank is zero"}
_SCALE_SPELLINGS = dict.fromkeys(
    ("standardise", "standardised", "standardize", "standardized", "zscore"), "standard"
) | dict.fromkeys(("0-1", "range"), "minmax")


def one_of(what: str, value: object, known: Iterable[str]) -> str:
    usual = _SCALE_SPELLINGS.get(str(value), value) if what == "scale" else value
    if not isinstance(usual, str) or usual not in known:
        raise InputError(f"{what} must be one of {', '.join(known)}; got {value!r:.40}.")
    return usual


def check_columns(wanted: Iterable[str], known: list[str]) -> None:
    there = set(known)
    for name in wanted:
        if name not in there:
            raise InputError(f"There is no column {quoted(name)}. The table has {names(known)}.")


class Form(Enum):
    """What a choice's value is."""

    OPTION = auto()
    COLUMN = auto()
    COLUMNS = auto()
    BY_COLUMN = auto()


class Choice(NamedTuple):
    """All that Python, the command and the Data page need to know of one."""

    form: Form
    about: str
    flag: str = ""
    """If it is not the name."""
    options: Mapping[str, str] = {}
    """With their titles. Where the value is a column, these may stand in its place."""
    spelling: str = ""
    """Of one column's value in a flag."""
    check: Callable[[Any], Any] = str
    parse: Callable[[list[str]], Any] = list
    """From what the flags said of one column."""


def _described(choice: Choice, **default: Any) -> Any:
    return field(metadata={"choice": choice}, **default)


def _option(about: str, options: dict[str, str]) -> Any:
    return _described(Choice(Form.OPTION, about, options=options), default=AUTO)


def _column(about: str) -> Any:
    return _described(Choice(Form.COLUMN, about), default=None)


def _columns(about: str) -> Any:
    return _described(Choice(Form.COLUMNS, about), default_factory=list)


def _by_column(about: str, flag: str, spelling: str, kind: column_values.Kind) -> Any:
    return _described(
        Choice(Form.BY_COLUMN, about, flag, {}, spelling, *kind), default_factory=dict
    )


@dataclass(frozen=True)
class Choices:
    roles: dict[str, Role] = _by_column(
        f"Its role: {', '.join(Role)}", "role", "ROLE", column_values.ROLE
    )
    columns: list[str] | None = _described(
        Choice(Form.COLUMNS, "Cluster exactly these", "column"), default=None
    )
    include: list[str] = _columns("Cluster these too")
    exclude: list[str] = _columns("Do not cluster these")
    label: str | None = _column("The column of known classes")
    scale: str = _option("Scaling", {AUTO: "Automatic", **SCALES})
    missing: str = _option("Missing cells", {AUTO: "Fill from a similar row", **MISSING})
    outliers: str = _option(
        "Outliers",
        {
            AUTO: "Set aside, then mark",
            "keep": "Cluster like any row",
            "bulk": "Set small groups aside too",
        },
    )
    categories: str = _option(
        "What forms the groups",
        {AUTO: "Automatic", "cluster": "Numbers and categories", "describe": "Numbers only"},
    )
    log: dict[str, bool] = _by_column(
        "Whether it gets a log scale", "log", "yes|no", column_values.TRUTH
    )
    missing_codes: dict[str, list[float]] = _by_column(
        "All the numbers that mean “missing” in it", "missing-code", "N|none", column_values.NUMBERS
    )
    orders: dict[str, list[str]] = _by_column(
        "Its answers, from the lowest up", "order", "A,B,C", column_values.TEXTS
    )
    periods: dict[str, float] = _by_column(
        "After how much it starts again, such as 360 or 24", "period", "N|0", column_values.PERIOD
    )
    recode: dict[str, Recode] = _by_column(
        f"What its cells stand for: {', '.join(Recode)}", "recode", "KIND", column_values.RECODE
    )
    weight: str | None = _column("The column that says how much each row counts, as in a survey")
    per: str = _described(
        Choice(
            Form.COLUMN,
            "Make one point of all rows that share this key; row makes one of each",
            options={AUTO: "Automatic", EACH_ROW: "Each row"},
        ),
        default=AUTO,
    )

    @classmethod
    def from_mapping(cls, values: Mapping[str, Any]) -> Choices:
        """Build from values that came from outside, refusing those that are no choice."""
        checked: dict[str, Any] = {}
        for name, value in values.items():
            if name not in CHOICES:
                raise InputError(f"There is no choice {name!r}. Use {', '.join(CHOICES)}.")
            if value is None:
                continue
            form, check = CHOICES[name].form, CHOICES[name].check
            if form is Form.OPTION:
                checked[name] = one_of(name, value, CHOICES[name].options)
            elif form is Form.COLUMN:
                checked[name] = str(value)
            elif form is Form.COLUMNS:
                checked[name] = column_values.texts(value)
            elif isinstance(value, Mapping):
                checked[name] = {str(column): check(one) for column, one in value.items()}
            else:
                raise InputError(f"{name} must map columns to values; got {value!r:.40}.")
        if weights := [c for c, role in checked.get("roles", {}).items() if role is Role.WEIGHT]:
            if len(weights) > 1:
                raise InputError(f"Only one column can hold the weights; got {names(weights)}.")
            checked["weight"] = weights[0]
            del checked["roles"][weights[0]]
        choices = cls(**checked)
        if choices.weight is not None and choices.wants(choices.weight):
            raise InputError(f"{quoted(choices.weight)} cannot be both the weight and clustered.")
        if both := [name for name in choices.include if name in choices.exclude]:
            raise InputError(f"{names(both)} cannot be both included and excluded.")
        return choices

    def given(self) -> dict[str, Any]:
        """Those that were made, as plain values that `from_mapping` takes."""
        plain = {name: getattr(self, name) for name in CHOICES} | {
            name: {column: one.value for column, one in getattr(self, name).items()}
            for name in ("roles", "recode")
        }
        return {name: value for name, value in plain.items() if value != getattr(Choices(), name)}

    def updated(self, **changes: Any) -> Choices:
        """With these choices too. Those by column are added to the earlier ones."""
        values = self.given()
        for name, other in (("include", "exclude"), ("exclude", "include")):
            if name in changes:
                values[other] = [c for c in values.get(other, []) if c not in changes[name]]
                changes[name] = [*values.get(name, []), *changes[name]]
        for name in changes.keys() & of_form(Form.BY_COLUMN).keys():
            changes[name] = values.get(name, {}) | changes[name]
        return Choices.from_mapping(values | changes)

    def without_role(self, column: str) -> Choices:
        """Forgetting what was said of this column's role, and of whether to cluster it."""
        return replace(
            self,
            roles={name: role for name, role in self.roles.items() if name != column},
            include=[name for name in self.include if name != column],
            exclude=[name for name in self.exclude if name != column],
            label=None if self.label == column else self.label,
            weight=None if self.weight == column else self.weight,
        )

    def only_for(self, columns: Container[str]) -> Choices:
        """Forgetting all that was said of other columns."""
        values = self.given()
        for name, value in values.items():
            if isinstance(value, dict):
                values[name] = {column: value[column] for column in value if column in columns}
            elif isinstance(value, list):
                values[name] = [column for column in value if column in columns] or None
            elif CHOICES[name].form is Form.COLUMN and value not in CHOICES[name].options:
                values[name] = value if value in columns else None
        return Choices.from_mapping(values)

    def named_columns(self) -> list[str]:
        named: list[str] = []
        for name, value in self.given().items():
            if not isinstance(value, str):
                named += value
            elif value not in CHOICES[name].options:
                named.append(value)
        return named

    def wants(self, column: str) -> bool | None:
        """Whether the user said to cluster this column, not to, or neither."""
        return self._wanted.get(column, None if self.columns is None else False)

    @cached_property
    def _wanted(self) -> dict[str, bool]:
        left_out, added = dict.fromkeys(self.exclude, False), dict.fromkeys(self.include, True)
        return dict.fromkeys(self.columns or (), True) | left_out | added


CHOICES: dict[str, Choice] = {one.name: one.metadata["choice"] for one in fields(Choices)}


def of_form(form: Form) -> dict[str, Choice]:
    return {name: choice for name, choice in CHOICES.items() if choice.form is form}
