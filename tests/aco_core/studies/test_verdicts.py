"""What is said of a comparison and of a race."""

from dataclasses import replace

import numpy as np
import pytest

from aco_core import cluster, load_dataset
from aco_core.studies.compare import Comparison, known_contenders, race_verdict
from aco_core.studies.trials import Outcome

T105 = load_dataset("t105")


def hits(count, runs=20):
    return [0] * count + [0.1] * (runs - count)


@pytest.mark.parametrize(
    ("gaps", "sentence"),
    [
        (
            {"baco": hits(5), "bacok": hits(18)},
            "BACOK is the most reliable: it hits in 90% of runs.",
        ),
        (
            {"baco": hits(5), "bacok": hits(20), "bacok+": hits(20)},
            "BACOK and BACOK+ tie: each hits in 100% of runs.",
        ),
        (
            {"kmeans": hits(1), "baco": hits(16), "bacok": hits(18)},
            "BACOK hit most often, in 90% of runs. The lead over BACO could be chance.",
        ),
        (
            {"baco": hits(19), "bacok": hits(20), "bacok+": hits(20)},
            "BACOK and BACOK+ tie: each hits in 100% of runs. The lead over BACO could be chance.",
        ),
        ({"baco": hits(3)}, "BACO hits in 15% of runs."),
        ({"baco": hits(0)}, "No run reached the reference."),
        (
            {"baco": [0.2] * 8, "bacok": [0.1] * 8},
            "No run reached the reference. BACOK typically came closest.",
        ),
        (
            {"baco": [0.1 + 1e-12] * 8, "bacok": [0.1] * 8},
            "No run reached the reference. BACO and BACOK typically came equally close.",
        ),
        (
            {"baco": [0.1, 0.4] * 4, "bacok": [0.3, 0.1] * 4},
            "No run reached the reference. BACOK typically came closest. "
            "The lead over BACO could be chance.",
        ),
        (
            {"kmeans": hits(20), "bacok": hits(20)},
            "K-means is enough here: it hits in 100% of runs.",
        ),
        (
            {"kmeans": hits(2, 2), "bacok": hits(2, 2)},
            "K-means hit every time, but 2 runs cannot show that it is enough.",
        ),
        (
            {"kmeans": [1e-4] * 20, "bacok": hits(20)},
            "BACOK is the most reliable: it hits in 100% of runs. Yet K-means is enough for most "
            "purposes: its typical W is within 0.1% of the best.",
        ),
        (
            {"baco": hits(2, 2) + [np.nan] * 18, "bacok": hits(19)},
            "BACO hit most often, in 100% of runs. The lead over BACOK could be chance.",
        ),
    ],
)
def test_a_comparison_claims_no_more_than_its_runs_show(gaps, sentence):
    runs = len(next(iter(gaps.values())))
    study = Comparison([(T105, 7)], [known_contenders()[name] for name in gaps], runs)
    for (cell, run), gap in np.ndenumerate(list(gaps.values())):
        if not np.isnan(gap):
            study.record([(cell, run)], [Outcome(T105.reference_w * (1 + gap), 1, 1, np.nan)])
    assert study.verdict(0) == sentence


def test_a_race_is_won_by_the_lower_w_unless_it_is_a_tie_or_was_stopped():
    result = cluster(T105.points, 7)

    def said(factor, **changes):
        return race_verdict({"A": replace(result, w=factor * result.w, **changes), "B": result})

    assert said(2) == "The winner on this seed: B, with a W 50% lower."
    assert said(0.99) == "The winner on this seed: A, with a W 1% lower."
    assert said(1 + 1e-12) == said(1) == "A tie: both end at the same W."
    assert said(2, finished=False) == "A stopped race has no winner."
