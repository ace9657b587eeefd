"""The members of a saved run, read under the guards that uploads have."""

from __future__ import annotations

import json
import zipfile
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import parquet

from aco_core import limits
from aco_core.arrays import frozen
from aco_core.errors import InputError
from aco_core.reading.formats.archives import read_member
from aco_core.reading.formats.npy import Shape, checked_array
from aco_core.reading.formats.parquet import unpacked_table

_TEXT = (pa.types.is_string, pa.types.is_large_string, pa.types.is_null)
_NUMBERS = (pa.types.is_floating, pa.types.is_integer, pa.types.is_boolean)
LARGEST_STORED = 1e300


def _table(content: bytes, texts_a_cell: int = 1, values_a_cell: int = 1) -> pa.Table:
    """With as much text as an upload may unpack to, and ten bytes for each other value."""
    about = parquet.read_metadata(pa.BufferReader(content))
    limits.check_cells(cells := about.num_rows * about.num_columns // values_a_cell)
    limits.check_memory(cells)
    most = texts_a_cell * limits.in_force().unpacked_bytes + 10 * about.num_rows * about.num_columns
    return unpacked_table(content, most, values_a_cell)


class Members:
    """Damage raises ValueError, or whatever the parser does."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        limits.check_unpacked(
            sum(m.file_size for m in archive.infolist()), limits.in_force().saved_run_bytes
        )

    def __contains__(self, name: str) -> bool:
        return name in self._archive.namelist()

    def content(self, name: str) -> bytes:
        return read_member(self._archive, name, limits.in_force().saved_run_bytes)

    def record(self, name: str) -> Any:
        """JSON can spell half a character, which no export could write."""
        text = json.dumps(json.loads(self.content(name)), ensure_ascii=False)
        return json.loads(text.encode("utf-8", "replace"))

    def table(self, name: str, texts_a_cell: int = 1, values_a_cell: int = 1) -> pa.Table:
        return _table(self.content(name), texts_a_cell, values_a_cell)

    def frame(self, name: str, numbers: bool = True) -> pd.DataFrame:
        content = self.content(name)
        schema = parquet.read_schema(pa.BufferReader(content)).remove_metadata()
        kinds = (*_TEXT, *(_NUMBERS if numbers else ()))
        if not all(any(is_kind(column) for is_kind in kinds) for column in schema.types):
            raise ValueError(f"{name} has a column of the wrong type")
        if len(set(schema.names)) < len(schema):
            raise ValueError(f"{name} has a column twice")
        table = _table(content)
        limits.check_shape(table.num_rows, table.num_columns)
        truths = {pa.bool_(): pd.BooleanDtype()}.get  # or one with a gap would come back as objects
        frame: pd.DataFrame = table.cast(schema).to_pandas(
            ignore_metadata=True, types_mapper=truths
        )
        if np.isinf(frame.select_dtypes("floating")).any(axis=None):
            raise ValueError(f"{name} has an infinite number")
        return frame

    def array(
        self,
        name: str,
        kind: type,
        *shapes: Shape,
        gappy: bool = False,
        largest: float = LARGEST_STORED,
    ) -> Any:
        def check(shape: Shape, stored: np.dtype[Any]) -> None:
            if shape not in shapes or not np.can_cast(stored, kind, "same_kind"):
                raise InputError(f"The saved run is damaged: {name}.npy does not fit its data.")

        stored = checked_array(self.content(f"{name}.npy"), check)
        if not ((np.abs(stored) <= largest) | (gappy & np.isnan(stored))).all():
            raise ValueError(f"{name} is not finite")
        return frozen(stored.astype(kind))
