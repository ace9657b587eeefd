"""Every finding's sentence, made from its kind and its values."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from aco_core.phrases import (
    all_names,
    amount,
    capital,
    counted,
    listed,
    names,
    plural,
    quoted,
    share,
)
from aco_core.preparation.findings import Finding, Kind
from aco_core.preparation.recoding import PERIODS, Recode
from aco_core.tables.roles import Role


def finding(
    kind: Kind,
    columns: Iterable[str],
    overrule: dict[str, Any],
    rows: Iterable[int] = (),
    sure: bool = True,
    **values: Any,
) -> Finding:
    """The `values` are those that this kind's function below takes, and must suit JSON."""
    found = Finding(kind, "", tuple(columns), tuple(map(int, rows)), overrule, sure, values)
    return replace(found, sentence=_SENTENCES[kind](found, **values))


def _role_in_words(role: str, count: int) -> str:
    what = Role(role).label.lower()
    if count == 1:
        return Role(role).one
    return {Role.CATEGORY: "categories", Role.CLASS: "known classes"}.get(Role(role), f"{what}s")


def _left_out(found: Finding, reason: str, role: str = Role.IGNORED) -> str:
    if role != Role.IGNORED:
        what = _role_in_words(role, len(found.columns))
        reason = f"{'' if found.sure else 'probably '}{what} ({reason})"
    return f"Left out {all_names(found.columns)}: {reason}."


def _doubtful_role(found: Finding, role: str, reason: str = "") -> str:
    columns, several = names(found.columns), len(found.columns) > 1
    if role == Role.CLASS:
        what, which = ("class codes", "one") if several else ("a class code", "it")
        return f"{columns} may be {what}. If so, make {which} the label column."
    return f"Took {columns} for {_role_in_words(role, len(found.columns))} ({reason}); check that."


def _recoded(
    found: Finding, recode: str, cells: int, texts: Sequence[str] = (), low: float = 0
) -> str:
    columns, count = names(found.columns), counted(cells, "cell")
    said = {
        Recode.TICKS: f"Took {columns} for ticks: a blank is no, and anything else is yes",
        Recode.OPTIONS: f"Split {columns} into a yes or no for each option: {names(texts, 8)}",
        Recode.ZERO: f"Took the blanks in {columns} for zero ({count})",
        Recode.LOW: f"Took cells such as {names(texts)} in {columns} for too little to measure "
        f"({count}), and put them below the lowest value: at {amount(low)} in "
        f"{quoted(found.columns[0])}",
        Recode.CLOCK: f"Read the times of day in {columns} as hours, with 22:30 as 22.5",
        Recode.COMPASS: f"Read the points of the compass in {columns} as degrees, with E as 90",
        Recode.NA: f"Took “NA” in {columns} for a value like the others, not for a gap ({count})",
    }
    unread = f" Could not read {names(texts)}, so those cells count as missing."
    ending = unread * bool(texts and recode in PERIODS)
    return f"{said[Recode(recode)]}{'' if found.sure else '; check that'}.{ending}"


def _categories(found: Finding, clustered: bool) -> str:
    if clustered:
        return f"Clustered the answers in {names(found.columns)}, each column counting once."
    verb = "describe" if found.columns[1:] else "describes"
    return f"{all_names(found.columns)} only {verb} the groups, and had no say in forming them."


def _survey(found: Finding, questions: int) -> str:
    verb = "describe" if found.columns[1:] else "describes"
    return (
        f"The answers to {questions} questions form the groups; "
        f"{all_names(found.columns)} only {verb} them."
    )


def _outcome(found: Finding) -> str:
    what = "outcomes, so they are" if found.columns[1:] else "an outcome, so it is"
    return f"Took {names(found.columns)} for {what} not clustered."


