"""What the Tune page keeps for a visitor."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from aco_core.data.dataset import Dataset
from aco_core.engine.params import Params
from aco_core.studies.own_plan import OwnPlan
from aco_core.studies.recommend import Recommendation
from aco_core.studies.sweep import Axes, Sweep
from aco_core.work.errand import Errand
from aco_ui.visit.work import Task


class Request(NamedTuple):
    """The sweep that the sidebar describes."""

    data: Dataset
    base: Params
    axes: Axes | None
    """None where a pilot is to choose the algorithm and the ranges."""
    runs: int


@dataclass
class AxisChoice:
    setting: str | None
    values: int


def _usual_axes() -> dict[str, AxisChoice]:
    return {
        "Across": AxisChoice("alpha", 9),
        "Upwards": AxisChoice("beta", 9),
        "One map for each": AxisChoice(None, 3),
    }


@dataclass
class TuneState:
    sweeping: Task[Sweep] = field(default_factory=Task)
    checking: Task[Recommendation] = field(default_factory=Task)
    piloting: tuple[Request, Errand[OwnPlan]] | None = None
    reason: str = ""
    """Why the pilot chose the sweep's algorithm."""
    unasked_for: int | None = None
    """The hash of the data that the sweep was started for, if nobody asked for it."""
    experiment: tuple[str, str] = ("", "")
    source: tuple[str, str] = ("", "")
    """For both: the key of the widget, which changes with the data in use, and the choice."""
    algorithms: dict[str, str] = field(default_factory=dict)
    runs: dict[str, int] = field(default_factory=dict)
    """Like `algorithms`, for each experiment."""
    axes: dict[str, AxisChoice] = field(default_factory=_usual_axes)
    spans: dict[str, tuple[float, float]] = field(default_factory=dict)
    measure: str | None = None
    """None until the visitor picks one."""
    contours: bool = True
