"""The server's memory as visits are forgotten, abandoned and expire: python -m benchmarks.visits"""

from __future__ import annotations

import asyncio
import time

import numpy as np
import pandas as pd

from aco_core import limits
from aco_core.work.compilation import load_kernels
from aco_ui.visit.visits import RELOAD_SECONDS
from benchmarks.common import print_machine, print_table, print_target
from benchmarks.serving import Server, chromium, serve
from benchmarks.visitor_client import connected

VISITS, BUDGET_MB, KEPT_SECONDS = 100, 200, 60
SETTLING_SECONDS = 4


def _table(seed: int, megabytes: int) -> bytes:
    """Mostly text, which takes memory and no time to analyse."""
    random, rows = np.random.default_rng(seed), 300
    frame = pd.DataFrame(random.normal(size=(rows, 2)) + 9 * random.integers(0, 2, (rows, 1)))
    notes = [f"note {random.bytes(megabytes * limits.MB // rows // 2).hex()}" for _ in range(rows)]
    return str(frame.add_prefix("x").assign(note=notes).to_csv(index=False)).encode()


def _held(server: Server, after_seconds: float) -> int:
    time.sleep(after_seconds)
    return int(server.process.memory_info().rss // limits.MB)


async def _abandon(server: Server, visits: int) -> int:
    """Returns the most that the server held."""
    peak = 0
    for seed in range(visits):
        async with connected(server) as client:
            await client.rerun()
            await client.upload(server.url, _table(seed, 5))
            await client.watch()
            assert not client.errors, client.errors
        peak = max(peak, _held(server, 0))
    return peak


def _abandoned() -> None:
    environment = {
        "ACO_ABSENT_MB": str(BUDGET_MB),
        "ACO_ABSENT_MINUTES": str(KEPT_SECONDS / 60),
        "STREAMLIT_SERVER_ENABLE_XSRF_PROTECTION": "false",
    }
    with serve(environment=environment) as server:
        asyncio.run(_abandon(server, 2))  # until all that a visit needs is imported
        before = _held(server, KEPT_SECONDS + SETTLING_SECONDS)
        peak = asyncio.run(_abandon(server, VISITS))
        absent = _held(server, RELOAD_SECONDS + SETTLING_SECONDS)
        expired = _held(server, KEPT_SECONDS - RELOAD_SECONDS)
    moments = {
        "before": before,
        "at most, while they come and go": peak,
        f"after {VISITS} abandoned visits of 5 MB each": absent,
        "once they have expired": expired,
    }
    print_table(["the server's memory", "MB"], ([when, str(mb)] for when, mb in moments.items()))
    share = (absent - expired) / BUDGET_MB
    print_target(f"absent visits hold {share:.2f} of their budget of {BUDGET_MB} MB", share <= 1)
    print_target(
        f"afterwards it holds {expired / before:.2f} times as much", expired < 1.2 * before
    )


def _forgotten() -> None:
    with serve() as server, chromium() as browser:
        page = browser.new_page()
        page.set_default_timeout(120_000)
        page.goto(f"{server.url}data")
        for megabytes in (1, 35):  # the first for the imports
            before = _held(server, SETTLING_SECONDS)
            file = {"name": "t.csv", "mimeType": "text/csv", "buffer": _table(0, megabytes)}
            page.locator("input[type=file]").set_input_files(file)
            page.get_by_text("300 rows and").wait_for()
            page.get_by_role("link", name="Results", exact=True).click()
            with page.expect_download():
                page.get_by_role("button", name="Table with clusters").click()
            page.get_by_role("link", name="Data", exact=True).click()
            during = _held(server, SETTLING_SECONDS)
            page.get_by_role("button", name="Forget my data").click()
            page.get_by_text("has forgotten your data").wait_for()
            after = _held(server, SETTLING_SECONDS)
    claim = f"{before} MB before a 35 MB upload, {during} MB with it, {after} MB once forgotten"
    print_target(claim, after - before < (during - before) / 4)


if __name__ == "__main__":
    print_machine()
    load_kernels()
    _forgotten()
    _abandoned()