def _entities(
    found: Finding, noun: str, count: int, lines: int, log: dict[str, Any] | None, returns: int
) -> str:
    key = names(found.columns)
    sentence = f"{key} repeats, so {lines:,} rows were made into {counted(count, noun)}, each"
    if log is None:
        sentence += " with its averages and its commonest values."
    else:
        occasion = names([log["order"]]) if log["order"] else "day" if log["date"] else "row"
        count_of = "orders" if log["order"] or log["amount"] else "visits"
        parts = [
            log["date"] and f"the days since its last {quoted(log['date'])}",
            f"its {count_of} (one for each {occasion})",
            log["amount"] and f"its spend ({' × '.join(map(quoted, log['amount']))})",
        ]
        sentence += f" with {listed([part for part in parts if part])}. Other columns are averaged."
    if returns:
        sentence += (
            f" Returns ({counted(returns, 'row')}) are taken off the spend, down to zero, and are "
            "no orders."
        )
    if found.rows:
        sentence += f" Rows without {key} ({len(found.rows):,}) get no group."
    return sentence


def _repeated_key(found: Finding, noun: str, count: int, lines: int, is_entity: bool) -> str:
    repeats = f"{names(found.columns)} repeats: it has {count:,} values in {lines:,} rows."
    care = f" Rows of one {noun} are alike, so they count once in the search for gaps."
    return f"{repeats} Each row is a point of its own.{care * is_entity}"


def _unusual_rows(found: Finding, noun: str, ranges: list[list[float]], sampled: bool) -> str:
    """`ranges` are, for each column, the ends of these rows' values and of the bulk's."""

    def span(low: float, high: float) -> str:
        return " to ".join(dict.fromkeys(amount(value, 3) for value in (low, high)))

    where = [
        f"{quoted(column)} ({span(*ends[:2])}, where the bulk has {span(*ends[2:])})"
        for column, ends in zip(found.columns, ranges, strict=True)
    ]
    return (
        f"Found {counted(len(found.rows), f'unusual {noun}')}{' in the sample' * sampled}, "
        "far from the bulk but no group of "
        f"their own{f', mainly in {listed(where)}' * bool(where)}; check those values. The groups "
        "are those of the bulk, and these are marked and placed in the nearest."
    )


def _bulk(found: Finding, noun: str, part: float, tight: bool) -> str:
    others = "tight groups in their own right" if tight else "no more than unusual ones"
    return (
        f"One group, or one set that runs together, has {share(part)} of the {plural(noun)}, and "
        f"the others are {others}. Set them aside to see what groups the bulk has."
    )


def _repeated_category(found: Finding) -> str:
    return (
        f"The first groups only repeated {names(found.columns)}, which is no evidence of groups. "
        f"These were found without {'them' if found.columns[1:] else 'it'}."
    )


def _constant(found: Finding) -> str:
    verbs = "are constant, so they have" if found.columns[1:] else "is constant, so it has"
    return f"{names(found.columns)} {verbs} no effect on the clusters."


def _missing_code(found: Finding, code: float, cells: int) -> str:
    """`cells` were taken for missing."""
    if not cells and code < 0:
        where = f"{names(found.columns)} ({counted(len(found.rows), 'row')})"
        return f"Kept the few negative values in {where}, but they may be slips; check that."
    if not cells:
        return f"Kept the zeros in {names(found.columns)}, but they may mean “missing”; check that."
    return (
        f"Took {code:.15g} for a code that means “missing” in {names(found.columns)} "
        f"({counted(cells, 'cell')}){'' if found.sure else '; check that'}."
    )


def _no_answer(found: Finding, texts: Sequence[str]) -> str:
    return f"Counted {names(texts)} in {names(found.columns)} as missing, not as an answer."


def _dropped_rows(found: Finding, missing: str, noun: str) -> str:
    rows = counted(len(found.rows), noun)
    if missing == "drop":
        return f"Dropped {rows} with a missing cell in {names(found.columns)}."
    advice = " If a blank means zero, set the missing cells to zero; or else to the median."
    return f"Left out {rows} with most cells missing.{advice * (not found.sure)}"


