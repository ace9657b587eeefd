"""Rows that sum up or average others. A label raises the question, and the numbers answer it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from aco_core.arrays import Floats, Mask
from aco_core.data.cells import Cells
from aco_core.data.reading.locating.sample import SAMPLE_ROWS
from aco_core.data.reading.parsing.digits import matches

_SUMS = (
    "(?:sub|grand)?-? ?tot(?:als?|ale|aal|alt|aux)|sum|summe|(?:zwischen|gesamt)summe"
    "|gesamt(?:ergebnis)?|insgesamt|somme|suma|soma|razem|celkem|yhteensä|overall|all|итого|всего"
)
_MEANS = "average|avg|mean|mittel(?:wert)?|durchschnitt|moyenne|media|média|promedio|gemiddelde|ø"
_UNSPACED = "合计|合計|总计|總計|小计|小計|平均|합계"
_OTHERS = (
    r"median|min(?:imum)?|max(?:imum)?|std\.?(?: ?dev(?:iation)?\.?)?|stdev|sd|standard deviation"
    "|count|n|anzahl"
)
_LABEL = f"(?i)(?:^|[^a-zà-ÿ])(?:{_SUMS}|{_MEANS})(?:[^a-zà-ÿ]|$)|{_UNSPACED}"
_MEAN = re.compile(f"(?i){_MEANS}|平均")
_BARE_LABEL = re.compile(f"(?i)(?:grand )?(?:{_SUMS}|{_MEANS}|{_UNSPACED}):?")
_NEVER_A_NAME = re.compile("(?i)(grand |sub-? ?)totals?:?|zwischensumme|gesamtergebnis")
_STATISTIC = re.compile(f"(?i)(?:{_OTHERS}):?")
_SENTENCE = r"(\S+\s+){6}"
_MOST_LEVELS = 30
_TRIAL = 60
_EDGE = 8
_LONG = 20_000
_SMALL_CHANCE = 1e-4
"""That a firm's numbers match some sums by luck."""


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
            rows = cells.text_rows[_labelled(cells)]
            self.labels |= zip(rows.tolist(), map(str.strip, cells.take(rows).shown()), strict=True)
            if len(rows) and _mostly_digits(cells):
                self.misplaced.update(rows.tolist())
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
        times = Counter(self.labels.values())
        doubted = {
            row: label
            for row, label in self.labels.items()
            if row not in self.found and times[label] <= 2 and _BARE_LABEL.fullmatch(label)
        }
        return Summaries(dict(sorted(self.found.items())), dict(sorted(doubted.items())))

    def _check_labelled(self) -> None:
        values, rows = self.values, sorted(self.labels)
        plain = np.ones(self.n, np.bool_)
        plain[rows] = False
        sums, counts = (_running(np.where(plain[:, None], part, 0)) for part in _parts(values))
        statistics = [row for row in self._edge_rows() if self._statistic_label(row)]
        end = next((row + 1 for row in range(self.n - 1, 0, -1) if row not in statistics), self.n)
        times = Counter(self.labels.values())
        starts, kept = [0], list[int]()
        for tried, (row, following) in enumerate(zip(rows, [*rows[1:], end], strict=True)):
            label = self.labels[row]
            rare = times[label] < _TRIAL and _BARE_LABEL.fullmatch(label)
            if tried >= _TRIAL and 2 * len(self.found) < tried and not rare and row < end - _EDGE:
                kept.append(row)  # "All rounder" or "Average" is a value of this table
                continue
            # Since an earlier summary; up to the next label; or all the rest.
            blocks = [(start, row) for start in {0, *starts[-_MOST_LEVELS:]}]
            blocks += [(row, following), (0, end)]
            if any(
                self._adds_up(
                    row, sums[b] - sums[a], counts[b] - counts[a], [r for r in kept if a <= r < b]
                )
                for a, b in blocks
            ):
                self.found[row] = self.labels[row]
                starts.append(row + 1)
            elif self._is_sure_unchecked(row):
                self.found[row] = self.labels[row]
            else:
                kept.append(row)
        self._check_with_kept_rows()
        hits = Counter(self.found.values())
        self.found = {
            row: label
            for row, label in self.found.items()
            if times[label] < 4 or 2 * hits[label] > times[label]
        }

    def _adds_up(self, row: int, sums: Floats, counts: Floats, kept: list[int]) -> bool:
        """With the rows that only have such a name, as a firm may, and without them."""
        more, further = (part.sum(axis=0) for part in _parts(self.values[kept]))
        label, own = self.labels[row], self.values[row]
        if _MEAN.search(label) and not self._could_be_means(row):
            return False
        return _fits(label, own, sums, counts) or (
            bool(kept) and _fits(label, own, sums + more, counts + further)
        )

    def _could_be_means(self, row: int) -> bool:
        """Any row has the mean of a constant column, and many have that of one rating."""
        own = self.values[row]
        telling = self.varies & ~np.isnan(own)
        plainly = _BARE_LABEL.fullmatch(self.labels[row]) or row in (0, *self._edge_rows())
        return bool(telling.sum() >= (1 if plainly else 2))

    def _check_with_kept_rows(self) -> None:
        """A total in the first row includes a firm named Total further down."""
        if 0 in self.labels and 0 not in self.found:
            rest = np.delete(self.values, [0, *self.found], axis=0)
            sums, counts = (part.sum(axis=0) for part in _parts(rest))
            if _fits(self.labels[0], self.values[0], sums, counts):
                self.found[0] = self.labels[0]

    def _is_sure_unchecked(self, row: int) -> bool:
        label = self.labels[row]
        uncheckable = np.isnan(self.values[row]).all() or row in self.misplaced
        at_edge = row in (0, self.n - 1) and self.values.shape[1] > 0
        return bool(
            _NEVER_A_NAME.fullmatch(label)
            or (uncheckable and at_edge and _BARE_LABEL.fullmatch(label))
        )

    def _edge_rows(self) -> range:
        return range(max(self.n - _EDGE, 2), self.n)

    def _texts(self, row: int) -> list[str]:
        return [cells.text[row].as_py().strip() for cells in self.columns[:3]]

    def _statistic_label(self, row: int) -> str | None:
        return next(filter(_STATISTIC.fullmatch, self._texts(row)), None)

    def _check_edges(self) -> None:
        """Minimum, maximum and their like below the table, and a sum under any name or none."""
        block: dict[int, str] = {}
        for row in reversed(self._edge_rows()):
            if not (label := self.found.get(row) or self._statistic_label(row)):
                break
            block[row] = label
        if block.keys() - self.found.keys():
            rest = np.delete(self.values, [*block, *self.found], axis=0)
            fitting = {
                r: label for r, label in block.items() if _is_statistic(self.values[r], rest)
            }
            lone_name = len(block) == 1 and not re.match("(?i)median|st", "".join(block.values()))
            self.found |= {} if lone_name else fitting  # Max may be the tallest, and last
        for row in (self.n - 1, 0):
            if not self.found and self._may_be_sum(row) and self._is_sum(row):
                texts = [text for text in self._texts(row) if re.search(r"[^\W\d]", text)]
                self.found[row] = next(iter(texts), "")

    def _may_be_sum(self, row: int) -> bool:
        """By its length alone: in most columns no nearby cell has more digits."""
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
        labelled = self.values.shape[1] < len(self.columns) or np.isnan(own).any()
        unlabelled = labelled and not any(re.search(r"[^\W\d]", text) for text in self._texts(row))
        enough = 1 if unlabelled else 2 if labelled or self.n > 5 else 3
        return bool(exact.sum() >= enough and exact.mean() >= 0.75)


