"""Hartigan's moves that touch only the neighbourhood of a change.

Each object knows what leaving its class would save, and a lower bound on what joining another
would cost. A centroid that has moved announces itself to the blocks of objects within its reach.
Only an object whose saving then exceeds its bound looks at all centroids.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from aco_core.arrays import LANES, Floats, Indices, Labels
from aco_core.engine.kernels.common import aligned_zeros, bare_kernel, distance, inlined, kernel
from aco_core.engine.kernels.lanes import (
    add_square,
    below,
    first_bit,
    higher,
    highest,
    load,
    lower,
    lowest,
    spread,
    store,
    total,
    where_equal,
)
from aco_core.engine.plain import LEAST_GAIN, MOST_ROUNDS, PINNED
from aco_core.engine.plain_foraging import HOPE
from aco_core.engine.terrain import BLOCK, Terrain


class State(NamedTuple):
    """A partition of the terrain. Its arrays are padded to whole vectors."""

    centroids: Floats
    sums: Floats
    masses: Floats
    sizes: Labels
    labels: Labels
    saving: Floats
    cost: Floats
    """Like `saving`, for a unit of the object's mass."""
    reach: Floats
    """For each block, the highest cost in it."""
    members: NDArray[np.int8]
    """K × blocks."""
    columns: Floats
    """p × K: the centroids as the round began."""
    weights: Floats
    """And their masses then."""
    changed: NDArray[np.bool_]
    touched: Indices
    """A bit for each block."""
    numbers: Labels
    """0 to K, to be loaded."""
    reals: Floats
    wholes: Labels
    """The memory behind the arrays of their type, so that a copy is one loop."""


