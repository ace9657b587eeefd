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


def _with_some(make: Callable[[Random, int], Floats]) -> Callable[[Random, Shape], Floats]:
    """One to three such columns among normal ones."""

    def table(random: Random, shape: Shape) -> Floats:
        values = random.normal(size=(shape[0], min(shape[1], 12)))
        for column in range(min(int(random.integers(1, 4)), shape[1])):
            values[:, column] = make(random, shape[0])
        return values

    return table


def _ratios(random: Random, n: int) -> Floats:
    """Months with a purchase, out of a year's or of a newcomer's fewer."""
    most = random.choice([4, 5, 7, 10, 12])
    tries = np.where(random.random(n) < random.uniform(0.6, 1), most, random.integers(2, most, n))
    chances = random.beta(random.uniform(0.5, 4), random.uniform(0.5, 4), n)
    ratios: Floats = random.binomial(tries, chances) / tries
    return ratios


def _heaped(random: Random, n: int) -> Floats:
    values, step = random.normal(50, random.uniform(6, 20), n), random.choice([5, 10])
    is_round = random.random(n) < random.uniform(0.3, 0.97)
    return np.where(is_round, step * (values / step).round(), values.round(random.integers(2)))


def _dependent_blanks(random: Random, shape: Shape) -> Floats:
    """The first column is empty where the second is low, middling or high."""
    values = _correlated(random, (shape[0], min(shape[1], 8)))
    if random.random() < 0.5:
        values[:, 1:] = random.poisson(np.exp(values[:, 1:] / 2 - 0.5))
    ranks, share = pd.Series(values[:, 1]).rank(pct=True).to_numpy(), random.uniform(0.1, 0.4)
    away = np.abs(ranks - random.choice([0, 0.5, 1]))
    values[(away <= np.quantile(away, share)) & (random.random(len(away)) < 0.9), 0] = np.nan
    return values


def _absurd(random: Random, shape: Shape) -> Floats:
    """Up to 2% of one column are jokes, or in the wrong unit."""
    values = np.exp(random.uniform(0.1, 1) * _correlated(random, (shape[0], min(shape[1], 12))))
    rows = random.choice(shape[0], max(2, int(random.uniform(0, 0.02) * shape[0])), replace=False)
    jokes = np.full(len(rows), 123.0), random.uniform(50, 500, len(rows))
    values[rows, 0] = [*jokes, 1000 * values[rows, 0]][random.integers(3)]
    return values


FALSE_GAPS: dict[str, Callable[[Random, Shape], Floats]] = {
    "ratios": _with_some(_ratios),
    "heaped on round numbers": _with_some(_heaped),
    "blanks that depend on other cells": _dependent_blanks,
    "a few absurd values": _absurd,
}
PANEL = "a panel"
CROWD_KINDS = (*CROWDS, *FALSE_GAPS, PANEL)


def _panel(random: Random, shape: Shape) -> pd.DataFrame:
    """Shops of one crowd, each of which stays much the same from month to month."""
    shops, months, p = _log_uniform(random, 10, 200), random.integers(3, 25), min(shape[1], 10)
    levels = np.repeat(random.normal(size=(shops, p)), months, axis=0)
    frame = as_frame(levels + random.uniform(0.02, 0.5) * random.normal(size=levels.shape))
    keys = [f"S{shop}" for shop in range(shops)]
    frame[random.choice(["shop", "site", "patient_id", "Name"])] = np.repeat(keys, months)
    frame["month"] = np.tile(pd.date_range("2023", periods=months, freq="MS").astype(str), shops)
    return frame[random.random(len(frame)) < random.uniform(0.8, 1.1)]


def as_frame(values: Floats) -> pd.DataFrame:
    return pd.DataFrame(values).add_prefix("m")


def _log_uniform(random: Random, low: float, high: float) -> int:
    return round(np.exp(random.uniform(np.log(low), np.log(high))))


def one_crowd(kind: str, seed: int, most_rows: int = 5000) -> pd.DataFrame:
    random = np.random.default_rng(seed)
    shape = _log_uniform(random, 100, most_rows), _log_uniform(random, 2, 50)
    if kind == PANEL:
        return _panel(random, shape)
    return as_frame((CROWDS | FALSE_GAPS)[kind](random, shape))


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
