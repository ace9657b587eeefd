"""The sidebar of the site's Watch page."""

from __future__ import annotations

from collections.abc import Collection

from aco_core.engine.algorithm import METHODS
from aco_core.engine.params import Params
from aco_core.engine.settings import ALIGN_MEANING, RULE, RULE_PRESETS, SEED, SETTINGS, TRAIL_RULES
from aco_core.spec import AnySpec
from aco_ui.lessons.opening import against_the_paper
from aco_ui.static_site.pages import nodes
from aco_ui.static_site.pages.nodes import Node
from aco_ui.teaching import watch
from aco_ui.teaching.watch import LABELS
from aco_ui.visit.links import CONTROLS


def sidebar(spec: AnySpec, shown: Collection[str], steering: bool, own_rule: Node) -> list[Node]:
    params, algorithm = spec.last_params, spec.params.description
    side = _algorithm_and_presets(params) if "algorithm" in shown else []
    if spec.given_start and "more" in shown:
        side.append(nodes.button("random start", LABELS["random start"]))
    side += [
        nodes.slider(algorithm.setting(name), getattr(params, name), algorithm.why_unused(name))
        for name in watch.SLIDERS
        if name in shown
    ]
    if "align" in shown:
        idle = algorithm.why_unused("align")
        side.append(nodes.toggle("align", LABELS["align"], params.align, ALIGN_MEANING, idle))
    if "rules" in shown:
        side += [*_trail_rules(params), own_rule]
    if "more" in shown:
        side.append(nodes.toggle("steer", LABELS["steer"], steering, watch.STEER_MEANING))
    if "seed" in shown:
        side.append(nodes.number(SEED, spec.seed))
    if "more" in shown:
        names = [*watch.STOPPING_RULES, *(one for one in watch.BEYOND_THE_SLIDER if one in shown)]
        boxes = [nodes.number(algorithm.setting(name), getattr(params, name)) for name in names]
        side.append(nodes.fold("more", LABELS["more"], *boxes))
    if len(shown) < len(CONTROLS):
        side.append(nodes.button("all controls", LABELS["all controls"]))
    return side


def _algorithm_and_presets(params: Params) -> list[Node]:
    methods = {name: watch.method_title(method) for name, method in METHODS.items()}
    about = nodes.text(f"{watch.PAPER} **{against_the_paper(params)}**", "caption")
    presets = [nodes.button(title, title, watch.preset_meaning(title)) for title in watch.PRESETS]
    return [
        nodes.menu("algorithm", "Algorithm", methods, params.method),
        nodes.fold("paper", LABELS["paper"], about, nodes.row("presets", *presets)),
    ]


def _trail_rules(params: Params) -> list[Node]:
    names, parts = list(filter(params.description.uses, TRAIL_RULES)), []
    if names == list(TRAIL_RULES):
        current = watch.rule_preset_of(vars(params))
        presets = {name: preset.title for name, preset in RULE_PRESETS.items()}
        presets |= {} if current else {"": LABELS["no rule"]}
        parts.append(nodes.menu(RULE.name, LABELS["rule"], presets, current or "", True))
    for setting, value in ((SETTINGS[name], getattr(params, name)) for name in names):
        if setting.options:
            parts.append(
                nodes.menu(setting.name, setting.meaning, watch.DEPOSIT_TITLES, value, True)
            )
        else:
            parts.append(nodes.slider(setting, value))
    in_force = [nodes.text(words, "caption")] if (words := watch.rules_in_force(params)) else []
    return [nodes.fold("rules", LABELS["rules"], *parts), *in_force] if parts else []
