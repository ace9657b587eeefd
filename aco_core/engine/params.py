"""Every setting, described once. Sliders, flags, links and validation all read this table."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from numbers import Real
from typing import Any

import numpy as np

from aco_core.errors import InputError

ALGORITHMS = {"bacok": "BACOK", "bacok+": "BACOK+", "baco": "BACO", "kmeans": "K-means"}
ANT_ALGORITHMS = ("baco", "bacok", "bacok+")
THOROUGH = "thorough"
EFFORTS = ("default", THOROUGH)
METHODS = ALGORITHMS | {THOROUGH: "Thorough BACOK+"}
"""An algorithm with its effort."""
STEERABLE = ("alpha", "beta", "rho", "q")
TUNABLE = (*STEERABLE, "ants")


@dataclass(frozen=True)
class Setting:
    """A numeric setting. An integer `step` marks one that takes whole numbers only."""

    name: str
    symbol: str
    title: str
    meaning: str
    default: float
    low: float
    high: float
    step: float
    usual: tuple[float, float] | None = None
    """The part of the range that a slider offers, where the whole is too wide to drag."""

    @property
    def whole(self) -> bool:
        return isinstance(self.step, int)

    @property
    def label(self) -> str:
        return f"{self.symbol} · {self.title}" if self.symbol else self.title.capitalize()

    def check(self, value: object) -> Any:
        """Return the value as a plain int or float, or refuse it, naming the range."""
        if isinstance(value, Real) and not isinstance(value, bool):
            number: Any = value
            if self.low <= number <= self.high and (not self.whole or number == int(number)):
                return int(number) if self.whole else float(number)
        name = f"{self.name} ({self.symbol})" if self.symbol else self.name
        kind = "a whole number" if self.whole else "a number"
        got = repr(value) if isinstance(value, str) else str(value)
        raise InputError(f"{name} must be {kind} from {self.low} to {self.high}; got {got[:40]}.")

    def parse(self, text: str) -> Any:
        """Like `check`, for a value typed in a link or on a command line."""
        try:
            number = float(text)
        except ValueError:
            return self.check(text)
        return self.check(int(number) if number.is_integer() else number)


# fmt: off
SETTINGS = {setting.name: setting for setting in (
    Setting("k", "K", "clusters", "How many groups to look for.",
            3, 1, 1_000_000, 1, usual=(1, 50)),
    Setting("alpha", "α", "pheromone weight", "How much an ant trusts the trail.",
            0.25, 0, 10, 0.05, usual=(0, 6)),
    Setting("beta", "β", "visibility weight", "How much it prefers a near centroid.",
            2.5, 0, 10, 0.25, usual=(0, 6)),
    Setting("rho", "ρ", "evaporation", "Share of the trail lost per iteration.",
            0.5, 0, 1, 0.05),
    Setting("q", "Q", "deposit", "How much pheromone an ant drops.",
            250.0, 1e-06, 10**9, 10.0, usual=(10, 1000)),
    Setting("ants", "M", "ants", "How many ants search side by side.",
            20, 1, 200, 1, usual=(1, 100)),
    Setting("patience", "", "patience", "Iterations without improvement that a run outlasts.",
            10, 0, 100_000, 1),
    Setting("max_iterations", "", "most iterations", "A run stops here even if it still improves.",
            500, 1, 1_000_000, 1),
    Setting("initial_pheromone", "Γ₀", "start pheromone", "The trail on every arc at the start.",
            0.01, 1e-30, 10**9, 0.01),
)}
SEED = Setting("seed", "", "seed", "The same seed gives the same run.", 0, 0, 2**32 - 1, 1)
THREADS = Setting("threads", "", "threads", "How many cores a run may use.", 1, 1, 1024, 1)
# fmt: on
EFFORT_MEANING = "Ants keep different solutions and combine them. It is slower, and surer."
ALIGN_MEANING = "Our addition: ants renumber their clusters to match the best ant's."

_OWN_DEFAULTS: dict[str, dict[str, float]] = {
    "bacok+": {"beta": 2.0, "ants": 6, "patience": 4, "initial_pheromone": 1.0},
    THOROUGH: {"alpha": 1.0, "beta": 2.0, "ants": 16, "patience": 3, "initial_pheromone": 1.0},
}
_DEFAULT: Any = None
_THOROUGH_MEANINGS = {
    "alpha": "Draws centroids to marked sites. In our tests that did not help beyond chance.",
    "beta": "How much a moved centroid prefers far points.",
    "patience": "Iterations without improvement that a line of search outlasts.",
}


def setting_for(name: str, method: str) -> Setting:
    """With the meaning that it has in this method."""
    meaning = _THOROUGH_MEANINGS.get(name) if method == THOROUGH else None
    return replace(SETTINGS[name], meaning=meaning) if meaning else SETTINGS[name]


def default_of(name: str, method: str) -> Any:
    """The default of a numeric setting. BACOK+ has a few of its own, for each effort."""
    return _OWN_DEFAULTS.get(method, {}).get(name, SETTINGS[name].default)


@dataclass(frozen=True)
class Params:
    """The settings of a run. One that is left out takes its algorithm's default.

    The algorithm is BACOK unless another is named, or BACOK+ with effort="thorough".

    >>> Params(k=15).ants, Params(k=15, algorithm="bacok+").ants
    (20, 6)
    """

    k: int = _DEFAULT
    algorithm: str = _DEFAULT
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

    def __post_init__(self) -> None:
        if self.algorithm is None:
            object.__setattr__(self, "algorithm", "bacok+" if self.effort == THOROUGH else "bacok")
        if not isinstance(self.algorithm, str) or self.algorithm not in ALGORITHMS:
            raise InputError(
                f"algorithm must be one of {', '.join(ALGORITHMS)}; got {self.algorithm!r:.40}."
            )
        if not isinstance(self.effort, str) or self.effort not in EFFORTS:
            raise InputError(f"effort must be {' or '.join(EFFORTS)}; got {self.effort!r:.40}.")
        if self.effort == THOROUGH and self.algorithm != "bacok+":
            raise InputError(f"Thorough effort needs the algorithm bacok+; got {self.algorithm}.")
        if not isinstance(self.align, bool | np.bool_):
            raise InputError(f"align must be true or false; got {self.align!r:.40}.")
        object.__setattr__(self, "align", bool(self.align))
        for name, setting in SETTINGS.items():
            given = getattr(self, name)
            value = default_of(name, self.method) if given is None else given
            object.__setattr__(self, name, setting.check(value))

    @property
    def method(self) -> str:
        """A key of METHODS."""
        return THOROUGH if self.effort == THOROUGH else self.algorithm

    @property
    def title(self) -> str:
        return METHODS[self.method]

    @classmethod
    def from_mapping(cls, values: Mapping[str, Any]) -> Params:
        """Build from names that came from outside, refusing those that are no setting."""
        known = [field.name for field in fields(cls)]
        for name in values:
            if name not in known:
                raise InputError(f"There is no setting {name!r}. Choose from {', '.join(known)}.")
        return cls(**values)

    def choices(self) -> dict[str, Any]:
        """K, the algorithm, and each other setting that differs from its default."""
        plain = vars(Params(k=self.k, algorithm=self.algorithm, effort=self.effort))
        plain = plain | {"effort": "default"}
        changed = {name: value for name, value in vars(self).items() if value != plain[name]}
        return {"k": self.k, "algorithm": self.algorithm} | changed

    def with_algorithm(self, algorithm: str) -> Params:
        """Switch to a key of METHODS; settings that stood at their default follow the new one's."""
        new = {"algorithm": algorithm, "effort": "default"}
        new = {"algorithm": "bacok+", "effort": THOROUGH} if algorithm == THOROUGH else new
        return Params.from_mapping(self.choices() | new)
