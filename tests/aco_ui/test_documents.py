"""The slides and the report say what the cards say, and users' text stays text in them."""

import html
import io
import re
import zipfile

import numpy as np
import pandas as pd
import pytest
from openpyxl import load_workbook
from pptx import Presentation
from pptx.enum.chart import XL_CHART_TYPE
from pptx.util import Emu

from aco_core import analyse
from aco_core.cli import execute
from aco_core.results import words
from aco_core.results.cards import cards
from aco_core.results.exports import export_assignment, export_table
from aco_core.results.headline import headline
from aco_core.results.saved_run import run_bytes
from aco_ui.figures.columns import outcome_shares
from aco_ui.figures.pictures import pictures
from aco_ui.reports.html_report import report_bytes
from aco_ui.reports.slides.deck import slides_bytes
from aco_ui.reports.slides.fitting import Paragraph, height_of

COLUMNS = [
    "=1+1",
    "<b>",
    "bell\x07\x1b[2J",
    "顧客の年間購入金額の合計（税込み）" * 2,
    "How long " * 12,
]
NAMES = {0: "=2+2", 1: "<i>x</i>\x00\x0b\ufffe"}


def awkward(k):
    random = np.random.default_rng(0)
    points = random.normal(0, 9, (k, 5))[np.arange(30 * k) % k] + random.normal(size=(30 * k, 5))
    frame = pd.DataFrame(points.round(2) + 50, columns=COLUMNS)
    frame["kind"] = np.where(np.arange(30 * k) % k, "{=3+3}", "http://example.org/&")
    run = analyse(frame, k, name="<u>\x01.csv", outcome="=1+1")
    run = run.labelled({"<b>": "=4+4 <u>", "kind": "@<i>"}, {"=1+1": "<u>", "<b>": "=5"})
    run.given_names.update(NAMES | ({2: "W" * 60, 3: "非常に長い名前" * 8} if k > 3 else {}))
    return run


@pytest.fixture(scope="module")
def two():
    return awkward(2)


def texts(slide):
    return [shape.text_frame.text for shape in slide.shapes if shape.has_text_frame]


def charts(slide):
    return [shape.chart for shape in slide.shapes if shape.has_chart]


def deck(run):
    return Presentation(io.BytesIO(slides_bytes(run)))


def test_the_slides_tell_the_story_in_order_with_charts_that_hold_its_numbers(two):
    slides = list(deck(two).slides)
    titles = [slide.shapes.title.text for slide in slides]
    assert titles[0] == headline(two) and any(
        text.startswith(words.caveat(two)) for text in texts(slides[0])
    )
    assert titles[1].startswith("The 2 groups differ in")
    assert titles[-5].startswith("“=2+2” has 50%") and titles[-4].startswith("“<i>x</i>␀ �” has")
    assert titles[-3].startswith("The groups stand apart; both are reliably found again")
    sizes = charts(slides[0])[0]
    assert list(sizes.series[0].values) == two.shares
    assert list(sizes.plots[0].categories) == ["1 · =2+2", "2 · <i>x</i>␀ �"]
    for slide, card in zip(slides[-5:-3], cards(two), strict=True):
        said = " ".join(" ".join(texts(slide)).split())
        parts = [f"{line.lead}: {line.text}" for line in card.lines]
        assert all(part in said for part in (*parts, *(t.sentence for t in card.traits)))


def test_without_an_outcome_the_first_slides_say_why_it_matters_and_who_they_are():
    random, is_strict = np.random.default_rng(0), np.arange(2000) < 400
    says_yes = random.random((2000, 3)) < np.where(is_strict, 0.95, 0.03)[:, None]
    asked = [f"Is it rude to {do} on a train?" for do in ("eat", "sing", "snore")]
    frame = pd.DataFrame(np.where(says_yes, "Yes", "No"), columns=asked)
    frame["age"] = random.normal(np.where(is_strict, 44, 40), 14).round()
    run = analyse(frame, 2, columns=asked)
    first, second = (" ".join(texts(slide)) for slide in list(deck(run).slides)[:2])
    yes = frame[next(one for one in asked if f"In full: “{one}”" in first)] == "Yes"
    assert f"the overall figure, {yes.mean():.0%}, hides" in first
    assert f"It holds {(run.groups[yes] == 1).mean():.0%} of the " in first
    assert f"Average age: {frame['age'][run.groups == 1].mean():.3g} in group 2" in second


