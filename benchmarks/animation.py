"""Records the README's animation and screenshot from a real run: python -m benchmarks.animation"""

from __future__ import annotations

import io
from typing import Any

from PIL import Image

from benchmarks.serving import ROOT, chromium, serve

IMAGES = ROOT / "docs" / "images"
WIDTH = 960


def record_opening(page: Any) -> None:
    """A tour, the trail as it forms, and then the same ants without it."""
    frames, durations = [], []

    def shoot(wait: int, duration: int) -> None:
        page.wait_for_timeout(wait)
        shot = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
        frames.append(shot.resize((WIDTH, WIDTH * shot.height // shot.width)))
        durations.append(duration)

    def press(key: str) -> None:
        page.locator(".aco-transport").dispatch_event("keydown", {"key": key})

    def finish() -> None:
        page.get_by_title("Jump to the end").click()
        page.wait_for_selector("[data-finished=true]")
        page.mouse.move(0, 0)

    finish()
    page.get_by_label("Speed").select_option("½×")
    press("Home")
    shoot(2000, 900)
    press("ArrowRight")
    while page.get_by_text("pulls its centroid").count():
        shoot(300, 160)
    page.get_by_label("Speed").select_option("4×")
    for step in range(4, 33, 4):
        page.get_by_label("Position").fill(str(step))
        shoot(700, 600)
    finish()
    shoot(700, 2500)
    page.get_by_role("button", name="No trail").click()
    page.get_by_text("by sight alone").wait_for()
    finish()
    shoot(2000, 3500)
    colours = frames[-2].quantize(255, Image.Quantize.FASTOCTREE)
    first, *rest = (frame.quantize(palette=colours, dither=Image.Dither.NONE) for frame in frames)
    first.save(IMAGES / "watch.gif", save_all=True, append_images=rest, duration=durations, loop=0)


def record_results(page: Any) -> None:
    page.locator("input[type=file]").set_input_files(ROOT / "sample_data" / "wine.csv")
    page.get_by_text("178 rows and 13 columns are clustered").wait_for()
    page.get_by_role("link", name="Results", exact=True).click()
    page.wait_for_selector(".aco-groups .point", state="attached")
    page.mouse.move(0, 0)
    page.wait_for_timeout(3000)  # for Streamlit's sign that it is busy to go
    page.screenshot(path=IMAGES / "results.png")


def main() -> None:
    with serve() as server, chromium() as browser:
        for path, record in (("", record_opening), ("data", record_results)):
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.goto(server.url + path)
            record(page)


if __name__ == "__main__":
    main()
