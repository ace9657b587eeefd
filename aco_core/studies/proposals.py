"""Where a search looks next. All of it follows from the seed and from the runs' W."""

from __future__ import annotations

import itertools
import warnings

import numpy as np

from aco_core.arrays import Floats
from aco_core.studies.scores import ranks_of, steps_above_best

CANDIDATES, PARENTS, SPREAD = 3000, 0.1, 0.12
"""Two thirds of the candidates lie this near to a run from the best tenth."""
EFFORT_CAPS = (1, 0.5, 0.75, 1, 0.25, 0.875, 0.625, 1)
"""Places in the range of M, taken in turn. Without them all picks would have the most ants."""


def spread_out(count: int, dimensions: int, seed: int) -> Floats:
    """Sobol's sequence, of which every beginning covers the cube evenly."""
    from scipy.stats import qmc

    with warnings.catch_warnings():  # that the count is no power of two
        warnings.simplefilter("ignore", UserWarning)
        places: Floats = qmc.Sobol(dimensions, seed=seed).random(count)
    return places


def promising(places: Floats, w: Floats, effort: int | None, random: np.random.Generator) -> Floats:
    """New places, the best first, by a forest fitted to the runs. `effort` is the column of M."""
    from sklearn.ensemble import ExtraTreesRegressor

    ranks, (count, dimensions) = ranks_of(w), places.shape
    forest = ExtraTreesRegressor(60, min_samples_leaf=3, random_state=int(random.integers(2**31)))
    forest.fit(places, ranks)
    size = max(CANDIDATES, count)
    good = places[ranks <= np.quantile(ranks, PARENTS)]
    candidates = random.normal(random.choice(good, size), SPREAD).clip(0, 1)
    candidates[: size // 3] = random.random((size // 3, dimensions))
    if effort is not None:
        candidates[::2, effort] = random.random(len(candidates[::2]))
    candidates = candidates[np.argsort(forest.predict(candidates).round(9), kind="stable")]
    if effort is None:
        return candidates
    turns = [np.flatnonzero(candidates[:, effort] <= cap).tolist() for cap in EFFORT_CAPS]
    in_turn = (at for row in itertools.zip_longest(*turns) for at in row if at is not None)
    return candidates[list(dict.fromkeys(in_turn))]


def survivors(w: Floats, tours: Floats, count: int) -> list[int]:
    """Those with the lowest mean `w`. Ties are thinned evenly, so that dear and cheap ones stay."""
    scores = steps_above_best(w)
    last = np.sort(scores)[min(count, len(w)) - 1]
    kept, tied = np.flatnonzero(scores < last), np.flatnonzero(scores == last)
    tied = tied[np.argsort(-tours[tied], kind="stable")]
    places = np.linspace(0, len(tied) - 1, min(count - len(kept), len(tied))).round().astype(int)
    return [*kept.tolist(), *tied[places].tolist()]


def best_by_effort(w: Floats, tours: Floats, count: int) -> list[int]:
    """The best of each of so many bands, from the cheapest up."""
    scores = steps_above_best(w)
    bands = np.array_split(np.argsort(tours, kind="stable"), min(count, len(w)))
    return [int(band[scores[band].argmin()]) for band in bands]


def winner(w: Floats, tours: Floats, usual: int | None) -> int:
    """Of several that tie, the cheapest may only have been lucky. So one twice as dear wins.

    The `usual` one, which has the defaults, does not lose a tie to a dearer one.
    """
    tied = np.flatnonzero(steps_above_best(w) == 0).tolist()
    tied.sort(key=tours.__getitem__)
    safe = (at for at in tied if at == usual or tours[at] >= 2 * tours[tied[0]])
    return int(next(safe, tied[-1]))
