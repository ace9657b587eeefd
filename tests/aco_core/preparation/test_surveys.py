"""Traits of surveys and exports, and the measurements that only resemble them."""

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from aco_core import analyse, read_table
from aco_core.preparation.answers import in_order
from aco_core.preparation.findings import Kind
from aco_core.tables.roles import Role
from tests.aco_core.preparation.test_automatic import N, beside_two, draw, only, prepared


def answers(scale, codes=(), columns=5, share=0.15):
    """Of several questions, with some answers replaced by codes."""
    random = draw()
    cells = random.choice(scale, (N, columns))
    if codes:
        cells = np.where(
            random.random(cells.shape) < share, random.choice(codes, cells.shape), cells
        )
    return pd.DataFrame(cells, columns=[f"q{at}" for at in range(columns)])


def codes_of(data):
    return {code for feature in data.features for code in feature.encoding.codes}


@pytest.mark.parametrize(
    ("scale", "codes"),
    [
        (range(1, 6), [8, 9]),
        (range(1, 5), [7, 8, 9]),
        (range(1, 6), [8]),
        (range(1, 11), [-1, -2, -3, -5, -8]),
        (range(1, 8), [-1, -2]),
        (range(11), [-1, -2, -7, -8, -9]),
        (range(1, 6), [-(2**31)]),
        (range(200), [65535]),
        (np.linspace(0, 9, 90), [-3.4028235e38]),
        (np.linspace(0, 9, 90), [np.finfo(float).max]),
    ],
    ids=str,
)
def test_codes_beside_a_scale_mean_missing_until_overruled(scale, codes):
    table = answers(list(scale), codes).to_csv(index=False).encode()
    data = prepared(read_table(table))
    assert codes_of(data) == set(codes)
    assert min(scale) <= data.unscaled.min() and data.unscaled.max() <= max(scale)
    if max(map(abs, codes)) < 1e100:
        overrule = data.finding(Kind.MISSING_CODE).overrule["missing_codes"]
        again = prepared(read_table(table), missing_codes=overrule)
        assert not any(f.encoding.codes for f in again.features if f.name in overrule)


@pytest.mark.parametrize(
    "table",
    [
        answers(range(11)),
        answers(range(11)).assign(
            split=draw().choice([1, 2, 3, 4, 8, 9], N, p=[0.2] * 4 + [0.1] * 2)
        ),
        answers(range(9), [-1, -2]),
        answers([-3, -2, -1, 1, 2, 3]),
        answers([1, 2, 3, 3, 2, 1, 1, 2, 3, -1, -2, -3]),
        answers(range(60_000, 65_536, 15), [65535]),
        beside_two(children=[8, 9, *draw().integers(0, 5, N - 2)]),
        answers(range(1, 6))[:105].combine_first(answers([8, 9])),
        beside_two(oxygen=draw().choice([86, 88, 89, 90, 91, 97, 98, 99], N)),
    ],
    ids=[
        "0-10",
        "polarised",
        "frost",
        "bipolar",
        "skewed",
        "saturated",
        "large families",
        "fans",
        "SpO2",
    ],
)
def test_true_values_that_resemble_codes_stay(table):
    assert not codes_of(prepared(table))


@pytest.mark.parametrize(
    "ranges",
    [
        "Less than 6 months|6-12 months|1-2 years|3-5 years|More than 5 years",
        "Under 100k|100k-500k|500k-1M|1M+",
        "<$500|$500-1k|$1-5k|$5k to $1 million|over $1 million",
        "Less than a week|1-4 weeks|2-6 months|6 months to 1 year|Over a year",
        "0-15 min|15-59 min|1-2 hours|2+ hours",
        "< 500 m|500 m - 1 km|1-5 km|> 5 km",
        "Below -10|-10 to -1|0 to 10|Above 10",
        "Up to 9|10-49|50-249|250-999|1,000+",
    ],
)
def test_ranges_are_ordered_by_amount_across_units(ranges):
    assert in_order(sorted(ranges.split("|"))) == tuple(ranges.split("|"))


@pytest.mark.parametrize(
    "scale",
    [
        "Discordo totalmente|Discordo|Neutro|Concordo|Concordo totalmente",
        "Per niente d'accordo|Poco d'accordo|Abbastanza d'accordo|Molto d'accordo",
        "非常不同意|不同意|一般|同意|非常同意",
        "Никогда|Редко|Иногда|Часто|Всегда",
        "Muy insatisfecho|Insatisfecho|Satisfecho|Muy satisfecho",
        "Kesinlikle katılmıyorum|Katılmıyorum|Kararsızım|Katılıyorum",
    ],
)
def test_scales_in_other_languages_have_their_order(scale):
    assert in_order(sorted(scale.split("|"))) == tuple(scale.split("|"))


@pytest.mark.parametrize(
    "scale", [["Discordo", "Neutro", "Concordo"], ["Sinmenge", "Niko", "Eyi", "Bebe"]], ids=str
)
def test_a_scale_that_many_columns_share_forms_the_groups_known_or_not(scale):
    table = beside_two(**answers(scale)).assign(tenure=draw().normal(9, 2, N))
    assert prepared(table).columns == list(answers(scale))
    assert "tenure" in prepared(table.assign(spend=table["width"] ** 2)).columns


