"""The paper's equations on cases small enough to check by hand, in both forms of the loops."""

import numpy as np
import pytest
from scipy.stats import chisquare

from aco_core import Colony, Params
from aco_core.engine import kernels, plain

both = pytest.mark.parametrize("loops", [plain, kernels], ids=["numpy", "numba"])


def one_tour(loops, points, pheromone, alpha, beta, draws, centroids, greed=0.0):
    points, centroids = np.array(points, float), np.array(centroids, float)
    ants, n = len(centroids), len(points)
    weights = np.empty_like(pheromone)
    loops.trail_weights(pheromone, 0.0, alpha, weights)
    labels, visibility, w = np.zeros((ants, n), np.int32), np.zeros((ants, n)), np.zeros(ants)
    loops.tour(
        points, weights, beta, 1.0, np.array(draws), centroids, labels, visibility, w, None, greed
    )
    return labels, visibility, centroids, w


# Objects at 0, 4 and 10; centroids at 1 and 8; α = β = 1.
# step 1 picks 4:  d = (9, 16),  τ = (1, 2): weights 1/9 and 2/16, p = (8/17, 9/17). 0.4 → class 0,
#     whose centroid becomes 4.
# step 2 picks 10: d = (36, 4),  τ = (3, 1): weights 3/36 and 1/4, p = (1/4, 3/4). 0.3 → class 1,
#     whose centroid becomes 10.
# step 3 picks 0:  d = (16, 100), τ = (1, 1): p = (25/29, 4/29). 0.8 → class 0, centroid (4 + 0)/2.
POINTS, CENTROIDS = [[0], [4], [10]], [[[1], [8]]]
PHEROMONE = np.array([[1.0, 1], [1, 2], [3, 1]])
DRAWS = [[[0.5, 0.4], [0.9, 0.3], [0.0, 0.8]]]


def test_probabilities_follow_equation_2():
    steps = list(
        plain.visits(
            np.array(POINTS, float), PHEROMONE, 1, 1, np.array(DRAWS), np.array(CENTROIDS, float)
        )
    )
    assert [step.objects[0] for step in steps] == [1, 2, 0]
    np.testing.assert_allclose([s.distances[0] for s in steps], [[9, 16], [36, 4], [16, 100]])
    expected = [[8 / 17, 9 / 17], [1 / 4, 3 / 4], [25 / 29, 4 / 29]]
    np.testing.assert_allclose([step.probabilities[0] for step in steps], expected)


@both
def test_tour_and_deposit_by_hand(loops):
    labels, visibility, centroids, w = one_tour(
        loops, POINTS, PHEROMONE, 1.0, 1.0, DRAWS, CENTROIDS
    )
    assert labels.tolist() == [[0, 0, 1]]
    assert centroids.tolist() == [[[2], [10]]]
    assert w[0] == pytest.approx((4 + 4 + 0) / 3)
    trail = np.zeros((3, 2))
    loops.deposit(trail, labels, visibility, 0.5 * 144)
    np.testing.assert_allclose(trail, [[72 / 16, 0], [72 / 9, 0], [0, 72 / 4]])


def test_evaporation_and_intensification():
    colony = Colony(POINTS, Params(k=2, ants=3, rho=0.25, q=8, initial_pheromone=2), seed=1)
    toured = colony.step_phase()
    assert (toured.pheromone == 2).all()
    dropped = np.zeros((3, 2))
    for labels, visibility in zip(toured.ant_labels, colony.swarm.visibility, strict=True):
        dropped[[0, 1, 2], labels] += 8 * visibility
    evaporated = colony.step_phase().pheromone
    np.testing.assert_allclose(evaporated, 0.75 * 2 + 0.25 * dropped)
    extra = colony.step_phase().pheromone - evaporated
    np.testing.assert_allclose(extra, np.eye(2)[toured.best_labels] * 8 / toured.best_w, atol=1e-9)


@both
@pytest.mark.parametrize(("alpha", "beta"), [(0.25, 2.5), (1.3, 0.7), (0.0, 0.0), (2.0, 1.75)])
def test_roulette_frequencies(loops, alpha, beta):
    ants, spots = 20_000, np.linspace(1, 1.6, 7)
    pheromone = np.array([[1.0, 2, 3, 1, 5, 2, 4]])
    draws = np.random.default_rng(0).random((ants, 1, 2))
    centroids = np.tile(spots[:, None], (ants, 1, 1))
    labels = one_tour(loops, [[0]], pheromone, alpha, beta, draws, centroids)[0]
    weights = pheromone[0] ** alpha * (1 / spots**2) ** beta
    counts = np.bincount(labels[:, 0], minlength=7)
    assert chisquare(counts, ants * weights / weights.sum()).pvalue > 0.001


@both
def test_hartigan_finds_a_move_that_kmeans_cannot(loops):
    points = np.array([[0.0], [2], [3.5]])
    centroids, labels, w = np.array([[[1.0], [3.5]]]), np.array([[0, 0, 1]], np.int32), np.zeros(1)
    loops.descend(points, centroids, labels, w, False, None)
    assert (labels.tolist(), w[0]) == ([[0, 0, 1]], pytest.approx(2 / 3))
    loops.descend(points, centroids, labels, w, True, None)
    assert (labels.tolist(), w[0]) == ([[0, 1, 1]], pytest.approx(1.125 / 3))
