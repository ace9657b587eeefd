"""A race or a comparison as the page's address, and back.

The table in use, the seed and "Your settings" are spelled as in a link to the Watch page.
"""

from __future__ import annotations

import streamlit as st

from aco_core.datasets.catalogue import shared_dataset
from aco_core.datasets.entries import CATALOGUE
from aco_core.engine.settings import SEED
from aco_core.errors import InputError
from aco_core.phrases import quoted
from aco_core.studies.compare import equal_effort
from aco_core.studies.contenders import Contender, parse_contender
from aco_core.studies.study import RUNS
from aco_ui import escaping
from aco_ui.panels.compare.state import CURRENT, MANY, RACE, YOURS, Address, CompareState, on_offer
from aco_ui.visit import links, streamlit_adapter
from aco_ui.visit.visitor import Visitor

MOST_CONTENDERS = 40
LINKED = "Settings of the link"
_ARRIVED, _PRESENT = "has been on compare", "present"


def of_the_controls(visitor: Visitor) -> Address:
    state, spec = visitor.state(CompareState), visitor.spec
    if state.view == RACE:
        own = {"contender": list(state.racers.values())}
    else:
        own = {"sets": [",".join(state.sets)], "contender": state.contenders}
        own |= {"runs": [str(state.runs)]} | ({"equal": [str(state.equal)]} if state.equal else {})
    run = {key: [text] for key, text in links.query_of(spec).items()}
    if not links.fits_in_link(spec.data):
        # Whoever brings that table gets settings of their own with it.
        linked = Contender(LINKED, spec.own_params).spelled()
        own["contender"] = [linked if one == YOURS else one for one in own["contender"]]
        is_needed = state.view == RACE or CURRENT in state.sets
        run = run if is_needed else {"seed": run["seed"]}
    return run | {key: list(texts) for key, texts in own.items() if texts}


def write(visitor: Visitor, address: Address) -> None:
    visitor.state(CompareState).address = address
    if _in_force() != address:
        kept = {_PRESENT: ["1"]} if _PRESENT in st.query_params else {}
        st.query_params.from_dict(address | kept)


def _in_force() -> Address:
    return {key: st.query_params.get_all(key) for key in st.query_params if key != _PRESENT}


def follow(visitor: Visitor) -> bool:
    """Take on a link, which always starts a connection. Returns whether to run its comparison."""
    address, state = _in_force(), visitor.state(CompareState)
    has_been_here, st.session_state[_ARRIVED] = _ARRIVED in st.session_state, True
    if has_been_here or streamlit_adapter.is_back_or_forward() or address in ({}, state.address):
        return False
    problems: list[str] = []
    if "set" in (run := links.in_address(st.query_params)):
        spec, problems = links.spec_of(run, visitor.spec, shared_dataset)
        visitor.follow_link(spec)
    state.view = MANY if address.keys() & {"sets", "runs", "equal"} else RACE
    try:
        if "seed" in run and (seed := SEED.parse(run["seed"])) != visitor.spec.seed:
            visitor.set_spec(visitor.spec._replace(seed=seed))
        _take(visitor, state, address)
    except InputError as error:
        problems.append(f"In the link: {error}")
    visitor.revisions.update(["view", "comparison"])
    for problem in problems:
        st.warning(escaping.markdown(problem), icon=":material/link_off:")
    return state.view == MANY and not problems


def _take(visitor: Visitor, state: CompareState, address: Address) -> None:
    if len(given := address.get("contender", [])) > MOST_CONTENDERS:
        raise InputError(f"There are more than {MOST_CONTENDERS} contenders.")
    chosen = [YOURS if text == YOURS else _key_of(visitor, state, text) for text in given]
    if state.view == RACE:
        if chosen and (len(chosen) != 2 or any(on_offer(visitor)[c].restarts for c in chosen)):
            raise InputError("A race takes two contenders, and k-means++ cannot be one.")
        state.racers |= dict(zip(state.racers, chosen, strict=False))
        return
    sets = list(dict.fromkeys(address.get("sets", [CURRENT])[-1].lower().split(",")))
    if unknown := [name for name in sets if name not in (CURRENT, *CATALOGUE)]:
        raise InputError(f"There is no set {quoted(unknown[0])}.")
    state.sets, state.contenders = sets, list(dict.fromkeys(chosen)) or state.contenders
    state.runs = RUNS.parse(address.get("runs", [str(CompareState.runs)])[-1])
    state.equal = equal_effort(address.get("equal", [None])[-1])


def _key_of(visitor: Visitor, state: CompareState, text: str) -> str:
    contender = parse_contender(text)
    if (key := contender.spelled()) not in on_offer(visitor):
        state.added[key] = contender
    return key
