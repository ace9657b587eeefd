"""For each rule that chooses K or the scaling, a table whose answer is worse without it.

Other files have five more: groups that stand apart are not cut further (breast cancer), unless they
are of categories (telco); a scaling needs wide gaps (credit cards); slices are few (alike rows);
a scaling may sharpen a weak gap (planted groups that are all equally near).
"""

import numpy as np
import pytest

from aco_core import analyse
from benchmarks.generated_tables import LAYOUTS, as_frame, planted


def _few_rows(random):
    return random.normal(size=(random.integers(25, 70), random.integers(2, 6))), 1


def _lucky_column(random):
    """Noise, with the one of 3,000 even columns that happens to have the widest gap."""
    drawn = np.sort(random.uniform(size=(3000, random.integers(30, 50))))
    lucky = drawn[np.diff(drawn)[:, 10:-10].max(axis=1).argmax()]
    return np.column_stack([lucky, random.uniform(size=(len(lucky), 12))]), 1


def _grid(random):
    side = random.integers(4, 7)
    centres = 7.0 * np.indices((side, side)).reshape(2, -1).T
    return np.repeat(centres, 30, axis=0) + random.normal(size=(30 * side**2, 2)), side**2


def _one_column(random):
    k = random.integers(2, 5)
    centres = np.repeat(random.uniform(6, 14, k).cumsum(), random.integers(25, 60, k))
    return (centres + random.normal(size=len(centres)))[:, None], k


def _beside_zeros(random):
    """Groups in the first column, beside columns that are mostly zero."""
    values, k = _one_column(random)
    shape = len(values), random.integers(1, 4)
    return np.hstack([values, random.uniform(1, 9, shape) * (random.random(shape) < 0.5)]), k


def _two_ratings(random):
    shape = random.integers(200, 900), 2
    return (3 + random.uniform(0.8, 2) * random.normal(size=shape)).round().clip(1, 7), 1


_MAKERS = {
    "two ratings": _two_ratings,
    "few rows": _few_rows,
    "lucky column": _lucky_column,
    "grid": _grid,
    "beside zeros": _beside_zeros,
}


def table(kind, seed):
    """With its number of groups."""
    if kind in LAYOUTS:
        frame, classes = planted(kind, seed, most_groups=50 if kind == "scattered" else 9)
        return frame, int(classes.max()) + 1
    values, k = _MAKERS[kind](np.random.default_rng(seed))
    return as_frame(values), int(k)


def is_scaled_within_groups(run):
    return any(encoding.stretch != 1 for encoding in run.data.transform.encodings)


FINDING_GROUPS = {
    "clear gaps are kept": ("in a row", 0),
    "only clear ones": ("grid", 12),
    "and not those that take many cuts": ("beside zeros", 2),
    "groups without a gap are tried merged": ("in one column", 12),
    "islands are searched inside": ("scattered", 200_004),
    "many groups are tried, though few show no gap": ("grid", 11),
    "the ants may miss a gap": ("small beside large", 8),
    "a scaling by the spread within the groups so far": ("small beside large", 2),
    "a scaling by a column's own humps": ("beside zeros", 3),
    "a scaling by what other columns cannot predict": ("in a row", 28),
    "a scaling may show the same gaps with fewer cuts": ("beside zeros", 11),
}
CUTTING_ONE_CROWD = {
    "a group has a cost": ("few rows", 6),
    "a higher one in few rows": ("few rows", 11),
    "only the lead over the null silhouette counts": ("few rows", 3),
    "copies of a row do not raise the silhouette": ("two ratings", 30),
    "a scaling has to hold on other rows": ("lucky column", 24),
}


@pytest.mark.slow
@pytest.mark.parametrize("rule", FINDING_GROUPS)
def test_planted_groups_are_found(rule):
    frame, k = table(*FINDING_GROUPS[rule])
    run = analyse(frame)
    assert (run.k, run.evidence) == (k, "separate")


@pytest.mark.parametrize("rule", CUTTING_ONE_CROWD)
def test_one_crowd_is_cut_no_further_than_in_two(rule):
    run = analyse(table(*CUTTING_ONE_CROWD[rule])[0])
    assert (run.k, run.evidence) == (2, "none")


@pytest.mark.slow
def test_no_slice_is_a_splinter(tables):
    assert min(analyse(tables / "EastWestAirlines.xlsx").shares) >= 0.02


@pytest.mark.slow
def test_the_ants_run_where_a_k_between_two_rungs_shows_the_gaps():
    assert not analyse(table("grid", 11)[0]).stands_in


def test_standardising_stays_where_it_shows_the_groups():
    assert not is_scaled_within_groups(analyse(table("in one column", 3)[0]))
