"""The lessons of the Learn page. tests/aco_ui/test_lessons.py checks each claim over many seeds."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from aco_core.datasets.catalogue import shared_dataset
from aco_core.engine.params import Params
from aco_core.engine.starts import Centroids
from aco_core.results.run_spec import RunSpec
from aco_ui.lessons import opening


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
    start: Centroids | None = None
    """Where both set out from, until the student drags it elsewhere."""

    def spec(self, run: str, seed: int = 0, start: Centroids | None = None) -> RunSpec:
        data = shared_dataset(self.set_name)
        params = Params.from_mapping(self.runs[run] | {"k": data.k})
        return RunSpec(data, params, seed, init=start or self.start)


def _ants(**settings: Any) -> dict[str, Any]:
    """The short-sighted ones of the first screen."""
    return opening.PARAMS.choices() | settings


SALESMAN = Lesson(
    "Where the idea comes from",
    "Fifteen ants each make a round trip through 14 cities. At each city an ant picks the next at "
    "random, leaning towards near cities and strong scent. Afterwards some scent evaporates, and "
    "each ant marks its roads: the shorter its trip, the stronger. No ant sees the whole map.",
    "What will the scent look like after 30 iterations?",
    ("Spread evenly over all roads", "Gathered on a few roads that make short trips", "Gone"),
    1,
    "With the sliders as they were at first, most of the scent ends up on about one road in six, "
    "and the average trip gets shorter. Short trips leave more scent, and more scent draws more "
    "ants. Clustering borrows this loop: a road becomes the choice “this point goes in that "
    "cluster”.",
    opening.SET,
    {"The same idea on clusters": _ants()},
)
LESSONS = {
    "salesman": SALESMAN,
    "stuck": Lesson(
        "Why K-means gets stuck",
        "K-means repeats two steps: each point joins its nearest centroid, and each centroid moves "
        "to the middle of its points. The ants set out from the very same centroids. "
        "Play, then drag the centroids of K-means: can you find a start that it solves?",
        "If three centroids start on the crowded island, what does K-means do with the spare two?",
        ("Moves both to other islands", "Moves one", "Leaves them there"),
        2,
        "They stay and cut the island in three, while other islands must share a centroid. K-means "
        "only goes downhill, and no such step crosses empty space. From random points it finds the "
        "six islands in fewer than one run in five. Ants choose at random, so now and then a slip "
        "carries a centroid across, and they get out in most runs from any start.",
        "islands",
        {"K-means": {"algorithm": "kmeans"}, "The ants": _ants(ants=20)},
        ((1, 6.5), (3.5, 5), (1, 3.5), (9, 7), (9, 3), (13.5, 4)),
    ),
    "weights": Lesson(
        "Visibility against pheromone",
        "An ant weighs what it sees (how near each centroid is, to the power β) against what it "
        "smells (the trail Γ, to the power α). Γ has a row for each point and a column for each "
        "cluster. The second run sets one weight to zero, or high.",
        "Which change does the most harm?",
        ("α = 0: no nose", "α = 1: all nose", "β = 0: blind", "β = 6: sharp eyes"),
        2,
        "Blind ants are hopeless: their W is dozens of times the best. Without a nose they find "
        "the clouds but slip on new points in every tour. With α = 1 they repeat their first "
        "slips for ever. Sharp eyes do no harm here: such ants hardly slip, and finish sooner.",
        opening.SET,
        {
            "α = 0.25, β = 1.5": _ants(),
            "α = 0": _ants(alpha=0),
            "α = 1": _ants(alpha=1),
            "β = 0": _ants(beta=0),
            "β = 6": _ants(beta=6),
        },
    ),
    "evaporation": Lesson(
        "Evaporation and deposit",
        "After each iteration a share ρ of the trail evaporates and new scent takes its place. Q "
        "says how much scent an ant drops. Watch the faint cells of Γ: they are the choices that "
        "are still open.",
        "Which change hurts most?",
        ("ρ = 1: forget everything", "ρ = 0: never forget", "Q = 50", "Q = 1000"),
        0,
        "With ρ = 1, a choice that no ant made in the last tour has no scent at all, so it can "
        "never be made again, and the colony locks its slips in. With ρ = 0 only the best ant's "
        "trail builds up, which does almost as well as the default here. Q changes next to "
        "nothing: ants compare trails with each other, and Q multiplies them all alike.",
        opening.SET,
        {
            "ρ = 0.5, Q = 250": _ants(),
            "ρ = 1": _ants(rho=1),
            "ρ = 0": _ants(rho=0),
            "Q = 50": _ants(q=50),
            "Q = 1000": _ants(q=1000),
        },
    ),
    "alignment": Lesson(
        "Why ants must agree on numbers",
        "All ants share one trail, with a column for each cluster number. But each ant numbers "
        "its clusters as it happens to find them. Alignment, our addition to the paper, renumbers "
        "every ant's clusters to match the best ant's. Watch the two pictures of Γ.",
        "What does the trail look like without alignment, after five iterations?",
        ("The same clean blocks", "Smeared over many columns", "Empty"),
        1,
        "Smeared: one ant's cluster 1 is another's cluster 3, so their scents blur and say "
        "little. The ants do come to agree, but slowly: they need more than twice the iterations, "
        "and miss the best grouping far more often.",
        opening.SET,
        {"Aligned": _ants(), "As published": _ants(align=False)},
    ),
    "local-search": Lesson(
        "From BACO to BACOK",
        "BACO is the ants alone. BACOK lets K-means tidy up each ant's clusters after every tour. "
        "These five clouds overlap, so many points lie near a border. A line marks a point that "
        "has a nearer centroid than its own.",
        "How will BACO do on its own?",
        ("As well as BACOK", "Close to the best, but almost never exactly", "Far off"),
        1,
        "It comes within a few percent but almost never hits: some border point always loses at "
        "the roulette. K-means mends just those points, so BACOK hits nearly every time, and in "
        "fewer iterations. The ants find the right valley; K-means walks to its bottom.",
        "overlap",
        {"BACO": _ants(), "BACOK": _ants(algorithm="bacok")},
    ),
    "no-trail": Lesson(
        "Does BACOK need the trail?",
        "On these twelve clouds, ants alone fail without their trail. But the paper's BACOK runs "
        "K-means after every ant, and has twenty ants with sharper eyes. With α = 0 they ignore "
        "the trail.",
        "How much worse does BACOK do without the trail?",
        ("It fails, as BACO did", "It takes longer", "No worse at all"),
        2,
        "Here the trail adds nothing. Both are nearly always done in iteration 1, before any trail "
        "exists: K-means does the work, and the ants only give it twenty good starts. A clean "
        "picture of Γ does not show that the trail helped. Only a run without it can.",
        opening.SET,
        {"BACOK": {}, "BACOK, α = 0": {"alpha": 0}},
    ),
}
