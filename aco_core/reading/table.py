"""The public table: what was read, and the step from there to a Dataset."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from aco_core.preparation.dataset import Dataset
from aco_core.preparation.plain import prepare_plainly
from aco_core.tables.base_table import BaseTable


@dataclass(frozen=True, eq=False)
class Table(BaseTable):
    """A user's table as it was read: every row and column, before any choice."""

    def to_dataset(
        self,
        columns: Sequence[str] | None = None,
        scale: str | None = "none",
        missing: str = "drop",
        label: str | None = None,
    ) -> Dataset:
        """Prepare the table for clustering.

        `columns` defaults to the numeric ones, less identifiers and the label. `scale` is "none",
        "standard" or "minmax". `missing` is "drop" (the row) or "median".
        """
        return prepare_plainly(self, columns, scale, missing, label)
