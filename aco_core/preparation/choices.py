"""What a user has overruled in the automatic preparation. All the rest is judged from the table."""

from __future__ import annotations

import math
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from numbers import Real
from typing import Any

from aco_core.errors import InputError
from aco_core.phrases import names, quoted
from aco_core.tables.roles import Role

AUTO = "auto"
SCALES = {"none": "None", "standard": "Standardised", "minmax": "0 to 1"}
MISSING = {"drop": "Drop the row", "median": "Fill with the median"}
OPTIONS = {
    "scale": {AUTO: "Automatic", **SCALES},
    "missing": {AUTO: "Fill from a similar row", **MISSING},
    "outliers": {AUTO: "Set aside, then mark", "keep": "Cluster like any row"},
    "categories": {AUTO: "Automatic", "cluster": "Cluster them", "describe": "Only describe"},
}
"""The choices that hold for the whole table, and the title of each of their values."""
_SCALE_SPELLINGS = dict.fromkeys(
    ("standardise", "standardised", "standardize", "standardized", "zscore"), "standard"
) | dict.fromkeys(("0-1", "range"), "minmax")
_ROLE_SPELLINGS = {spelling: role for role in Role for spelling in (role, role.label.lower())}


def one_of(what: str, value: object, known: Iterable[str]) -> str:
    usual = _SCALE_SPELLINGS.get(str(value), value) if what == "scale" else value
    if not isinstance(usual, str) or usual not in known:
        raise InputError(f"{what} must be one of {', '.join(known)}; got {value!r:.40}.")
    return usual


def check_columns(wanted: Iterable[str], known: list[str]) -> None:
    for name in wanted:
        if name not in known:
            raise InputError(f"There is no column {quoted(name)}. The table has {names(known)}.")


@dataclass(frozen=True)
class Choices:
    roles: dict[str, Role] = field(default_factory=dict)
    columns: list[str] | None = None
    """Cluster exactly these."""
    include: list[str] = field(default_factory=list)
    exclude: list[str] = field(default_factory=list)
    label: str | None = None
    """The column of known classes."""
    scale: str = AUTO
    missing: str = AUTO
    outliers: str = AUTO
    categories: str = AUTO
    log: dict[str, bool] = field(default_factory=dict)
    missing_codes: dict[str, list[float]] = field(default_factory=dict)
    """For a column, all the numbers that mean "missing" in it."""
    orders: dict[str, list[str]] = field(default_factory=dict)
    """For a column, its answers from the lowest up."""
    weight: str | None = None
    """The column that says how much each row counts."""

    @classmethod
    def from_mapping(cls, values: Mapping[str, Any]) -> Choices:
        """Build from values that came from outside, refusing those that are no choice."""
        checked: dict[str, Any] = {}
        for name, value in values.items():
            if name not in CHOICE_NAMES:
                raise InputError(f"There is no choice {name!r}. Use {', '.join(CHOICE_NAMES)}.")
            if value is None:
                continue
            if name in OPTIONS:
                checked[name] = one_of(name, value, OPTIONS[name])
            elif name in ("label", "weight"):
                checked[name] = str(value)
            elif name in _BY_COLUMN:
                if not isinstance(value, Mapping):
                    raise InputError(f"{name} must map columns to values; got {value!r:.40}.")
                checked[name] = {str(c): _BY_COLUMN[name](v) for c, v in value.items()}
            else:
                checked[name] = _texts(value)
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
        plain = vars(self) | {"roles": {name: role.value for name, role in self.roles.items()}}
        return {name: value for name, value in plain.items() if value != vars(Choices())[name]}

    def updated(self, **changes: Any) -> Choices:
        """With these choices too. Those by column are added to the earlier ones."""
        values = self.given()
        for name, other in (("include", "exclude"), ("exclude", "include")):
            if name in changes:
                values[other] = [c for c in values.get(other, []) if c not in changes[name]]
                changes[name] = [*values.get(name, []), *changes[name]]
        for name in changes.keys() & _BY_COLUMN.keys():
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
        for name, column in (("label", self.label), ("weight", self.weight)):
            values[name] = column if column in columns else None
        return Choices.from_mapping(values)

    def named_columns(self) -> list[str]:
        by_column = [name for choice in _BY_COLUMN for name in getattr(self, choice)]
        single = [column for column in (self.label, self.weight) if column is not None]
        return [*by_column, *(self.columns or []), *self.include, *self.exclude, *single]

    def wants(self, column: str) -> bool | None:
        """Whether the user said to cluster this column, not to, or neither."""
        if column in self.include or column in self.exclude:
            return column in self.include
        return None if self.columns is None else column in self.columns


def _several(value: Any) -> list[Any]:
    return [value] if isinstance(value, str) or not isinstance(value, Iterable) else list(value)


def _texts(value: Any) -> list[str]:
    return list(dict.fromkeys(map(str, _several(value))))


def _role(value: Any) -> Role:
    usual = _ROLE_SPELLINGS.get(str(value).lower(), value)
    return Role(one_of("A role", usual, list(Role)))


def _truth(value: Any) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"log must be true or false for each column; got {value!r:.40}.")
    return value


def _numbers(value: Any) -> list[float]:
    codes = _several(value)
    if not all(isinstance(code, Real) and math.isfinite(code) for code in codes):
        raise InputError(f"The codes for missing must be numbers; got {value!r:.40}.")
    return [float(code) for code in codes]


_BY_COLUMN: dict[str, Any] = {
    "roles": _role,
    "log": _truth,
    "missing_codes": _numbers,
    "orders": _texts,
}
CHOICE_NAMES = tuple(choice.name for choice in fields(Choices))
