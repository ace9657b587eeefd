"""Which columns are clustered, once each has its role."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator

from aco_core.phrases import all_names, names
from aco_core.preparation.answers import yes_and_no
from aco_core.preparation.choices import AUTO, Choices
from aco_core.preparation.column_roles import CHOSEN, CLUSTERABLE
from aco_core.preparation.findings import ColumnRole, Finding, Kind
from aco_core.tables.roles import Role

MOST_UNASKED_LEVELS = 20
Roles = dict[str, ColumnRole]


def is_answer(role: ColumnRole) -> bool:
    return role.role is Role.ORDERED or bool(yes_and_no(role.levels))


def select_columns(roles: Roles, choices: Choices) -> list[str]:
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
        verb = "describes" if len(described) == 1 else "describe"
        sentence = (
            f"{all_names(described)} only {verb} the groups: categories are not clustered unasked."
        )
        yield Finding(Kind.CATEGORIES, sentence, tuple(described), overrule={"include": described})
    if answered:
        sentence = f"Clustered the answers in {names(answered)}, each column counting once."
        yield Finding(Kind.CATEGORIES, sentence, tuple(answered), overrule={"exclude": answered})


def _finding(role: Role, reason: str, sure: bool, columns: list[str], fit: list[str]) -> Finding:
    what = role.label.lower()
    plural = {Role.CATEGORY: "categories", Role.CLASS: "known classes"}.get(role, f"{what}s")
    what = f"{'an' if what[0] in 'aeiou' else 'a'} {what}" if len(columns) == 1 else plural
    if role in CLUSTERABLE:
        other = Role.IGNORED if role is Role.MEASUREMENT else Role.MEASUREMENT
        overrule = (
            {"exclude": columns}
            if role is Role.ORDERED
            else {"roles": dict.fromkeys(columns, other.value)}
        )
        sentence = f"Took {names(columns)} for {what} ({reason}); check that."
        return Finding(Kind.DOUBTFUL_ROLE, sentence, tuple(columns), (), overrule, sure=False)
    why = reason if role is Role.IGNORED else f"{'' if sure else 'probably '}{what} ({reason})"
    sentence = f"Left out {all_names(columns)}: {why}."
    return Finding(
        Kind.LEFT_OUT, sentence, tuple(columns), (), {"include": fit} if fit else {}, sure
    )
