"""The settings of one run, checked against the description of its algorithm."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import InitVar, dataclass, fields
from typing import Any

import numpy as np

from aco_core.engine.algorithm import (
    METHODS,
    AbsentVariant,
    Algorithm,
    BaseVariant,
    algorithm_names,
)
from aco_core.engine.settings import EFFORTS, RULE, RULE_PRESETS, SETTINGS, THOROUGH, TRAIL_RULES
from aco_core.errors import InputError
from aco_core.phrases import listed

_DEFAULT: Any = None


@dataclass(frozen=True)
class Params:
    """The settings of a run. One that is left out takes its algorithm's default.

    Each is also an attribute. docs/algorithm.md has their ranges and each algorithm's defaults.

    Parameters
    ----------
    k : int
        The number of classes, K.
    algorithm : str or Variant
        "bacok" (the default), "baco", "bacok+", "kmeans", "shelokar", "kao-cheng" or "trejos".
        As an attribute it is always a name.
    alpha, beta : float
        The weights α of the trail and β of nearness, in an ant's choice.
    rho : float
        The share ρ of the trail that evaporates in an iteration.
    q : float
        The size Q of a deposit.
    ants : int
        Their number, M.
    align : bool
        Whether ants renumber their classes to match the best ant's. False is as published.
    patience : int
        A run ends after more than so many iterations in a row without a better W.
    max_iterations : int
        It ends here at the latest.
    initial_pheromone : float
        The start value Γ₀ of every trail.
    effort : str
        "default", or "thorough" for the slower and surer form of BACOK+, which it implies.
    deposit : str
        Which ants leave pheromone: "paper", "all", "rank" or "best".
    floor : float
        No trail falls below this share of its row's largest.
    greed : float
        How often an ant takes the best class instead of spinning the roulette.
    variant : Variant, optional
        Set for you if `algorithm` is one.
    rule : str, optional
        Defaults for α and the three trail rules: "ant-system", "rank-based", "max-min" or
        "ant-colony-system". It is not kept as an attribute.

    Attributes
    ----------
    title : str
        The algorithm's name for a reader.
    aligns : bool
        Whether `align` is on, and is a setting of this algorithm.
    description : Algorithm
        Its phases, settings and traits.
    method, built_in_method : str
        The name of that description, and of the one that a variant is based on.

    Examples
    --------
    >>> Params(k=15).ants, Params(k=15, algorithm="bacok+").ants
    (20, 6)
    >>> Params(algorithm="baco", rule="max-min").floor
    0.05
    """

    k: int = _DEFAULT
    algorithm: Any = _DEFAULT
    alpha: float = _DEFAULT
    beta: float = _DEFAULT
    rho: float = _DEFAULT
    q: float = _DEFAULT
    ants: int = _DEFAULT
    align: bool = True
    patience: int = _DEFAULT
    max_iterations: int = _DEFAULT
    initial_pheromone: float = _DEFAULT
    effort: str = "default"
    deposit: str = _DEFAULT
    floor: float = _DEFAULT
    greed: float = _DEFAULT
    variant: BaseVariant | None = None
    rule: InitVar[str | None] = None

    def __post_init__(self, rule: str | None) -> None:
        self._find_algorithm()
        if not isinstance(self.effort, str) or self.effort not in EFFORTS:
            raise InputError(f"effort must be {' or '.join(EFFORTS)}; got {self.effort!r:.40}.")
        if self.effort == THOROUGH and self.algorithm != "bacok+":
            raise InputError(f"Thorough effort needs the algorithm bacok+; got {self.algorithm}.")
        if not isinstance(self.align, bool | np.bool_):
            raise InputError(f"align must be true or false; got {self.align!r:.40}.")
        object.__setattr__(self, "align", bool(self.align))
        preset = {} if rule is None else RULE_PRESETS[RULE.check(rule)].settings
        defaults = {**self.description.defaults, **preset}
        for name, setting in SETTINGS.items():
            given = getattr(self, name)
            value = defaults.get(name, setting.default) if given is None else given
            object.__setattr__(self, name, setting.check(value))
        for name in self.rules():
            if not self.description.uses(name):
                users = [one.name for one in METHODS.values() if one.uses(name)]
                why = self.description.unused_because.get(name)
                fact = f"{name} is a setting of {listed(users)}, not of {self.title}"
                raise InputError(f"{fact}: {why}." if why else f"{fact}.")

    def _find_algorithm(self) -> None:
        name: Any = self.algorithm
        variant: Any = self.variant
        if isinstance(name, BaseVariant):
            name, variant = name.name, name
        if not isinstance(variant, BaseVariant | None):
            raise InputError(f"variant must be a Variant; got {variant!r:.40}.")
        if name is None:
            name = variant.name if variant else "bacok+" if self.effort == THOROUGH else "bacok"
        if variant is None or variant.name != name:
            if not isinstance(name, str) or name not in algorithm_names():
                raise InputError(
                    f"algorithm must be one of {', '.join(algorithm_names())}; got {name!r:.40}. "
                    "A variant's name is known only once its code has been given."
                )
            variant = METHODS[name].variant
        object.__setattr__(self, "algorithm", name)
        object.__setattr__(self, "variant", variant)

    def rules(self) -> dict[str, Any]:
        """The trail rules that are not the paper's."""
        values = {name: getattr(self, name) for name in TRAIL_RULES}
        return {name: value for name, value in values.items() if value != SETTINGS[name].default}

    @property
    def method(self) -> str:
        """A key of METHODS."""
        return THOROUGH if self.effort == THOROUGH else self.algorithm

    @property
    def description(self) -> Algorithm:
        return self.variant.description if self.variant else METHODS[self.method]

    @property
    def aligns(self) -> bool:
        return self.align and self.description.uses("align")

    @property
    def title(self) -> str:
        return self.description.title

    @classmethod
    def from_mapping(cls, values: Mapping[str, Any]) -> Params:
        """Build from `values` that came from outside, refusing names that are no setting."""
        for name in values:
            if name not in ARGUMENTS:
                known = ", ".join(ARGUMENTS)
                raise InputError(f"There is no setting {name!r}. Choose from {known}.")
        return cls(**values)

    def record(self) -> dict[str, Any]:
        """For a file. Of a variant it holds the name and the base, and never code."""
        values = {name: value for name, value in vars(self).items() if name != "variant"}
        return values | ({"variant_of": self.variant.base} if self.variant else {})

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> Params:
        """Build from a `record`. A variant whose code is not here will refuse to run."""
        values = dict(record)
        if (base := values.pop("variant_of", None)) is not None:
            known = METHODS.get(name := values["algorithm"])
            is_here = known and known.variant and known.variant.base == base
            values["algorithm"] = name if is_here else AbsentVariant(name, base)
        return cls.from_mapping(values)

    def with_known_variant(self) -> Params:
        """With the code of a variant that was absent, if that has been given since."""
        return (
            Params.from_record(self.record()) if isinstance(self.variant, AbsentVariant) else self
        )

    @property
    def built_in_method(self) -> str:
        """The method itself, or a variant's base."""
        return self.variant.base if self.variant else self.method

    def choices(self) -> dict[str, Any]:
        """K, the algorithm, and each other setting that differs from its default."""
        plain = vars(Params(k=self.k, algorithm=self.variant or self.algorithm, effort=self.effort))
        plain = plain | {"effort": "default", "variant": None}
        changed = {name: value for name, value in vars(self).items() if value != plain[name]}
        return {"k": self.k, "algorithm": self.algorithm} | changed

    def with_algorithm(self, algorithm: str) -> Params:
        """Switch to another `algorithm`. Settings at their default follow the new one's."""
        if algorithm == self.method:
            return self
        new = (
            Params(**METHODS[algorithm].arguments)
            if algorithm in METHODS
            else Params(algorithm=algorithm)
        )
        kept = {
            name: value
            for name, value in self.choices().items()
            if name not in TRAIL_RULES or new.description.uses(name)
        }
        return Params.from_mapping(kept | new.description.arguments)


ARGUMENTS = (*(field.name for field in fields(Params)), RULE.name)
