"""What a lesson consists of, and the tally of its runs over many seeds."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import lru_cache
from statistics import median, median_low
from typing import Any, NamedTuple

from aco_core.datasets.entries import CATALOGUE
from aco_core.datasets.plain_sets import plain_set
from aco_core.engine.params import Params
from aco_core.engine.settings import SEED
from aco_core.engine.starts import Centroids
from aco_core.progress import Progress, Steps
from aco_core.spec import AnySpec
from aco_core.studies.scores import found_in, gap, is_hit
from aco_ui.lessons.contrast import percent
from aco_ui.player.early import play_early

TALLY_RUNS = 30


class Tally(NamedTuple):
    """Of one setting. All but the hits are medians."""

    hits: int
    above: float
    found: int
    answers: int
    """The ants' different partitions at the end."""

    @property
    def gap(self) -> str:
        return percent(self.above)


@dataclass(frozen=True, eq=False)
class Lesson:
    """The first of `runs` is raced against each of the others."""

    title: str
    story: str
    question: str
    choices: tuple[str, ...]
    right: int
    answer: str
    """Its numbers are fields, such as {0.hits} for the `Tally` of the first run."""
    set_name: str = ""
    runs: dict[str, dict[str, Any]] = field(default_factory=dict)
    start: Centroids | None = None
    """Where the runs set out from, until the student drags it elsewhere."""
    restarts: dict[str, int] = field(default_factory=dict)
    """The runs that are instead the best of so many random starts."""
    shows_diversity: bool = False

    def __post_init__(self) -> None:
        for run in self.runs:
            play_early(
                self.set_name, self._params(run), None if run in self.restarts else self.start
            )

    def _params(self, run: str) -> Params:
        return Params.from_mapping(self.runs[run] | {"k": CATALOGUE[self.set_name].k})

    def spec(self, run: str, seed: int = 0, start: Centroids | None = None) -> AnySpec:
        spec = AnySpec(plain_set(self.set_name), self._params(run), seed)
        if run in self.restarts:
            return _best_restart(spec, self.restarts[run])
        return spec._replace(init=start or self.start)

    def verdict(self, guess: str | None) -> str:
        right = self.choices[self.right]
        yours = " You predicted it." if guess == right else f" You predicted “{guess}”."
        return f"{self.question} “{right}”.{yours if guess else ''}"


@lru_cache(maxsize=128)
def _best_restart(spec: AnySpec, restarts: int) -> AnySpec:
    seeds = ((spec.seed * restarts + at) % (int(SEED.high) + 1) for at in range(restarts))
    # Always the NumPy form, so that the choice neither waits for the compiler nor depends on it.
    return min(
        (spec._replace(seed=seed) for seed in seeds),
        key=lambda one: one.colony(1, "numpy").run().w,
    )


_known: dict[Lesson, list[Tally]] = {}
"""A whole class asks for the same."""


def remember(lesson: Lesson, found: list[Tally]) -> None:
    """Tallies that were computed elsewhere, from the lesson's own start."""
    _known[lesson] = found


def tallies(lesson: Lesson, start: Centroids | None = None) -> Steps[list[Tally]]:
    """One for each of the lesson's runs."""
    found: list[Tally] = []
    for at, run in enumerate(lesson.runs):
        if run in lesson.restarts and lesson in _known:  # it ignores the start
            found.append(_known[lesson][at])
            continue
        ends = []
        for seed in range(TALLY_RUNS):
            if start is None and lesson in _known:
                return _known[lesson]
            done, total = at * TALLY_RUNS + seed, len(lesson.runs) * TALLY_RUNS
            yield Progress(done / total, f"{done} of {total} runs…")
            ends.append(_end_of(lesson.spec(run, seed, start)))
        hits, above, when, answers = zip(*ends, strict=True)
        found.append(Tally(sum(hits), median(above), median_low(when), median_low(answers)))
    return _known.setdefault(lesson, found) if start is None else found


def _end_of(spec: AnySpec) -> Tally:
    colony, reference = spec.colony(threads=1), spec.data.reference_w
    assert reference
    result = colony.run()
    hit = is_hit(result.w, reference)
    above = 0 if hit else gap(result.w, reference)
    return Tally(hit, above, found_in(result), colony.snapshot().diversity)


def tally_table(lesson: Lesson, found: list[Tally]) -> list[list[str]]:
    """With its headings."""
    last = "Answers at the end" if lesson.shows_diversity else "W last fell in iteration"
    rows = [
        [run, str(one.hits), one.gap, str(one.answers if lesson.shows_diversity else one.found)]
        for run, one in zip(lesson.runs, found, strict=True)
    ]
    return [[f"{TALLY_RUNS} runs of each", "Hit the best W", "Above the best", last], *rows]
