"""A saved figure is what is on screen."""

import base64
import io
import re
from xml.etree import ElementTree

import numpy as np
from PIL import Image, ImageFilter
from playwright.sync_api import expect

AS_PNG = """async (source) => {
  const image = Object.assign(new Image(), { src: `data:image/svg+xml;base64,${source}` });
  await image.decode();
  const { width, height } = image;
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d").drawImage(image, 0, 0);
  return canvas.toDataURL().split(",")[1];
}"""
WALK = "document.querySelector('.aco-walk').toDataURL()"
HOLD_THE_PICTURE = "() => { window.requestAnimationFrame = () => 0; }"


def blurred(png, size):
    image = Image.open(io.BytesIO(png)).convert("RGB").resize(size, Image.Resampling.BOX)
    return np.asarray(image.filter(ImageFilter.GaussianBlur(2)), dtype=int)


def save_and_compare(tab, name):
    """Both files look like the screen within the axes. Returns the words of the SVG."""
    panel = tab.page.locator(f".aco-{name}").first
    panel.locator(".aco-heading").hover()
    png, svg = (tab.download(panel.get_by_text(kind, exact=True)) for kind in ("PNG", "SVG"))
    drawn = base64.b64decode(tab.page.evaluate(AS_PNG, base64.b64encode(svg).decode()))
    tab.page.mouse.move(0, 0)
    box, body = panel.bounding_box(), panel.locator(".aco-body").bounding_box()
    size = round(box["width"]), round(box["height"])
    inside = np.s_[round(body["y"] - box["y"]) + 12 : -70, 85:-85]
    screen = blurred(tab.page.screenshot(clip=box), size)
    for picture in (png, drawn):
        difference = np.abs(blurred(picture, size) - screen)[inside]
        assert difference.max() < 110  # a missing mark, not another font
        assert difference.mean() < 3
    return " ".join(ElementTree.fromstring(svg).itertext())


def test_the_trail_is_saved_empty_ignored_or_absent(visit):
    tab = visit("?set=iris&algorithm=baco&alpha=0")
    tab.sees("No ant has left a trail yet.")
    assert "No ant has left a trail yet." in save_and_compare(tab, "heatmap")
    tab.finish()
    assert "laid, but ignored: α = 0" in save_and_compare(tab, "heatmap")
    tab.choose("Algorithm", "K-means")
    tab.sees("K-means lays no pheromone.")
    tab.finish()
    words = save_and_compare(tab, "heatmap")
    assert "K-means lays no pheromone." in words
    assert "cluster" not in words


def test_the_ants_are_saved_in_mid_tour_also_in_the_presenter_view(visit):
    tab = visit("?present=1")
    tab.ready()
    tab.settle()
    tab.page.get_by_label("Speed").select_option("¼×")
    tab.button("▶ Play").click()
    tab.sees(re.compile(r"visit \d+ of 240"))
    tab.button("❚❚ Pause").click()
    expect(tab.button("▶ Play")).to_be_visible()
    expect(tab.page.locator(".aco-walk")).to_be_visible()
    before = tab.page.evaluate(WALK)
    tab.button("−").click()
    tab.page.wait_for_function(f"before => {WALK} !== before", arg=before)
    save_and_compare(tab, "scatter")


def test_the_salesmans_ants_are_saved_on_their_way(visit):
    tab = visit("learn")
    tab.ready()
    tab.page.get_by_label("Speed").select_option("¼×")
    tab.button(re.compile("Next: iteration")).click()
    expect(tab.player).to_have_attribute("data-step", "1")
    tab.page.evaluate(HOLD_THE_PICTURE)
    save_and_compare(tab, "trails")


def test_the_handles_of_a_start_are_saved(visit):
    tab = visit("?set=islands&algorithm=kmeans")
    tab.button(re.compile("Starting centroid 1")).wait_for()
    tab.settle()
    assert "Drag the centroids" in save_and_compare(tab, "scatter")


def test_a_control_character_in_a_name_does_not_cost_the_axes(visit):
    rows = "".join(f"{row % 2 * 9 + row % 3},{row % 2 * 7 + row % 5}\n" for row in range(40))
    tab = visit("data")
    tab.upload("odd.csv", f"net\x01pay,R&D\n{rows}".encode())
    panel = tab.page.locator(".aco-panel", has_text="R&D").first
    saved = ElementTree.fromstring(tab.download(panel.get_by_text("SVG", exact=True)))
    assert {"net pay", "R&D"} <= set(saved.itertext())
