"""The live parts of a lesson."""

from __future__ import annotations

from dataclasses import dataclass, field

import streamlit as st

from aco_core.engine.ant_system import AntSystem
from aco_core.engine.params import SEED
from aco_core.studies.compare import Comparison, Contender
from aco_ui.figures.trails import trails_figure
from aco_ui.lessons.content import CITIES, Lesson
from aco_ui.panels.compare import readable
from aco_ui.visit import links
from aco_ui.visit.visitor import Visitor
from aco_ui.visit.work import Task
from aco_ui.widgets import components, controls, navigation
from aco_ui.widgets.player import player
from aco_ui.widgets.progress import keep_drawing, task_progress

TALLY_RUNS = 30
MOST_ITERATIONS = 60


@dataclass
class LearnState:
    lesson: str | None = None
    guesses: dict[str, str | None] = field(default_factory=dict)
    answer_shown: dict[str, bool] = field(default_factory=dict)
    rivals: dict[str, str] = field(default_factory=dict)
    tallies: dict[str, Task[Comparison]] = field(default_factory=dict)
    """Like the three above, for each lesson."""
    seed: int = 0
    trips: int = 0


def salesman(state: LearnState) -> None:
    def go(by: int) -> None:
        state.trips = min(max(state.trips + by, 0), MOST_ITERATIONS)

    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Next iteration", type="primary", on_click=go, args=(1,))
        st.button("Ten more", on_click=go, args=(10,))
        st.button("Back", on_click=go, args=(-1,))
        st.button("Restart", on_click=go, args=(-MOST_ITERATIONS,))
    system = AntSystem(CITIES)  # replayed from the start, so no half-made step is ever kept
    for _ in range(state.trips):
        system.step()
    trails = system.trails
    title = "Before the first trip, every road has the same faint scent."
    if trails.iteration:
        title = (
            f"Iteration {trails.iteration}: the average trip is {trails.lengths.mean():.1f} long, "
            f"the best so far (dashed) {trails.best_length:.1f}."
        )
    components.chart(trails_figure(CITIES, trails), "trails", title)


def race(visitor: Visitor, name: str, lesson: Lesson) -> tuple[str, int]:
    """Returns the run on the right, and the seed."""
    first, *others = lesson.runs
    state, key = visitor.state(LearnState), visitor.widget_key
    second = state.rivals.get(name, others[0])
    with st.sidebar:
        if len(others) > 1:
            second = state.rivals[name] = st.radio(
                "On the right", others, others.index(second), key=key(f"{name}-run")
            )
        seed = state.seed = controls.number(SEED, state.seed, key("lesson-seed"))
    player("lesson", {run: lesson.spec(run, seed) for run in (first, second)}, fill=True)
    return second, seed


def tally(visitor: Visitor, name: str, lesson: Lesson) -> None:
    """The lesson's runs on many seeds, computed now."""
    task = visitor.state(LearnState).tallies.setdefault(name, Task())
    if task.study is None:
        specs = {run: lesson.spec(run) for run in lesson.runs}
        data, params = next(iter(specs.values()))[:2]
        contenders = [Contender(run, spec.params) for run, spec in specs.items()]
        task.start(visitor.work, Comparison([(data, params.k)], contenders, TALLY_RUNS))

    def draw() -> None:
        st.write(
            f"One run can be lucky. Here are {TALLY_RUNS} of each; a hit ends at the best known W."
        )
        if task.busy():
            task_progress(task)
        elif task.study and task.study.completed:
            table = readable(task.study.summary())[
                ["Algorithm", "Hit rate (95% interval)", "Median gap"]
            ]
            st.table(table.rename(columns={"Algorithm": "Run"}).set_index("Run"), width="content")

    keep_drawing(draw, task.busy)


def watch_link(lesson: Lesson, run: str, seed: int) -> None:
    st.page_link(
        navigation.page("watch"),
        label=f"Open “{run}” on the Watch page",
        icon=":material/play_circle:",
        query_params=links.query_of(lesson.spec(run, seed)),
    )
