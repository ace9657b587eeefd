"""Whether the trail decides on the first screen: python -m benchmarks.opening"""

from __future__ import annotations

from statistics import median

from aco_core import cluster, load_dataset
from aco_core.studies.scores import found_in, gap, is_hit
from aco_ui.lessons import opening
from benchmarks.common import print_table, print_target

SEEDS = range(5000, 5030)
"""The scene was chosen on seeds 0 to 59."""


def main() -> None:
    data, rows, solved = load_dataset(opening.SET), [], {}
    reference = data.reference_w
    assert reference
    for name, experiment in opening.EXPERIMENTS.items():
        results = [cluster(data.points, **experiment.params.choices(), seed=seed) for seed in SEEDS]
        solved[name] = [found_in(one) for one in results if is_hit(one.w, reference)]
        last_gain = median(map(found_in, results))
        miss = median(gap(one.w, reference) for one in results)
        rows.append([name, f"{len(solved[name])} of {len(SEEDS)}", last_gain, f"{miss:.0%}"])
    print_table(["experiment", "hits", "median last gain", "median gap"], rows)
    print_target("at least 27 hit with the trail", len(solved["The trail"]) >= 27)
    print_target("at most 3 hit without it", len(solved["No trail"]) <= 3)
    print_target("at least 27 hit when rescued", len(solved[opening.RESCUE]) >= 27)
    print_target("solved in iteration 5 or later", median(solved["The trail"]) >= 5)


if __name__ == "__main__":
    main()
