"""`aco-cluster sweep` as real processes: local cores, kills, and a Dask cluster on loopback."""

import contextlib
import subprocess
import sys
import time
from concurrent.futures import Future
from types import SimpleNamespace
from unittest.mock import Mock

import psutil
import pytest

from aco_core import InputError, Params, load_dataset, tune
from aco_core.cli import execute
from aco_core.studies import runners, workers
from aco_core.studies.sweep import Sweep
from aco_core.studies.sweep_file import append_runs
from aco_core.studies.workers import Workers
from benchmarks.serving import ROOT, free_port, wait_until

pytestmark = pytest.mark.slow

SWEEP = "sweep t105 -a baco --ants 10 --vary alpha=0:3:4 --vary beta=1:6:6 --runs 15"


def runs_in(path):
    """Without the time each took."""
    lines = path.read_text().splitlines()[2:] if path.exists() else []
    return sorted(line.rsplit(",", 1)[0] for line in lines)


def kill(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        for member in [process, *process.children(recursive=True)]:
            member.kill()
    process.wait()


@pytest.fixture
def start():
    processes = []

    def launch(*words):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        processes.append(psutil.Popen([sys.executable, "-m", *map(str, words)], cwd=ROOT, **quiet))
        return processes[-1]

    yield launch
    for process in processes:
        kill(process)


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    path = tmp_path_factory.mktemp("sweep") / "alone.csv"
    assert execute([*SWEEP.split(), "--workers", "1", "-o", str(path)], None) == 0
    assert len(runs_in(path)) == 360
    return runs_in(path)


def test_a_killed_sweep_resumes_without_losing_or_repeating_a_run(start, expected, tmp_path):
    path = tmp_path / "s.csv"
    sweep = start("aco_ui", *SWEEP.split(), "--workers", 2, "-o", path)
    wait_until(lambda: len(runs_in(path)) > 20)
    kill(sweep)
    kept = path.read_text().splitlines()[2:-1]
    assert len(kept) < 359
    path.write_bytes(path.read_bytes()[:-5])
    assert start("aco_ui", *SWEEP.split(), "--workers", 2, "-o", path).wait(120) == 0
    assert runs_in(path) == expected
    assert set(kept) <= set(path.read_text().splitlines())  # with their times: not run again


def test_a_killed_local_worker_costs_only_its_batch(expected, tmp_path, monkeypatch):
    path, before = tmp_path / "s.csv", set(psutil.Process().children())
    processes = []

    def append_and_kill(*given):
        append_runs(*given)
        if not processes and len(runs_in(path)) > 20:
            new = set(psutil.Process().children()) - before
            processes.extend(child for child in new if "popen_loky" in " ".join(child.cmdline()))
            processes[0].kill()
        assert not processes or processes[1].is_running()

    monkeypatch.setattr("aco_core.cli.studies.append_runs", append_and_kill)
    assert execute([*SWEEP.split(), "--workers", "2", "-o", str(path)], None) == 0
    assert len(processes) == 2 and runs_in(path) == expected


def test_a_batch_that_kills_worker_after_worker_ends_in_one_line():
    from distributed import KilledWorker

    def submit(_):
        future = Future()
        future.set_exception(KilledWorker("task", SimpleNamespace(address="there"), 3))
        return future

    sweep = Sweep(load_dataset("tiny"), Params(3), {"beta": [1]}, 1)
    with pytest.raises(InputError, match=r"failed or were lost \(KilledWorker"):
        list(runners._spread(sweep, Workers(submit, lambda: 1, KilledWorker)))


@pytest.mark.parametrize(
    ("other", "difference"),
    [("t525 --vary beta=1,2", "data"), ("t105 --vary beta=1,3", "swept values"),
     ("t105 --vary beta=1,2 --rho 0.2", "rho"), ("t105 --vary beta=1,2 --seed 1", "seed")],
)  # fmt: skip
def test_resuming_something_else_is_refused(other, difference, tmp_path, capsys):
    path = tmp_path / "s.csv"
    rest = ["--runs", "1", "--workers", "1", "-o", str(path)]
    assert execute(["sweep", "t105", "--vary", "beta=1,2", *rest], None) == 0
    before = path.read_bytes()
    assert execute(["sweep", *other.split(), *rest], None) == 2
    assert f"different {difference}." in capsys.readouterr().err
    assert path.read_bytes() == before


def test_on_dask_with_and_without_a_killed_worker(start, expected, tmp_path, capsys):
    from distributed import Client

    port = free_port()
    address = f"tcp://127.0.0.1:{port}"
    loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    start("dask", "scheduler", "--port", port, *loopback)
    workers = [
        start("dask", "worker", address, "--nthreads", 1, "--no-nanny", *loopback) for _ in range(2)
    ]
    with Client(address, timeout=60) as client:
        client.wait_for_workers(2, timeout=60)
    for name in ("whole.csv", "killed.csv"):
        path = tmp_path / name
        sweep = start("aco_ui", *SWEEP.split(), "--scheduler", address, "-o", path)
        if name == "killed.csv":
            wait_until(lambda path=path: len(runs_in(path)) > 20)
            kill(workers[0])
            time.sleep(0.05)
            assert len(runs_in(path)) < 360
        assert sweep.wait(120) == 0
        assert runs_in(path) == expected

    few = {"algorithm": "baco", "runs": 100, "ants": 2}
    there, here = tune("tiny", scheduler=address, **few), tune("tiny", workers=1, **few)
    assert there.runs.drop(columns="seconds").equals(here.runs.drop(columns="seconds"))

    def become_another_version():
        from aco_core.studies import identity

        identity.engine_version = lambda: "other"

    line = [*SWEEP.split(), "--scheduler", address, "-o", str(tmp_path / "refused.csv")]
    with Client(address, timeout=60) as client:
        for change, who in ((client.run, "worker at"), (client.run_on_scheduler, "scheduler has")):
            change(become_another_version)
            assert execute(line, None) == 2
            assert f"The {who}" in capsys.readouterr().err


def test_an_unreachable_scheduler(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("aco_core.studies.cluster.CONNECT_SECONDS", 1)
    address = f"tcp://127.0.0.1:{free_port()}"
    assert (
        execute([*SWEEP.split(), "--scheduler", address, "-o", str(tmp_path / "s.csv")], None) == 2
    )
    assert f"No Dask scheduler answers at {address}" in capsys.readouterr().err


def test_a_worker_with_a_head_start_is_used_or_stopped(monkeypatch):
    made = []

    def pool(_):
        made.append(Mock())
        return made[-1]

    monkeypatch.setattr(workers, "process_pool", pool)
    monkeypatch.setattr(workers, "core_count", lambda: 2)
    with workers.head_start(), workers.local_workers(2):
        assert len(made) == 2
    with workers.head_start():
        assert len(made) == 3
    assert [pool.shutdown.call_count for pool in made] == [1, 1, 1]
