import os
import re

import pytest
from playwright.sync_api import expect

from aco_core.work.compilation import load_kernels
from aco_ui.teaching.titles import PAGES, UNDER_LEARN
from benchmarks.serving import chromium, find_browser, serve

expect.set_options(timeout=45_000)
OUTAGE = "_stcore/|CONNECTION_(REFUSED|RESET)|server is not responding|Is Streamlit still running"
SHORT_LIVED = (
    "--js-flags=--no-maglev --no-turbofan --no-flush-bytecode --single-threaded-gc "
    "--min-semi-space-size=64 --initial-old-space-size=512"
)
"""No page lives long enough for optimising, or for a tidy heap, to pay."""
RUNNING = "[data-test-script-state=running]"
LINE = """window.WebSocket = class extends WebSocket {
  constructor(...given) { super(...given); window.line = this; }
};"""
"""Lets a test cut the page's connection."""

STILL = """{
  const sheet = new CSSStyleSheet();
  sheet.replaceSync("* { animation: none !important; transition: none !important }");
  document.adoptedStyleSheets.push(sheet);
}"""
"""Without a GPU, Streamlit's fades and spinners are costly. The player is not animated by CSS."""


class Tab:
    """A browser tab, with the moves that most tests make.

    They wait without `expect`, which describes the whole page each time that it has to try again.
    """

    def __init__(self, page):
        self.page = page
        self.player = page.locator(".aco-player")
        self.verdict = page.locator(".aco-verdict")

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=isinstance(name, str))

    def settle(self):
        self.page.wait_for_timeout(250)
        self.page.wait_for_function(f"!document.querySelector('{RUNNING}')")

    def go(self, title):
        link = self.page.get_by_role("link", name=title, exact=True)
        self.settle()
        if title in map(PAGES.get, UNDER_LEARN) and not link.count():
            self.go("Learn")
        link.hover()
        link.click(delay=60)
        self.page.wait_for_function(
            "title => document.title === title", arg=f"{title} · aco-cluster"
        )
        self.settle()

    def sees(self, text):
        self.page.get_by_text(text).first.wait_for()

    def ready(self):
        self.page.locator(".aco-player[data-step]").wait_for()

    def finish(self):
        self.ready()
        self.settle()
        self.button("Jump to the end (End)").click()
        self.page.locator(".aco-player[data-finished=true]").wait_for()
        return self.verdict.last.inner_text()

    def step(self):
        return int(self.player.get_attribute("data-step"))

    def nudge(self, symbol, key="ArrowRight"):
        self.page.get_by_role("slider", name=re.compile(f"{symbol} ·")).press(key)

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=label)
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option).first.click()
        self.settle()

    def upload(self, name, content):
        self.settle()
        if not self.page.locator("input[type=file]").count():
            self.button(re.compile("Upload")).click()
        self.page.locator("input[type=file]").set_input_files(
            {"name": name, "mimeType": "application/octet-stream", "buffer": content}
        )

    def name_group(self, name):
        box = self.page.get_by_label("Name of group 1", exact=True)
        box.fill(name)
        box.press("Enter")
        self.settle()

    def open_tab(self, title):
        self.page.get_by_role("tab", name=title, exact=True).click()
        self.settle()

    def runs_done(self):
        text = self.page.get_by_text(re.compile(r"of [\d,]+ runs")).first.inner_text()
        return int(re.search(r"([\d,]+) of", text)[1].replace(",", ""))

    def download(self, button):
        with self.page.expect_download(timeout=120_000) as pending:
            (self.button(button) if isinstance(button, str) else button).click()
        return pending.value.path().read_bytes()


@pytest.fixture(scope="session")
def browser():
    if not find_browser():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Chromium or Chrome was found")
    load_kernels()
    with chromium(SHORT_LIVED) as launched:
        yield launched


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    """Streamlit gives a lost connection up after four seconds here, not after two minutes."""
    path = tmp_path_factory.mktemp("server") / "log"
    environment = {
        "STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": "4",
        "ACO_SHARE_URL": "https://ants.example.org",  # only ever shown
    }
    with path.open("w") as log, serve(environment=environment, log=log) as running:
        yield running
    assert "Traceback" not in path.read_text(), path.read_text()


def new_page(browser, **options):
    context = browser.new_context(**{"viewport": {"width": 1366, "height": 768}} | options)
    context.add_init_script(LINE + STILL)
    context.set_default_timeout(45_000)
    return context.new_page()


@pytest.fixture(scope="session")
def warm_page(browser):
    """Loading Streamlit and Plotly again takes a third of the time that a new page needs."""
    return new_page(browser)


@pytest.fixture
def visit(browser, server, warm_page):
    """Opens tabs, each a new visitor. Any console error or outside request fails the test."""
    problems, pages = [], []

    def on_console(message):
        # Streamlit looks for its server below the page's own path first.
        probe = re.search(r"_stcore/(health|host-config)", message.location.get("url", ""))
        foreseen = open_tab.has_outage and re.search(OUTAGE, message.text)
        if message.type == "error" and not (probe or foreseen):
            problems.append(message.text)

    def on_request(request):
        if not re.match(r"http://127\.0\.0\.1:|data:|blob:|file:", request.url):
            problems.append(request.url)

    def on_error(error):
        problems.append(f"{pages[-1].url}: {error.stack}")

    listeners = {"console": on_console, "request": on_request, "pageerror": on_error}

    def adopt(page):
        pages.append(page)
        for event, listener in listeners.items():
            page.on(event, listener)
        return Tab(page)

    def open_tab(path="", base=None, color_scheme="light", reduced_motion="no-preference", **more):
        tab = adopt(new_page(browser, **more) if pages or more else warm_page)
        tab.page.emulate_media(color_scheme=color_scheme, reduced_motion=reduced_motion)
        tab.page.goto((base or server.url) + path)
        return tab

    open_tab.adopt, open_tab.has_outage = adopt, False
    yield open_tab
    found = list(problems)
    for page in pages:
        for event, listener in listeners.items():
            page.remove_listener(event, listener)
        if page is not warm_page:
            (page if page.context is warm_page.context else page.context).close()
    warm_page.context.set_offline(False)
    warm_page.goto(f"{server.url}_stcore/health")
    warm_page.evaluate("sessionStorage.clear(); localStorage.clear()")
    warm_page.context.clear_cookies()
    assert not found
