"""A column of cells as the file holds them, before any is read as a number."""

from __future__ import annotations

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import IntEnum
from functools import cached_property
from numbers import Integral, Real

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from aco_core.arrays import Floats, Indices, Mask
from aco_core.phrases import number_text

MISSING_WORDS = frozenset(
    {"", "?", "-", "--", "---", "–", "—", ".", "..", "...", "…", ":", "na", "n/a", "n.a.", "<na>"}
    | {"nan", "-nan", "null", "none", "inf", "+inf", "-inf", "infinity", "-infinity", "#n/a"}
    | {"#div/0!", "#value!", "#num!", "#ref!", "#null!", "#name?"}
)
LARGEST_EXACT = 2**53
"""A float cannot hold every whole number beyond this."""


class CellType(IntEnum):
    """Saved runs store these numbers."""

    PLAIN = 0  # text or a number
    TRUTH = 1
    DATE = 2
    TIME = 3
    DURATION = 4


class Numeral(str):
    """A typed number that its file spells out, as JSON does."""


def mask(flags: pa.Array) -> Mask:
    return np.asarray(flags.to_numpy(zero_copy_only=False), dtype=np.bool_)


def blanks(count: int) -> pa.Array:
    offsets = pa.py_buffer(np.zeros(count + 1, np.int32))
    return pa.Array.from_buffers(pa.string(), count, [None, offsets, pa.py_buffer(b"")])


@dataclass(frozen=True, eq=False)
class Cells:
    text: pa.Array
    """Without nulls. Empty for an empty cell, and for a typed number that has no spelling."""
    numbers: Floats | None = None
    """The typed numbers, durations in seconds among them; NaN for all other cells."""
    types: NDArray[np.uint8] | None = None
    formats: pa.Array | None = None
    """A workbook's number formats; empty for the general one, and some as "built-in 44"."""
    decimal: str | None = None
    """Set if `numbers` were text with this mark, and were parsed early to save time."""

    @classmethod
    def of(cls, values: Sequence[object]) -> Cells:
        """From Python's values. None is an empty cell."""
        kinds = set(map(type, values))
        if kinds <= {str}:
            return cls(_strings(values))
        if kinds <= {float, type(None)}:
            return cls.of_numbers(np.array(values, np.float64))
        if kinds == {float, str}:  # a sheet's numbers, with a name or some blanks
            numbers = np.array([np.nan if type(one) is str else one for one in values], np.float64)
            return cls(_strings([one if type(one) is str else "" for one in values]), numbers)
        text, typed, types = zip(*map(_cell, values), strict=True)
        return cls(_strings(text), np.array(typed), np.array(types, np.uint8))

    @classmethod
    def of_numbers(cls, values: NDArray[np.number]) -> Cells:
        if values.dtype.kind in "iu" and (np.abs(values.astype(float)) >= LARGEST_EXACT).any():
            return cls.of(values.tolist())
        return cls(blanks(len(values)), values.astype(np.float64, copy=False))

    @classmethod
    def joined(cls, parts: Sequence[Cells]) -> Cells:
        """One below the other."""
        numbers = types = None
        if any(part.numbers is not None for part in parts):
            # Arrow's pool has just been filled by its parser; fresh pages take thrice as long.
            numbers = np.frombuffer(pa.allocate_buffer(8 * sum(map(len, parts))), np.float64)
            np.concatenate([part.all_numbers for part in parts], out=numbers)
        if any(part.types is not None for part in parts):
            types = np.concatenate([part.all_types for part in parts])
        decimal = next((part.decimal for part in parts if part.decimal), None)
        return cls(pa.concat_arrays([part.text for part in parts]), numbers, types, None, decimal)

    def __len__(self) -> int:
        return len(self.text)

    def take(self, rows: Indices) -> Cells:
        """`rows` rise, so an unbroken run of them needs no copy."""
        unbroken = len(rows) and rows[-1] - rows[0] == len(rows) - 1
        part = slice(int(rows[0]), int(rows[-1]) + 1) if unbroken else rows
        text, formats = (
            None if array is None else array[part] if unbroken else array.take(rows)
            for array in (self.text, self.formats)
        )
        numbers = None if self.numbers is None else self.numbers[part]
        types = None if self.types is None else self.types[part]
        return Cells(text, numbers, types, formats, self.decimal)

    @property
    def all_numbers(self) -> Floats:
        return np.full(len(self), np.nan) if self.numbers is None else self.numbers

    @property
    def all_types(self) -> NDArray[np.uint8]:
        return np.zeros(len(self), np.uint8) if self.types is None else self.types

    @cached_property
    def text_rows(self) -> Indices:
        """The cells that hold text and no typed number."""
        offsets = np.frombuffer(self.text.buffers()[1], np.int32)[self.text.offset :]
        rows = np.flatnonzero(offsets[1 : len(self) + 1] != offsets[: len(self)])
        return rows if self.numbers is None else rows[np.isnan(self.numbers[rows])]

    def only_text(self) -> pa.Array:
        """The text of `text_rows`."""
        return self.text if len(self.text_rows) == len(self) else self.text.take(self.text_rows)

    def filled(self) -> Mask:
        found = np.zeros(len(self), np.bool_) if self.numbers is None else ~np.isnan(self.numbers)
        found[self.text_rows] = ~mask(pc.utf8_is_space(self.only_text()))
        return found

    def any_filled(self) -> bool:
        if self.numbers is not None and not np.isnan(self.numbers[:1000]).all():
            return True
        return bool("".join(self.text[:20].to_pylist()).strip() or self.filled().any())

    def shown(self) -> list[str]:
        """Every cell as text, typed numbers with a decimal point."""
        text: list[str] = self.text.to_pylist()
        if self.numbers is None:
            return text
        return [a or number_text(b) for a, b in zip(text, self.numbers.tolist(), strict=True)]


def _strings(texts: Sequence[object]) -> pa.Array:
    try:
        return pa.array(texts, pa.string())
    except UnicodeEncodeError:  # JSON and Python can hold half a surrogate pair; UTF-8 cannot
        return pa.array([str(text).encode("utf-8", "replace") for text in texts], pa.string())


def _cell(value: object) -> tuple[str, float, CellType]:
    if isinstance(value, str):
        return value, float(value) if isinstance(value, Numeral) else np.nan, CellType.PLAIN
    if value is None:
        return "", np.nan, CellType.PLAIN
    if isinstance(value, bool | np.bool_):
        return str(value), np.nan, CellType.TRUTH
    if isinstance(value, Decimal) and value.is_finite():
        return _cell(Numeral(f"{value:f}"))
    if isinstance(value, Integral) and abs(int(value)) >= LARGEST_EXACT:
        return _cell(Numeral(value))
    if isinstance(value, Real):
        return "", float(value), CellType.PLAIN
    if isinstance(value, datetime.timedelta):
        return _duration_text(value.total_seconds()), value.total_seconds(), CellType.DURATION
    if isinstance(value, datetime.date):
        return str(value).removesuffix(" 00:00:00"), np.nan, CellType.DATE
    if isinstance(value, datetime.time):
        return str(value), np.nan, CellType.TIME
    return str(value), np.nan, CellType.PLAIN


def _duration_text(seconds: float) -> str:
    minutes, rest = divmod(round(abs(seconds) * 1e6), 60 * 10**6)
    exact = f"{rest / 1e6:09.6f}".rstrip("0").removesuffix(".")
    return f"{'-' * (seconds < 0)}{minutes // 60}:{minutes % 60:02}:{exact}"
