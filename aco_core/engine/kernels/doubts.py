"""Two ways to list the objects that a round of a descent might move. Neither misses one."""

import numpy as np
from numpy.typing import NDArray

from aco_core.arrays import LANES, Floats, Labels
from aco_core.engine.kernels.common import aligned_zeros, greater, kernel, lesser
from aco_core.engine.kernels.lanes import add_square, below, first_bit, load, spread, where_equal
from aco_core.engine.kernels.lanes import lower as lower_of

Doubts = NDArray[np.uint32]
SHIFT, NEAR_SHIFT, FAR_GAP, NEAREST_GAP, MARGIN = range(5)
LITTLE_WORK, FEW_CELLS = 64, 100_000
"""Up to this K × (p + 2) and n × p, measuring everything in vectors is quicker than bounds."""


@kernel
def wear_bounds(
    labels: Labels, by_class: Floats, upper: Floats, lower: Floats, doubtful: Doubts
) -> int:
    """Widen the bounds by the last round's shifts, and list the objects they no longer settle."""
    doubts = 0
    for i in range(len(labels)):
        k = np.uintp(labels[i])
        up = upper[i] + by_class[k, SHIFT]
        low = lesser(lower[i] - by_class[k, NEAR_SHIFT], by_class[k, FAR_GAP] - up)
        low = greater(low, by_class[k, NEAREST_GAP] - up)
        upper[i], lower[i] = up, low
        doubtful[np.uintp(doubts)] = i
        doubts += up * by_class[k, MARGIN] > low
    return doubts


@kernel
def tiled(points: Floats, classes: int) -> Floats:
    """Column by column, LANES objects at a time, less the last few. Empty if bounds do better."""
    p = points.shape[1]
    is_little = classes * (p + 2) <= LITTLE_WORK and points.size <= FEW_CELLS
    count = len(points) // LANES if is_little else 0
    tiles = aligned_zeros(count * p * LANES).reshape(count, p, LANES)
    for tile in range(len(tiles)):
        for column in range(points.shape[1]):
            for lane in range(LANES):
                tiles[tile, column, lane] = points[tile * LANES + lane, column]
    return tiles


@kernel
def measure_all(
    tiles: Floats, centroids: Floats, labels: Labels, margin: float, doubtful: Doubts
) -> int:
    """List the objects to which another centroid is about as near as their own."""
    p, doubts = centroids.shape[1], 0
    for tile in range(len(tiles)):
        classes, own, other = load(labels, tile * LANES), spread(0), spread(np.inf)
        for k in range(len(centroids)):
            if p == 2:
                d = load(tiles, tile * 2 * LANES) - spread(centroids[k, 0])
                d = add_square(d * d, load(tiles, (tile * 2 + 1) * LANES) - spread(centroids[k, 1]))
            else:
                d = spread(0)
                for column in range(p):
                    at = (tile * p + column) * LANES
                    d = add_square(d, load(tiles, at) - spread(centroids[k, column]))
            own = where_equal(classes, spread(0), d, own)
            other = where_equal(classes, spread(0), other, lower_of(d, other))
            classes = classes - spread(1)
        close = below(other, own * spread(margin * margin))
        while close:
            doubtful[doubts] = tile * LANES + first_bit(close)
            doubts, close = doubts + 1, close & (close - 1)
    for i in range(len(tiles) * LANES, len(labels)):
        doubtful[doubts] = i
        doubts += 1
    return doubts
