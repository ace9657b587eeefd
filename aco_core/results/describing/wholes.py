"""A few words for many columns at once: a curve's shape, or the drift of like questions."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from aco_core.results.describing.measure import measures_of
from aco_core.results.describing.phrasing import are_yes_and_no
from aco_core.results.describing.series import FEWEST_STEPS, Series
from aco_core.results.describing.summary import ALL, NOTABLE, Summary

THROUGHOUT = 0.8
"""The share of the columns in which a group has to be on one side."""
STEADY = 0.9
"""The correlation of a rising curve with its steps."""
VISIBLE = 0.2
"""A curve's own range, as a share of that of all curves."""
DIP = 1.5
"""A wave has both a peak and a dip. It is named after the dip only if that is so much larger."""


def wholes_of(
    summaries: Mapping[str, Summary], group: int, series: Series | None
) -> dict[str, str]:
    """For each column that is part of one, what the group is like in it."""
    found, batteries = dict[str, str](), defaultdict(list)
    if series and (shape := _shape([summaries[name] for name in series.columns], group, series)):
        found = dict.fromkeys(series.columns, shape)
    for one in summaries.values():
        if one.is_clustered and are_yes_and_no(one.encoding.levels):
            yes = measures_of(one)[0]
            if asked := re.match(r"find it (\w+) to ", yes.words):
                batteries[asked[1]].append(yes)
    for adjective, measures in batteries.items():
        leads = np.array([yes.values[group] - yes.values[ALL] for yes in measures])
        for word, is_so in (("more", leads > 0), ("fewer", leads < 0)):
            if len(measures) >= FEWEST_STEPS and is_so.mean() >= THROUGHOUT:
                found |= {yes.summary.name: f"find {word} things {adjective}" for yes in measures}
    return found


def _shape(summaries: list[Summary], group: int, series: Series) -> str:
    contrasts = np.array([summary.contrasts[group, 0] for summary in summaries])
    subject = f" {series.subject}" * (len(series.subject) > 4)
    for word, is_so in (("high", contrasts > NOTABLE / 2), ("low", contrasts < -NOTABLE / 2)):
        if is_so.mean() >= THROUGHOUT:
            return f"{word}{subject} throughout"
    figures = np.array([summary.figures for summary in summaries])
    own, extent = figures[:, group], np.nanmax(figures) - np.nanmin(figures)
    if np.isnan(own).any() or not extent:
        return ""
    if np.ptp(own) < VISIBLE * extent:
        return f"flat{subject}" * bool(np.ptp(own) < VISIBLE / 2 * extent)
    if abs(trend := np.corrcoef(series.places, own)[0, 1]) >= STEADY:
        return ("rising" if trend > 0 else "falling") + subject
    # Its own peak, or dip, that stands out most from all rows.
    lead, padded = own - figures[:, ALL], np.pad(own, 1, mode="reflect")
    side = -1 if np.median(own) - own.min() > DIP * (own.max() - np.median(own)) else 1
    is_turn = (side * own >= side * padded[:-2]) & (side * own >= side * padded[2:])
    is_turn &= (side * (own - np.median(own)) >= np.ptp(own) / 3) & (side * lead > 0)
    if not is_turn.any():
        return ""
    at = int(np.where(is_turn, side * lead, -np.inf).argmax())
    return f"{subject} {'peak' if side > 0 else 'dip'} {series.where(at)}".strip()