def test_the_colonys_settings_are_in_the_notes_and_every_bar_has_a_scale(two):
    slides = list(deck(two).slides)
    assert not re.search(r"[αβρ]|\bW\b|seed", " ".join(t for one in slides for t in texts(one)))
    assert "α = " in slides[-1].notes_slide.notes_text_frame.text
    bars = [c for one in slides for c in charts(one) if c.chart_type == XL_CHART_TYPE.BAR_CLUSTERED]
    assert len(bars) > 3 and all(chart.value_axis.visible for chart in bars)
    grey, first_try, found = charts(slides[-2])
    assert [len(series.values) for series in found.series] == two.sizes
    assert sum(len(series.values) for series in first_try.series) == len(grey.series[0].values)


def test_places_have_true_proportions_on_the_slide_and_the_page():
    random, kind = np.random.default_rng(0), np.arange(80) % 2
    east = (179 + 3 * kind + random.normal(0, 0.2, 80) + 180) % 360 - 180  # across the date line
    run = analyse(pd.DataFrame({"lat": random.normal(60, 0.2, 80), "lon": east}), 2)
    (chart,) = charts(slide := deck(run).slides[2])
    assert "lies furthest west" in slide.shapes.title.text
    frame = next(shape for shape in slide.shapes if shape.has_chart)
    width, height = (float(chart._chartSpace.xpath(f"//c:plotArea//c:{s}/@val")[0]) for s in "wh")
    across, up = (
        a.maximum_scale - a.minimum_scale for a in (chart.category_axis, chart.value_axis)
    )
    assert across < 20
    assert (height * frame.height / up) / (width * frame.width / across) == pytest.approx(2, 0.02)
    assert next(iter(drawn := pictures(run))) == "Map"
    assert drawn["Map"].draw(None).layout.yaxis.scaleratio == pytest.approx(2, 0.02)


def test_a_series_is_a_curve_for_each_group_in_the_order_of_its_steps():
    random, steps = np.random.default_rng(0), ["Oct", "Nov", "Dec", "Jan", "Feb"]
    values = np.array([[1, 2, 3, 4, 5], [9, 7, 5, 3, 1]])[np.arange(60) % 2] * 10.0
    frame = pd.DataFrame(values + random.normal(size=(60, 5)), columns=steps)
    run = analyse(frame, 2)
    means = frame.groupby(run.groups).mean().to_numpy()
    (chart,) = charts(deck(run).slides[2])
    assert list(chart.plots[0].categories) == steps
    np.testing.assert_allclose([series.values for series in chart.series][:2], means)
    np.testing.assert_allclose([t.y for t in pictures(run)["Curves"].draw(None).data[1:3]], means)


@pytest.mark.slow
def test_two_commands_lead_from_a_shops_raw_lines_to_a_deck_with_both_waves(tables, tmp_path):
    first, second = (tables / f"retail-{one}.csv.gz" for one in ("january-february", "march-april"))
    saved, slides = str(tmp_path / "r.acorun"), str(tmp_path / "s.pptx")
    said = ["--column-label", "spend=revenue", "--unit", "spend=£", "--group-name", "3=Regulars"]
    assert execute(["analyse", str(first), *said, "--save", saved], None, slides_bytes) == 0
    assert execute(["assign", saved, str(second), "--slides", slides], None, slides_bytes) == 0
    titles = [slide.shapes.title.text for slide in Presentation(slides).slides]
    assert titles[0] == "10% of the customers account for 43% of the revenue: the group “Regulars”"
    assert "£3,262 in “Regulars”" in titles[2]
    assert any(title.endswith("890 are new and 599 are gone") for title in titles)


def cells(content):
    book = load_workbook(io.BytesIO(content))
    return [cell for sheet in book for row in sheet.iter_rows() for cell in row]


