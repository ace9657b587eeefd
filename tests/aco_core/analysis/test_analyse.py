import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sklearn.metrics import adjusted_rand_score

from aco_core import InputError, analyse, read_table
from aco_core.results.method import method_lines
from aco_core.results.words import choice_of_k, overview
from benchmarks.generated_tables import CROWDS, as_frame, one_crowd, planted


def clouds(centres, sizes, deviations=1.0, seed=0):
    classes = np.repeat(np.arange(len(sizes)), sizes)
    noise = np.random.default_rng(seed).normal(size=(len(classes), len(centres[0])))
    widths = np.broadcast_to(deviations, len(sizes))[classes, None]
    return as_frame(np.array(centres)[classes] + noise * widths), classes


@st.composite
def clear_tables(draw):
    k, p, seed = draw(st.integers(2, 4)), draw(st.integers(4, 6)), draw(st.integers(0, 999))
    return clouds(
        12 * np.eye(p)[:k] + 50, np.random.default_rng(seed).integers(25, 50, k), seed=seed
    )


@settings(max_examples=3)
@given(clear_tables(), st.data())
@pytest.mark.slow
def test_units_and_the_order_of_columns_change_no_group(table, data):
    frame, classes = table[0].round(3), table[1]
    groups = analyse(frame).groups
    assert adjusted_rand_score(classes, groups) == 1
    column = data.draw(st.sampled_from(list(frame)))
    whole = frame.assign(**{column: (1000 * frame[column]).round()})
    assert analyse(whole).groups.tolist() == groups.tolist()
    assert (
        analyse(frame[data.draw(st.permutations(list(frame)))]).groups.tolist() == groups.tolist()
    )


def test_sorting_the_rows_changes_neither_k_nor_the_trust():
    frame = clouds([(0, 0, 0), (4, 1, 0), (1, 4, 1), (3, 3, 4)], [50] * 4)[0].round(1)
    runs = [analyse(rows) for rows in (frame, frame.sort_values("m1"), frame[::-1])]
    assert len({tuple((c.k, c.islands) for c in run.data.k_choice.ranked) for run in runs}) == 1
    assert len({run.evidence for run in runs}) == 1


EXTRAS = {
    "CustomerID": lambda random, n: random.integers(1000, 99_999, n),
    "ticket": lambda random, n: random.integers(10**7, 10**8, n),
    "q": lambda random, n: random.permutation(n),
    "who": lambda random, n: [f"person {row}" for row in range(n)],
    "seen": lambda random, n: pd.to_datetime(random.integers(0, 9000, n), unit="D"),
    "bought": lambda random, n: (
        20_230_100 + 100 * random.integers(0, 12, n) + random.integers(1, 28, n)
    ),
    "created_at": lambda random, n: random.integers(16 * 10**8, 17 * 10**8, n),
    "site": lambda random, n: np.full(n, 0.1),
}


KNOWN_GROUPS = {}


def groups_of(frame):
    """Hypothesis starts each case below with the same table."""
    if (key := frame.to_csv()) not in KNOWN_GROUPS:
        KNOWN_GROUPS[key] = analyse(frame).groups.tolist()
    return KNOWN_GROUPS[key]


@pytest.mark.parametrize("extra", EXTRAS)
@settings(max_examples=2)
@given(clear_tables(), st.integers(0, 4))
@pytest.mark.slow
def test_a_key_a_date_or_a_constant_changes_no_group(extra, table, place):
    frame = table[0]
    wider = frame.copy()
    wider.insert(place, extra, EXTRAS[extra](np.random.default_rng(place), len(frame)))
    run = analyse(wider)
    assert run.data.columns == list(frame)
    assert run.groups.tolist() == groups_of(frame)


@pytest.mark.parametrize("kind", CROWDS)
def test_one_crowd_has_no_gap(kind):
    assert analyse(one_crowd(kind, seed=1, most_rows=400)).evidence == "none"


@pytest.mark.parametrize("draw", ["normal", "lognormal"])
def test_600_draws_are_called_slices(draw):
    run = analyse(as_frame(getattr(np.random.default_rng(0), draw)(size=(600, 1))))
    assert run.evidence == "none"
    assert "no gap separates" in overview(run) and "still good for" in overview(run)


@pytest.mark.parametrize("layout", ["scattered", "all equally near", "in a row", "in one column"])
def test_planted_groups_are_found_and_numbered_from_the_largest(layout):
    frame, classes = planted(layout, seed=3, most_groups=8)
    run = analyse(frame)
    assert (run.k, run.evidence) == (classes.max() + 1, "separate")
    assert adjusted_rand_score(classes, run.groups) > 0.97
    assert (np.diff(np.bincount(run.groups)) <= 0).all()
    assert run.result.labels.tolist() == run.groups[run.data.rows].tolist()
    assert (run.pheromone.argmax(axis=1) == run.result.labels).mean() > 0.99


def test_groups_that_standardising_would_squeeze():
    frame, classes = clouds([(8 * group, 0) for group in range(6)], [60] * 6)
    run = analyse(frame)
    assert adjusted_rand_score(classes, run.groups) > 0.99
    assert run.findings[-1].overrule == {"scale": "standard"}
    assert "Scaling: by the spread within the groups." in method_lines(run)[1]
    assert analyse(frame, k=6, scale="standard").result.w != run.result.w


