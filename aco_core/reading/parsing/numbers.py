"""Reading text as numbers, whichever way they are spelled."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from aco_core.arrays import Indices, Mask
from aco_core.reading.parsing.affixes import Affix, Meaning, affix_of, meanings_of
from aco_core.reading.parsing.digits import (
    SPACES,
    SPELLINGS,
    ByMark,
    matches,
    plain_digits,
    read_digits,
)
from aco_core.reading.parsing.remarks import Topic
from aco_core.tables.cells import MISSING_WORDS, mask

DECLARED_MISSING = r"^missing \(.+\)$"
"""How a code that SPSS or Stata declares missing is written, in a grid and in an export."""
_FLAGGED_MISSING = f"^: ?@?[a-zA-Z]{{1,3}}$|{DECLARED_MISSING}"
_FULL_WIDTH = "^[０-９．，－＋0-9.,+-]+$"
_LETTER = "A-Za-zÀ-ž"
# These patterns serve both Python and Arrow, so one cell reads as it does in its column.
_PARTS = (
    f"^(?P<before>(?:[^0-9]{{0,10}}[{_LETTER}]\\.?)?[^0-9{_LETTER}.,]{{0,10}})"
    f"(?P<digits>[.,]?[0-9](?:[0-9.,'’{SPACES}]*[0-9])?(?:[.,]$)?(?:[eE][+-]?[0-9]+)?)"
    "(?P<after>[^\t]{0,24})$"
)
_NO_CENTS = "([0-9][.,])[-–—]{1,2}"
_DASH_FOR_ZERO = f"^([$€£¥₹])[{SPACES}]*[-–—]$|^[-–—][{SPACES}]*([$€£¥₹])$"
_ANY_DIGITS = re.compile("|".join(SPELLINGS.values()))
_MAY_BE_NUMBER = re.compile(r"(?![^\W\d_]{7})\D*[\d$€£¥₹]")
_BARE = Affix()
_LONGEST = 60
_MOST_AFFIXES = 200


def is_missing(cell: str) -> bool:
    bare = cell.strip()
    return bare.lower() in MISSING_WORDS or bool(re.match(_FLAGGED_MISSING, bare))


def affix_in(cell: str) -> Affix | None:
    """What one cell holds beside its number; None if it is no number with either decimal mark."""
    bare = cell.strip()
    if len(bare) > _LONGEST or not _MAY_BE_NUMBER.match(bare):
        return None
    if _ANY_DIGITS.match(bare):
        return _BARE
    if re.match(_FULL_WIDTH, bare):
        bare = unicodedata.normalize("NFKC", bare)
    bare = re.sub(_DASH_FOR_ZERO, r"\g<1>\g<2>0", re.sub(_NO_CENTS, r"\g<1>00", bare))
    parts = re.match(_PARTS, bare)
    if parts is None or not _ANY_DIGITS.match(parts["digits"]):
        return None
    return affix_of(parts["before"], parts["after"])


def is_number(cell: str) -> bool:
    """Alone, or with a unit that we know."""
    affix = affix_in(cell)
    return affix is not None and affix.is_known


@dataclass
class Readings:
    by_mark: ByMark
    missing: Mask
    remarks: dict[Topic, Indices] = field(default_factory=dict)
    """What was assumed, and in which cells."""
    unit: str = ""
    """The one that mixed units were converted to."""
    objection: Topic | None = None
    """Why the column is likelier to be text all the same."""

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

    def discard(self, places: Indices | Mask) -> None:
        for values in self.by_mark.values():
            values[places] = np.nan


def read_numbers(cells: pa.Array, typed: int = 0) -> Readings:
    """`cells` are trimmed strings without nulls, beside `typed` numbers in the same column."""
    missing = np.zeros(len(cells), np.bool_)
    plain = plain_digits(cells)
    if plain is None:
        missing = mask(pc.is_in(pc.utf8_lower(cells), pa.array(sorted(MISSING_WORDS))))
        plain = plain_digits(pc.if_else(missing, None, cells))
    found = _with_affixes(cells, missing, typed) if plain is None else Readings(plain, missing)
    unbounded = np.isinf(found.by_mark["."]) | np.isinf(found.by_mark[","])
    found.missing |= unbounded if plain is None else ~np.isfinite(plain["."])
    found.discard(found.missing)
    return found


def _with_affixes(cells: pa.Array, missing: Mask, typed: int) -> Readings:
    if not mask(pc.string_is_ascii(cells)).all():
        cells = pc.if_else(matches(cells, _FULL_WIDTH), pc.utf8_normalize(cells, "NFKC"), cells)
    dashed = matches(cells, _DASH_FOR_ZERO)
    for pattern, plain in ((_DASH_FOR_ZERO, r"\1\20"), (_NO_CENTS, r"\100")):
        cells = pc.replace_substring_regex(cells, pattern, plain)
    before, digits, after = pc.extract_regex(cells, _PARTS).flatten()
    found = Readings(read_digits(digits), missing | matches(cells, _FLAGGED_MISSING))
    around = pc.if_else(found.numbers, pc.binary_join_element_wise(before, after, "0"), None)
    codes, meanings = _meanings(around, typed, bool(matches(digits, "[.,]").any()))

    factors = np.array([meaning.factor if meaning else np.nan for meaning in meanings])[codes]
    shifts = np.array([meaning.shift if meaning else 0 for meaning in meanings])[codes]
    rescaled = np.flatnonzero(np.abs(np.abs(factors) - 1) > 0)
    for values in found.by_mark.values():
        with np.errstate(over="ignore"):
            values[:] = values * factors + shifts
        # 1.1 million is 1100000, not a hair more
        values[rescaled] = [float(f"{value:.14g}") for value in values[rescaled].tolist()]
    by_topic = defaultdict(list)
    for code, meaning in enumerate(meanings):
        for topic in meaning.topics if meaning else ():
            by_topic[topic].append(code)
            found.unit = meaning.unit_name if meaning and topic is Topic.CONVERTED else found.unit
    remarks = {topic: np.flatnonzero(np.isin(codes, some)) for topic, some in by_topic.items()}
    remarks[Topic.DASH] = np.flatnonzero(dashed)
    found.remarks = {topic: places for topic, places in remarks.items() if len(places)}
    return found


def _meanings(
    around: pa.Array, typed: int, fractions: bool
) -> tuple[Indices, list[Meaning | None]]:
    """Each cell's place among the meanings. `around` has a 0 where the cell has its digits."""
    encoded = pc.dictionary_encode(around)
    texts = [*encoded.dictionary.to_pylist(), None]
    codes = pc.fill_null(encoded.indices, len(texts) - 1).to_numpy().astype(np.intp)
    counts = np.bincount(codes, minlength=len(texts))
    affixes: list[Affix | None] = [None] * len(texts)
    for code in np.argsort(-counts[:-1], kind="stable")[:_MOST_AFFIXES]:
        affixes[code] = affix_of(*texts[code].split("0", 1))
    meanings = meanings_of(
        [*affixes, Affix() if typed else None], [*counts.tolist(), typed], fractions
    )
    return codes, meanings[:-1]
