"""The maps and figures of docs/tuning.md: python -m benchmarks.maps FOLDER

The sweeps' result files go into FOLDER, and are resumed if they are there.
"""

from __future__ import annotations

import subprocess
import sys
from pathlib import Path

from aco_core.studies.sweep_file import open_sweep
from aco_ui.figures.maps import sweep_figure
from benchmarks.common import print_table
from benchmarks.serving import ROOT, chromium

SWEEPS = {
    "t105-alpha-beta": "t105 --preset alpha-beta",
    "t105-bacok": "t105 --preset quick -a bacok --runs 20",
    "t525": "t525 --preset quick --runs 20",
    "t2100": "t2100 --preset quick --runs 10",
    "t2100-bacok": "t2100 --preset quick -a bacok --runs 10",
}


def main(folder: Path) -> None:
    rows, pictures = [], {}
    for name, words in SWEEPS.items():
        path = folder / f"{name}.csv"
        subprocess.check_output(
            [sys.executable, "-m", "aco_ui", "sweep", *words.split(), "-o", path]
        )
        sweep = open_sweep(path)
        summary = sweep.summary()
        rates, near = summary["hit_rate"], (summary["alpha"] <= 0.5) & (summary["beta"] == 2.5)
        best = summary.sort_values(["hit_rate", "median_gap"], ascending=[False, True]).iloc[0]
        shares = rates.mean(), (rates >= 0.9).mean(), rates[near].mean()
        rows.append([name, *(f"{s:.0%}" for s in shares), f"{best.alpha:g}, {best.beta:g}"])
        if summary["hit_rate"].min() == 1:
            continue  # nothing to see
        measure = "hit_rate" if summary["hit_rate"].max() > 0.5 else "median_gap"
        title = (
            f"{sweep.base.algorithm.upper()} on {sweep.subject.name}: {measure.replace('_', ' ')}"
        )
        figure = sweep_figure(sweep, summary, measure, contour=True)
        figure.update_layout(title=title, width=480, margin_t=60, paper_bgcolor="white")
        pictures[name] = figure.to_html(include_plotlyjs=True, config={"staticPlot": True})
    print_table(
        ["sweep", "mean hit rate", "cells at 90%", "at α ≤ 0.5, β = 2.5", "best α, β"], rows
    )
    with chromium() as browser:
        for name, html in pictures.items():
            page = browser.new_page()
            page.set_content(html)
            page.locator(".svg-container").screenshot(path=ROOT / "docs" / "images" / f"{name}.png")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
