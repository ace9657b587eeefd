"""Seeded tables whose number of groups is known, for the rules that choose K and the scaling."""

import numpy as np

from benchmarks.generated_tables import CROWD_KINDS, LAYOUTS, as_frame, one_crowd, planted


def _few_rows(random):
    return random.normal(size=(random.integers(25, 70), random.integers(2, 6))), 1


def _lucky_column(random):
    """Noise, with the one of 3,000 even columns that happens to have the widest gap."""
    drawn = np.sort(random.uniform(size=(3000, random.integers(30, 50))))
    lucky = drawn[np.diff(drawn)[:, 10:-10].max(axis=1).argmax()]
    return np.column_stack([lucky, random.uniform(size=(len(lucky), 12))]), 1


def _shares(random):
    tries = random.integers(2, 13, (random.integers(100, 400), 1))
    return random.binomial(tries, 0.5) / tries, 1


def _grid(random):
    side = random.integers(4, 7)
    centres = 7.0 * np.indices((side, side)).reshape(2, -1).T
    return np.repeat(centres, 30, axis=0) + random.normal(size=(30 * side**2, 2)), side**2


def _one_column(random):
    k = random.integers(2, 5)
    centres = np.repeat(random.uniform(6, 14, k).cumsum(), random.integers(25, 60, k))
    return (centres + random.normal(size=len(centres)))[:, None], k


def _beside_zeros(random):
    """Groups in the first column, beside columns that are mostly zero."""
    values, k = _one_column(random)
    shape = len(values), random.integers(1, 4)
    return np.hstack([values, random.uniform(1, 9, shape) * (random.random(shape) < 0.5)]), k


def _two_ratings(random):
    shape = random.integers(200, 900), 2
    return (3 + random.uniform(0.8, 2) * random.normal(size=shape)).round().clip(1, 7), 1


def _heavy_tails(random):
    return random.standard_t(3, (random.integers(150, 600), random.integers(2, 5))), 1


_MAKERS = {
    "two ratings": _two_ratings,
    "heavy tails": _heavy_tails,
    "few rows": _few_rows,
    "lucky column": _lucky_column,
    "shares": _shares,
    "grid": _grid,
    "one column": _one_column,
    "beside zeros": _beside_zeros,
}
KINDS = (*LAYOUTS, *_MAKERS, "crowd")


def table(kind, seed):
    """With its number of groups."""
    if kind in LAYOUTS:
        frame, classes = planted(kind, seed, most_groups=16 if kind == "scattered" else 9)
        return frame, int(classes.max()) + 1
    if kind == "crowd":
        return one_crowd(CROWD_KINDS[seed % len(CROWD_KINDS)], seed, most_rows=600), 1
    values, k = _MAKERS[kind](np.random.default_rng(seed))
    return as_frame(values), int(k)
