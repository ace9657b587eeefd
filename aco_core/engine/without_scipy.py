"""The engine's two calls of SciPy in NumPy alone, for a browser, where SciPy has no wheel."""

from __future__ import annotations

import math

import numpy as np

from aco_core.arrays import Floats, Indices


def squared_distances(points: Floats, centroids: Floats) -> Floats:
    """Summed column by column, which rounds as SciPy does."""
    distances = np.zeros((len(points), len(centroids)))
    for own, others in zip(np.transpose(points), np.transpose(centroids), strict=True):
        distances += (own[:, None] - others) ** 2
    return distances


def assignment(costs: Floats) -> Indices:
    """Each row's column in the cheapest pairing, by shortest augmenting paths.

    Among equally cheap pairings it takes SciPy's, so that a seed gives the same run.

    >>> assignment(np.array([[1.0, 2.0], [1.0, 5.0]])).tolist()
    [1, 0]
    """
    table, (rows, columns) = costs.tolist(), costs.shape
    row_prices, column_prices = [0.0] * rows, [0.0] * columns
    column_of, row_of = [-1] * rows, [-1] * columns
    for new_row in range(rows):
        lengths, came_from = [math.inf] * columns, [-1] * columns
        waiting, reached = list(reversed(range(columns))), []
        row, length = new_row, 0.0
        while row >= 0:
            place, shortest = 0, math.inf
            for at, column in enumerate(waiting):
                by_row = length + table[row][column] - row_prices[row] - column_prices[column]
                if by_row < lengths[column]:
                    lengths[column], came_from[column] = by_row, row
                is_free = row_of[column] < 0
                if lengths[column] < shortest or (is_free and lengths[column] == shortest):
                    place, shortest = at, lengths[column]
            reached.append(waiting[place])
            waiting[place] = waiting[-1]
            waiting.pop()
            row, length = row_of[reached[-1]], shortest

        row_prices[new_row] += length
        for column in reached[:-1]:
            row_prices[row_of[column]] += length - lengths[column]
            column_prices[column] -= length - lengths[column]
        column = reached[-1]
        while column >= 0:
            row = row_of[column] = came_from[column]
            column_of[row], column = column, column_of[row]
    return np.array(column_of, np.intp)
