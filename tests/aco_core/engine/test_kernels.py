"""The compiled loops against the plain ones, on the same random numbers."""

import os
import subprocess
import sys

import numba
import numpy as np
import pytest

from aco_core import Colony, Params, cluster, load_dataset
from aco_core.engine.algorithm import algorithm_names
from aco_core.engine.kernels.common import kernel, lesser


@pytest.mark.parametrize("algorithm", algorithm_names())
@pytest.mark.parametrize(
    ("p", "k", "alpha", "beta"),
    [(1, 2, 0.25, 2.5), (2, 13, 1.1, 3.3), (3, 4, 0, 6), (9, 8, 2.75, 1.25), (40, 5, 10, 9.75)],
)
def test_every_phase_agrees(algorithm, p, k, alpha, beta):
    random = np.random.default_rng(p)
    points = (
        random.normal(size=(200, p)) + 3 * random.normal(size=(6, p))[random.integers(6, size=200)]
    )
    params = Params(k, algorithm, alpha, beta, ants=4, max_iterations=4)
    fast, slow = (Colony(points, params, 3, backend=name) for name in ("numba", "numpy"))
    while not fast.done:
        ours, theirs = fast.step_phase(), slow.step_phase()
        np.testing.assert_array_equal(ours.ant_labels, theirs.ant_labels)
        np.testing.assert_array_equal(ours.best_labels, theirs.best_labels)
        np.testing.assert_allclose(ours.centroids, theirs.centroids, atol=1e-10)
        np.testing.assert_allclose(ours.ant_w, theirs.ant_w, rtol=1e-10)
        np.testing.assert_allclose(ours.pheromone, theirs.pheromone, rtol=1e-6)
    assert slow.done
    assert fast.result().w == slow.result().w


@pytest.mark.parametrize("name", ["islands", "tiny", "iris"])
@pytest.mark.parametrize("algorithm", algorithm_names())
@pytest.mark.slow
def test_whole_runs_agree_on_the_sets_a_starting_server_runs_plain(name, algorithm):
    data = load_dataset(name)
    for seed in range(2):
        fast, slow = (
            cluster(data.points, data.k, algorithm, seed, backend=b, max_iterations=40)
            for b in ("numba", "numpy")
        )
        assert (fast.labels.tolist(), fast.steps) == (slow.labels.tolist(), slow.steps)


@pytest.mark.parametrize("algorithm", ["bacok", "bacok+"])
def test_bounds_skip_no_move_with_many_classes(algorithm):
    points = np.random.default_rng(0).random((1500, 2))
    fast, slow = (
        cluster(points, 60, algorithm, backend=name, ants=2, max_iterations=2)
        for name in ("numba", "numpy")
    )
    np.testing.assert_array_equal(fast.labels, slow.labels)


def test_runs_without_numba():
    code = (
        "import sys; sys.modules['numba'] = None\n"
        "from aco_core import cluster, load_dataset\n"
        "print(repr(cluster(load_dataset('tiny').points, 3).w))"
    )
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    printed = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)
    assert float(printed) == cluster(load_dataset("tiny").points, 3).w


@pytest.mark.parametrize("damaged", ["*.nbi", "*.nbc"])
def test_a_damaged_cache_is_compiled_again(damaged, tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))

    def fresh_kernel():
        compiled = kernel(lesser.py_func)
        assert compiled(1.0, 2.0) == 1
        return sum(compiled.stats.cache_hits.values())

    assert (fresh_kernel(), fresh_kernel()) == (0, 1)
    for content in (b"", b"\x80\x05nonsense"):
        next(tmp_path.rglob(damaged)).write_bytes(content)
        assert (fresh_kernel(), fresh_kernel()) == (0, 1)
