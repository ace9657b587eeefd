"""Each group in words. The page, the report, the slides and the command all show these."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from aco_core.phrases import counted, listed, names, one_line, share
from aco_core.results.describing.conditions import conditions
from aco_core.results.describing.outcome import OutcomeByGroup
from aco_core.results.describing.rules import FEWEST_ROWS
from aco_core.results.describing.summary import ALL
from aco_core.results.describing.traits import Trait
from aco_core.results.run import Run
from aco_core.results.trust_words import firmness, mostly_filled

GOOD_RULE = 0.7
"""A rule that is right less often, or finds less of its group, is called rough."""
AVERAGE = "It is near the average in every column that formed the groups."
NOT_CLUSTERED = "Also, in columns that did not form the groups"


class Line(NamedTuple):
    """A few words that stand out, and the rest."""

    lead: str
    text: str
    detail: str = ""

    def __str__(self) -> str:
        return f"{self.lead}: {self.text} {self.detail}".strip()


class Card(NamedTuple):
    number: int
    name: str
    size: str
    traits: list[Trait]
    other_traits: list[Trait]
    """In columns that were not clustered."""
    outcome: Line | None
    rule: Line | None
    firmness: Line | None
    typical: Line | None
    filled: Line | None = None
    merged: Line | None = None

    @property
    def lines(self) -> list[Line]:
        lines = (self.outcome, self.rule, self.firmness, self.merged, self.filled, self.typical)
        return [line for line in lines if line]

    def as_text(self) -> list[str]:
        others = "; ".join(trait.sentence for trait in self.other_traits)
        return [
            *([f"{trait.sentence}." for trait in self.traits] or [AVERAGE]),
            *([f"{NOT_CLUSTERED}: {others}."] if others else []),
            *map(str, self.lines),
        ]


def cards(run: Run, wait: bool = True) -> list[Card]:
    """Unless told to `wait`, it leaves out the slow parts that are not known yet."""
    description, outcome = run.description, run.outcome_by_group
    has_rules, is_assessed = (
        run.k > 1 and (wait or run.knows(part)) for part in ("rules", "trust")
    )
    by_weight = "" if run.weights is None else " by weight"
    return [
        Card(
            group + 1,
            one_line(name),
            f"{counted(size, run.data.noun)}, {share(run.shares[group])}{by_weight}",
            [trait for trait in traits if trait.summary.is_clustered],
            [t for t in traits if not t.summary.is_clustered and t.summary.name != run.outcome],
            outcome and _outcome(outcome, group, traits),
            _rule(run, group) if has_rules else None,
            Line(*firmness(run, group)) if is_assessed else None,
            _typical(description.typical_rows[group]),
            _filled(run, group),
            _merged(run, group),
        )
        for group, (name, size, traits) in enumerate(
            zip(run.titles, run.sizes, description.traits, strict=True)
        )
    ]


def _typical(rows: list[str]) -> Line | None:
    return Line("Most typical", f"{listed(rows)}.") if rows else None


def _merged(run: Run, group: int) -> Line | None:
    if not run.edits or len(np.unique(run.searched.labels[run.result.labels == group])) < 2:
        return None
    return Line("Merged by hand", "its averages lie between those of its parts, and may fit none.")


def _filled(run: Run, group: int) -> Line | None:
    if not (columns := mostly_filled(run, group)):
        return None
    return Line("Take care", f"most of its cells in {names(columns)} were empty, and were filled.")


def _outcome(outcome: OutcomeByGroup, group: int, traits: list[Trait]) -> Line | None:
    """Without the average, if a trait has it already."""
    part = ""
    if outcome.shares is not None and outcome.has_a_total:
        part = share(round(outcome.shares[group], 12))
    if outcome.measure in (trait.measure for trait in traits if trait.summary.is_clustered):
        return Line(f"Share of {outcome.whole}", f"{part}.") if part else None
    text = f"{outcome.mean_text(group)} (against {outcome.mean_text(ALL)} overall)."
    return Line(outcome.title, text + f" The group has {part} of {outcome.whole}." * bool(part))


def _rule(run: Run, group: int) -> Line:
    rule, size, nouns = run.rules[group], run.sizes[group], run.data.nouns
    if rule is None:
        why = f"too few {nouns} to test one" if size < FEWEST_ROWS else "no short one was found"
        return Line("Rule", f"{why}.")
    text = f"{listed(conditions(rule.bounds, run.description.summaries))}."
    if not rule.picked:
        return Line("Rough rule", text, f"It missed the group's {rule.members:,} test {nouns}.")
    is_good = rule.right >= GOOD_RULE * max(rule.picked, rule.members)
    return Line(
        "Rule" if is_good else "Rough rule",
        text,
        f"In a test, {share(rule.right / rule.picked)} of the {nouns} that met it were in the "
        f"group ({rule.right:,} of {rule.picked:,}), and it found "
        f"{share(rule.right / rule.members)} of the group.",
    )
