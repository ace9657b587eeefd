import gc
import weakref
from itertools import islice, pairwise

import numpy as np
import pandas as pd
import pytest

from aco_core import Params, analyse, cluster, load_dataset, read_table
from aco_core.datasets.catalogue import shared_dataset
from aco_core.engine.changes import Change
from aco_core.engine.partition import matching, nearest
from aco_core.engine.trace import trace_tour
from aco_core.reading import as_table
from aco_core.results.run_spec import RunSpec, spec_of_run
from aco_ui.figures import palette
from aco_ui.figures.projection import project
from aco_ui.player.live import live_run
from aco_ui.player.recording import HISTORY_BYTES
from aco_ui.player.table_recording import TableRecording
from benchmarks.generated_tables import planted


def recorded(spec, **options):
    recording = TableRecording(spec, **options)
    list(recording.record())
    return recording


def test_a_cluster_keeps_its_colour_when_a_new_best_ant_renumbers_it():
    frames = recorded(RunSpec(load_dataset("overlap"), Params(5, "baco", align=False))).frames[1:]
    assert len({tuple(frame.colours) for frame in frames}) > 1
    for before, after in pairwise(frames):
        places = matching(after.best_centroids, before.best_centroids)
        np.testing.assert_array_equal(after.colours, before.colours[places])
    assert len(set(palette.colours(200))) == 200


def test_the_heatmap_shows_blocks_on_data_with_huge_units():
    iris = load_dataset("iris").table.frame.iloc[:, :4] * 1e12
    data = read_table(iris.to_csv(index=False).encode()).to_dataset()
    last = recorded(RunSpec(data, Params(k=3))).frames[-1]
    assert (last.heat.shares.argmax(axis=1) == np.sort(last.labels)).mean() > 0.95


def test_a_very_long_run_stays_within_its_budget():
    params = Params(3, "baco", ants=3, patience=2000, max_iterations=1500)
    recording = recorded(RunSpec(load_dataset("iris"), params), budget=300_000)
    assert recording.thinned and recording.bytes <= 300_000
    assert recording.frames[-1].about["iteration"] == recording.run.result.iterations == 1500


def test_stopping_keeps_the_best_so_far_and_lets_others_go_on():
    data = load_dataset("iris")
    recording = TableRecording(RunSpec(data, Params(3, "baco")))
    steps = recording.record()
    list(islice(steps, 6))
    cut = recording.stopped().run.result
    assert not cut.finished and cut.w == cluster(data.points, 3, "baco", steps=cut.steps).w
    list(steps)
    assert recording.run.result.w == cluster(data.points, 3, "baco").w


def test_only_runs_of_the_same_data_object_are_shared_and_dropped_ones_are_freed():
    assert live_run(RunSpec(shared_dataset("iris"), Params(k=3))) is live_run(
        RunSpec(shared_dataset("iris"), Params(k=3))
    )
    mine, theirs = (
        live_run(RunSpec(read_table(b"x\n1\n2").to_dataset(), Params(k=2))) for _ in range(2)
    )
    assert mine is not theirs
    data = weakref.ref(mine.spec.data)
    del mine
    gc.collect()
    assert data() is None


def test_projection_is_pca_or_the_files_own_units():
    from sklearn.decomposition import PCA

    data = load_dataset("wine").table.to_dataset(scale="standard", label="cultivar")
    view = project(data)
    np.testing.assert_allclose(
        np.abs(view.points), np.abs(PCA(2).fit_transform(data.points)), atol=1e-9
    )
    assert "36% of the variance" in view.titles[0]
    assert project(data, (0, 12))(data.points) == pytest.approx(data.unscaled[:, [0, 12]])


def test_the_last_frame_numbers_an_analysed_table_as_results_does():
    expected = analyse(planted("scattered", seed=4, most_groups=6)[0], k=5)
    recording = TableRecording(spec_of_run(expected))
    list(recording.record())
    *_, before, last = recording.frames
    assert last.labels.tolist() == recording.run.result.labels.tolist()
    assert recording.run.groups.tolist() == expected.groups.tolist()
    assert before.labels.tolist() != last.labels.tolist()
    assert before.colours[before.labels].tolist() == last.colours[last.labels].tolist()
    assert last.colours.tolist() == recording.run.colours.tolist()


