"""What the Tune page's controls keep. The sweeps themselves are in their workspaces."""

from __future__ import annotations

from dataclasses import dataclass, field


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
class Plan:
    """For one workspace; None until the visitor picks one."""

    experiment: str | None = None
    source: str | None = None


@dataclass
class TuneState:
    algorithms: dict[str, str] = field(default_factory=dict)
    runs: dict[str, int] = field(default_factory=dict)
    """Like `algorithms`, for each experiment."""
    axes: dict[str, AxisChoice] = field(default_factory=_usual_axes)
    spans: dict[str, tuple[float, float]] = field(default_factory=dict)
    measures: dict[str, str] = field(default_factory=dict)
    """For each sweep whose measure the visitor has picked."""
    contours: bool = True
    rules: bool = False
    map_axes: dict[str, tuple[str, str]] = field(default_factory=dict)
    """For each search whose map the visitor has turned."""
    stored: dict[str, float] = field(default_factory=lambda: {"rho": 0.5, "q": 250.0})
    """Which of the paper's maps is on show."""
