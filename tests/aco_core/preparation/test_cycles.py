"""Directions, longitudes and hours that go round, and those that never do."""

import re

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import adjusted_rand_score

from aco_core import analyse, open_run
from aco_core.preparation.findings import Kind
from aco_core.results.cards import cards
from aco_core.results.saved_run import run_bytes
from tests.aco_core.preparation.test_automatic import ROW, N, beside_two, draw, only, prepared

GROUPS = ROW % 3


def around(period, low=0):
    """Three groups, of which the first lies on the seam."""
    return (GROUPS / 3 + draw().normal(0, 0.025, N)) % 1 * period + low


@pytest.mark.parametrize(
    ("name", "values", "period"),
    [
        ("wind_dir", around(360).round(), 360),
        ("Bearing (°)", around(360, -180), 360),
        ("lng", around(360, -180), 360),
        ("Longitude", around(360), 360),
        ("phase", around(2 * np.pi), 2 * np.pi),
        ("hour", around(24) // 1, 24),
        ("Start time", around(24).round(2), 24),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_group_on_the_seam_stays_whole_until_overruled(name, values, period):
    data = prepared(beside_two(**{name: values}))
    assert np.ptp(data.unscaled[GROUPS == 0, 0]) < period / 4
    turns = (data.unscaled[:, 0] - values) / period
    np.testing.assert_allclose(turns, turns.round(), atol=1e-9)
    straight = prepared(data.table, **only(data, Kind.CYCLE).overrule)
    np.testing.assert_array_equal(straight.unscaled[:, 0], values)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("slope angle", draw().uniform(0, 90, N)),
        ("knee angle", draw().choice([5, 175], N) + draw().normal(0, 1, N)),
        ("wind direction", draw().uniform(0, 360, N)),
        ("longitude", draw().choice([-120, 10, 130], N) + draw().normal(0, 5, N)),
        ("hours worked", around(24)),
        ("wait time", np.append(draw().exponential(2, N - 2), [22, 23.5])),
        ("price", around(360)),
        ("bearing temp", around(360)),
        ("phase", draw().choice([0, 1, 6], N)),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_never_wraps_stays(name, values):
    np.testing.assert_array_equal(prepared(beside_two(**{name: values})).unscaled[:, 0], values)


def test_any_column_can_be_given_a_period():
    data = prepared(beside_two(month=around(12) // 1 + 1), periods={"month": 12})
    assert np.ptp(data.unscaled[GROUPS == 0, 0]) == 1


def test_cards_rules_and_new_rows_use_the_numbers_of_the_table():
    heading = (around(360) + 3) % 360
    run = analyse(pd.DataFrame({"heading": heading}))
    assert adjusted_rand_score(GROUPS, run.groups) == 1
    north = run.groups[0]
    assert run.means[north, 0] == pytest.approx(((heading[GROUPS == 0] + 180) % 360 - 180).mean())
    assert run.titles[north] == f"Heading about {run.means[north, 0]:.0f}"
    start, end = re.search(r"from (\S+) round to (\S+)\.", cards(run)[north].rule.text).groups()
    assert ((heading >= float(start)) | (heading <= float(end))).tolist() == (GROUPS == 0).tolist()
    assert open_run(run_bytes(run)).assign(b"heading\n359\n1\n360").tolist() == [north] * 3


@pytest.mark.parametrize("kind", ["clock", "compass"])
def test_times_on_the_clock_and_points_of_the_compass_go_round(kind):
    points = [
        "N",
        "NNE",
        "NE",
        "ENE",
        "E",
        "ESE",
        "SE",
        "SSE",
        "S",
        "SSW",
        "SW",
        "WSW",
        "W",
        "WNW",
        "NW",
        "NNW",
    ]
    cells = {
        "clock": {"Start": [f"{int(m) // 60:02}:{int(m) % 60:02}" for m in around(1440)]},
        "compass": {"Wind direction": np.take(points, around(16).round().astype(int) % 16)},
    }[kind]
    table = pd.DataFrame(cells).assign(hours=draw().normal(GROUPS, 0.3))
    choices = only(prepared(table), Kind.LEFT_OUT).overrule if kind == "clock" else {}
    run = open_run(run_bytes(analyse(table, k=3, **choices)))
    assert run.data.features[0].encoding.cycle and adjusted_rand_score(GROUPS, run.groups) > 0.95
    assert run.assign(table[:3]).tolist() == run.groups[:3].tolist()


def test_each_group_is_named_by_its_direction_and_a_code_is_none():
    run = analyse(pd.DataFrame({"wind direction": around(360)}), k=3)
    assert all("about" in title for title in run.titles)
    found = run.assignment(pd.DataFrame({"wind direction": [-5, 990, -9999, 355]}))
    assert found.groups.tolist() == [run.groups[0], -1, -1, run.groups[0]]


def bedtimes(mark=":"):
    minutes = (np.take([0, 210, 1290], GROUPS) + draw().normal(0, 15, N)).astype(int) % 1440
    return [f"{one // 60:02}{mark}{one % 60:02}" for one in minutes]


@pytest.mark.parametrize(
    ("name", "mark", "choices"),
    [
        ("Went to bed", ":", {}),
        ("z", ":", {"include": ["z"]}),
        ("z", ":", {"periods": {"z": 24}}),
        ("z", ".", {"recode": {"z": "clock"}}),
        ("Duration", ":", {"recode": {"Duration": "clock"}}),
    ],
)
def test_times_round_midnight_are_on_the_clock(name, mark, choices):
    table = beside_two(**{name: bedtimes(mark)}).to_csv(index=False).encode()
    hours = [int(text[:2]) + int(text[3:]) / 60 for text in bedtimes()]
    np.testing.assert_allclose(prepared(table, **choices).unscaled[:, 0] % 24, hours, atol=1e-9)


@pytest.mark.parametrize("points", ["N NE E SE S SO O NO", "N NO O SO S SW W NW"])
def test_o_is_west_beside_e_and_east_beside_w(points):
    cells = np.take([*points.split(), "calm"], ROW % 9)
    data = prepared(beside_two(direction=cells))
    np.testing.assert_allclose(data.unscaled[:8, 0] % 360, np.arange(8) * 45)
    assert "“calm”" in only(data, Kind.RECODED).sentence
