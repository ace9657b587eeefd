"""Which settings matter: an analysis of variance, with a smooth curve for each setting."""

from __future__ import annotations

from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from aco_core.arrays import Floats, sample_rows
from aco_core.engine.settings import SETTINGS
from aco_core.phrases import listed, share
from aco_core.studies.scores import ranks_of

SIGNIFICANCE = 0.01
SLIGHT = 0.03
"""A setting with a smaller share hardly matters."""
GOOD = 0.25
"""A good value loses at most this part of all that its setting can change."""
MOST_ROWS = 20_000
RUNS_A_TERM = 4
TELLING_RUNS = 100
"""With fewer, finding no effect does not show that there is none."""
FEWEST_UNUSUAL = 8
"""With fewer runs that differ from the rest, the F test finds effects in noise."""


class Effects(NamedTuple):
    shares: dict[str, float]
    """Each setting's part of what all of them change. They sum to 1, or are all 0."""
    explained: float
    """The part of the differences between runs that is not the luck of their seeds."""
    good: dict[str, list[Any]]
    """For each setting that matters, the values at which runs do best on average."""
    unusual: int | None = None
    """How many runs ended otherwise than the rest, if those are too few to learn from."""
    unseen: float = 0
    """A setting could have this share, and not show."""

    @property
    def matter(self) -> bool:
        return self.explained > 0

    @property
    def is_unsure(self) -> bool:
        return self.unseen > 2 * SLIGHT

    def ranked(self) -> list[str]:
        return sorted(self.shares, key=lambda name: -self.shares[name])

    def sentence(self) -> str:
        """
        >>> Effects({"alpha": 0.3, "beta": 0.69, "rho": 0.01, "q": 0}, 0.8, {}).sentence()
        'β makes 69% of the difference between settings, and α 30%; ρ and Q hardly matter.'
        """
        if not self.matter and self.is_unsure:
            return "It would take more runs to tell which settings matter."
        if not self.matter:
            why = f"all{f' but {self.unusual}' * bool(self.unusual)} end at the same W"
            why = "differ by no more than chance" if self.unusual is None else why
            return f"None of these settings matters here: the runs {why}."
        short = {name: SETTINGS[name].short for name in self.ranked()}
        first, *others = (name for name in short if self.shares[name] >= SLIGHT)
        slight = [text for name, text in short.items() if self.shares[name] < SLIGHT]
        said = f"{'The ' * (not SETTINGS[first].symbol)}{short[first]} makes "
        said += f"{share(self.shares[first])} of the difference between settings"
        if others:
            parts = listed([f"{short[name]} {share(self.shares[name])}" for name in others], 8)
            said += f", {parts}" if others[1:] else f", and {parts}"
        if slight and self.is_unsure:
            said += f"; it would take more runs to judge {listed(slight, 8)}"
        elif slight:
            said += f"; {listed(slight, 8)} hardly matter{'s' * (len(slight) == 1)}"
        return f"{said}."


def effects_on_w(settings: pd.DataFrame, w: Floats) -> Effects:
    """By the runs' ranks, or a few hopeless settings would make all of the difference."""
    return effects(settings, ranks_of(w))


def effects(settings: pd.DataFrame, scores: Floats) -> Effects:
    """`scores` has a row of runs for each row of `settings`, which should cover them evenly.

    A lower score is better. What two settings do only together is split evenly between them. A term
    that chance could give counts as nothing.
    """
    from scipy.special import fdtrc, fdtri

    rows = sample_rows(len(settings), MOST_ROWS)
    settings, scores = settings.iloc[rows], scores[rows]
    shares = {str(name): 0.0 for name in settings if settings[name].nunique() > 1}
    unusual = int(scores.size - np.unique(scores, return_counts=True)[1].max())
    if unusual < min(FEWEST_UNUSUAL, scores.size / 4):
        return Effects(shares, 0, {}, unusual)
    nothing = Effects(shares.copy(), 0, {}, unseen=float(scores.size < TELLING_RUNS))
    terms = _terms(settings[list(shares)], scores.size)
    design = np.column_stack([np.ones(len(scores)), *terms.values()])
    if (freedom := scores.size - design.shape[1]) < RUNS_A_TERM:
        return nothing
    inverse = np.linalg.pinv(scores.shape[1] * design.T @ design, hermitian=True)
    fit = inverse @ design.T @ scores.sum(axis=1)
    total = scores.size * scores.var()
    noise = max(((scores - (design @ fit)[:, None]) ** 2).sum() / freedom, 1e-12 * total)
    ends, least_chance = np.cumsum([1, *(term.shape[1] for term in terms.values())]), 1.0
    good: dict[str, list[Any]] = {}
    for names, own in zip(terms, map(slice, ends, ends[1:]), strict=True):
        count = own.stop - own.start
        squares = fit[own] @ np.linalg.pinv(inverse[own, own], hermitian=True) @ fit[own]
        chance = fdtrc(count, freedom, squares / count / noise)
        least_chance = min(least_chance, chance * len(terms))
        for name in names * int(chance < SIGNIFICANCE):
            shares[name] += (squares - count * noise) / len(names)
        if len(names) == 1 and chance < SIGNIFICANCE:
            good[names[0]] = _good_values(settings[names[0]], terms[names] @ fit[own])
    if least_chance >= SIGNIFICANCE:
        return nothing
    found = sum(shares.values())
    explained = float(min(found / total, 1))
    count = max(term.shape[1] for names, term in terms.items() if len(names) == 1)
    unseen = float(count * noise * fdtri(count, freedom, 1 - SIGNIFICANCE) / found)
    shares = {name: float(own / found) for name, own in shares.items()}
    return Effects(shares, explained, good, unseen=unseen)


def _good_values(values: pd.Series[Any], fitted: Floats) -> list[Any]:
    """Of numbers, only those that the best one is joined to."""
    curve = pd.Series(fitted).groupby(values.to_numpy()).first()
    is_good = curve <= curve.min() + GOOD * (curve.max() - curve.min())
    if not SETTINGS[str(values.name)].options:
        stretches = (~is_good).cumsum()
        is_good &= stretches == stretches.iloc[curve.argmin()]
    return list(curve.index[is_good])


def _terms(settings: pd.DataFrame, runs: int) -> dict[tuple[str, ...], Floats]:
    """The columns of the model, as many as the runs can carry."""
    degree = 2 if runs < 200 else 4 if runs < 2000 else 6
    curves = {name: _curves(settings[name], degree, name) for name in map(str, settings)}
    alone: dict[tuple[str, ...], Floats] = {(name,): own for name, own in curves.items()}
    for most in (degree // 2 + 1, 2, 1):
        terms = alone.copy()
        for one, other in combinations(curves, 2):
            products = curves[one][:, :most, None] * curves[other][:, None, :most]
            terms[one, other] = products.reshape(len(settings), -1)
        if sum(own.shape[1] for own in terms.values()) < min(len(settings), runs / RUNS_A_TERM):
            return terms
    return alone


def _curves(values: pd.Series[float], degree: int, name: str) -> Floats:
    """Orthogonal polynomials in the values' ranks. Words have no order, and get all they need."""
    levels = values.nunique()
    degree = levels - 1 if SETTINGS[name].options else min(degree, levels - 1)
    places = 2 * values.rank(pct=True).to_numpy() - 1
    curves: Floats = np.linalg.qr(np.vander(places, degree + 1, increasing=True))[0]
    return curves[:, 1:] * len(values) ** 0.5
