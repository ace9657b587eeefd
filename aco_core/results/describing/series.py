"""Columns that belong together in a picture: a series such as months, or two coordinates."""

from __future__ import annotations

import calendar
import re
from collections import defaultdict
from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from aco_core.phrases import one_line

FEWEST_STEPS = 4
_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
_CYCLES = (_MONTHS, _DAYS)
_NAMED = re.compile(
    r"(?i)(?<![a-z])(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?"
    r"|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?"
    r"|(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?)(?![a-z])([ _'-]?\d{2,4})?"
)
_DATED = re.compile(r"(?i)((?:19|20)\d\d)[ _/.-]?([qmw]?)(\d\d?)(?:[/.-](\d\d?))?(?!\d)")
_NUMBER = re.compile(r"\d+(?:[.:]\d+)?")
_ALONG = re.compile(
    r"(?i)(?<![a-z])(t|time|h|hr|hour|min|minute|day|week|wk|month|quarter|year|yr|age|wave"
    r"|visit|period|round|nm|wl|wavelength|band|hz|freq|depth|dose)s?(?![a-z])"
)


class Series(NamedTuple):
    columns: list[str]
    """In their order."""
    steps: list[str]
    """The part of each name that differs, such as "Jan"."""
    places: list[float]
    """Along the axis."""
    subject: str
    """The part that they share, if any."""

    def where(self, at: int) -> str:
        """Such as "in Jan", "in 2020" or "at 650 nm"."""
        step = one_line(self.steps[at])
        if self.subject.lower() in ("nm", "hz", "h", "min"):
            return f"at {step} {self.subject}"
        is_number = step.replace(".", "", 1).isdecimal()
        are_years = all(re.fullmatch(r"(1[89]|20)\d\d|2100", one) for one in self.steps)
        return f"{'at' if is_number and not are_years else 'in'} {step}"


class _Step(NamedTuple):
    column: str
    text: str
    place: float


def find_series(columns: Iterable[str]) -> Series | None:
    """The longest among these columns of numbers. Items that are only numbered are none.

    >>> find_series(["age", "sales Nov", "sales Dec", "sales Jan", "sales Feb"])[1:]
    (['Nov', 'Dec', 'Jan', 'Feb'], [0.0, 1.0, 2.0, 3.0], 'sales')
    >>> find_series(["Q1", "Q2", "Q3", "Q4", "Q5"])
    """
    families = defaultdict[tuple[str, str, int], list[_Step]](list)
    for column in columns:
        for kind, found, place in _steps_in(column):
            around = column[: found.start()], column[found.end() :], kind
            families[around].append(_Step(column, found[0], place))
    series = (_series(*around, steps) for around, steps in families.items())
    return max(filter(None, series), key=lambda one: len(one.columns), default=None)


def _steps_in(name: str) -> list[tuple[int, re.Match[str], float]]:
    """Each with its kind: the length of its cycle, 1 for a date, or 0 for a bare number."""
    if found := _NAMED.search(name):
        cycle = next(cycle for cycle in _CYCLES if found[1][:3].lower() in cycle)
        return [(len(cycle), found, cycle.index(found[1][:3].lower()))]
    if (found := _DATED.search(name)) and (found[2] or len(found[0]) > 5):
        year, part, day = int(found[1]), int(found[3]), int(found[4] or 0)
        parts = {"q": 4, "w": 53}.get(found[2].lower(), 12)
        if 1 <= part <= parts:
            days = calendar.monthrange(year, part)[1] if day and parts == 12 else 1
            return [(1, found, year * parts + part + max(day - 1, 0) / days)]
    return [(0, one, float(one[0].replace(":", "."))) for one in _NUMBER.finditer(name)]


def _series(before: str, after: str, kind: int, steps: list[_Step]) -> Series | None:
    if len(steps) < FEWEST_STEPS:
        return None
    if kind > 1:  # a year may start in any month
        ways = np.diff([step.place for step in steps]) % kind
        if not ways.all():
            return None
        if np.median(ways) > kind / 2:
            steps, ways = steps[::-1], kind - ways[::-1]
        if np.median(ways) > 3 or (ways.sum() >= kind and not steps[0].text[-1].isdigit()):
            steps = sorted(steps, key=lambda step: step.place)
            ways = np.diff([step.place for step in steps])
        places = list(map(float, accumulate(ways, initial=0)))
    else:
        steps = sorted(steps, key=lambda step: step.place)
        places = [step.place for step in steps]
    words = " ".join(re.findall(r"[^\W_]+", f"{before} {after}"))
    is_measured = (places[0] >= 300 and len(words) < 2) or 1900 <= places[0] < places[-1] <= 2100
    is_bare = not words and np.ptp(places) != len(places) - 1
    if len(set(places)) < len(places) or not (
        kind or is_measured or is_bare or _ALONG.search(words)
    ):
        return None
    return Series([step.column for step in steps], [step.text for step in steps], places, words)


def compass_of(column: str) -> tuple[str, str] | None:
    """Where low and high values of a coordinate lie."""
    words = re.findall("[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", column).lower())
    if {"latitude", "northing"} & {*words} or words[-1:] == ["lat"]:
        return "south", "north"
    is_across = {"longitude", "easting"} & {*words} or words[-1:] in (["lon"], ["lng"])
    return ("west", "east") if is_across or words == ["long"] else None


def find_coordinates(columns: Iterable[str]) -> tuple[str, str] | None:
    """The first that runs east, and the first that runs north."""
    found = {compass: column for column in [*columns][::-1] if (compass := compass_of(column))}
    return (found["west", "east"], found["south", "north"]) if len(found) == 2 else None
