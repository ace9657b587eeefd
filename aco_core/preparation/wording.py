"""Every finding's sentence, made from its kind and its values."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from aco_core.phrases import all_names, amount, counted, listed, names, quoted, share
from aco_core.preparation.findings import Finding, Kind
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
        return f"{'an' if what[0] in 'aeiou' else 'a'} {what}"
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


def _categories(found: Finding, clustered: bool) -> str:
    if clustered:
        return f"Clustered the answers in {names(found.columns)}, each column counting once."
    verb = "describe" if found.columns[1:] else "describes"
    return (
        f"{all_names(found.columns)} only {verb} the groups: categories are not clustered unasked."
    )


def _constant(found: Finding) -> str:
    verbs = "are constant, so they have" if found.columns[1:] else "is constant, so it has"
    return f"{names(found.columns)} {verbs} no effect on the clusters."


def _missing_code(found: Finding, code: float, cells: int) -> str:
    """`cells` were taken for missing."""
    if not cells:
        return f"Kept the zeros in {names(found.columns)}, but they may mean “missing”; check that."
    return (
        f"Took {code:.15g} for a code that means “missing” in {names(found.columns)} "
        f"({counted(cells, 'cell')}){'' if found.sure else '; check that'}."
    )


def _dropped_rows(found: Finding, missing: str) -> str:
    rows = counted(len(found.rows), "row")
    if missing == "drop":
        return f"Dropped {rows} with a missing cell in {names(found.columns)}."
    return f"Left out {rows} with most cells missing."


def _filled_cells(found: Finding, missing: str, cells: int) -> str:
    if missing == "median":
        return f"Filled {counted(cells, 'cell')} of {names(found.columns)} with the median."
    where = f"{counted(cells, 'missing cell')} of {names(found.columns)}"
    return f"Filled {where} from the most similar row."


def _outliers(found: Finding, examples: list[tuple[int, str, float]]) -> str:
    named = [f"row {row + 1} ({quoted(column)} is {amount(x)})" for row, column, x in examples]
    more = [f"{len(found.rows) - len(named):,} more"] if len(found.rows) > len(named) else []
    return (
        f"Set {counted(len(found.rows), 'outlier')} aside, then marked and placed in the "
        f"nearest group: {listed(named + more)}."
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


def _weights(found: Finding, heaviest: tuple[int, float] | None) -> str:
    sentence = (
        f"Weighted the rows by {names(found.columns)}: in the groups, their shares and their "
        "averages. The choice of K, the search for gaps and the rules count each row once."
    )
    if idle := len(found.rows):
        sentence += f" It is zero or empty in {counted(idle, 'row')}, placed but not counted."
    if heaviest:
        sentence += f" Row {heaviest[0] + 1} alone has {share(heaviest[1])} of it; check that."
    return sentence


_SENTENCES: dict[Kind, Callable[..., str]] = {
    Kind.LEFT_OUT: _left_out,
    Kind.DOUBTFUL_ROLE: _doubtful_role,
    Kind.CATEGORIES: _categories,
    Kind.CONSTANT: _constant,
    Kind.MISSING_CODE: _missing_code,
    Kind.DROPPED_ROWS: _dropped_rows,
    Kind.FILLED_CELLS: _filled_cells,
    Kind.OUTLIERS: _outliers,
    Kind.LONG_TAIL: _long_tail,
    Kind.SCALING: _scaling,
    Kind.UNEVEN_SCALES: _uneven_scales,
    Kind.WEIGHTS: _weights,
}
