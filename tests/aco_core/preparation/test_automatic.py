"""The automatic preparation, a kind of column at a time."""

import numpy as np
import pandas as pd
import pytest

from aco_core import InputError, read_table
from aco_core.preparation.answers import in_order
from aco_core.preparation.choices import Choices
from aco_core.preparation.draft import Draft
from aco_core.preparation.findings import Kind
from aco_core.preparation.pipeline import prepare
from aco_core.progress import completed
from aco_core.reading import as_table
from aco_core.tables.roles import Role

N = 120
ROW = np.arange(N)


def draw():
    return np.random.default_rng(0)


def prepared(source, **choices):
    return completed(prepare(Draft(as_table(source), Choices.from_mapping(choices))))


def beside_two(**columns):
    width, depth = np.random.default_rng(1).normal(20, 2, (2, N))
    return pd.DataFrame(columns).assign(width=width, depth=depth)


def only(data, kind):
    (finding,) = [finding for finding in data.findings if finding.kind is kind]
    return finding


@pytest.mark.parametrize(
    ("name", "values", "role"),
    [
        ("Member Number", draw().integers(10_000, 90_000, N), "identifier"),
        ("store_id", ROW % 7, "identifier"),
        ("userid", ROW // 3, "identifier"),
        ("Kundennummer", draw().integers(10_000, 90_000, N), "identifier"),
        ("zip", draw().choice([10115, 80331, 20095], N), "identifier"),
        ("z", 500 + ROW, "identifier"),
        ("z", draw().permutation(2 * N)[:N], "identifier"),
        ("Unnamed: 0", draw().permutation(50 * N)[:N], "identifier"),
        ("z", 20_240_301 + ROW % 28, "date"),
        ("z", [f"{1 + row % 28}.3.2024" for row in ROW], "date"),
        ("z", [f"Mar {1 + row % 28}, 2024" for row in ROW], "date"),
        ("order_date", 45_000 + ROW % 90, "date"),
        ("Jahr", 2001 + ROW % 9, "date"),
        ("cluster", 1 + ROW % 3, "ignored"),
        ("cluster (new)", 1 + ROW % 3, "ignored"),
        ("Target", ROW % 3, "class"),
        ("Region", 1 + ROW % 4, "category"),
        ("smokes", ROW % 2, "category"),
        ("z", np.take(["red", "blue", "green"], ROW % 3), "category"),
        ("z", np.take(["low", "High", "medium"], ROW % 3), "ordered"),
        ("z", 120_000 + 150_000 * (ROW % 6) + draw().permutation(9000)[:N], "measurement"),
        ("visits", ROW % 4, "measurement"),
        ("TENURE", 6 + ROW % 7, "measurement"),
        ("number", 1 + ROW % 5, "measurement"),
        ("Number of staff", draw().integers(1, 90_000, N), "measurement"),
        ("paid", draw().integers(100, 9000, N), "measurement"),
        ("income", np.sort(draw().integers(20_000, 90_000, N)), "measurement"),
        ("age", 18 + ROW, "measurement"),
        ("year_of_birth", 1950 + ROW % 50, "measurement"),
        ("body mass index", draw().integers(17, 40, N), "measurement"),
        ("NO2", draw().integers(1, 3000, N), "measurement"),
        ("response time", draw().integers(20_000, 60_000, N), "measurement"),
    ],
)
def test_roles(name, values, role):
    data = prepared(beside_two(**{name: values}))
    assert data.roles[name].role == role
    assert (name in data.columns) == (role == "measurement")
    if role != "measurement":
        assert any(name in found.columns and name in found.sentence for found in data.findings)


@pytest.mark.parametrize(
    ("content", "column"),
    [
        ("Client No,cost,calls\n5512,9,1\n1204,8,2\n9921,70,9\n3003,75,7\n", "Client No"),
        (",u,w\n2,1.5,1\n5,7.5,7\n6,1.25,1.5\n13,7,7.5\n", "column 1"),
        ("u,signed_up\n1.5,20210304\n7.5,20220118\n1.2,20211231\n", "signed_up"),
        ("u,cluster\n1.5,1\n7.5,2\n1.2,3\n7.1,1\n", "cluster"),
    ],
)
def test_even_a_tiny_table_loses_its_key_date_or_earlier_result(content, column):
    data = prepared(content.encode())
    assert only(data, Kind.LEFT_OUT).columns == (column,) and column not in data.columns


def test_without_a_header_values_decide_and_the_guess_is_marked():
    frame = beside_two(key=np.sort(draw().integers(10**6, 10**7, N))).assign(code=ROW // 40)
    data = prepared(frame.to_csv(index=False, header=False).encode())
    assert [(role.role, role.sure) for role in data.roles.values()] == [
        (Role.IDENTIFIER, False),
        *[(Role.MEASUREMENT, True)] * 2,
        (Role.CLASS, False),
    ]
    for alike in (draw().integers(1, 6, (N, 5)), draw().integers(10**5, 10**6, (N, 2))):
        assert len(prepared(pd.DataFrame(alike)).columns) == alike.shape[1]


@pytest.mark.parametrize(
    "scale",
    [
        "Strongly disagree|Disagree|Neither agree nor disagree|Somewhat agree|Agree|Strongly agree",
        "very dissatisfied|dissatisfied|neutral|satisfied|very satisfied",
        "Not at all important|Slightly important|Important|Extremely important",
        "Never|Rarely|Sometimes|Often|Always",
        "Never|Yearly|Every two months|Twice a month|Weekly|Several times a week|Daily",
        "Poor|Fair|Good|Very good|Excellent",
        "None|Mild|Severe",
        "under 18|18-24|25-64|65+",
        "1 - awful|2|3|4 - superb",
        "stimme nicht zu|teils/teils|stimme zu",
    ],
)
def test_answers_are_put_in_order(scale):
    assert in_order(sorted(scale.split("|"))) == tuple(scale.split("|"))


@pytest.mark.parametrize(
    "words", ["red|green|blue", "Store 1|Store 2", "normal|broken", "high|wide"]
)
def test_other_words_have_no_order(words):
    assert in_order(words.split("|")) == ()


def test_a_survey_without_a_number():
    rows = ["Agree,Yes,bus", "Don't know,no,car", "Disagree,NO,bike", "Strongly agree,yes,bus"]
    table = read_table("\n".join(["likes,owns,travels", *rows * 5]).encode())
    data = prepared(table)
    assert data.columns == ["likes", "owns"]
    assert data.unscaled[:4].tolist() == [[2, 1], [1, 0], [1, 0], [3, 1]]
    with pytest.raises(InputError, match="no numeric column"):
        table.to_dataset()


def test_answers_are_clustered_beside_one_number_but_only_describe_beside_several():
    likes = np.take(["Agree", "Disagree"], ROW % 2)
    assert prepared(beside_two(likes=likes).drop(columns="depth")).columns == ["likes", "width"]
    assert prepared(beside_two(likes=likes)).columns == ["width", "depth"]


def test_a_category_counts_once_however_many_values_it_has():
    frame = beside_two(town=[f"town {'abcdef'[row % 6]}" for row in ROW], owns=ROW % 2)
    data = prepared(frame, categories="cluster")
    assert [feature.name for feature in data.features][5:7] == ["town: town f", "owns: 1"]
    variances = data.points.var(axis=0)
    assert [variances[block].sum() for block in data.transform.blocks] == pytest.approx([1] * 4)


def with_cells(values, code, every=20):
    return np.where(ROW % every == 3, code, values)


@pytest.mark.parametrize(
    ("values", "code"),
    [
        (draw().normal(12, 8, N), -999),
        (draw().normal(12, 8, N), -99.9),
        (draw().normal(12, 8, N), -200),
        (draw().normal(40, 9, N).round(), 999),
        (draw().normal(40, 9, N), 9999),
        (draw().integers(5, 300, N), -1),
        (draw().integers(1, 6, N), 99),
        (draw().integers(1, 6, N), 9),
    ],
)
def test_codes_for_missing(values, code):
    frame = beside_two(z=with_cells(values, code))
    data = prepared(frame)
    finding = only(data, Kind.MISSING_CODE)
    assert finding.rows == tuple(range(3, N, 20)) and str(code) in finding.sentence
    assert values.min() <= data.unscaled[:, 0].min() <= data.unscaled[:, 0].max() <= values.max()
    assert code in prepared(frame, outliers="keep", **finding.overrule).unscaled


@pytest.mark.parametrize(
    "values",
    [
        ROW % 3 - 1,
        with_cells(draw().integers(0, 99, N), 99),
        with_cells(draw().uniform(5, 900, N), 999),
        with_cells(draw().normal(10, 1, N), 500),
        draw().poisson(4, N).clip(0, 9),
    ],
)
def test_real_values_are_no_codes(values):
    assert prepared(beside_two(z=values)).transform.encodings[0].codes == ()


def test_zeros_far_below_all_else_are_kept_but_pointed_out():
    data = prepared(beside_two(pressure=with_cells(draw().normal(75, 10, N), 0)))
    assert not only(data, Kind.MISSING_CODE).sure and 0 in data.unscaled


def test_a_stray_negative_amount_is_kept_but_pointed_out():
    frame = beside_two(age=np.where(ROW == 7, -5, draw().uniform(18, 80, N)))
    found = only(prepared(frame), Kind.MISSING_CODE)
    assert (found.rows, found.sure) == (
        (7,),
        False,
    ) and "negative values in “age”" in found.sentence
    assert prepared(frame, **found.overrule).unscaled.min() > 0


def test_an_outlier_is_named_and_has_no_say_in_the_scaling():
    frame = beside_two(wage=np.where(ROW == 7, 555_555, draw().normal(40_000, 5000, N)))
    data = prepared(frame)
    finding = only(data, Kind.OUTLIERS)
    assert finding.rows == (7,) and "row 8 (“wage” is 555,555)" in finding.sentence
    assert data.outliers.rows.tolist() == [7] and 7 not in data.rows
    assert data.points.std(axis=0) == pytest.approx(1)
    assert prepared(frame, **finding.overrule).outliers is None


@pytest.mark.parametrize(
    ("values", "is_long"),
    [
        (draw().lognormal(3, 1.5, N), True),
        (with_cells(draw().lognormal(3, 1.5, N), 0, every=4), True),
        (draw().standard_cauchy(N), True),
        (draw().normal(5, 1, N), False),
        (draw().normal(5, 1, N) + 40 * (ROW % 6 == 0), False),
    ],
)
def test_long_tails(values, is_long):
    assert (prepared(beside_two(z=values)).transform.encodings[0].tail is not None) == is_long


def test_a_row_with_most_of_its_cells_stays_and_is_filled_from_its_own_kind():
    data = prepared(b"u,v,w,note\n1,2,,\n,2.1,3,\n1.1,,3.1,4\n8,9,,\n,9.1,7,5\n8.1,,7.1,\n,,7,\n")
    assert data.columns == ["u", "v", "w"] and data.rows.tolist() == [0, 1, 2, 3, 4, 5]
    assert data.unscaled.round().tolist() == [[1, 2, 3]] * 3 + [[8, 9, 7]] * 3
    assert (only(data, Kind.DROPPED_ROWS).rows, only(data, Kind.LEFT_OUT).columns) == (
        (6,),
        ("note",),
    )


def test_each_finding_can_be_overruled_as_it_says():
    frame = beside_two(
        id=ROW,
        Region=ROW % 3,
        z=with_cells(draw().lognormal(3, 1.5, N), -999),
        far=np.where(ROW == 5, 1e4, draw().normal(size=N)),
    )
    findings = prepared(frame).findings
    assert len({finding.kind for finding in findings}) == 8
    for finding in findings:
        assert finding.sentence not in prepared(frame, **finding.overrule).notes
