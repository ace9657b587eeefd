"""`tune`: which settings matter, the good ranges, the trade-offs, the advice, and its file."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from aco_core import InputError, Params, cluster, load_dataset, tune
from aco_core.cli import execute
from aco_core.studies.advice import Check
from aco_core.studies.effects import effects, effects_on_w
from aco_core.studies.findings import Findings
from aco_core.studies.search import Search
from aco_core.studies.search_file import open_search
from aco_core.studies.space import ranges_for
from aco_core.studies.trials import Outcome

T105, BACO = load_dataset("t105"), Params(7, "baco")
NAMES = ["alpha", "beta", "rho", "q", "ants"]


def played(excess, rules=False, runs=1500, seed=0):
    """A search of a made-up response, with random times."""
    search = Search(T105, BACO, ranges_for(BACO, rules), runs, seed)
    clock = np.random.default_rng()
    while search.next_round():
        for batch in search.batches():
            w = [excess(t.params, np.random.default_rng(t.seed)) for t in batch.trials]
            times = clock.random(len(w))
            w = T105.reference_w * (1 + np.maximum(w, 0))
            search.record(
                batch.slots, [Outcome(a, 10, b, 0) for a, b in zip(w, times, strict=True)]
            )
    return Findings(search)


@pytest.mark.parametrize("seed", range(3))
def test_known_effects_are_recovered(seed):
    random = np.random.default_rng(seed)
    x = pd.DataFrame(random.uniform(-1, 1, (1000, 5)), columns=NAMES)
    # Their variances are 4/3, 1/2, and 1/3 for the pair.
    y = 2 * x["alpha"] + np.cos(np.pi * x["beta"]) + 3**0.5 * x["rho"] * x["ants"]
    found = effects(x, (y + random.normal(0, 0.7, 1000)).to_numpy()[:, None])
    np.testing.assert_allclose([*found.shares.values()], np.array([8, 3, 1, 0, 1]) / 13, atol=0.04)
    assert max(found.good["alpha"]) == pytest.approx(-0.5, abs=0.12)


@pytest.mark.parametrize("misses", [1, 0.3, 0.01])
def test_noise_seldom_matters(misses):
    random = np.random.default_rng(0)
    x = pd.DataFrame(random.random((200, 5)), columns=NAMES)
    noises = 1 + random.random((60, 200, 1)) * (random.random((60, 200, 1)) < misses)
    assert np.mean([effects_on_w(x, w).matter for w in noises]) <= 0.05


def test_a_few_runs_do_not_say_that_a_setting_hardly_matters():
    random = np.random.default_rng(0)
    x = pd.DataFrame(random.random((2000, 2)), columns=NAMES[:2])
    scores = x[["alpha"]].to_numpy() + random.normal(0, 0.3, (2000, 1))
    assert effects(x, scores).sentence().endswith("; β hardly matters.")
    assert effects(x[:50], scores[:50]).sentence().endswith("more runs to judge β.")
    assert effects(x[["beta"]][:50], scores[:50]).sentence().startswith("It would take more runs")


def bowl(params, random):
    lost = (params.beta - 7) ** 2 / 20 + (params.deposit != "rank") / 3
    return 0.1 + lost + random.normal(0, 0.02)


def test_more_runs_go_to_what_looks_good_and_the_ranges_hold_it():
    found = played(bowl, rules=True, runs=800)
    assert list(found.importance)[:2] == ["beta", "deposit"]
    assert sum(found.importance.values()) == pytest.approx(1) and len(found.runs) == 800
    low, high = found.good_ranges["beta"]
    assert 4 < low < 7 < high and found.good_ranges["deposit"] == ("rank",)
    assert found.good_ranges["q"] == (10, 1000)
    assert abs(found.params.beta - 7) <= 0.5 and found.params.deposit == "rank"
    means = found.runs.groupby("stage")["gap"].mean()
    assert means["focus"] < means["survey"] / 3
    checking = found.runs["stage"] == "check"
    assert not {*found.runs["seed"][checking]} & {*found.runs["seed"][~checking]}


def test_times_change_nothing_and_another_seed_does():
    first, again, other = (played(bowl, runs=100, seed=seed).runs for seed in (1, 1, 2))
    assert not first["seconds"].equals(again["seconds"])
    assert first.drop(columns="seconds").equals(again.drop(columns="seconds"))
    assert not {*first["seed"]} & {*other["seed"]}


def test_where_nothing_matters_it_says_so():
    found = played(lambda params, random: 1 + random.random(), runs=400)
    assert found.sentence.startswith("None of these settings matters here: the runs differ by no")
    assert not any(found.importance.values()) and found.params == BACO
    flat = played(lambda *_: 0, runs=100)
    assert flat.sentence.endswith("all end at the same W.")
    assert flat.params.ants < 20 and "as good, for less effort" in flat.advice
    dear = played(lambda params, random: (params.ants < 4) * random.random(), runs=300)
    assert dear.bargain() in dear.advice
    assert bool(dear.bargain()) == (
        dear.trade_offs.query("mean_gap < 1e-6")["ants"].min() < dear.params.ants / 2
    )


def test_the_unbeaten_are_those_that_nothing_beats_on_both():
    rows = played(lambda p, random: 1 / p.ants + random.random() / 9, runs=300).trade_offs
    for row in rows.itertuples():
        is_as_good = (rows["tours"] <= row.tours) & (rows["mean_gap"] <= row.mean_gap)
        assert row.unbeaten == (is_as_good.sum() == 1)
    assert rows["unbeaten"].sum() >= 3


@pytest.mark.slow
def test_on_t105_q_hardly_matters_and_the_advice_holds_on_other_seeds():
    found = tune("t105", algorithm="baco", runs=600, workers=1)
    assert found.importance["q"] < 0.02 and "Q" in found.sentence.partition("; ")[2]
    settings = found.params.choices()
    w = [cluster(T105.points, seed=10**6 + at, **settings).w for at in range(60)]
    assert np.mean(np.isclose(w, T105.reference_w, 1e-6)) >= 0.95


def test_a_file_resumes_from_any_cut_and_the_command_does_the_same(tmp_path, capsys):
    path, few = tmp_path / "s.csv", {"runs": 100, "ranges": {"ants": (1, 3)}, "rho": 0.3}
    whole = tune("tiny", algorithm="baco", file=path, workers=1, **few)
    content, expected = path.read_bytes(), whole.runs.drop(columns="seconds")
    assert "rho" not in whole.importance and whole.params.rho == 0.3
    assert Findings(open_search(path)).params == whole.params
    line = f"tune tiny -a baco --runs 100 --range ants=1:3 --rho 0.3 --workers 1 --json -o {path}"
    for part in (0.2, 0.6, 0.95):
        path.write_bytes(kept := content[: int(part * len(content))])
        assert execute(line.split(), None) == 0
        assert json.loads(capsys.readouterr().out)["importance"] == whole.importance
        assert path.read_bytes().startswith(kept.rpartition(b"\n")[0])
        assert Findings(open_search(path)).runs.drop(columns="seconds").equals(expected)
    with pytest.raises(InputError, match="different runs, seed"):
        tune("tiny", algorithm="baco", file=path, seed=1, **few | {"runs": 200})


def test_a_space_with_two_settings_in_it_is_searched_too():
    fixed = {name: getattr(BACO, name) for name in NAMES[:4]}
    found = tune("tiny", 3, "baco", runs=100, ranges={"ants": (1, 2)}, workers=1, **fixed)
    assert len(found.runs) == 100 and replace(found.params, ants=20, k=7) == BACO


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"algorithm": "kmeans"}, "has no ants"),
        ({"algorithm": "bacok+", "ranges": {"q": (1, 9)}}, "can be searched over alpha"),
        ({"ranges": {"rho": (0, 2)}}, "from 0 to 1"),
        ({"ranges": {"rho": 0.5}}, "a lowest and a highest"),
        ({"runs": 5}, "from 100 to"),
        (dict.fromkeys(NAMES, 1), "All settings are fixed"),
    ],
)
def test_a_wrong_search_is_refused_with_its_cause(given, cause):
    with pytest.raises(InputError, match=cause):
        tune("tiny", **{"algorithm": "baco"} | given)


def test_advice_of_no_trail_says_that_the_trails_settings_mean_nothing():
    check = Check([replace(BACO, alpha=0, q=10), BACO], NAMES, *np.ones((3, 2, 5)))
    assert "ignore the trail, so ρ and Q have no effect" in check.sentences()[0]
    assert "ignore" not in check._replace(settings=[BACO, BACO]).sentences()[0]
