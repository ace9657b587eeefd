import threading
import time
from itertools import pairwise

from aco_core import InputError
from aco_core.work.pool import TURN_SECONDS, Job, Pool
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
