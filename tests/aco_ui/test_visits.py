import gc
import logging
import weakref

import numpy as np
import pytest

from aco_core import analyse, limits
from aco_core.work.job import Job
from aco_ui.visit import server, tables
from aco_ui.visit.footprint import footprint
from aco_ui.visit.upload import Upload
from aco_ui.visit.visitor import Ending, Visitor
from aco_ui.visit.visits import RELOAD_SECONDS, Allowance, Visits
from aco_ui.visit.workspace import Workspace
from benchmarks.serving import wait_until

POINTS = [[1, 2], [2, 3], [8, 9], [9, 9], [5, 0]]


class World:
    """Visits with a clock and connections that the test controls."""

    def __init__(self, **allowance):
        self.now, self.connected = 0.0, set()
        self.visits = Visits(Allowance(**allowance), self.connected.__contains__, lambda: self.now)

    def come_and_go(self, megabytes=0):
        visitor = Visitor()
        visitor.workspace.upload = Upload(bytes(megabytes * limits.MB), "", "mine.csv", {})
        self.now += 1
        return self.visits.begin(f"session at {self.now}", visitor)

    def wait(self, seconds):
        self.now += seconds
        self.visits.review()

    def has(self, visit):
        return visit.session in self.visits.sessions()


def with_a_named_run():
    visitor = Visitor()
    tables.draw(visitor, POINTS)
    wait_until(lambda: not visitor.pending.is_under_way)
    tables.finish_analysis(visitor)
    wait_until(visitor.finished_run)
    visitor.workspace.rename(visitor.finished_run(), 0, "Regulars")
    return visitor


def test_half_an_hour_away_keeps_a_visit_and_longer_frees_it():
    world = World()
    visit = world.visits.begin("first", with_a_named_run())
    key, data = visit.key, weakref.ref(visit.visitor.spec.data)
    world.wait(31 * 60)
    assert world.visits.resume("second", key, False) is visit
    assert world.visits.held_by("first", key) is None
    world.connected.add("second")
    world.wait(3600)
    assert world.has(visit)

    world.connected.clear()
    world.wait(36 * 60)
    del visit
    gc.collect()
    assert data() is None
    after = world.visits.resume("third", key, False)
    assert (after.visitor.ending, after.replaces) == (Ending.EXPIRED, key) and after.key != key


def test_a_key_from_before_a_restart_is_told_apart():
    key = World().come_and_go().key
    assert len(key) > 40
    assert World().visits.resume("s", key, False).visitor.ending is Ending.RESTARTED


def test_a_hundred_abandoned_visits_stay_within_the_budget_and_the_oldest_go():
    world = World(megabytes=25)
    present = world.come_and_go(30)
    world.connected.add(present.session)
    left = [world.come_and_go(2) for _ in range(100)]
    world.wait(RELOAD_SECONDS + 1)
    assert [visit for visit in left if world.has(visit)] == left[-12:]
    assert world.has(present)


def test_a_visit_larger_than_the_budget_survives_a_reload_and_displaces_nobody():
    world = World(megabytes=5)
    small, large = world.come_and_go(1), world.come_and_go(8)
    world.wait(RELOAD_SECONDS - 2)
    assert world.has(large)
    world.wait(5)
    assert world.has(small) and not world.has(large)


def test_work_pauses_while_its_visitor_is_away():
    world, turns = World(), []
    visit = world.come_and_go()
    world.wait(1)
    job = Job(turns.append(turn) for turn in range(3))
    visit.visitor.work.want("test", [job])
    other = Visitor()
    other.work.finish("test", iter([None] * 3))
    assert not turns
    world.visits.resume("back", visit.key, False)
    wait_until(lambda: job.done)
    assert turns == [0, 1, 2]


def test_a_duplicated_tab_gets_a_copy_and_a_crashed_one_its_own_visit():
    world = World()
    visit = world.visits.begin("first", with_a_named_run())
    world.connected.add("first")
    copy = world.visits.resume("second", visit.key, True).visitor
    assert copy.finished_run().names[0] == "Regulars"
    copy.workspace.rename(copy.finished_run(), 0, "Others")
    copy.switch_to("iris")
    assert world.visits.held_by("first", visit.key).visitor.finished_run().names[0] == "Regulars"
    world.connected.clear()
    assert world.visits.resume("third", visit.key, True) is visit


def test_names_and_settings_come_back_with_their_table():
    visitor = with_a_named_run()
    visitor.set_spec(visitor.spec.restarted(alpha=0.5))
    own = visitor.workspace.key, visitor.spec
    visitor.switch_to("iris")
    visitor.set_spec(visitor.spec.restarted(alpha=2.0))
    wait_until(visitor.finished_run)
    assert visitor.finished_run().names[0] == "Group 1"
    visitor.switch_to(own[0])
    assert visitor.spec == own[1]
    wait_until(visitor.finished_run)
    assert visitor.finished_run().names[0] == "Regulars"


def test_the_footprint_counts_each_buffer_once_wherever_it_is_held():
    array = np.zeros(limits.MB)

    def paused(held):
        yield

    holders = [array[:10], lambda: array, paused(array), {"a": (array,)}]
    for holder in (*holders, holders):
        assert footprint(holder) == pytest.approx(array.nbytes, rel=0.01)


def test_the_footprint_of_a_run_counts_its_file_and_its_text():
    content = "x,y,note\n" + "".join(f"{n % 9},{n % 2},{n}{'w' * 9000}\n" for n in range(200))
    visitor = Visitor()
    visitor.use(Workspace.of_saved("key", analyse(content.encode(), k=2)))
    assert 2 <= footprint(visitor) / len(content) < 2.5


def test_the_allowance_is_read_from_the_environment(monkeypatch, caplog):
    monkeypatch.setenv("ACO_ABSENT_MB", "250")
    monkeypatch.setenv("ACO_ABSENT_MINUTES", "an hour")
    assert server.allowance_from_environment() == Allowance(megabytes=250)
    assert "ACO_ABSENT_MINUTES must be a number" in caplog.text


def test_the_watch_goes_on_after_an_error(monkeypatch, caplog):
    outcomes = [KeyboardInterrupt, KeyError, KeyError]

    def tidy():
        raise outcomes.pop()

    monkeypatch.setattr(server, "CHECK_SECONDS", 0)
    watcher = server.Server()
    monkeypatch.setattr(watcher, "tidy", tidy)
    with pytest.raises(KeyboardInterrupt):
        watcher.keep_watch()
    assert [record.levelno for record in caplog.records] == [logging.ERROR]
