import numpy as np
import pytest
from sklearn.cluster import KMeans
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import check_estimator

from aco_core import AntColonyClustering, cluster, load_dataset


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.SkipTestWarning", "ignore:Only 4 distinct")
def test_passes_scikit_learns_checks():
    outcomes = check_estimator(AntColonyClustering(effort="thorough", ants=4, patience=1))
    assert sum(outcome["status"] == "passed" for outcome in outcomes) > 40


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.SkipTestWarning", "ignore:Only 4 distinct")
def test_the_default_effort_fails_only_the_check_that_kmeans_fails():
    """It wants the same class numbers for shuffled rows, and released seeds fix those."""
    outcomes = check_estimator(AntColonyClustering(), on_fail=None)
    failed = {outcome["check_name"] for outcome in outcomes if outcome["status"] == "failed"}
    assert failed == {"check_sample_weight_equivalence_on_dense_data"}


def test_weights_count_as_in_kmeans():
    points, weights = load_dataset("wine").points, np.arange(178) % 4 * 1.5
    model = AntColonyClustering(3, random_state=0).fit(points, sample_weight=weights)
    peer = KMeans(3, init=model.cluster_centers_, tol=0).fit(points, sample_weight=weights)
    np.testing.assert_allclose(model.cluster_centers_, peer.cluster_centers_)
    assert model.inertia_ == pytest.approx(peer.inertia_)
    assert model.score(points, sample_weight=weights) == pytest.approx(-peer.inertia_)


def test_in_a_pipeline():
    points = load_dataset("wine").points
    pipeline = make_pipeline(StandardScaler(), AntColonyClustering(3, random_state=5)).fit(points)
    model, expected = pipeline[-1], cluster(pipeline[0].transform(points), 3, "bacok+", 5)
    np.testing.assert_array_equal(model.labels_, expected.labels)
    np.testing.assert_array_equal(pipeline.predict(points), model.labels_)
    assert model.inertia_ == pytest.approx((pipeline.transform(points).min(axis=1) ** 2).sum())
    assert model.inertia_ == pytest.approx(-pipeline.score(points))


def test_init_is_where_every_ant_sets_out():
    points = load_dataset("islands").points
    model = AntColonyClustering(6, algorithm="kmeans", init=points[:6]).fit(points)
    peer = KMeans(6, init=points[:6], tol=0).fit(points)
    np.testing.assert_array_equal(model.labels_, peer.labels_)
    assert model.inertia_ == pytest.approx(peer.inertia_)
    with pytest.raises(ValueError, match=r"starting centroids; got 'k-means\+\+'"):
        AntColonyClustering(6, init="k-means++").fit(points)
