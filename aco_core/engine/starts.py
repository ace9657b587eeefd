"""Given starting centroids, and how links and flags spell them."""

from __future__ import annotations

from numpy.typing import ArrayLike

from aco_core.arrays import Floats
from aco_core.engine.checks import as_points
from aco_core.errors import InputError
from aco_core.phrases import number_text

Centroids = tuple[tuple[float, ...], ...]


def as_centroids(init: ArrayLike) -> Floats:
    if isinstance(init, str):  # such as scikit-learn's "k-means++"
        raise InputError(f"init must be a table of K starting centroids; got {init!r:.40}.")
    try:
        return as_points(init)
    except InputError as error:
        raise InputError(f"init must be a table of K starting centroids. {error}") from error


def as_start(init: ArrayLike, k: int, p: int) -> Floats:
    """A copy of K×p starting centroids."""
    if (centroids := as_centroids(init)).shape != (k, p):
        raise InputError(f"init must be K × p = {k} × {p}; got shape {centroids.shape}.")
    return centroids.copy()


def hashable(centroids: Floats) -> Centroids:
    return tuple(map(tuple, centroids.tolist()))


def spelled_start(init: Centroids) -> str:
    """
    >>> spelled_start(((2.0, 5.0), (7.5, -1.0)))
    '2,5:7.5,-1'
    """
    # Not a semicolon, which ends a command in a shell and a parameter in some proxies.
    return ":".join(",".join(map(number_text, row)) for row in init)


def parse_start(text: str) -> Centroids:
    try:  # a "+" typed into a URL arrives as a space
        rows = text.replace("e ", "e+").split(":")
        return tuple(tuple(map(float, row.split(","))) for row in rows)
    except ValueError as error:
        raise InputError(
            f"init is written like 2,5:7.5,1, with a colon between centroids; got {text!r:.40}."
        ) from error