@pytest.mark.parametrize(
    ("name", "role"),
    [
        *[(name, Role.MEASUREMENT) for name in ("Item1", "item_07", "Product 3", "Case2")],
        *[
            (name, Role.MEASUREMENT)
            for name in ("Number of species", "Total classes", "Sales target")
        ],
        *[(name, Role.CLASS) for name in ("species", "Price class", "target")],
        ("item", Role.IDENTIFIER),
    ],
)
def test_small_numbers_outweigh_a_word_in_the_name(name, role):
    assert prepared(beside_two(**{name: draw().integers(1, 8, N)})).roles[name].role is role


@pytest.mark.parametrize(
    "own",
    [
        ["Progress", "Duration (in seconds)", "LocationLatitude", "LocationLongitude"],
        ["lastpage", "seed", "interviewtime", "groupTime12"],
        ["_GPS_latitude", "_GPS_longitude", "_GPS_altitude", "_GPS_precision", "_index"],
        ["TIME_SUM", "TIME001", "MAXPAGE", "DEG_TIME"],
    ],
    ids=["Qualtrics", "LimeSurvey", "KoboToolbox", "SoSci"],
)
def test_a_survey_platforms_own_columns_are_left_out_unless_asked_for(own):
    records = pd.DataFrame(draw().normal(50, 9, (N, len(own))), columns=own)
    table = pd.concat([records, answers(range(1, 6), columns=4)], axis=1)
    data = prepared(table)
    assert data.columns == ["q0", "q1", "q2", "q3"]
    assert prepared(table, **only(data, Kind.LEFT_OUT).overrule).columns == list(table)
    assert own[0] in prepared(table.drop(columns=own[1:])).columns  # one name is no sign


def test_spss_labels_for_no_answer_are_missing_and_dots_are_no_labels(tmp_path):
    pyreadstat = pytest.importorskip("pyreadstat")
    table, ends = answers(range(1, 7), columns=4).astype(float), {1: "Not at all", 5: "Fully"}
    labels = {
        "q0": ends | {6: "Don't know"},
        "q1": ends | {6: "Prefer not to say"},
        "q2": dict.fromkeys(range(1, 7), ".") | {1: "Low", 6: "High"},
        "q3": dict.fromkeys(range(1, 7), "-") | {1: "Low", 6: "High"},
    }
    pyreadstat.write_sav(table, tmp_path / "t.sav", variable_value_labels=labels)
    read = read_table(tmp_path / "t.sav")
    np.testing.assert_array_equal(read.frame, table)
    data = prepared(read)
    assert [feature.encoding.codes for feature in data.features] == [(6,), (6,), (), ()]
    assert not codes_of(prepared(read, **only(data, Kind.MISSING_CODE).overrule))


@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        ("34.1S|33.7N|9.5N", [-34.1, 33.7, 9.5]),
        ("20° E|118° W|3° W", [20, -118, -3]),
        ("12.5 S|13.25 S|9.5 S", [-12.5, -13.25, -9.5]),
        ("958.51 CR|902.20 DR|30 CR", [958.51, -902.2, 30]),
        ("£12 Dr|£5 Cr|£0", [-12, 5, 0]),
        ("6.0万|5995|1.2亿", [60_000, 5995, 120_000_000]),
        ("3万円|12.5万円|1億円", [30_000, 125_000, 100_000_000]),
        ("10万+|2.5萬|800", [100_000, 25_000, 800]),
        ("40.5 W|60 W|75 W", [40.5, 60, 75]),
        ("1.5 N|2.5 N|4 N", [1.5, 2.5, 4]),
        ("12N|14S|3N", None),
    ],
)
def test_a_letter_may_be_a_sign_or_a_power_of_ten(cells, numbers):
    table = read_table(pd.DataFrame({"v": cells.split("|"), "n": [1, 2, 3]}))
    assert table.frame["v"].tolist() == (numbers or cells.split("|"))
    assert not numbers or "“v”" in " ".join(table.notes)


@pytest.mark.parametrize("text", ["Don't know", "Weet niet", "Não sei", "Ne sait pas"])
def test_answers_that_count_as_missing_are_named(text):
    data = prepared(answers(["Disagree", "Neutral", "Agree"], [text]))
    found = only(data, Kind.NO_ANSWER)
    assert f"“{text}”" in found.sentence
    assert text in prepared(data.table, **found.overrule).roles["q0"].levels


def test_few_spss_rows_that_all_have_a_label_can_be_sorted(tmp_path):
    def saved(frame):
        labels = {name: {1: "not at all", 7: "fully"} for name in frame}
        pyreadstat.write_sav(frame, tmp_path / "t.sav", variable_value_labels=labels)
        return (tmp_path / "t.sav").read_bytes()

    frame = answers(range(1, 8))
    run, ends = analyse(saved(frame), k=2), frame[frame["q0"].isin([1, 7])].index
    assert run.assign(saved(frame.loc[ends])).tolist() == run.groups[ends].tolist()
