import re
import sys

from playwright.sync_api import expect

from aco_core import cluster, load_dataset
from aco_core.phrases import rounded
from benchmarks.serving import serve

LINK = "?set=glass&k=5&algorithm=baco&beta=3&ants=5&seed=11"


def expected_w():
    return f"W = {rounded(cluster(load_dataset('glass').points, 5, 'baco', 11, beta=3, ants=5).w)},"


def test_a_link_as_the_first_request_to_a_fresh_server_and_after_a_reload_and_a_restart(visit):
    with serve([sys.executable, "-m", "streamlit", "run", "app.py"]) as fresh:
        tab = visit(LINK, fresh.url)
        assert expected_w() in tab.finish()
        tab.page.reload()
        assert expected_w() in tab.finish()
        tab.upload("mine.csv", b"x,y\n1,2\n2,3\n8,9\n9,9\n5,0\n")
        tab.sees("5 rows")
        tab.go("Results")
        tab.sees("mine.csv: With 5 rows")
        tab.sees("Every row as a point")  # or its module would be on its way when the server ends
        visit.has_outage = True

    with serve(port=fresh.port):
        tab.sees("The server was restarted")  # without a reload or a click
        for title in ("Learn", "Data", "Watch"):
            tab.go(title)
            tab.sees("The server was restarted")
            assert "Twelve clouds" not in tab.page.inner_text("body")
        tab.page.reload()
        tab.sees("The server was restarted")
        tab.button("Start afresh").click()
        tab.sees("into 12 tight groups")
        tab.page.goto("about:blank")


def test_a_deep_link_without_numba_or_the_downloaded_sets(visit, tmp_path):
    (tmp_path / "numba.py").write_text("raise ImportError('no numba here')")
    with serve(environment={"PYTHONPATH": str(tmp_path), "ACO_DATA_DIR": ""}) as fresh:
        tab = visit("results", fresh.url)
        tab.sees(re.compile("The 240 rows fall into 12 "))
        expect(tab.page.get_by_test_id("stSidebarNav")).to_be_hidden()
        tab.go("Watch")
        tab.page.goto(fresh.url + LINK)
        assert expected_w() in tab.finish()
        tab.button(re.compile("Share")).click()
        tab.sees(f"run.py --host 0.0.0.0 --port {fresh.port}")
        tab.page.keyboard.press("Escape")
        tab.nudge("α")
        tab.sees("Numba is missing")
        tab.choose("Data set", "A and S: S1")
        tab.sees("S1 is not on this machine")
        tab.button("Use S1-like (generated)").click()
        expect(tab.page).to_have_url(re.compile("set=s1-like"))
        tab.page.goto("about:blank")


def test_the_player_appears_although_the_page_ran_again_while_its_modules_were_loading(visit):
    tab, held = visit("draw"), []
    tab.page.route("**/transport.js", lambda route: held.append(route))
    tab.go("Watch")
    tab.nudge("α")
    expect(tab.page).to_have_url(re.compile("alpha=0.3"))
    tab.settle()
    (route,) = held
    route.continue_()
    tab.page.unroute("**/transport.js")
    assert tab.finish().startswith("Finished")
