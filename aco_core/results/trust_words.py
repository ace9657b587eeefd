"""How far to trust a run, in sentences."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from aco_core.phrases import capital, listed, quoted
from aco_core.preparation.dataset import Dataset
from aco_core.preparation.findings import Kind
from aco_core.results.run import Run
from aco_core.trust.assessment import BUSY_BORDER
from aco_core.trust.explanations import Cause
from aco_core.trust.gaps import FEWEST_ROWS
from aco_core.trust.stability import RESAMPLES, STABLE

FIRM, SHAKY = "Firm", "Shaky"
ENOUGH_ROWS, ENOUGH_ROWS_A_GROUP = 30, 15
"""With fewer, even a wide gap is often missed, so finding none says nothing."""
ENOUGH_WITH_CATEGORIES = 150, 30
"""Likewise, where most columns are categories, whose gaps are harder to show."""
NAMED_GROUPS = 6
DOMINANT_SHARE, DOMINANT_RATIO = 0.75, 3
"""Of the total variance; and of its deviation to that of a typical other column."""
SAME_SPLIT = 0.98
WHAT_WAS_CHECKED = (
    "Any table can be cut into groups. They stand apart only if few rows lie between them.",
    "A group comes back if it is found again in a new random sample of the same table.",
)


def has_too_few_rows(run: Run) -> bool:
    data, (in_all, a_group) = run.data, (ENOUGH_ROWS, ENOUGH_ROWS_A_GROUP)
    if data.transform and 2 * len(data.transform.category_blocks) > len(data.columns) > 3:
        in_all, a_group = ENOUGH_WITH_CATEGORIES
    return len(data.points) < max(in_all, a_group * run.k)


def mostly_filled(run: Run, group: int) -> list[str]:
    """The columns in which most of this group's cells were empty."""
    if (filled := run.data.origin.filled) is None:
        return []
    features = np.flatnonzero(filled[run.result.labels == group].mean(axis=0) > 0.5)
    return list(dict.fromkeys(run.data.features[at].encoding.column for at in features))


def is_narrow(run: Run) -> bool:
    return run.trust.near_border >= BUSY_BORDER


def firmness(run: Run, group: int) -> tuple[str, str]:
    """Of one group: in a word or two, and why."""
    returns, is_apart = round(run.stability[group] * RESAMPLES), group in run.trust.apart
    tries = f"came back in {returns} of {RESAMPLES} tries on resampled {run.data.nouns}."
    is_tiny = np.count_nonzero(run.result.labels == group) < FEWEST_ROWS
    if is_tiny or (has_too_few_rows(run) and run.evidence == "none"):
        return "Unproven", f"there are too few {run.data.nouns} to judge it."
    if returns < STABLE * RESAMPLES:
        if is_apart:
            return (
                SHAKY,
                f"it has a gap around it, but a new search often misses that: it {tries}",
            )
        return SHAKY, f"it has no clear edge, and {tries}"
    if is_apart:
        narrowly = run.evidence == "separate" and is_narrow(run)
        return FIRM, f"it stands apart{', if narrowly' * narrowly}, and {tries}"
    if run.evidence == "none":
        return "Stable", f"it has no clear edge, but {tries}"
    return "Soft-edged", f"it runs into a neighbour, but {tries}"


def trust_sentences(run: Run) -> Iterator[str]:
    """What lies behind the caveat."""
    too_few, nouns = has_too_few_rows(run), run.data.nouns
    if run.evidence != "none":
        yield _gaps(run)
    elif len(run.data.points) == run.k:
        yield f"With one {run.data.noun} to a group, whether they stand apart is undefined."
    elif not too_few and (dull := _dull_gap(run)):
        yield dull
    if run.evidence != "none" or not too_few:
        yield _stability(run)
    tiny = np.flatnonzero(np.bincount(run.result.labels) < FEWEST_ROWS).tolist()
    if tiny and not too_few:
        yield f"There are too few {nouns} in {_named(run, tiny)} to judge; they may be outliers."
    if column := repeated_column(run):
        only = "only repeat" if run.evidence == "none" else "match"
        yield f"The groups {only} the values of {quoted(column)}."
    elif run.evidence == "none" and not too_few:
        yield (
            f"Slices are still good for summing up the {nouns} and treating similar ones alike, "
            "but one near a border could as well be on its other side."
        )


def shaky_groups(run: Run) -> str:
    """In brief, for the opening. Empty if there is none."""
    if not (shaky := [group for group in range(run.k) if firmness(run, group)[0] == SHAKY]):
        return ""
    who = "them" if len(shaky) == run.k else _named(run, shaky)
    if len(shaky) == 1 < run.k:  # the headline before it knows no numbers
        who = quoted(run.titles[shaky[0]], 60)
    return f"Another sample of {run.data.nouns} might draw {who} differently."