def _filled_cells(found: Finding, missing: str, cells: int) -> str:
    if missing == "median":
        return f"Filled {counted(cells, 'cell')} of {names(found.columns)} with the median."
    where = f"{counted(cells, 'missing cell')} of {names(found.columns)}"
    return f"Filled {where} from similar rows."


def _outliers(found: Finding, examples: list[tuple[str, str, float]]) -> str:
    named = [f"{row} ({quoted(column)} is {amount(x)})" for row, column, x in examples]
    more = [f"{len(found.rows) - len(named):,} more"] if len(found.rows) > len(named) else []
    return (
        f"Set {counted(len(found.rows), 'outlier')} aside, then marked and placed in the "
        f"nearest group: {listed(named + more)}."
    )


def _sample(found: Finding, noun: str, size: int, rest: int) -> str:
    return (
        f"The table is large, so the groups were found and checked on a random sample of "
        f"{counted(size, noun)}. The other {rest:,} then joined the nearest group, by the cells "
        "that they have. Sizes and cards count them all."
    )


def _cycle(found: Finding, period: float, low: float, cut: float) -> str:
    ends = f"{amount(low + period, 3)} lies next to {amount(low, 3)}"
    return (
        f"Took {names(found.columns)} to go round, so that {ends}, and cut that circle where it is "
        f"emptiest, at {amount(cut, 3)}{'' if found.sure else '; check that'}."
    )


def _long_tail(found: Finding) -> str:
    return (
        f"Put {names(found.columns)} on a log scale, so that a few very large values "
        "do not decide the groups."
    )


def _scaling(found: Finding, scale: str) -> str:
    if scale == "within groups":
        return (
            "Scaled each column by its spread within the groups, which shows gaps that "
            f"standardising hides and gives more say to {names(found.columns)}."
        )
    return "Scaled the columns, so that each has the same say whatever its unit."


def _uneven_scales(found: Finding) -> str:
    return (
        f"The columns are on very different scales, so {names(found.columns)} outweighs the "
        "others. Standardise them to give each the same say."
    )


def _weights(found: Finding, heaviest: tuple[str, float] | None) -> str:
    sentence = (
        f"Weighted the rows by {names(found.columns)}: in the groups, their shares and their "
        "averages. The choice of K, the search for gaps and the rules count each row once."
    )
    if idle := len(found.rows):
        sentence += f" It is zero or empty in {counted(idle, 'row')}, placed but not counted."
    if heaviest:
        sentence += f" {capital(heaviest[0])} alone has {share(heaviest[1])} of it; check that."
    return sentence


_SENTENCES: dict[Kind, Callable[..., str]] = {
    Kind.LEFT_OUT: _left_out,
    Kind.DOUBTFUL_ROLE: _doubtful_role,
    Kind.RECODED: _recoded,
    Kind.CATEGORIES: _categories,
    Kind.CONSTANT: _constant,
    Kind.MISSING_CODE: _missing_code,
    Kind.NO_ANSWER: _no_answer,
    Kind.DROPPED_ROWS: _dropped_rows,
    Kind.FILLED_CELLS: _filled_cells,
    Kind.OUTLIERS: _outliers,
    Kind.SAMPLE: _sample,
    Kind.CYCLE: _cycle,
    Kind.LONG_TAIL: _long_tail,
    Kind.SCALING: _scaling,
    Kind.UNEVEN_SCALES: _uneven_scales,
    Kind.WEIGHTS: _weights,
    Kind.ENTITIES: _entities,
    Kind.REPEATED_KEY: _repeated_key,
    Kind.SURVEY: _survey,
    Kind.OUTCOME: _outcome,
    Kind.UNUSUAL_ROWS: _unusual_rows,
    Kind.BULK: _bulk,
    Kind.REPEATED_CATEGORY: _repeated_category,
}
