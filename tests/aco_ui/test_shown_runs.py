"""Names, colours and the outcome follow a visitor from run to run."""

import numpy as np
import pandas as pd

from aco_core import analyse
from aco_core.results.run_spec import RunSpec
from aco_ui.figures.groups import group_colours
from aco_ui.player.recording import Recording
from aco_ui.player.stream import palette_of
from aco_ui.visit.shown_runs import ShownRuns

CENTRES = np.repeat([(0, 0), (20, 0), (0, 20), (40, 40)], [50, 40, 30, 20], axis=0)
FRAME = pd.DataFrame(CENTRES + np.random.default_rng(0).normal(size=(140, 2)), columns=["u", "w"])


def test_a_name_outlasts_runs_without_its_group_and_the_player_takes_the_colours():
    spec, shown = RunSpec.of(analyse(FRAME, 4)), ShownRuns()

    def show(k):
        recording = Recording(spec.restarted(k=k))
        list(recording.record())
        run = shown.own(recording.run)
        assert len(set(run.titles)) == k and not recording.run.given_names
        palette = palette_of(recording, shown.if_shown(recording.run))["palette"]
        assert [palette[place] for place in recording.run.colours] == group_colours(run)
        return run

    first = show(4)
    first.given_names.update({1: "East", 3: "Far"})
    shown.set_outcome("w")
    five = show(5)
    assert (five.titles[4], five.colours[4], five.outcome) == ("Far", first.colours[3], "w")
    assert "East" not in show(2).titles
    assert show(4).titles[1::2] == ["East", "Far"]
    assert not shown.own(analyse(FRAME, 4)).given_names  # another table