def _dull_gap(run: Run) -> str | None:
    """Why a gap that a reader may well see does not count."""
    if not run.trust.explained:
        return None
    cause, feature = run.trust.explained[0]
    column, key = run.data.features[feature].encoding.column, run.data.finding(Kind.REPEATED_KEY)
    because = {
        Cause.STEPS: f"come from the steps or round numbers of {quoted(column)}",
        Cause.FILLED: f"come from the filled cells of {quoted(column)}",
        Cause.CATEGORY: f"only repeat {quoted(column)}",
        Cause.ENTITIES: f"lie between single values of {quoted(key.columns[0] if key else '')}",
    }
    return f"The gaps between them {because[cause]}, which is no evidence."


def _named(run: Run, groups: Sequence[int]) -> str:
    if any(run.given_names.get(group) for group in groups):
        return listed([quoted(run.titles[group], 60) for group in groups], NAMED_GROUPS)
    numbers = listed([str(group + 1) for group in groups], NAMED_GROUPS)
    return f"group{'s' * (len(groups) > 1)} {numbers}"


def _gaps(run: Run) -> str:
    nouns = run.data.nouns
    if run.evidence == "separate":
        if is_narrow(run):
            lead = "They stand" if run.k == 2 else "Each stands"
            return (
                f"{lead} apart, but not widely: the {nouns} thin out between them, "
                f"yet {run.trust.near_border:.0%} lie near a border."
            )
        if run.k == 2:
            return f"They stand apart: the {nouns} thin out to a gap between them."
        return f"Each stands apart: the {nouns} thin out to a gap between it and its neighbours."
    apart = run.trust.apart
    joined = [_named(run, island) for island in run.trust.islands if len(island) > 1]
    together = f"{joined[0]} run into each other"
    if len(joined) > 1:
        more = f", and {len(joined) - 3} more sets" if len(joined) > 3 else ""
        together += f", as do {'; '.join(joined[1:3])}{more}"
    if not apart:
        return f"No single group stands apart: {together}. Only those sets have a gap between them."
    who = _named(run, apart) if len(apart) <= NAMED_GROUPS else f"{len(apart)} of them"
    return f"{capital(who)} stand{'s' * (len(apart) == 1)} apart, but {together}."


def _stability(run: Run) -> str:
    returns = np.round(np.array(run.stability) * RESAMPLES).astype(int)
    shaky = np.flatnonzero(returns < STABLE * RESAMPLES)
    lead = f"In {RESAMPLES} tries on resampled {run.data.nouns},"
    if not len(shaky):
        often = "every time" if returns.min() == RESAMPLES else f"at least {returns.min()} times"
        return f"{lead} each came back {often}."
    low, high = returns[shaky].min(), returns[shaky].max()
    times = f"{low} to {high} times" if low < high else "once" if low == 1 else f"{low} times"
    outcome = f"came back only {times}" if high else "never came back"
    if {*shaky.tolist()} & {*run.trust.apart}:
        who = "they" if len(shaky) == run.k else _named(run, shaky.tolist())
        return (
            f"{lead} {who} {outcome}: the gaps are there, but a new search often cuts elsewhere, "
            "so take that as likely rather than certain."
        )
    if len(shaky) == run.k:
        return f"{lead} they {outcome}, so other {run.data.nouns} would be cut differently."
    return f"{lead} {_named(run, shaky.tolist())} {outcome}; the rest held."


def repeated_column(run: Run) -> str | None:
    """A clustered column with one value for each group, such as a yes or no."""
    data, labels = run.data, run.result.labels
    blocks = data.transform.blocks if data.transform else []
    for column, block in zip(data.columns, blocks, strict=False):
        if data.entities and column not in data.records.frame:  # a count that we made
            continue
        cells = data.unscaled[:, block]
        cells = cells[:, 0] if cells.shape[1] == 1 else cells.argmax(axis=1)
        if len(np.unique(cells[:1000])) > run.k or len(cells) < 2 * run.k:
            continue
        values, codes = np.unique(cells, return_inverse=True)
        if len(values) == run.k:
            counts = np.bincount(codes * run.k + labels, minlength=run.k**2).reshape(run.k, -1)
            if min(counts.max(axis=side).sum() for side in (0, 1)) >= SAME_SPLIT * len(cells):
                return column
    return None


def dominant_column(data: Dataset) -> tuple[str, float] | None:
    """An unscaled column that leaves the others no say, and its share of the variance."""
    if data.preparation.scale != "none":
        return None
    variances = data.points.var(axis=0)
    widest, others = int(variances.argmax()), np.sort(variances[variances > 0])[:-1]
    if not len(others) or variances[widest] < DOMINANT_RATIO**2 * np.median(others):
        return None
    share = float(variances[widest] / variances.sum())
    return (data.features[widest].encoding.column, share) if share >= DOMINANT_SHARE else None
