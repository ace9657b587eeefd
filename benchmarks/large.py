"""100,000 × 10 with K = 20, uploaded, watched and exported: python -m benchmarks.large"""

from __future__ import annotations

import re
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import pandas as pd
from sklearn.datasets import make_blobs

from aco_core import Params, limits, load_dataset
from aco_core.results.run_spec import RunSpec
from aco_ui.player.recording import HISTORY_BYTES
from aco_ui.player.table_recording import TableRecording
from benchmarks.common import print_machine, print_table, print_target, timed
from benchmarks.serving import chromium, serve

GRACE_SECONDS = 5
_LONG_TASKS = """window.longest = 0;
new PerformanceObserver((list) => list.getEntries()
  .forEach((task) => (longest = Math.max(longest, task.duration))))
  .observe({ type: "longtask" });"""


def _in_the_browser(path: Path) -> None:
    grace = {"ACO_ABSENT_MINUTES": str(GRACE_SECONDS / 60)}
    with serve(environment=grace) as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(180_000)
        page.goto(server.url)
        page.wait_for_selector("[data-step]")
        page.wait_for_timeout(6000)
        page.evaluate(_LONG_TASKS)
        memory = [server.process.memory_info().rss]

        def upload() -> None:
            page.get_by_role("button", name="Upload").click()
            page.locator("input[type=file]").set_input_files(path)
            page.get_by_text("Showing 10,000 of 100,000 rows").wait_for()

        def set_k() -> None:
            for key in ("Home", *["ArrowRight"] * 19):
                page.get_by_role("slider", name=re.compile("K ·")).press(key)
            page.get_by_text("guessed 20 centroids").wait_for()

        def flip_a_switch() -> None:
            page.get_by_text("Steer in mid-run").click()
            page.wait_for_selector("[data-test-script-state=running]", state="detached")

        def finish() -> None:
            page.get_by_title("Jump to the end").click()
            page.wait_for_selector("[data-finished=true]")

        def results() -> None:
            page.get_by_role("link", name="Results").click()
            page.get_by_label("Name of group 20").wait_for()

        def export() -> None:
            with page.expect_download() as pending:
                page.get_by_role("button", name="Table with clusters").click()
            clusters = pd.read_csv(pending.value.path())["cluster"]
            assert (clusters.count(), clusters.nunique()) == (100_000, 20)

        steps: dict[str, Callable[[], None]] = {
            "upload and analysis, to the first frame": upload,
            "20 presses on K, to the first frame": set_k,
            "a switch while it computes": flip_a_switch,
            "to the end of the run": finish,
            "open Results": results,
            "download and check the table": export,
        }
        print_table(
            ["step", "seconds"], ([name, f"{timed(step)[1]:.1f}"] for name, step in steps.items())
        )
        longest = page.evaluate("longest")
        print_target(f"the page never froze for more than {longest:.0f} ms", longest < 1000)
        memory.append(server.process.memory_info().rss)
        page.close()
        time.sleep(GRACE_SECONDS + 4)
        memory.append(server.process.memory_info().rss)
    before, during, after = (size // limits.MB for size in memory)
    claim = (
        f"the server holds {before} MB before, {during} MB with the run, "
        f"{after} MB once the visit has expired"
    )
    print_target(claim, after < (before + during) / 2)


def _histories() -> None:
    long_run = Params(k=50, ants=5, patience=1000, max_iterations=400)
    for title, params in (("A3", Params(k=50)), ("400 iterations of A3", long_run)):
        recording = TableRecording(RunSpec(load_dataset("a3"), params))
        list(recording.record())
        claim = f"{title}: {len(recording.frames)} frames in {recording.bytes / limits.MB:.1f} MB"
        print_target(claim, recording.bytes <= HISTORY_BYTES)


def write_table(folder: Path) -> Path:
    points = make_blobs(100_000, 10, centers=20, cluster_std=3, random_state=0)[0]
    pd.DataFrame(points.round(4)).add_prefix("x").to_csv(folder / "large.csv", index=False)
    return folder / "large.csv"


if __name__ == "__main__":
    print_machine()
    with tempfile.TemporaryDirectory() as scratch:
        _in_the_browser(write_table(Path(scratch)))
    _histories()
