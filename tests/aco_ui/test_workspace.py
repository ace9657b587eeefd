"""Names, colours and the outcome follow a visitor from run to run."""

import numpy as np
import pandas as pd

from aco_core import analyse
from aco_core.results.run_spec import spec_of_run
from aco_ui.figures.groups import group_colours
from aco_ui.player.table_recording import TableRecording, palette_of
from aco_ui.visit.workspace import Workspace

CENTRES = np.repeat([(0, 0), (20, 0), (0, 20), (40, 40)], [50, 40, 30, 20], axis=0)
FRAME = pd.DataFrame(CENTRES + np.random.default_rng(0).normal(size=(140, 2)), columns=["u", "w"])


def test_a_name_outlasts_runs_without_its_group_and_the_player_takes_the_colours():
    spec = spec_of_run(analyse(FRAME, 4))
    workspace = Workspace("key", spec)

    def show(k):
        workspace.spec = spec.restarted(k=k)
        recording = TableRecording(workspace.spec)
        list(recording.record())
        run = workspace.show(recording.run)
        assert len(set(run.titles)) == k and not recording.run.given_names
        palette = palette_of(recording, workspace.last_run(recording.spec))["palette"]
        assert [palette[place] for place in recording.run.colours] == group_colours(run)
        return run

    first = show(4)
    workspace.rename(workspace.rename(first, 1, "East"), 3, "Far")
    workspace.choose_outcome("w")
    five = show(5)
    assert (five.titles[4], five.colours[4], five.outcome) == ("Far", first.colours[3], "w")
    assert "East" not in show(2).titles
    assert show(4).titles[1::2] == ["East", "Far"]
    assert workspace.rename(show(5), 4, "").titles[4] != "Far" and "Far" not in show(4).titles
