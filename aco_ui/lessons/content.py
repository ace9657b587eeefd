"""The lessons of the Learn page. tests/aco_ui/test_lessons.py checks each claim."""

from __future__ import annotations

from typing import Any

from aco_ui.lessons import opening
from aco_ui.lessons.lesson import Lesson


def _ants(**settings: Any) -> dict[str, Any]:
    """The short-sighted ones of the first screen."""
    return opening.PARAMS.choices() | settings


def _ranked(**settings: Any) -> dict[str, Any]:
    return _ants(deposit="rank", beta=1, **settings)


def _member(algorithm: str) -> dict[str, Any]:
    return {"algorithm": algorithm, "ants": 10, "max_iterations": 30}


SALESMAN = Lesson(
    "Where the idea comes from",
    "Real ants mark their paths with a scent (**pheromone**), and tend to follow strong scent. "
    "Short paths are walked more often and so smell stronger: with no leader, the colony "
    "learns through marks on the ground (**stigmergy**). **Ant colony optimisation** copies "
    "this. Here 15 ants each seek the shortest round trip through 14 cities (the **travelling "
    "salesman problem**), leaning towards strong scent (weight α) and near cities "
    "(**visibility**, weight β). After each round (**iteration**) a share ρ of the scent "
    "evaporates, and each ant marks its roads: the shorter its trip, the stronger.",
    "With the sliders as they start, where does the scent end up?",
    ("Evenly on all roads", "On a few roads that make short trips", "Nowhere: it fades away"),
    1,
    "Short trips leave more scent, which draws more ants (positive feedback), unless α is 0. With "
    "the sliders as they are now, the best trip's 14 roads, of 91, end with {share} of the scent, "
    "and the average trip goes from {first} to {last}. The starting α = 1 suits these ants, as "
    "their marks are all of similar size. Lesson 3 has other ants, whose marks can differ a "
    "thousandfold; they need a smaller α to even that out.",
    opening.SET,
    {"The same idea on clusters": _ants()},
)
RECAP = Lesson(
    "What to take away",
    "An ant colony is a random search with a shared memory. Each ant builds a whole answer, "
    "choice by choice; good answers strengthen their choices; old strength fades. All tuning "
    "seeks one balance: try enough that is new, and keep enough of what worked.",
    "W has stopped falling, far above the best, and all ants hold the same answer. What helps?",
    ("A larger α", "More iterations", "A floor, or a smaller α", "A larger Q"),
    2,
    "This is stagnation, so the colony needs more exploration. Had the ants all held different "
    "answers, you would raise α instead. Then check the change on many seeds, against α = 0, "
    "and against as many restarts of K-means.",
)
TERMS = (
    ("Talking through marks on the ground", "stigmergy", "salesman"),
    ("The number to make small, here the spread W", "objective function", "stuck"),
    ("An answer that no small step improves", "local optimum", "stuck"),
    ("The shared trail Γ, with the weight α", "pheromone", "weights"),
    ("What an ant sees, with the weight β", "visibility, heuristic information", "weights"),
    ("Trying new choices; repeating good ones", "exploration; exploitation", "weights"),
    ("Forgetting, at the rate ρ", "evaporation", "evaporation"),
    ("All ants repeat one poor answer", "stagnation, premature convergence", "stagnation"),
    ("A floor under every trail", "the lower limit of MAX–MIN Ant System", "stagnation"),
    ("Giving a cluster the same number for all ants", "alignment, symmetry breaking", "alignment"),
    ("Polishing an answer by small steps", "local search", "family"),
    ("Leaving a part out to see if it helped", "ablation", "no-trail"),
)  # fmt: skip
"""For the recap: in plain words, in a textbook, and the lesson that shows it."""

