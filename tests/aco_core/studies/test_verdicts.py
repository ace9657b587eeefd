"""What is said of a comparison and of a race."""

from dataclasses import replace

import numpy as np
import pytest

from aco_core import cluster, load_dataset
from aco_core.studies.compare import Comparison
from aco_core.studies.compared import Compared
from aco_core.studies.contenders import known_contenders
from aco_core.studies.run_verdicts import race_verdict
from aco_core.studies.trials import Outcome

T105 = load_dataset("t105")


def hits(count, runs=20):
    return [0] * count + [0.1] * (runs - count)


def compared(*sets):
    """Each set gives the gaps of the same contenders."""
    names = list(sets[0])
    runs = len(sets[0][names[0]])
    study = Comparison([(T105, 7)] * len(sets), [known_contenders()[n] for n in names], runs)
    for (cell, run), gap in np.ndenumerate([own for one in sets for own in one.values()]):
        if not np.isnan(gap):
            w = T105.reference_w * (1 + gap)
            study.record([(cell, run)], [Outcome(w, 1, 1, np.nan, 1)])
    return Compared(study)


@pytest.mark.parametrize(
    ("gaps", "sentence"),
    [
        (
            {"baco": hits(0), "bacok": hits(20)},
            "BACOK wins: it hits in 100% of runs, and its W is on average 9.1% lower than that "
            "of BACO.",
        ),
        (
            {"baco": hits(5), "bacok": hits(20), "bacok+": [1e-13] * 20},
            "A tie between BACOK and BACOK+: both end at the same W in every run; BACO does worse.",
        ),
        (
            {"baco": hits(16), "bacok": hits(20)},
            "A tie between BACO and BACOK: 20 runs cannot tell them apart.",
        ),
        (
            {"baco": hits(0, 8), "bacok": hits(8, 8)},
            "BACOK wins: it hits in 100% of runs, and its W is on average 9.1% lower than that "
            "of BACO.",
        ),
        ({"baco": hits(3)}, "BACO hits in 15% of runs."),
        (
            {"kmeans": hits(20), "bacok": hits(20)},
            "A tie between K-means and BACOK: both end at the same W in every run, so K-means is "
            "enough here.",
        ),
        (
            {"kmeans": hits(2, 2), "bacok": hits(2, 2)},
            "A tie between K-means and BACOK: both end at the same W in every run.",
        ),
        (
            {"baco": hits(2, 2) + [np.nan] * 18, "bacok": hits(1)},
            "No verdict: with 1 test, it takes at least 8 runs to show a difference, and there are "
            "2.",
        ),
    ],
)
def test_a_comparison_claims_no_more_than_its_runs_show(gaps, sentence):
    assert compared(gaps).verdict == sentence


def test_across_sets_only_one_that_is_never_beaten_wins():
    tie, first, second = (
        {"baco": hits(one), "bacok": hits(other)} for one, other in ((20, 20), (20, 0), (0, 20))
    )
    assert compared(tie, tie).verdict.startswith("A tie between BACO and BACOK: in 20 runs")
    assert compared(tie, second).verdict.startswith("BACOK wins, with a mean rank of 1.25")
    mixed = compared(tie, first, second, second)
    assert mixed.ranks.to_dict() == {"BACOK": 1.375, "BACO": 1.625}
    assert mixed.verdict.startswith("Each contender is beaten on one of the 4 sets or more; BACOK")


def test_a_race_is_won_by_the_lower_w_unless_it_is_a_tie_or_was_stopped():
    result = cluster(T105.points, 7)

    def said(factor, **changes):
        return race_verdict({"A": replace(result, w=factor * result.w, **changes), "B": result})

    assert said(2) == "The winner on this seed: B, with a W 50% lower."
    assert said(0.99) == "The winner on this seed: A, with a W 1% lower."
    assert said(1 + 1e-12) == said(1) == "A tie: both end at the same W."
    assert said(2, finished=False) == "A stopped race has no winner."
