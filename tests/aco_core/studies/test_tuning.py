"""Tuning on one's own data: the reference, the contenders, and the recommendation."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import friedmanchisquare

from aco_core import InputError, Params, cluster, load_dataset, read_table
from aco_core.cli import execute
from aco_core.progress import completed
from aco_core.studies import contest
from aco_core.studies.identity import engine_version
from aco_core.studies.pilot import pilot
from aco_core.studies.recommend import Recommendation
from aco_core.studies.result_file import sole_writer
from aco_core.studies.runners import run_study
from aco_core.studies.sweep import Sweep
from aco_core.studies.sweep_file import open_sweep, sweep_bytes
from aco_core.studies.trials import Outcome

ROOT = Path(__file__).parents[3]
RANDOM = np.random.default_rng(0)
OWN = read_table(load_dataset("t105").table.frame.to_csv(index=False).encode()).to_dataset()


def finished(study):
    list(run_study(study, workers=1))
    return study


def played(study, outcome_of):
    """Completed with given W and hundreds of tours in place of real runs, and with random times."""
    for cell, run in list(study.order()):
        params = study.cells[cell].params
        w, tours = outcome_of(params, run)
        study.record(
            [(cell, run)], [Outcome(w, 100 * tours / params.ants, RANDOM.random(), np.nan)]
        )
    return study


def test_the_reference_comes_from_a_thorough_search():
    sweep = finished(Sweep(OWN, Params(7, "baco", ants=2), {"beta": [0, 1]}, 2))
    assert sweep.reference_w == cluster(OWN.points, 7, effort="thorough").w < 0.9 * sweep.best_w()
    assert not sweep.summary()["hit_rate"].any()
    assert open_sweep(sweep_bytes(sweep)).reference_w == sweep.reference_w


def test_a_released_file_resumes_and_gains_the_reference(tmp_path, capsys):
    path = shutil.copy(Path(__file__).with_name("format-1.sweep"), tmp_path)
    old = open_sweep(path)
    assert (old.completed, old.total, old.reference_w) == (12, 12, old.best_w())
    flags = "-k 4 -a baco --ants 3 --vary beta=2,6 --vary alpha=0,0.5 --runs 4 --workers 1 -o"
    assert execute(["sweep", str(ROOT / "sample_data/wine.csv"), *flags.split(), path], None) == 0
    assert "12 from before" in capsys.readouterr().out
    new = open_sweep(path)
    np.testing.assert_array_equal(new.outcomes[:, :3], old.outcomes)
    assert (new.completed, new.total) == (16, 16) and new.searched_w <= old.best_w() * (1 + 1e-9)


def test_only_contenders_get_more_runs_and_a_file_keeps_them():
    sweep = Sweep(OWN, Params(7, "baco", ants=3), {"beta": [0, 0.5, 3.5, 4]}, 6)
    finished(sweep).add_runs(6)
    runs = finished(sweep).summary()["runs"].tolist()
    assert runs[:2] == [6, 6] and max(runs[2:]) >= 12
    assert not sweep.contenders()[:2].any()
    opened = open_sweep(sweep_bytes(sweep))
    assert opened.wanted.tolist() == runs and opened.completed == opened.total
    sweep.add_runs(3)
    assert sweep.wanted.tolist()[:2] == [6, 6] and sweep.wanted.max() == max(runs) + 3


def test_luck_among_equal_settings_is_not_taken_for_a_difference():
    random = np.random.default_rng(0)
    alarms = sum(contest.settings_matter(random.exponential(size=(49, 6))) for _ in range(200))
    assert alarms <= 5
    for _ in range(30):
        gaps = random.integers(0, 3, (8, 6)) + np.arange(8)[:, None] // 4
        assert contest.settings_matter(1.0 * gaps) == (friedmanchisquare(*gaps).pvalue < 0.01)


def test_it_says_where_the_settings_do_not_matter():
    sweep = finished(Sweep(load_dataset("clouds"), Params(3), {"beta": [2, 3]}, 5))
    assert sweep.verdict().startswith("These settings do not matter here")
    random = np.random.default_rng(0)
    noisy = Sweep(OWN, Params(7), {"beta": [1, 2, 3]}, 12)
    played(noisy, lambda *_: (1 + random.random(), 1))
    assert noisy.verdict().startswith("These settings hardly matter here: in 12 runs each")


def test_runs_that_agree_are_not_called_the_best_before_the_search_has_ended():
    alike = played(Sweep(OWN, Params(7), {"beta": [1, 2]}, 5), lambda *_: (1e9, 1))
    assert alike.lacks_reference and "best W" not in alike.verdict()


@pytest.mark.parametrize(
    ("other", "outcome"),
    [
        (lambda run: (1.0, 1), "better"),
        (lambda run: (1 + run % 2, 0.5), "cheaper"),
        (lambda run: (1 + (run % 8 == 1), 10), "dearer"),
        (lambda run: (1 + run % 2, 0.9), "noise"),
        (lambda run: (3.0, 0.1), "worse"),
    ],
)
def test_a_recommendation_weighs_tours_as_well_as_w(other, outcome):
    sweep = Sweep(OWN, Params(7, "bacok+"), {"ants": [2, 6]}, 8)
    played(sweep, lambda params, run: (1.0 if params.ants == 2 else 2.0, 1))
    check = Recommendation(sweep)
    played(check, lambda params, run: other(run) if params.ants == 2 else (1 + run % 2, 1))
    finding = check.check().finding()
    assert (check.cells[0].params.ants, finding.outcome) == (2, outcome)
    assert finding.recommends != ("keep" in finding.sentence)


def test_of_equally_good_settings_the_cheapest_is_picked():
    sweep = Sweep(OWN, Params(7, "bacok+"), {"ants": [1, 2, 4, 6, 12]}, 8)
    played(sweep, lambda params, run: (1.0 + (params.ants == 1), params.ants))
    assert Recommendation(sweep).cells[0].params.ants == 2


def test_the_pilot_takes_the_strongest_algorithm_that_still_misses():
    plan = completed(pilot(load_dataset("clouds"), 3))
    assert plan.algorithm == "baco" and plan.reason.startswith("BACOK+ and BACOK needed no tuning")
    assert completed(pilot(load_dataset("wine"), 30)).algorithm == "bacok+"
    assert completed(pilot(load_dataset("wine"), 30, ["q"])).algorithm == "bacok"


def test_a_sweep_file_is_held_to_the_limits():
    content = Path(__file__).with_name("format-1.sweep").read_bytes()
    with pytest.raises(InputError, match="limit of 200"):
        open_sweep(content.replace(b'"k": 4', b'"k": 201'))
    with pytest.raises(InputError, match="limited to 1,000 runs"):
        open_sweep(content.replace(b'"runs": 3', b'"runs": 300'), most_runs=1000)


def test_a_file_has_one_writer_and_one_engine(tmp_path, capsys):
    path = tmp_path / "s.csv"
    line = ["sweep", "tiny", "--vary", "beta=1,2", "--workers", "1", "-o", str(path), "--runs"]
    with sole_writer(path):
        assert execute([*line, "1"], None) == 2
    assert "Another command is writing" in capsys.readouterr().err
    assert execute([*line, "1"], None) == 0 and list(tmp_path.iterdir()) == [path]

    sweep = open_sweep(path)
    assert sweep.engine == engine_version()
    sweep.engine, sweep.outcomes[:, :, 0] = "other", 5.0
    path.write_bytes(sweep_bytes(sweep))
    assert execute([*line, "2"], None) == 2
    assert "made by another engine (other)" in capsys.readouterr().err
    assert path.read_bytes() == sweep_bytes(sweep)
