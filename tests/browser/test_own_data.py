import io
import re

import numpy as np
import pandas as pd
from playwright.sync_api import expect

from aco_core import analyse
from aco_core.results.saved_run import run_bytes

MARKUP = "<img src=x onerror=alert(1)> **a** :smile: $b$"


def semicolon_file():
    random = np.random.default_rng(0)
    frame = pd.DataFrame(random.normal(size=(60, 3)).round(2), columns=["Größe", MARKUP, "noise"])
    frame.iloc[:, :2] += 8 * (np.arange(60) % 3)[:, None]
    frame.iloc[4, 0] = frame.iloc[9, 2] = np.nan
    frame.insert(0, "who", [f"<b>{row}</b>" for row in range(60)])
    return frame, frame.to_csv(sep=";", decimal=",", index=False).encode("cp1252")


def test_from_upload_to_download_and_back(visit):
    frame, content = semicolon_file()
    tab = visit()
    tab.upload("mine.csv", content)
    tab.sees("60 rows, 3 columns")
    tab.sees("Pause")
    tab.go("Data")
    tab.sees("separator semicolon, decimal comma")
    tab.page.get_by_test_id("stCheckbox").get_by_text("noise").click()
    tab.sees("60 rows and 2 columns are clustered")
    tab.choose("Missing cells", "Drop the row")
    tab.sees("59 rows and 2 columns are clustered")
    tab.sees("3 groups (our choice)")
    tab.go("Watch")
    verdict = tab.finish()
    tab.go("Compare")
    tab.go("Results")
    tab.name_group(MARKUP)
    tab.sees("<img src=x onerror=alert(1)> **a** :smile:")

    exported = pd.read_csv(
        io.BytesIO(tab.download("Table with clusters (CSV)")), sep=";", decimal=","
    )
    pd.testing.assert_frame_equal(exported.iloc[:, :4], frame)
    assert exported.index[exported["cluster"].isna()].tolist() == [4]
    assert exported.groupby(exported.index % 3)["cluster"].nunique().tolist() == [1, 1, 1]

    saved = tab.download("Save the run")
    tab.go("Watch")
    tab.button(re.compile("Share")).click()
    tab.sees("A link cannot carry")
    tab.page.evaluate("sessionStorage.clear()")
    tab.page.reload()
    tab.sees("Upload the table or its saved run")
    tab.upload("mine.acorun", saved)
    tab.open_tab("Method")
    tab.sees("The stored result of a saved run")
    expect(tab.page.get_by_label("Name of group 1")).to_have_value(MARKUP)

    tab.go("Watch")
    tab.upload(f"{MARKUP}.csv", b"\x89PNG\r\n\x1a\n\x00")
    tab.sees("The file is a picture")
    assert tab.page.get_by_role("alert").inner_text().replace("\u2060", "").count(MARKUP) == 1
    assert tab.finish() == verdict
    assert not tab.page.locator("img[src=x]").count()


def test_pasting_overriding_a_guess_and_one_click_fixes(visit):
    tab = visit("data")
    rows = "\n".join(f"{row % 3}\t{1 + row},250\t{row % 5}e4" for row in range(12))
    tab.page.get_by_label("Or paste").fill(f"type\tv\tw\n{rows}")
    tab.page.get_by_label("Or paste").blur()
    tab.settle()
    tab.button("Use the pasted text").click()
    tab.sees("can be read both ways: took 1,250 as 1250")
    tab.choose("Decimal mark", "comma")
    tab.sees("decimal comma")
    tab.choose("Role of type", "Known class")
    tab.sees("As you chose")
    tab.button("These are coordinates: do not scale them").click()
    expect(tab.button("These are coordinates: do not scale them")).to_be_hidden()
    tab.go("Results")
    tab.open_tab("Method")
    tab.sees("--scale none")
    tab.sees("it decides the groups almost alone")
    tab.sees("Adjusted Rand")


def test_a_built_in_set_is_scaled_only_on_request(visit):
    tab = visit("data")
    tab.choose("Data set", "UCI: Wine")
    tab.button("Standardise the columns").click()
    expect(tab.button("Standardise the columns")).to_be_hidden()
    tab.sees("3 groups (our choice)")
    tab.go("Results")
    tab.open_tab("Method")
    tab.sees("--scale standard")