LESSONS = {
    "salesman": SALESMAN,
    "stuck": Lesson(
        "Why K-means gets stuck",
        "**Clustering** finds groups of similar things, such as customers who shop alike. Each "
        "point is one thing, and a group (**cluster**) is summed up by its centre (**centroid**). "
        "The aim (**objective**) is a low spread **W**: the mean squared distance from the points "
        "to their centroids. The usual method, **K-means**, repeats two steps: each point joins "
        "its nearest centroid, and each centroid moves to the middle of its points. The ants start "
        "from the same centroids, but leave some choices to chance, and their trail marks “this "
        "point goes in that cluster”.",
        "If three centroids start in the big cloud, what does K-means do with the spare two?",
        ("Moves both to other clouds", "Moves one", "Leaves them there"),
        2,
        "K-means takes only steps that lower W, so it stops where no small step helps (a local "
        "optimum). An ant's chance choice can carry a centroid across empty space. From the start "
        "as you left it, K-means reaches (hits) the lowest known W in {0.hits} of 30 runs, and the "
        "ants in {1.hits}. But twenty ants against one K-means is unfair. K-means from random "
        "points hits in {2.hits} of 30, and the best of twenty such tries (restarts) in {3.hits}. "
        "Where the ants lead, it is mostly because they try many times.",
        "islands",
        {
            "K-means": {"algorithm": "kmeans"},
            "20 ants": _ants(ants=20),
            "K-means, random start": {"algorithm": "kmeans"},
            "K-means, best of 20": {"algorithm": "kmeans"},
        },
        ((1, 6.5), (3.5, 5), (1, 3.5), (9, 7), (9, 3), (13.5, 4)),
        {"K-means, random start": 1, "K-means, best of 20": 20},
    ),
    "weights": Lesson(
        "Sight against smell",
        "An ant visits every point (a **tour**) and picks its cluster at random. A cluster's "
        "chance grows with how near its centroid is (**visibility**, to the power β) and with its "
        "trail (**pheromone**, to the power α). The picture of the trail, Γ, has a row for each "
        "point and a column for each cluster; clean blocks mean that the ants agree. Trying other "
        "choices is **exploration**, and repeating what worked is **exploitation**. A line marks a "
        "misplaced point. The second run changes one weight.",
        "Which change does the most harm?",
        ("α = 0: no nose", "α = 1: a keen nose", "β = 0: blind", "β = 6: sharp eyes"),
        2,
        "Blind ants typically end {3.gap} above the best W. Without a nose they only explore, make "
        "new mistakes on every tour, and end {1.gap} above it. With α = 1 they only exploit, "
        "repeat their first mistakes, and end {2.gap} above it. The first run's balance hits the "
        "best W in {0.hits} of 30 runs. Sharp eyes do no harm here: they hit it in {4.hits}, "
        "typically in iteration {4.found} instead of {0.found}.",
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
        "Why ants must forget",
        "After each iteration a share ρ of the trail fades (**evaporation**), and new scent is "
        "laid (**deposit**); Q says how much. These ants see poorly (β = 1), so their first tours "
        "are full of mistakes. Only the better ones leave scent (a method known as **rank-based "
        "Ant System**). Watch the faint cells of Γ: they are the choices that are still open.",
        "Which colony does best?",
        ("ρ = 0: never forget", "ρ = 0.5: forget half", "ρ = 1: forget everything"),
        1,
        "Forgetting half hits the best W in {0.hits} of 30 runs. With ρ = 0 the scent of the poor "
        "first tours never fades and goes on misleading the ants: {1.hits} hits. With ρ = 1 a "
        "choice that no good ant has just made loses all scent, so that no ant can make it next "
        "time: {2.hits} hits. Q hardly matters ({3.hits} and {4.hits} hits), as it multiplies all "
        "trails alike. The ants on Watch see better, have less to forget, and do well even with "
        "ρ = 0.",
        opening.SET,
        {
            "ρ = 0.5, Q = 250": _ranked(),
            "ρ = 0": _ranked(rho=0),
            "ρ = 1": _ranked(rho=1),
            "Q = 50": _ranked(q=50),
            "Q = 1000": _ranked(q=1000),
        },
    ),
    "stagnation": Lesson(
        "A frozen colony, and its cure",
        "With α = 1, an early choice gets scent, the scent brings the same choice again, and soon "
        "all ants hold the same poor grouping, or answer (**stagnation**). The curve counts their "
        "different answers (**diversity**). The second run tries a cure. A **floor** keeps every "
        "trail at least at some share of the strongest for its point, as in the method called "
        "**MAX–MIN Ant System**.",
        "Which cure works best?",
        ("Run 30 iterations longer", "40 ants instead of 10", "A floor of 5%", "A floor of 50%"),
        2,
        "The frozen colony typically ends with {0.answers} answer, {0.gap} above the best W, and "
        "running longer cannot help ants that no longer try anything ({1.hits} hits in 30 runs). A "
        "low floor keeps every choice possible: the ants still hold {3.answers} answers at the "
        "end, and hit in {3.hits} runs. At this α, a high floor drowns the trail ({4.hits} hits). "
        "More ants help in part ({2.hits} hits), for four times the work.",
        opening.SET,
        {
            "α = 1": _ants(alpha=1),
            "Run longer": _ants(alpha=1, patience=40),
            "40 ants": _ants(alpha=1, ants=40),
            "Floor of 5%": _ants(alpha=1, floor=0.05),
            "Floor of 50%": _ants(alpha=1, floor=0.5),
        },
        shows_diversity=True,
    ),
    "alignment": Lesson(
        "Why ants must agree on numbers",
        "All ants share one trail, with a column for each cluster number. But each ant numbers its "
        "clusters as it happens to find them, so one grouping has many names (**symmetry**). "
        "**Alignment** renumbers every ant's clusters to match those of the best ant so far. Watch "
        "the two pictures of Γ.",
        "What does the trail look like without alignment, after five iterations?",
        ("The same clean blocks", "Smeared over many columns", "Empty"),
        1,
        "One ant's cluster 1 is another's cluster 3, so their scents blur and say little. Aligned "
        "ants hit the best W in {0.hits} of 30 runs, typically in iteration {0.found}. Without "
        "alignment {1.hits} runs hit it, and the last gain typically comes in iteration {1.found}. "
        "The ants of lesson 1 have no such trouble, since a road is the same road to each.",
        opening.SET,
        {"Aligned": _ants(), "Not aligned": _ants(align=False)},
    ),
    "family": Lesson(
        "The family of methods",
        "Ant methods for clustering differ in how much they know. The simplest ants choose by the "
        "**trail alone** (after Shelokar and colleagues, 2004). Others also **see** how near each "
        "centroid is (after Kao and Cheng, 2006); a textbook calls that **heuristic information**. "
        "A third kind also lets K-means polish every ant's answer by small steps (**local "
        "search**). Each has ten ants and at most 30 iterations here. The first two do not align, "
        "so their Γ stays smeared.",
        "Which addition lowers W the most?",
        ("Adding sight to the trail", "Adding local search to both", "They help about equally"),
        0,
        "By trail alone, ants must learn 240 choices from one score, W, and after 30 iterations "
        "they are still {0.gap} above the best. With sight they hit it in {1.hits} of 30 runs, "
        "typically in iteration {1.found}. With local search too, they hit it in {2.hits}, "
        "typically in iteration {2.found}. The more a method knows about its problem, the less the "
        "trail has to learn.",
        opening.SET,
        {
            "Trail alone": _member("shelokar"),
            "With sight": _member("kao-cheng"),
            "With local search too": _member("bacok"),
        },
    ),
    "local-search": Lesson(
        "Why ants need local search",
        "**BACO**, a form of ant colony optimisation (ACO), is the name for the ants of lesson 3, "
        "with trail and sight. **BACOK** adds K-means after every tour, as its **local search**; "
        "such a mix is called a **hybrid**. These five clouds overlap, so many points lie near a "
        "border. A misplaced point, marked by a line, has a nearer centroid than its own.",
        "How will BACO do on its own?",
        ("As well as BACOK", "Close to the best, but almost never exactly", "Far off"),
        1,
        "BACO typically ends {0.gap} above the best W, and hits it in {0.hits} of 30 runs: chance "
        "always sends some border point the wrong way. K-means mends just those points, so BACOK "
        "hits in {1.hits} runs, typically in iteration {1.found}. Chance is good at finding "
        "roughly the right answer, and local search at finishing it.",
        "overlap",
        {"BACO": _ants(), "BACOK": _ants(algorithm="bacok")},
    ),
    "no-trail": Lesson(
        "Does BACOK need the trail?",
        "In lesson 3, ants without K-means failed on these twelve clouds when they ignored the "
        "trail. BACOK has K-means, and at its usual settings twenty ants with sharper eyes "
        "(β = 2.5). To learn whether a part of a method helps, leave it out and compare (an "
        "**ablation**). With α = 0 the ants ignore the trail.",
        "How much worse does BACOK do without the trail?",
        ("It fails, as in lesson 3", "It takes longer", "No worse at all"),
        2,
        "BACOK hits the best W in {0.hits} of 30 runs with the trail, and in {1.hits} without. "
        "Both typically find it in iteration {1.found}, before any trail exists, and then go on "
        "for 11 iterations only because they cannot know that it is the best. K-means does the "
        "work, and the ants give it twenty good starts. A clean picture of Γ does not show that "
        "the trail helped. Only a run without it can.",
        opening.SET,
        {"BACOK": {}, "BACOK, α = 0": {"alpha": 0}},
    ),
    "recap": RECAP,
}
