import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import silhouette_score

from aco_core import Colony, Params, Table, analyse, load_dataset
from aco_core.analysis.silhouettes import Silhouettes
from aco_core.progress import completed
from aco_core.results.run import Run
from aco_core.results.words import overview
from aco_core.trust.assessment import assess
from aco_core.trust.valley import GAP, valley_strength


def run_of(data, k=None):
    data = (
        load_dataset(data)
        if isinstance(data, str)
        else Table(pd.DataFrame(data).add_prefix("m")).to_dataset()
    )
    colony = Colony(data.points, Params(k or data.k, "bacok+"))
    return Run.of(data, colony.run(), colony.snapshot().pheromone)


@pytest.mark.parametrize(
    ("name", "evidence"),
    [("islands", "separate"), ("clouds", "separate"), ("iris", "partly"), ("overlap", "none")],
)
def test_built_in_sets(name, evidence):
    assert run_of(name).evidence == evidence


@pytest.mark.parametrize("name", ["s4", "a1"])
def test_overlapping_benchmarks_still_stand_apart(data_dir, name):
    assert run_of(name).evidence == "separate"


def test_the_words_say_which_group_stands_apart_by_its_name():
    run = run_of("iris")
    run.given_names[int(run.result.labels[0])] = "small"
    assert run.trust.apart == [run.result.labels[0]]
    assert "“small” stands apart, but groups " in overview(run)


def test_a_shallow_gap_is_not_called_wide():
    noise, side = np.random.default_rng(0).normal(size=(3000, 1)), np.arange(3000)[:, None] % 2
    shallow, wide = (overview(run_of(noise + apart * side, 2)) for apart in (3.3, 7))
    assert "stand apart, but not widely" in shallow and "stand apart: " in wide


def test_two_sets_of_slices():
    points = np.random.default_rng(0).normal(size=(400, 2)) + 30 * (np.arange(400) % 2)[:, None]
    run = run_of(points, 4)
    assert (run.evidence, run.trust.apart, len(run.trust.islands)) == ("partly", [], 2)
    assert "No single group stands apart" in overview(run)


def test_an_even_spread_rarely_shows_a_valley_and_a_small_group_beside_a_large_one_does():
    random = np.random.default_rng(0)
    assert sum(valley_strength(random.uniform(-0.5, 1.5, 60)) >= GAP for _ in range(400)) <= 8
    pairs = (np.r_[random.normal(0, 1, 600), random.normal(7, 1, 25)] / 7 for _ in range(50))
    assert sum(valley_strength(pair) >= GAP for pair in pairs) >= 48


@pytest.mark.parametrize(
    ("points", "k"),
    [
        (np.random.default_rng(0).uniform(size=(6000, 2)), 14),
        (np.random.default_rng(0).normal(size=(500, 50)), 4),
        (np.random.default_rng(0).poisson(1.5, (2000, 2)), 6),
        (
            np.random.default_rng(0).normal(0, 0.3, (3000, 10))
            + np.random.default_rng(1).normal(size=(3000, 1)),
            5,
        ),
    ],
    ids=["cells that narrow at their borders", "gaps that the fit made", "counts", "beads"],
)
def test_what_only_looks_like_a_gap(points, k):
    assert run_of(points.round() if len(points) == 3000 else points, k).evidence == "none"


def test_labels_that_ignore_the_gap_get_no_credit_for_it():
    points = np.random.default_rng(0).normal(size=(200, 2)) + 20 * (np.arange(200) % 2)[:, None]
    labels = (np.arange(200) % 2 ^ (np.arange(200) % 3 == 0)).astype(np.int32)
    trust = completed(assess(points, labels, 2))
    assert (trust.evidence, trust.stability) == ("none", (0, 0))


def test_slices_of_a_round_crowd_do_not_come_back():
    run = run_of(np.random.default_rng(0).normal(size=(300, 6)), 4)
    assert max(run.stability) < 0.5 and "other rows would be cut differently" in overview(run)
    assert "each came back every time" in overview(run_of("islands"))


def test_a_split_that_repeats_one_column_is_said_to():
    random = np.random.default_rng(0)
    frame = pd.DataFrame(
        {"owns": random.choice(["yes", "no"], 300), "age": random.normal(40, 9, 300)}
    )
    run = analyse(frame, k=2)
    assert run.evidence == "none" and "only repeat the values of “owns”" in overview(run)


def test_unrelated_categories_have_no_gap():
    answers = np.random.default_rng(0).choice(["bus", "car", "bike"], (400, 2))
    assert analyse(pd.DataFrame(answers, columns=["to work", "to shops"])).evidence == "none"


def test_a_dominating_column_is_named():
    assert "“proline” has 99% of the spread" in overview(run_of("wine"))
    assert "not scaled" not in overview(run_of("iris")) + overview(run_of("islands"))


def test_too_few_rows_are_named_as_the_cause():
    assert "too few rows to tell" in overview(analyse(b"u\n1.5\n2\n8\n9\n2.5\n"))


def test_a_group_of_two_far_rows_is_no_evidence():
    run = run_of(np.r_[np.random.default_rng(0).normal(size=200), 900, 905][:, None], 2)
    assert run.evidence == "none" and "they may be outliers" in overview(run)


def test_our_silhouette_is_scikit_learns():
    data = load_dataset("glass")
    ours = Silhouettes(data.points).of(data.labels)
    assert ours == pytest.approx(silhouette_score(data.points, data.labels))
