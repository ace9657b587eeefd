"""Every setting, described once. Sliders, flags, links and validation all read this table."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any, NamedTuple

from aco_core.errors import InputError

THOROUGH = "thorough"
EFFORTS = ("default", THOROUGH)
TUNABLE = ("alpha", "beta", "rho", "q", "ants")
TRAIL_RULES = ("deposit", "floor", "greed")
STEERABLE = ("alpha", "beta", "rho", "q", *TRAIL_RULES)
SWEEPABLE = (*TUNABLE, *TRAIL_RULES)


@dataclass(frozen=True)
class Setting:
    """A number, or one of a few words. An integer `step` marks whole numbers only."""

    name: str
    symbol: str
    title: str
    meaning: str
    default: Any
    low: float = 0
    high: float = 1
    step: float = 1
    usual: tuple[float, float] | None = None
    """The part of the range that a slider offers, where the whole is too wide to drag."""
    options: tuple[str, ...] = ()

    @property
    def whole(self) -> bool:
        return isinstance(self.step, int)

    @property
    def slider_range(self) -> tuple[float, float]:
        return self.usual or (self.low, self.high)

    @property
    def label(self) -> str:
        return f"{self.symbol} · {self.title}" if self.symbol else self.title.capitalize()

    @property
    def short(self) -> str:
        return self.symbol or self.title

    def spelled(self, value: Any) -> str:
        return str(value) if self.options else f"{value:g}"

    def stated(self, value: Any) -> str:
        """
        >>> SETTINGS["alpha"].stated(1.0), SETTINGS["deposit"].stated("rank")
        ('α = 1', 'deposit rule = rank')
        """
        return f"{self.short} = {self.spelled(value)}"

    def in_order(self, values: Iterable[object]) -> list[Any]:
        """Checked, and without repeats."""
        return sorted({*map(self.check, values)}, key=self.options.index if self.options else None)

    def check(self, value: object) -> Any:
        """Return the value as a plain int, float or str, or refuse it, naming the range."""
        if self.options:
            if isinstance(value, str) and value in self.options:
                return str(value)
            raise InputError(
                f"{self.name} must be one of {', '.join(self.options)}; got {value!r:.40}."
            )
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
    Setting("deposit", "", "deposit rule", "Which ants leave pheromone.",
            "paper", options=("paper", "all", "rank", "best")),
    Setting("floor", "", "floor", "No trail falls below this share of its row's strongest.",
            0.0, 0, 1, 0.01, usual=(0, 0.3)),
    Setting("greed", "", "greed", "How often an ant takes the best cluster, without the roulette.",
            0.0, 0, 1, 0.05),
)}
SEED = Setting("seed", "", "seed",
               "It fixes the random choices: on one computer, the same seed gives the same run.",
               0, 0, 2**32 - 1, 1)
THREADS = Setting("threads", "", "threads", "How many cores a run may use.", 1, 1, 1024, 1)
# fmt: on
EFFORT_MEANING = "Ants keep different solutions and combine them. It is slower, and surer."
ALIGN_MEANING = "Our addition: ants renumber their clusters to match the best ant's."


def stated(values: Mapping[Any, Any], names: Iterable[str]) -> str:
    """
    >>> stated({"alpha": 1.0, "ants": 5, "w": 2.0}, ["alpha", "ants"])
    'α = 1, M = 5'
    """
    return ", ".join(SETTINGS[name].stated(values[name]) for name in names)


class RulePreset(NamedTuple):
    title: str
    deposit: str
    floor: float = 0.0
    greed: float = 0.0
    alpha: float = 1.0
    """The textbook's. With the paper's 0.25, a floor would drown the trail."""

    @property
    def settings(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in (*TRAIL_RULES, "alpha")}


RULE_PRESETS = {
    "paper": RulePreset("The paper's", "paper", alpha=SETTINGS["alpha"].default),
    "ant-system": RulePreset("Ant System", "all"),
    "rank-based": RulePreset("Rank-based Ant System", "rank"),
    "max-min": RulePreset("MAX–MIN Ant System", "best", floor=0.05),
    "ant-colony-system": RulePreset("Ant Colony System", "best", floor=0.1, greed=0.9),
}
RULE = Setting(
    "rule", "", "trail rule", "Sets deposit, floor, greed and α.", "paper", options=(*RULE_PRESETS,)
)
