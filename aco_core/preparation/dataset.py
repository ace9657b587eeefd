"""The points that get clustered, and the way back from them to the user's table."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from aco_core.arrays import Floats, Indices, Labels
from aco_core.engine.partition import class_means
from aco_core.engine.starts import Centroids
from aco_core.phrases import plural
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
class Dataset(HasCases):
    """The points that get clustered, from `load_dataset`, `Table.to_dataset` or a run's `data`.

    Attributes
    ----------
    points, unscaled : array n×p
        What is clustered, and the same in the file's own units.
    columns, features : list
        The names of the clustered columns, and the p columns that were made of them.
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

    @cached_property
    def true_centroids(self) -> Floats | None:
        """The means of the known classes."""
        if self.labels is None:
            return None
        blank = np.zeros((len(self.label_names), self.points.shape[1]))
        return class_means(self.points, self.labels, blank)

    @cached_property
    def fingerprint(self) -> str:
        """Equal for equal points, on any machine."""
        digest = hashlib.sha256(str(self.points.shape).encode())
        digest.update(np.ascontiguousarray(self.points, "<f8").data)
        if self.weights is not None:
            digest.update(np.ascontiguousarray(self.weights, "<f8").data)
        return digest.hexdigest()[:32]

    def start_for(self, k: int) -> Centroids | None:
        """Centroids that show a gap, if the tightest K groups would miss it."""
        return self.k_choice.start_for(k) if self.k_choice else None

    def is_own_start(self, init: ArrayLike | None, algorithm: str) -> bool:
        """Whether this is K-means from `start_for`, which stands in for BACOK+."""
        if init is None or algorithm != "kmeans":
            return False
        given = np.asarray(init)
        own = self.start_for(len(given))
        return own is not None and np.array_equal(own, given)

    def reference_for(self, k: int) -> float | None:
        return self.reference_w if k == self.k else None
