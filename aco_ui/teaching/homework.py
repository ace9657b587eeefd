"""A student's way through the five exercises."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from aco_core.engine.params import Params
from aco_core.homework.links import END, KEYS, STUDENT, HandIn
from aco_core.homework.tasks import RUNS, Check, Task, check, task_for
from aco_core.phrases import listed, number_text
from aco_core.progress import Progress, Steps
from aco_ui.player.stream import RACE_SPEED
from aco_ui.teaching.knobs import Move

INVITATION = (
    "Type your student number above, and press Enter. It makes five exercises on data that is "
    "yours alone. You see at once whether an answer passes, may try as often as you like, and "
    "hand in one link. Lessons 3 to 5 prepare for them."
)
LABELS = {
    "student": "Student number",
    "no student": "Your student number",
    "no answer": "Type, then Enter",
}


class Standing(NamedTuple):
    """Of one student, by the keys of KEYS."""

    tasks: dict[str, Task]
    checks: dict[str, Check]
    """Of the answers in the link."""
    trials: dict[str, Check]
    """Of the values that were typed last."""


def standing(
    student: str, answers: dict[str, float], typed: dict[str, float], keys: Collection[str] = KEYS
) -> Steps[Standing]:
    found = Standing({}, {}, {})
    for at, key in enumerate(keys):
        progress = Progress(at / len(keys), "Running your exercises")
        yield progress
        found.tasks[key] = task_for(KEYS[key], student)
        for values, checks in ((answers, found.checks), (typed, found.trials)):
            if key in values:
                yield progress
                checks[key] = check(KEYS[key], student, values[key])
    return found


def in_address(query: Mapping[str, str]) -> dict[str, str]:
    return {key: text for key, text in query.items() if key in (STUDENT, *KEYS, END)}


def exercise_title(key: str) -> str:
    return f"{key[1:]} · {KEYS[key].title}"


@dataclass
class Homework:
    student: str = ""
    answers_of: dict[str, dict[str, float]] = field(default_factory=dict)
    """By student, so that a mistyped number loses nothing."""
    typed_by: dict[str, dict[str, float]] = field(default_factory=dict)
    """A value becomes the answer unless it would replace a pass by a failure."""
    exercise: str = next(iter(KEYS))
    seed: int = 0
    """Of the run on show."""

    @property
    def answers(self) -> dict[str, float]:
        return self.answers_of.setdefault(self.student, {})

    @property
    def typed(self) -> dict[str, float]:
        return self.typed_by.setdefault(self.student, {})

    @property
    def typed_text(self) -> str:
        value = self.typed.get(self.exercise)
        return "" if value is None else number_text(value)

    def query(self) -> dict[str, str]:
        return HandIn(self.student, self.answers, {}).query() if self.student else {}

    def follow_link(self, query: Mapping[str, str]) -> list[str]:
        """Returns a sentence for each answer that could not be read."""
        hand_in = HandIn.of(query)
        self.student = hand_in.student
        self.answers.update(hand_in.answers)
        self.typed.update(hand_in.answers)
        self.exercise = next((key for key in KEYS if key not in self.answers), self.exercise)
        return [f"In the link, {fault}" for fault in hand_in.faults.values()]

    def take_typed(self, found: Standing) -> None:
        for key, trial in found.trials.items():
            if trial.passed or not (key in found.checks and found.checks[key].passed):
                self.answers[key], found.checks[key] = self.typed[key], trial

    def verdict(self, trial: Check, reason: str) -> str:
        """In Markdown, as `reason` must be."""
        key = self.exercise
        text = f"**{'Passed' if trial.passed else 'Not yet'}.** {reason}"
        if self.answers[key] == self.typed[key]:
            return text
        kept = KEYS[key].setting.stated(self.answers[key])
        return f"{text} Your link keeps **{kept}**, which passed."

    def hand_in(self, checks: Mapping[str, Check]) -> tuple[str, str, str]:
        """The title of the box with the link, what it says before it, and what after it."""
        left = [key[1:] for key in KEYS if not (key in checks and checks[key].passed)]
        noun = "exercises" if left[1:] else "exercise"
        return (
            f"Hand in: {len(KEYS) - len(left)} of {len(KEYS)} passed",
            f"Hand in this link. It holds your number, **{self.student}**, and your answers, and "
            "opens your work again. Copy it anew after any change.",
            f"Not passed yet: {noun} {listed(left)}." if left else "",
        )

    def params(self, task: Task) -> Params:
        """Of the five runs that the answer is tried on."""
        name, answer = KEYS[self.exercise].setting.name, self.typed.get(self.exercise)
        given: dict[str, Any] = {} if answer is None else {name: answer}
        return replace(task.params, **given)

    def player_options(self) -> dict[str, Any]:
        exercise = KEYS[self.exercise]
        options = {"fill": True, "speed": RACE_SPEED, "diversity": exercise.shows_diversity}
        return options | {"raw": exercise.shows_start_value}

    def describe(self, ends: tuple[str, ...]) -> dict[str, Any]:
        """For web/bench.js. `ends` says how each run ends, once there is an answer."""
        names, setting = _run_names(ends), KEYS[self.exercise].setting
        text = "" if ends else f"Until you answer, {setting.stated(setting.default)}."
        return {
            "choices": {"label": "Runs", "names": names, "chosen": names[self.seed], "text": text}
        }

    def take(self, move: Move) -> None:
        name = str(move.get("choice")).partition(":")[0]
        if name in _run_names(()):
            self.seed = _run_names(()).index(name)


def _run_names(ends: tuple[str, ...]) -> list[str]:
    notes = [f": {end}" for end in ends] or [""] * RUNS
    return [f"Run {seed + 1}{note}" for seed, note in enumerate(notes)]
