import numpy as np
import pytest
from scipy import sparse

from aco_core import Colony, InputError, Params, cluster, load_dataset
from aco_core.engine.algorithm import algorithm_names
from aco_core.engine.partition import nearest
from aco_core.studies.scores import inertias

IRIS = load_dataset("iris").points
COUNTS = np.random.default_rng(0).integers(0, 6, 150) * np.repeat([1, 1, 8], 50)


@pytest.mark.parametrize("algorithm", algorithm_names())
def test_w_and_inertia_are_those_of_repeated_rows(algorithm):
    result = cluster(IRIS, 4, algorithm, sample_weight=COUNTS)
    w, _, inertia = inertias(IRIS.repeat(COUNTS, axis=0), result.labels.repeat(COUNTS))
    assert (result.w, result.inertia) == pytest.approx((w, inertia))
    idle = COUNTS == 0
    np.testing.assert_array_equal(result.labels[idle], nearest(IRIS[idle], result.centroids))


@pytest.mark.parametrize("effort", ["default", "thorough"])
def test_the_search_finds_what_it_finds_on_repeated_rows(effort):
    weighted = cluster(IRIS, 3, "bacok+", sample_weight=COUNTS, effort=effort)
    repeated = cluster(IRIS.repeat(COUNTS, axis=0), 3, "bacok+", effort=effort)
    assert weighted.w == pytest.approx(repeated.w)
    assert (
        weighted.w
        < 0.99
        * inertias(IRIS.repeat(COUNTS, axis=0), cluster(IRIS, 3, "bacok+").labels.repeat(COUNTS))[0]
    )


def test_equal_weights_are_no_weights():
    plain, weighted = (cluster(IRIS, 7, "bacok+", sample_weight=w) for w in (None, [0.3] * 150))
    np.testing.assert_array_equal(plain.labels, weighted.labels)


@pytest.mark.parametrize("algorithm", algorithm_names())
@pytest.mark.parametrize(("p", "k"), [(2, 5), (9, 25)])
def test_both_forms_agree(algorithm, p, k):
    random = np.random.default_rng(p)
    points, weights = random.normal(size=(200, p)), random.lognormal(0, 2, 200)
    weights[::9] = 0
    params = Params(k, algorithm, ants=3, max_iterations=3)
    fast, slow = (
        Colony(points, params, backend=name, sample_weight=weights) for name in ("numba", "numpy")
    )
    while not fast.done:
        ours, theirs = fast.step_phase(), slow.step_phase()
        np.testing.assert_array_equal(ours.ant_labels, theirs.ant_labels)
        np.testing.assert_allclose(ours.ant_w, theirs.ant_w, rtol=1e-9)
        assert ours.pheromone.shape == (200, 200 if params.description.has_pair_trail else k)


@pytest.mark.parametrize(
    ("weights", "message"),
    [
        ([1, 2], "one number for each of the 3 rows"),
        ([1, -2, 1], "row 2 is -2"),
        ([1, 1, np.nan], "row 3 is nan"),
        ([0, 0, 0], "Every weight is zero"),
        (["a", "b", "c"], "must be numbers"),
        ([0, 0, 1], "only 1 distinct row"),
    ],
)
def test_wrong_weights_are_refused(weights, message):
    with pytest.raises(InputError, match=message):
        cluster([[1], [2], [3]], 2, sample_weight=weights)


def test_sparse_input_is_refused_by_name():
    with pytest.raises(InputError, match=r"Sparse input .* \.toarray\(\)"):
        cluster(sparse.csr_array(IRIS), 3)