@kernel
def new_state(terrain: Terrain, classes: int) -> State:
    n, p, blocks = len(terrain.masses), terrain.points.shape[1], len(terrain.heaviest)
    k = -(-classes // LANES) * LANES
    reals = aligned_zeros(2 * n + blocks + (p + 1) * k + (2 * p + 1) * classes)
    wholes = np.full(n + classes, -1, np.int32)
    columns = 2 * n + blocks + k
    centroids = columns + p * k
    sums = centroids + p * classes
    reals[columns - k : columns] = 1
    reals[columns:centroids] = np.inf  # no object joins the padding
    return State(
        reals[centroids:sums].reshape(classes, p),
        reals[sums : sums + p * classes].reshape(classes, p),
        reals[sums + p * classes :],
        wholes[n:],
        wholes[:n],
        reals[:n],
        reals[n : 2 * n],
        reals[2 * n : 2 * n + blocks],
        np.zeros((classes, blocks), np.int8),
        reals[columns:centroids].reshape(p, k),
        reals[columns - k : columns],
        np.zeros(classes, np.bool_),
        np.zeros(blocks // LANES, np.intp),
        np.arange(k).astype(np.int32),
        reals,
        wholes,
    )


@bare_kernel
def copy_state(source: State, target: State) -> None:
    for at in range(len(source.reals)):
        target.reals[at] = source.reals[at]
    for at in range(len(source.wholes)):
        target.wholes[at] = source.wholes[at]
    for k in range(len(source.members)):
        target.changed[k] = False
        for block in range(source.members.shape[1]):
            target.members[k, block] = source.members[k, block]


@inlined
def _gaps(terrain: Terrain, places: Floats, k: int, first: int) -> Floats:
    """The squared distance from places[k] to the boxes of LANES blocks."""
    gaps = zero = spread(0)
    for column in range(places.shape[1]):
        x, at = spread(places[k, column]), column * len(terrain.heaviest) + first
        outside = higher(load(terrain.low, at) - x, x - load(terrain.high, at))
        gaps = add_square(gaps, higher(outside, zero))
    return gaps


@inlined
def _distances(terrain: Terrain, places: Floats, k: int, block: int) -> tuple[Floats, Floats]:
    """The squared distance from places[k] to each half of a block."""
    first = second = spread(0)
    for column in range(places.shape[1]):
        x, at = spread(places[k, column]), (block * places.shape[1] + column) * BLOCK
        first = add_square(first, load(terrain.tiles, at) - x)
        second = add_square(second, load(terrain.tiles, at + LANES) - x)
    return first, second


@inlined
def _hear(terrain: Terrain, state: State, at: int, d: Floats, k: int) -> None:
    """Members of class k note what leaving would save, and the others what joining would cost."""
    labels, own, weight = load(state.labels, at), spread(k), spread(state.weights[k])
    mass, cost = load(terrain.masses, at), load(state.cost, at)
    after = weight + where_equal(labels, own, spread(0) - mass, mass)
    price = d * (weight / higher(after, weight * spread(LEAST_GAIN)))
    saving = price if state.sizes[k] > 1 or state.weights[k] == PINNED else spread(0)
    store(state.saving, at, where_equal(labels, own, saving, load(state.saving, at)))
    store(state.cost, at, where_equal(labels, own, cost, lower(price, cost)))


@bare_kernel
def _announce(terrain: Terrain, state: State) -> None:
    blocks = len(terrain.heaviest)
    for k in range(len(state.centroids)):
        if not state.changed[k]:
            continue
        weight = spread(state.weights[k])
        for first in range(0, blocks, LANES):
            least = _gaps(terrain, state.centroids, k, first)
            least = least * (weight / (weight + load(terrain.heaviest, first)))
            hearing = below(least, load(state.reach, first))
            hearing |= below(spread(0), load(state.members, k * blocks + first))
            state.touched[first // LANES] |= hearing
            while hearing:
                block = first + first_bit(hearing)
                hearing &= hearing - 1
                lower_half, upper_half = _distances(terrain, state.centroids, k, block)
                _hear(terrain, state, block * BLOCK, lower_half, k)
                _hear(terrain, state, block * BLOCK + LANES, upper_half, k)


@inlined
def _two_cheapest(terrain: Terrain, state: State, i: int) -> tuple[int, float, float]:
    """The other class that object i joins at least cost, that cost, and the next."""
    classes, mass, own = len(state.weights), spread(terrain.masses[i]), spread(state.labels[i])
    first = second = where = never = spread(np.inf)
    for at in range(0, classes, LANES):
        d = spread(0)
        for column in range(terrain.points.shape[1]):
            x = spread(terrain.points[i, column])
            d = add_square(d, load(state.columns, column * classes + at) - x)
        weight, numbers = load(state.weights, at), load(state.numbers, at)
        cost = where_equal(numbers, own, never, d * (weight / (weight + mass)))
        second, least = lower(second, higher(first, cost)), lower(cost, first)
        where, first = where_equal(least, first, where, numbers), least
    cheapest = lowest(first)
    k = lowest(where_equal(first, spread(cheapest), where, never))
    return int(k), cheapest, lowest(where_equal(where, spread(k), second, first))


@inlined
def _terms(terrain: Terrain, state: State, i: int, new: int) -> tuple[float, float]:
    """What the error loses and gains if object i moves now, after the round's earlier moves."""
    old, mass = state.labels[i], terrain.masses[i]
    left, joined = state.masses[old], state.masses[new]
    saved = paid = 0.0
    for column in range(terrain.points.shape[1]):
        saved += (left * terrain.points[i, column] - state.sums[old, column]) ** 2
        paid += (joined * terrain.points[i, column] - state.sums[new, column]) ** 2
    rest = max(left - mass, left * LEAST_GAIN)
    return (
        saved * (mass / (left * rest)) if state.sizes[old] > 1 else 0.0,
        paid * (mass / (joined * (joined + mass))) if state.sizes[new] else 0.0,
    )


@inlined
def _count(terrain: Terrain, state: State, i: int, k: int, sign: int) -> None:
    mass = sign * terrain.masses[i]
    state.masses[k] += mass
    state.sizes[k] += sign
    state.members[k, i // BLOCK] += sign
    state.changed[k] = True
    for column in range(terrain.points.shape[1]):
        state.sums[k, column] += mass * terrain.points[i, column]


@inlined
def _move(terrain: Terrain, state: State, i: int, new: int) -> None:
    _count(terrain, state, i, state.labels[i], -1)
    _count(terrain, state, i, new, 1)
    state.labels[i] = new


@inlined
def _highest_cost(state: State, block: int) -> float:
    at = block * BLOCK
    return highest(higher(load(state.cost, at), load(state.cost, at + LANES)))


@bare_kernel
def _round(terrain: Terrain, state: State, is_first: bool) -> float:
    """Returns the fall of the error. The first round's moves are made even if they raise it."""
    _announce(terrain, state)
    for k in range(len(state.changed)):
        state.changed[k] &= is_first
    gain = 0.0
    for word in range(len(state.touched)):
        blocks, state.touched[word] = state.touched[word], 0
        while blocks:
            block = word * LANES + first_bit(blocks)
            blocks &= blocks - 1
            at = block * BLOCK
            doubts = below(load(state.cost, at), load(state.saving, at))
            doubts |= below(load(state.cost, at + LANES), load(state.saving, at + LANES)) << LANES
            while doubts:
                i = at + first_bit(doubts)
                doubts &= doubts - 1
                new, state.cost[i], next_cost = _two_cheapest(terrain, state, i)
                if state.cost[i] < state.saving[i]:
                    saved, paid = _terms(terrain, state, i, new)
                    if is_first or paid < saved * (1 - LEAST_GAIN):
                        _move(terrain, state, i, new)
                        state.cost[i] = next_cost
                        gain += saved - paid
                    else:
                        state.touched[word] |= 1 << block % LANES
            state.reach[block] = _highest_cost(state, block)
    return gain


@bare_kernel
def _fill_empty_classes(terrain: Terrain, state: State) -> float:
    gain = 0.0
    for k in range(len(state.sizes)):
        if state.sizes[k] == 0:
            worst, most = -1, 0.0
            for i in range(len(terrain.points)):
                if state.saving[i] > most and state.sizes[state.labels[i]] > 1:
                    worst, most = i, state.saving[i]
            if worst >= 0:
                gain += _terms(terrain, state, worst, k)[0]
                _move(terrain, state, worst, k)
                state.cost[worst] = 0
    return gain


@bare_kernel
def _publish(state: State, pin: bool) -> None:
    """Changed centroids go to their class's mean, or are pinned where they were put."""
    for k in range(len(state.centroids)):
        if state.changed[k]:
            stays = pin or state.sizes[k] == 0
            state.weights[k] = PINNED if stays else state.masses[k]
            for column in range(state.centroids.shape[1]):
                if not stays:
                    state.centroids[k, column] = state.sums[k, column] / state.masses[k]
                state.columns[column, k] = state.centroids[k, column]


@bare_kernel
def descend_locally(terrain: Terrain, state: State, needed: float) -> float:
    """From centroids that were put elsewhere and marked as changed. Returns the fall of the error.

    Gives up, and leaves the state unfit for use, once a fall of `needed` is out of sight.
    """
    pin = len(state.sizes) > 0  # a literal would compile `_publish` and `_round` twice
    _publish(state, pin)
    gain = _round(terrain, state, pin) + _fill_empty_classes(terrain, state)
    for _ in range(MOST_ROUNDS):
        _publish(state, not pin)
        last = _round(terrain, state, not pin)
        gain += last
        if last == 0 or needed - gain > HOPE * last:
            break
    return gain


@bare_kernel
def refresh(terrain: Terrain, state: State, d: Floats) -> float:
    """Work all out anew from the labels: exact sums and costs, and each object's d.

    Returns the error, which is the sum of mass × d.
    """
    for k in range(len(state.sizes)):
        state.sizes[k], state.masses[k], state.changed[k] = 0, 0, True
        for column in range(state.sums.shape[1]):
            state.sums[k, column] = 0
        for block in range(len(state.reach)):
            state.members[k, block] = 0
    for i in range(len(terrain.points)):
        _count(terrain, state, i, state.labels[i], 1)
        state.cost[i] = np.inf
    _publish(state, len(d) < 0)
    for block in range(len(terrain.tiles)):
        state.reach[block] = np.inf
    _announce(terrain, state)
    for block in range(len(terrain.tiles)):
        state.reach[block] = _highest_cost(state, block)
    error = 0.0
    for i in range(len(terrain.points)):
        d[i] = distance(terrain.points, i, state.centroids, state.labels[i])
        error += terrain.masses[i] * d[i]
    for k in range(len(state.sizes)):
        state.changed[k] = False
    for word in range(len(state.touched)):
        state.touched[word] = 0
    return error


@bare_kernel
def promise(terrain: Terrain, state: State, d: Floats, site: int) -> float:
    """The fall of the error if a further centroid stood on object `site`. `d` is padded."""
    gain = zero = spread(0)
    for first in range(0, len(state.reach), LANES):
        hearing = below(_gaps(terrain, terrain.points, site, first), load(state.reach, first))
        while hearing:
            at = (first + first_bit(hearing)) * BLOCK
            hearing &= hearing - 1
            for half in _distances(terrain, terrain.points, site, at // BLOCK):
                gain = gain + higher(load(d, at) - half, zero) * load(terrain.masses, at)
                at += LANES
    return total(gain)
