"""Several algorithms on one or several sets."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np
import pandas as pd

from aco_core import limits
from aco_core.arrays import Floats, Mask
from aco_core.engine.algorithm import METHODS
from aco_core.engine.checks import check_k
from aco_core.engine.params import Params
from aco_core.engine.settings import RULE, RULE_PRESETS
from aco_core.engine.snapshot import Result
from aco_core.errors import InputError
from aco_core.phrases import counted, listed, share
from aco_core.preparation.dataset import Dataset
from aco_core.studies.published import published_rate
from aco_core.studies.scores import HIT_TOLERANCE, could_be_chance, gap, is_hit, wins_and_losses
from aco_core.studies.study import Cell, Slot, Study

RESTARTS = 10
CLOSE_ENOUGH = 1e-3
"""A gap in W below this hardly changes what the clusters mean."""
FEWEST_RUNS = 10
"""With fewer, an algorithm that misses one run in four may well hit every time."""


class Contender(NamedTuple):
    title: str
    params: Params
    """Its K is replaced by each set's."""
    restarts: int = 0


def known_contenders() -> dict[str, Contender]:
    """Every algorithm at its defaults, and a few more."""
    own = {name: Contender(one.title, Params(**one.arguments)) for name, one in METHODS.items()}
    published = {
        f"{name}-published": Contender(
            f"{own[name].title} as published", Params(algorithm=name, align=False)
        )
        for name in ("baco", "bacok")
    }
    rules = {
        name: Contender(f"BACO as {preset.title}", Params(algorithm="baco", **preset.settings))
        for name, preset in RULE_PRESETS.items()
        if name != RULE.default
    }
    found = published | rules | {"kmeans++": _RESTARTED}
    found = own | {name: one for name, one in found.items() if name not in own}
    return {name: found[name] for name in (*usual_contenders(), *found)}


def usual_contenders() -> list[str]:
    """With the user's variants."""
    variants = [name for name, one in METHODS.items() if one.variant]
    return ["kmeans", "kmeans++", "baco", "bacok", "bacok+", *variants]


_RESTARTED = Contender(f"k-means++ × {RESTARTS}", Params(algorithm="kmeans"), RESTARTS)
OWN = "Your settings"
_SIMPLE = (METHODS["kmeans"].title, _RESTARTED.title)


