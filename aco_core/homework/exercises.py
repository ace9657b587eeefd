"""The five exercises. Links that were handed in depend on every draw and every number here."""

from __future__ import annotations

import math
from dataclasses import replace
from statistics import mean
from typing import Any

import numpy as np
from numpy.random import RandomState

from aco_core.engine.params import Params
from aco_core.engine.settings import SETTINGS
from aco_core.homework.tasks import ENOUGH_HITS, RUNS, Check, Exercise, K, RunEnd, Task

CLOSE_ENOUGH, LESS_TRUST, LAST_ITERATIONS = 0.02, 0.75, 5
_MUST_HIT = f"at least {ENOUGH_HITS} of the {RUNS} runs hit the best W"


def _ants(iterations: int = 15, **settings: Any) -> Params:
    """So short-sighted that they never hit without a trail. No run stops early."""
    return Params(
        K, "baco", beta=1, ants=10, max_iterations=iterations, patience=iterations, **settings
    )


def _short(value: float) -> float:
    """Two digits are easy to read, and the same on every platform."""
    return float(f"{value:.2g}")


def _log_uniform(random: RandomState, low: float, high: float) -> float:
    return low * math.exp(random.uniform(0, math.log(high / low)))


def _hits(trials: list[RunEnd]) -> int:
    return sum(trial.hit for trial in trials)


def _by_hits(trials: list[RunEnd]) -> Check:
    passed = _hits(trials) >= ENOUGH_HITS
    reason = f"{_hits(trials)} of {RUNS} runs hit the best W" + f", and {ENOUGH_HITS} must" * (
        not passed
    )
    return Check(passed, f"{reason}.", tuple("hit" if trial.hit else "miss" for trial in trials))


def _with_band(task: Task, trials: list[RunEnd], values: list[float], half: float) -> Task | None:
    """The band lies around what a known answer gives, so that answer passes."""
    middle = round(mean(values), 1)
    band = {"low": round(middle - half, 1), "high": round(middle + half, 1)}
    return replace(task, numbers=band) if _hits(trials) >= ENOUGH_HITS else None


def _by_band(
    task: Task,
    trials: list[RunEnd],
    values: list[float],
    sentence: str,
    of_a_run: str,
    sides: tuple[str, str],
) -> Check:
    hits, value = _by_hits(trials), round(mean(values), 1)
    low, high = task.numbers["low"], task.numbers["high"]
    is_inside = low <= value <= high
    where = "as asked" if is_inside else f"{sides[value > high]} for {low:g} to {high:g}"
    reason = f"{hits.reason} {sentence.format(value)}: {where}."
    runs = tuple(
        f"{end}, {of_a_run.format(one)}" for end, one in zip(hits.runs, values, strict=True)
    )
    return Check(hits.passed and is_inside, reason, runs)


def _draw_roulette(random: RandomState) -> Task | None:
    task = Task.drawn(random, replace(_ants(), beta=random.choice([1, 1.5, 2, 2.5])))
    centroids = task.points.reshape(K, -1, 2).mean(axis=1)
    point = task.points[random.randint(len(task.points))]
    near, far = map(_short, np.sort(((centroids - point) ** 2).sum(axis=1))[:2])
    chance, weak = float(random.choice([25, 40, 60, 75, 80, 90])), _short(random.uniform(1, 9))
    odds = chance / (100 - chance) * (far / near) ** task.params.beta
    strong = _short(weak * odds ** (1 / random.uniform(0.6, 4)))
    numbers = {"near": near, "far": far, "weak": weak, "strong": strong, "chance": chance}
    return replace(task, numbers=numbers) if 2 * weak < strong < 1e5 else None


def _judge_roulette(task: Task, alpha: float) -> Check:
    given = task.numbers
    smell = math.log(given["strong"] / given["weak"])
    sight = task.params.beta * math.log(given["far"] / given["near"])
    exact = (math.log(given["chance"] / (100 - given["chance"])) + sight) / smell
    if abs(alpha - exact) <= CLOSE_ENOUGH:
        return Check(True, f"The exact value is {exact:.3f}.")
    chance = 100 / (1 + math.exp(sight - alpha * smell))
    return Check(False, f"With that α, the chance of B is {chance:.1f}%, not {given['chance']:g}%.")


def _draw_trust(random: RandomState) -> Task | None:
    floor = _short(math.exp(-_log_uniform(random, 0.3, 2.3)))
    task = Task.drawn(random, _ants(deposit="best", floor=floor))
    # If some α is enough, then so is a least one.
    return task if _by_hits(task.trials(alpha=_short(-2.6 / math.log(floor)))).passed else None


def less_trust(alpha: float) -> float:
    """Rounded as it is told, so that a student who follows it down must come to an answer."""
    return float(f"{LESS_TRUST * alpha:.3g}")


def _judge_trust(task: Task, alpha: float) -> Check:
    own = _by_hits(task.trials(alpha=alpha))
    if not own.passed:
        return own
    lower = less_trust(alpha)
    hits = _hits(task.trials(alpha=lower))
    is_least = hits < ENOUGH_HITS
    less = f"With 0.75 times that, α = {lower:g}, {hits} of {RUNS} do"
    ending = "." if is_least else ", so less trust is enough."
    return Check(is_least, f"{own.reason} {less}{ending}", own.runs)


def _late_diversity(trials: list[RunEnd]) -> list[float]:
    return [mean(trial.diversity[-LAST_ITERATIONS:]) for trial in trials]


def _draw_rescue(random: RandomState) -> Task | None:
    alpha = _short(_log_uniform(random, 1, 6))
    task = Task.drawn(random, _ants(alpha=alpha))
    trials = task.trials(floor=_short(_log_uniform(random, 0.03, 0.08) ** (1 / alpha)))
    return _with_band(task, trials, _late_diversity(trials), 0.6)


