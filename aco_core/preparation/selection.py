"""Which columns are clustered, once each has its role."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any

from aco_core.preparation.answers import yes_and_no
from aco_core.preparation.choices import AUTO, Choices
from aco_core.preparation.column_roles import CHOSEN, CLUSTERABLE
from aco_core.preparation.findings import ColumnRole, Finding, Kind
from aco_core.preparation.wording import finding
from aco_core.tables.roles import Role

MOST_UNASKED_LEVELS = 20
Roles = dict[str, ColumnRole]


def is_answer(role: ColumnRole) -> bool:
    return role.role is Role.ORDERED or bool(yes_and_no(role.levels))


def clustered_columns(roles: Roles, choices: Choices) -> list[str]:
    """Measurements always; answers and other categories when there is little else."""
    open_to = {
        c: r for c, r in roles.items() if r.role in CLUSTERABLE and choices.wants(c) is not False
    }
    measured = sum(role.role is Role.MEASUREMENT for role in open_to.values())
    ordered = sum(role.role is Role.ORDERED for role in open_to.values())
    answers = sum(map(is_answer, open_to.values()))
    with_answers = measured <= 1 or ordered > measured or answers >= 2 * measured
    others = len(open_to) - measured - answers
    with_others = others >= 2 * (measured + with_answers * answers)

    def is_clustered(column: str, role: ColumnRole) -> bool:
        if choices.wants(column) or role.role is Role.MEASUREMENT:
            return True
        if role.role is Role.ORDERED and (column in choices.roles or column in choices.orders):
            return True
        if choices.categories != AUTO:
            return choices.categories == "cluster"
        if is_answer(role):
            return with_answers or with_others
        return with_others and len(role.levels) <= MOST_UNASKED_LEVELS

    return [column for column, role in open_to.items() if is_clustered(column, role)]


def role_findings(
    roles: Roles, clustered: list[str], can_cluster: Callable[[str], bool]
) -> Iterator[Finding]:
    """One for all the columns that share a role and a reason."""
    alike: dict[tuple[Role, str, bool], list[str]] = defaultdict(list)
    described: list[str] = []
    answered: list[str] = []
    for column, (role, reason, sure, _) in roles.items():
        if role in (Role.ORDERED, Role.CATEGORY):
            (answered if column in clustered else described).append(column)
        if role is Role.MEASUREMENT and column not in clustered:
            alike[Role.IGNORED, CHOSEN, True].append(column)
        elif role is not Role.WEIGHT and (role not in CLUSTERABLE or not sure):
            alike[role, reason, sure].append(column)
    for (role, reason, sure), columns in alike.items():
        yield _finding(role, reason, sure, columns, list(filter(can_cluster, columns)))
    if described:
        yield finding(Kind.CATEGORIES, described, {"include": described}, clustered=False)
    if answered:
        yield finding(Kind.CATEGORIES, answered, {"exclude": answered}, clustered=True)


def _finding(role: Role, reason: str, sure: bool, columns: list[str], fit: list[str]) -> Finding:
    if role not in CLUSTERABLE:
        include = {"include": fit} if fit else {}
        return finding(Kind.LEFT_OUT, columns, include, sure=sure, role=role, reason=reason)
    other = Role.IGNORED if role is Role.MEASUREMENT else Role.MEASUREMENT
    overrule: dict[str, Any] = {"roles": dict.fromkeys(columns, other.value)}
    overrule = {"exclude": columns} if role is Role.ORDERED else overrule
    return finding(Kind.DOUBTFUL_ROLE, columns, overrule, sure=False, role=role, reason=reason)
