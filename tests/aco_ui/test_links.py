import pytest

from aco_core import Params, read_table
from aco_core.datasets.catalogue import shared_dataset
from aco_core.engine.changes import Change
from aco_core.results.run_spec import RunSpec, on_table
from aco_ui.lessons.opening import opening_run
from aco_ui.visit.links import ALL_CONTROLS, controls_of, query_of, spec_of

FIRST = RunSpec(shared_dataset("islands"), Params(k=6))


def test_a_link_carries_the_whole_run():
    params = Params(4, "bacok+", alpha=0.1 + 0.2, q=1e9, ants=20, align=False, patience=100)
    spec = RunSpec(shared_dataset("iris"), params, 2**32 - 1, (Change(3, "rho", 0.9),))
    assert spec_of(query_of(spec), FIRST, shared_dataset) == (spec, [])
    spec = spec._replace(init=tuple((-k / 3, 1e-9, 1e22, 10.0) for k in range(4)))
    assert spec_of(query_of(spec), FIRST, shared_dataset) == (spec, [])
    spec = spec._replace(params=Params(4, effort="thorough", ants=6))
    assert spec_of(query_of(spec), FIRST, shared_dataset) == (spec, [])
    assert spec_of({"effort": "thorough"}, FIRST, shared_dataset)[0].params == Params(
        6, effort="thorough"
    )


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("rho", "2", "from 0 to 1"),
        ("beta", "NaN", "beta"),
        ("ants", "0", "from 1 to 200"),
        ("set", "x", "no set"),
        ("k", "190", "distinct rows"),
        ("k", "999", "1 to 200"),
        ("algorithm", "x", "one of"),
        ("effort", "x", "default or thorough"),
        ("align", "x", "true or false"),
        ("seed", "1e999", "seed"),
        ("changes", "x", "written like"),
        ("init", "x", "written like"),
        ("init", "1,2:3,4", "6 × 2"),
        ("init", "1,2:3", "rectangular"),
        ("init", "1,nan", "is nan"),
    ],
)
def test_a_bad_value_falls_back_and_says_so(name, value, cause):
    spec, (problem,) = spec_of({name: value}, FIRST, shared_dataset)
    assert spec == FIRST and cause in problem


def test_a_link_without_a_set_keeps_its_run_and_one_with_the_opening_set_takes_the_defaults():
    assert spec_of({"seed": "3"}, on_table(opening_run()), shared_dataset) == (
        FIRST._replace(seed=3),
        [],
    )
    assert spec_of({"set": "twelve"}, on_table(opening_run()), shared_dataset)[0].params == Params(
        k=12
    )
    assert spec_of(query_of(on_table(opening_run())), FIRST, shared_dataset) == (
        on_table(opening_run()),
        [],
    )


def test_own_data_is_named_in_no_link():
    data = read_table(b"x\n1\n2", name="secret.csv").to_dataset()
    query = query_of(RunSpec(data, Params(k=2), init=((1.0,), (2.0,))))
    assert "init" not in query
    spec, (problem,) = spec_of(query, FIRST, shared_dataset)
    assert "secret" not in str(query) and spec == FIRST and "saved run" in problem


@pytest.mark.parametrize("controls", [(), ("alpha",), ("experiments", "rho"), ALL_CONTROLS])
def test_the_chosen_controls_travel_in_a_link(controls):
    query = query_of(FIRST, controls)
    assert controls_of(query) == (controls, []) and spec_of(query, FIRST, shared_dataset) == (
        FIRST,
        [],
    )
    assert ("controls" in query) == (controls != ALL_CONTROLS)


def test_an_unknown_control_is_named_and_hides_nothing():
    shown, (problem,) = controls_of({"controls": "Alpha, gamma"})
    assert shown == ALL_CONTROLS and "no control “gamma”" in problem
