"""“Repeat this very run” for data that has no file."""

import json
import shlex
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from aco_core import Colony, Params, Table, analyse, open_run, read_table
from aco_core.cli import execute
from aco_core.results import reproduce
from aco_core.results.exports import export_name, export_table
from aco_core.results.run import Run
from aco_core.results.run_spec import spec_of_run
from aco_core.results.saved_run import run_bytes
from aco_core.results.words import choice_of_k
from aco_core.tables.base_table import PASTED, Reading

ROWS = [f'x"""\\{n}\t{n % 3 + 1},{n:03}\t{n % 4 + 9}:{n:02}' for n in range(1, 31)]


def pasted(lines, init=None, **options):
    table = read_table("\n".join(lines).encode(), name="pasted", **options)
    return analyse(replace(table, reading=table.reading._replace(format=PASTED)), 3, init=init)


def drawn(**start):
    frame = pd.DataFrame(np.random.default_rng(0).random((40, 2)), columns=["x", "y"])
    data = Table(frame, name="drawing", reading=Reading("a drawing")).to_dataset()
    colony = Colony(data.points, Params(3), seed=4, **start)
    return Run.of(data, colony.run(), colony.snapshot().pheromone)


@pytest.mark.parametrize(
    "make",
    [
        drawn,
        lambda: drawn(init=[[-1e-9, 0.1 + 0.2], [0, 1e22], [1, 1]]),
        lambda: pasted(["a", *"1289", "30", "31"], init=[[-1], [-0.9], [0]]),
        lambda: pasted(["Our runs, 2024", "who\tv\tt", *ROWS, "Source: us"]),
        lambda: pasted(
            ROWS, header=0, decimal="comma", skip_rows="3-5", types={"column 3": "number"}
        ),
        lambda: pasted(["a\tb", "1\t2", "3\t1", "9\t9", "8\t7", "21\t19"], keep_rows=6),
    ],
)
def test_the_snippet_needs_no_file_and_the_command_only_the_export(
    make, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    run, scope = open_run(run_bytes(make())), {}
    exec(reproduce.python_snippet(run), scope)
    np.testing.assert_array_equal(scope["result"].history, run.result.history)
    (tmp_path / export_name(run.data)).write_bytes(export_table(run, "clusters"))
    capsys.readouterr()
    assert execute([*shlex.split(reproduce.command_line(run))[1:], "--json"], None) == 0
    printed = json.loads(capsys.readouterr().out)
    assert (printed["w"], printed["groups"]) == (run.result.w, run.groups.tolist())
    assert printed["centroids"] == run.means.tolist()


def test_a_start_of_the_users_is_not_passed_off_as_ours():
    run = analyse(b"a\n1\n2\n8\n9\n30\n31", 3, algorithm="kmeans", init=[[-1], [-0.9], [0]])
    assert "gap, so K-means set out" not in choice_of_k(run)
    spec = spec_of_run(open_run(run_bytes(run)))
    assert spec.own_params.algorithm == "kmeans"
    assert spec.with_params(Params(3, "baco")).init == ((-1,), (-0.9,), (0,))
