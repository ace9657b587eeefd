"""What the Compare page's controls keep. A comparison itself is in its workspace."""

from __future__ import annotations

from dataclasses import dataclass, field

from aco_core.studies.compared import Compared
from aco_core.studies.contenders import OWN, Contender, known_contenders, usual_contenders
from aco_ui.visit.visitor import Visitor

CURRENT, YOURS = "current", "own"
"""Among sets, the table in use; and among contenders, the settings in use."""
RACE, MANY = VIEWS = ("Race", "Many runs")
Address = dict[str, list[str]]


@dataclass
class CompareState:
    view: str = RACE
    sets: list[str] = field(default_factory=lambda: [CURRENT])
    contenders: list[str] = field(default_factory=lambda: [YOURS, *usual_contenders()])
    added: dict[str, Contender] = field(default_factory=dict)
    """By how a link spells them."""
    runs: int = 30
    equal: str | int | None = None
    racers: dict[str, str] = field(default_factory=lambda: {"First": "kmeans", "Second": YOURS})
    address: Address = field(default_factory=dict)
    """The last that the page wrote. After a reload it is no link."""


@dataclass
class OnShow:
    """Of one workspace's comparison."""

    address: Address = field(default_factory=dict)
    found: tuple[object, Compared] | None = None
    set_number: int = 0


def on_offer(visitor: Visitor) -> dict[str, Contender]:
    own = {YOURS: Contender(OWN, visitor.spec.own_params)}
    return own | visitor.state(CompareState).added | known_contenders()
