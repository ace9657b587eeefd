"""Showing work that goes on in the pool while the page stays usable."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import streamlit as st

from aco_core.engine.duration import expected_seconds
from aco_core.engine.loops import compiled
from aco_core.results.run_spec import RunSpec
from aco_core.work import compilation, rush
from aco_ui import escaping
from aco_ui.visit.work import AnyStudy, Task, Work

REFRESH_SECONDS = 0.6
LONG_SECONDS = 90


def keep_drawing(draw: Callable[[], Any], busy: Callable[[], bool]) -> None:
    """Redraw while `busy`, then rerun the page once, which also ends the timer."""
    was_busy = busy()

    @st.fragment(run_every=REFRESH_SECONDS if was_busy else None)
    def live() -> None:
        if was_busy and not busy():
            st.rerun()
        rush.let_pages_go_first()
        draw()

    live()


def offer_to_stop(specs: list[RunSpec], stop: Callable[[], None], only_if_long: bool) -> None:
    """For runs under way. Says so if they will take minutes."""
    is_compiled = not compilation.is_ready() or compiled() is not None
    guesses = [
        expected_seconds(len(spec.data.points), spec.data.points.shape[1], spec.params, is_compiled)
        for spec in specs
        if spec.steps is None
    ]
    is_long = max(guesses, default=0) >= LONG_SECONDS
    if only_if_long and not is_long:
        return
    with st.container(horizontal=True, vertical_alignment="center", key="under-way"):
        if is_long:
            st.info(
                f"This will take a while: {_duration(max(guesses))} as a rough guess. "
                "Fewer clusters or ants are quicker.",
                icon=":material/hourglass_top:",
            )
        st.button("Stop and use the best so far", on_click=stop)


def task_progress(task: Task[AnyStudy]) -> None:
    study, jobs = task.study, task.jobs
    if study is None:
        return
    if jobs and jobs.error:
        st.error(escaping.markdown(jobs.error))
    state = "Done" if study.is_complete else "Stopped"
    if jobs and not jobs.done:
        left = jobs.seconds_left()
        state = "Starting" if left is None else f"About {_duration(left)} left"
        state = "Still searching for the best W" if study.completed == study.planned else state
        state = state if compilation.is_ready() else compilation.WAITING
    text = f"{state}: {study.completed:,} of {study.planned:,} runs"
    st.progress(study.completed / study.planned, text)


def task_buttons(
    work: Work, task: Task[AnyStudy], more_runs: int, can_run: bool = True, to_whom: str = ""
) -> None:
    study = task.study
    if study is None:
        return
    if task.busy():
        st.button("Stop", on_click=task.hold, args=(work, study), key=f"{task.id}-stop")
    elif not study.is_complete and can_run:
        st.button("Continue", on_click=task.start, args=(work, study), key=f"{task.id}-go")
    label = f"Add {more_runs} runs{to_whom}"
    if more_runs and st.button(label, disabled=not can_run, key=f"{task.id}-more"):
        study.add_runs(more_runs)
        task.start(work, study)
        st.rerun()


def _duration(seconds: float) -> str:
    if seconds < 90:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"
