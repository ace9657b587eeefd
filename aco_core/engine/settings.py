"""Every setting, described once. Sliders, flags, links and validation all read this table."""

from __future__ import annotations

from dataclasses import dataclass
from numbers import Real
from typing import Any

from aco_core.errors import InputError

THOROUGH = "thorough"
EFFORTS = ("default", THOROUGH)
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
