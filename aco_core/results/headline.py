"""The one fact that matters most: where the outcome is concentrated, or the sharpest contrast."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from aco_core.phrases import listed, quoted, share, with_its_answer
from aco_core.results.describing.measure import Measure
from aco_core.results.describing.naming import LONGEST_NAME
from aco_core.results.describing.outcome import OutcomeByGroup
from aco_core.results.describing.phrasing import are_yes_and_no, says_yes
from aco_core.results.describing.profile import FALSE_MARKS, marks_of
from aco_core.results.describing.series import compass_of
from aco_core.results.describing.summary import ALL
from aco_core.results.describing.traits import goes_round
from aco_core.results.run import Run

CONCENTRATED, LEAST_EXCESS = 1.25, 0.05
"""A group's share of the outcome is so many times its share of the rows, and so much more."""
SECOND_GROUP = 1 / 3
"""A second group is named if its excess is this part of the first's."""
AS_SHARP = 0.85
"""Of the best share of a column's variation that lies between the groups."""
MOSTLY_KNOWN = 0.9
"""With more gaps in the outcome, its shares cannot stand beside shares of all rows."""


class KeyFact(NamedTuple):
    text: str
    groups: tuple[int, ...] = ()
    """Those that it names."""
    measure: Measure | None = None
    is_of_outcome: bool = False
    is_concentration: bool = False


def headline(run: Run) -> str:
    """It claims nothing about gaps. `words.caveat` does, and always follows it."""
    return key_fact(run).text


def key_fact(run: Run) -> KeyFact:
    if run.k == 1:
        return KeyFact(f"All {run.data.nouns} in one group")
    if (outcome := run.outcome_by_group) and _is_telling(run, outcome):
        if fact := _concentration(run, outcome):
            return fact
        if np.nanmax(means := outcome.means[:ALL]) > np.nanmin(means):
            return _contrast(run, outcome.measure, int(np.nanargmax(means)), outcome)
    traits = [
        (trait.summary.explained, abs(trait.contrast), group, trait.measure)
        for group, own in enumerate(run.description.traits)
        for trait in own
        if trait.summary.is_clustered
    ]
    if not traits:
        return KeyFact(f"No column clearly sets the {run.k} groups apart")
    # Of those that are about as sharp, the one whose bars would look most unlike.
    sharp = [found for found in traits if found[0] >= AS_SHARP * max(one[0] for one in traits)]
    *_, group, measure = max(sharp, key=lambda found: (_ratio(found[3]), *found[:2]))
    return _by_place(run) if compass_of(measure.summary.name) else _contrast(run, measure, group)


def _is_telling(run: Run, outcome: OutcomeByGroup) -> bool:
    """A headline asks for more than the test at 5%: one group has to stand out by itself."""
    measure = outcome.measure
    stands_out = measure.summary.is_clustered or marks_of(measure, FALSE_MARKS / 2 / run.k).any()
    return outcome.differs and bool(stands_out)


def _ratio(measure: Measure) -> float:
    indices = np.nan_to_num(measure.indices, nan=100)
    return float(np.ptp(indices) / (indices.max() or 1))


def _by_place(run: Run) -> KeyFact:
    """An average longitude tells nobody anything."""
    largest = np.argsort(-np.array(run.shares), kind="stable").tolist()
    groups = listed([f"{called(run, g)} ({share(run.shares[g])})" for g in largest], 3)
    return KeyFact(f"The {run.data.nouns} are grouped above all by place: {groups}")


def called(run: Run, group: int) -> str:
    return quoted(run.titles[group], LONGEST_NAME + 4)


def _concentration(run: Run, outcome: OutcomeByGroup) -> KeyFact | None:
    known = outcome.measure.summary.counts[ALL].sum() / len(run.placed)
    if outcome.shares is None or not outcome.has_a_total or known < MOSTLY_KNOWN:
        return None
    rows = np.array(run.shares)
    excess = np.where(outcome.shares >= CONCENTRATED * rows, outcome.shares - rows, 0)
    first, second = np.argsort(-excess, kind="stable")[:2].tolist()
    groups = [first, second][: 1 + (excess[second] >= SECOND_GROUP * excess[first])]
    if excess[groups].sum() < LEAST_EXCESS:
        return None
    text = (
        f"{share(rows[groups].sum())} of the {run.data.nouns} account for "
        f"{share(round(outcome.shares[groups].sum(), 12))} of {outcome.whole}: "
        f"the group{'s' * (len(groups) - 1)} {listed([called(run, group) for group in groups])}"
    )
    return KeyFact(text, tuple(groups), outcome.measure, True, True)


def _contrast(
    run: Run, measure: Measure, group: int, outcome: OutcomeByGroup | None = None
) -> KeyFact:
    """With the group that is furthest from this one."""
    summary, values = measure.summary, measure.values
    other = int(np.nanargmax(np.abs(values[:ALL] - values[group])))
    own, others = measure.text(group), measure.text(other)
    where = "the rest" if run.k == 2 else called(run, other)
    if goes_round(summary):
        fact = f"its {summary.label.text} is around {own}, against {others} in {where}"
    elif outcome or not measure.places:
        what = outcome.title if outcome else measure.subject
        fact = f"its {what[0].lower()}{what[1:]} is {own}, against {others} in {where}"
    else:
        fact = f"{_of_them(run, measure, group)}, against {others} of {where}"
    lead = f"{share(run.shares[group])} of the {run.data.nouns} form the group {called(run, group)}"
    return KeyFact(f"{lead}: {fact}", (group, other), measure, bool(outcome))


def _of_them(run: Run, measure: Measure, group: int) -> str:
    summary, own = measure.summary, measure.text(group)
    is_named = measure.words.casefold() in run.titles[group].casefold()
    if is_named and summary.label.is_phrase and are_yes_and_no(summary.encoding.levels):
        return f"{own} of them {'say so' if says_yes(measure.levels[0]) else 'say no'}"
    if measure.words.startswith(("find it ", "do not find it ")):
        return f"{own} of them {measure.words}"
    if summary.label.is_phrase and summary.label.text.casefold() in run.titles[group].casefold():
        return f"{own} of them answer {_answers(measure)}"
    what = f"“{with_its_answer(re.sub('[“”]', '', measure.words), 90)}”"
    if run.data.noun == "respondent":
        return f"{own} of them answer {what}"
    return f"{what} applies to {own} of them"


def _answers(measure: Measure) -> str:
    said = list(map(quoted, measure.levels))
    return " or ".join(said) if len(said) < 3 else f"from {said[0]} to {said[-1]}"
