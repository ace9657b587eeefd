import re
import sys

from playwright.sync_api import expect

from aco_core import cluster, load_dataset
from aco_core.phrases import rounded
from benchmarks.serving import serve

LINK = "?set=glass&k=5&algorithm=baco&beta=3&ants=5&seed=11"


def expected_w():
    return f"W = {rounded(cluster(load_dataset('glass').points, 5, 'baco', 11, beta=3, ants=5).w)},"


def test_a_link_as_the_first_request_to_a_fresh_server_and_after_a_reload(visit):
    with serve([sys.executable, "-m", "streamlit", "run", "app.py"]) as fresh:
        tab = visit(LINK, fresh.url)
        assert expected_w() in tab.finish()
        tab.page.reload()
        assert expected_w() in tab.finish()
        tab.page.close()


def test_a_deep_link_without_numba_or_the_downloaded_sets(visit, tmp_path):
    (tmp_path / "numba.py").write_text("raise ImportError('no numba here')")
    with serve(environment={"PYTHONPATH": str(tmp_path), "ACO_DATA_DIR": ""}) as fresh:
        tab = visit("results", fresh.url)
        tab.sees("The 180 rows fall into 6 groups")
        expect(tab.page.get_by_test_id("stSidebarNav")).to_be_hidden()
        tab.go("Watch")
        tab.page.goto(fresh.url + LINK)
        assert expected_w() in tab.finish()
        tab.nudge("α")
        tab.sees("Numba is missing")
        tab.choose("Data set", "A and S: S1")
        tab.sees("S1 is not on this machine")
        tab.button("Use S1-like (generated)").click()
        expect(tab.page).to_have_url(re.compile("set=s1-like"))
        tab.page.close()


def test_a_lost_connection_keeps_the_visitors_data(visit):
    tab = visit()
    tab.page.add_init_script(
        "window.WebSocket = class extends WebSocket {"
        " constructor(...given) { super(...given); window.line = this; } };"
    )
    tab.page.reload()
    tab.upload("mine.csv", b"x,y\n1,2\n2,3\n8,9\n9,9\n5,0\n")
    tab.sees("5 rows")
    verdict = tab.finish()
    tab.page.evaluate("window.dropped = line; line.close()")
    tab.page.wait_for_function("line !== dropped && line.readyState === 1")
    tab.settle()
    tab.nudge("α")
    expect(tab.page).to_have_url(re.compile("set=own.*alpha=0.3"))
    assert tab.finish() == verdict


def test_visitors_do_not_see_each_others_data(visit):
    first = visit()
    first.upload("secret.csv", b"x,y\n1,2\n2,3\n8,9\n9,9\n")
    first.sees("4 rows")
    expect(first.page).to_have_url(re.compile("set=own"))
    second = visit(base=first.page.url)
    second.sees("someone's own data")
    second.ready()
    assert "secret" not in second.page.content()
