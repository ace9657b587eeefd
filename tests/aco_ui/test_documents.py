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
from pptx.util import Emu

from aco_core import analyse
from aco_core.cli import execute
from aco_core.results import words
from aco_core.results.cards import cards
from aco_core.results.exports import export_assignment, export_table
from aco_core.results.saved_run import run_bytes
from aco_ui.figures.columns import outcome_shares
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
    assert [slide.shapes.title.text for slide in slides] == [
        words.headline(two),
        "The groups at a glance",
        "The groups by =1+1",
        "Group 1: =2+2",
        "Group 2: <i>x</i>␀ �",
        "How far to trust it",
        "Method",
    ]
    assert list(charts(slides[1])[0].series[0].values) == two.sizes
    for slide, card in zip(slides[3:], cards(two), strict=False):
        said = " ".join(" ".join(texts(slide)).split())
        assert all(str(part) in said for part in (*card.lines, *(t.sentence for t in card.traits)))


def cells(content):
    book = load_workbook(io.BytesIO(content))
    return [cell for sheet in book for row in sheet.iter_rows() for cell in row]


def test_no_workbook_holds_a_formula(two):
    archive = zipfile.ZipFile(io.BytesIO(slides_bytes(two)))
    books = [archive.read(name) for name in archive.namelist() if name.endswith(".xlsx")]
    again = two.assignment(two.data.table)
    books += [export_table(two, "clusters", xlsx=True), export_assignment(two, again, xlsx=True)]
    found = [cell for book in books for cell in cells(book)]
    assert {"=1+1", "=2+2", "<b>"} <= {cell.value for cell in found}
    assert not [cell for cell in found if cell.data_type == "f" or cell.hyperlink]
    assert b",'=2+2" in export_table(two, "clusters") and b",'=2+2" in export_assignment(two, again)


@pytest.mark.slow
def test_twenty_groups_with_long_names_stay_on_their_slides():
    presentation = deck(awkward(20))
    width, height = presentation.slide_width, presentation.slide_height
    assert width * 9 == height * 16 and len(presentation.slides) == 26
    for shape in (shape for slide in presentation.slides for shape in slide.shapes):
        assert shape.left + shape.width <= width and shape.top + shape.height <= height
        if shape.has_text_frame and shape.text_frame.text:
            lines = [(p.text, p.runs[0].font.size.pt) for p in shape.text_frame.paragraphs]
            needed = sum(height_of([Paragraph(text=t)], Emu(shape.width).pt, s) for t, s in lines)
            assert needed <= Emu(shape.height).pt


def test_the_report_opens_on_the_cards_with_the_replay_below(two):
    page = report_bytes(two).decode()
    main = page[page.index("<main>") : page.index("</main>")]
    assert not re.search("<[iu]>|[\x00-\x08\x1b]", main) and "&lt;b&gt;" in main
    assert main.index("<h1>") < main.index("aco-card") < main.index('id="replay"')
    said = html.unescape(re.sub("<[^>]*>", "", main))
    assert words.headline(two) in said and words.overview(two) in said
    assert all(str(line) in said for card in cards(two) for line in card.lines)


def test_the_command_prints_the_same_cards_and_no_control_character(two, tmp_path, capsys):
    (saved := tmp_path / "r.acorun").write_bytes(run_bytes(two))
    assert (
        execute(["run", str(saved), "--slides", str(tmp_path / "s.pptx")], None, slides_bytes) == 0
    )
    said = capsys.readouterr().out
    assert all(line in said for card in cards(two) for line in card.as_text())
    assert not re.search("[\x00-\x09\x0b-\x1f]", said)
    assert len(Presentation(tmp_path / "s.pptx").slides) == 7


def test_on_noise_neither_claims_natural_groups():
    run = analyse(pd.DataFrame(np.random.default_rng(0).random((300, 4)), columns=list("abcd")))
    page = report_bytes(run).decode()
    slides = " ".join(text for slide in deck(run).slides for text in texts(slide))
    for said in (slides, page[page.index("<main>") : page.index("</main>")]):
        assert "No natural groups found" in said
        assert not re.search("clear groups|Firm|stands apart", said)


def test_a_share_of_the_weight_is_not_called_a_share_of_the_rows():
    frame = pd.DataFrame({"x": [0, 1, 2, 20, 21, 22], "people": [1, 2, 1, 9, 8, 9]})
    run = analyse(frame.assign(spend=[5, 6, 5, 9, 7, 8]), 2, weight="people", outcome="spend")
    assert "Share of the weight" in report_bytes(run).decode()
    slides = Presentation(io.BytesIO(slides_bytes(run))).slides
    charts = [shape.chart for slide in slides for shape in slide.shapes if shape.has_chart]
    series = {one.name: one.values for chart in charts for one in chart.plots[0].series}
    assert series["Of the weight"] == pytest.approx((26 / 30, 4 / 30))
    assert outcome_shares(run, [0.5, 0.5], None).data[1].text[0] == "87% of the weight"
