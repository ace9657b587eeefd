"""benchmarks/homework.py searches all exercises of fifty students. Here are two, as handed in."""

import math
from dataclasses import replace

import pytest

from aco_core import InputError, cluster
from aco_core.homework.links import KEYS, HandIn
from aco_core.homework.tasks import check, task_for

SOLVED = {
    "1234567": {"a1": 2.17, "a2": 2.7, "a3": 0.16, "a4": 0.3, "a5": 2.15e6},
    "7654321": {"a1": 1.31, "a2": 1.2, "a3": 0.3, "a4": 0.18, "a5": 1e8},
}
"""Links with these are out there, so they must go on passing."""


@pytest.mark.parametrize("key", KEYS)
def test_an_answer_passes_for_its_student_alone_and_only_with_a_trail(key):
    exercise = KEYS[key]
    for (student, own), other in zip(SOLVED.items(), reversed(SOLVED), strict=True):
        assert check(exercise, student, own[key]).passed
        assert not check(exercise, other, own[key]).passed
        assert not check(exercise, student, exercise.setting.default).passed
    task = task_for(exercise, student)
    without = replace(task, params=replace(task.params, alpha=0))
    assert not exercise.judge(without, own[key] * (exercise.setting.name != "alpha")).passed
    assert cluster(task.points, 10, "bacok+").w == pytest.approx(task.best_w)
    assert "{" not in exercise.wording(task)


@pytest.mark.parametrize("key", KEYS)
def test_the_ends_of_a_range_fail_with_a_reason(key):
    setting = KEYS[key].setting
    for answer in (setting.low, setting.high):
        found = check(KEYS[key], "1234567", answer)
        assert not found.passed and any(map(str.isdigit, found.reason))


def test_the_roulette_is_solved_by_the_formula_on_the_numbers_of_its_text():
    text = KEYS["a1"].wording(task_for(KEYS["a1"], "1234567"))
    for given in ("Γ = 5.4 and d = 0.8.", "Γ = 77 and d = 18.", "β = 1.5", "75%"):
        assert given in text
    alpha = (math.log(75 / 25) + 1.5 * math.log(18 / 0.8)) / math.log(77 / 5.4)
    assert check(KEYS["a1"], "1234567", alpha).reason == f"The exact value is {alpha:.3f}."
    assert not check(KEYS["a1"], "1234567", alpha + 0.03).passed


def test_more_trust_than_is_needed_fails():
    found = check(KEYS["a2"], "7654321", 2)
    assert not found.passed and found.reason.endswith("so less trust is enough.")


def test_a_link_gives_numbers_and_nothing_else():
    query = {"student": " 01234-567", "a5": "3e-05", "a1": "nan", "beta": "6", "algorithm": "x.py"}
    hand_in = HandIn.of(query)
    assert hand_in.query() == {"student": "1234567", "a5": "3e-05", "end": "1"}
    assert "from 0 to 10; got nan" in hand_in.faults["a1"]
    for bad in ("", "<b>", "9" * 33):
        with pytest.raises(InputError, match="A student number has"):
            HandIn.of({"student": bad})
