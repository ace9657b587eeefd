from itertools import islice, product

import numpy as np
import pytest
from scipy.stats import binomtest

from aco_core import InputError, Params, cluster, load_dataset
from aco_core.studies import paper_study
from aco_core.studies.presets import SWEEP_PRESETS
from aco_core.studies.recommend import Recommendation
from aco_core.studies.runners import run_study
from aco_core.studies.scores import centroid_index, rate_interval
from aco_core.studies.sweep import Sweep
from aco_core.studies.sweep_file import open_sweep, sweep_bytes

T105 = load_dataset("t105")


def finished(study):
    list(run_study(study, workers=1))
    return study


def test_centroid_index_counts_misplaced_clusters():
    truth = np.array([[0.0], [10], [20]])
    assert centroid_index(truth[::-1] + 1, truth) == 0
    assert centroid_index(np.array([[-1.0], [1], [16]]), truth) == 1


def test_rate_interval_is_wilsons():
    low, high = rate_interval(np.array([0.0, 7, 20]), np.full(3, 20.0))
    expected = [tuple(binomtest(hits, 20).proportion_ci(method="wilson")) for hits in (0, 7, 20)]
    np.testing.assert_allclose(np.column_stack([low, high]), expected, atol=1e-6)


def test_cells_share_their_seeds_and_added_runs_keep_the_old():
    sweep = finished(Sweep(T105, Params(7, "baco"), {"beta": [1, 2], "ants": [3]}, 2, first_seed=5))
    before = sweep.outcomes.copy()
    sweep.extend(3)
    np.testing.assert_array_equal(finished(sweep).outcomes[:, :2], before)
    expected = [
        [cluster(T105.points, 7, "baco", seed, beta=b, ants=3).w for seed in (5, 6, 7)]
        for b in (1, 2)
    ]
    assert sweep.outcomes[:, :, 0].tolist() == expected


def test_a_map_is_filled_coarse_first():
    preset = SWEEP_PRESETS["quick"]
    sweep = Sweep(T105, preset.base, preset.axes, preset.runs)
    first = {
        (sweep.cells[c].params.alpha, sweep.cells[c].params.beta)
        for c, _ in islice(sweep.order(), 16)
    }
    assert first == {(alpha, beta) for alpha in (0, 2, 4, 6) for beta in (0, 2, 4, 6)}
    assert len(set(sweep.order())) == len(list(sweep.order())) == sweep.total


def test_the_full_study_has_the_papers_size():
    assert np.prod([len(values) for values in SWEEP_PRESETS["full"].axes.values()]) == 15_210


def test_a_result_file_reopens_even_if_cut_short():
    sweep = finished(Sweep(T105, Params(7, "baco"), {"rho": [0.1, 0.7], "ants": [2, 3]}, 2))
    opened = open_sweep(sweep_bytes(sweep))
    np.testing.assert_array_equal(opened.outcomes[:, :, :2], sweep.outcomes[:, :, :2])
    assert open_sweep(sweep_bytes(sweep)[:-4]).completed == 7
    assert not opened.attach(load_dataset("iris")) and opened.attach(T105)
    with pytest.raises(InputError, match="damaged"):
        open_sweep(sweep_bytes(sweep) + b"0.3,2,0,1,1,1\n")


def test_sweep_format_1_still_opens():
    opened = open_sweep(
        b'# {"format": "aco-cluster sweep", "version": 1, "data": {"title": "t", "name": null, '
        b'"fingerprint": "f", "reference_w": 2.0}, "settings": {"k": 3, "algorithm": "baco"}, '
        b'"axes": [["beta", [1.0, 2.0]]], "first_seed": 4, "runs": 2}\n'
        b"beta,seed,w,iterations,seconds\n1.0,4,3.0,12,0.1\n2.0,4,2.0,11,0.1\n2.0,5,2.5,11,0.1\n"
    )
    assert opened.summary()[["runs", "hit_rate"]].values.tolist() == [[1, 0], [2, 0.5]]


@pytest.mark.parametrize(("algorithm", "outcome"), [("baco", "better"), ("bacok", "noise")])
def test_a_recommendation_is_confirmed_on_fresh_seeds(algorithm, outcome):
    base = Params(7, algorithm, ants=10, align=False)
    sweep = finished(Sweep(T105, base, {"alpha": [0, 3], "beta": [1, 5, 6]}, 6))
    check = finished(Recommendation(sweep))
    assert check.first_seed >= sweep.runs and check.cells[1].params == base
    assert check.check().finding().outcome == outcome
    advised = check.check().advised
    assert advised == base if outcome == "noise" else advised.alpha == 0 and advised.beta >= 5


def test_a_sweep_of_many_settings_says_which_matter_and_maps_those():
    axes = {"q": [50, 500], "rho": [0.2, 0.8], "beta": [1, 5], "alpha": [0, 3]}
    sweep = finished(Sweep(T105, Params(7, "baco", ants=4), axes, 6))
    assert sweep.varied()[:2] == ["beta", "alpha"]
    assert sweep.verdict().startswith("β makes ") and "hardly matter" in sweep.verdict()


@pytest.mark.parametrize("cell", [(0, 2.5, 0.1, 50), (0.5, 4, 0.5, 250), (2, 6, 0.9, 500)])
def test_the_stored_study_is_whole_and_its_counts_can_be_repeated(cell):
    plan, names = SWEEP_PRESETS["full"], ["alpha", "beta", "rho", "q"]
    hits = paper_study.cells().set_index(names)["hits"]
    assert sorted(hits.index) == list(product(*(plan.axes[name] for name in names)))
    axes = {name: [value] for name, value in zip(names, cell, strict=True)}
    rate = finished(Sweep(T105, plan.base, axes, plan.runs)).summary()["hit_rate"][0]
    assert hits[cell] == round(rate * plan.runs)
