import os
import re

import pytest
from playwright.sync_api import expect

from aco_core.engine.colony import warm_up
from benchmarks.serving import chromium, find_browser, serve

expect.set_options(timeout=45_000)


class Tab:
    """A browser tab, with the moves that most tests make."""

    def __init__(self, page):
        self.page = page
        self.player = page.locator(".aco-player")
        self.verdict = page.locator(".aco-verdict")

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=isinstance(name, str))

    def settle(self):
        self.page.wait_for_timeout(250)
        expect(self.page.locator("[data-test-script-state=running]")).to_have_count(0)

    def go(self, title):
        link = self.page.get_by_role("link", name=title, exact=True)
        self.settle()
        link.hover()
        link.click(delay=60)
        expect(self.page).to_have_title(f"{title} · aco-cluster")
        self.settle()

    def sees(self, text):
        expect(self.page.get_by_text(text).first).to_be_visible()

    def ready(self):
        expect(self.player).to_have_attribute("data-step", re.compile("."))

    def finish(self):
        self.ready()
        self.settle()
        self.button("Jump to the end (End)").click()
        expect(self.player).to_have_attribute("data-finished", "true")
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

    def download(self, button):
        with self.page.expect_download(timeout=120_000) as pending:
            (self.button(button) if isinstance(button, str) else button).click()
        return pending.value.path().read_bytes()


@pytest.fixture(scope="package")
def browser():
    if not find_browser():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Chromium or Chrome was found")
    warm_up()
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    path = tmp_path_factory.mktemp("server") / "log"
    with path.open("w") as log, serve(log=log) as running:
        yield running
    assert "Traceback" not in path.read_text(), path.read_text()


@pytest.fixture
def visit(browser, server):
    """Opens tabs, each a new visitor. Any console error or outside request fails the test."""
    problems, contexts = [], []

    def on_console(message):
        # Streamlit looks for its server below the page's own path first.
        probe = re.search(r"_stcore/(health|host-config)", message.location.get("url", ""))
        if message.type == "error" and not probe:
            problems.append(message.text)

    def on_request(request):
        if not re.match(r"http://127\.0\.0\.1:|data:|blob:|file:", request.url):
            problems.append(request.url)

    def open_tab(path="", base=None, **options):
        contexts.append(
            browser.new_context(**{"viewport": {"width": 1366, "height": 768}} | options)
        )
        page = contexts[-1].new_page()
        page.set_default_timeout(45_000)
        page.on("console", on_console)
        page.on("request", on_request)
        page.on("pageerror", lambda error: problems.append(error.stack))
        page.goto((base or server.url) + path)
        return Tab(page)

    open_tab.problems = problems
    yield open_tab
    found = list(problems)
    for context in contexts:
        context.close()
    assert not found
