"""Watch, on the built-in sets and on a drawing."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from aco_core.datasets.entries import CATALOGUE, DOWNLOADED_SETS, TEACHING_SETS
from aco_core.datasets.plain_sets import plain_set
from aco_core.engine.settings import RULE, SEED, SETTINGS
from aco_core.phrases import quoted
from aco_core.point_set import PlainSet, PointSet
from aco_core.progress import Progress, Steps
from aco_core.spec import AnySpec
from aco_core.studies.run_verdicts import SEEDS, seeds_verdict
from aco_ui.lessons import opening
from aco_ui.static_site.pages import nodes
from aco_ui.static_site.pages.jobs import Job
from aco_ui.static_site.pages.nodes import Layout, Node
from aco_ui.static_site.pages.own_rule import OwnRule
from aco_ui.static_site.pages.page import Page, Query
from aco_ui.static_site.pages.player import Player
from aco_ui.static_site.pages.watch_controls import sidebar
from aco_ui.teaching import bench, watch
from aco_ui.teaching.knobs import Move
from aco_ui.visit import links

ON_OFFER = (*TEACHING_SETS, "iris", "wine", "glass", "t105", "t525")
"""The small ones. A link can name a larger set, which is slow here."""
_TYPED = {**SETTINGS, SEED.name: SEED, RULE.name: RULE}
_SHARED = "shared "


class Drawing(NamedTuple):
    data: PlainSet
    about: str

    @classmethod
    def of(cls, points: list[list[float]], k: int, about: str) -> Drawing:
        return cls(PlainSet(np.array(points, np.float64), "drawing", k=k), about)


@dataclass
class _Choices:
    controls: list[str] = field(default_factory=lambda: list(links.CONTROLS))
    shared: list[str] | None = None
    """The controls of the link to share; at first, the same as are on show."""
    steering: bool = False
    left: dict[str, Query] = field(default_factory=dict)
    """Each set's run as it was left."""


