"""The lessons of the Learn page. tests/aco_ui/test_lessons.py checks each claim over many seeds."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from aco_core.data.catalogue import shared_dataset
from aco_core.engine.params import Params
from aco_core.results.run_spec import RunSpec

CITIES = np.random.RandomState(4).uniform(0, (16, 7), (14, 2))


@dataclass(frozen=True)
class Lesson:
    """The first of `runs` is raced against each of the others."""

    title: str
    story: str
    question: str
    choices: tuple[str, ...]
    right: int
    answer: str
    set_name: str
    runs: dict[str, dict[str, Any]] = field(default_factory=dict)

    def spec(self, run: str, seed: int = 0) -> RunSpec:
        data = shared_dataset(self.set_name)
        return RunSpec(data, Params.from_mapping({"k": data.k} | self.runs[run]), seed)


def _baco(**settings: Any) -> dict[str, Any]:
    return {"algorithm": "baco"} | settings


SALESMAN = Lesson(
    "Where the idea comes from",
    "Fifteen ants each make a round trip through 14 cities. At each city an ant picks the next at "
    "random, leaning towards near cities and strong scent. Afterwards some scent evaporates, and "
    "each ant marks its roads: the shorter its trip, the stronger. No ant sees the whole map.",
    "What will the scent look like after 30 iterations?",
    ("Spread evenly over all roads", "Gathered on a few roads that make short trips", "Gone"),
    1,
    "Most of the scent ends up on about one road in six, and the average trip gets shorter. Short "
    "trips leave more scent, and more scent draws more ants. Clustering borrows this loop: a road "
    "becomes the choice “this point goes in that cluster”.",
    "islands",
    {"The same idea on clusters": {"algorithm": "bacok"}},
)
LESSONS = {
    "salesman": SALESMAN,
    "stuck": Lesson(
        "Why K-means gets stuck",
        "K-means starts its centroids on random points. Then it repeats two steps: each point "
        "joins its nearest centroid, and each centroid moves to the middle of its points. Here "
        "one of six islands holds nearly half of the points.",
        "How often will K-means find the six islands?",
        ("Nearly always", "About half the time", "Seldom"),
        2,
        "In fewer than one run in five. The crowded island usually draws several of the starting "
        "centroids, and K-means only ever goes downhill: no step carries a spare centroid across "
        "empty space. The ants choose at random and try many starts, so they get out.",
        "islands",
        {"BACOK": {"algorithm": "bacok"}, "K-means": {"algorithm": "kmeans"}},
    ),
    "weights": Lesson(
        "Visibility against pheromone",
        "An ant weighs what it sees (how near each centroid is, to the power β) against what it "
        "smells (the trail, to the power α). We set each to zero and very high, on Iris, without "
        "K-means to tidy up.",
        "Which change does the most harm?",
        ("β = 0: blind", "β = 10: always the nearest", "α = 0: no nose", "α = 6: all nose"),
        0,
        "Blind ants are hopeless: their W is several times the best. Without a nose they come "
        "close but seldom hit, as nothing remembers good choices. With α = 6 they stop early, "
        "repeating their first guess. A very high β does no harm here: each tour is then nearly "
        "K-means from a fresh start, and twenty of those are plenty for Iris.",
        "iris",
        {
            "α = 0.25, β = 2.5": _baco(),
            "β = 0": _baco(beta=0),
            "β = 10": _baco(beta=10),
            "α = 0": _baco(alpha=0),
            "α = 6": _baco(alpha=6),
        },
    ),
    "evaporation": Lesson(
        "Evaporation, and why Q hardly matters",
        "After each iteration a share ρ of the trail evaporates and new scent takes its place. Q "
        "says how much scent an ant drops. We use only three ants, so that the trail's memory "
        "counts.",
        "Which change hurts?",
        ("ρ = 0: never forget", "ρ = 1: forget everything", "Q = 50", "Q = 500"),
        1,
        "With ρ = 1, a choice that no ant made in the last tour has no scent at all, so it can "
        "never be made again, and the colony locks in early. With ρ = 0 only the best ant's trail "
        "builds up, which does about as well as the default here. Q changes next to nothing: ants "
        "compare trails with each other, and Q multiplies them all alike.",
        "islands",
        {
            "ρ = 0.5, Q = 250": _baco(ants=3),
            "ρ = 1": _baco(ants=3, rho=1),
            "ρ = 0": _baco(ants=3, rho=0),
            "Q = 50": _baco(ants=3, q=50),
            "Q = 500": _baco(ants=3, q=500),
        },
    ),
    "local-search": Lesson(
        "From BACO to BACOK",
        "BACO is the ants alone. BACOK lets K-means tidy up each ant's clusters after every tour. "
        "These five clouds overlap, so many points lie near a border.",
        "How will BACO do on its own?",
        ("As well as BACOK", "Close to the best, but almost never exactly", "Far off"),
        1,
        "It comes within a few percent but almost never hits: some border point always loses at "
        "the roulette. K-means mends just those points, so BACOK hits nearly every time, and in "
        "fewer iterations. The ants find the right valley; K-means walks to its bottom.",
        "overlap",
        {"BACO": _baco(), "BACOK": {"algorithm": "bacok"}},
    ),
    "alignment": Lesson(
        "Why ants must agree on numbers",
        "All ants share one trail, with a column for each cluster number. But each ant numbers "
        "its clusters as it happens to find them. Alignment, our addition to the paper, renumbers "
        "every ant's clusters to match the best ant's. Watch the two pheromone maps.",
        "What does the trail look like without alignment?",
        ("The same clean blocks", "Smeared over all columns", "Empty"),
        1,
        "Smeared: one ant's cluster 1 is another's cluster 3, so their scents blur and say "
        "little. With alignment nearly all of a point's scent lies in one column, and BACO finds "
        "the best clustering of Iris several times as often.",
        "iris",
        {"Aligned": _baco(), "As published": _baco(align=False)},
    ),
}
