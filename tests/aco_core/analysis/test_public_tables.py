"""Public tables on which the plain defaults give a confident, wrong answer."""

import numpy as np
import pytest

from aco_core import analyse
from aco_core.preparation.findings import Kind
from aco_core.results.headline import headline
from aco_core.results.words import caveat
from aco_core.tables.roles import Role

pytestmark = pytest.mark.slow


def only(run, kind):
    (finding,) = [finding for finding in run.findings if finding.kind is kind]
    return finding


@pytest.mark.parametrize(
    ("name", "k", "label", "left_out", "least"),
    [
        ("penguins.csv", 3, "species", ["year"], 0.75),
        ("wine.data", 3, "column 1", [], 0.85),
        ("dermatology.arff", 6, "class", [], 0.65),
        ("seeds_dataset.txt", 3, "column 8", [], 0.70),
        ("iris.data", 3, "column 5", [], 0.60),
    ],
)
def test_known_classes_are_found_without_being_clustered(
    user_files, name, k, label, left_out, least
):
    run = analyse(user_files / name, k=k)
    assert run.data.preparation.label == label
    assert not {label, *left_out} & {*run.data.columns}
    assert run.scores["adjusted_rand"] >= least


def test_penguins_have_one_species_apart(user_files):
    run = analyse(user_files / "penguins.csv", k=3)
    assert (run.evidence, len(run.data.columns), (run.groups < 0).sum()) == ("partly", 4, 2)
    (apart,) = run.trust.apart
    assert set(run.data.table.frame["species"][run.groups == apart]) == {"Gentoo"}


def test_breast_cancer_is_not_split_by_its_sample_number(tables):
    run = analyse(tables / "breast-cancer-wisconsin.data")
    assert run.data.columns == [f"column {number}" for number in range(2, 11)]
    assert run.k == 2 and run.scores["adjusted_rand"] >= 0.80


def test_no_group_has_a_temperature_of_minus_200(user_files):
    run = analyse(user_files / "AirQualityUCI.csv")
    code = only(run, Kind.MISSING_CODE)
    assert "-200" in code.sentence and len(code.columns) == 13
    assert run.data.unscaled.min() == -1.9


def test_keys_are_left_out_and_counts_are_not(tables):
    run = analyse(tables / "cc_customer.csv")
    assert only(run, Kind.LEFT_OUT).columns == ("Sl_No", "Customer Key")
    assert (len(run.data.columns), run.k, run.evidence) == (5, 3, "separate")


def test_an_income_of_666666_makes_no_group(tables):
    run = analyse(tables / "marketing_campaign.csv")
    (row,) = np.flatnonzero(run.data.table.frame["Income"] == 666_666)
    outliers = only(run, Kind.OUTLIERS)
    assert row in outliers.rows and f"row {row + 1} (“Income” is 666,666)" in outliers.sentence
    assert row not in run.data.rows and np.sum(run.groups == run.groups[row]) > 100
    assert run.data.roles["Year_Birth"].role is Role.MEASUREMENT


def test_planets_go_on_a_log_scale(tables):
    run = analyse(tables / "planets.csv")
    assert only(run, Kind.LONG_TAIL).columns == ("orbital_period", "distance")
    assert np.bincount(run.groups[run.groups >= 0]).min() >= 0.02 * len(run.groups)
    assert (run.groups < 0).sum() == 11


def test_countries_with_most_of_their_years_stay(tables):
    run = analyse(tables / "wb_tariffs.csv")
    filled = run.data.table.frame[run.data.columns].notna().mean(axis=1)
    assert (run.groups >= 0).tolist() == (filled >= 0.5).tolist()
    assert (run.groups >= 0).sum() > 170


def test_a_survey_is_clustered_on_its_answers(tables):
    run = analyse(tables / "mcdonalds.csv")
    assert run.data.columns == [c for c in run.data.table.frame if c not in ("Age", "Gender")]
    likes, visits = (run.data.roles[name].levels for name in ("Like", "VisitFrequency"))
    assert (likes[0], likes[5], likes[-1]) == ("I hate it!-5", "0", "I love it!+5")
    assert (visits[0], visits[2], visits[-1]) == (
        "Never",
        "Every three months",
        "More than once a week",
    )
    assert run.evidence != "separate"


def test_fifty_groups_from_a_file_of_coordinates(data_dir):
    run = analyse(data_dir / "a3.data.gz")
    assert (run.k, run.evidence, min(run.stability)) == (50, "separate", 1)


def test_the_twelfths_of_a_frequency_make_no_groups(tables):
    run = analyse(tables / "credit-cards.csv.gz")
    assert (run.k, run.evidence, only(run, Kind.SCALING).values) == (
        7,
        "none",
        {"scale": "standard"},
    )


def test_impossible_ages_are_pointed_out_and_interests_divide_the_bulk(tables):
    run = analyse(tables / "teenagers.csv.gz")
    assert only(run, Kind.UNUSUAL_ROWS).columns == ("age",)
    assert run.evidence == "none" and max(run.shares) < 0.9 and " age " not in headline(run)


def test_a_country_is_one_point(tables):
    run = analyse(tables / "world-development.xlsx")
    assert (run.data.noun, run.evidence, run.sizes) == ("country", "none", [55, 55, 50, 33])


def test_churn_is_reported_for_groups_of_services_and_contracts(tables):
    run = analyse(tables / "telco.csv.gz")
    assert {"Contract", "InternetService"} < {*run.data.columns} and run.outcome == "Churn"
    assert sorted(run.outcome_by_group.means[:-1].round(2)) == [0.07, 0.15, 0.25, 0.46]


def test_invoice_lines_become_customers_and_so_does_the_next_wave(tables):
    run = analyse(tables / "retail-january-february.csv.gz")
    assert (len(run.placed), run.data.columns) == (1282, ["days since last", "orders", "spend"])
    later = run.assignment(tables / "retail-march-april.csv.gz")
    groups = later.table.frame.assign(group=later.groups).groupby("CustomerID")["group"]
    assert groups.nunique().max() == 1 and sum(later.sizes) == groups.ngroups
    assert not later.warnings


def test_gender_only_describes_opinions_on_flying(tables):
    run = analyse(tables / "flying-etiquette.csv.gz")
    assert {"Gender", "How tall are you?", "Age"} < {*only(run, Kind.SURVEY).columns}
    assert len(run.data.columns) == 19


def test_a_small_zoo_and_cities(tables):
    assert "too few rows to tell" in caveat(analyse(tables / "zoo.tab"))
    titles = analyse(tables / "us-cities.csv.gz").titles
    assert titles == ["North-east, low population", "West", "South-east, high population"]
