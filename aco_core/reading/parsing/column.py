"""One column: whether it holds numbers, and which."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from aco_core.arrays import Floats, Indices, Mask
from aco_core.errors import InputError
from aco_core.phrases import quoted
from aco_core.reading.parsing.column_kinds import read_column
from aco_core.reading.parsing.decimal_mark import OTHER_MARK, Marks, choose_mark
from aco_core.reading.parsing.digits import loses_spelling, matches
from aco_core.reading.parsing.formulas import undefused_cells
from aco_core.reading.parsing.looks import Look, look_of, says_no_value
from aco_core.reading.parsing.numbers import DECLARED_MISSING, Readings
from aco_core.reading.parsing.remarks import MOST_EXAMPLES, Example, Remark, Topic
from aco_core.tables.cells import LARGEST_EXACT, Cells, mask
from aco_core.tables.non_detects import NON_DETECT

STRAY_SHARE = 0.2
"""A column with a larger share of words than this is text, however many numbers it has."""
FOREIGN_SHARE = 0.05
"""So is one with more cells than this in a unit that cannot be converted to the others'."""
_PROBED_CELLS = 100
_MOST_ANSWERS = 12


class Parsed(NamedTuple):
    values: pd.Series
    original_text: pd.Series | None
    """The text of the cells that `values` does not give back."""
    remarks: list[Remark]


