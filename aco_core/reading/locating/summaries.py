"""Rows that sum up or average others. A label raises the question, and the numbers answer it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from aco_core.arrays import Floats, Mask
from aco_core.reading.locating.summary_checks import fits, is_statistic, tallies
from aco_core.reading.locating.summary_labels import (
    BARE_LABEL,
    LIMIT,
    MEAN,
    NEVER_A_NAME,
    STATISTIC,
    labelled,
)
from aco_core.reading.parsing.digits import matches
from aco_core.tables.cells import Cells

_MOST_LEVELS = 30
"""How many earlier subtotals a total may reach back over."""
_TRIAL = 60
_EDGE = 8


class Summaries(NamedTuple):
    """Rows of the body, each with its label."""

    found: dict[int, str]
    doubted: dict[int, str]
    """Named like a total, but kept."""


def find_summaries(columns: list[Cells], read_numbers: Callable[[], Floats]) -> Summaries:
    """`read_numbers` gives the body's numeric columns. It is slow, so it is called only at need."""
    return _Checker(columns, read_numbers).run()


class _Checker:
    def __init__(self, columns: list[Cells], read_numbers: Callable[[], Floats]) -> None:
        self.columns, self.read_numbers, self.n = columns, read_numbers, len(columns[0])
        self.labels: dict[int, str] = {}
        self.misplaced: set[int] = set()
        """Rows whose label stands in a column of numbers."""
        for cells in reversed(columns):
            rows = cells.text_rows[labelled(cells)]
            self.labels |= zip(rows.tolist(), map(str.strip, cells.take(rows).shown()), strict=True)
            if len(rows) and _mostly_digits(cells):
                self.misplaced.update(rows.tolist())
        self.times = Counter(self.labels.values())
        self.found: dict[int, str] = {}

    @cached_property
    def values(self) -> Floats:
        return self.read_numbers()

    @cached_property
    def varies(self) -> Mask:
        return np.fmax.reduce(self.values) > np.fmin.reduce(self.values)

    def run(self) -> Summaries:
        if self.n < 3:
            return Summaries({}, {})
        if self.labels:
            self._check_labelled()
        self._check_edges()
        for row in (0, 1, self.n - 2, self.n - 1):
            if LIMIT.fullmatch(label := self._texts(row)[0]) and not self._is_repeated(label):
                self.found[row] = label
        doubted = {
            row: label
            for row, label in self.labels.items()
            if row not in self.found and self.times[label] <= 2 and BARE_LABEL.fullmatch(label)
        }
        return Summaries(dict(sorted(self.found.items())), dict(sorted(doubted.items())))

    def _check_labelled(self) -> None:
        rows, each = sorted(self.labels), tallies(self.values)
        unlabelled = each.copy()
        unlabelled[rows] = 0
        above = np.concatenate([0 * each[:1], np.cumsum(unlabelled, axis=0)])
        statistics = [row for row in self._edge_rows() if self._statistic_label(row)]
        end = next((row + 1 for row in range(self.n - 1, 0, -1) if row not in statistics), self.n)
        namesakes = 0 * each[0]  # the rows so far that only have such a name, as a firm may
        starts = [(0, namesakes)]
        for tried, (row, following) in enumerate(zip(rows, [*rows[1:], end], strict=True)):
            # Since an earlier summary; up to the next label; or all the rest.
            spans = [(start, row, then) for start, then in [*starts[:-_MOST_LEVELS:-1], starts[0]]]
            spans += [(row, following, namesakes), (0, end, starts[0][1])]
            blocks = (
                above[b] - above[a] + more for a, b, then in spans for more in (namesakes - then, 0)
            )
            if self._is_worth_checking(row, tried) and any(self._fits(row, b) for b in blocks):
                self.found[row] = self.labels[row]
                starts.append((row + 1, namesakes))
            elif self._is_sure_unchecked(row):
                self.found[row] = self.labels[row]
            else:
                namesakes = namesakes + each[row]
        # A total in the first row includes a firm named Total further down.
        if 0 in self.labels and self._fits(0, np.delete(each, [0, *self.found], 0).sum(axis=0)):
            self.found[0] = self.labels[0]
        hits = Counter(self.found.values())
        self.found = {
            row: label
            for row, label in self.found.items()
            if self.times[label] < 4 or 2 * hits[label] > self.times[label]
        }

    def _is_worth_checking(self, row: int, tried: int) -> bool:
        """Not after many failures: then "All rounder" or "Average" is a value of this table."""
        label = self.labels[row]
        rare = self.times[label] < _TRIAL and BARE_LABEL.fullmatch(label)
        return bool(tried < max(_TRIAL, 2 * len(self.found)) or rare or row in self._edge_rows())

    def _fits(self, row: int, tally: Floats) -> bool:
        label = self.labels[row]
        if MEAN.search(label) and not self._could_be_means(row):
            return False
        return fits(label, self.values[row], tally)

    def _could_be_means(self, row: int) -> bool:
        """Any row has the mean of a constant column, and many have that of one rating."""
        own = self.values[row]
        telling = self.varies & ~np.isnan(own)
        plainly = BARE_LABEL.fullmatch(self.labels[row]) or row in (0, *self._edge_rows())
        return bool(telling.sum() >= (1 if plainly else 2))

    def _is_sure_unchecked(self, row: int) -> bool:
        label = self.labels[row]
        uncheckable = np.isnan(self.values[row]).all() or row in self.misplaced
        at_edge = row in (0, self.n - 1) and self.values.shape[1] > 0
        return bool(
            NEVER_A_NAME.fullmatch(label)
            or (uncheckable and at_edge and BARE_LABEL.fullmatch(label))
        )

    def _edge_rows(self) -> range:
        return range(max(self.n - _EDGE, 2), self.n)

    def _texts(self, row: int) -> list[str]:
        return [cells.text[row].as_py().strip() for cells in self.columns[:3]]

    def _is_repeated(self, label: str) -> bool:
        return self.columns[0].text[:_TRIAL].to_pylist().count(label) > 1

    def _statistic_label(self, row: int) -> str | None:
        return next(filter(STATISTIC.fullmatch, self._texts(row)), None)

    def _check_edges(self) -> None:
        """Minimum, maximum and their like below the table, and a sum under any name or none."""
        block: dict[int, str] = {}
        for row in reversed(self._edge_rows()):
            if not (label := self.found.get(row) or self._statistic_label(row)):
                break
            block[row] = label
        if block.keys() - self.found.keys():
            rest = np.delete(self.values, [*block, *self.found], axis=0)
            fitting = {r: label for r, label in block.items() if is_statistic(self.values[r], rest)}
            lone_name = len(block) == 1 and not re.match("(?i)median|st", "".join(block.values()))
            self.found |= {} if lone_name else fitting  # Max may be the tallest, and last
        for row in (self.n - 1, 0):
            if not self.found and self._may_be_sum(row) and self._is_sum(row):
                texts = [text for text in self._texts(row) if re.search(r"[^\W\d]", text)]
                self.found[row] = next(iter(texts), "")

    def _may_be_sum(self, row: int) -> bool:
        """Without parsing the table: in most columns it is larger than the rows nearby."""
        near = np.arange(min(self.n, _EDGE)) + (max(self.n - _EDGE, 0) if row else 0)
        longest = []
        for cells in self.columns[:12]:
            sizes = [_size(text) for text in cells.take(near).shown()]
            own = sizes.pop(-1 if row else 0)
            longest += [own > max(sizes)] if own and any(sizes) else []
        return 2 * sum(longest) >= len(longest) > 0

    def _is_sum(self, row: int) -> bool:
        rest, own = np.delete(self.values, row, axis=0), self.values[row]
        telling = ~np.isnan(own) & ((np.nan_to_num(rest) != 0).sum(axis=0) >= 3)
        exact = np.isclose(own, np.nansum(rest, axis=0), rtol=1e-9, atol=0)[telling]
        named = self.values.shape[1] < len(self.columns) or np.isnan(own).any()
        nameless = named and not any(re.search(r"[^\W\d]", text) for text in self._texts(row))
        enough = 1 if nameless else 2 if named or self.n > 5 else 3
        return bool(exact.sum() >= enough and exact.mean() >= 0.75)


def _mostly_digits(cells: Cells) -> bool:
    text = cells.only_text()[:_TRIAL]
    return cells.numbers is not None or bool(matches(text, "^[-0-9., ]+$").mean() > 0.5)


def _size(text: str) -> float:
    """Roughly, whichever the decimal mark."""
    whole = re.match(r"[^0-9A-Za-z]{0,3}([0-9][0-9.,' ]{0,20})", text)
    if whole is None:
        return 0.0
    digits = re.sub(r"[.,' ](?=[0-9]{3}([.,' ]|$))", "", whole[1].strip())
    parts = re.findall("[0-9]+", digits)
    return float(".".join(parts[:2]))
