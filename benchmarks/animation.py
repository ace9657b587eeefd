"""Records the README's animation and screenshot from a real run: python -m benchmarks.animation"""

from __future__ import annotations

import io

from PIL import Image

from benchmarks.serving import ROOT, chromium, serve

STEPS = 16
WIDTH = 960


def main() -> None:
    images, frames, durations = ROOT / "docs" / "images", [], []
    with serve() as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(server.url + "?set=s1")
        page.get_by_title("Jump to the end").click()
        page.wait_for_selector("[data-finished=true]")
        page.get_by_label("Speed").select_option("½×")  # slow enough to catch a glide halfway
        for key in ["Home", *["ArrowRight"] * STEPS, "End"]:
            page.locator(".aco-transport").dispatch_event("keydown", {"key": key})
            for wait, duration in ((250, 110), (150, 110), (700, 650 if key != "End" else 2500)):
                page.wait_for_timeout(wait)
                shot = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
                frames.append(shot.resize((WIDTH, WIDTH * shot.height // shot.width)))
                durations.append(duration)
        page.goto(server.url + "data")
        page.locator("input[type=file]").set_input_files(ROOT / "sample_data" / "wine.csv")
        page.get_by_text("178 rows and 13 columns are clustered").wait_for()
        page.get_by_role("link", name="Results", exact=True).click()
        page.wait_for_selector(".aco-profile .hm")
        page.mouse.move(0, 0)
        page.wait_for_timeout(3000)  # for Streamlit's sign that it is busy to go
        page.screenshot(path=images / "results.png")
    colours = frames[-4].quantize(255, Image.Quantize.FASTOCTREE)
    first, *rest = (frame.quantize(palette=colours, dither=Image.Dither.NONE) for frame in frames)
    first.save(images / "watch.gif", save_all=True, append_images=rest, duration=durations, loop=0)


if __name__ == "__main__":
    main()
