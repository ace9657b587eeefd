"""The Compare page: the table of repeated runs, and the race."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import pandas as pd
import streamlit as st

from aco_core.datasets.catalogue import CATALOGUE, shared_dataset
from aco_core.phrases import one_line, rounded
from aco_core.results.run_spec import RunSpec
from aco_core.results.writing.as_text import csv_bytes
from aco_core.studies.compare import (
    OWN,
    Comparison,
    Contender,
    known_contenders,
    usual_contenders,
)
from aco_core.studies.study import RUNS
from aco_ui import escaping
from aco_ui.figures import comparison as figures
from aco_ui.visit.visitor import Visitor
from aco_ui.visit.work import Task
from aco_ui.widgets import components, controls
from aco_ui.widgets.player import RACE_SPEED, player
from aco_ui.widgets.progress import task_progress

CURRENT = "current"
VIEWS = ("Race", "Many runs")


@dataclass
class CompareState:
    view: str = VIEWS[0]
    sets: list[str] = field(default_factory=lambda: [CURRENT])
    contenders: list[str] = field(default_factory=usual_contenders)
    runs: int = int(RUNS.default)
    racers: dict[str, str] = field(default_factory=lambda: {"First": "kmeans", "Second": "own"})


def _contenders(visitor: Visitor) -> dict[str, Contender]:
    own = visitor.spec.own_params
    return known_contenders() | {"own": Contender(OWN, own)}


def plan(visitor: Visitor, asked: bool) -> Comparison | None:
    """The sidebar. Returns the comparison it describes, once asked for there or elsewhere."""
    spec, contenders = visitor.spec, _contenders(visitor)
    sets = {CURRENT: f"In use: {spec.data.title}"} | {
        name: e.title for name, e in CATALOGUE.items()
    }
    state, key = visitor.state(CompareState), visitor.widget_key
    names = state.sets = st.multiselect(
        "Sets", list(sets), state.sets, sets.__getitem__, key=key("data") + "-sets"
    )
    chosen = state.contenders = st.multiselect(
        "Algorithms",
        list(contenders),
        state.contenders,
        lambda name: contenders[name].title,
        key=key("contenders"),
        help=f"“{OWN}” are those of the Watch page.",
        wrap=True,
    )
    runs = state.runs = st.number_input("Runs each", 1, int(RUNS.high), state.runs, key=key("runs"))
    asked |= st.button("Run the comparison", type="primary", width="stretch")
    if visitor.workspace.comparing.study:
        st.caption("It takes the place of the one on show.")
    if not asked:
        return None
    loaded = [spec.data if name == CURRENT else shared_dataset(name) for name in names]
    ks = [spec.params.k if name == CURRENT else CATALOGUE[name].k for name in names]
    return Comparison(
        list(zip(loaded, ks, strict=True)), [contenders[name] for name in chosen], runs
    )


def start(visitor: Visitor, study: Comparison) -> None:
    """Those of other tables stop, so that they do not slow it down, and can be continued."""
    for other in visitor.workspaces.values():
        other.comparing.hold(visitor.work, other.comparing.study)
    visitor.workspace.comparing.start(visitor.work, study)
    visitor.workspace.compared = visitor.spec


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


def hits_and_gaps(rows: pd.DataFrame) -> pd.DataFrame:
    rates = [f"{r.hit_rate:.0%} ({r.hit_low:.0%} to {r.hit_high:.0%})" for r in rows.itertuples()]
    gaps = rows["median_gap"].map(lambda gap: f"{rounded(round(100 * gap, 5), 2)}%")
    return pd.DataFrame({"Hit rate (95% interval)": rates, "Median gap": gaps})


def readable(rows: pd.DataFrame) -> pd.DataFrame:
    """The summary of one set, spelled for reading."""
    rows = rows[rows["runs"] > 0]
    table = {
        "Algorithm": rows["algorithm"],
        **hits_and_gaps(rows),
        "Paper's hits": rows["paper_hit_rate"].map("{:.0%}".format, "ignore"),
        "Best W": rows["best_w"].map(rounded),
        "Median W": rows["median_w"].map(rounded),
        "Deviation": rows["w_deviation"]
        .where(rows["w_deviation"] > 1e-12 * rows["best_w"], 0)
        .map(lambda d: rounded(d, 2)),
        "Time": rows["seconds"].map(lambda seconds: f"{rounded(1000 * seconds, 3)} ms"),
        "Centroid index": rows["centroid_index"].map("{:.2f}".format, "ignore"),
    }
    return pd.DataFrame(table).dropna(axis=1, how="all").fillna("")


def export(study: Comparison) -> None:
    st.download_button(
        "Table as CSV", lambda: csv_bytes(study.summary()), "comparison.csv", on_click="ignore"
    )


def results(task: Task[Comparison], study: Comparison) -> None:
    task_progress(task)
    summary = study.summary()
    for index, (data, k) in enumerate(study.sets):
        cells = study.cells_of(index)
        rows = summary.iloc[cells]
        if not rows["runs"].all():
            continue
        st.subheader(escaping.markdown(f"{data.title}, K = {k}"), anchor=False)
        st.info(escaping.markdown(study.verdict(index)))
        st.dataframe(readable(rows), hide_index=True, alt="Scores of each algorithm")
        known = rows["reference_known"].all()
        basis = "the best known W" if known else "the best W found here, as no reference is known"
        paper = (
            " The paper's ants had no alignment." if rows["paper_hit_rate"].notna().any() else ""
        )
        scored = rows["centroid_index"].notna().any()
        placed = " Centroid index 0 means no cluster is misplaced." if scored else ""
        st.caption(f"A hit is a run that ends at {basis}.{placed}{paper}")
        left, right = st.columns(2)
        with left:
            components.chart(
                figures.spread(rows, study.outcomes[cells, :, 0]),
                f"spread-{index}",
                "Every run's W",
            )
        with right:
            components.chart(
                figures.quality_against_time(rows), f"time-{index}", "Quality against time"
            )


def race(visitor: Visitor) -> None:
    spec = visitor.spec
    racers = {name: c for name, c in _contenders(visitor).items() if not c.restarts}
    picks = visitor.state(CompareState).racers
    with st.sidebar:
        for place, name in picks.items():
            label, key = f"{place} run", visitor.widget_key(f"racer-{place}")
            picks[place] = controls.choice(label, [*racers], name, lambda n: racers[n].title, key)
        st.caption(
            escaping.markdown(
                f"Both run on {spec.data.title} with K = {spec.params.k} and seed "
                f"{spec.seed}, iteration "
                f"by iteration. Those and “{OWN}” are set on the Watch page."
            )
        )
    lanes: dict[str, RunSpec] = {}
    for name in picks.values():
        title = racers[name].title + f" ({spec.own_params.title})" * (name == "own")
        params = replace(racers[name].params, k=spec.params.k)
        lanes[title + " again" * (title in lanes)] = spec.with_params(params)
    player("race", lanes, fill=True, speed=RACE_SPEED)
