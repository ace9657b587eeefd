"""A run in plain words, for someone who never heard of inertia."""

from __future__ import annotations

from collections.abc import Iterator

from aco_core.engine.partition import astray
from aco_core.phrases import counted, listed, one_line, quoted
from aco_core.preparation.dataset import Dataset
from aco_core.preparation.findings import Finding, Kind
from aco_core.results.describing.naming import column_titles
from aco_core.results.describing.traits import compass_of
from aco_core.results.run import Run
from aco_core.results.trust_words import (
    FIRM,
    firmness,
    has_too_few_rows,
    is_narrow,
    repeated_column,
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


def headline(run: Run, wait: bool = True) -> str:
    """Unless told to `wait`, it says nothing of evidence that is not known yet."""
    k, by = run.k, _deciding_columns(run)
    if k == 1:
        return f"All {run.data.nouns} in one group"
    if not (wait or run.knows("trust")):
        return f"{k} groups, not checked yet"
    if run.evidence == "none":
        if has_too_few_rows(run):
            return f"{k} groups, but too few {run.data.nouns} to tell whether they are real"
        return f"No natural groups found: {k} slices{by and f', cut mainly by {by}'}"
    if run.result.w <= 1e-12 * run.result.inertia:
        return f"{k} groups of identical {run.data.nouns}"
    if repeated := repeated_column(run):
        return f"{k} groups, one for each value of {quoted(repeated)}"
    lead = f"{k} groups, some running into each other"
    if run.evidence == "separate":
        is_firm = all(firmness(run, group)[0] == FIRM for group in range(k))
        lead = f"{k} groups with narrow gaps" if is_narrow(run) else f"{k} clear groups"
        lead = lead if is_firm else f"{k} groups, not all of them firm"
    return lead + (by and f", told apart mainly by {by}")


def _deciding_columns(run: Run) -> str:
    clustered = [s for s in run.description.by_importance() if s.is_clustered and s.explained]
    deciding = [s for s in clustered[:2] if s.explained >= clustered[0].explained / 2]
    titles = column_titles([*run.description.summaries])
    words = ("place" if compass_of(s.name) else quoted(titles[s.name]) for s in deciding)
    return listed([*dict.fromkeys(words)])


def overview(run: Run, wait: bool = True) -> str:
    return " ".join(overview_sentences(run, wait))


def overview_sentences(run: Run, wait: bool = True) -> list[str]:
    """How many groups there are, and how far to trust them."""
    sizes, n, noun, nouns = run.sizes, len(run.placed), run.data.noun, run.data.nouns
    if run.k == 1:
        return [f"All {counted(n, noun)} are in one group, so there is nothing to tell apart."]
    extent = (" and " if run.k == 2 else " to ").join(
        f"{size:,}" for size in sorted({min(sizes), max(sizes)})
    )
    extent += f" {noun if extent == '1' else nouns}"
    sentences = [f"The {n:,} {nouns} fall into {run.k} groups of {extent}."]
    if run.data.rest:
        sample = f"a sample of {len(run.data.points):,}"
        sentences.append(f"They were found on {sample}, and every other {noun} joined the nearest.")
    if run.data.choices and (weight := run.data.choices.weight) is not None:
        sentences.append(f"Shares and averages are weighted by {quoted(weight)}.")
    sentences += _shortfalls(run)
    sentences += trust_sentences(run) if wait or run.knows("trust") else []
    if unusual := run.data.finding(Kind.UNUSUAL_ROWS):
        count = counted(len(unusual.rows), f"unusual {noun}")
        sentences.append(f"These are the groups of the bulk; {count} had no say in them.")
    if left_out := len(run.case_groups) - n:
        sentences.append(f"Left out for missing cells: {counted(left_out, noun)}.")
    return sentences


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
