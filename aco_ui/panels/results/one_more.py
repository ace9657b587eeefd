"""What changes with one more group."""

from __future__ import annotations

from dataclasses import dataclass, field

import streamlit as st

from aco_core import limits
from aco_core.engine.checks import check_k
from aco_core.errors import InputError
from aco_core.results.describing.succession import Succession
from aco_core.results.run import Run
from aco_core.results.run_spec import running
from aco_core.results.words import caveat
from aco_core.work.compilation import once_compiled
from aco_ui import escaping
from aco_ui.figures.flow import flow
from aco_ui.panels.results.selection import group_chart, selected
from aco_ui.visit.visitor import Visitor
from aco_ui.visit.work import LatestErrand
from aco_ui.widgets.waiting import ends_soon, show_progress


@dataclass
class _Next:
    errand: LatestErrand[Run] = field(default_factory=LatestErrand)


def one_more_group(visitor: Visitor, run: Run) -> None:
    k = run.k + 1
    try:
        with limits.applying(limits.DASHBOARD):
            limits.check_run(run.data.points.shape, k, run.result.params.ants)
        check_k(run.data.points, k)
    except InputError as error:
        st.info(escaping.markdown(f"There cannot be {k} groups. {error}"))
        return
    spec = visitor.spec.restarted(k=k)
    if run.edits and k == run.searched.params.k:
        st.info(f"The search found {k} groups before you merged some. Undo brings them back.")
        return
    errand = visitor.state(_Next).errand.about(
        visitor.work, spec, lambda: once_compiled(running(spec))
    )
    if not ends_soon(errand):
        show_progress(errand)
        return
    if errand.outcome is None:
        st.error(escaping.markdown(errand.job.error or ""))
        return
    after = visitor.workspace.preview(errand.outcome)
    succession = Succession(run, after)
    sentences = " ".join(succession.sentences(run.titles, after.titles))
    st.markdown(f"**{escaping.markdown(caveat(after))}** {escaping.markdown(sentences)}")
    picture = flow(run, after, succession, selected(visitor, run))
    group_chart(run, picture, "flow", f"Where the {run.data.nouns} go, from {run.k} to {k} groups")
    if st.button(f"Use these {k} groups"):
        visitor.set_spec(spec)
        st.rerun()