@pytest.mark.slow
def test_a_small_tight_distant_group_is_a_group_and_no_outlier():
    frame, classes = clouds([(0, 0), (8, 8), (40, -30)], [500, 485, 15], [1, 1, 0.3])
    run = analyse(frame)
    assert (run.evidence, run.data.outliers) == ("separate", None)
    assert run.groups.tolist() == classes.tolist()


@pytest.mark.slow
def test_a_small_group_is_kept_where_cutting_a_large_one_would_be_tighter():
    frame, classes = clouds(
        [(0,) * 2, (9, 0), (0, 9), (-5, -5)], [1200, 1200, 1200, 14], [1, 1, 1, 0.3]
    )
    run, tightest = (
        analyse(frame, scale="none"),
        analyse(frame, 4, scale="none", algorithm="bacok+"),
    )
    assert (run.k, run.evidence) == (4, "separate") and adjusted_rand_score(
        classes, run.groups
    ) > 0.99
    assert tightest.result.w < run.result.w and tightest.evidence == "partly"
    assert "K-means set out" in choice_of_k(run)
    thorough = analyse(frame, scale="none", effort="thorough")
    assert thorough.result.params.effort == "thorough" and thorough.result.lines


def test_a_given_k_or_seed_keeps_the_points_and_the_runners_up():
    frame, _ = clouds([(0, 0), (9, 0), (0, 9)], [40] * 3)
    ours, given = analyse(frame), analyse(frame, k=5, seed=3)
    assert (ours.k, given.k, given.data.fingerprint) == (3, 5, ours.data.fingerprint)
    assert given.data.k_choice.runners_up(5)[0].k == 3
    assert "K = 5 was given" in choice_of_k(given)


def test_every_kind_of_source_and_progress(tmp_path):
    frame = clouds([(0, 0), (9, 9)], [20, 30])[0].round(3)
    (path := tmp_path / "t.csv").write_text(frame.to_csv(index=False, sep=";"))
    seen = []
    runs = [
        analyse(s, progress=seen.append)
        for s in (path, str(path), path.read_bytes(), read_table(path), frame)
    ]
    assert {tuple(run.groups) for run in runs} == {(1,) * 20 + (0,) * 30}
    assert min(seen).share == 0 and 0.9 < max(seen).share <= 1


def test_a_frame_keeps_its_numbered_columns_and_blank_rows():
    frame = clouds([(0, 0), (9, 9)], [20, 30])[0]
    frame.iloc[3] = np.nan
    assert analyse(frame.set_axis([2023, 2024], axis=1)).data.columns == ["2023", "2024"]
    assert analyse(frame).groups.tolist() == [1, 1, 1, -1] + [1] * 16 + [0] * 30


def test_new_rows_are_prepared_as_the_table_was():
    random = np.random.default_rng(0)
    rich = np.arange(200) % 2 == 1
    frame = pd.DataFrame(
        {
            "income": np.exp(random.normal(3 + 4 * rich, 0.4)),
            "age": np.where(
                np.arange(200) % 40 == 0, -999, random.normal(30 + 25 * rich, 3).round()
            ),
            "likes": np.where(rich, "Agree", "Disagree"),
        }
    )
    run = analyse(frame, include=["likes"])
    assert run.assign(frame).tolist() == run.groups.tolist()
    poor, wealthy = run.groups[:2]
    new = b"likes,age,income\nagree,-999,1200\nDISAGREE,31,0\nwhat,,\n"
    assert run.assign(new).tolist() == [wealthy, poor, -1]
    with pytest.raises(InputError, match="lacks “age”"):
        run.assign(frame.drop(columns="age"))


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (b"x,y\n1,2\n3,4\n", {}, "only 2 rows: too few"),
        (b"id,c\n1,5\n2,5\n3,5\n", {}, "nothing to cluster.*“id”.*“c”"),
        (b"x,y\n1,\n2,\n,3\n,4\n5,6\n", {"missing": "drop"}, "That leaves only 1 row"),
        (b"x\n1\n1\n2\n", {"k": 3}, "only 2 distinct rows"),
        (b"x\n1\n3\n2\n", {"k": 201}, "from 1 to 200"),
        (b"x\n1\n3\n2\n", {"colour": 1}, "no option 'colour'"),
        (b"x\n1\n3\n2\n", {"scale": "log"}, "scale must be one of"),
        (b"x\n1\n3\n2\n", {"roles": {"z": "date"}}, "no column “z”"),
        (b"x\n1\n3\n2\n", {"roles": {"x": "boss"}}, "role must be one of"),
        (b"x\n1\n3\n2\n", {"roles": ["x"]}, "must map columns"),
        (b"x,t\n1,a\n3,b\n2,a\n", {"roles": {"t": "measurement"}}, "“t” holds text"),
        (b"x,t\n1,a\n3,b\n2,a\n", {"orders": {"t": ["a", "z"]}}, "must name two or more"),
        (b"x\n1\n3\n2\n", {"include": "x", "exclude": "x"}, "both included and excluded"),
        (b"x\n1\n3\n2\n", {"rho": 2}, "from 0 to 1"),
    ],
)
def test_refusals_name_the_cause(content, options, cause):
    with pytest.raises(InputError, match=cause):
        analyse(content, **options)