def test_the_report_plays_from_a_file_and_keeps_text_as_text(visit, tmp_path):
    tab = visit()
    tab.upload("mine.csv", semicolon_file()[1])
    tab.sees("60 rows")
    tab.go("Results")
    tab.name_group("</script><b>x</b>")
    (tmp_path / "r.html").write_bytes(tab.download("Report (HTML)"))

    report = visit(base=(tmp_path / "r.html").as_uri(), offline=True)
    assert report.finish().startswith("Finished")
    for key, name in (("p", "Leave"), ("Escape", "Present")):
        report.page.keyboard.press(key)
        expect(report.button(name)).to_be_visible()
    expect(report.page.locator(".aco-card h3").first).to_have_text("</script><b>x</b>")
    expect(report.page.locator(".aco-profile")).to_contain_text(MARKUP[:10])
    report.sees(f"Columns: Größe, {MARKUP}")
    report.page.set_viewport_size({"width": 680, "height": 900})  # between the margins of A4
    report.page.emulate_media(media="print")
    expect(report.player).to_be_hidden()
    assert report.page.evaluate("document.documentElement.scrollWidth") == 680
    assert not report.page.locator("img").count()


def test_the_report_of_s1_is_small_and_plays_offline(visit, data_dir, tmp_path):
    from aco_core.cli import execute
    from aco_ui.reports.html_report import report_bytes

    path = tmp_path / "s1.html"
    assert execute(["run", "s1", "--report", str(path)], report_bytes) == 0
    assert path.stat().st_size < 10_000_000
    tab = visit(base=path.as_uri(), offline=True)
    tab.page.get_by_label("Speed").select_option("Fastest")
    tab.button("▶ Play").click()
    expect(tab.verdict).to_contain_text("W = 1,783,523,123")


def test_seeing_and_correcting_where_the_table_is(visit, workbook):
    rows = [[f"shop {n}", 10 + n % 5 + 50 * (n % 2), 3 + n % 4, n % 7] for n in range(20)]
    total = ["Total", *np.array([row[1:] for row in rows]).sum(axis=0).tolist()]
    sheet = [
        [MARKUP],
        [],
        ["who", "sales", "visits", "age"],
        ["", "EUR"],
        *rows,
        total,
        ["Source: us"],
    ]
    tab = visit("data")
    tab.upload("shops.xlsx", workbook(sheet, Other=[["u", "v"], [1, 2], [2, 1], [9, 9], [8, 9]]))
    tab.sees("20 shops and 3 columns are clustered")
    shown = tab.page.locator(".aco-glimpse tbody tr")
    taken = ["Title", "Header", "Header", *["Data"] * 4, "Summary", "Footnote"]
    expect(shown.locator("td:first-of-type")).to_have_text(taken)
    expect(shown.first).to_contain_text(MARKUP)

    tab.choose("Role of age", "Ignored")
    for label, lines, outcome in [
        ("Rows to leave out", "5-x", "must be row numbers"),
        ("Rows to leave out", "5-7", "17 shops and 2 columns are clustered"),
        ("Header is in row", "3", "“EUR” in row 1 (line 4)"),
    ]:
        tab.page.get_by_label(label).fill(lines)
        tab.page.get_by_label(label).press("Enter")
        tab.sees(outcome)
        tab.settle()
    tab.go("Results")
    tab.open_tab("Method")
    tab.sees("--header 3 --skip-rows 5-7")
    exported = pd.read_excel(io.BytesIO(tab.download("As Excel")), header=None, engine="calamine")
    assert exported[0].dropna().tolist() == [row[0] for row in sheet if row and row[0]]
    assert exported[4].notna().sum() == 1 + 18

    tab.go("Data")
    tab.choose("Sheet", "Other")
    tab.sees("4 shops and 2 columns are clustered")


def test_the_player_is_silent_while_a_file_is_on_its_way(visit):
    """Its request would arrive behind a saved run, and leave the Results page blank."""
    tab, held, sent = visit("_stcore/health", service_workers="block"), [], []
    tab.page.on("websocket", lambda line: line.on("framesent", lambda frame: sent.append(frame)))
    tab.page.route("**/upload_file/**", lambda route: held.append(route), times=1)
    tab.page.goto(
        tab.page.url.replace("_stcore/health", "?set=tiny&patience=100000&max_iterations=99999")
    )
    tab.ready()
    tab.upload("mine.acorun", run_bytes(analyse(semicolon_file()[1])))
    while not held:
        tab.page.wait_for_timeout(100)
    tab.page.wait_for_timeout(700)
    sent.clear()
    tab.page.wait_for_timeout(1500)
    assert not sent
    held[0].continue_()
    tab.open_tab("Method")
