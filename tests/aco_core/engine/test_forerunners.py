"""Each forerunner against its formulas. test_kernels.py compares their two forms."""

import numpy as np
import pytest

from aco_core import Colony, InputError, Params, analyse, cluster, load_dataset, open_run
from aco_core.engine.algorithms import shelokar, trejos
from aco_core.results.exports import pheromone_table
from aco_core.results.saved_run import run_bytes

IRIS = load_dataset("iris")
LINE = [[0.0], [1], [3], [10]]  # I = 15.25


def shares_of_first_class(algorithm, **settings):
    """Of 200 ants' first choices, on ten seeds, where Γ says 3 to 1 and d says 9 to 1."""
    chosen = []
    for seed in range(10):
        params = Params(2, algorithm, ants=200, initial_pheromone=1, **settings)
        colony = Colony([[0.0], [1e-9]], params, seed, init=[[3], [1]])
        colony.swarm.trail[:] = [2, 0]
        colony.swarm.streams = [FirstObjectFirst(stream) for stream in colony.swarm.streams]
        chosen += colony.step_phase().ant_labels[:, 0].tolist()
    return 1 - np.mean(chosen)


class FirstObjectFirst:
    def __init__(self, stream):
        self.stream = stream

    def random(self, out):
        self.stream.random(out=out)
        out[:, 0] = 0


def test_shelokars_ants_follow_the_trail_alone_and_kao_and_chengs_see_too():
    assert shares_of_first_class("shelokar") == pytest.approx(3 / 4, abs=0.03)
    assert shares_of_first_class("kao-cheng", beta=1) == pytest.approx(
        (3 / 9) / (3 / 9 + 1), abs=0.03
    )


@pytest.mark.parametrize("algorithm", ["shelokar", "kao-cheng"])
def test_the_best_five_deposit_by_their_w(algorithm):
    swarm = Colony(LINE, Params(2, algorithm, ants=6, rho=0.1, initial_pheromone=10)).swarm
    swarm.w[:] = 15.25 / np.array([1, 2, 4, 8, 16, 32])
    swarm.labels[:] = [0, 0, 1, 1]
    swarm.labels[[0, 2], 0] = 1
    shelokar.deposit(swarm)
    expected = [[2 + 8 + 16 + 32, 4], [62, 0], [0, 62], [0, 62]]
    np.testing.assert_allclose(swarm.trail + swarm.start_left, 9 + np.array(expected))


def test_only_the_best_ants_change_and_only_for_the_better():
    colony = Colony(IRIS.points, Params(3, "shelokar"))
    changed = 0
    for _ in range(20):
        toured, tried = colony.step_phase(), colony.step_phase()
        moved = (toured.ant_labels != tried.ant_labels).sum(axis=1)
        assert set(np.flatnonzero(moved)) <= set(toured.ant_w.argsort()[:5]) and moved.max() < 9
        assert ((tried.ant_w < toured.ant_w) == (moved > 0)).all()
        changed += tried.moves
        colony.step_phase()
    assert changed > 10


def test_trejos_draws_a_partner_by_trail_and_nearness():
    swarm = Colony(LINE, Params(2, "trejos", alpha=2, beta=1, initial_pheromone=1)).swarm
    swarm.trail[0] = [5, 0, 2, 9]
    wheels = trejos.wheels(swarm)
    # From object 0, d = 1, 9 and 100, and Γ = 1, 3 and 10: all three weigh the same.
    np.testing.assert_allclose(wheels[0] / wheels[0, -1], [0, 1 / 3, 2 / 3, 1], rtol=1e-9)
    spins = np.array([0, 0.3, 0.4, 0.7, 0.999])
    assert trejos.partners(wheels, np.zeros(5, int), spins).tolist() == [1, 1, 2, 3, 3]


def test_trejos_moves_the_partner_into_the_class_of_the_object():
    colony = Colony([[0], [1], [50], [51]], Params(2, "trejos", beta=10))
    colony.swarm.labels[:] = [0, 1, 1, 1]
    labels = colony.step_phase().ant_labels
    assert (labels[:, 2:] == 1).all() and (labels[:, 0] == labels[:, 1]).mean() > 0.7


def test_trejos_marks_pairs_by_b_over_i():
    swarm = Colony(LINE, Params(2, "trejos", ants=2, rho=0.5, initial_pheromone=2)).swarm
    swarm.labels[:], swarm.w[:] = [[0, 0, 0, 1], [1, 1, 0, 0]], [0.2 * 15.25, 0.6 * 15.25]
    trejos.deposit(swarm)
    np.testing.assert_allclose(
        swarm.trail[[0, 3]] + swarm.start_left, [[1.6, 1.6, 1.4, 1], [1, 1, 1.2, 1.6]]
    )


def test_trejos_has_a_limit_on_rows():
    with pytest.raises(InputError, match="at most 2,000 rows; got 2,001"):
        cluster(np.arange(2001.0)[:, None], 2, "trejos")


def test_a_square_trail_is_saved_and_exported_whole_with_rows_of_no_weight():
    frame = IRIS.table.frame.assign(weight=np.arange(150) % 7)
    run = open_run(run_bytes(analyse(frame, 3, algorithm="trejos", weight="weight")))
    assert run.pheromone.shape == (150, 150) and (run.pheromone == run.pheromone.T).all()
    assert list(pheromone_table(run))[:3] == ["row", "row 1", "row 2"]


def test_from_trail_alone_to_sight_to_local_search():
    blind, seeing, searching = (
        cluster(IRIS.points, 3, name, max_iterations=10).w / IRIS.reference_w
        for name in ("shelokar", "kao-cheng", "trejos")
    )
    assert blind > 2 > seeing >= searching == pytest.approx(1)
