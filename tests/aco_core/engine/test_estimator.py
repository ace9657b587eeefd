import numpy as np
import pytest
from sklearn.cluster import KMeans
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import check_estimator

from aco_core import AntColonyClustering, cluster, load_dataset


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.SkipTestWarning")
def test_passes_scikit_learns_checks():
    outcomes = check_estimator(AntColonyClustering())
    assert sum(outcome["status"] == "passed" for outcome in outcomes) > 40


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
