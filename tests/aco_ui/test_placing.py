import numpy as np
import pytest

from aco_core import Params, load_dataset, read_table
from aco_core.results.run_spec import RunSpec
from aco_ui.figures.projection import project
from aco_ui.player.placing import can_place, placed

TABLE = b"mass,height\n" + b"".join(b"%d,1.%d\n" % (3000 + 97 * n, n % 7) for n in range(30))


@pytest.mark.parametrize("scale", ["none", "standard"])
def test_a_centroid_lands_where_it_was_dropped_and_the_others_stay(scale):
    data = read_table(TABLE).to_dataset(scale=scale)
    spec, view = RunSpec(data, Params(3, "kmeans"), 2), project(data)
    expected = view(spec.colony().snapshot().best_centroids)
    expected[1] = view.points[7]
    found = view(np.array(placed(spec, 1, view.points[7])))
    assert (np.abs(found - expected) <= np.ptp(view.points, axis=0) / 1000).all()


def test_handles_need_one_start_and_a_screen_that_shows_the_whole_space():
    islands = load_dataset("islands")
    assert can_place(RunSpec(islands, Params(6, "kmeans")))
    assert can_place(RunSpec(islands, Params(2), init=((0, 0), (1, 1))))
    assert not can_place(RunSpec(islands, Params(6)))
    assert not can_place(RunSpec(load_dataset("iris"), Params(3, "kmeans")))
