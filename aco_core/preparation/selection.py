"""Which columns are clustered, once each has its role."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from aco_core.arrays import is_wide
from aco_core.preparation.answers import yes_and_no
from aco_core.preparation.choices import AUTO, Choices
from aco_core.preparation.column_names import Name
from aco_core.preparation.column_roles import CHOSEN, CLUSTERABLE, ENTITY_KEY, SPLIT
from aco_core.preparation.findings import ColumnRole, Finding, Kind
from aco_core.preparation.wording import finding
from aco_core.tables.base_table import BaseTable
from aco_core.tables.levels import level_key
from aco_core.tables.roles import Role

MOST_UNASKED_LEVELS = 20
FEWEST_QUESTIONS, MOST_AMOUNTS, MOST_RUNGS = 5, 2, 7
MOST_SCALES = 200
MOSTLY = 1.5
"""With this many categories for each measurement, a table is mostly categories."""
_RATINGS = frozenset([*range(-5, 11), 98, 99, -99, -9])
Roles = dict[str, ColumnRole]


class Basis(NamedTuple):
    """The columns that form the groups, where the others are only there to describe them."""

    columns: list[str]
    is_survey: bool


def is_answer(role: ColumnRole) -> bool:
    return role.role is Role.ORDERED or bool(yes_and_no(role.levels))


def _ratings(table: BaseTable, measured: list[str]) -> list[str]:
    """Whole numbers on one short scale, such as 1 to 5, that several columns share."""
    tops = {}
    for column in measured:
        values = table.numbers(column)
        values = values[~np.isnan(values)]
        if (
            len(values)
            and _RATINGS.issuperset(values[:20])
            and _RATINGS.issuperset(np.unique(values))
        ):
            tops[column] = values[values <= 10].max(initial=-np.inf)
    top, count = max(Counter(tops.values()).items(), key=lambda one: one[::-1], default=(0, 0))
    return [column for column in tops if tops[column] <= top] if count >= 4 else []


def _on_one_scale(roles: Roles) -> list[str]:
    """Text columns that share their few answers, in a known order or not, if most columns do."""
    answers = {
        column: frozenset(map(level_key, role.levels))
        for column, role in roles.items()
        if 3 <= len(role.levels) <= MOST_RUNGS and not all(map(str.isdigit, role.levels))
    }
    uses = Counter(answers.values())
    scales = [
        scale
        for scale, _ in uses.most_common(MOST_SCALES)
        if sum(count for own, count in uses.items() if own <= scale) >= FEWEST_QUESTIONS
    ]
    shared = {column for column, own in answers.items() if any(own <= scale for scale in scales)}
    is_most = len(shared) >= MOSTLY * (len(roles) - len(shared))
    return [column for column in roles if column in shared and is_most]


def survey_of(table: BaseTable, roles: Roles, choices: Choices) -> Basis | None:
    """Its block of questions, if the table is mostly that."""
    if choices.categories != AUTO or choices.columns is not None or is_wide(*table.frame.shape):
        return None
    usable = {
        column: role
        for column, role in roles.items()
        if role.role in CLUSTERABLE and len(role.levels) <= MOST_UNASKED_LEVELS
    }
    rest = {column: role for column, role in usable.items() if not Name(column).is_demographic}
    measured = [column for column, role in rest.items() if role.role is Role.MEASUREMENT]
    block = _on_one_scale(rest)
    graded = {*_ratings(table, measured), *block}
    graded |= {c for c, role in rest.items() if role.role is Role.ORDERED or Name(c).is_question}
    questions = [column for column, role in rest.items() if column in graded or is_answer(role)]
    if not block and len(questions) < max(FEWEST_QUESTIONS, 2 * (len(rest) - len(questions))):
        return None
    if len(graded) < FEWEST_QUESTIONS:  # flags beside amounts are no questionnaire
        if len({*measured} - graded) > MOST_AMOUNTS:
            return None
        questions = list(filter({*questions, *measured}.__contains__, rest))
    is_wanted = any(choices.wants(column) is not False for column in questions)
    return Basis(questions, is_survey=True) if is_wanted else None


def clustered_columns(
    roles: Roles, choices: Choices, basis: Basis | None, sources: Mapping[str, str]
) -> list[str]:
    """Without a basis: measurements always, and answers and categories if there is little else.

    `sources` names the question of each option, since all its options count as one answer.
    """
    open_to = {
        c: r for c, r in roles.items() if r.role in CLUSTERABLE and choices.wants(c) is not False
    }
    measured = sum(role.role is Role.MEASUREMENT for role in open_to.values())
    ordered = sum(role.role is Role.ORDERED for role in open_to.values())
    counted = {sources.get(column, column): role for column, role in open_to.items()}.values()
    answers = sum(map(is_answer, counted))
    with_answers = measured <= 1 or ordered > measured or answers >= 2 * measured
    categories = sum(0 < len(role.levels) <= MOST_UNASKED_LEVELS for role in counted)
    with_others = categories - answers >= 2 * (measured + with_answers * answers) or (
        categories >= max(FEWEST_QUESTIONS, MOSTLY * measured)
    )

    of_the_basis = {*basis.columns} if basis else set()

    def is_clustered(column: str, role: ColumnRole) -> bool:
        was_given = column in choices.roles or column in choices.orders
        if choices.wants(column) or (was_given and role.role is not Role.CATEGORY):
            return True
        if basis and choices.categories == AUTO:
            return column in of_the_basis
        if role.role is Role.MEASUREMENT or choices.categories != AUTO:
            return role.role is Role.MEASUREMENT or choices.categories == "cluster"
        if is_answer(role):
            return with_answers or with_others
        return with_others and len(role.levels) <= MOST_UNASKED_LEVELS

    return [column for column, role in open_to.items() if is_clustered(column, role)]


def role_findings(
    roles: Roles,
    clustered: list[str],
    choices: Choices,
    basis: Basis | None,
    can_cluster: Callable[[str], bool],
) -> Iterator[Finding]:
    """One for all the columns that share a role and a reason."""
    alike: dict[tuple[Role, str, bool], list[str]] = defaultdict(list)
    described: list[str] = []
    answered: list[str] = []
    is_clustered = {*clustered}.__contains__
    for column, (role, reason, sure, _) in roles.items():
        is_left = not is_clustered(column)
        if role is Role.MEASUREMENT and is_left and choices.wants(column) is False:
            alike[Role.IGNORED, CHOSEN, True].append(column)
        elif role in CLUSTERABLE and (is_left or role is not Role.MEASUREMENT):
            (described if is_left else answered).append(column)
        if role is not Role.WEIGHT and (role not in CLUSTERABLE or not sure):
            alike[role, reason, sure].append(column)
    for (role, reason, sure), columns in alike.items():
        if reason not in (ENTITY_KEY, SPLIT):
            yield _finding(role, reason, sure, columns, list(filter(can_cluster, columns)))
    if described and basis and basis.is_survey:
        yield finding(Kind.SURVEY, described, {"include": described}, questions=len(clustered))
    elif described:
        yield finding(Kind.CATEGORIES, described, {"include": described}, clustered=False)
    if answered and not (described and basis and basis.is_survey):
        yield finding(Kind.CATEGORIES, answered, {"exclude": answered}, clustered=True)


def _finding(role: Role, reason: str, sure: bool, columns: list[str], fit: list[str]) -> Finding:
    if role is Role.OUTCOME:
        return finding(Kind.OUTCOME, columns, {"include": columns})
    if role not in CLUSTERABLE:
        include = {"include": fit} if fit else {}
        return finding(Kind.LEFT_OUT, columns, include, sure=sure, role=role, reason=reason)
    other = Role.IGNORED if role is Role.MEASUREMENT else Role.MEASUREMENT
    overrule: dict[str, Any] = {"roles": dict.fromkeys(columns, other.value)}
    overrule = {"exclude": columns} if role is Role.ORDERED else overrule
    return finding(Kind.DOUBTFUL_ROLE, columns, overrule, sure=False, role=role, reason=reason)