def _judge_rescue(task: Task, floor: float) -> Check:
    trials = task.trials(floor=floor)
    if not (hits := _by_hits(trials)).passed:
        return hits  # frozen ants can differ too, so their count would mislead
    sentence = "Late in a run the ants hold {:g} different answers on average"
    return _by_band(
        task, trials, _late_diversity(trials), sentence, "{:g} answers", ("too few", "too many")
    )


def _agreement(trials: list[RunEnd]) -> list[float]:
    """Ants that never agree count as if they did just after the end."""
    return [[*trial.diversity, 1].index(1) + 1 for trial in trials]


def _draw_forgetting(random: RandomState) -> Task | None:
    rho = _short(
        random.choice([random.uniform(0.15, 0.38), random.uniform(0.63, 0.75)], p=[0.7, 0.3])
    )
    # A deposit is about 300. The start value is to fall to that in some 9 to 15 iterations.
    start = _short(min(300 / (1 - rho) ** random.uniform(9, 15), 1e9))
    task = Task.drawn(random, _ants(25, deposit="all", alpha=1, initial_pheromone=start))
    trials = task.trials(rho=rho)
    times = _agreement(trials)
    return _with_band(task, trials, times, 1) if 12 <= mean(times) <= 22 else None


def _judge_forgetting(task: Task, rho: float) -> Check:
    trials = task.trials(rho=rho)
    times, last = _agreement(trials), task.params.max_iterations
    sentence = "The ants first agree in iteration {:g} on average"
    sentence += f" (never counts as {last + 1})" * (max(times) > last)
    return _by_band(task, trials, times, sentence, "agree at {:g}", ("too early", "too late"))


def _draw_units(random: RandomState) -> Task | None:
    # Between these two ranges, the usual Q would do.
    power = random.choice([random.uniform(-1.2, 1.2), random.uniform(3.6, 5.4)])
    task = Task.drawn(random, _ants(deposit="best", alpha=1.5, rho=0.1), _short(10**power))
    q = _short(1.5 * task.params.initial_pheromone * task.best_w)
    return task if _by_hits(task.trials(q=q)).passed else None


EXERCISES = (
    Exercise(
        "roulette",
        "The ant's choice",
        SETTINGS["alpha"],
        "An ant stands on one of your points, and picks cluster A or B at random. Each cluster has "
        "the weight Γ^α · (1/d)^β, where Γ is its trail and d the squared distance to its "
        "centroid. A cluster's chance is its share of the two weights.\n\n"
        "Cluster A is near: Γ = {weak:g} and d = {near:g}.\n\n"
        "Cluster B smells strong: Γ = {strong:,g} and d = {far:g}.\n\n"
        "With β = {beta:g}, **for which α does the ant choose B with a chance of {chance:g}%?** "
        "Give two decimals.",
        "Divide B's weight by A's, and take logarithms. The page One ant shows such a choice.",
        _draw_roulette,
        _judge_roulette,
        has_runs=False,
    ),
    Exercise(
        "trust",
        "Just enough trust",
        SETTINGS["alpha"],
        "Only your best ant leaves scent, and no trail falls below a floor of {floor:g} times the "
        "strongest for its point. The ants have {max_iterations} iterations. **Find an α that is "
        f"just enough:** {_MUST_HIT}, while with 0.75 times your α fewer do. "
        "It may be far above 1, since a floor holds the trail back.",
        "A trail on the floor has floor^α times the pull of the strongest. If W keeps jumping, the "
        "ants explore too much; if it freezes, too little. See lessons 3 and 5.",
        _draw_trust,
        _judge_trust,
    ),
    Exercise(
        "rescue",
        "Keep exploring",
        SETTINGS["floor"],
        "With α = {alpha:g} your colony freezes. **Find a floor that rescues it:** "
        f"{_MUST_HIT}, and in their last {LAST_ITERATIONS} iterations the ants hold on average "
        "{low:g} to {high:g} different answers (the pink curve).",
        "A higher floor means more exploration. The larger α is, the higher the floor has to be "
        "for the same effect. See lesson 5.",
        _draw_rescue,
        _judge_rescue,
        shows_diversity=True,
    ),
    Exercise(
        "forgetting",
        "Forget in time",
        SETTINGS["rho"],
        "Every trail starts at {initial_pheromone:,.0f}, which drowns the ants' own marks until it "
        "has evaporated. **Find a ρ with which the ants come to agree at the right time.** Take "
        "the iteration in which the pink curve first reaches 1: its average over the runs must be "
        f"{{low:g}} to {{high:g}}, and {_MUST_HIT}.",
        "After t iterations, (1 − ρ)^t of the start value is left. One ant's mark is some "
        "hundreds, and the ants agree a few iterations after the start value has fallen to that. "
        "See lesson 4.",
        _draw_forgetting,
        _judge_forgetting,
        shows_start_value=True,
        shows_diversity=True,
    ),
    Exercise(
        "units",
        "When Q matters",
        SETTINGS["q"],
        "Your data has its own units, and its best W is {best_w}. Every trail starts at "
        "{initial_pheromone:g}, and after each iteration the best ant adds Q/W to its choices. Too "
        "large a Q freezes these ants (α = {alpha:g}), and too small a one leaves no mark. "
        f"**Find a Q with which {_MUST_HIT}.**",
        "In lesson 4 the start value was too faint to matter. Here, compare it with one deposit. "
        "Try steps of a factor of ten; you can type 3e-4 or 2e7.",
        _draw_units,
        lambda task, q: _by_hits(task.trials(q=q)),
        shows_start_value=True,
    ),
)
