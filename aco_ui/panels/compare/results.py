"""A comparison: its verdict first, and then one set's figures, table and tests."""

from __future__ import annotations

import pandas as pd
import streamlit as st

from aco_core.phrases import one_line, rounded
from aco_core.results.writing.as_text import csv_bytes
from aco_core.studies.compare import Comparison
from aco_core.studies.compared import Compared, percent
from aco_core.studies.contenders import OWN, changed_settings
from aco_core.studies.paired_tests import SIGNIFICANCE, convergence
from aco_ui import escaping
from aco_ui.figures import comparison as figures
from aco_ui.panels.compare.state import OnShow
from aco_ui.visit.workspace import Workspace
from aco_ui.widgets import components, controls
from aco_ui.widgets.progress import task_progress


def _compared(workspace: Workspace, study: Comparison) -> Compared:
    on_show, state = workspace.state(OnShow), (study, study.completed, study.is_measuring)
    if on_show.found is None or on_show.found[0] != state:
        on_show.found = state, Compared(study)
    return on_show.found[1]


def downloads(study: Comparison) -> None:
    """Each has the runs that there are when it is clicked."""
    if study.is_measuring or not study.completed:
        return
    files = {
        "Table as CSV": (lambda: csv_bytes(study.summary()), "comparison.csv"),
        "Table as LaTeX": (lambda: Compared(study).latex.encode(), "comparison.tex"),
        "Every run as CSV": (lambda: csv_bytes(study.table()), "runs.csv"),
        "Tests as CSV": (lambda: csv_bytes(Compared(study).tests), "tests.csv"),
    }
    with st.popover("Download", icon=":material/download:", key="compare-downloads"):
        for label, (make, name) in files.items():
            st.download_button(label, make, name, on_click="ignore", width="stretch")


def results(workspace: Workspace, study: Comparison) -> None:
    is_measuring = study.is_measuring  # asked first, since its end takes the runs away
    task, found = workspace.comparing, _compared(workspace, study)
    is_judged = not is_measuring and not task.busy() and found.summary["runs"].all()
    with st.container():
        if not study.is_complete:
            task_progress(task)
        if is_judged:
            st.info(f"**{escaping.markdown(found.verdict)}**")
        if is_judged and study.sets[1:]:
            st.write(escaping.markdown(found.ranks_in_words()))
    if is_measuring:
        st.write("A few runs first measure the effort of the dearest contender.")
        return
    index = _set_on_show(workspace, study)
    if not found.summary["runs"].iloc[study.cells_of(index)].all():
        return
    with st.container():
        if is_judged and study.sets[1:]:
            st.write(escaping.markdown(found.verdict_on(index)))
    (data, k), (left, right) = study.sets[index], st.columns(2)
    subject = f"{one_line(data.title, 30)}, K = {k}"  # a saved figure has only its title
    with left:
        curves = figures.convergence(convergence(study, index))
        components.chart(curves, "curves", f"{subject}: median W, and the middle half of runs")
    with right:
        spread = figures.spread([one.title for one in study.contenders], study.gaps(index))
        components.chart(spread, "spread", f"{subject}: every run's W")
    table = found.readable(index)
    st.dataframe(table, hide_index=True, height="content", alt="Scores of each contender")
    st.caption(escaping.markdown(_explanation(found, index, table)))
    if is_judged and study.contenders[1:]:
        with st.expander("Paired tests"):
            _tests(found, index)


def _set_on_show(workspace: Workspace, study: Comparison) -> int:
    titles = [f"{one_line(data.title)}, K = {k}" for data, k in study.sets]
    if not titles[1:]:
        st.subheader(escaping.markdown(titles[0]), anchor=False)
        return 0
    on_show, numbers = workspace.state(OnShow), range(len(titles))
    on_show.set_number = controls.choice(
        "Set on show", numbers, on_show.set_number, titles.__getitem__, f"on-{id(study)}", width=320
    )
    return on_show.set_number


def _explanation(found: Compared, index: int, table: pd.DataFrame) -> str:
    study, (data, k) = found.study, found.study.sets[index]
    basis = "the best known W" if data.reference_for(k) else "the best W found here"
    said = [found.runs_on(index), found.budget_on(index)]
    for own in (one.params for one in study.contenders if one.title == OWN):
        changed = changed_settings(own)
        parts = [own.title, changed or "at its defaults", "unaligned" * (not own.align)]
        said.append(f"“{OWN}” are those of the Watch page: {', '.join(filter(None, parts))}.")
    said.append(
        f"A hit is a run that ends at {basis}. A tour is one ant's pass over all rows, or one "
        "round of K-means; the local search inside BACOK and BACOK+ shows only in the time."
    )
    said += ["Centroid index 0 means no cluster is misplaced."] * ("Centroid index" in table)
    said += ["The paper's ants had no alignment."] * ("Paper's hits" in table)
    return " ".join(filter(None, said))


def _tests(found: Compared, index: int) -> None:
    rows = found.tests[found.tests["data"] == found.study.set_names()[index]].sort_values("p")
    table = {
        "Lower W": rows["better"],
        "Higher W": rows["worse"],
        "Verdict": rows["differs"].map({True: "differ", False: "tie"}),
        "Won : lost : tied": [
            " : ".join(map(str, r)) for r in rows[["wins", "losses", "ties"]].values
        ],
        "Mean gap lower by": rows["difference"].map(percent),
        "Rank-biserial r": rows["effect"].map("{:.2f}".format),
        "p": rows["p"].map(lambda p: rounded(p, 2)),
        "p, corrected": rows["p_holm"].map(lambda p: rounded(p, 2)),
    }
    st.dataframe(pd.DataFrame(table), hide_index=True, alt="A test for each pair of contenders")
    st.caption(
        "Wilcoxon's signed-rank test on W, run by run, with Holm's correction for all "
        f"{len(found.tests):,} tests. Two differ if the corrected p is below {SIGNIFICANCE:g}."
    )
