"""The values to reach. benchmarks/engine.py measures the rates behind them."""

import numpy as np
import pytest

from aco_core import cluster, load_dataset
from aco_core.datasets.entries import CATALOGUE, DOWNLOADED_SETS, PAPER_SETS
from aco_core.studies.scores import centroid_index, is_hit

pytestmark = pytest.mark.slow


def loaded(name, request):
    if name in DOWNLOADED_SETS:
        request.getfixturevalue("data_dir")
    return load_dataset(name)


@pytest.mark.parametrize("name", PAPER_SETS)
def test_published_bacok_reaches_the_reference_within_20_seeds(name, request):
    data = loaded(name, request)
    results = (cluster(data.points, data.k, seed=seed, align=False) for seed in range(20))
    best = next(result for result in results if is_hit(result.w, data.reference_w))
    assert best.w == pytest.approx(data.reference_w, rel=1e-6)
    if name in DOWNLOADED_SETS:
        published = list(request.getfixturevalue("data_dir").glob(f"published-centroids/{name}-*"))
        truth = np.loadtxt(published[0]) if published else data.true_centroids
        assert centroid_index(best.centroids, truth) == 0


@pytest.mark.parametrize("name", ["iris", "wine", "glass"])
def test_baco_alone_is_clearly_weaker(name):
    data = load_dataset(name)
    baco, bacok = (
        sum(
            is_hit(cluster(data.points, data.k, a, s, align=False).w, data.reference_w)
            for s in range(20)
        )
        for a in ("baco", "bacok")
    )
    assert baco <= 8 and bacok >= 17


@pytest.mark.parametrize("name", [name for name, entry in CATALOGUE.items() if entry.reference_w])
def test_bacok_plus_ends_at_each_reference(name, request):
    data = loaded(name, request)
    for seed in range(3):
        assert cluster(data.points, data.k, "bacok+", seed).w == pytest.approx(
            data.reference_w, rel=1e-6
        )
