"""How an algorithm is described. Commands, links, pages and the estimator all read this."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from aco_core.engine.plain import LEAST_GAIN, Attraction
from aco_core.engine.settings import SETTINGS, Setting
from aco_core.errors import InputError

# A Swarm and a Snapshot hold Params, which reads this module, so their types cannot be named here.
Action = Callable[[Any], None]
"""It changes a `Swarm` in place."""
Narration = str | Callable[[Any, Any], str]
"""A sentence, or one made from the `Snapshot` after a phase and the `Params` during it."""

USED_BY_ALL = ("k", "patience", "max_iterations")


@dataclass(frozen=True)
class Phase:
    name: str
    title: str
    action: Action
    narration: Narration
    changes_trail: bool = False
    renumbers: bool = False
    """Whether classes swap their numbers, so that a picture must not glide between them."""
    only_with: str | None = None
    """A setting that has to be on."""


class Cost(NamedTuple):
    """Fitted to the benchmarks' runs, for a rough guess at a run's time."""

    nanoseconds: float
    """For each object, ant and iteration."""
    iterations: int


def cost_with_kmeans(n: int, p: int, params: Any) -> Cost:
    k = params.k
    return Cost(100 + 8 * p + k * (6 + 1.5 * p), params.patience + 5 + min(k, 100) // 3)


def cost_of_tours(n: int, p: int, params: Any) -> Cost:
    return Cost(60 + 4 * p + params.k * (3 + 0.3 * p), cost_with_kmeans(n, p, params)[1] + 20)


@dataclass(frozen=True, eq=False)
class Algorithm:
    name: str
    title: str
    summary: str
    """A few words that follow the title in a menu."""
    start: Phase
    """It places the ants' centroids, unless those are given."""
    phases: tuple[Phase, ...]
    """Of one iteration."""
    settings: tuple[str, ...] = ()
    """Those that it uses, beside `USED_BY_ALL`."""
    defaults: Mapping[str, Any] = field(default_factory=dict)
    meanings: Mapping[str, str] = field(default_factory=dict)
    """Both only where they differ from the setting's own."""
    unused_because: Mapping[str, str] = field(default_factory=dict)
    unlike_the_paper: str = ""
    prepare: Action | None = None
    """Called first, also where starting centroids are given."""
    least_gain: float = LEAST_GAIN
    """The relative fall of W that resets the stagnation counter."""
    cost: Callable[[int, int, Any], Cost] = cost_with_kmeans

    has_ants: bool = True
    """Without them there is one searcher and no trail."""
    leaves_strays: bool = False
    """Whether an object may end up outside the class of its nearest centroid."""
    has_pair_trail: bool = False
    """Whether Γ is n×n, between objects, and not n×K."""
    most_rows: int | None = None
    makes_tours: bool = False
    """Whether its phase "tour" is BACO's, in which ants choose a class for each object."""
    tours_from_best: bool = False
    is_traceable: bool = False
    """Whether it tours and deposits as BACO does, which One ant can follow."""
    thorough_form_of: str | None = None
    """The algorithm that becomes this one with effort="thorough"."""
    variant: BaseVariant | None = None
    """Set if it is a user's own."""
    attraction: Callable[[Any], Attraction] | None = None
    """Given the swarm before a tour, what weighs the choices in place of τ^α · η^β."""

    @property
    def arguments(self) -> dict[str, Any]:
        """Those of `Params` that select it."""
        if self.thorough_form_of:
            return {"algorithm": self.thorough_form_of, "effort": self.name}
        return {"algorithm": self.name, "effort": "default"}

    def takes(self, rows: int) -> bool:
        return self.most_rows is None or rows <= self.most_rows

    def check_rows(self, rows: int) -> None:
        if not self.takes(rows):
            raise InputError(
                f"The algorithm “{self.title}” takes at most {self.most_rows:,} rows; "
                f"got {rows:,}. Use a sample, or another algorithm."
            )

    def uses(self, setting: str) -> bool:
        return setting in USED_BY_ALL or setting in self.settings

    def why_unused(self, setting: str) -> str | None:
        usual = f"{self.title} {'does not use it' if self.has_ants else 'has no ants'}"
        reason = self.unused_because.get(setting, usual)
        return None if self.uses(setting) else f"No effect: {reason}."

    def setting(self, name: str) -> Setting:
        """With the default and the meaning that it has here."""
        usual = SETTINGS[name]
        meaning = self.meanings.get(name, usual.meaning)
        return replace(usual, default=self.defaults.get(name, usual.default), meaning=meaning)

    def phase(self, name: str) -> Phase:
        phases = {phase.name: phase for phase in (self.start, *self.phases)}
        if name not in phases:
            raise InputError(f"{self.title} has no phase {name!r}, only {', '.join(phases)}.")
        return phases[name]


