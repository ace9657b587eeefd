"""The points that get clustered, and the way back from them to the user's table."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from aco_core.arrays import Floats, Indices, Labels
from aco_core.engine.starts import Centroids
from aco_core.phrases import plural
from aco_core.point_set import Axis, PointSet
from aco_core.preparation.axes import along_axis
from aco_core.preparation.choices import Choices
from aco_core.preparation.entities import SPEND, Entities, HasCases
from aco_core.preparation.findings import ColumnRole, Finding, Kind
from aco_core.preparation.k_choice import KChoice
from aco_core.preparation.nouns import noun_of
from aco_core.preparation.recoding import Recoded
from aco_core.preparation.sampling import Rest
from aco_core.preparation.transform import Encoded, Encoding, Feature, Transform
from aco_core.tables.base_table import BaseTable
from aco_core.tables.levels import levels_of
from aco_core.tables.roles import Role
from aco_core.trust.sample import Origin


class Preparation(NamedTuple):
    """The arguments of `Table.to_dataset`, with every default filled in."""

    columns: tuple[str, ...]
    scale: str = "none"
    missing: str = "drop"
    label: str | None = None


@dataclass(frozen=True, eq=False)
class Dataset(HasCases, PointSet):
    """The points that get clustered, from `load_dataset`, `Table.to_dataset` or a run's `data`.

    Attributes
    ----------
    points, unscaled : array n×p
        What is clustered, and the same in the file's own units.
    columns, features : list
        The names of the clustered columns, and the p columns that were made of them.
    indicator_blocks : list of slice
        The features of each column that became several, as a category does.
    encodings : dict
        For each clustered column, how its cells become features.
    table, records, cases : Table
        The file; the same after `recoded`; and after `entities`, the one whose rows are clustered.
    recoded, recodings
        How ticks, lists of options, blanks and non-detects were written out.
    entities : Entities or None
        How all rows of one customer, shop or patient were made into one point.
    noun, nouns : str
        What a point is, such as "row" or "customer".
    rows : array of n
        For each point, its row in `cases.frame`.
    outliers : Encoded or None
        Rows that are kept out of `points`, and join their nearest group afterwards.
    rest : Rest or None
        Where `points` are a sample of a large table, the other rows. They join afterwards too.
    weights, row_weights : array or None
        For each point and for each row of `cases`, if a column of weights was chosen.
    title, credit : str
    name : str or None
        The name for `load_dataset`, if the table is a built-in one.
    k : int or None
    k_choice : KChoice or None
        The number of classes, where that is known or was chosen; and the search that chose it.
    labels, label_names, true_centroids
        Known classes as indices, their names, and their means.
    reference_w : float or None
        The best W known for `k` classes. It scores finished runs; no algorithm sees it.
    findings, notes : tuple of Finding, list of str
        What the preparation noticed and did, and the same as sentences.
    preparation, choices
        The arguments of `to_dataset`; and what `analyse` was told, or None if it had no part.
    roles : dict
    outcome : str or None
        Each column's role, and the one that the groups are compared by.
    transform : Transform or None
        Turns other rows into points, the same way.
    origin : Origin
        What in the points could fake a gap, such as filled cells.
    feature_names, is_scaled, is_sample, is_untouched
        For plots: the names of the p columns; and whether the points are scaled, are a sample, or
        are a built-in set as it comes.
    fingerprint : str
        Equal for equal points, on any machine.

    Examples
    --------
    >>> from aco_core import load_dataset
    >>> data = load_dataset("iris")
    >>> data.points.shape, data.k, round(data.reference_w, 4)
    ((150, 4), 3, 0.5257)
    """

    points: Floats
    unscaled: Floats
    rows: Indices
    table: BaseTable
    preparation: Preparation
    title: str
    k: int | None = None
    labels: Labels | None = None
    label_names: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    name: str | None = None
    reference_w: float | None = None
    credit: str = ""
    findings: tuple[Finding, ...] = ()
    transform: Transform | None = None
    choices: Choices | None = None
    roles: dict[str, ColumnRole] = field(default_factory=dict)
    outliers: Encoded | None = None
    k_choice: KChoice | None = None
    row_weights: Floats | None = None
    entities: Entities | None = None
    recoded: Recoded | None = None
    rest: Rest | None = None

    @cached_property
    def noun(self) -> str:
        if self.entities or not self.choices:
            return super().noun
        return noun_of(self.table, self.roles, bool(self.finding(Kind.SURVEY)))

    @property
    def nouns(self) -> str:
        return plural(self.noun)

    @property
    def outcome(self) -> str | None:
        """The column that the groups are compared by, unless another is asked for."""
        found = [column for column, role in self.roles.items() if role.role is Role.OUTCOME]
        chosen = [column for column in found if self.choices and column in self.choices.roles]
        log = self.entities and self.entities.aggregation.log
        return (chosen or found)[-1] if found else SPEND if log and log.amount else None

    def for_each_row(self, of_cases: np.ndarray, otherwise: object) -> np.ndarray:
        """Values of the cases, given to the rows of `table`."""
        return self.entities.for_each_row(of_cases, otherwise) if self.entities else of_cases

    def finding(self, kind: Kind) -> Finding | None:
        return next((found for found in self.findings if found.kind is kind), None)

    @property
    def columns(self) -> list[str]:
        return list(self.preparation.columns)

    @cached_property
    def weights(self) -> Floats | None:
        """For each point."""
        return None if self.row_weights is None else self.row_weights[self.rows]

    @cached_property
    def features(self) -> list[Feature]:
        """The columns of `points` and `unscaled`: one for a column, or several for a category."""
        if self.transform is None:
            return [Feature(Encoding(column)) for column in self.columns]
        return self.transform.features

    @cached_property
    def encodings(self) -> dict[str, Encoding]:
        return {feature.encoding.column: feature.encoding for feature in self.features}

    @cached_property
    def origin(self) -> Origin:
        """What in the points could fake a gap."""
        if self.transform is None:
            return Origin()
        frame, filled, entities = self.cases.frame, None, None
        if self.finding(Kind.FILLED_CELLS):
            filled = np.isnan(self.transform.read(frame.iloc[self.rows]))
        if (key := self.finding(Kind.REPEATED_KEY)) and key.values.get("is_entity"):
            entities = levels_of(frame[key.columns[0]])[0][self.rows]
            entities = np.where(entities < 0, -1 - self.rows, entities)
        return Origin(self.transform.category_blocks, filled, entities)

    def start_for(self, k: int) -> Centroids | None:
        return self.k_choice.start_for(k) if self.k_choice else None

    @property
    def indicator_blocks(self) -> list[slice]:
        blocks = self.transform.blocks if self.transform else []
        return [block for block in blocks if block.stop - block.start > 1]

    @property
    def feature_names(self) -> list[str]:
        return [feature.name for feature in self.features]

    def captions(self, points: Indices) -> list[str] | None:
        """The label, or else the first text column."""
        table = self.cases
        texts = [name for name in table.frame if name not in table.numeric_columns]
        column = self.preparation.label or next(iter(texts), None)
        if column is None:
            return None
        cells = table.frame[column].iloc[self.rows[points]]
        return [f"{column}: {cell}" if pd.notna(cell) else "" for cell in cells]

    def axis(self, feature: int, points: Indices) -> Axis:
        own = self.features[feature]
        title = own.name + (" (log scale)" if own.encoding.tail else "")
        return Axis(title, *along_axis(own, self.unscaled[points, feature]))

    def rows_of(self, points: Indices) -> Indices:
        return self.rows[points]

    @property
    def is_scaled(self) -> bool:
        return self.preparation.scale != "none"

    @property
    def is_sample(self) -> bool:
        return bool(self.rest)

    @property
    def is_untouched(self) -> bool:
        has_all_columns = self.columns == list(self.table.frame.columns[:-1])
        return self.name is not None and has_all_columns and not self.is_scaled
