"""`compare`: its runs, its statistics, equal effort and its exports."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import wilcoxon
from sklearn.cluster import KMeans

from aco_core import InputError, Variant, __version__, analyse, cluster, compare, load_dataset
from aco_core.cli import execute
from aco_core.engine.settings import SETTINGS
from aco_core.studies.contenders import contender_of, parse_contender
from benchmarks.false_differences import CASES, are_called_different

GLASS = load_dataset("glass")
FEW = {"algorithm": "baco", "ants": 3}


def test_every_run_can_be_repeated_from_its_row():
    mine = Variant("idle", after_update=lambda trail: trail)
    contenders = {"keen": FEW | {"beta": 6, "seed": 50}, "mine": mine, "km": "kmeans"}
    runs = compare(["iris", "glass"], contenders, runs=2, seed=7, workers=1).runs
    assert runs["seed"].tolist() == [50, 51, 7, 8, 7, 8] * 2 and {*runs["version"]} == {__version__}
    for row in runs.to_dict("records"):
        settings = {name: row[name] for name in (*SETTINGS, "align") if not pd.isna(row[name])}
        algorithm = mine if row["algorithm"] == "idle" else row["algorithm"]
        points = load_dataset(row["data"]).points
        again = cluster(points, algorithm=algorithm, seed=row["seed"], **settings)
        assert (again.w, again.iterations * settings.get("ants", 1)) == (row["w"], row["tours"])


def test_the_statistics_are_scipys_on_the_exported_runs(tmp_path):
    flags = "--algorithms kmeans,kmeans++ --contender a:algorithm=baco,ants=3,beta=6 --workers 1"
    files = ["--all-runs", str(tmp_path / "r.csv"), "--tests", str(tmp_path / "t.csv")]
    assert execute(["compare", "iris", "glass", "--runs", "16", *flags.split(), *files], None) == 0
    runs, tests = (pd.read_csv(tmp_path / name) for name in ("r.csv", "t.csv"))
    gaps = runs.pivot(index=["data", "seed"], columns="contender", values="gap")
    for row in tests.itertuples():
        leads = gaps.loc[row.data, row.worse] - gaps.loc[row.data, row.better]
        assert row.p == pytest.approx(wilcoxon(leads[leads != 0]).pvalue)
        assert (row.wins, row.losses) == ((leads > 0).sum(), (leads < 0).sum())
        assert row.difference == pytest.approx(leads.mean())
    tests = tests.sort_values("p")
    corrected = (tests["p"] * np.arange(6, 0, -1)).cummax().clip(upper=1)
    np.testing.assert_allclose(tests["p_holm"], corrected)
    assert tests["differs"].tolist() == (corrected < 0.01).tolist() and tests["differs"].any()


@pytest.mark.slow
def test_identical_contenders_on_other_seeds_are_seldom_called_different():
    assert sum(are_called_different(*CASES[0], number) for number in range(40)) <= 2


def test_restarted_k_means_is_scikit_learns():
    (w,) = compare(GLASS, "kmeans++", runs=1, seed=3, workers=1).runs["w"]
    model = KMeans(6, n_init=10, tol=0, random_state=3).fit(GLASS.points)
    assert w == pytest.approx(model.inertia_ / len(GLASS.points), 1e-12)


def test_with_equal_tours_k_means_gets_its_restarts():
    contenders = {"km": "kmeans", "ants": {"ants": 10}}
    plain, equal = (compare(GLASS, contenders, runs=5, equal=e, workers=1) for e in (None, "tours"))
    budget = plain.runs[plain.runs["contender"] == "ants"]["tours"].median()
    runs = equal.runs
    assert runs["tours"].between(budget - 9, budget).all() and {*runs["budget_tours"]} == {budget}
    assert (runs["starts"][:5] > 5).all() and (runs["w"][:5] < plain.runs["w"][:5]).all()
    again = compare(GLASS, contenders, runs=5, equal=int(budget), workers=1)
    assert again.runs["w"].tolist() == runs["w"].tolist()


def test_with_equal_time_every_run_uses_its_budget():
    runs = compare("tiny", ["kmeans", "bacok"], runs=2, equal="seconds", workers=1).runs
    assert len(runs) == 4 and (runs["seconds"] >= runs["budget_seconds"]).all()


def test_the_convergence_is_the_median_of_the_runs_histories():
    curve = compare(GLASS, {"few": FEW}, runs=5, workers=1).convergence
    histories = [cluster(GLASS.points, 6, seed=seed, **FEW).history[:, 0] for seed in range(5)]
    for row in curve.itertuples():
        w = [history[: int(row.tours // 3)][-1] for history in histories]
        expected = np.quantile(w, [0.25, 0.5, 0.75]) / GLASS.reference_w - 1
        np.testing.assert_allclose([row.low, row.median, row.high], expected, 1e-9)
    assert curve["tours"].iloc[[0, -1]].tolist() == [3, 3 * max(map(len, histories))]


def test_own_data_and_names_that_look_like_latex():
    points = load_dataset("tiny").points
    sets = [points, analyse(pd.DataFrame(points, columns=["a", "b"]), 2)]
    found = compare(sets, {r"50% & \input{x}_α": "kmeans"}, k=3, runs=1, workers=1)
    assert found.runs["k"].tolist() == [3, 3]
    assert r"& 50\% \& \textbackslash{}input\{x\}\_$\alpha$ &" in found.latex


@pytest.mark.parametrize(
    "given",
    ["bacok+", "thorough", "max-min", {"algorithm": "kmeans++", "seed": 4}, FEW | {"align": False}],
)
def test_a_contender_reads_back_as_it_was_spelled(given):
    for contender in (contender_of(given), contender_of(given, "a: b=1, c")):
        assert parse_contender(contender.spelled()) == contender


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"contenders": ["baco", {"algorithm": "baco", "beta": 1}]}, "are called “BACO”"),
        ({"contenders": {"x": {"bta": 1}}}, "no setting 'bta'"),
        ({"contenders": {"x": {"k": 2}}}, "K belongs to the data"),
        ({"contenders": {"x": 3}}, "A contender is"),
        ({"equal": "effort"}, "tours, seconds"),
        ({"equal": 5}, "takes 20 tours"),
        ({"data": [[0, 1], [2, 3]]}, "such as k=3"),
        ({"data": "irs"}, "neither a file nor a set"),
    ],
)
def test_a_wrong_comparison_is_refused_with_its_cause(given, cause):
    with pytest.raises(InputError, match=cause):
        compare(**{"data": "tiny"} | given)
