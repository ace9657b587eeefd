"""A class on one server, on loopback: python -m benchmarks.classroom

Thirty visitors each open a small set and move a slider five times, a few seconds apart, each to
values of their own. Two more do so on S1, three upload a table, and one runs a sweep. Every
verdict is checked against a direct run of that visitor's own settings. Then they all arrive in
the same instant, five times over.
"""

from __future__ import annotations

import asyncio
import contextlib
import random
import time
from collections.abc import AsyncIterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
import psutil

from aco_core import cluster
from aco_core.datasets.catalogue import shared_dataset
from aco_core.datasets.entries import TEACHING_SETS
from aco_core.studies.run_verdicts import verdict
from aco_core.work.compilation import load_kernels
from benchmarks.common import print_machine, print_table, print_target
from benchmarks.serving import Server, serve
from benchmarks.visitor_client import Client, connected

SETS = ("islands", "iris", "overlap", "clouds", "moons")
HEAVIEST = "set=wine-white&k=200&ants=200"
STUDENTS, ANALYSTS, MOVES = 30, 3, 5
PAUSE_SECONDS = (3, 9)
ARRIVAL_SECONDS = 10
PAUSE_WITHIN_SECONDS = 3
CROWDS = 5


@dataclass
class Log:
    waits: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    verdicts: list[tuple[str, int, float, str]] = field(default_factory=list)


@contextlib.asynccontextmanager
async def _tab(server: Server, log: Log, query: str = "", page: str = "") -> AsyncIterator[Client]:
    async with connected(server, query, page) as client:
        yield client
        log.errors += client.errors


async def _student(server: Server, log: Log, name: str, seed: int, moves: int, pace: float) -> None:
    dice = random.Random(seed)
    await asyncio.sleep(pace * dice.uniform(0, ARRIVAL_SECONDS))
    async with _tab(server, log, f"set={name}&seed={seed}") as client:
        beta = 2.5
        for move in range(moves + 1):
            if move:
                await asyncio.sleep(pace * dice.uniform(*PAUSE_SECONDS))
                beta = client.values[client.sliders["β"]] = dice.choice(
                    [b / 4 for b in range(2, 24) if b / 4 != beta]
                )
            waited, said = await client.watch()
            log.waits.append(waited)
            log.verdicts.append((name, seed, beta, said))


async def _sweeper(server: Server, log: Log, others: asyncio.Future[Any]) -> None:
    """Starts the Tune page's search afresh whenever it ends, so that one runs throughout."""
    while not others.done():
        async with _tab(server, log, page="tune") as client:
            await client.rerun()
            await client.rerun(click="Find the best settings")
            while not others.done() and "Watch BACOK+" not in client.buttons:
                await asyncio.sleep(0.6)
                await client.rerun(fragment=True)


async def _analyst(server: Server, log: Log, seed: int, pace: float) -> None:
    await asyncio.sleep(pace * random.Random(seed).uniform(0, ARRIVAL_SECONDS))
    dice = np.random.default_rng(seed)
    rows = dice.normal(size=(2000, 6)) + 6 * dice.normal(size=(4, 6))[np.arange(2000) % 4]
    async with _tab(server, log) as client:
        await client.rerun()
        await client.upload(
            server.url, pd.DataFrame(rows).add_prefix("x").to_csv(index=False).encode()
        )
        await client.watch()


async def _beside_heavy_links(server: Server) -> tuple[float, float]:
    """The median wait for Iris: alone, and while two of the heaviest links run."""

    async def waits(first_seed: int) -> float:
        log = Log()
        for seed in range(first_seed, first_seed + 25):
            await _student(server, log, "iris", seed, 0, 0.01)
        return float(np.median(log.waits))

    alone = await waits(1000)
    async with contextlib.AsyncExitStack() as tabs:
        for seed in (1, 2):
            tab = _tab(server, Log(), f"{HEAVIEST}&seed={seed}")
            await (await tabs.enter_async_context(tab)).rerun()
        await asyncio.sleep(1)
        return alone, await waits(2000)


def _family(server: Server) -> list[psutil.Process]:
    return [server.process, *server.process.children(recursive=True)]


