"""A name for each group, made from its traits."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from aco_core.phrases import both_ends, capital, one_line
from aco_core.preparation.answers import yes_and_no
from aco_core.preparation.entities import RECENCY
from aco_core.results.describing.column_cells import is_category
from aco_core.results.describing.summary import ALL, Summary
from aco_core.results.describing.traits import NOTABLE, Trait, compass_of, goes_round
from aco_core.tables.levels import level_key

LONGEST_NAME = 60
PARTS = 2
SIGNATURE = 0.9
"""An unclustered value leads a name if it and the group have this share of each in common."""
_UNIT = re.compile(r"\s*[(\[].*[)\]]\s*$|(?<=\w\w)[_ .](mm|cm|km|mg|kg|g|ml|usd|eur|gbp)$")
_COUNT_OF = re.compile(r"^(num|mnt|amt|nb|n|(no\.?|number|amount) of) (?=\w{3})")
_QUESTION = re.compile(r"^.*[?)]: |^.*\? (- )?|^\S+ .+ \[(?=.*\]$)", re.S)
_AGE = re.compile(r"age( in)?( years)?")
_BIRTH = re.compile(r"year (of )?birth|birth ?year|born")

Parts = dict[str, str]
"""For each column, a few words."""


def suggested_names(
    summaries: Sequence[Summary], traits: Sequence[Sequence[Trait]]
) -> tuple[str, ...]:
    if len(traits) == 1:
        return ("All rows",)
    titles = column_titles([summary.name for summary in summaries])
    parts = [_first_parts(own, group, titles) for group, own in enumerate(traits)]
    clustered = [summary for summary in summaries if summary.is_clustered]
    for _ in range(PARTS):
        for alike in _alike(parts):
            _tell_apart(alike, parts, clustered, traits, titles)
    names, leads = ([_joined([*own.values()][:most]) for own in parts] for most in (None, 1))
    names = [
        lead if len(name) > LONGEST_NAME and leads.count(lead) == 1 else name
        for name, lead in zip(names, leads, strict=True)
    ]
    return tuple(all_different(one_line(capital(name), LONGEST_NAME) for name in names))


def _tell_apart(
    alike: list[int],
    parts: list[Parts],
    clustered: list[Summary],
    traits: Sequence[Sequence[Trait]],
    titles: dict[str, str],
) -> None:
    """By the column in which these groups differ most, if that is no trifle."""

    def difference(summary: Summary) -> float:
        within = np.sqrt(max(1 - summary.explained, 1e-12))
        return float(np.ptp(summary.contrasts[alike], axis=0).max() / within)

    if difference(parting := max(clustered, key=difference)) < NOTABLE:
        return
    title, by_side = titles[parting.name], defaultdict(list)
    for group in alike:
        if is_category(parting.encoding):
            parts[group][parting.name] = _with_level(
                parting, group, int(parting.weighted_counts[group].argmax()), title
            )
        else:
            by_side[_side(parting, group, traits[group])].append(group)
    for side, groups in by_side.items():
        groups.sort(key=lambda group: abs(parting.contrasts[group, 0]))
        for group, words in zip(groups, _graded(parting, groups, side, title), strict=True):
            parts[group][parting.name] = words


def _side(summary: Summary, group: int, traits: Sequence[Trait]) -> int:
    """1 if the card has, or could have, the group above the overall figure; -1 below; or 0."""
    if own := [trait for trait in traits if trait.summary is summary]:
        return int(np.sign(own[0].contrast))
    contrast, figures = summary.contrasts[group, 0], summary.figures
    is_clear = abs(contrast) >= NOTABLE and contrast * (figures[group] - figures[ALL]) > 0
    return int(np.sign(contrast)) * bool(is_clear)


def _graded(summary: Summary, groups: list[int], side: int, title: str) -> list[str]:
    """For groups on one side of the overall figure, from the middle outwards."""
    if _around(summary, groups[0], title):
        return [_around(summary, group, title) for group in groups]
    plain = _high_or_low(summary.name, title, side > 0) if side else f"middling {title}"
    if len(groups) == 1:
        return ["central" if compass_of(summary.name) and not side else plain]
    is_in_order = (side * np.diff(summary.figures[groups]) > 0).all()
    if side and is_in_order and len(groups) <= 3 and not summary.encoding.levels:
        if compass_of(summary.name):
            return [plain, *[f"further {plain}"] * (len(groups) - 2), f"far {plain}"]
        stem = "high" if side > 0 else "low"
        # No other group may lie beyond the highest.
        is_last = side * summary.figures[groups[-1]] >= np.nanmax(side * summary.figures)
        grades = [stem, f"very {stem}", f"{stem}est" if is_last else f"extremely {stem}"]
        grades = grades[::2] if len(groups) == 2 and is_last else grades[: len(groups)]
        return [f"{grade} {title}" for grade in grades]
    return [f"{title} about {summary.in_own_words(group)}" for group in groups]


def all_different(names: Iterable[str]) -> list[str]:
    """
    >>> all_different(["Loyal", "loyal ", "Loyal (2)", "Loyal"])
    ['Loyal', 'loyal  (2)', 'Loyal (2) (2)', 'Loyal (3)']
    """
    taken: dict[str, str] = {}
    for name in names:
        unique, copy = name, 1
        while level_key(unique) in taken:
            copy += 1
            unique = f"{name} ({copy})"
        taken[level_key(unique)] = unique
    return list(taken.values())


def _joined(parts: list[str]) -> str:
    """
    >>> _joined(["low spend", "low income"]), _joined(["low spend", "older"])
    ('low spend and income', 'low spend, older')
    """
    for first, second in (parts, parts[::-1]) if len(parts) == 2 else ():
        if first in ("north", "south") and second in ("east", "west"):
            return f"{first}-{second}"
    for lead in ("high ", "low "):
        if len(parts) == 2 and all(part.startswith(lead) for part in parts):
            return f"{parts[0]} and {parts[1].removeprefix(lead)}"
    return ", ".join(parts) or "in the middle"


def _alike(parts: list[Parts]) -> list[list[int]]:
    groups = defaultdict(list)
    for group, own in enumerate(parts):
        groups[frozenset(own.values())].append(group)
    return [alike for alike in groups.values() if len(alike) > 1]


def column_titles(columns: list[str]) -> dict[str, str]:
    """Without units and underscores, where that leaves them different."""
    asked = {column: found[0] for column in columns if (found := _QUESTION.match(column))}
    times = Counter(asked.values())
    # An option says more than the question that it shares with others.
    shared = {column: asked[column] for column in asked if times[asked[column]] > 1}
    plain = {c: _in_words(c.removeprefix(shared[c]).rstrip("]") or c) for c in shared}
    plain = {column: plain.get(column) or _in_words(column) for column in columns}
    taken, stems = defaultdict(list), Counter(column[:-1] for column in columns)
    for column, title in plain.items():
        if stems[column[:-1]] > 1 and _UNIT.sub("", column) == column[:-2]:  # item_g beside item_f
            title = plain[column] = both_ends(f"{title} {column[-1]}", 28)
        taken[title].append(column)
    return {c: both_ends(c, 40) if taken[title][1:] else title for c, title in plain.items()}


def _in_words(column: str) -> str:
    """
    >>> _in_words("body_mass_g"), _in_words("NumWebVisits"), _in_words("GDP (US$)"), _in_words("pH")
    ('body mass', 'web visits', 'GDP', 'pH')
    """
    if len(column) == 2:  # such as Pb
        return column
    spaced = re.sub(
        r"(?<=[a-z]{2})(?=[A-Z])|(?<!\d)_|_(?!\d)|(?<=[a-z])\.(?=[A-Za-z])",
        " ",
        _UNIT.sub("", column),
    )
    words = [
        word.lower() if word.istitle() and word[1:].isalpha() else word for word in spaced.split()
    ]
    return both_ends(_COUNT_OF.sub("", " ".join(words)) or column, 28)


def _first_parts(traits: Sequence[Trait], group: int, titles: dict[str, str]) -> Parts:
    parts, told = {}, set()
    for summary, at, contrast, *_ in sorted(traits, key=lambda trait: trait.summary.is_clustered):
        title = titles[summary.name]
        if not is_category(summary.encoding):
            if summary.is_clustered:
                words = _high_or_low(summary.name, title, contrast > 0)
                # "Low I never use coupons" would read as its opposite.
                answer = summary.in_own_words(group) if summary.encoding.levels else ""
                is_telling = answer.replace(" ", "").isalpha() and answer != summary.in_own_words(
                    ALL
                )
                words = _around(summary, group, title) or words
                parts[summary.name] = f"{title}: {answer}" if is_telling else words
        elif summary.is_clustered or (not parts and _is_signature(summary, group, at)):
            if (counts := (*summary.counts[:, at],)) not in told:
                parts[summary.name] = _with_level(summary, group, at, title)
            told.add(counts)  # another column with the very same counts adds nothing
    return dict(list(parts.items())[:PARTS])


def _is_signature(summary: Summary, group: int, at: int) -> bool:
    counts = summary.weighted_counts
    is_word = sum(map(str.isalpha, summary.encoding.levels[at])) > 3
    return is_word and counts[group, at] >= SIGNATURE * max(counts[group].sum(), counts[ALL, at])


def _around(summary: Summary, group: int, title: str) -> str:
    return f"{title} about {summary.in_own_words(group)}" if goes_round(summary) else ""


def _high_or_low(column: str, title: str, high: bool) -> str:
    if compass := compass_of(column):
        return compass[high]
    if column == RECENCY:
        return "long absent" if high else "recent"
    if _AGE.fullmatch(title) or _BIRTH.fullmatch(title):
        return "older" if high == bool(_AGE.fullmatch(title)) else "younger"
    return f"{'high' if high else 'low'} {title}"


def _with_level(summary: Summary, group: int, at: int, title: str) -> str:
    levels = summary.encoding.levels
    level, often = one_line(levels[at], 24), "often " * bool(summary.shares[group, at] < 2 / 3)
    if pair := yes_and_no(levels) or (levels if levels == ("0", "1") else ()):
        no = f"{title}: no" if " " in title else f"not {title}"
        return often + (title if levels[at] == pair[1] else no)
    return often + (f"{title}: {level}" if summary.is_clustered else level)
