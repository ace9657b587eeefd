from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from aco_core import Colony, Params, cluster
from aco_core.engine.algorithm import algorithm_names
from aco_core.engine.settings import SETTINGS, TUNABLE
from aco_core.studies.scores import inertias

pytestmark = pytest.mark.filterwarnings("error")
CLOUD = np.random.default_rng(0).normal(size=(24, 2)) + np.repeat([0, 5, 9], 8)[:, None]
DATA = {
    "plain": CLOUD,
    "duplicates": np.repeat(CLOUD[::5], 5, axis=0),
    "huge": CLOUD * 1e12,
    "minute": CLOUD * 1e-12,
    "far from zero": CLOUD + 1.7e9,
}


def check_run(points, params, backend="auto"):
    before = points.copy()
    colony, best = Colony(points, params, seed=1, backend=backend), np.inf
    while not colony.done:
        now = colony.step_phase()
        assert now.best_w <= best
        assert np.isfinite(now.pheromone).all() and (now.pheromone >= 0).all()
        assert np.isfinite(now.centroids).all()
        best = now.best_w
    result = colony.result()
    within, between, total = inertias(points, result.labels)
    noise = 1e-12 * total
    assert within + between == pytest.approx(total, rel=1e-9, abs=0)
    assert (result.w, result.b) == pytest.approx((within, between), rel=1e-9, abs=noise)
    assert result.w <= best + noise
    assert set(result.labels) == set(range(params.k))
    np.testing.assert_array_equal(points, before)


@pytest.mark.parametrize("name", DATA)
@pytest.mark.parametrize("algorithm", algorithm_names())
@pytest.mark.slow
def test_every_corner_of_the_sliders(name, algorithm):
    ranges = [(SETTINGS[setting].low, SETTINGS[setting].high) for setting in TUNABLE]
    for corner in product(*ranges):
        values = dict(zip(TUNABLE, corner, strict=True))
        check_run(DATA[name], Params(4, algorithm, max_iterations=3, **values))


@settings(max_examples=100)
@given(st.data(), st.sampled_from(list(algorithm_names())), st.sampled_from(["numba", "numpy"]))
def test_small_tables_full_of_ties(data, algorithm, backend):
    p = data.draw(st.integers(1, 3))
    row = st.lists(st.sampled_from([0, 0.1, 1, -3, 1e6]), min_size=p, max_size=p)
    points = np.array(data.draw(st.lists(row, min_size=1, max_size=12)), float)
    k = data.draw(st.integers(1, len(np.unique(points, axis=0))))
    rho, beta = data.draw(st.sampled_from([0, 0.5, 1])), data.draw(st.sampled_from([0, 2.5, 10]))
    check_run(points, Params(k, algorithm, rho=rho, beta=beta, ants=3, patience=2), backend)


@pytest.mark.parametrize("scale", [2.0**40, 2.0**-40])
def test_bacok_plus_is_free_of_units(scale):
    usual, scaled = (cluster(CLOUD * factor, 5, "bacok+") for factor in (1, scale))
    np.testing.assert_array_equal(usual.labels, scaled.labels)
    np.testing.assert_allclose(usual.history * scale**2, scaled.history)