@dataclass(frozen=True)
class Recipe:
    """What a colony needs of an algorithm."""

    start: Action
    phases: dict[str, Action]
    least_gain: float = LEAST_GAIN
    prepare: Action | None = None


def recipe_for(params: Any) -> Recipe:
    own = params.description
    phases = (p for p in own.phases if p.only_with is None or getattr(params, p.only_with))
    actions = {phase.name: phase.action for phase in phases}
    return Recipe(own.start.action, actions, own.least_gain, own.prepare)


METHODS: dict[str, Algorithm] = {}
"""By name, in the order of the menus. `algorithms/__init__.py` has the list that fills it."""


def register(*algorithms: Algorithm) -> None:
    METHODS.update((algorithm.name, algorithm) for algorithm in algorithms)


def algorithm_names() -> list[str]:
    """What `algorithm=` takes."""
    return [name for name, one in METHODS.items() if not one.thorough_form_of]


class BaseVariant:
    """Another algorithm under a name of its own. `Variant` adds the user's functions."""

    file: str | None = None
    """That it was loaded from."""

    def __init__(self, name: str, base: str) -> None:
        built_in = [known for known, one in METHODS.items() if not one.variant]
        if not isinstance(name, str) or not re.fullmatch(r"\w([\w .+=()-]{0,38}[\w+)])?", name):
            raise InputError(
                "A variant's name has up to 40 letters, digits, spaces and _ . + - = ( ); "
                f"got {name!r:.50}."
            )
        if name.casefold() in {*built_in, *(METHODS[one].title.casefold() for one in built_in)}:
            raise InputError(f"“{name}” is a built-in algorithm. Give the variant another name.")
        if base not in built_in:
            raise InputError(f"base must be one of {', '.join(built_in)}; got {base!r:.40}.")
        self.name, self.base = name, base
        summary = f"a variant of {METHODS[base].title}"
        self.description = replace(
            METHODS[base],
            name=name,
            title=name,
            summary=summary,
            unlike_the_paper=summary,
            thorough_form_of=None,
            variant=self,
        )

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.name!r}, base={self.base!r})"

    def __deepcopy__(self, memo: object) -> BaseVariant:
        return self  # it never changes, and runs are equal only with the very same one


class AbsentVariant(BaseVariant):
    """What a result knows of a variant whose code is not here. It refuses to run."""

    def __init__(self, name: str, base: str) -> None:
        super().__init__(name, base)
        self.description = replace(self.description, prepare=self._refuse)

    def _refuse(self, swarm: object) -> None:
        raise InputError(
            f"This run was made with the variant “{self.name}”, and cannot be repeated without its "
            "code. Give it with --variant FILE.py or load_variants(), or choose another algorithm."
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, AbsentVariant) and repr(other) == repr(self)

    def __hash__(self) -> int:
        return hash(self.name)

    def __reduce__(self) -> tuple[Any, ...]:
        return AbsentVariant, (self.name, self.base)
