"""Cells such as "Bus, Bike", which list the options that someone ticked."""

from __future__ import annotations

import re
from collections import Counter, defaultdict

import pandas as pd

from aco_core.tables.levels import level_key

SEPARATORS = (";", "|", "\n", ",", " / ", " + ", "/")
MOST_OPTIONS = 40
RARE = 0.01
"""An option with a smaller share of the rows is taken for what someone wrote under "Other"."""
COVERED = 0.85
_MOST_ANSWERS = 5000
_NO_OPTION = re.compile(r"[\d\W]{3,}|.{120,}", re.S)


def parts_of(cell: str, separator: str) -> list[str]:
    """A separator in brackets belongs to its option. Python's and JSON's lists are lists too.

    >>> parts_of("Meat (beef, pork), Fish", ","), parts_of("['a', 'b']", ",")
    (['Meat (beef, pork)', 'Fish'], ['a', 'b'])
    """
    bare = cell[1:-1] if cell[:1] + cell[-1:] in ("[]", "{}") else cell
    parts = re.split(rf"{re.escape(separator)}(?![^()]{{0,200}}\))", bare)
    return [part for part in (part.strip().strip("'\"") for part in parts) if part]


def find_options(cells: pd.Series, is_asked_for: bool) -> tuple[str, tuple[str, ...]] | None:
    """The separator, and the options from the commonest down."""
    counts = cells.dropna().astype(str).value_counts()
    answers: dict[str, int] = counts.head(_MOST_ANSWERS).to_dict()
    everything = "".join(answers)
    separators = [separator for separator in SEPARATORS if separator in everything]
    for separator in (*separators, *[" "] * is_asked_for):
        lists = {answer: parts_of(answer, separator) for answer in answers}
        mentions = Counter[str]()
        for answer, parts in lists.items():
            mentions.update(dict.fromkeys(map(level_key, parts), answers[answer]))
        least = max(2 - is_asked_for, RARE * sum(answers.values()))
        common = [key for key, count in mentions.most_common(MOST_OPTIONS) if count >= least]
        is_covered = sum(mentions[key] for key in common) >= COVERED * mentions.total()
        if len(common) > 1 and (is_asked_for or (is_covered and _are_options(common, lists))):
            return separator, _spelled(common, lists, separator)
    return None


def _are_options(common: list[str], lists: dict[str, list[str]]) -> bool:
    """Options combine freely. In "Austin, TX" or "Yes, often", each part keeps to its place."""
    places, known, combinations = defaultdict(set), set(common), set()
    for parts in lists.values():
        keys = [key for key in map(level_key, parts) if key in known]
        combinations.add(frozenset(keys))
        for place, key in enumerate(keys):
            places[key].add(place)
    moving = sum(len(own) > 1 for own in places.values())
    is_text = not any(map(_NO_OPTION.fullmatch, common))
    return is_text and len(combinations) >= max(len(common), 3) and 3 * moving >= len(common)


def _spelled(common: list[str], lists: dict[str, list[str]], separator: str) -> tuple[str, ...]:
    """Parts that only ever follow each other are one option, which has the separator in it."""
    spellings: dict[str, str] = {}
    before, after = defaultdict(set), defaultdict(set)
    for parts in lists.values():
        keys = ["", *map(level_key, parts), ""]
        for earlier, key, later, part in zip(keys, keys[1:], keys[2:], parts, strict=False):
            spellings.setdefault(key, part)
            before[key].add(earlier)
            after[key].add(later)
    goes_on = {
        key: later
        for key in common
        for later in after[key]
        if after[key] == {later} and before[later] == {key} and spellings[later][:1].islower()
    }
    options = []
    for key in (key for key in common if key not in goes_on.values()):
        chain = [key]
        while chain[-1] in goes_on:
            chain.append(goes_on[chain[-1]])
        options.append(f"{separator.rstrip(' ')} ".join(spellings[one] for one in chain))
    return tuple(options)