def _megabytes(server: Server) -> float:
    with contextlib.suppress(psutil.NoSuchProcess):
        return float(sum(member.memory_info().rss for member in _family(server)) / 2**20)
    return 0.0


async def _class(server: Server, first_seed: int, moves: int, pace: float) -> tuple[Log, float]:
    log = Log()
    names = [SETS[student % len(SETS)] for student in range(STUDENTS)] + ["s1"] * 2
    students = asyncio.gather(
        *(_student(server, log, name, first_seed + i, moves, pace) for i, name in enumerate(names)),
        *(_analyst(server, log, first_seed + i, pace) for i in range(ANALYSTS if pace else 0)),
    )
    sweeper, peak = asyncio.create_task(_sweeper(server, log, students)), 0.0
    while not students.done():
        peak = max(peak, _megabytes(server))
        await asyncio.sleep(0.5)
    await asyncio.gather(students, sweeper)
    return log, peak


async def _abandon(server: Server) -> float:
    """The cores still in use a little after the tab of an endless run has closed."""
    async with _tab(server, Log(), "set=s1&patience=100000&max_iterations=100000") as client:
        await client.rerun()
        await asyncio.sleep(1)
    await asyncio.sleep(PAUSE_WITHIN_SECONDS)
    before = sum(sum(member.cpu_times()[:2]) for member in _family(server))
    time.sleep(2)
    return float(sum(sum(member.cpu_times()[:2]) for member in _family(server)) - before) / 2


async def _alone(server: Server, first_seed: int) -> Log:
    log = Log()
    for seed, name in enumerate(SETS, first_seed):
        await _student(server, log, name, seed, MOVES, 0.03)
    return log


async def _measure(server: Server) -> None:
    await _student(server, Log(), "s1", 0, 0, 0)  # until the kernels are loaded
    # Each is set against the lone visits just before it, as the machine's speed drifts.
    plans = [("the class", MOVES, 1), *[("all in the same instant", 0, 0)] * CROWDS]
    logs, rows, ratios, peak = [], [], [], 0.0
    for number, (name, moves, pace) in enumerate(plans):
        lone = float(np.median((await _alone(server, 10_000 * number)).waits))
        log, megabytes = await _class(server, 10_000 * number + 100, moves, pace)
        waits, peak = np.percentile(log.waits, [50, 95]), max(peak, megabytes)
        logs.append(log)
        ratios.append(waits[1] / lone)
        times = (f"{1000 * seconds:.0f} ms" for seconds in (lone, *waits))
        rows.append([name, len(log.waits), *times, f"{ratios[-1]:.1f}"])
        await asyncio.sleep(PAUSE_WITHIN_SECONDS)
    heads = ["a lone visitor's median", "median wait for the first frame", "95th percentile"]
    print_table(["visitors", "runs", *heads, "times the lone wait"], rows)
    for name, ratio, target in (("the class", ratios[0], 5), ("crowds", np.median(ratios[1:]), 15)):
        print_target(f"{name}: 95% within {ratio:.1f} times the lone wait", bool(ratio <= target))
    alone, beside = await _beside_heavy_links(server)
    claim = f"beside two heavy links, Iris takes {beside / alone:.1f} times as long as alone"
    print_target(claim, beside <= 2 * alone)
    busy = await _abandon(server)
    print(
        "Processes now, in MB:", [member.memory_info().rss // 2**20 for member in _family(server)]
    )
    print_target(f"server and helpers peak at {peak:.0f} MB", peak < 2000)
    print_target(f"{busy:.2f} cores are in use after the last tab closed", busy < 0.1)

    errors, wrong = [error for log in logs for error in log.errors], 0
    for name, seed, beta, said in (said for log in logs for said in log.verdicts):
        data = shared_dataset(name)
        result = cluster(data.points, data.k or 1, seed=seed, beta=beta)
        wrong += said != verdict(data, result, for_learners=name in TEACHING_SETS)
    print_target(
        f"{len(errors)} errors, {wrong} runs not the visitor's own", not errors and not wrong
    )


if __name__ == "__main__":
    print_machine()
    load_kernels()
    with serve(environment={"STREAMLIT_SERVER_ENABLE_XSRF_PROTECTION": "false"}) as running:
        asyncio.run(asyncio.wait_for(_measure(running), 400))
