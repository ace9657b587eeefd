"""Frames a second on S1, in the player and through st.plotly_chart: python -m benchmarks.player"""

from __future__ import annotations

import sys
from typing import Any

from benchmarks.common import print_machine, print_table, print_target
from benchmarks.serving import chromium, serve

SECONDS = 10
# On every animation frame, note which step of the run is on screen and whether anything is drawn.
_WATCH = """async ([seconds, isPlayer]) => {
  const find = (selector) => document.querySelector(selector);
  const probe = new OffscreenCanvas(32, 32).getContext("2d", { willReadFrequently: true });
  const hasPoints = () => {
    probe.clearRect(0, 0, 32, 32);
    probe.drawImage(find(".aco-scatter canvas"), 0, 0, 32, 32);
    return probe.getImageData(0, 0, 32, 32).data.some(Boolean);
  };
  const tally = { frames: 0, blank: 0, samples: 0 };
  const began = performance.now();
  let shown;
  while (performance.now() - began < 1000 * seconds) {
    await new Promise(requestAnimationFrame);
    const player = find(".aco-player");
    const step = isPlayer ? player.dataset.step : find(".gtitle")?.textContent;
    const drawn = find(".hm image") && (!isPlayer || hasPoints());
    tally.samples++;
    if (!drawn) tally.blank++;
    else if (step !== shown) tally.frames++, (shown = step);
    if (player?.dataset.finished === "true") find(".aco-primary").click();
  }
  return { ...tally, rate: (1000 * tally.frames) / (performance.now() - began) };
}"""


def main() -> None:
    print_machine()
    found: dict[str, Any] = {}
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(120_000)
        with serve() as server:
            page.goto(server.url + "?set=s1")
            page.get_by_title("Jump to the end").click()
            page.wait_for_selector("[data-finished=true]")
            page.get_by_label("Speed").select_option("Fastest")
            found["the player"] = page.evaluate(_WATCH, [SECONDS, True])
        with serve(
            [sys.executable, "-m", "streamlit", "run", "benchmarks/fragment_app.py"]
        ) as rival:
            for every in (0.1, 0.25, 0.5):
                page.goto(f"{rival.url}?every={every}")
                page.wait_for_selector(".hm image")
                found[f"st.plotly_chart every {every} s"] = page.evaluate(_WATCH, [SECONDS, False])
    rows = [
        [name, f"{t['rate']:.1f}", f"{t['blank']} of {t['samples']}"] for name, t in found.items()
    ]
    print_table(["way", "frames a second", "blank samples"], rows)
    ours = found.pop("the player")
    ratio = ours["rate"] / max(tally["rate"] for tally in found.values())
    print_target(
        f"30 frames a second or 18 times the best fragment ({ratio:.1f} times), none blank",
        (ours["rate"] >= 30 or ratio >= 18) and not ours["blank"],
    )


if __name__ == "__main__":
    main()
