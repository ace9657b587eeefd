"""The stand-ins for SciPy give its very numbers, or a link would mean two runs."""

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from aco_core.engine import without_scipy


@pytest.mark.parametrize("columns", [1, 2, 4, 13, 40])
def test_distances(columns):
    points, centroids = np.split(np.random.default_rng(columns).normal(size=(60, columns)), [50])
    expected = cdist(points, centroids, "sqeuclidean")
    found = without_scipy.squared_distances(points, centroids)
    np.testing.assert_allclose(found, expected, rtol=1e-15)


@pytest.mark.parametrize("distinct_costs", [1, 2, 4, 10**9])
def test_the_assignment_is_scipys_even_among_ties(distinct_costs):
    random = np.random.default_rng(0)
    for k in [1, 2, 3, 5, 12, 30] * 30:
        costs = random.integers(distinct_costs, size=(k, k)) / 7
        assert without_scipy.assignment(costs).tolist() == linear_sum_assignment(costs)[1].tolist()
