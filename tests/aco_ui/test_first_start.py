"""A link gives one answer, whether or not the kernels were ready when it was opened."""

import os
from dataclasses import replace
from itertools import islice

import numpy as np
import pandas as pd
import pytest

from aco_core import Params
from aco_core.datasets.catalogue import prepared_again, shared_dataset
from aco_core.engine.algorithm import METHODS
from aco_core.engine.loops import compiled
from aco_core.reading import as_table
from aco_core.results.run_spec import RunSpec, on_table
from aco_core.work import compilation
from aco_ui.lessons import opening
from aco_ui.lessons.content import LESSONS
from aco_ui.player import early, live
from aco_ui.player.table_recording import TableRecording

pytestmark = pytest.mark.skipif(compiled() is None, reason="there is only one form")
YES_NO = as_table(pd.DataFrame(np.random.default_rng(0).integers(0, 2, (120, 8)))).to_dataset()
WAIT = 3
ITERATIONS = np.inf if os.environ.get("ACO_WHOLE_RUNS") else 3


@pytest.fixture
def first_start(monkeypatch):
    """Gives a recording and its steps, of which the first `WAIT` would wait for the compiler."""
    monkeypatch.setattr(compilation, "is_ready", lambda _: False)
    monkeypatch.setattr(compilation, "start_compiling", lambda _: None)
    monkeypatch.setattr(compilation, "until_compiled", lambda _: [None] * WAIT)

    def begin(spec):
        recording = TableRecording(spec)
        return recording, live._steps(recording, compilation.USUAL)

    return begin


def plays_at_once(first_start, spec):
    recording, steps = first_start(spec)
    list(islice(steps, WAIT))
    return bool(recording.frames)


@pytest.mark.parametrize("seed", [5, 6, 7])
def test_a_table_with_ties_gets_the_labels_of_the_kernels(first_start, seed):
    spec = RunSpec(YES_NO, Params(4), seed)
    recording, steps = first_start(spec)
    list(steps)
    assert recording.run.result.labels.tolist() == spec.colony().run().labels.tolist()


def test_the_first_screen_and_each_lesson_play_at_once_and_no_other_run_does(first_start):
    first = on_table(opening.opening_run())
    lessons = [on_table(one.spec(run)) for one in LESSONS.values() for run in list(one.runs)[:2]]
    assert all(plays_at_once(first_start, spec) for spec in [first, *lessons])
    others = [
        first._replace(seed=1),
        first._replace(params=replace(first.params, greed=1)),
        first._replace(init=((0.0, 0.0),) * 12),
        first._replace(data=prepared_again(first.data, ["x"], "none", "drop", None)),
        first.steered(1, greed=1),
    ]
    assert not any(plays_at_once(first_start, spec) for spec in others)


@pytest.mark.slow
def test_what_plays_at_once_is_alike_in_both_forms_at_every_step():
    for name, params, init in early._early:
        spec = RunSpec(shared_dataset(name), params, init=init)
        plain, fast = spec.colony(1, "numpy"), spec.colony(1, "numba")
        while not (plain.done and fast.done) and plain.iteration < ITERATIONS:
            one, other = plain.step_phase(), fast.step_phase()
            assert (one.step, one.best_ant) == (other.step, other.best_ant), params
            assert np.array_equal(one.ant_labels, other.ant_labels), params


@pytest.mark.parametrize("method", METHODS)
def test_the_first_frame_which_never_waits_is_alike_in_both_forms(method):
    spec = RunSpec(YES_NO, Params(4).with_algorithm(method))
    one, other = (spec.colony(1, form).snapshot() for form in ("numpy", "numba"))
    assert np.array_equal(one.centroids, other.centroids)
    assert np.array_equal(one.ant_labels, other.ant_labels)
