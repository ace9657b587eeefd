"""A 13 × 13 sweep of T105 on one core and two, and its first map: python -m benchmarks.sweep"""

from __future__ import annotations

import subprocess
import sys
import tempfile
from pathlib import Path

from aco_core.engine.colony import warm_up
from aco_core.studies.sweep_file import open_sweep
from benchmarks.common import print_machine, print_table, print_target, timed
from benchmarks.serving import chromium, serve

RUNS = 50


def _command(workers: int) -> tuple[float, float]:
    """The whole command's wall time, start-up included, and the time inside the runs."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "sweep.csv")
        words = f"-m aco_ui sweep t105 --preset quick --runs {RUNS} --workers {workers} -o".split()
        _, wall = timed(lambda: subprocess.check_output([sys.executable, *words, path]))
        return wall, open_sweep(path).seconds


def _first_pictures() -> tuple[float, float]:
    """From the click on Tune until the paper's map, and from the search's button until its bars."""
    with serve() as server, chromium() as browser:
        page = browser.new_page()
        page.goto(server.url)
        page.wait_for_selector("[data-step]")
        page.wait_for_timeout(8000)  # as a visitor would, look at the first page
        page.get_by_role("link", name="Tune").click()
        _, stored = timed(lambda: page.wait_for_selector(".aco-map .contour", state="attached"))
        page.get_by_role("button", name="Find the best settings").click()
        return stored, timed(lambda: page.wait_for_selector(".aco-importance .bars .point"))[1]


def main() -> None:
    print_machine()
    warm_up()
    found = {workers: _command(workers) for workers in (1, 2)}
    overheads = {workers: workers * wall / inside - 1 for workers, (wall, inside) in found.items()}
    rows = [
        [w, f"{wall:.1f} s", f"{inside:.1f} s", f"{overheads[w]:.0%}"]
        for w, (wall, inside) in found.items()
    ]
    print_table(["workers", "wall time", "inside the runs", "overhead"], rows)
    ratio = found[1][0] / found[2][0]
    print_target(f"two cores are {ratio:.2f} times as fast as one", ratio >= 1.6)
    print_target("under 15% overhead", max(overheads.values()) < 0.15)
    stored, searched = _first_pictures()
    print_target(f"the paper's map is on screen after {stored:.1f} s", stored <= 3)
    print_target(f"a search shows what matters after {searched:.1f} s", searched <= 3)


if __name__ == "__main__":
    main()
