"""Several algorithms on one or several sets."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from aco_core import limits
from aco_core.data.dataset import Dataset
from aco_core.engine.checks import check_k
from aco_core.engine.params import Params
from aco_core.errors import InputError
from aco_core.studies.published import published_rate
from aco_core.studies.study import Cell, Slot, Study

RESTARTS = 10
CLOSE_ENOUGH = 1e-3
"""A gap in W below this hardly changes what the clusters mean."""


class Contender(NamedTuple):
    title: str
    params: Params
    """Its K is replaced by each set's."""
    restarts: int = 0


CONTENDERS = {
    "kmeans": Contender("K-means", Params(algorithm="kmeans")),
    "kmeans++": Contender(f"k-means++ × {RESTARTS}", Params(algorithm="kmeans"), RESTARTS),
    "baco": Contender("BACO", Params(algorithm="baco")),
    "bacok": Contender("BACOK", Params(algorithm="bacok")),
    "bacok+": Contender("BACOK+", Params(algorithm="bacok+")),
    "thorough": Contender("Thorough BACOK+", Params(effort="thorough")),
    "baco-published": Contender("BACO as published", Params(algorithm="baco", align=False)),
    "bacok-published": Contender("BACOK as published", Params(algorithm="bacok", align=False)),
}
USUAL_CONTENDERS = ("kmeans", "kmeans++", "baco", "bacok", "bacok+")
OWN = "Your settings"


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
            limits.check_run(len(data.points), k)
            check_k(data.points, k)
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


def verdict(rows: pd.DataFrame) -> str:
    """Whether the ants are worth their time, from the summary of one set."""
    scores: Mapping[str, pd.Series] = {row["algorithm"]: row for _, row in rows.iterrows()}
    simple = [CONTENDERS[name].title for name in ("kmeans", "kmeans++")]
    ranked = rows.sort_values(["hit_rate", "median_gap", "seconds"], ascending=[False, True, True])
    best = ranked.iloc[0]
    for title in simple:
        if title in scores and scores[title]["hit_rate"] >= max(0.95, best["hit_rate"] - 0.05):
            return f"{title} is enough here: it hits in {scores[title]['hit_rate']:.0%} of runs."
    if not best["hit_rate"]:
        return f"No run reached the reference. {best['algorithm']} came closest."
    sentence = (
        f"{best['algorithm']} is the most reliable: it hits in {best['hit_rate']:.0%} of runs."
    )
    for title in simple:
        close = title in scores and scores[title]["median_gap"] < CLOSE_ENOUGH
        if close and title != best["algorithm"]:
            return (
                f"{sentence} Yet {title} is enough for most purposes: "
                f"its typical W is within {CLOSE_ENOUGH:.1%} of the best."
            )
    return sentence
