"""What sets each group apart, in the table's own units and words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from aco_core.phrases import listed, sentence_case
from aco_core.results.describing.chances import chance
from aco_core.results.describing.column_cells import is_category
from aco_core.results.describing.measure import Measure
from aco_core.results.describing.phrasing import are_yes_and_no, higher_or_lower, says_yes
from aco_core.results.describing.series import compass_of
from aco_core.results.describing.summary import ALL, NOTABLE, Summary

TRIFLE = 0.1
"""From the overall mean. A group that is nearly all rows cannot differ from it by more."""
STRIKING = 1.0
"""From the overall mean, likewise."""
TELLING_SHARE = 0.1
"""How much commoner than among the other rows a value must be."""
FALSE_ALARMS = 0.01
"""How often a table whose other columns are all noise may get even one trait from them."""
MOST_CLUSTERED, MOST_OTHERS = 3, 2


class Trait(NamedTuple):
    measure: Measure
    contrast: float
    claim: str
    figures: str

    @property
    def summary(self) -> Summary:
        return self.measure.summary

    @property
    def sentence(self) -> str:
        return f"{self.claim} ({self.figures})"


def traits_of(summaries: Sequence[Summary], group: int, size: int) -> list[Trait]:
    """The strongest first: those of clustered columns, then those of the others."""
    clustered = [summary for summary in summaries if summary.is_clustered]
    others = [summary for summary in summaries if not summary.is_clustered]
    # Bonferroni's bound: a test for each group and each level, or each direction from each cut.
    tests = sum(2 * (len(s.counts) - 1) * (s.counts.shape[1] - 1) for s in others)
    return [
        *islice(_traits(clustered, group, size, None), MOST_CLUSTERED),
        *islice(_traits(others, group, size, FALSE_ALARMS / max(tests, 1)), MOST_OTHERS),
    ]


def _traits(
    summaries: list[Summary], group: int, size: int, most_chance: float | None
) -> Iterator[Trait]:
    """A clustered column differs by construction, so only the others are tested against chance."""
    found = [(summary, _telling_place(summary, group)) for summary in summaries]
    told = set[str]()  # several columns may say "No internet service"
    for summary, at in sorted(found, key=lambda pair: -abs(_contrast(pair[0], pair[1], group))):
        own, everyone = summary.counts[[group, ALL]].sum(axis=1)
        contrast = _contrast(summary, at, group)
        rest = 1 - summary.weighted_counts[group].sum() / summary.weighted_counts[ALL].sum()
        if own < size / 2 or own == everyone or abs(contrast) < max(NOTABLE * rest, TRIFLE):
            continue
        side = _side(summary, group, at)
        counts = summary.counts[:, side].sum(axis=1)
        if most_chance and chance(counts[group], own, counts[ALL], everyone) > most_chance:
            continue
        if not summary.encoding.levels:
            yield from _of_numbers(summary, group, contrast)
            continue
        measure = Measure(summary, side)
        is_repeat = measure.words.casefold() in told
        if measure.values[group] - measure.values[ALL] >= TELLING_SHARE * rest and not is_repeat:
            told.add(measure.words.casefold())
            figures = f"{measure.text(group)} against {measure.text(ALL)} overall"
            yield Trait(measure, contrast, sentence_case(measure.words), figures)


def _of_numbers(summary: Summary, group: int, contrast: float) -> Iterator[Trait]:
    measure, label, figures = Measure(summary), summary.label, summary.figures
    if goes_round(summary):
        groups = np.flatnonzero(summary.counts[:ALL].any(axis=1)).tolist()
        others = listed([summary.figure(other) for other in groups if other != group], 3)
        claim = f"{sentence_case(label.text)} around {summary.figure(group)}"
        yield Trait(measure, contrast, claim, f"against {others} in the others")
    elif (figures[group] - figures[ALL]) * contrast > 0:
        pairs = ((summary.figure(group, n), summary.figure(ALL, n)) for n in range(3, 16))
        own, overall = next((pair for pair in pairs if pair[0] != pair[1]), ("", ""))
        claim = sentence_case(higher_or_lower(label, contrast > 0, abs(contrast) >= STRIKING))
        lead = summary.average
        if compass := compass_of(summary.name):
            claim, lead = f"Further {compass[contrast > 0]}", measure.words
        if own:
            yield Trait(measure, contrast, claim, f"{lead} {own} against {overall} overall")


def _contrast(summary: Summary, at: int, group: int) -> float:
    """A circle has no middle, so there the distance to the nearest other group counts too."""
    own = float(summary.contrasts[group, at])
    if not goes_round(summary):
        return own
    others = np.delete(summary.contrasts[: len(summary.means) - 1, at], group)
    return max(abs(own), float(np.abs(others - own).min())) if len(others) else own


def goes_round(summary: Summary) -> bool:
    """As a direction or an hour, which is neither high nor low. A longitude has east and west."""
    return bool(summary.encoding.cycle) and not compass_of(summary.name)


def _telling_place(summary: Summary, group: int) -> int:
    """Of a category, the value that the group has most in excess. What it lacks says little."""
    if not is_category(summary.encoding):
        return 0
    shares = summary.shares
    return int(np.argmax(shares[group] - shares[ALL]))


def _side(summary: Summary, group: int, at: int) -> tuple[int, ...]:
    """The levels, or the half, of which the group has more than its share."""
    levels, shares = summary.encoding.levels, summary.shares
    if is_category(summary.encoding) and are_yes_and_no(levels):  # "Yes, often" with "Yes, once"
        return tuple(p for p, one in enumerate(levels) if says_yes(one) == says_yes(levels[at]))
    if is_category(summary.encoding):
        return (at,)
    excess_below = (shares[group] - shares[ALL]).cumsum()[:-1]
    if summary.contrasts[group, 0] > 0:
        return tuple(range(int(excess_below.argmin()) + 1, shares.shape[1]))
    return tuple(range(int(excess_below.argmax()) + 1))
