"""Trail rules, forerunners, variants and new algorithms on the real pages."""

import gzip
import json
import re
from base64 import b64decode
from dataclasses import replace

import numpy as np
import pytest

from aco_core import InputError, Params, Variant, analyse, cluster, load_dataset
from aco_core.cli import execute
from aco_core.datasets.catalogue import shared_dataset
from aco_core.engine.algorithm import METHODS, Algorithm, Phase, register
from aco_core.engine.algorithms import baco, kmeans
from aco_core.engine.changes import Change
from aco_core.results.run_spec import RunSpec, on_table
from aco_core.results.saved_run import open_run, run_bytes
from aco_core.studies.sweep import Sweep
from aco_ui import watch
from aco_ui.figures.maps import cells_of, sweep_figure, value_at
from aco_ui.lessons.contrast import what_changed
from aco_ui.lessons.opening import opening_run, params_for
from aco_ui.player.table_recording import TableRecording
from aco_ui.reports.html_report import report_bytes
from aco_ui.teaching.ant import example_runs, tour_payload
from aco_ui.visit.links import query_of, spec_of
from aco_ui.visit.players import WATCH

TINY = load_dataset("tiny")


def lane(page, key=WATCH):
    return page.mounted[key]["lanes"][-1]


@pytest.mark.slow
def test_a_registered_toy_is_in_the_command_a_link_watch_and_compare(open_dashboard, capsys):
    start = Phase("start", "Start", kmeans.start_on_objects, "The toys lie anywhere.")
    tidy = Phase("tidy", "Tidy up", baco.descend, "The toys were tidied.")
    phases = (baco.TOUR, tidy)
    register(Algorithm("toy", "Toy", "for a test", start, phases, ("beta", "ants"), {"ants": 3}))

    assert execute(["run", "tiny", "-a", "toy", "--json"], report_bytes) == 0
    assert json.loads(capsys.readouterr().out)["settings"]["ants"] == 3
    spec, problems = spec_of(
        {"set": "tiny", "algorithm": "toy"}, on_table(opening_run()), shared_dataset
    )
    assert (spec.params.title, problems) == ("Toy", [])

    page = open_dashboard("watch").choose("Algorithm", "Toy: for a test")
    assert page.app.query_params["algorithm"] in ("toy", ["toy"])
    assert page.widget("slider", r"\*\*α").disabled and not page.widget("slider", r"\*\*β").disabled
    while lane(page)["computed"] < 3:
        page.run()
    assert lane(page)["frames"][2]["text"].startswith("The toys were tidied.")
    assert lane(page.go("compare").choose("Second run", "Toy"), "race")["title"] == "Toy"


def test_an_unknown_name_or_phase_is_an_error():
    with pytest.raises(InputError, match="must be one of"):
        Params(algorithm="toy")
    with pytest.raises(InputError, match="BACO has no phase 'polish'"):
        METHODS["baco"].phase("polish")


@pytest.mark.parametrize("method", list(METHODS))
def test_every_phase_of_every_algorithm_is_narrated_in_words_of_its_own(method):
    recording = TableRecording(RunSpec(TINY, Params(3, max_iterations=2).with_algorithm(method)))
    list(recording.record())
    told = {frame.about["phase"]: frame.about["text"][:40] for frame in recording.frames}
    assert len(set(told.values())) == len(told) >= 2
    if heat := recording.frames[-1].heat:
        n = len(TINY.points)
        assert heat.shares.shape == (n, n if method == "trejos" else 3)


def test_a_link_carries_rules_and_only_the_name_of_a_variant():
    first = on_table(opening_run())
    spec = first.restarted(deposit="rank", floor=0.05)._replace(
        changes=(Change(4, "deposit", "best"),)
    )
    assert spec_of(query_of(spec), first, shared_dataset) == (spec, [])
    assert spec_of({"rule": "max-min"}, first, shared_dataset)[0].params.floor == 0.05
    spec, (problem,) = spec_of({"algorithm": "kmeans", "floor": "0.1"}, first, shared_dataset)
    assert spec.params.title == "K-means" and "not of K-means" in problem

    mine = Variant("My Rule+", after_update=np.sqrt)
    query = query_of(spec := first.with_params(Params(12, mine)))
    assert query == {"set": "twelve", "k": "12", "algorithm": "My Rule+", "seed": "0"}
    assert "only once its code has been given" in spec_of(query, first, shared_dataset)[1][0]
    register(mine.description)
    assert spec_of(query, first, shared_dataset) == (spec, [])


@pytest.mark.slow
def test_rules_are_folded_away_set_together_and_left_behind(open_dashboard):
    page = open_dashboard("watch")
    assert page.find("slider", r"\*\*Floor") is None
    page.app.session_state["rules"] = True
    page.run().app.session_state["rules"] = True
    page.choose("From the textbook", "MAX–MIN")
    assert page.widget("slider", r"\*\*α").value == 1
    assert page.app.query_params["floor"] in ("0.05", ["0.05"])
    page.choose("Algorithm", "BACOK+")
    assert "floor" not in page.app.query_params and not page.app.error