class Watch(Page):
    def __init__(self, player: Player) -> None:
        super().__init__(player)
        self.spec = opening.opening_run()
        """Without the student's own rule, and so always fit for a link."""
        self.rule, self.autoplay = OwnRule(), False
        self._choices, self._runs = _Choices(), bench.LastRuns()
        self._drawing: Drawing | None = None
        self._choices.left[opening.SET] = links.query_of(self.spec)
        self._seeds: Job[str] | None = None
        self._wants_seeds = False
        """They are tried once the run on show has ended."""

    def open(self, query: Query, is_from_history: bool) -> list[Node]:
        if not (query := links.in_address(query)):
            return []
        controls, problems = links.controls_of(query)
        self._choices.controls, name = list(controls), query.get("set", "").lower()
        if name in DOWNLOADED_SETS:
            words = f"That link is about {name.upper()}, which only the dashboard has."
            offer = f"Run its settings on {name.upper()}-like, a generated stand-in"
            way = nodes.link(offer, "watch", query | {"set": f"{name}-like"})
            return [nodes.message(words, "warning"), way]
        if name and name not in (*CATALOGUE, links.OWN):
            problems.append(f"That link is about {quoted(name)}, and there is no such set.")
        elif name == links.OWN and not self._drawing:
            problems.append("That link was about someone's own data, which a link cannot carry.")
        elif query.keys() != {"controls"} and query != self.query():
            problems += self._follow(query)
        return [nodes.message(problem, "warning") for problem in problems]

    def _follow(self, query: Query) -> list[str]:
        current = self.spec
        if self._drawing and query.get("set") == links.OWN:
            current = current._replace(data=self._drawing.data)
        spec, problems = links.spec_of(query, current, plain_set)
        self._use(spec)
        return problems

    def _use(self, spec: AnySpec) -> None:
        """Or refuse it, and change nothing."""
        watch.check_can_run(spec)
        self.spec, self._wants_seeds = spec, False
        self._choices.left[spec.data.name or links.OWN] = links.query_of(spec)

    def _begin_on(self, data: PointSet) -> None:
        """With its own K, and the settings in use as far as they suit it."""
        params = opening.settings_on_switching(
            self.spec.last_params, self.spec.data.name, data.name
        )
        if not params.description.takes(len(data.points)):
            params = params.with_algorithm("bacok")
        self._use(AnySpec(data, params, self.spec.seed).restarted(k=data.k))

    def show_drawing(self, drawing: Drawing) -> None:
        known = self._drawing
        if known and known.data.fingerprint == drawing.data.fingerprint:
            self.change("data", links.OWN)
        else:
            self._begin_on(drawing.data)
            self._drawing = drawing
        self.autoplay = True

    def query(self) -> Query:
        return links.query_of(self.spec, self._choices.controls)

    def change(self, name: str, value: Any) -> None:
        spec, choices = self.spec, self._choices
        if name in _TYPED or name == "align":
            value = _TYPED[name].parse(str(value).strip()) if name in _TYPED else bool(value)
            self._use(watch.with_settings(spec, {name: value}, self._steered_step))
        elif name == "algorithm":
            self._use(spec.with_params(spec.last_params.with_algorithm(value)))
        elif name in watch.PRESETS:
            self._use(watch.with_preset(spec, name))
        elif name == "random start":
            self._use(spec.restarted()._replace(init=None))
        elif name == "data" and value in choices.left:
            self._follow(choices.left[value])
        elif name == "data":
            self._begin_on(plain_set(value))
        elif name == "first screen":
            choices.controls = list(links.CONTROLS)
            self._use(opening.opening_run())
        elif name == "share all":
            choices.shared = [] if self._shared else list(links.CONTROLS)
        elif name == "steer":
            choices.steering = bool(value)
        elif name == "all controls":
            choices.controls = list(links.CONTROLS)
        elif name.startswith(_SHARED):
            control, others = name.removeprefix(_SHARED), self._shared
            choices.shared = [one for one in others if one != control] + [control] * bool(value)
        elif name == "code":
            self.rule.take(value)
        elif name == "drop rule":
            self.rule.drop()
        elif name == "rule stopped":
            self.rule.drop(
                "Your rule was stopped, as it did not come back. Look for an endless loop."
            )

    @property
    def _steered_step(self) -> int | None:
        return self.player.want.get("step") if self._is_steering else None

    @property
    def _is_steering(self) -> bool:
        return self._choices.steering and "more" in self._choices.controls

    @property
    def _shared(self) -> list[str]:
        return self._choices.controls if self._choices.shared is None else self._choices.shared

    def move(self, move: Move) -> None:
        if spec := bench.after_move(self.spec, move, self._steered_step):
            self._use(spec)
        elif move.get("seeds") and self._seeds and not self._seeds.is_done:
            self._seeds = None
        elif move.get("seeds"):
            self._wants_seeds = True

    def layout(self) -> Layout:
        (recording,) = self.player.show([self.rule.applied_to(self.spec)])
        if self.rule.is_in_force and (error := self.player.error):
            self.rule.fail(error)
            (recording,) = self.player.show([self.spec])
        if self._runs.recording != recording.id:
            self._seeds = None
        self._runs.follow(recording)
        if self._wants_seeds and (specs := self._runs.to_try_on_seeds(self.spec.data)):
            self._seeds, self._wants_seeds = Job(_on_many_seeds(specs)), False
        self.jobs = [self._seeds] if self._seeds else []
        spec, controls = recording.spec, self._choices.controls
        said = bench.describe(self._runs, recording, controls, self._is_steering, self._tally())
        if spec != self.spec and "choices" in said and (name := opening.experiment_of(self.spec)):
            words = "These are that experiment's settings, under your rule."
            said["choices"] |= {"chosen": name, "text": words}
            said["ending"] = {"text": words, "at": 0}
        options = watch.player_options(spec, self._is_steering, self.autoplay)
        self.autoplay = False
        credit = spec.data.credit
        return Layout(
            sidebar(self.spec, controls, self._is_steering, self.rule.box()),
            [self._top(), *self.rule.notice()],
            self.player.component("watch", {spec.params.title: spec}, said, options),
            (nodes.text(f"Data: {credit}.", "caption"),) if credit else (),
        )

    def _tally(self) -> bench.SeedTally | None:
        if (job := self._seeds) is None:
            return None
        return bench.SeedTally(str(job.error or job.outcome or job.progress.text), not job.is_done)

    def _top(self) -> Node:
        name, drawing = self.spec.data.name, self._drawing
        aim, about = watch.heading(self.spec, drawing.about if drawing else "")
        sets = {links.OWN: "Yours: drawing"} if drawing else {}
        sets |= {
            one: watch.set_title(one)
            for one in (*ON_OFFER, *self._choices.left)
            if one != links.OWN
        }
        picker = [nodes.menu("data", "Data set", sets, name or links.OWN)]
        share = nodes.fold("share", "Share", *self._to_share(), floats=True)
        words = nodes.text(f"**{aim}** {about}")
        return nodes.row("top", *picker * ("data" in self._choices.controls), words, share)

    def _to_share(self) -> list[Node]:
        if not links.fits_in_link(self.spec.data):
            return [nodes.text("A link cannot carry a drawing.")]
        ticks = [
            nodes.toggle(_SHARED + name, title, name in self._shared)
            for name, title in links.CONTROLS.items()
        ]
        warning = nodes.message(
            "The link has the built-in rule, not yours, and these controls:", "warning"
        )
        return [
            warning if self.rule.is_in_force else nodes.text(watch.LABELS["share"]),
            nodes.row("shared", *ticks, nodes.button("share all", "None, or all")),
            nodes.address("watch", links.query_of(self.spec, self._shared)),
        ]

    def kept(self) -> dict[str, Any]:
        drawing = self._drawing
        return {
            "choices": vars(self._choices),
            "query": links.query_of(self.spec),
            "drawing": drawing and [drawing.data.points.tolist(), drawing.data.k, drawing.about],
            "tries": self.rule.tries,
        }

    def restore(self, kept: dict[str, Any]) -> None:
        self._choices, self.rule.tries = _Choices(**kept["choices"]), kept["tries"]
        self._drawing = kept["drawing"] and Drawing.of(*kept["drawing"])
        self._follow(kept["query"])


def _on_many_seeds(specs: list[AnySpec]) -> Steps[str]:
    w = np.empty((len(specs), SEEDS))
    for done, (at, seed) in enumerate(np.ndindex(w.shape)):
        colony = specs[at]._replace(seed=seed).colony(threads=1)
        while not colony.done:
            yield Progress(done / w.size, f"{done} of {w.size} runs…")
            colony.advance()
        w[at, seed] = colony.result().w
    return seeds_verdict(specs[0].data, [spec.params.k for spec in specs], w)