@pytest.mark.parametrize("backend", ["auto", "numpy"])
def test_a_recorded_tour_is_the_engines_choice_for_choice(backend):
    spec = RunSpec(
        load_dataset("twelve"), Params(12, "baco", beta=1.5, ants=3, max_iterations=3), 5
    )
    recording, colony = TableRecording(spec), spec.colony()
    list(recording.record(backend))
    tours = [frame for frame in recording.frames if frame.tour]
    assert [frame.about["step"] for frame in tours] == [1, 5, 9]
    for frame in tours:
        for ant, (start, order, drops) in enumerate(zip(*frame.tour, strict=True)):
            trace = trace_tour(colony, ant)
            np.testing.assert_array_equal(order, trace.objects)
            np.testing.assert_array_equal(frame.ant_labels[ant, order], trace.classes)
            np.testing.assert_allclose(start, trace.centroids[0])
            usual = spec.params.q / frame.about["antW"][ant]
            share = trace.deposits / (trace.deposits + usual)
            np.testing.assert_allclose(drops[order], 255 * share, atol=0.51)
        colony.step()


@pytest.mark.parametrize("algorithm", ["baco", "bacok", "bacok+"])
def test_recording_the_tours_changes_no_result(algorithm):
    data = load_dataset("overlap")
    recording, expected = (
        recorded(RunSpec(data, Params(5, algorithm))),
        cluster(data.points, 5, algorithm),
    )
    np.testing.assert_array_equal(recording.run.result.history, expected.history)
    np.testing.assert_array_equal(recording.run.result.labels, expected.labels)
    before, second = [pair for pair in pairwise(recording.frames) if pair[1].tour][1]
    start = before.best_centroids if algorithm == "bacok+" else before.centroids[-1]
    np.testing.assert_array_equal(second.tour.starts[-1], start)


def test_sureness_is_the_share_of_an_objects_trail_on_its_class():
    spec = RunSpec(load_dataset("twelve"), Params(12, "baco", beta=1.5))
    frames, colony = recorded(spec).frames, spec.colony()
    assert not frames[1].heat.sureness.any()
    for frame in frames[2:12]:
        colony.run(frame.about["step"])
        now = colony.snapshot()
        share = now.trail[np.arange(240), now.best_labels] / now.trail.sum(axis=1)
        np.testing.assert_allclose(frame.heat.sureness, 255 * share, atol=0.51)


def test_shapes_help_only_beyond_eight_colours():
    assert set(palette.shapes(8)) == {"circle"} and len(set(palette.shapes(9))) == 7


def test_frames_mark_the_points_astray_and_say_when_the_trail_is_ignored():
    data, changes = load_dataset("twelve"), (Change(5, "alpha", 0),)
    frames = recorded(
        RunSpec(data, Params(12, "baco", beta=1.5, max_iterations=3), 0, changes)
    ).frames
    for frame in frames[1:]:
        wrong = nearest(data.points, frame.best_centroids) != frame.labels
        assert frame.strays.tolist() == np.flatnonzero(wrong).tolist()
    assert len(frames[1].strays) > 5
    assert "strong trails" in frames[5].about["text"]
    assert "ignoring the trail" in frames[9].about["text"]


def test_on_wide_data_fewer_ants_are_shown_to_keep_the_budget():
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(110, 400))).add_prefix("x")
    spec = RunSpec(as_table(frame).to_dataset(), Params(100, "baco", ants=60), steps=2)
    recording = TableRecording(spec)
    list(recording.record())
    assert len(recording.frames[-1].centroids) == recording.shown_ants < 60
    assert recording.bytes < HISTORY_BYTES / 2


@pytest.mark.parametrize("algorithm", ["baco", "bacok", "bacok+", "shelokar", "kao-cheng"])
def test_the_first_tour_speaks_of_no_trail_to_follow(algorithm):
    spec = RunSpec(load_dataset("tiny"), Params(3, algorithm, max_iterations=2))
    assert "no trail yet" in recorded(spec).frames[1].about["text"]


def test_the_last_frame_is_the_result_even_if_the_best_ant_left_a_class_empty():
    recording = recorded(RunSpec(load_dataset("tiny"), Params(14, ants=3)))
    last, result = recording.frames[-1], recording.result
    assert len(set(recording.frames[-2].labels)) < 14
    assert last.labels.tolist() == result.labels.tolist() and last.about["w"] == result.w
