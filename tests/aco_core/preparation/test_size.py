"""Tables that are sampled, with the thresholds made small, and tables wider than they are long."""

import io

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import adjusted_rand_score
from sklearn.metrics.pairwise import nan_euclidean_distances

from aco_core import analyse, open_run
from aco_core.preparation import sampling
from aco_core.preparation.findings import Kind
from aco_core.results.exports import export_table
from aco_core.results.saved_run import run_bytes
from benchmarks.size import K, numbers, survey
from tests.aco_core.preparation.test_automatic import only, prepared

ROWS = 3000
PLANTED = np.arange(ROWS) % K


@pytest.fixture(scope="module")
def sampled():
    frame = numbers(ROWS, 8)
    frame.iloc[::7, 2] = np.nan
    frame.iloc[11, :] = [1.5, *[np.nan] * 7]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sampling, "WHOLE_ROWS", 1000)
        patch.setattr(sampling, "SAMPLE_ROWS", 500)
        return frame, analyse(frame.to_csv(index=False).encode())


def test_the_groups_come_from_a_sample_and_every_row_gets_one(sampled):
    run = sampled[1]
    assert len(run.data.points) <= 500 and "sample of 500" in only(run.data, Kind.SAMPLE).sentence
    assert np.flatnonzero(run.groups < 0).tolist() == [11]
    assert adjusted_rand_score(PLANTED, run.groups) > 0.95  # two of the groups overlap
    assert run.sizes == np.bincount(run.groups[run.groups >= 0]).tolist()
    exported = pd.read_csv(io.BytesIO(export_table(run, "clusters")))
    assert (exported["cluster"].fillna(0) - 1).tolist() == run.groups.tolist()


def test_a_sampled_run_opens_whole(sampled):
    run = sampled[1]
    opened = open_run(run_bytes(run))
    assert (opened.groups.tolist(), opened.titles) == (run.groups.tolist(), run.titles)


def test_new_rows_get_the_same_groups_in_pieces_as_at_once(sampled, monkeypatch):
    frame, run = sampled
    whole = run.assignment(frame)
    monkeypatch.setattr(sampling, "PIECE_CELLS", 8 * 700)
    in_pieces = run.assignment(frame)
    assert in_pieces.groups.tolist() == whole.groups.tolist()
    assert in_pieces.remarks.equals(whole.remarks) and in_pieces.notes == whole.notes
    assert (whole.groups == run.groups).mean() > 0.99


def test_each_answer_to_a_category_counts_towards_the_size(monkeypatch):
    monkeypatch.setattr(sampling, "WHOLE_CELLS", 50_000)
    monkeypatch.setattr(sampling, "SAMPLE_CELLS", 30_000)
    data = prepared(survey(1000, 10, 10))
    assert data.points.shape == (300, 100) and len(data.rest) == 700


def test_distances_to_donors_are_those_of_scikit_learn():
    frame = survey(200, 3, 4).join(numbers(200, 2))
    frame = frame.mask(np.random.default_rng(0).random(frame.shape) < 0.3)
    transform = prepared(frame, categories="cluster").transform
    rows = transform.read(frame)
    expected = nan_euclidean_distances(rows[:50], rows, squared=True)
    assert len(transform.features) == 14 and np.isnan(expected).any()
    np.testing.assert_allclose(transform.distances(rows[:50], rows), expected, atol=1e-9)


def test_a_table_of_genes_gets_an_answer():
    frame = numbers(40, 600)
    frame.iloc[0, :2] = 97
    run = analyse(frame.to_csv(index=False).encode())
    assert len(run.data.columns) == 600 and adjusted_rand_score(PLANTED[:40], run.groups) == 1
    assert not run.data.finding(Kind.MISSING_CODE)
