"""Showing work that goes on in the pool while the page stays usable."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import streamlit as st

from aco_core.studies.study import Study
from aco_core.work import compilation
from aco_core.work.study_jobs import StudyJobs
from aco_ui import escaping
from aco_ui.visit import server
from aco_ui.visit.visitor import Visitor

REFRESH_SECONDS = 0.6


def keep_drawing(draw: Callable[[], Any], busy: Callable[[], bool]) -> None:
    """Redraw while `busy`, then rerun the page once, which also ends the timer."""
    was_busy = busy()

    @st.fragment(run_every=REFRESH_SECONDS if was_busy else None)
    def live() -> None:
        if was_busy and not busy():
            st.rerun()
        draw()

    live()


class Task:
    """A visitor's study for one purpose. It goes on, and is kept, while they use other pages."""

    def __init__(self, visitor: Visitor, purpose: str) -> None:
        self._visitor, self._purpose = visitor, purpose

    @property
    def study(self) -> Any:
        return self._visitor.kept.get(self._purpose)

    @property
    def _jobs(self) -> StudyJobs | None:
        return self._visitor.kept.get(f"{self._purpose} jobs")

    def busy(self) -> bool:
        return self._jobs is not None and not self._jobs.done

    def hold(self, study: Study | None, jobs: StudyJobs | None = None) -> None:
        server.pool().want(self._visitor.id, self._purpose, jobs.jobs if jobs else [])
        self._visitor.kept |= {self._purpose: study, f"{self._purpose} jobs": jobs}

    def start(self, study: Study) -> None:
        self.hold(study, StudyJobs(study, server.pool().size))

    def stop(self) -> None:
        self.hold(self.study)

    def add_runs(self, runs: int) -> None:
        self.study.extend(self.study.runs + runs)
        self.start(self.study)

    def progress(self) -> None:
        study, jobs = self.study, self._jobs
        if jobs and jobs.error:
            st.error(escaping.markdown(jobs.error))
        state = "Done" if study.completed == study.total else "Stopped"
        if jobs and not jobs.done:
            left = jobs.seconds_left()
            state = "Starting" if left is None else f"About {_duration(left)} left"
            state = state if compilation.ready.is_set() else compilation.WAITING
        text = f"{state}: {study.completed:,} of {study.total:,} runs"
        st.progress(study.completed / study.total, text)

    def buttons(self, more_runs: int, can_run: bool = True) -> None:
        study = self.study
        if self.busy():
            st.button("Stop", on_click=self.stop, key=f"{self._purpose}-stop")
        elif study.completed < study.total and can_run:
            st.button("Continue", on_click=self.start, args=(study,), key=f"{self._purpose}-go")
        if st.button(f"Add {more_runs} runs", disabled=not can_run, key=f"{self._purpose}-more"):
            self.add_runs(more_runs)
            st.rerun()


def _duration(seconds: float) -> str:
    if seconds < 90:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"