@pytest.mark.slow
def test_too_many_rows_for_a_trail_between_pairs_lose_nothing(open_dashboard):
    page = open_dashboard("watch").choose("Algorithm", "After Trejos")
    page.choose(
        "Data set", next(o for o in page.widget("selectbox", "Data set").options if "T2100" in o)
    )
    assert page.chosen("Algorithm").startswith("BACOK+") and "too many rows" in page.text
    page.choose("Algorithm", "After Trejos")
    assert page.chosen("Algorithm").startswith("BACOK+") and "at most 2,000 rows" in page.text


@pytest.mark.slow
def test_a_saved_run_of_an_absent_variant_shows_its_groups_and_no_other_run(open_dashboard):
    run = analyse(TINY.table.frame, 3, algorithm=Variant("mine", after_update=np.sqrt))
    assert "code of the variant “mine”" in report_bytes(open_run(run_bytes(run))).decode()
    page = open_dashboard().upload("mine.acorun", run_bytes(run))
    assert page.names == run.titles
    page.go("watch").until("cannot be repeated without its code")
    assert page.chosen("Algorithm") == "mine: a variant of BACO" and page.names == run.titles


def test_one_ant_says_what_it_will_drop():
    drops = [tour_payload(spec, 2, 1)["rules"]["drop"] for spec in example_runs().values()]
    assert drops[:2] == [None, None] and "only the best partition" in drops[-1]["sentence"]
    colony = [*example_runs().values()][2].colony()
    colony.step()
    assert f"Q/W = {250 / colony.step_phase().ant_w[0]:.3g} on each" in drops[2]["sentence"]


def test_a_map_puts_deposit_rules_on_an_axis():
    sweep = Sweep(TINY, Params(3, "baco"), {"deposit": ["best", "paper"], "floor": [0, 0.1]}, 1)
    layout = sweep_figure(sweep, sweep.summary(), "hit_rate", False).layout
    last = cells_of(sweep, sweep.summary())[-1]
    assert (
        layout.xaxis.ticktext == ("paper", "best")
        and value_at(sweep, "deposit", last["x"]) == "best"
    )
    assert last["text"].startswith("deposit rule = best, floor = 0.1")


def test_watch_repeats_cluster_and_a_users_text_stays_text():
    frame = TINY.table.frame.iloc[:, :2].set_axis(["</script><b>", "y"], axis=1)
    replay = watch(frame, 3, "baco", 5, floor=0.1)
    assert replay.result.labels.tolist() == cluster(frame, 3, "baco", 5, floor=0.1).labels.tolist()
    cards = analyse(frame, 3)._repr_html_()
    assert "</script><b>" not in replay.html + cards and cards.count("<details>") == 3
    assert "BACO, seed 5: 3 clusters of" in replay.result._repr_html_()


def test_the_experiments_change_only_alpha_of_a_rule_or_a_variant():
    first = on_table(opening_run()).params
    for own in (replace(first, floor=0.1), replace(first, algorithm=Variant("mine"))):
        assert params_for("Too much trail", own) == replace(own, alpha=1)
    assert params_for("The trail", Params(5, "bacok+")) == first


def test_an_opened_run_replays_once_its_variant_is_known_and_says_if_that_has_changed():
    data, mine = load_dataset("twelve"), Variant("mine", after_update=np.sqrt, beta=0.5)
    saved = open_run(run_bytes(analyse(data.table.frame, 12, algorithm=mine)))
    with pytest.raises(InputError, match="load_variants"):
        watch(saved)
    register(mine.description)
    assert watch(saved).result.w == saved.result.w and "ends elsewhere" not in watch(saved).html
    register(Variant("mine", after_update=np.ones_like).description)
    with pytest.warns(UserWarning, match="ends elsewhere"):
        assert b"ends elsewhere" in gzip.decompress(
            b64decode(re.search('id="content">(.*?)<', watch(saved).html)[1])
        )


def test_what_is_said_of_rules_fits_the_algorithm():
    own = Variant("mine", update=lambda trail: trail)
    with pytest.raises(InputError, match="its update function replaces the deposits"):
        Params(algorithm=own, rule="max-min")
    recording = TableRecording(
        on_table(opening_run()).with_params(Params(12, own, max_iterations=1))
    )
    list(recording.record())
    assert "19 ants took the best ant's numbering" in recording.frames[2].about["text"]
    steered = cluster(TINY.points, 3, "baco", changes=[(1, "deposit", "best")])
    assert "deposit" not in what_changed(steered, cluster(TINY.points, 3, "trejos"))