def _labelled(cells: Cells) -> Mask:
    """A long report that has subtotals has one near an end, which spares most tables the search."""
    text = cells.only_text()
    ends = [text] if len(text) < _LONG else [text[:SAMPLE_ROWS], text[-SAMPLE_ROWS:]]
    worded = [part for part in ends if matches(part, "[^-0-9., ]").any()]
    if any(matches(part, _LABEL).any() for part in worded):
        return matches(text, _LABEL) & ~matches(text, _SENTENCE)
    return np.zeros(len(text), np.bool_)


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


def _parts(values: Floats) -> tuple[Floats, Floats]:
    return np.nan_to_num(values), (~np.isnan(values)).astype(np.float64)


def _running(values: Floats) -> Floats:
    return np.vstack([np.zeros(values.shape[1]), np.cumsum(values, axis=0)])


def _last_digit(values: Floats) -> Floats:
    """0.01 for 12.34, and 1 for 1200."""
    unit = np.full(len(values), 1e-7)
    for places in range(6, -1, -1):
        unit[np.isclose(values, values.round(places), rtol=1e-12, atol=0)] = 10.0**-places
    return unit


def _fits(label: str, own: Floats, sums: Floats, counts: Floats) -> bool:
    telling = ~np.isnan(own) & (counts > 0) & ((sums != 0) | (own != 0))
    if not telling.any():
        return False
    own, sums, counts = own[telling], sums[telling], counts[telling]
    unit, noise = _last_digit(own), 1e-9 * np.abs(sums)
    if counts.max() == 1:
        return bool((np.abs(own - sums) <= noise).all())
    # Each part may have been rounded on its own.
    summed = np.abs(own - sums) <= np.minimum(unit * np.sqrt(counts), 0.01 * np.abs(sums)) + noise
    averaged = np.abs(own - sums / counts) <= unit / 2 + noise
    if _MEAN.search(label):
        return bool(averaged.mean() > 0.5 or (averaged | summed).all())
    if summed.all() or (averaged.all() and (unit < 1).any()):
        return True
    # A row of totals gives rates as some average, and sums up the rest.
    rates = ~summed & (np.abs(own) < np.abs(sums)) & (unit < 1)
    if _BARE_LABEL.fullmatch(label):
        return bool(summed.any() and 2 * (summed | rates).sum() >= len(own))
    chance = np.prod(((np.abs(own - sums) + unit) / np.maximum(np.abs(own), unit))[summed])
    return bool(chance < _SMALL_CHANCE and 2 * (summed | rates).sum() > len(own))


def _is_statistic(own: Floats, rest: Floats) -> bool:
    telling = ~np.isnan(own) & ((~np.isnan(rest)).sum(axis=0) >= 2)
    if not telling.any():
        return False
    own, rest = own[telling], rest[:, telling]
    known = [f(rest, axis=0) for f in (np.nanmin, np.nanmax, np.nanmedian, np.nanstd)]
    known += [np.nanstd(rest, axis=0, ddof=1), (~np.isnan(rest)).sum(axis=0)]
    near = np.abs(np.array(known) - own) <= _last_digit(own) / 2 + 1e-9
    return bool(near.mean(axis=1).max() > 0.5)
