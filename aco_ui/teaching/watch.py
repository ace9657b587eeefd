"""The controls of the Watch page, and what each does to the run."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from aco_core import limits
from aco_core.datasets.entries import CATALOGUE
from aco_core.engine.algorithm import Algorithm
from aco_core.engine.checks import check_k
from aco_core.engine.params import Params
from aco_core.engine.settings import RULE, RULE_PRESETS, SETTINGS, STEERABLE, TRAIL_RULES, TUNABLE
from aco_core.spec import AnySpec, Data, Spec
from aco_ui.lessons import opening

PAPER = (
    "This is ant colony optimisation (ACO). Its forms for clustering, BACO and BACOK, come from a "
    "paper by Chavarría-Molina, Fallas-Monge and Trejos-Zelaya."
)
PRESETS = {"Paper's tuned values": True, "Exactly as published": False}
"""Both are the paper's values; they differ in alignment."""
SLIDERS = ("k", *TUNABLE)
DEPOSIT_TITLES = {
    "paper": "All, by nearness (the paper)",
    "all": "All, by their W",
    "rank": "The best few, by rank",
    "best": "Only the best so far",
}
LABELS = {
    "paper": "Compare with the paper",
    "random start": "Back to a random start",
    "align": "Alignment (our addition)",
    "rules": "Trail rules",
    "rule": "From the textbook",
    "no rule": "A mix of your own",
    "steer": "Steer in mid-run",
    "more": "More settings",
    "all controls": "Show all controls",
    "share": "Everyone who opens the link sees this very run, with these controls:",
}
STEER_MEANING = (
    "α, β, ρ, Q and the trail rules change from the step on screen. "
    "Off, or at the end: from the start."
)
STOPPING_RULES = ("patience", "max_iterations")
BEYOND_THE_SLIDER = {"k": limits.CLUSTERS, "ants": SETTINGS["ants"].high}
"""The highest value that can be typed."""


def check_can_run(spec: AnySpec) -> None:
    with limits.applying(limits.DASHBOARD):
        limits.check_run(spec.data.points.shape, spec.params.k, spec.params.ants)
    check_k(spec.data.points, spec.params.k)
    spec.params.description.check_rows(len(spec.data.points))


def heading(spec: AnySpec, about_own_data: str) -> tuple[str, str]:
    """What the run is trying to do, and on what."""
    aim, measure = opening.introduction(spec.params)
    if opening.is_on_stage(spec):
        return aim, measure
    return aim, CATALOGUE[spec.data.name].about if spec.data.name else about_own_data


def set_title(name: str) -> str:
    return f"{CATALOGUE[name].group}: {CATALOGUE[name].title}"


def method_title(method: Algorithm) -> str:
    return f"{method.title}: {method.summary}"


def preset_meaning(title: str) -> str:
    return f"The paper's values, {'with' if PRESETS[title] else 'without'} our alignment."


def with_preset(spec: Spec[Data], title: str) -> Spec[Data]:
    published = "baco" if spec.params.method == "baco" else "bacok"
    return spec.with_params(Params(k=spec.params.k, algorithm=published, align=PRESETS[title]))


def rule_preset_of(values: Mapping[str, Any]) -> str | None:
    """α may differ: trying a rule at another α is a usual experiment."""
    alike = (
        name
        for name, preset in RULE_PRESETS.items()
        if all(preset.settings[rule] == values[rule] for rule in TRAIL_RULES)
    )
    return next(alike, None)


def rules_in_force(params: Params) -> str:
    rules = ", ".join(SETTINGS[name].stated(value) for name, value in params.rules().items())
    return f"In force: {rules}." if rules else ""


def with_settings(spec: Spec[Data], moved: Mapping[str, Any], step: int | None) -> Spec[Data]:
    """`step` is the one on screen, while the user steers in mid-run."""
    settings = dict(moved)
    if RULE.name in settings:
        settings |= RULE_PRESETS[settings.pop(RULE.name)].settings
    if step and settings.keys() <= set(STEERABLE):
        return spec.steered(step, **settings)
    seed = settings.pop("seed", spec.seed)
    return spec.restarted(**settings)._replace(seed=seed)


def player_options(spec: AnySpec, steering: bool, autoplay: bool) -> dict[str, Any]:
    changes = ", ".join(change.describe() for change in spec.changes)
    options = {"fill": True, "steer": steering, "autoplay": autoplay}
    return options | {"changes": changes, "final": spec.steps is not None}
