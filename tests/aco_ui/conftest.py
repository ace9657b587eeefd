"""The dashboard's real pages without a browser. Only our own components are stood in for."""

import re
import time
from types import SimpleNamespace

import pytest
from streamlit.testing.v1 import AppTest

from aco_ui.visit.server import Server
from aco_ui.widgets import components
from benchmarks.serving import ROOT

WAITING = re.compile("(?m)^Reading |Looking for the|still searching|on fresh seeds…")
TEXTS = (
    "title",
    "subheader",
    "markdown",
    "caption",
    "info",
    "warning",
    "error",
    "success",
    "toast",
)


class Dashboard:
    """What a visitor can do and see, by the labels that they read."""

    def __init__(self, server):
        self.server, self.mounted, self.events, self.moves = server, {}, {}, 0
        self.app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)

    def mount(self, name, key, data, events=()):
        if name == "tab":  # the first thing on every page
            self.mounted = {}
        self.mounted[name if name == "draw" else key] = data
        return SimpleNamespace(**{event: self.events.pop(event, None) for event in events})

    def run(self):
        deadline = time.monotonic() + 120
        while True:
            self.app.run()
            assert not self.app.exception, self.app.exception[0].stack_trace
            is_result = (
                self.page != "results" or "groups-cards" in self.mounted or not self.has_room
            )
            if is_result and not WAITING.search(self.text):
                return self
            assert time.monotonic() < deadline, self.text
            time.sleep(0.05)

    def until(self, text):
        deadline = time.monotonic() + 120
        while not re.search(text, self.text):
            assert time.monotonic() < deadline, self.text
            time.sleep(0.1)
            self.run()

    def until_there(self, kind, label):
        deadline = time.monotonic() + 120
        while not self.find(kind, label):
            assert time.monotonic() < deadline, self.text
            time.sleep(0.1)
            self.run()

    @property
    def page(self):
        return self.mounted["tab"]["page"]

    @property
    def has_room(self):
        return "There is no room" not in self.text

    @property
    def text(self):
        said = [element.value for kind in TEXTS for element in self.app.get(kind)]
        said += [bar.proto.text for bar in self.app.get("progress")]
        return re.sub(r"\\(\W)", r"\1", "\n".join(said)).replace("\u2060", "")

    def go(self, page):
        self.app.switch_page(f"pages/{page}.py")
        self.app.query_params.clear()
        return self.run()

    def on(self, page):
        return self if self.mounted and self.page == page else self.go(page)

    def find(self, kind, label):
        found = [one for one in self.app.get(kind) if re.match(label, one.label.replace("\\", ""))]
        return found[0] if found else None

    def widget(self, kind, label):
        found = self.find(kind, label)
        assert found is not None, f"no {kind} {label!r} on {self.page}:\n{self.text}"
        return found

    def set(self, kind, label, value):
        self.widget(kind, label).set_value(value)
        return self.run()

    def click(self, label):
        return self.set("button", label, True)

    def choose(self, label, option):
        box = self.widget("selectbox", label)
        found = [at for at, text in enumerate(box.options) if text.startswith(option)]
        assert found, f"{option!r} is not among {box.options}"
        box.select_index(found[0])
        return self.run()

    def chosen(self, label):
        box = self.widget("selectbox", label)
        return None if box.value is None else box.options[box.index]

    def upload(self, name, content, label="A table of"):
        return self.set("file_uploader", label, (name, content, "application/octet-stream"))

    def send(self, **events):
        self.events = events
        return self.run()

    def draw(self, points):
        return self.go("draw").send(finished=points)

    @property
    def names(self):
        return [card["name"] for card in self.on("results").mounted["groups-cards"]["cards"]]

    def name(self, group, text):
        self.moves += 1
        run = self.on("results").mounted["groups-cards"]["run"]
        move = {"id": str(self.moves), "run": run, "group": group, "name": text}
        self.app.session_state["groups-cards"] = {"moves": [move]}
        return self.run()

    def open_tab(self, title):
        self.on("results")
        self.app.session_state[self.app.get("tab_container")[0].key] = title
        return self.run()

    def reload(self):
        page, key = self.page, self.mounted["tab"]["key"]
        self.app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
        self.go("draw")
        claim = {"question": self.mounted["tab"]["question"], "key": key, "returned": True}
        self.app.session_state["tab"] = {"claim": claim}
        self.run()
        assert self.mounted["tab"]["key"] == key
        return self.go(page)

    def close(self):
        for visit in list(self.server.visits._by_key.values()):
            self.server.visits.end(visit)


@pytest.fixture
def open_dashboard(monkeypatch):
    """Each call is a new visit on a new server, and ends the one before."""
    opened = []
    monkeypatch.setattr("aco_core.work.study_jobs.SMALL_RUN", 0)  # no helper processes
    monkeypatch.setattr(components, "mount", lambda *given: opened[-1].mount(*given))

    def open_one(page="data"):
        for earlier in opened[-1:]:
            earlier.close()
        opened.append(Dashboard(server := Server()))
        monkeypatch.setattr("aco_ui.visit.server._servers", [server])
        opened[-1].run()
        return opened[-1].go(page)

    yield open_one
    opened[-1].close()
