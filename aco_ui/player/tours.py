"""What it takes to replay a tour visit by visit. web/tour.js does the replaying."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from aco_core.arrays import Floats
from aco_core.engine.colony import Colony
from aco_core.engine.params import Params
from aco_core.engine.trace import Departure, departure

MOST_OBJECTS = 600
MOST_VISITS = 12_000
"""Of all ants in one tour."""


class Tour(NamedTuple):
    """The choices themselves are the ants' labels in the same frame."""

    starts: Floats
    """M×K×p."""
    order: NDArray[np.uint16]
    """M×n: the objects as each ant visited them."""
    drops: NDArray[np.uint8]
    """M×n, for each object: Q/d as a share of Q/d + Q/W, from 0 to 255."""


def drops_on_the_way(params: Params) -> bool:
    """The paper's ants do. Others mark their whole partition afterwards, or nothing."""
    return params.description.uses("deposit") and params.deposit == "paper"


def before_tour(colony: Colony) -> Departure | None:
    """If the next phase is a tour that is small enough to watch."""
    n, p = colony.swarm.points.shape
    # One column is drawn with a random height, which centroids do not follow.
    watchable = n <= MOST_OBJECTS and n * colony.params.ants <= MOST_VISITS and p > 1
    is_tour = colony.params.description.makes_tours and colony.next_phase == "tour"
    return departure(colony) if watchable and is_tour else None


def after_tour(colony: Colony, before: Departure) -> Tour:
    nearness = colony.swarm.visibility * colony.swarm.w[:, None] * drops_on_the_way(colony.params)
    drops = (255 * nearness / (1 + nearness)).round().astype(np.uint8)
    return Tour(before.centroids, before.order.astype(np.uint16), drops)
