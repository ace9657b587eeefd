"""The colony as a scikit-learn estimator."""

from __future__ import annotations

import warnings
from numbers import Integral
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import (
    BaseEstimator,
    ClassNamePrefixFeaturesOutMixin,
    ClusterMixin,
    TransformerMixin,
)
from sklearn.exceptions import ConvergenceWarning
from sklearn.utils import check_random_state
from sklearn.utils.validation import check_is_fitted, validate_data

from aco_core.arrays import Floats, Labels
from aco_core.engine.checks import distinct_rows
from aco_core.engine.colony import cluster
from aco_core.engine.partition import nearest, squared_distances
from aco_core.engine.settings import SETTINGS
from aco_core.engine.variant import Variant
from aco_core.engine.weighting import as_weights
from aco_core.errors import InputError


class AntColonyClustering(
    ClassNamePrefixFeaturesOutMixin, TransformerMixin, ClusterMixin, BaseEstimator
):
    """The colony as a scikit-learn estimator. Use it where you would use `KMeans`.

    Parameters
    ----------
    n_clusters : int
        The number of classes.
    algorithm : str or Variant
        As in `Params`, but BACOK+ by default.
    alpha, beta, rho, q, ants, align, patience, max_iterations, initial_pheromone
    effort, deposit, floor, greed, rule
        The settings of `Params`. None takes the algorithm's default.
    init : array K×p, optional
        Starting centroids.
    threads : int, optional
        How many cores to use.
    random_state : int, RandomState or None
        An integer is the seed of `cluster`.

    Attributes
    ----------
    labels_ : array of n
        With BACO, whose ants draw classes at random, they can differ from `predict(X)`.
    cluster_centers_ : array K×p
    inertia_ : float
        As in scikit-learn, the sum of squared distances: n·W.
    n_iter_, n_features_in_ : int
        The iterations that were run, and p.

    Examples
    --------
    >>> AntColonyClustering(2, random_state=0).fit([[0], [1], [10], [11]]).inertia_
    1.0
    """

    def __init__(
        self,
        n_clusters: int = 8,
        *,
        algorithm: str | Variant = "bacok+",
        alpha: float | None = None,
        beta: float | None = None,
        rho: float | None = None,
        q: float | None = None,
        ants: int | None = None,
        align: bool = True,
        patience: int | None = None,
        max_iterations: int | None = None,
        initial_pheromone: float | None = None,
        init: ArrayLike | None = None,
        threads: int | None = None,
        random_state: int | np.random.RandomState | None = None,
        effort: str = "default",
        deposit: str | None = None,
        floor: float | None = None,
        greed: float | None = None,
        rule: str | None = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.algorithm = algorithm
        self.alpha = alpha
        self.beta = beta
        self.rho = rho
        self.q = q
        self.ants = ants
        self.align = align
        self.patience = patience
        self.max_iterations = max_iterations
        self.initial_pheromone = initial_pheromone
        self.init = init
        self.threads = threads
        self.random_state = random_state
        self.effort = effort
        self.deposit = deposit
        self.floor = floor
        self.greed = greed
        self.rule = rule

    def fit(self, X: ArrayLike, y: Any = None, sample_weight: ArrayLike | None = None) -> Self:
        """Cluster the rows of `X`, each counted `sample_weight` times. `y` is ignored."""
        points = validate_data(self, X, dtype=np.float64)
        weights = _weights(sample_weight, points)
        settings = self.get_params()
        k, seed = settings.pop("n_clusters"), settings.pop("random_state")
        if isinstance(k, Integral) and len(points) < int(k):
            raise InputError(f"n_samples={len(points)} is too few for n_clusters={k}.")
        if not isinstance(seed, Integral):
            seed = check_random_state(seed).randint(2**31 - 1)
        found = k if sample_weight is None else _possible_classes(points[weights > 0], k)
        result = cluster(points, found, seed=int(seed), sample_weight=weights, **settings)
        self.labels_ = result.labels.copy()
        self.cluster_centers_ = np.resize(result.centroids, (int(k), points.shape[1]))
        self.inertia_ = result.w * float(weights.sum())
        self.n_iter_ = result.iterations
        self._n_features_out = k
        return self

    def predict(self, X: ArrayLike) -> Labels:
        """The nearest centroid of each row of `X`."""
        return nearest(self._checked(X), self.cluster_centers_)

    def transform(self, X: ArrayLike) -> Floats:
        """The distance of each row of `X` to each centroid."""
        return np.sqrt(squared_distances(self._checked(X), self.cluster_centers_))

    def score(self, X: ArrayLike, y: Any = None, sample_weight: ArrayLike | None = None) -> float:
        """Minus the inertia of `X`, with its `sample_weight`. `y` is ignored."""
        points = self._checked(X)
        distances = squared_distances(points, self.cluster_centers_).min(axis=1)
        return -float((distances * _weights(sample_weight, points)).sum())

    def _checked(self, X: ArrayLike) -> Floats:
        check_is_fitted(self)
        points: Floats = validate_data(self, X, dtype=np.float64, reset=False)
        return points


def _weights(sample_weight: ArrayLike | None, points: Floats) -> Floats:
    return as_weights(1 if sample_weight is None else sample_weight, len(points))


def _possible_classes(points: Floats, k: object) -> int:
    """Weights can leave fewer distinct rows than classes. Like `KMeans`, warn and go on."""
    wanted = SETTINGS["k"].check(k)
    if (found := distinct_rows(points, wanted)) < wanted:
        message = f"Only {found} distinct rows have weight, so some of the {k} centres are repeats."
        warnings.warn(message, ConvergenceWarning, stacklevel=3)
    return found
