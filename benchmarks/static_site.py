"""The static site's size, a slider's wait, and its runs against the library's.

python -m benchmarks.static_site [random links, 200 by default]
"""

from __future__ import annotations

import base64
import gzip
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any
from urllib.parse import urlencode

import numpy as np

from aco_core.datasets.catalogue import shared_dataset
from aco_core.engine.algorithm import METHODS
from aco_core.engine.params import Params
from aco_core.results.run_spec import RunSpec
from aco_core.work.compilation import load_kernels
from aco_ui.static_site.build import write_site
from aco_ui.static_site.pages.watch import ON_OFFER
from aco_ui.visit.links import query_of
from benchmarks.common import print_machine, print_table, print_target
from benchmarks.serving import chromium, serve, serve_files

MOVES = 15
_WAIT = """() => {
  const player = document.querySelector(".aco-player");
  window.wait = new Promise((done) => addEventListener("keydown", ({ timeStamp }) => {
    const watch = new MutationObserver(() => player.dataset.step === "0" && (watch.disconnect(),
      done(performance.now() - timeStamp)));
    watch.observe(player, { attributeFilter: ["data-step"] });
  }, { capture: true, once: true }));
}"""
HEAR_FRAMES = """{
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (message) {
    if (message.files) this.addEventListener("message", ({ data }) => {
      const lane = JSON.parse(data.view ?? "{}").component?.data.lanes?.[0];
      if (!lane) return;
      window.last = Object.assign(window.last ?? {}, ...lane.frames);
      last.hasBegun ||= lane.first === 0;
      const left = lane.computed - lane.first - lane.frames.length;
      last.isWhole = last.hasBegun && lane.verdict && left <= 0;
    });
    post.call(this, message);
  };
}"""
"""Keeps the latest frame that the worker sent in `window.last`."""
FOLLOW = """(query) => {
  window.last = {};
  history.replaceState(null, "", `?${query}`);
  dispatchEvent(new PopStateEvent("popstate"));
}"""


def last_frame(page: Any, query: str) -> dict[str, Any]:
    """Of this link's run, on a Watch page that has `HEAR_FRAMES` and a ready engine."""
    page.evaluate(FOLLOW, query)
    page.wait_for_function("window.last.isWhole")
    frame: dict[str, Any] = page.evaluate("window.last")
    return frame | {"labels": list(base64.b64decode(frame["labels"]))}


def _slider_waits(page: Any) -> list[float]:
    """From a key on the α slider to the new run's first picture, in milliseconds."""
    waits = []
    for _ in range(MOVES):
        page.get_by_title("Jump to the end").click()
        page.wait_for_selector("[data-finished=true]")
        page.wait_for_timeout(700)
        page.evaluate(_WAIT)
        page.get_by_role("slider", name="α ·").press("ArrowRight")
        waits.append(page.evaluate("window.wait"))
    return waits


def _random_run(random: np.random.Generator) -> RunSpec:
    data = shared_dataset(str(random.choice(ON_OFFER)))
    method = str(random.choice([name for name, one in METHODS.items() if not one.thorough_form_of]))
    settings = {
        "k": int(random.integers(2, 13) if random.random() < 0.5 else data.k or 3),
        "alpha": random.choice([0, 0.25, 0.5, 1, 3]),
        "beta": random.choice([0, 1, 1.5, 2.5, 6]),
        "rho": random.choice([0, 0.1, 0.5, 0.9, 1]),
        "ants": int(random.integers(1, 13)),
        "max_iterations": 20,
    }
    params = Params.from_mapping(settings | {"algorithm": method})
    return RunSpec(data, params, int(random.integers(1000)))


def _disagreements(page: Any, links: int) -> list[str]:
    random, found = np.random.default_rng(0), []
    for spec in (_random_run(random) for _ in range(links)):
        query, expected = urlencode(query_of(spec)), spec.colony().run()
        frame = last_frame(page, query)
        has_same_w = np.isclose(frame["w"], expected.w, rtol=1e-9, atol=0)
        if not has_same_w or frame["labels"] != expected.labels.tolist():
            found.append(f"{query}: W = {frame['w']:.6g}, not {expected.w:.6g}")
    return found


def main(links: int) -> None:
    print_machine()
    load_kernels()
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        whole = write_site(Path(folder)) / 1e6
        files = [path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()]
        packed = sum(min(len(one), len(gzip.compress(one))) for one in files) / 1e6
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(120_000)
        with serve_files(Path(folder)) as server:
            # All that follows the first picture is held back, which shows that it needs none of it.
            page.route(
                "**/*.bin",
                lambda route: route.continue_() if _is_first(route.request.url) else None,
            )
            page.goto(server.url)
            page.wait_for_selector(".aco-player[data-step]")
            first = sum(size for _, size in server.sent) / 1e6
            page.context.close()

            server.sent.clear()
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.set_default_timeout(120_000)
            began = time.perf_counter()
            page.goto(server.url)
            page.wait_for_selector(".aco-player[data-step]")
            picture = time.perf_counter() - began
            page.wait_for_selector("[data-engine=ready]")
            ready = time.perf_counter() - began
            page.get_by_text("works offline").wait_for()
            visit = sum(size for _, size in server.sent) / 1e6
            own = median(_slider_waits(page))
            page.add_init_script(HEAR_FRAMES)
            page.emulate_media(reduced_motion="reduce")
            page.goto(f"{server.url}?set=tiny")
            page.wait_for_selector(".aco-player[data-step]")
            different = _disagreements(page, links)
        page.emulate_media(reduced_motion="no-preference")
        with serve() as dashboard:
            page.goto(dashboard.url)
            theirs = median(_slider_waits(page))
    rows = [
        ["sent for the first picture", f"{first:.2f} MB"],
        ["sent in a first visit", f"{visit:.1f} MB"],
        ["the folder, and compressed", f"{whole:.1f} MB, {packed:.1f} MB"],
        ["the first picture, and the engine", f"{picture:.1f} s, {ready:.1f} s"],
        ["a slider's first frame, site and dashboard", f"{own:.0f} ms, {theirs:.0f} ms"],
        ["random links with the library's W and labels", f"{links - len(different)} of {links}"],
    ]
    print_table(["what", "measured"], rows)
    print(*different, sep="\n")
    print_target("the first picture needs at most 2 MB", first <= 2)
    print_target("the whole site is at most 16 MB, compressed", packed <= 16)
    print_target(
        f"a slider waits at most twice as long ({own / theirs:.2f} times)", own <= 2 * theirs
    )


def _is_first(url: str) -> bool:
    return url.endswith(("plotly.bin", "views/0-0.bin"))


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 200)
