"""Seeded tables whose truth is known: one crowd, or planted groups. The tests use these too."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy.spatial.distance import pdist

from aco_core.arrays import Floats, Indices

Random = np.random.Generator
Shape = tuple[int, int]
APART = 6.0
"""Between the two nearest centres, in deviations."""


def _correlated(random: Random, shape: Shape) -> Floats:
    strength = random.uniform(0.3, 0.95)
    common = random.normal(size=(shape[0], 1))
    return np.sqrt(strength) * common + np.sqrt(1 - strength) * random.normal(size=shape)


def _mixed(random: Random, shape: Shape) -> Floats:
    kinds = random.choice([kind for kind in CROWDS if kind != "mixed, with blanks"], shape[1])
    values = np.hstack([CROWDS[kind](random, (shape[0], 1)) for kind in kinds])
    return np.where(random.random(shape) < 0.05, np.nan, values)


CROWDS: dict[str, Callable[[Random, Shape], Floats]] = {
    "normal": lambda r, shape: r.normal(size=shape),
    "uniform": lambda r, shape: r.uniform(size=shape),
    "correlated": _correlated,
    "randomly rotated": lambda r, shape: r.normal(size=shape) @ r.normal(size=(shape[1],) * 2),
    "exponential": lambda r, shape: r.exponential(size=shape),
    "log-normal": lambda r, shape: r.lognormal(0, r.uniform(0.4, 2), shape),
    "correlated log-normal": lambda r, shape: np.exp(_correlated(r, shape)),
    "Student's t": lambda r, shape: r.standard_t(r.choice([1, 2, 3, 5]), shape),
    "Pareto": lambda r, shape: r.pareto(r.uniform(1, 3), shape),
    "rounded normal": lambda r, shape: (r.normal(size=shape) * r.uniform(0.7, 4)).round(),
    "rounded log-normal": lambda r, shape: r.lognormal(r.uniform(0, 3), 1, shape).round(),
    "Poisson": lambda r, shape: r.poisson(r.uniform(0.5, 8), shape).astype(float),
    "answers from 1 to 5": lambda r, shape: (3 + _correlated(r, shape)).round().clip(1, 5),
    "yes or no": lambda r, shape: (r.random(shape) < r.uniform(0.2, 0.8, shape[1])).astype(float),
    "mixed, with blanks": _mixed,
}


def as_frame(values: Floats) -> pd.DataFrame:
    return pd.DataFrame(values).add_prefix("m")


def _log_uniform(random: Random, low: float, high: float) -> int:
    return round(np.exp(random.uniform(np.log(low), np.log(high))))


def one_crowd(kind: str, seed: int, most_rows: int = 5000) -> pd.DataFrame:
    random = np.random.default_rng(seed)
    shape = _log_uniform(random, 100, most_rows), _log_uniform(random, 2, 50)
    return as_frame(CROWDS[kind](random, shape))


LAYOUTS = ("scattered", "all equally near", "in a row", "in one column", "small beside large")


def planted(layout: str, seed: int, most_groups: int = 12) -> tuple[pd.DataFrame, Indices]:
    """Round normal groups of 30 rows or more, each column in a unit of its own."""
    random = np.random.default_rng(seed)
    k, p = _log_uniform(random, 2, most_groups), _log_uniform(random, 2, 50)
    sizes = random.integers(30, 200, k)
    centres = random.uniform(size=(k, p))
    if layout == "all equally near":
        p = max(p, k)
        centres = np.linalg.qr(random.normal(size=(p, p)))[0][:k]
    elif layout == "in a row":
        centres = np.outer(np.arange(k), random.normal(size=p))
    elif layout == "in one column":
        centres = np.outer(np.arange(k), np.eye(p)[0])
    elif layout == "small beside large":
        sizes = np.where(
            np.arange(k) < k / 3, random.integers(400, 800, k), random.integers(30, 50, k)
        )
    classes = random.permutation(np.repeat(np.arange(k), sizes))
    values = (centres * APART / pdist(centres).min())[classes] + random.normal(
        size=(len(classes), p)
    )
    return as_frame((values + random.uniform(-20, 40, p)) * 10 ** random.uniform(-2, 3, p)), classes
