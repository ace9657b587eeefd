"""A name for each group, made from its traits."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from aco_core.phrases import listed, one_line, sentence_case, with_its_answer
from aco_core.results.describing.column_cells import is_category
from aco_core.results.describing.measure import Measure
from aco_core.results.describing.phrasing import are_yes_and_no, common_end, graded, high_or_low
from aco_core.results.describing.questions import RANK
from aco_core.results.describing.series import Series, compass_of
from aco_core.results.describing.summary import ALL, NOTABLE, Summary
from aco_core.results.describing.traits import Trait, goes_round
from aco_core.results.describing.wholes import wholes_of
from aco_core.tables.levels import level_key

LONGEST_NAME = 80
HANDY_NAME = 44
"""A longer one loses its second part, if the first tells it from the others."""
PARTS = 2
SIGNATURE = 0.9
"""Unclustered values lead a name if they and the group have this share of each in common."""

_WHOLE = ""
"""In place of a column: a series or a battery as a whole."""
Parts = dict[str, str]
"""For each column, a few words."""


def suggested_names(
    summaries: dict[str, Summary], traits: Sequence[Sequence[Trait]], series: Series | None
) -> tuple[str, ...]:
    clustered = [summary for summary in summaries.values() if summary.is_clustered]
    parts = [_first_parts(own, group, summaries, series) for group, own in enumerate(traits)]
    if series:
        for alike in _alike(parts):
            _grade_throughout(alike, parts, [summaries[name] for name in series.columns])
    for _ in range(PARTS):
        for alike in _alike(parts):
            _tell_apart(alike, parts, clustered, traits)
    names, leads = ([_joined([*own.values()][:most]) for own in parts] for most in (None, 1))
    names = [
        lead if len(name) > HANDY_NAME and leads.count(lead) == 1 else name
        for name, lead in zip(names, leads, strict=True)
    ]
    return tuple(
        all_different(with_its_answer(sentence_case(name), LONGEST_NAME) for name in names)
    )


def _grade_throughout(alike: list[int], parts: list[Parts], series: list[Summary]) -> None:
    """ "Highest in 2011" would read as the group's own peak."""
    levels = np.abs(np.mean([summary.contrasts[:, 0] for summary in series], axis=0))
    alike = sorted(alike, key=levels.__getitem__)
    is_level = parts[alike[0]].get(_WHOLE, "").endswith("throughout")
    if is_level and len(alike) <= 3 and np.diff(levels[alike]).min() >= NOTABLE:
        for group, degree in zip(alike[1:], ("very", "extremely"), strict=False):
            parts[group][_WHOLE] = f"{degree} {parts[group][_WHOLE]}"


def _tell_apart(
    alike: list[int],
    parts: list[Parts],
    clustered: list[Summary],
    traits: Sequence[Sequence[Trait]],
) -> None:
    """By the column in which these groups differ most, if that is no trifle."""

    def difference(summary: Summary) -> float:
        within = np.sqrt(max(1 - summary.explained, 1e-12))
        return float(np.ptp(summary.contrasts[alike], axis=0).max() / within)

    if difference(parting := max(clustered, key=difference)) < NOTABLE:
        return
    by_side = defaultdict(list)
    for group in alike:
        if is_category(parting.encoding):
            commonest = Measure(parting, (int(parting.weighted_counts[group].argmax()),))
            parts[group][parting.name] = _with_level(commonest, group)
        else:
            by_side[_side(parting, group, traits[group])].append(group)
    for side, groups in by_side.items():
        groups.sort(key=lambda group: abs(parting.contrasts[group, 0]))
        for group, words in zip(groups, _graded(parting, groups, side), strict=True):
            parts[group][parting.name] = words


def _side(summary: Summary, group: int, traits: Sequence[Trait]) -> int:
    """1 if the card has, or could have, the group above the overall figure; -1 below; or 0."""
    if own := [trait for trait in traits if trait.summary.name == summary.name]:
        return int(np.sign(own[0].contrast))
    contrast, figures = summary.contrasts[group, 0], summary.figures
    is_clear = abs(contrast) >= NOTABLE and contrast * (figures[group] - figures[ALL]) > 0
    return int(np.sign(contrast)) * bool(is_clear)


