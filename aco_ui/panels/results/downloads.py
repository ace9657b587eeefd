"""Taking the result away."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import streamlit as st

from aco_core.phrases import listed
from aco_core.results.assigning.waves import Waves
from aco_core.results.exports import export_table, file_stem, text_ending
from aco_core.results.own_files import SUFFIX
from aco_core.results.run import Run
from aco_core.results.saved_run import run_bytes
from aco_core.results.writing.as_xlsx import may_fit
from aco_ui.reports.html_report import report_bytes
from aco_ui.visit.visitor import Visitor
from aco_ui.widgets.controls import offer


def slides(run: Run, waves: Callable[[], Waves | None] | None) -> bytes:
    from aco_ui.reports.slides.deck import slides_bytes  # python-pptx is slow to import

    return slides_bytes(run, waves() if waves else None)


def main_downloads(visitor: Visitor, run: Run, waves: Callable[[], Waves | None] | None) -> None:
    in_pool = partial(visitor.work.finish, "report")
    stem, ending = file_stem(run.data), text_ending(run.data.table)
    table = partial(export_table, run, "clusters")

    def report() -> bytes:
        return report_bytes(run, in_pool, waves() if waves else None)

    with st.container(horizontal=True, gap="xsmall", width="content"):
        offer("Slides", partial(slides, run, waves), f"{stem}-slides.pptx")
        offer("Report (HTML)", report, f"{stem}-report.html")
        offer(f"Table with clusters ({ending[1:].upper()})", table, f"{stem}-clusters{ending}")
        if may_fit(run.data.table):
            offer("As Excel", partial(table, xlsx=True), f"{stem}-clusters.xlsx")
        has_waiting = {*visitor.workspace.names.texts()} - {*run.given_names.values()}
        left = listed(["new rows"] * bool(waves) + ["waiting names"] * bool(has_waiting))
        offer(
            "Save the run" + f" (without {left})" * bool(left),
            partial(run_bytes, run),
            stem + SUFFIX,
        )


def engine_downloads(run: Run) -> None:
    labels = {"centroids": "Centroids", "pheromone": "Pheromone Γ", "history": "Convergence"}
    with st.container(horizontal=True, gap="xsmall"):
        for what, label in labels.items():
            offer(label, partial(export_table, run, what), f"{file_stem(run.data)}-{what}.csv")
