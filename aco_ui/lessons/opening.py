"""The first screen: short-sighted ants, for whom the trail decides, and experiments on it."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from aco_core.datasets.plain_sets import plain_set
from aco_core.engine.params import Params
from aco_core.engine.partition import astray
from aco_core.engine.settings import SETTINGS, TUNABLE
from aco_core.engine.snapshot import Result
from aco_core.phrases import counted
from aco_core.point_set import PointSet
from aco_core.spec import AnySpec
from aco_core.studies.scores import found_in, gap, is_hit
from aco_ui.lessons.contrast import percent
from aco_ui.player.early import play_early

SET = "twelve"
PARAMS = Params(k=12, algorithm="baco", beta=1.5, ants=10)


class Experiment(NamedTuple):
    """Either ending can happen, so each has its sentence."""

    params: Params
    question: str
    """It stands until the ending is reached."""
    on_hit: str
    on_miss: str


INVITATION = "Does the trail matter? Try each of these."
RESCUE = "Rescue it"
EXPERIMENTS = {
    "No trail": Experiment(
        replace(PARAMS, alpha=0),
        "These ants ignore the trail (α = 0). Can they find the groups by sight alone?",
        "A lucky seed: with no trail to follow, an ant hit the best known W in iteration {found}.",
        "Ignoring the trail, the ants make new mistakes on every tour. W ends {miss}.",
    ),
    "The trail": Experiment(
        PARAMS,
        "This is ant colony optimisation. Each ant alone makes mistakes. Will the trail help?",
        "Sharing a trail, the ants weed out their mistakes and hit the best known W in iteration "
        "{found}.",
        "An unlucky seed: even with the trail, W ends {miss}.",
    ),
    "Too much trail": Experiment(
        replace(PARAMS, alpha=1),
        "These ants trust the trail far more (α = 1). What will they do with their first mistakes?",
        "A lucky seed: the ants trusted a good early trail, and hit the best known W in iteration "
        "{found}.",
        "The ants repeat their early mistakes (stagnation). W freezes {miss}.",
    ),
    RESCUE: Experiment(
        replace(PARAMS, alpha=1, floor=0.05),
        "The same trust, but no trail may fade below 5% of the strongest (a floor). The pink curve "
        "counts the ants' different answers.",
        "With a floor the ants keep trying other answers (exploration), and hit the best known W "
        "in iteration {found}.",
        "An unlucky seed: even with a floor, W ends {miss}.",
    ),
}
for _experiment in EXPERIMENTS.values():
    play_early(SET, _experiment.params)


def opening_run() -> AnySpec:
    return AnySpec(plain_set(SET), PARAMS)


def settings_on_switching(params: Params, old_set: str | None, new_set: str | None) -> Params:
    """The opening's weak ants stay with their set: on any other they would give a poor answer."""
    if new_set == SET:
        return PARAMS
    if old_set != SET:
        return params
    return Params().with_algorithm(
        "bacok" if params.algorithm == PARAMS.algorithm else params.method
    )


def is_on_stage(spec: AnySpec) -> bool:
    """Whether the data is the opening set, as it comes."""
    return spec.data.name == SET and spec.data.reference_w is not None


def params_for(experiment: str, now: Params) -> Params:
    """A trail rule or a variant stays, since trying it at the three α is an experiment too."""
    own = EXPERIMENTS[experiment].params
    has_own_rule = now.variant or now.rules() not in ({}, EXPERIMENTS[RESCUE].params.rules())
    if now.built_in_method != own.method or not has_own_rule:
        return own
    return replace(now, alpha=own.alpha, floor=now.floor or own.floor)


def experiment_of(spec: AnySpec) -> str | None:
    if not is_on_stage(spec) or spec.changes or spec.init:
        return None
    return next((name for name, one in EXPERIMENTS.items() if one.params == spec.params), None)


def outcome(name: str, data: PointSet, result: Result) -> str:
    experiment, reference = EXPERIMENTS[name], data.reference_w
    assert reference
    strays = len(astray(data.points, result.centroids, result.labels))
    miss = f"{percent(gap(result.w, reference))} above the best known"
    miss += f", with {counted(strays, 'point')} in the wrong group" if strays else ""
    sentence = experiment.on_hit if is_hit(result.w, reference) else experiment.on_miss
    return sentence.format(found=found_in(result), miss=miss)


def introduction(params: Params) -> tuple[str, str]:
    """What the run is trying to do, and what W is."""
    groups = counted(params.k, "tight group")
    aim = f"{params.title} tries to sort the points into {groups}."
    if params.description.has_ants:
        aim = f"Ants try to sort the points into {groups}, and share a trail of scent."
    return aim, "W is the spread within the groups: lower is better."


def against_the_paper(params: Params) -> str:
    """
    >>> against_the_paper(PARAMS)
    'Unlike the paper: no K-means, β = 1.5 (not 2.5), M = 10 (not 20), alignment.'
    """
    own = params.description
    if not own.has_ants:
        return f"This is {own.title} alone, without ants."
    paper = Params(k=params.k)
    parts = [own.unlike_the_paper] if own.unlike_the_paper else []
    parts += [
        f"{SETTINGS[name].symbol} = {getattr(params, name):g} (not {getattr(paper, name):g})"
        for name in TUNABLE
        if own.uses(name) and getattr(params, name) != getattr(paper, name)
    ]
    parts += [SETTINGS[name].stated(value) for name, value in params.rules().items()]
    parts += ["alignment"] if params.aligns else []
    return f"Unlike the paper: {', '.join(parts)}." if parts else "These are the paper's settings."
