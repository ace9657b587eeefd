"""What a search has found so far, in the order in which it is told."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from aco_core.engine.params import Params
from aco_core.engine.settings import SETTINGS, stated
from aco_core.errors import InputError
from aco_core.phrases import listed
from aco_core.studies.advice import Check
from aco_core.studies.effects import SLIGHT, Effects, effects_on_w
from aco_core.studies.scores import HIT_TOLERANCE, gap
from aco_core.studies.search import REPEATING, Search, Stage

FEWEST_RUNS = 40
"""Of the survey, before anything is said."""
NEAR_THE_END = 0.03
"""Of a range. The survey seldom tries the very end."""


class Findings:
    """What `tune` returns.

    Attributes
    ----------
    importance : dict
        Each searched setting's share of the difference that they make, the largest first. The
        shares sum to 1, or are all 0 if no setting matters.
    sentence : str
        The same in words.
    good_ranges : dict
        For each setting its lowest and highest good value, or its good words.
    trade_offs : DataFrame
        The settings that were run many times, the cheapest first, with `runs`, `hit_rate`,
        `mean_gap`, `tours` and `seconds`. `unbeaten` marks those that no other beats on both the
        gap and the tours.
    params : Params
        The advised settings. They are the defaults unless others did better on fresh seeds.
    advice : str
        The best setting found, and how it did on those seeds.
    runs : DataFrame
        Every run, with its `stage`, settings, `seed`, `w`, `gap`, `tours` and `seconds`.
    """

    def __init__(self, search: Search) -> None:
        self.check = _check_of(search) if search.is_complete else None
        self._search, self._names, runs = search, search.space.names, search.table()
        self.runs = runs.assign(gap=gap(runs["w"].to_numpy(), search.reference_w).clip(min=0))
        self._survey = self.runs[runs["stage"] == Stage.SURVEY]

    def __repr__(self) -> str:
        return f"<Findings of {len(self.runs):,} runs: {self.sentence}>"

    @cached_property
    def _effects(self) -> Effects | None:
        """From the survey alone, since later runs crowd where the settings are good."""
        if len(self._survey) < min(FEWEST_RUNS, self._search.rounds[0].size):
            return None
        return effects_on_w(self._survey[self._names], self._survey[["w"]].to_numpy())

    @property
    def importance(self) -> dict[str, float]:
        shares = self._effects.shares if self._effects else {}
        ranked = sorted(self._names, key=lambda name: -shares.get(name, 0))
        return {name: shares.get(name, 0.0) for name in ranked}

    @property
    def sentence(self) -> str:
        return self._effects.sentence() if self._effects else ""

    @cached_property
    def good_ranges(self) -> dict[str, tuple[Any, ...]]:
        return {name: self._good_range(name, part) for name, part in self.importance.items()}

    def _good_range(self, name: str, part: float) -> tuple[Any, ...]:
        """It takes in a tuned value that is advised, since that rests on more runs."""
        space, check = self._search.space, self.check
        span, good = space.ranges[name], self._effects.good.get(name) if self._effects else None
        if not good or part < SLIGHT:
            return span
        if check and check.finding().recommends:
            good = [*good, getattr(check.advised, name)]
        if SETTINGS[name].options:
            return tuple(word for word in span if word in good)
        low, high = space.place(name, [min(good), max(good)])
        return (
            span[0] if low <= NEAR_THE_END else min(good),
            span[1] if high >= 1 - NEAR_THE_END else max(good),
        )

    def readable(self) -> pd.DataFrame:
        """The good ranges, spelled for reading."""
        searched, usual = self._search.space.ranges, self._search.rivals[0]
        whole = "not known" if self._effects and self._effects.is_unsure else "any"
        rows = [
            {
                "Setting": SETTINGS[name].short,
                "Good range": whole if span == searched[name] else spelled_range(name, span),
                "Searched": spelled_range(name, searched[name]),
                "Default": SETTINGS[name].spelled(getattr(usual, name)),
            }
            for name, span in self.good_ranges.items()
        ]
        return pd.DataFrame(rows)

    @cached_property
    def trade_offs(self) -> pd.DataFrame:
        search, runs = self._search, self.runs
        is_own = runs["algorithm"] == search.base.algorithm
        runs = runs[runs["stage"].isin(REPEATING) & is_own]
        groups = runs.assign(hit=runs["gap"] <= HIT_TOLERANCE).groupby(self._names)
        means = {"hit_rate": "hit", "mean_gap": "gap", "tours": "tours", "seconds": "seconds"}
        rows = pd.DataFrame(
            {"runs": groups.size(), **{name: groups[of].mean() for name, of in means.items()}}
        )
        # The first to drop out of the race had too few runs to be trusted.
        rows = rows[rows["runs"] >= min(search.rounds[-2].seeds, rows["runs"].max())]
        rows = rows.reset_index().sort_values(["tours", "mean_gap"], ignore_index=True)
        scores = rows["mean_gap"].clip(lower=HIT_TOLERANCE)
        return rows.assign(unbeaten=scores < scores.cummin().shift(fill_value=np.inf))

    @property
    def params(self) -> Params:
        return self._final_check.advised

    @property
    def advice(self) -> str:
        return " ".join(self._final_check.sentences(self.bargain()))

    def bargain(self) -> str:
        """Names a setting that did as well as the advised one, with far fewer tours."""
        rows = self.trade_offs
        own = rows_with(rows, self.params, self._names)
        is_as_good = rows["mean_gap"] <= own["mean_gap"].min() + HIT_TOLERANCE
        rows = rows[is_as_good & (rows["tours"] < own["tours"].min() / 2)]
        if rows.empty:
            return ""
        row = rows.to_dict("records")[0]
        settings = stated(row, self._names)
        return (
            f"With only {row['tours']:,.0f} tours, {settings} did as well in {row['runs']} runs, "
            "but it was not checked on fresh seeds."
        )

    @property
    def _final_check(self) -> Check:
        if self.check is None:
            raise InputError("There is no advice before the search has ended.")
        return self.check


def rows_with(rows: pd.DataFrame, params: Params, names: list[str]) -> pd.DataFrame:
    return rows[(rows[names] == [getattr(params, name) for name in names]).all(axis=1)]


def _check_of(search: Search) -> Check:
    (_, count, seeds), first = search.rounds[-1], search.starts[-2]
    w, iterations, seconds, _ = search.outcomes[first:, 0].reshape(seeds, count, -1).T
    settings = [cell.params for cell in search.cells[first : first + count]]
    gaps = gap(w, min(search.reference_w, search.best_w()))
    return Check(settings, search.space.names, gaps, iterations, seconds)


def spelled_range(name: str, span: tuple[Any, ...]) -> str:
    """
    >>> spelled_range("alpha", (0, 0.5)), spelled_range("deposit", ("all", "rank"))
    ('0 to 0.5', 'all and rank')
    """
    return listed(span) if SETTINGS[name].options else f"{span[0]:g} to {span[1]:g}"