class ColumnParser:
    def __init__(self, name: str, cells: Cells, wanted: str | None = None) -> None:
        """`wanted` is "number" or "text", if the user said which."""
        self._forced = wanted == "number"
        self.name, self._cells, self._rows = name, cells, cells.text_rows
        self._text = _bare(cells.only_text())
        self._typed = 0 if cells.numbers is None else int(np.isfinite(cells.numbers).sum())
        is_text = wanted == "text" or (not self._forced and self._is_plainly_text())
        self._found = None if is_text else read_column(name, self._text, self._typed)
        self._remarks: list[Remark] = []
        self.doubted_mark: str | None = None
        """The mark that was taken, if the column could be read both ways."""

    def _is_plainly_text(self) -> bool:
        """Spares a long column of words the search for numbers."""
        if self._typed or len(self._rows) <= _PROBED_CELLS:
            return False
        probe = self._text.take(np.linspace(0, len(self._rows) - 1, _PROBED_CELLS).astype(int))
        others = probe.filter(~matches(probe, NON_DETECT)).to_pylist()
        return sum(look_of(cell) is Look.WORD for cell in others) > 0.6 * len(probe)

    @cached_property
    def _undetected(self) -> Mask:
        """The cells such as "<LOD", which are no strays however many they are."""
        found = self._found.words if self._found else np.zeros(len(self._text), np.bool_)
        if found.any():
            found[found] = matches(self._text.filter(found), NON_DETECT)
        return found

    @cached_property
    def is_numeric(self) -> bool:
        if self._found is None:
            return False
        numbers, words = self._tally(self._found)
        if self._forced or self._found.objection:
            return self._forced
        # "<=50K" and ">50K" are two answers, not one number.
        if len(self._found.remarks.get(Topic.BOUND, ())) == numbers or self._mixes_units(numbers):
            return False
        if words > max(2, STRAY_SHARE * (numbers + words)):
            return False
        return numbers >= words and not self._lists_answers(self._found)

    def _lists_answers(self, found: Readings) -> bool:
        """Such as "8 hours", "9 hours" and "4 or less": the words are no strays."""
        if not found.remarks.keys() - {Topic.FLAG} or self._typed:
            return False
        strays = self._text.filter(found.words & ~self._undetected).to_pylist()
        words = [word for word in strays if not says_no_value(word)]
        few = len(pc.unique(self._text)) <= min(_MOST_ANSWERS, len(self._text) / 3)
        return few and len(set(words)) < len(words)

    def _mixes_units(self, numbers: int) -> bool:
        remarks = self._found.remarks if self._found else {}
        return len(remarks.get(Topic.MIXED_UNITS, ())) > FOREIGN_SHARE * numbers

    def _tally(self, found: Readings) -> tuple[int, int]:
        return self._typed + int(found.numbers.sum()), int((found.words & ~self._undetected).sum())

    def votes(self, mark: str) -> int:
        """How many cells are numbers with this decimal mark only."""
        return self._found.votes(mark) if self._found and self.is_numeric else 0

    def parse(self, marks: Marks, in_place: bool = False) -> Parsed:
        """`in_place` saves a copy, and spoils the cells' typed numbers."""
        if self._found and self.is_numeric:
            parsed = self._choose(self._found, marks)
            is_undetected = self._forced and self._undetected.any()
            if self._typed or is_undetected or not np.isnan(parsed).all():
                return self._as_numbers(self._found, parsed, in_place)
            if self._forced:
                first = (
                    f": row {self._rows[0] + 1} has {quoted(self._text[0])}" if len(parsed) else ""
                )
                raise InputError(
                    f"{quoted(self.name)} holds text and cannot be read as numbers{first}."
                )
            self._remark(Topic.MANY_WORDS, np.flatnonzero(~self._found.missing))
        elif self._found:
            self._say_why_text(self._found)
        return self._as_text()

    def _say_why_text(self, found: Readings) -> None:
        numbers, words = self._tally(found)
        if found.objection:
            self._remark(found.objection, np.flatnonzero(found.numbers))
        elif numbers > words and self._mixes_units(numbers):
            pair = [found.remarks[topic][0] for topic in (Topic.UNIT, Topic.MIXED_UNITS)]
            self._remark(Topic.MIXED_UNITS, np.sort(pair))
        elif numbers > words > 0:
            self._remark(Topic.MANY_WORDS, np.flatnonzero(found.words))

    def _choose(self, found: Readings, marks: Marks) -> Floats:
        if marks.given:
            return found.by_mark[marks.given]
        mark, topic = choose_mark(self._cells, self._text, found, marks)
        if topic:
            self.doubted_mark = mark if topic is Topic.BOTH_WAYS else None
            self._remark(topic, found.two_way_rows()[:1], found.by_mark[mark])
        values = found.by_mark[mark]
        return np.where(np.isnan(values), found.by_mark[OTHER_MARK[mark]], values)

    def _remark(self, topic: Topic, places: Indices, values: Floats | None = None) -> None:
        """`places` are among the cells with text."""
        unit = self._found.unit if self._found and topic is Topic.CONVERTED else ""
        examples = tuple(
            Example(
                int(self._rows[at]),
                self._text[int(at)].as_py(),
                "" if values is None else f"{values[at]:.12g} {unit}".strip(),
            )
            for at in places[:MOST_EXAMPLES]
        )
        self._remarks.append(Remark(topic, self.name, examples, len(places)))

    def _as_numbers(self, found: Readings, parsed: Floats, in_place: bool) -> Parsed:
        remarks = dict(found.remarks)
        parsed[remarks.pop(Topic.MIXED_UNITS, [])] = np.nan
        if Topic.CONVERTED in remarks:
            with_unit = np.union1d(remarks[Topic.CONVERTED], remarks[Topic.UNIT])
            if 2 * len(with_unit) < self._tally(found)[0]:  # the others' unit is anyone's guess
                parsed[with_unit] = np.nan
        elif Topic.UNIT in remarks:
            remarks |= self._beside_bare_numbers(parsed, remarks.pop(Topic.UNIT))
        strays = np.isnan(parsed) & ~found.missing
        for topic, cells in (
            (Topic.STRAYS, strays & ~self._undetected),
            (Topic.NON_DETECT, self._undetected),
        ):
            if cells.any():
                self._remark(topic, np.flatnonzero(cells))
        lossy = loses_spelling(self._text, parsed) | strays
        for topic, places in remarks.items():
            lossy[places] = True
            told = topic is Topic.UNIT and {Topic.CONVERTED, Topic.MAGNITUDE} & remarks.keys()
            if len(places := places[~strays[places]]) and not told:
                self._remark(topic, places, parsed)
        original_text = None
        if lossy.any():
            original_text = _series(self._text.filter(lossy)).set_axis(self._rows[lossy])
            original_text = original_text.reindex(pd.RangeIndex(len(self._cells)))
        values = self._cells.all_numbers if in_place else self._cells.all_numbers.copy()
        values[self._rows] = parsed
        series = _numeric_series(values)
        if Topic.TRUTH in remarks:
            series = series.astype("boolean" if series.hasnans else bool)
        return Parsed(series, original_text, self._remarks)

    def _beside_bare_numbers(self, parsed: Floats, places: Indices) -> dict[Topic, Indices]:
        """Bare numbers may be in another unit than the cells at `places`, which show one."""
        bare = np.abs(np.concatenate([np.delete(parsed, places), self._cells.all_numbers]))
        bare, own = bare[bare > 0], np.abs(parsed[places])
        if not len(bare):
            return {Topic.UNIT: places}
        if "%" in self._text[int(places[0])].as_py() and bare.max() <= 1 < own.max():
            parsed[places] /= 100  # a spreadsheet holds 12% as 0.12
            return {Topic.CONVERTED: places}
        if len(bare) > len(own):
            parsed[places[(own / 3 > bare.max()) | (own < bare.min() / 3)]] = np.nan
        return {Topic.PARTLY_UNIT: places}

    def _as_text(self) -> Parsed:
        cells = self._cells
        whole = cells.text if cells.numbers is None else pa.array(cells.shown(), pa.string())
        trimmed = self._text
        if len(self._rows) < len(cells):
            trimmed = _bare(whole)
        original_text = None
        if not whole.equals(trimmed):
            original_text = _series(pc.if_else(pc.equal(whole, trimmed), None, whole))
        empty = mask(pc.equal(pc.binary_length(trimmed), 0))
        if mask(pc.starts_with(trimmed, "missing (")).any():
            empty |= matches(trimmed, DECLARED_MISSING)
        if empty.any():
            trimmed = pc.if_else(empty, None, trimmed)
        return Parsed(_series(trimmed), original_text, self._remarks)


def _bare(text: pa.Array) -> pa.Array:
    return undefused_cells(pc.utf8_trim_whitespace(text))


def _series(text: pa.Array) -> pd.Series:
    return pd.Series(text.to_pandas())


def _numeric_series(values: Floats) -> pd.Series:
    """It takes over the memory of `values`."""
    exact = max(values.max(), -values.min()) < LARGEST_EXACT  # not so if any is NaN or infinite
    if not exact:
        values[np.isinf(values)] = np.nan
    elif all((part == np.round(part)).all() for part in (values[:100], values)):
        whole = values.view(np.int64)
        whole[:] = values
        return pd.Series(whole, copy=False)
    return pd.Series(values, copy=False)
