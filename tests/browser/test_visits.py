"""What a tab keeps, and what nobody else gets. test_faults.py restarts the server."""

import re

from playwright.sync_api import expect

TABLE = "x,y,z\n" + "".join(f"{n % 3 * 9 + n % 4},{n % 3 * 7 + n % 5},{n % 7}\n" for n in range(30))
KEY = "sessionStorage['aco-visit']"


def with_named_groups(tab):
    tab.upload("secret.csv", TABLE.encode())
    tab.sees("30 rows")
    tab.go("Results")
    tab.name_group("Regulars")
    return tab.page.locator(".st-key-overview").inner_text()


def has_them_still(tab, overview):
    expect(tab.page.locator(".st-key-overview")).to_have_text(overview)
    expect(tab.page.get_by_label("Name of group 1")).to_have_value("Regulars")


def reload(tab):
    tab.settle()
    tab.page.reload()


def test_reloads_and_back_and_forward_keep_everything(visit):
    tab = visit()
    tab.ready()
    tab.go("Data")
    tab.upload("secret.csv", TABLE.encode())
    tab.page.get_by_test_id("stCheckbox").get_by_text("z", exact=True).click()
    tab.sees("30 rows and 2 columns are clustered")
    reload(tab)
    tab.sees("30 rows and 2 columns are clustered")

    tab.page.go_back()  # to an address that names Twelve clouds
    expect(tab.page).to_have_url(re.compile("set=own"))
    tab.ready()
    tab.nudge("α")
    expect(tab.page).to_have_url(re.compile("set=own.*alpha=0.3"))
    verdict = tab.finish()
    reload(tab)
    assert tab.finish() == verdict
    tab.page.go_forward()
    tab.sees("30 rows and 2 columns are clustered")

    tab.go("Results")
    tab.name_group("Regulars")
    overview = tab.page.locator(".st-key-overview").inner_text()
    reload(tab)
    has_them_still(tab, overview)

    tab.go("Tune")
    tab.choose("Experiment", "Quick")
    tab.button("Start a new sweep").click()
    tab.sees(re.compile(r": [1-9][\d,]* of 1,352 runs"))
    before = tab.runs_done()
    reload(tab)
    tab.sees("on secret.csv")
    assert tab.runs_done() >= before
    stop = tab.page.get_by_test_id("stMain").get_by_role("button", name="Stop")
    stop.evaluate_all("found => found[0]?.click()")  # the sweep may have ended by now

    tab.go("Compare")
    tab.button("Contenders").click()
    tab.sees("Both run on secret.csv")
    tab.page.keyboard.press("Escape")
    tab.go("Draw")  # which shows no table, and must keep it all the same
    reload(tab)
    expect(tab.page.get_by_role("heading", level=1)).to_be_visible()
    tab.go("Results")
    has_them_still(tab, overview)
    tab.open_tab("Method")
    tab.sees("α = 0.3")


def test_a_connection_that_is_lost_for_a_moment_or_for_longer_than_streamlit_waits(visit):
    tab = visit()
    overview = with_named_groups(tab)
    visit.has_outage = True
    tab.page.context.set_offline(True)
    tab.page.evaluate("window.dropped = line; line.close()")
    tab.page.wait_for_timeout(4500)
    tab.page.context.set_offline(False)
    tab.page.wait_for_function("line !== dropped && line.readyState === 1")
    tab.settle()
    has_them_still(tab, overview)
    assert tab.download("Table with clusters (CSV)").count(b"Regulars") >= 10

    tab.go("Watch")
    verdict = tab.finish()
    tab.page.evaluate("window.dropped = line; line.close()")
    tab.page.wait_for_function("line !== dropped && line.readyState === 1")
    tab.settle()
    tab.nudge("α")
    expect(tab.page).to_have_url(re.compile("set=own.*alpha=0.3"))
    assert tab.finish() == verdict


def test_other_browsers_see_nothing_and_tabs_do_not_disturb_each_other(visit):
    first = visit()
    overview = with_named_groups(first)
    with first.page.context.expect_page() as opened:
        first.page.evaluate("open(location.href)")  # copies the storage, as Duplicate does
    copy = visit.adopt(opened.value)
    has_them_still(copy, overview)
    assert copy.page.evaluate(KEY) != first.page.evaluate(KEY)
    copy.name_group("Others")
    copy.go("Watch")
    expect(copy.page).to_have_url(re.compile("set=own"))

    key, address = copy.page.evaluate(KEY), copy.page.url
    assert key not in address + str(copy.page.context.cookies())
    stranger = visit(base=address)
    stranger.sees("someone's own data")
    stranger.ready()
    assert "secret" not in stranger.page.content()

    copy.button(re.compile("Upload")).click()
    copy.button(re.compile("Forget my data")).click()
    copy.sees("has forgotten your data")
    expect(copy.page).to_have_url(re.compile("set=twelve"))
    assert "secret" not in copy.page.inner_text("body")
    copy.page.evaluate(f"key => {{ {KEY} = key; location.assign('results') }}", key)
    copy.sees("results of this tab are gone")

    first.page.context.clear_cookies()  # as a proxy may
    reload(first)
    has_them_still(first, overview)
