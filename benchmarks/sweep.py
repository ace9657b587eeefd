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
COARSE_RUNS = 16
_MAP_SHOWS = """(runs) => document.querySelector(".aco-map .contour") &&
  Number(document.body.innerText.match(/([\\d,]+) of 1,352 runs/)?.[1].replace(",", "")) >= runs"""


def _command(workers: int) -> tuple[float, float]:
    """The whole command's wall time, start-up included, and the time inside the runs."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "sweep.csv")
        words = f"-m aco_ui sweep t105 --preset quick --runs {RUNS} --workers {workers} -o".split()
        _, wall = timed(lambda: subprocess.check_output([sys.executable, *words, path]))
        return wall, open_sweep(path).seconds


def _first_map() -> float:
    """From the click on Tune until a map of at least the 4 × 4 coarse cells is drawn."""
    with serve() as server, chromium() as browser:
        page = browser.new_page()
        page.goto(server.url)
        page.wait_for_selector("[data-step]")
        page.wait_for_timeout(8000)  # as a visitor would, look at the first page
        page.get_by_role("link", name="Tune").click()
        return timed(lambda: page.wait_for_function(_MAP_SHOWS, arg=COARSE_RUNS, polling=50))[1]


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
    seconds = _first_map()
    print_target(f"the first map is on screen after {seconds:.1f} s", seconds <= 2)


if __name__ == "__main__":
    main()
