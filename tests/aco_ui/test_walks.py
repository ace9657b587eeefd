"""Random walks through the real pages, checked after every step against what was done.

ACO_MORE_WALKS=10 takes ten times as many, and shortens one that fails.
"""

import base64
import io
import os
import re
import zipfile
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

MORE = int(os.environ.get("ACO_MORE_WALKS", "1"))
OUTCOME = "Compare the groups"


def csv(rows):
    random, kind = np.random.default_rng(rows), np.arange(rows) % 3
    values = random.normal(np.array([[20, 200, 5], [60, 200, 9], [40, 700, 9]])[kind], [2, 20, 1])
    return pd.DataFrame(values.round(1), columns=["age", "spend", "visits"]).to_csv(index=False)


def archive():
    """Its tables are chosen like a workbook's sheets, and need no child process to be read."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as packed:
        for sheet, rows in SHEETS.items():
            packed.writestr(zipfile.ZipInfo(sheet), csv(rows))
    return content.getvalue()


# Each table has its own number of rows, by which any page gives away whose it shows.
FILES = [("shop.csv", 30), ("shop.csv", 33), ("club.csv", 36)]
SHEETS = {"north.csv": 39, "south.csv": 42}
DRAWINGS = [18, 21]
SETS = {"Teaching: Fifteen points": 15, "UCI: Iris": 150}
REFUSED = [b"\x89PNG\r\n\x1a\n\x00", b"id,site\n1,4\n2,4\n3,4\n", b""]
READINGS = [
    ("selectbox", "Decimal mark", "point"),
    ("selectbox", "Decimal mark", None),
    ("text_input", "Rows to leave out", "3"),
    ("text_input", "Rows to leave out", ""),
]
CHOICES = [
    ("Scaling", "None"),
    ("Scaling", "Standardised"),
    ("Role of visits", "Weight"),
    ("Role of visits", "Measurement"),
]


@dataclass
class Made:
    """What the visitor did with one table."""

    option: str
    rows: int
    is_file: bool
    sheet: str | None = None
    reading: dict = field(default_factory=dict)
    choices: dict = field(default_factory=dict)
    k: int | None = None
    outcome: str | None = None
    names: set = field(default_factory=set)
    seen: dict = field(default_factory=dict)
    """The names on the cards, for each state since the last naming."""
    sweeps: dict = field(default_factory=dict)
    """The size of the last sweep that was started in each state."""

    @property
    def rows_read(self):
        return self.rows - bool(self.reading.get("Rows to leave out"))

    def state(self, k):
        return k, self.rows_read, *sorted(self.choices.items())


def points_in(figure):
    sizes = {"f8": 8, "f4": 4}
    return sum(len(base64.b64decode(t["x"]["bdata"])) // sizes[t["x"]["dtype"]] for t in figure)


class Walk(RuleBasedStateMachine):
    def __init__(self, page):
        super().__init__()
        self.page, self.made, self.now, self.count = page, {}, None, 0

    def arrive(self, rows, is_file=False, sheet=None):
        option = self.page.on("data").chosen("Data set")
        self.now = self.made.setdefault(rows, Made(option, rows, is_file, sheet))

    @property
    def k(self):
        return self.page.on("data").widget("number_input", "K").value

    @initialize(file=st.sampled_from(FILES), k=st.sampled_from([3, 4]))
    def begin_with_something_to_lose(self, file, k):
        self.upload(file)
        self.choose_k(k)
        self.name(0)
        self.choose_outcome(1)

    @rule(file=st.sampled_from(FILES))
    def upload(self, file):
        self.page.on("data").upload(file[0], csv(file[1]).encode())
        self.arrive(file[1], True)

    @rule(sheet=st.sampled_from(list(SHEETS)))
    def open_sheet(self, sheet):
        if not self.now.sheet:
            self.page.on("data").upload("regions.zip", archive())
        self.page.on("data").choose("Sheet", sheet)
        self.arrive(SHEETS[sheet], True, sheet)

    @rule(rows=st.sampled_from(DRAWINGS))
    def draw(self, rows):
        self.page.draw([[40 * (n % 3) + n % 5, n % 7 + n / 9] for n in range(rows)])
        self.arrive(rows)

    @rule(option=st.sampled_from(list(SETS)))
    def look_at_a_set(self, option):
        self.page.on("data").choose("Data set", option)
        self.arrive(SETS[option])

    @rule(data=st.data())
    def go_back_to_a_table(self, data):
        self.now = self.made[data.draw(st.sampled_from(list(self.made)))]
        self.page.on("data").set("selectbox", "Data set", self.now.option)

    @rule(content=st.sampled_from(REFUSED), where=st.sampled_from(["data", "watch"]))
    def be_refused(self, content, where):
        page = self.page.go(where).upload("bad.csv", content)
        assert "bad.csv: " in page.text
        if page.on("data").find("button", "Forget that file"):
            assert "rows" not in page.mounted and "why-k-chart" not in page.mounted
            page.click("Forget that file")

    @precondition(lambda self: self.now.is_file)
    @rule(reading=st.sampled_from(READINGS))
    def read_again(self, reading):
        self.page.on("data").set(*reading)
        self.now.reading[reading[1]] = reading[2]

    @precondition(lambda self: self.now.is_file)
    @rule()
    def read_wrongly_and_mend_it(self):
        self.page.on("data").set("text_input", "Header", "x")
        assert "must be row numbers" in self.page.text and "rows" not in self.page.mounted
        self.page.set("text_input", "Header", "2").set("text_input", "Header", "")

    @rule(choice=st.sampled_from(CHOICES))
    def choose(self, choice):
        if self.page.on("data").find("selectbox", choice[0]):
            self.page.choose(*choice)
            self.now.choices[choice[0]] = choice[1]

    @rule(k=st.integers(2, 5))
    def choose_k(self, k):
        if self.page.on("data").find("button", f"{k} groups"):
            self.page.click(f"{k} groups")
        elif self.k != k:
            self.page.set("number_input", "K", k)
        else:
            return
        self.now.k = k

    @rule(group=st.integers(0, 1))
    def name(self, group):
        self.count += 1
        self.now.names = (self.now.names - {self.page.names[group]}) | {f"Name {self.count}!"}
        self.page.name(group, f"Name {self.count}!")
        assert self.page.names[group] == f"Name {self.count}!"
        self.now.seen.clear()

    @rule(place=st.integers(0, 2))
    def choose_outcome(self, place):
        option = self.page.open_tab("Outcome").widget("selectbox", OUTCOME).options[place]
        if option != self.page.chosen(OUTCOME):
            self.page.choose(OUTCOME, option)
            self.now.outcome = option if place else None

    @rule()
    def sweep(self):
        self.count += 1
        state, page = self.now.state(self.k), self.page.go("tune")
        page.choose("Experiment", "Your own").choose("Upwards", "Nothing")
        page.set("number_input", "Values", 2).set("number_input", "Runs a cell", self.count)
        page.click("Start a new sweep")
        # Another state may have the same points, and then shows this sweep too.
        self.now.sweeps = {
            old: size for old, size in self.now.sweeps.items() if old[:2] != state[:2]
        }
        self.now.sweeps[state] = 2 * self.count

    @precondition(lambda self: self.now.sweeps)
    @rule(earlier=st.booleans())
    def apply_a_setting(self, earlier):
        page = self.page.go("tune")
        if earlier and (picker := page.find("selectbox", "On show")):
            title = self.now.option.partition(": ")[2]
            own = [option for option in picker.options if option.startswith(f"{title}, K")]
            page.set("selectbox", "On show", own[-1])
            self.now.sweeps.clear()
        if "These maps are stored" in page.text:  # none is about the table as it is now
            return
        self.check_tune()
        assert page.send(clicked={"x": 1, "y": 2}).page == "watch"

    @rule()
    def reload(self):
        self.page.reload()

    @invariant()
    def everything_is_there_and_is_whose_it_is_said_to_be(self):
        k = self.check_data()
        self.check_results(k)
        if size := self.now.sweeps.get(self.now.state(k)):
            assert f"of {size} runs" in self.page.go("tune").text
            assert f"with K = {k}" in self.page.text and "This map is" not in self.page.text

    def check_data(self):
        page, now = self.page.go("data"), self.now
        options = page.widget("selectbox", "Data set").options
        assert {made.option for made in self.made.values()} <= set(options)
        assert len({made.option for made in self.made.values()}) == len(self.made)
        assert page.chosen("Data set") == now.option
        assert now.option.endswith(page.text.splitlines()[0])
        assert re.search(rf"of {now.rows_read} \w+\.", page.text)
        clustered = int(re.search(r"(\d+) \w+ and \d+ columns? are clustered", page.text)[1])
        assert points_in(page.mounted["rows"]["figure"]["data"]) == clustered
        assert bool(page.find("selectbox", "Decimal mark")) == now.is_file
        for label, value in now.reading.items():
            assert (page.find("selectbox", label) or page.find("text_input", label)).value == value
        assert {label: page.chosen(label) for label in now.choices} == now.choices
        assert now.k in (None, self.k)
        return self.k

    def check_results(self, k):
        page, now = self.page.open_tab("Outcome"), self.now
        opening = page.text.partition(f"**{now.option.partition(': ')[2]}:** ")[2].splitlines()[0]
        assert re.search(rf"\b{now.rows_read} [a-z]+s\b|not checked yet", opening)
        assert len(page.names) == k
        assert page.names == now.seen.setdefault(now.state(k), page.names)
        given = {name for name in page.names if name.endswith("!")}
        assert given <= now.names
        assert all(name in page.text for name in now.names - given)
        is_named = f"“{now.outcome}” cannot be the outcome" in page.text
        assert page.chosen(OUTCOME) == (None if is_named else now.outcome)

    def check_tune(self):
        self.page.until("with K = ")
        title, k = re.search(r" on (.*), with K = (\d+)", self.page.text).groups()
        assert self.now.option.endswith(title)
        assert self.now.k in (None, int(k)) or "This map is" in self.page.text


@pytest.mark.slow
def test_no_walk_loses_anything_unannounced_or_shows_another_tables(open_dashboard):
    phases = [Phase.generate, *[Phase.shrink] * (MORE > 1)]
    how = settings(max_examples=3 * MORE, stateful_step_count=14, phases=phases)
    run_state_machine_as_test(lambda: Walk(open_dashboard()), settings=how)