def test_no_workbook_holds_a_formula(two):
    archive = zipfile.ZipFile(io.BytesIO(slides_bytes(two)))
    books = [archive.read(name) for name in archive.namelist() if name.endswith(".xlsx")]
    again = two.assignment(two.data.table)
    books += [export_table(two, "clusters", xlsx=True), export_assignment(two, again, xlsx=True)]
    found = [cell for book in books for cell in cells(book)]
    assert {"=1+1", "=2+2", "<b>", "=4+4 <u>", "=5"} <= {cell.value for cell in found}
    assert not [cell for cell in found if cell.data_type == "f" or cell.hyperlink]
    assert b",'=2+2" in export_table(two, "clusters") and b",'=2+2" in export_assignment(two, again)


@pytest.mark.slow
def test_twenty_groups_with_long_names_stay_on_their_slides():
    presentation = deck(awkward(20))
    width, height = presentation.slide_width, presentation.slide_height
    assert width * 9 == height * 16 and len(presentation.slides) < 36
    for shape in (shape for slide in presentation.slides for shape in slide.shapes):
        assert shape.left + shape.width <= width and shape.top + shape.height <= height
        if shape.has_text_frame and shape.text_frame.text:
            lines = [(p.text, p.runs[0].font.size.pt) for p in shape.text_frame.paragraphs]
            needed = sum(height_of([Paragraph(text=t)], Emu(shape.width).pt, s) for t, s in lines)
            assert needed <= Emu(shape.height).pt + 0.01  # lengths are whole EMUs


def test_the_report_opens_on_the_cards_with_the_replay_below(two):
    page = report_bytes(two).decode()
    main = page[page.index("<main>") : page.index("</main>")]
    assert not re.search("<[iu]>|[\x00-\x08\x1b]", main) and "&lt;b&gt;" in main
    assert main.index("<h1>") < main.index("aco-card") < main.index('id="replay"')
    said = html.unescape(re.sub("<[^>]*>", "", main))
    assert said.index(headline(two)) < said.index(words.caveat(two))
    assert all(str(line) in said for card in cards(two) for line in card.lines)


def test_the_command_prints_the_same_cards_and_no_control_character(two, tmp_path, capsys):
    (saved := tmp_path / "r.acorun").write_bytes(run_bytes(two))
    assert (
        execute(["run", str(saved), "--slides", str(tmp_path / "s.pptx")], None, slides_bytes) == 0
    )
    said = capsys.readouterr().out
    assert all(line in said for card in cards(two) for line in card.as_text())
    assert not re.search("[\x00-\x09\x0b-\x1f]", said)
    assert Presentation(tmp_path / "s.pptx").slides[0].shapes.title.text == headline(two)


def test_on_noise_neither_claims_natural_groups():
    run = analyse(pd.DataFrame(np.random.default_rng(0).random((300, 4)), columns=list("abcd")))
    page = report_bytes(run).decode()
    slides = " ".join(text for slide in deck(run).slides for text in texts(slide))
    for said in (slides, page[page.index("<main>") : page.index("</main>")]):
        assert "no natural groups were found" in said
        assert not re.search("clear groups|Firm|stands apart", said)


def test_a_share_of_the_weight_is_not_called_a_share_of_the_rows():
    frame = pd.DataFrame({"x": [0, 1, 2, 20, 21, 22], "people": [1, 2, 1, 9, 8, 9]})
    run = analyse(frame.assign(spend=[5, 6, 5, 9, 7, 8]), 2, weight="people", outcome="spend")
    assert "Share of the weight" in report_bytes(run).decode()
    slides = Presentation(io.BytesIO(slides_bytes(run))).slides
    charts = [shape.chart for slide in slides for shape in slide.shapes if shape.has_chart]
    series = {one.name: one.values for chart in charts for one in chart.plots[0].series}
    assert series["Share of the weight"] == pytest.approx((26 / 30, 4 / 30))
    assert outcome_shares(run, run.outcome_by_group, None).data[0].text[0] == "87% of the weight"
