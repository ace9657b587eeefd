"""Ready-made settings and sweeps, the paper's experiments among them."""

from __future__ import annotations

from typing import NamedTuple

from aco_core.engine.params import Params
from aco_core.studies.sweep import Axes, steps_between


class SweepPreset(NamedTuple):
    title: str
    about: str
    base: Params
    axes: Axes
    runs: int


def _map(count: int) -> Axes:
    return {name: steps_between(name, 0, 6, count) for name in ("alpha", "beta")}


# The paper's study: the T tables (K = 7), ten ants, and of course no alignment.
_PUBLISHED = Params(k=7, algorithm="baco", ants=10, align=False)
_RHO = steps_between("rho", 0.1, 0.9, 9)

SWEEP_PRESETS = {
    "quick": SweepPreset(
        "Quick α × β map",
        "BACO without local search, where the settings matter most.",
        _PUBLISHED,
        _map(13),
        8,
    ),
    "alpha-beta": SweepPreset(
        "Paper: the α × β map",
        "The fine grid from which the paper chose α = 0.25 and β = 2.5.",
        _PUBLISHED,
        _map(25),
        20,
    ),
    "rho": SweepPreset(
        "Paper: three values of ρ",
        "The map at ρ = 0.1, 0.5 and 0.9, with Q = 50. The paper found 0.5 best.",
        _PUBLISHED,
        {**_map(13), "rho": [0.1, 0.5, 0.9], "q": [50]},
        20,
    ),
    "q": SweepPreset(
        "Paper: does Q matter?",
        "The map at Q = 50, 250 and 500. The paper found no difference.",
        _PUBLISHED,
        {**_map(13), "q": [50, 250, 500]},
        20,
    ),
    "full": SweepPreset(
        "Paper: the full study",
        "15,210 settings × 200 runs.",
        _PUBLISHED,
        {**_map(13), "rho": _RHO, "q": steps_between("q", 50, 500, 10)},
        200,
    ),
}
