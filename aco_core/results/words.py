"""A run in plain words, for someone who never heard of inertia."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from aco_core.engine.edits import Merge
from aco_core.engine.partition import astray
from aco_core.phrases import counted, listed, one_line, quoted, share
from aco_core.preparation.dataset import Dataset
from aco_core.preparation.entities import line_values
from aco_core.preparation.findings import Finding, Kind
from aco_core.results.describing.labels import FRACTION
from aco_core.results.run import Run
from aco_core.results.trust_words import (
    FIRM,
    dominant_column,
    firmness,
    has_too_few_rows,
    is_narrow,
    repeated_column,
    shaky_groups,
    trust_sentences,
)
from aco_core.studies.scores import gap

CLEAR_MISS = 0.01
_SURPRISES = (
    Kind.ENTITIES,
    Kind.SAMPLE,
    Kind.REPEATED_KEY,
    Kind.BULK,
    Kind.REPEATED_CATEGORY,
    Kind.OUTCOME,
    Kind.SURVEY,
    Kind.WEIGHTS,
    Kind.RECODED,
    Kind.MISSING_CODE,
    Kind.NO_ANSWER,
    Kind.CYCLE,
    Kind.OUTLIERS,
    Kind.DROPPED_ROWS,
    Kind.LONG_TAIL,
)


def caveat(run: Run, wait: bool = True) -> str:
    """The sentence after the headline. Unless told to `wait`, it may say that it is not known."""
    n, k, noun, nouns = len(run.placed), run.k, run.data.noun, run.data.nouns
    rows = counted(n, noun)
    if k == 1:
        return f"All {rows} are in one group, so there is nothing to tell apart."
    if not (wait or run.knows("trust")):
        return f"Whether these {k} groups of the {rows} stand apart is not checked yet."
    if run.evidence == "none" and has_too_few_rows(run):
        return (
            f"With {rows} in {k} groups, there are too few {nouns} to tell whether they are real."
        )
    if run.evidence == "none":
        return (
            f"The {rows} were cut into {k} groups; no natural groups were found, as no gap "
            "separates them."
        )
    what = f"{k} groups, some running into each other"
    if run.result.w <= 1e-12 * run.result.inertia:
        what = f"{k} groups of identical {nouns}"
    elif repeated := repeated_column(run):
        what = f"{k} groups, one for each value of {quoted(repeated)}"
    elif run.evidence == "separate":
        is_firm = all(firmness(run, group)[0] == FIRM for group in range(k))
        what = f"{k} groups with narrow gaps" if is_narrow(run) else f"{k} clear groups"
        what = what if is_firm else f"{k} groups, not all of them firm"
    return f"The {rows} fall into {what}."


def overview(run: Run, wait: bool = True) -> str:
    """The caveat, and all else that bears on how far to trust the groups."""
    checks = trust_sentences(run) if run.k > 1 and (wait or run.knows("trust")) else []
    return " ".join([*opening(run, wait), *checks])


def opening(run: Run, wait: bool = True) -> list[str]:
    """The caveat, and what else a reader has to know before believing the headline."""
    sentences, noun, n = [caveat(run, wait)], run.data.noun, len(run.placed)
    if run.k == 1:
        return sentences
    if (wait or run.knows("trust")) and (shaky := shaky_groups(run)):
        sentences.append(shaky)
    if outcome := run.outcome_by_group:
        sentences += outcome.warnings
    if run.edits:
        kinds = {"merged" if isinstance(edit, Merge) else "split" for edit in run.edits}
        sentences.append(f"Groups were {listed(sorted(kinds))} by hand.")
    if run.data.rest:
        sample = f"a sample of {len(run.data.points):,}"
        sentences.append(f"They were found on {sample}, and every other {noun} joined the nearest.")
    if run.data.choices and (weight := run.data.choices.weight) is not None:
        sentences.append(f"Shares and averages are weighted by {quoted(weight)}.")
    sentences += _shortfalls(run)
    if dominant := dominant_column(run.data):
        sentences.append(
            f"The columns are not scaled and {quoted(dominant[0])} has "
            f"{min(dominant[1], 0.99):.0%} of the spread, so it decides the groups almost alone."
        )
    if unusual := run.data.finding(Kind.UNUSUAL_ROWS):
        count = counted(len(unusual.rows), f"unusual {noun}")
        sentences.append(f"These are the groups of the bulk; {count} had no say in them.")
    if left_out := len(run.case_groups) - n:
        everyone = counted(len(run.case_groups), noun)
        sentences.append(f"Left out for missing values: {left_out:,} of {everyone}.")
    return [*sentences, *_without_a_key(run.data)]


def _without_a_key(data: Dataset) -> Iterator[str]:
    """A share of the spend would be read as one of all the takings."""
    if data.entities and (keyless := data.entities.of_rows < 0).any():
        how, held = data.entities.aggregation, ""
        if how.log and how.log.amount:
            values = line_values(data.records.frame, how.log)
            if 0 < values[keyless].sum() < values.sum():
                held = f"; they hold {share(values[keyless].sum() / values.sum())} of all spend"
        yield f"Records without {quoted(how.key)} are not counted{held}."


def doubtful_units(run: Run) -> list[str]:
    return [
        f"{quoted(name)} seems to hold fractions. The unit “{FRACTION}” shows 0.6 as 60%."
        for name, summary in run.description.summaries.items()
        if run.units.get(name) == "%" and np.nanmax(np.abs(summary.figures)) <= 1
    ]


def _shortfalls(run: Run) -> Iterator[str]:
    """Of the search, which a reader would otherwise take for traits of the data."""
    data, result = run.data, run.searched
    reference = data.reference_for(result.params.k)
    if reference and gap(result.w, reference) > CLEAR_MISS:
        yield "Take care: a clearly tighter grouping is known, and this run missed it."
    elif not result.finished:
        yield "The search was stopped early, so a tighter grouping may exist."
    if result.params.description.leaves_strays and (
        strays := len(astray(data.points, result.centroids, result.labels))
    ):
        yield f"The ants left {counted(strays, data.noun)} outside the nearest group."


def what_was_done(data: Dataset) -> list[Finding]:
    """The findings: first those that need checking, then those that a user would not expect."""
    return sorted(
        data.findings, key=lambda found: (found.sure, (*_SURPRISES, found.kind).index(found.kind))
    )


def doubts(data: Dataset) -> list[str]:
    """The guesses of the preparation that need checking."""
    return [one_line(finding.sentence) for finding in data.findings if not finding.sure]


def preparation_lines(data: Dataset) -> list[str]:
    """What was done with the table; the routine last."""
    findings = what_was_done(data)
    routine = [finding.sentence for finding in findings if finding.kind is Kind.SCALING]
    sentences = [finding.sentence for finding in findings if finding.kind is not Kind.SCALING]
    return [one_line(sentence) for sentence in (*sentences, *data.table.notes, *routine)]


def choice_of_k(run: Run) -> str | None:
    """Why this K, if a search was made."""
    choice, k = run.data.k_choice, run.searched.params.k
    if choice is None:
        return None
    if choice.best.k != k:
        sentence = f"K = {k} was given; left to ourselves we would choose {choice.best.k}."
    elif choice.best.islands > 1:
        sentence = f"Chose {k} groups: the best fit that keeps the clear gaps in the rows."
    else:
        sentence = f"Chose {k} groups, which fit best; with no gap, another number may do as well."
    if run.stands_in:
        sentence += (
            " The tightest groups would miss a gap, so K-means set out from those that show it."
        )
    return sentence
