"""What sets each group apart, in the table's own units and words."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from aco_core.arrays import Floats
from aco_core.phrases import amount, both_ends, capital, listed, quoted, share
from aco_core.results.describing.column_cells import is_category
from aco_core.results.describing.summary import ALL, Summary, digits_to_tell_apart

NOTABLE = 0.4
"""A difference from the rows of the other groups, in standard deviations."""
TRIFLE = 0.1
"""From the overall mean. A group that is nearly all rows cannot differ from it by more."""
STRIKING = 1.0
"""From the overall mean, likewise."""
TELLING_SHARE = 0.1
"""How much commoner than among the other rows a value must be."""
USUAL = 0.8
"""Of two values, one that is this common is told by the lack of the other."""
FALSE_ALARMS = 0.01
"""How often a table whose other columns are all noise may get even one trait from them."""
MOST_CLUSTERED, MOST_OTHERS = 3, 2


class Trait(NamedTuple):
    summary: Summary
    at: int
    """Its column of `summary.contrasts`."""
    contrast: float
    claim: str
    figures: str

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
    for summary, at in sorted(found, key=lambda pair: -abs(_contrast(pair[0], pair[1], group))):
        own, everyone = summary.counts[[group, ALL]].sum(axis=1)
        contrast = _contrast(summary, at, group)
        rest = 1 - summary.weighted_counts[group].sum() / summary.weighted_counts[ALL].sum()
        if own < size / 2 or own == everyone or abs(contrast) < max(NOTABLE * rest, TRIFLE):
            continue
        side = _side(summary, group, at)
        part, overall = summary.counts[[group, ALL], side].sum(axis=1)
        if (
            summary.encoding.levels
            and np.subtract(*_on_side(summary, group, side)) < TELLING_SHARE * rest
        ):
            continue
        if most_chance and _chance(part, own, overall, everyone) > most_chance:
            continue
        if summary.encoding.levels:
            yield Trait(summary, at, contrast, *_shares(summary, group, side))
        elif goes_round(summary):
            others = [
                summary.in_own_words(at)
                for at in range(len(summary.means) - 1)
                if at != group and summary.counts[at].any()
            ]
            claim = f"{capital(_title(summary))} around {summary.in_own_words(group)}"
            yield Trait(summary, at, contrast, claim, f"against {listed(others, 3)} in the others")
        elif figures := _figures(summary, group, contrast):
            degree = "Much " * (abs(contrast) >= STRIKING) + ("higher" if contrast > 0 else "lower")
            claim = f"{degree.capitalize()} {_title(summary)}"
            if compass := compass_of(summary.name):
                claim, figures = f"Further {compass[contrast > 0]}", f"{_title(summary)} {figures}"
            yield Trait(summary, at, contrast, claim, figures)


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


def compass_of(column: str) -> tuple[str, str] | None:
    """Where low and high values of a latitude or a longitude lie."""
    words = re.findall("[a-z]+", column.lower())
    if "latitude" in words or words[-1:] == ["lat"]:
        return "south", "north"
    return (
        ("west", "east") if "longitude" in words or words in (["lon"], ["lng"], ["long"]) else None
    )


def _title(summary: Summary) -> str:
    return both_ends(summary.name, 70)


def _telling_place(summary: Summary, group: int) -> int:
    """Of a category, the value that the group has most in excess. What it lacks says little."""
    if not is_category(summary.encoding):
        return 0
    shares = summary.shares
    return int(np.argmax(shares[group] - shares[ALL]))


def _side(summary: Summary, group: int, at: int) -> slice:
    """The levels, or the half, of which the group has more than its share."""
    if is_category(summary.encoding):
        return slice(at, at + 1)
    shares = summary.shares
    excess_below = (shares[group] - shares[ALL]).cumsum()[:-1]
    if summary.contrasts[group, 0] > 0:
        return slice(int(excess_below.argmin()) + 1, shares.shape[1])
    return slice(0, int(excess_below.argmax()) + 1)


def _on_side(summary: Summary, group: int, side: slice) -> tuple[float, float]:
    """The share of the group, and of all rows."""
    weighted_counts = summary.weighted_counts[[group, ALL]]
    own, overall = weighted_counts[:, side].sum(axis=1) / weighted_counts.sum(axis=1)
    return own, overall


def _shares(summary: Summary, group: int, side: slice) -> tuple[str, str]:
    lacks = len(summary.encoding.levels) == 2 and summary.shares[ALL, side].sum() >= USUAL
    side = slice(1 - side.start, 2 - side.start) if lacks else side
    own, overall = _on_side(summary, group, side)
    who = f"{'Only ' * bool(lacks)}{share(own)}" if own else "None"
    claim = f"{who} have {_values(summary, side)} for {_title(summary)}"
    return claim, f"against {share(overall)} overall"


def _values(summary: Summary, side: slice) -> str:
    first, *more = summary.encoding.levels[side]
    if len(more) < 2:
        return " or ".join(map(quoted, [first, *more]))
    return f"{quoted(first)} or above" if side.start else f"{quoted(more[-1])} or below"


def _chance(part: float, own: float, overall: float, everyone: float) -> float:
    """Fisher's exact test: how often `own` rows drawn at random have `part` or more of the kind."""
    from scipy.special import gammaln  # scipy.stats is slow to import, and to sum this tail

    def ways(n: float, chosen: Floats | float) -> Floats:
        return np.asarray(gammaln(n + 1) - gammaln(chosen + 1) - gammaln(n - chosen + 1))

    parts = np.arange(part, min(own, overall) + 1)
    logs = ways(overall, parts) + ways(everyone - overall, own - parts) - ways(everyone, own)
    return float(np.exp(logs).sum())


def _figures(summary: Summary, group: int, contrast: float) -> str:
    """Medians, unless they hide the difference, as where most rows have 0."""
    choices = [("", summary.means)]
    if summary.medians is not None:
        choices = [("typically ", summary.medians), ("on average ", summary.means)]
    for lead, figures in choices:
        own, overall = figures[[group, ALL]]
        if (own - overall) * contrast <= 0:
            continue
        for digits in range(digits_to_tell_apart(figures), 15):
            ours, all_rows = (
                amount(summary.encoding.as_written(x), digits) for x in (own, overall)
            )
            if ours != all_rows:
                return f"{lead}{ours} against {all_rows} overall"
    return ""
