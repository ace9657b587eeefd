"""Reading a column of text as numbers, whichever way they are spelled."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from aco_core.arrays import Floats, Indices, Mask
from aco_core.data.cells import mask
from aco_core.data.reading.parsing.remarks import Topic

MISSING = frozenset(
    {"", "?", "-", "--", "–", "—", ".", "..", "na", "n/a", "n.a.", "<na>", "nan", "-nan", "null"}
    | {"none", "inf", "+inf", "-inf", "infinity", "-infinity", "#n/a", "#div/0!", "#value!"}
    | {"#num!", "#ref!", "#null!", "#name?"}
)
_SPACES = " \u00a0\u202f\u2009"
_UNIT = f"^([+-]?)[$€£¥₹][{_SPACES}]?|[{_SPACES}]?[$€£¥₹%]$"
# Other ways to write a minus: its own sign, an accountant's brackets, and after the digits.
_NEGATIVES = ("^[−–](.+)$", r"^\(([$€£¥₹]?[0-9.,]+)\)$", "^([0-9.,]+)-$")
_FULL_WIDTH = "^[０-９．，－＋0-9.,+-]+$"


def _spelling(decimal: str, grouping: str) -> str:
    marks = f"[{grouping}{_SPACES}'’]"
    whole = f"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:{marks}[0-9]{{3}})+|[1-9][0-9]?(?:{marks}[0-9]{{2}})+{marks}[0-9]{{3}})"  # noqa: E501
    return f"^[+-]?(?:{whole}(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:[eE][+-]?[0-9]+)?$"


_SPELLINGS = {".": _spelling(".", ","), ",": _spelling(",", ".")}
_ANY_NUMBER = re.compile("|".join(_SPELLINGS.values()))
_NUMBER_CHARACTERS = re.compile(f"[\\d.,．，eE+＋()−–－$€£¥₹%'’{_SPACES}-]+")
_LONGEST = 60


def is_missing(cell: str) -> bool:
    return cell.strip().lower() in MISSING


def is_number(cell: str) -> bool:
    """Whether one cell is a number with either decimal mark."""
    bare = cell.strip()
    if len(bare) > _LONGEST or not _NUMBER_CHARACTERS.fullmatch(bare):
        return False
    if _ANY_NUMBER.match(bare):
        return True
    if re.match(_FULL_WIDTH, bare):
        bare = unicodedata.normalize("NFKC", bare)
    for negative in _NEGATIVES:
        bare = re.sub(negative, r"-\1", bare)
    return bool(_ANY_NUMBER.match(re.sub(_UNIT, r"\1", bare)))


def _matches(cells: pa.Array, pattern: str) -> Mask:
    return mask(pc.match_substring_regex(cells, pattern))


def _floats(cells: pa.Array) -> Floats:
    return np.array(pc.cast(cells, pa.float64()).to_numpy(zero_copy_only=False), np.float64)


@dataclass
class Readings:
    """A column read with a decimal point and with a decimal comma. NaN where that fails."""

    by_mark: dict[str, Floats]
    missing: Mask
    remarks: dict[Topic, Indices] = field(default_factory=dict)
    """What was assumed, with cells that show it."""
    dressed: bool = False
    """Whether the cells hold more than digits and signs."""

    @property
    def numbers(self) -> Mask:
        return ~(np.isnan(self.by_mark["."]) & np.isnan(self.by_mark[","]))

    @property
    def words(self) -> Mask:
        return ~self.numbers & ~self.missing

    def votes(self, mark: str) -> int:
        """How many cells are numbers with this decimal mark only."""
        other = self.by_mark["," if mark == "." else "."]
        return int((~np.isnan(self.by_mark[mark]) & np.isnan(other)).sum())

    def two_way_rows(self) -> Indices:
        """The cells, such as 1,250, that are a different number with each mark."""
        return np.flatnonzero(np.abs(self.by_mark["."] - self.by_mark[","]) > 0)


def read_numbers(cells: pa.Array) -> Readings:
    """`cells` are trimmed strings without nulls."""
    plain = _plain_numbers(cells)
    if plain is not None:
        return plain
    missing = mask(pc.is_in(pc.utf8_lower(cells), pa.array(sorted(MISSING))))
    signed = cells
    if not mask(pc.string_is_ascii(cells)).all():
        wide = pc.match_substring_regex(cells, _FULL_WIDTH)
        signed = pc.if_else(wide, pc.utf8_normalize(cells, "NFKC"), cells)
    for negative in _NEGATIVES:
        signed = pc.replace_substring_regex(signed, negative, r"-\1")
    bare = pc.replace_substring_regex(signed, _UNIT, r"\1")
    by_mark = {}
    for mark, grouping in (".,", ",."):
        valid = pc.if_else(pc.match_substring_regex(bare, _SPELLINGS[mark]), bare, None)
        digits = pc.replace_substring_regex(valid, f"[{grouping}{_SPACES}'’]", "")
        values = _floats(pc.replace_substring(digits, mark, "."))
        missing = missing | np.isinf(values)
        by_mark[mark] = np.where(np.isinf(values), np.nan, values)
    with_unit = np.flatnonzero(mask(pc.not_equal(bare, signed)))[:1]
    return Readings(
        by_mark, missing, {Topic.UNIT: with_unit} if len(with_unit) else {}, len(with_unit) > 0
    )


def _plain_numbers(cells: pa.Array) -> Readings | None:
    """The quick way, for a column of whole numbers or of unmistakable decimal points."""
    try:
        values = _floats(cells)
    except pa.ArrowInvalid:
        return None
    missing = ~np.isfinite(values)
    values[missing] = np.nan
    if (~_matches(cells[:1000], _SPELLINGS[","]) & ~missing[:1000]).any():
        return Readings({".": values, ",": np.full(len(values), np.nan)}, missing)
    if not len(cells) or b"." not in cells.buffers()[2].to_pybytes():
        return Readings({".": values, ",": values}, missing)
    return None


def loses_spelling(cells: pa.Array, values: Floats) -> Mask:
    """Codes such as 0001 and very long whole numbers, which a float would not give back."""
    padded = mask(pc.starts_with(cells, "0")) & (np.abs(values) >= 1)
    if not (padded.any() or (np.abs(values) >= 1e15).any()):
        return np.zeros(len(values), np.bool_)
    return _matches(cells, r"^(0[0-9]+|[+-]?[0-9]{16,})$")