def _graded(summary: Summary, groups: list[int], side: int) -> list[str]:
    """For groups on one side of the overall figure, from the middle outwards."""
    label = summary.label
    if _has_no_sides(summary):
        return [_about(summary, group) for group in groups]
    plain = high_or_low(summary.name, label, side > 0) if side else graded(label, "middling")
    if len(groups) == 1:
        return ["central" if compass_of(summary.name) and not side else plain]
    is_in_order = (side * np.diff(summary.figures[groups]) > 0).all()
    if side and is_in_order and len(groups) <= 3 and not summary.encoding.levels:
        # No other group may lie beyond the highest.
        is_last = side * summary.figures[groups[-1]] >= np.nanmax(side * summary.figures)
        if compass_of(summary.name):
            last = f"far {plain}" if is_last else f"{'still ' * (len(groups) - 2)}further {plain}"
            return [plain, *[f"further {plain}"] * (len(groups) - 2), last]
        stem = "high" if side > 0 else "low"
        grades = [stem, f"very {stem}", f"{stem}est" if is_last else f"extremely {stem}"]
        grades = grades[::2] if len(groups) == 2 and is_last else grades[: len(groups)]
        return [graded(label, grade) for grade in grades]
    return [_about(summary, group) for group in groups]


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
    for lead in ("high ", "low ", "long ", "short ", "many ", "few "):
        if len(parts) == 2 and all(p.startswith(lead) and "throughout" not in p for p in parts):
            return f"{parts[0]} and {parts[1].removeprefix(lead)}"
    return ", ".join(parts) or "in the middle"


def _alike(parts: list[Parts]) -> list[list[int]]:
    groups = defaultdict(list)
    for group, own in enumerate(parts):
        groups[frozenset(own.values())].append(group)
    return [alike for alike in groups.values() if len(alike) > 1]


def _first_parts(
    traits: Sequence[Trait], group: int, summaries: dict[str, Summary], series: Series | None
) -> Parts:
    parts: Parts = {}
    wholes = wholes_of(summaries, group, series)
    for trait in sorted(traits, key=lambda trait: trait.summary.is_clustered):
        summary = trait.summary
        if not summary.is_clustered:
            if not parts and (signature := _signature(summary, group)):
                parts[summary.name] = signature
        elif summary.name in wholes:
            parts[_WHOLE] = wholes[summary.name]
        elif is_category(summary.encoding):
            parts[summary.name] = _with_level(trait.measure, group)
        else:
            parts[summary.name] = _with_side(trait, group)
    places = [column for column in parts if compass_of(column)]
    if len(places) == 2 < len(parts):  # "south-east" alone would hide what else formed the group
        parts[places[0]] = _joined([parts[places[0]], parts.pop(places[1])])
    return dict(list(parts.items())[:PARTS])


def _with_side(trait: Trait, group: int) -> str:
    # "Low I never use coupons" would read as its opposite.
    summary = trait.summary
    answer = summary.middle_answer(group) if summary.encoding.levels else ""
    if answer.replace(" ", "").replace(",", "").isalpha():
        is_common = summary.shares[group].max() >= 2 / 3 or len(trait.measure.places) == 1
        if answer != summary.middle_answer(ALL) and (
            is_common or not common_end(trait.measure.levels)
        ):
            return f"{summary.label.text}: {answer}"
        if summary.label.is_phrase or common_end(trait.measure.levels):
            return _with_level(trait.measure, group)
    if _has_no_sides(summary):
        return _about(summary, group)
    return high_or_low(summary.name, summary.label, trait.contrast > 0)


def _has_no_sides(summary: Summary) -> bool:
    """A high rank may be the first or the last."""
    return goes_round(summary) or summary.label.text.startswith(RANK)


def _about(summary: Summary, group: int) -> str:
    figure = summary.middle_answer if summary.encoding.levels else summary.figure
    return f"{summary.label.text} about {figure(group)}"


def _signature(summary: Summary, group: int) -> str:
    """One or two values of a category that nearly all of the group have, and hardly anyone else."""
    if not is_category(summary.encoding):
        return ""
    own, overall = summary.weighted_counts[[group, ALL]]
    places = [
        at for at in np.argsort(-own, kind="stable")[:2] if own[at] >= SIGNATURE * overall[at]
    ]
    places = places[:1] if places and own[places[0]] >= SIGNATURE * own.sum() else places
    levels = [summary.encoding.levels[at] for at in places]
    are_words = all(sum(map(str.isalpha, level)) > 3 for level in levels)
    if not (are_words and own[places].sum() >= SIGNATURE * own.sum()):
        return ""
    if are_yes_and_no(summary.encoding.levels):
        return Measure(summary, tuple(places)).words
    return listed([one_line(level, 24) for level in levels])


def _with_level(measure: Measure, group: int) -> str:
    return "often " * bool(measure.values[group] < 2 / 3) + measure.words
