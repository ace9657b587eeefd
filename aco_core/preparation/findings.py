"""What a preparation noticed and did. Code tells findings apart by `kind`, never by wording."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from aco_core.tables.roles import Role


class Kind(StrEnum):
    LEFT_OUT = "left out"
    DOUBTFUL_ROLE = "doubtful role"
    RECODED = "recoded"
    CATEGORIES = "categories"
    CONSTANT = "constant"
    MISSING_CODE = "missing code"
    NO_ANSWER = "no answer"
    DROPPED_ROWS = "dropped rows"
    FILLED_CELLS = "filled cells"
    OUTLIERS = "outliers"
    CYCLE = "cycle"
    SAMPLE = "sample"
    LONG_TAIL = "long tail"
    SCALING = "scaling"
    UNEVEN_SCALES = "uneven scales"
    WEIGHTS = "weights"
    ENTITIES = "entities"
    REPEATED_KEY = "repeated key"
    SURVEY = "survey"
    OUTCOME = "outcome"
    UNUSUAL_ROWS = "unusual rows"
    BULK = "bulk"
    REPEATED_CATEGORY = "repeated category"


@dataclass(frozen=True)
class Finding:
    kind: Kind
    sentence: str
    columns: tuple[str, ...] = ()
    rows: tuple[int, ...] = ()
    """Rows of the table, from 0."""
    overrule: dict[str, Any] = field(default_factory=dict)
    """Arguments that make the other choice: of `analyse`, or of `to_dataset` for its findings."""
    sure: bool = True
    values: dict[str, Any] = field(default_factory=dict)
    """What else the sentence was made from. Empty in a run that was saved before format 4."""


class ColumnRole(NamedTuple):
    role: Role
    reason: str
    """A phrase that holds for one column and for several, such as "named like a key"."""
    sure: bool = True
    levels: tuple[str, ...] = ()
    """The values of a category, or the answers from the lowest up."""
