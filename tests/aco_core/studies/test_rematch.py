import pytest
from scipy.stats import binomtest

from aco_core import Params, cluster, load_dataset
from aco_core.engine.changes import Change
from aco_core.studies.rematch import Rematch
from aco_core.studies.scores import could_be_chance, is_hit
from aco_core.studies.study import Cell
from aco_core.studies.trials import run_trials

DATA = load_dataset("islands")
KMEANS = Cell(DATA, Params(6, "kmeans"))


def played(*cells):
    rematch = Rematch(cells)
    for batch in rematch.batches():
        rematch.record(batch.slots, run_trials(batch.data.points, None, batch.trials))
    return rematch


def test_both_settings_are_counted_on_the_same_seeds():
    hits = sum(is_hit(cluster(DATA.points, 6, "kmeans", s).w, DATA.reference_w) for s in range(20))
    sentence = played(KMEANS, Cell(DATA, Params(6))).sentence()
    assert sentence.startswith(f"20 of 20 seeds hit the best known W now, and {hits} of 20 before")
    assert "typically" in sentence and "Chance" not in sentence


def test_a_small_difference_is_called_chance():
    rematch = played(*(Cell(DATA, Params(6, "baco", ants=3, beta=beta)) for beta in (2.5, 2.75)))
    assert rematch.sentence().endswith("Chance could explain that.")


def test_a_start_and_changes_in_mid_run_count():
    start, changes = tuple(map(tuple, DATA.points[:6])), (Change(4, "alpha", 5),)
    rematch = played(Cell(DATA, Params(6, "baco"), changes=changes, init=start))
    for seed in (0, 7):
        expected = cluster(DATA.points, 6, "baco", seed, changes=changes, init=start)
        assert rematch.outcomes[0, seed, :2].tolist() == [expected.w, expected.iterations]


def test_another_k_is_not_scored_against_this_one():
    sentence = played(Cell(DATA, Params(2)), Cell(DATA, Params(6))).sentence()
    assert sentence == "20 of 20 seeds hit the best W for their K now, and 20 of 20 before."


@pytest.mark.parametrize("seeds", [1, 6, 20, 2000])
def test_the_sign_test_is_scipys(seeds):
    for wins in range(0, seeds + 1, 1 + seeds // 21):
        assert could_be_chance(wins, seeds - wins) == (binomtest(wins, seeds).pvalue > 0.05)
