import math
import threading
import time
from collections import deque
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

from aco_core import Colony, InputError, Params, load_dataset
from aco_core.pausing import while_running
from aco_core.studies.trials import Trial, run_trials
from aco_core.work import rush
from aco_core.work.job import Job
from aco_core.work.pool import TURN_SECONDS, Pool
from benchmarks.serving import wait_until


def turns(log, name, count=10**6):
    for _ in range(count):
        log.append(name)
        time.sleep(1.1 * TURN_SECONDS)
        yield


def test_owners_take_turns_however_many_jobs_each_has():
    pool, log = Pool(1), []
    pool.want("greedy", "sweep", [Job(turns(log, "greedy")) for _ in range(5)])
    modest = Job(turns(log, "modest", 5))
    pool.want("modest", "watch", [modest])
    wait_until(lambda: modest.done)
    pool.forget("greedy")
    assert all(a != b for a, b in pairwise(log[log.index("modest") :][:9]))


def test_the_pool_is_bounded_and_a_shared_job_runs_once():
    pool, threads, log = Pool(2), set(), []

    def steps():
        threads.add(threading.get_ident())
        yield from turns(log, "step", 2)

    jobs = [Job(steps()) for _ in range(4)]
    for owner in "abc":
        pool.want(owner, "watch", jobs)
    wait_until(lambda: all(job.done for job in jobs))
    assert len(threads) <= 2 and len(log) == 8


def test_replaced_and_absent_owners_work_stops():
    pool, log = Pool(1), []

    def stands_still():
        witness = Job(turns([], "", 1))
        pool.want("witness", "watch", [witness])
        wait_until(lambda: witness.done)
        before = len(log)
        time.sleep(5 * TURN_SECONDS)
        return len(log) == before

    pool.want("a", "watch", [Job(turns(log, "a"))])
    pool.set_away("a", True)
    assert stands_still()
    pool.set_away("a", False)
    before = len(log)
    wait_until(lambda: len(log) > before)
    pool.want("a", "watch", [])
    assert stands_still()


def test_an_error_ends_its_job_only():
    def fails():
        yield
        raise InputError("no good")

    jobs = [Job(fails()), Job(iter([None]))]
    Pool(1).want("a", "watch", jobs)
    wait_until(lambda: all(job.done for job in jobs))
    assert [job.error for job in jobs] == ["no good", None]


def test_small_work_passes_steps_that_never_give_way():
    pool, release = Pool(1), threading.Event()
    stuck = [Job(iter(release.wait, True)) for _ in range(2)]
    pool.want("heavy", "watch", stuck)
    small = Job(iter([None]))
    pool.want("modest", "watch", [small])
    wait_until(lambda: small.done)
    assert not any(job.done for job in stuck)
    release.set()


def test_a_phase_stands_still_between_ants_and_ends_when_dropped():
    pool, log, lock = Pool(1), [], threading.Lock()
    swarm = Colony([[0], [1]], Params(1, ants=200)).swarm

    def phase():
        try:
            with while_running(lock):
                swarm.for_each_ant(lambda ant: log.append(ant) or time.sleep(0.02))
            yield
        finally:
            log.append("closed")

    pool.want("a", "watch", [Job(phase())])
    wait_until(lambda: log)
    pool.set_away("a", True)
    with lock:
        before = len(log)
        time.sleep(5 * TURN_SECONDS)
        assert len(log) == before < 200
    pool.set_away("a", False)
    wait_until(lambda: len(log) > before)
    pool.forget("a")
    wait_until(lambda: log[-1] == "closed")
    assert log[:-1] == list(range(len(log) - 1)) and len(log) < 200 and not lock.locked()


def test_a_helper_leaves_a_long_run_unfinished():
    endless = Params(3, "baco", patience=100_000, max_iterations=1_000_000)
    trials = [Trial(Params(3, "kmeans"), 0), Trial(endless, 0)]
    assert len(run_trials(load_dataset("tiny").points, None, trials[1:], seconds=0.05)) == 0
    assert len(run_trials(load_dataset("tiny").points, None, trials[:1], seconds=60)) == 1


def test_work_waits_while_a_crowd_arrives_but_not_for_ever(monkeypatch):
    monkeypatch.setattr(rush, "_latest", deque([-math.inf] * rush.CROWD, rush.CROWD))
    monkeypatch.setattr(rush, "CROWD_SECONDS", 60)
    monkeypatch.setattr(rush, "LONGEST_WAIT_SECONDS", 0.5)
    for is_arrival in (False, True):
        for _ in range(rush.CROWD):
            assert not rush.is_crowded()
            with rush.building_a_page(is_arrival):
                assert rush.is_on()
    job, began = Job(iter([None])), time.monotonic()
    Pool(1).want("a", "watch", [job])
    wait_until(lambda: job.done)
    assert time.monotonic() - began > rush.LONGEST_WAIT_SECONDS / 2


def test_a_crowd_lasts_until_its_pages_are_built_however_long_ago_it_arrived(monkeypatch):
    monkeypatch.setattr(rush, "CROWD_SECONDS", 0)
    all_in = threading.Barrier(rush.CROWD + 1)

    def arrive():
        with rush.building_a_page(True):
            all_in.wait()
            all_in.wait()

    with ThreadPoolExecutor(rush.CROWD) as threads:
        for _ in range(rush.CROWD):
            threads.submit(arrive)
        all_in.wait()
        was_crowded = rush.is_crowded()
        all_in.wait()
    assert was_crowded and not rush.is_crowded()
