"""Choosing the sets and the contenders, and starting their comparison."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import streamlit as st

from aco_core.datasets.catalogue import shared_dataset
from aco_core.datasets.entries import CATALOGUE
from aco_core.engine.algorithm import METHODS
from aco_core.engine.params import Params
from aco_core.engine.settings import SETTINGS, SWEEPABLE
from aco_core.errors import InputError
from aco_core.phrases import one_line, quoted
from aco_core.studies.compare import Comparison
from aco_core.studies.contenders import LONGEST_NAME, OWN, changed_settings, contender_of
from aco_core.studies.study import RUNS
from aco_ui.panels.compare import address
from aco_ui.panels.compare.state import CURRENT, MANY, CompareState, OnShow, on_offer
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets import controls, shell

UNASKED_RUNS = 5000
"""A link to a larger comparison waits for the button."""
_EFFORTS: dict[str | int | None, str] = {
    None: "Each stops by its own rule",
    "tours": "Equal tours, with restarts",
    "seconds": "Equal time, with restarts",
}


def plan(visitor: Visitor, is_linked: bool) -> Any:
    """Returns a place beside its buttons, for those of the comparison on show."""
    state, key, offered = visitor.state(CompareState), visitor.widget_key, on_offer(visitor)
    sets = {CURRENT: f"In use: {one_line(visitor.spec.data.title)}"}
    sets |= {name: entry.title for name, entry in CATALOGUE.items()}
    left, right = st.columns([1, 2])
    state.sets = left.multiselect(
        "Sets", list(sets), state.sets, sets.__getitem__, wrap=True,
        key=f"sets-{key('data')}-{key('comparison')}",
    )  # fmt: skip
    state.contenders = right.multiselect(
        "Contenders", list(offered), state.contenders, lambda name: offered[name].title,
        key=f"contenders-{key('comparison')}", wrap=True,
    )  # fmt: skip
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        has_one = visitor.workspace.comparing.study is not None
        is_asked = st.button("Compare them", type="secondary" if has_one else "primary")
        effort = f", equal {state.equal}" if state.equal else ", unequal effort"
        effort = f", {state.equal:,} tours each" if isinstance(state.equal, int) else effort
        label = f"{state.runs:,} runs{effort}"
        with st.popover(label, icon=":material/tune:", key="compare-options"):
            _options(visitor, state)
        with st.popover(
            "Add a contender", icon=":material/add:", key=f"adding-{key('comparison')}"
        ):
            contender_form(visitor)
        beside = st.container(horizontal=True, gap="xsmall", width="content")
        if has_one:
            st.caption("A new comparison replaces the one on show.", width="content")
    size = len(state.sets) * len(state.contenders) * state.runs
    if is_asked or (is_linked and size <= UNASKED_RUNS):
        with shell.refusals():
            _start(visitor, state)
            st.rerun()
    return beside


def _options(visitor: Visitor, state: CompareState) -> None:
    key, before = visitor.widget_key("comparison"), (state.runs, state.equal)
    state.runs = st.number_input("Runs each", 1, int(RUNS.high), state.runs, key=f"runs-{key}")
    efforts = _EFFORTS | {state.equal: _EFFORTS.get(state.equal, f"{state.equal} tours each")}
    about = "Each gets the effort of the dearest contender, and keeps the best W of its starts."
    at = list(efforts).index(state.equal)
    state.equal = st.radio("Effort", list(efforts), at, efforts.get, f"equal-{key}", about)
    if (state.runs, state.equal) != before:
        st.rerun()  # the button that opens this names them


def contender_form(visitor: Visitor) -> None:
    """It starts from the settings in use."""
    own, key = visitor.spec.own_params, visitor.widget_key("comparison")
    method = controls.choice(
        "Algorithm", list(METHODS), own.method, lambda name: METHODS[name].title, f"new-{key}"
    )
    base = own if method == own.method else Params(**METHODS[method].arguments)
    with st.container(horizontal=True, width=420):
        values = {
            name: _field(name, getattr(base, name), f"new-{name}-{hash(base)}-{key}")
            for name in (*SWEEPABLE, "align")
            if base.description.uses(name)
        }
    name = st.text_input("Name", max_chars=LONGEST_NAME, key=f"new-name-{key}")
    if st.button("Add it"):
        with shell.refusals():
            _add(visitor, replace(base, k=Params().k, **values), name.strip())
            st.rerun()


def _field(name: str, value: Any, key: str) -> Any:
    if name == "align":
        return st.checkbox("Alignment", value, key)
    setting = SETTINGS[name]
    if setting.options:
        return controls.choice(setting.short, setting.options, value, str, key, width=120)
    kind = int if setting.whole else float
    low, high, step = map(kind, (setting.low, setting.high, setting.step))
    spelling = "%d" if setting.whole else "%g"
    return st.number_input(setting.short, low, high, value, step, spelling, key, width=120)


def _add(visitor: Visitor, params: Params, name: str) -> None:
    changed = changed_settings(params)
    usual = ", ".join(filter(None, [params.title, changed, "unaligned" * (not params.align)]))
    contender = contender_of(params, name or one_line(usual, LONGEST_NAME))
    if contender.title in (one.title for one in on_offer(visitor).values()):
        raise InputError(f"There is a contender {quoted(contender.title)} already. Choose a name.")
    state = visitor.state(CompareState)
    state.added[key := contender.spelled()] = contender
    if state.view == MANY:
        state.contenders = [*state.contenders, key]
    else:
        state.racers["Second"] = key
    visitor.revisions["comparison"] += 1


def _start(visitor: Visitor, state: CompareState) -> None:
    """Those of other tables stop, so that they do not slow it down, and can be continued."""
    spec, workspace, offered = visitor.spec, visitor.workspace, on_offer(visitor)
    sets = [
        (spec.data, spec.params.k) if name == CURRENT else (shared_dataset(name), CATALOGUE[name].k)
        for name in state.sets
    ]
    contenders = [offered[name] for name in state.contenders]
    study = Comparison(sets, contenders, state.runs, spec.seed, state.equal)
    for other in visitor.workspaces.values():
        other.comparing.hold(visitor.work, other.comparing.study)
    workspace.comparing.start(visitor.work, study)
    workspace.compared, on_show = spec, workspace.state(OnShow)
    on_show.address, on_show.set_number = address.of_the_controls(visitor), 0


def changes_since(visitor: Visitor, study: Comparison) -> list[str]:
    """A sentence for each thing that the comparison took over, and that has changed."""
    then, now, said = visitor.workspace.compared, visitor.spec, []
    assert then
    title, lead = one_line(then.data.title), "This comparison was made"
    if (then.data, then.params.k) in study.sets:
        if then.data.fingerprint != now.data.fingerprint:
            said.append(f"{lead} before {title} was read or prepared as it is now.")
        elif then.params.k != now.params.k:
            said.append(f"{lead} with K = {then.params.k}, but {title} now has K = {now.params.k}.")
    has_own = any(contender.title == OWN for contender in study.contenders)
    if has_own and replace(then.own_params, k=1) != replace(now.own_params, k=1):
        said.append(f"“{OWN}” have changed since this comparison was made.")
    return said
