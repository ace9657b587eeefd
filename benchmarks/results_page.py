"""Opening Results on 100,000 × 10, now and as first released: python -m benchmarks.results_page

It needs a git clone.
"""

from __future__ import annotations

import re
import subprocess
import tempfile
import time
import zipfile
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.common import print_machine, print_table, print_target
from benchmarks.large import write_table
from benchmarks.serving import ROOT, chromium, serve

RELEASED = "5b09c2c"
REPEATS = 3


def _seconds(browser: Any, url: str, table: Path) -> list[float]:
    """Until the groups are described, until the charts are drawn, and until all is there."""
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(300_000)
    page.goto(url)
    page.get_by_role("button", name="Upload").click()
    page.locator("input[type=file]").set_input_files(table)
    page.get_by_text("Showing 10,000 of 100,000 rows").wait_for()
    for key in ("Home", *["ArrowRight"] * 19):
        page.get_by_role("slider", name=re.compile("K ·")).press(key)
    page.wait_for_url(re.compile("k=20"))
    page.wait_for_timeout(2000)
    page.get_by_title("Jump to the end").click()
    page.wait_for_selector("[data-finished=true]")
    page.wait_for_timeout(2000)
    link = page.get_by_role("link", name="Results")
    link.hover()
    began, times = time.perf_counter(), []
    link.click()
    for is_there in (
        "document.querySelectorAll('.aco-group, .aco-card').length == 20",
        "['.aco-profile :is(td, .hm)', '.aco-groups .point'].every((one) => "
        "document.querySelector(one))",
        "!document.querySelector('[data-testid=stProgress]')",
    ):
        page.wait_for_function(is_there)
        times.append(time.perf_counter() - began)
    page.close()
    return times


def main() -> None:
    print_machine()
    found = {}
    with tempfile.TemporaryDirectory() as name, chromium() as browser:
        folder = Path(name)
        table = write_table(folder)
        subprocess.check_call(["git", "archive", "-o", folder / "old.zip", RELEASED], cwd=ROOT)
        zipfile.ZipFile(folder / "old.zip").extractall(folder / "old")
        for title, root in ((RELEASED, folder / "old"), ("now", ROOT)):
            with serve(environment={"PYTHONPATH": str(root)}, folder=root) as server:
                runs = [_seconds(browser, server.url, table) for _ in range(REPEATS)]
            found[title] = [median(times) for times in zip(*runs, strict=True)]
    rows = [[title, *(f"{seconds:.2f}" for seconds in times)] for title, times in found.items()]
    print_table(["seconds until", "the groups", "the charts", "firmness and rules"], rows)
    ratio = max(now / then for now, then in zip(found["now"][:2], found[RELEASED], strict=False))
    print_target(f"Results opens in {ratio:.2f} times the time", ratio <= 2)


if __name__ == "__main__":
    main()
