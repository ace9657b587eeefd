"""One figure for each group: a column's average, or the share that has some of its values."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from aco_core.arrays import Floats
from aco_core.phrases import quoted, sentence_case, share
from aco_core.results.describing.column_cells import is_category
from aco_core.results.describing.phrasing import (
    are_yes_and_no,
    common_end,
    says_yes,
    with_levels,
    with_range,
)
from aco_core.results.describing.series import compass_of
from aco_core.results.describing.summary import ALL, Summary


class Measure(NamedTuple):
    summary: Summary
    places: tuple[int, ...] = ()
    """Of the levels that count. A column of numbers has none."""

    @property
    def levels(self) -> list[str]:
        return [self.summary.encoding.levels[at] for at in self.places]

    @property
    def values(self) -> Floats:
        """For each group, and last for all rows. NaN where there is no cell."""
        if not self.places:
            return self.summary.figures
        shares = self.summary.shares[:, self.places].sum(axis=1).clip(0, 1)
        return np.where(self.summary.counts.any(axis=1), shares, np.nan)

    @property
    def contrasts(self) -> Floats:
        """The distance of each from all rows, in standard deviations."""
        if not self.places:
            return self.summary.contrasts[:, 0]
        values = self.values
        spread = np.sqrt(values[ALL] * (1 - values[ALL])) or np.inf
        contrasts: Floats = np.nan_to_num(values - values[ALL]) / spread
        return contrasts

    @property
    def indices(self) -> Floats:
        """For each group, with 100 for all rows. NaN where a ratio means nothing, as for hours."""
        summary, values = self.summary, self.values
        has_a_zero = not (summary.encoding.cycle or compass_of(summary.name))
        if has_a_zero and values[ALL] > 0 and np.nanmin(values) >= 0:
            return 100 * values[:ALL] / float(values[ALL])
        return np.full(len(values) - 1, np.nan)

    @property
    def words(self) -> str:
        """What is measured, within a sentence."""
        encoding, label = self.summary.encoding, self.summary.label
        if not self.places:
            is_said = self.summary.medians is None and re.match("(avg|average|mean) ", label.text)
            return (
                label.text if label.is_phrase or is_said else f"{self.summary.average} {label.text}"
            )
        if is_category(encoding):
            return with_levels(label, encoding.levels, self.levels)
        return with_range(label, self.levels, self.places[0] > 0)

    @property
    def title(self) -> str:
        """With the kind of its figures."""
        if self.places:
            return f"{sentence_case(self.words)} (share)"
        return f"{sentence_case(self.summary.label.text)} ({self.summary.average})"

    @property
    def subject(self) -> str:
        """To begin a sentence with."""
        if self.places:
            if self.words.startswith(("find it ", "do not find it ")):
                return f"Share who {self.words}"
            return f"Share with {quoted(re.sub('[“”]', '', self.words), 90)}"
        if self.summary.label.is_phrase:
            return f"{sentence_case(self.summary.average)} for {quoted(self.words, 60)}"
        return sentence_case(self.words)

    def text(self, group: int) -> str:
        if np.isnan(value := self.values[group]):
            return "–"
        return share(round(value, 12)) if self.places else self.summary.figure(group)


def measures_of(summary: Summary) -> list[Measure]:
    """One for numbers, and for a yes or no. Otherwise one a value, and one for all who agree."""
    levels = summary.encoding.levels
    if not levels:
        return [Measure(summary)]
    each = [Measure(summary, (at,)) for at in range(len(levels)) if summary.counts[ALL, at]]
    if not are_yes_and_no(levels):
        if is_category(summary.encoding):
            return sorted(each, key=lambda measure: -measure.values[ALL])
        tops = (Measure(summary, tuple(range(at, len(levels)))) for at in range(1, len(levels)))
        return [*[top for top in tops if common_end(top.levels)][:1], *each]
    yes = Measure(summary, tuple(at for at, level in enumerate(levels) if says_yes(level)))
    if len(levels) == 2:
        return [yes]
    return [yes, *each] if yes.places[1:] and is_category(summary.encoding) else each
