"""The live parts of a lesson."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from aco_core.engine.starts import Centroids
from aco_core.spec import AnySpec
from aco_ui.lessons import salesman
from aco_ui.lessons.content import LESSONS, RECAP, SALESMAN, TERMS
from aco_ui.lessons.lesson import Lesson, Tally, tally_table
from aco_ui.player.placing import placed
from aco_ui.player.stream import RACE_SPEED
from aco_ui.teaching.knobs import Move, knob

LABELS = {
    "answer": "Show the answer",
    "next": "Next lesson",
    "start": "Back to the lesson's start",
    "local update": "Ants also mark each road at once",
}
LOCAL_UPDATE_MEANING = (
    "A local update: ants mark each road as they walk it, the shorter the stronger."
)


@dataclass
class LessonState:
    guess: str | None = None
    answer_shown: bool = False
    rival: str | None = None
    start: Centroids | None = None
    sliders: dict[str, float] = field(default_factory=dict)


@dataclass
class LearnState:
    lesson: str | None = None
    seed: int = 0
    local_update: bool = False
    lessons: dict[str, LessonState] = field(
        default_factory=lambda: {name: LessonState() for name in LESSONS}
    )

    def rival(self, name: str) -> str:
        """The second run."""
        return self.lessons[name].rival or list(LESSONS[name].runs)[:2][-1]

    def spec(self, name: str, run: str) -> AnySpec:
        return LESSONS[name].spec(run, self.seed, self.lessons[name].start)

    def race(self, name: str) -> dict[str, AnySpec]:
        runs = next(iter(LESSONS[name].runs)), self.rival(name)
        return {run: self.spec(name, run) for run in runs}

    def way_to_watch(self, name: str) -> tuple[str, AnySpec]:
        rival = self.rival(name)
        return f"Open “{rival}” on the Watch page", self.spec(name, rival)

    def describe(self, name: str) -> dict[str, Any]:
        """For web/bench.js."""
        rivals = list(LESSONS[name].runs)[1:]
        choices = {"label": "Second run", "names": rivals, "text": "← Choose the second run."}
        choices["chosen"] = self.rival(name)
        said = {"placing": bool(LESSONS[name].start), "choices": choices if rivals[1:] else None}
        return said | {"question": _for_the_room(LESSONS[name])}

    def answer(self, name: str, found: list[Tally] | None, otherwise: str) -> dict[str, Any]:
        """For web/lesson_answer.js. `otherwise` says why there are no tallies yet."""
        lesson = LESSONS[name]
        return {
            "verdict": lesson.verdict(self.lessons[name].guess),
            "text": lesson.answer.format(*found) if found else otherwise,
            "table": tally_table(lesson, found) if found else [],
        }

    def take(self, name: str, move: Move) -> None:
        first, *rivals = LESSONS[name].runs
        own, spec = self.lessons[name], self.spec(name, first)
        if move.get("choice") in rivals:
            own.rival = move["choice"]
        elif spec.init and move.get("centroid") in range(spec.params.k):
            own.start = placed(spec, move["centroid"], move["place"])

    def trips(self, name: str, moved: dict[str, Any]) -> dict[str, Any]:
        """For web/salesman.js, with the sliders that it says were moved."""
        own, settings = self.lessons[name], salesman.SLIDERS.values()
        for setting in settings:
            value = moved.get(setting.name, own.sliders.get(setting.name, setting.default))
            own.sliders[setting.name] = setting.check(value)
        payload = dict(salesman.trips(self.seed, **own.sliders, local_update=self.local_update))
        payload["knobs"] = [knob(setting, own.sliders[setting.name]) for setting in settings]
        payload["question"] = _for_the_room(SALESMAN)
        if own.answer_shown:
            text = SALESMAN.answer.format(**payload["facts"])
            payload["answer"] = {"verdict": SALESMAN.verdict(own.guess), "text": text}
        return payload


def numbered_title(name: str) -> str:
    return f"{list(LESSONS).index(name) + 1} · {LESSONS[name].title}"


def question_of(lesson: Lesson) -> str:
    return f"{'Test yourself' if lesson is RECAP else 'Predict, then play'}. {lesson.question}"


def _for_the_room(lesson: Lesson) -> list[str]:
    """The question and its choices, which the presenter view shows until the answer comes."""
    return [lesson.question, " · ".join(lesson.choices)]


def player_options(lesson: Lesson) -> dict[str, Any]:
    speed = RACE_SPEED // 2 if lesson.start else RACE_SPEED  # K-means is soon over
    return {"compact": True, "speed": speed, "diversity": lesson.shows_diversity}


def terms_table() -> list[list[str]]:
    """With its headings, in Markdown."""
    numbers = {name: str(number) for number, name in enumerate(LESSONS, 1)}
    rows = [[plain, f"**{term}**", numbers[name]] for plain, term, name in TERMS]
    return [["In plain words", "In a textbook", "Lesson"], *rows]