class Comparison(Study):
    """`sets` pairs each data set with its K."""

    scores_centroids = True

    def __init__(
        self,
        sets: Sequence[tuple[Dataset, int]],
        contenders: Sequence[Contender],
        runs: int,
        first_seed: int = 0,
    ) -> None:
        if not sets or not contenders:
            raise InputError("Choose at least one set and one algorithm to compare.")
        for data, k in sets:
            limits.check_run(data.points.shape, k)
            check_k(data.points, k)
            for contender in contenders:
                contender.params.description.check_rows(len(data.points))
        self.sets, self.contenders = sets, contenders
        cells = [
            Cell(data, replace(contender.params, k=k), contender.restarts)
            for data, k in sets
            for contender in contenders
        ]
        super().__init__(cells, runs, first_seed)

    def cells_of(self, index: int) -> range:
        return range(index * len(self.contenders), (index + 1) * len(self.contenders))

    def order(self) -> Iterator[Slot]:
        """Set by set, so that the first table is complete early."""
        return iter(sorted(super().order(), key=lambda slot: slot[0] // len(self.contenders)))

    def summary(self) -> pd.DataFrame:
        """One row for each set and contender."""
        rows, references = [], []
        for index, (data, k) in enumerate(self.sets):
            known = data.reference_for(k)
            for cell, contender in zip(self.cells_of(index), self.contenders, strict=True):
                paper = (
                    None if contender.restarts else published_rate(data, self.cells[cell].params)
                )
                rows.append((data.title, k, contender.title, paper, known is not None))
                references.append(known or self.best_w(self.cells_of(index)))
        columns = ["set", "k", "algorithm", "paper_hit_rate", "reference_known"]
        about = pd.DataFrame(rows, columns=columns).astype({"paper_hit_rate": float})
        return pd.concat(
            [about[columns[:3]], self.statistics(np.array(references)), about[columns[3:]]], axis=1
        )

    def verdict(self, index: int) -> str:
        """Whether the ants are worth their time on one set, where each contender has a run."""
        cells = self.cells_of(index)
        rows = self.summary().iloc[cells]
        titles = rows["algorithm"].tolist()
        rates, typical = rows["hit_rate"].to_numpy(), rows["median_gap"].to_numpy()
        gaps = gap(self.outcomes[cells, :, 0], rows["reference_w"].iloc[0])
        simple = [titles.index(title) for title in _SIMPLE if title in titles]
        for at in simple:
            if rates[at] >= 0.95:
                return _enough(titles[at], rates[at], int(rows["runs"].iloc[at]))
        if not rates.any():
            return _closest(titles, typical, gaps)
        sentence = _most_hits(titles, rates, gaps)
        for at in simple:
            if typical[at] < CLOSE_ENOUGH and rates[at] < rates.max():
                return (
                    f"{sentence} Yet {titles[at]} is enough for most purposes: "
                    f"its typical W is within {CLOSE_ENOUGH:.1%} of the best."
                )
        return sentence


def _enough(title: str, rate: float, runs: int) -> str:
    if runs < FEWEST_RUNS:
        return f"{title} hit every time, but {counted(runs, 'run')} cannot show that it is enough."
    return f"{title} is enough here: it hits in {share(rate)} of runs."


def _most_hits(titles: list[str], rates: Floats, gaps: Floats) -> str:
    leads, often = rates == rates.max(), f"in {share(rates.max())} of runs"
    misses = np.where(np.isnan(gaps), np.nan, gaps > HIT_TOLERANCE)
    leaders, doubt = _named(titles, leads), _doubt(titles, leads, misses)
    if leads.sum() > 1:
        return f"{leaders} tie: each hits {often}.{doubt}"
    if doubt:
        return f"{leaders} hit most often, {often}.{doubt}"
    return f"{leaders}{' is the most reliable: it' * (len(titles) > 1)} hits {often}."


def _closest(titles: list[str], typical: Floats, gaps: Floats) -> str:
    sentence, leads = "No run reached the reference.", typical <= typical.min() + HIT_TOLERANCE
    if len(titles) == 1:
        return sentence
    how = "equally close" if leads.sum() > 1 else "closest"
    return f"{sentence} {_named(titles, leads)} typically came {how}.{_doubt(titles, leads, gaps)}"


def _doubt(titles: list[str], leads: Mask, scores: Floats) -> str:
    """Names those whom some leader does not beat seed by seed. A lower score is better."""

    def beats(leader: int, other: int) -> bool:
        wins, losses = wins_and_losses(scores[[leader, other]])
        return wins > losses and not could_be_chance(wins, losses)

    leaders = np.flatnonzero(leads).tolist()
    beaten = np.array([all(beats(one, at) for one in leaders) for at in range(len(titles))])
    near = _named(titles, ~(leads | beaten))
    return near and f" The lead over {near} could be chance."


def _named(titles: list[str], chosen: Mask) -> str:
    return listed(list(compress(titles, chosen)), len(titles))


def race_verdict(results: Mapping[str, Result], with_margin: bool = True) -> str:
    """Which of two runs on the same data won, by their titles."""
    (title, best), (_, other) = sorted(results.items(), key=lambda entry: entry[1].w)
    if not (best.finished and other.finished):
        return "A stopped race has no winner."
    if is_hit(other.w, best.w):
        return "A tie: both end at the same W."
    if not with_margin:
        return f"This race goes to “{title}”."
    return f"The winner on this seed: {title}, with a W {share(1 - best.w / other.w)} lower."
