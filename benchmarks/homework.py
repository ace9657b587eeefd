"""Whether the exercises can be solved but not copied, and how marking fares.

python -m benchmarks.homework
"""

from __future__ import annotations

import csv
import resource
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path
from statistics import mean
from urllib.parse import urlencode

import numpy as np

from aco_core import cluster
from aco_core.homework.exercises import less_trust
from aco_core.homework.links import KEYS, HandIn
from aco_core.homework.tasks import Exercise, K, check, task_for
from aco_core.studies.scores import is_hit
from benchmarks.common import print_table, print_target

STUDENTS = [str(number) for number in np.random.RandomState(1).randint(10**6, 10**8, 50)]
COPIES = 10
"""So many others try each student's answer."""
GRIDS = {
    "roulette": np.arange(0, 6, 0.02),
    "trust": np.geomspace(0.2, 10, 36),
    "rescue": np.concatenate([np.arange(0.01, 0.1, 0.005), np.arange(0.1, 0.8, 0.01)]),
    "forgetting": np.arange(0.05, 1, 0.01),
    "units": np.geomspace(1e-6, 1e9, 46),
}
"""Values that a student might type. The search knows nothing of how a task was made."""


def passing(exercise: Exercise, student: str) -> list[float]:
    grid = [float(f"{value:.3g}") for value in GRIDS[exercise.name]]
    for value in grid:
        if check(exercise, student, value).reason.endswith("less trust is enough."):
            grid += [less_trust(value)] * (less_trust(value) not in grid)  # as the page advises
    return sorted(value for value in grid if check(exercise, student, value).passed)


def passes_without_a_trail(exercise: Exercise, student: str, answer: float) -> bool:
    task = task_for(exercise, student)
    blind = replace(task, params=replace(task.params, alpha=0))
    return exercise.judge(blind, 0 if exercise.setting.name == "alpha" else answer).passed


def study(exercise: Exercise) -> tuple[dict[str, float], list[object], bool]:
    """An answer for each student, a row of the table, and whether all is as it should be."""
    found = {student: passing(exercise, student) for student in STUDENTS}
    answers = {student: own[len(own) // 2] for student, own in found.items() if own}
    default = exercise.setting.default
    defaults = sum(check(exercise, student, default).passed for student in STUDENTS)
    no_trail = sum(passes_without_a_trail(exercise, *pair) for pair in answers.items())
    others = [STUDENTS[at - by] for at in range(len(STUDENTS)) for by in range(1, COPIES + 1)]
    lent = [answers.get(student, default) for student in STUDENTS for _ in range(COPIES)]
    copied = mean(check(exercise, *pair).passed for pair in zip(others, lent, strict=True))
    widest = max(Counter(value for own in found.values() for value in own).values())
    tasks = [task_for(exercise, student) for student in STUDENTS]
    are_best = all(is_hit(one.best_w, cluster(one.points, K, "bacok+").w) for one in tasks)
    row = [exercise.title, len(answers), defaults, no_trail, f"{copied:.0%}", widest]
    is_sound = len(answers) == len(STUDENTS) and not defaults and not no_trail and are_best
    return answers, row, is_sound and copied < 0.5


def link(student: str, answers: dict[str, float]) -> str:
    return f"http://localhost:8501/homework?{urlencode(HandIn(student, answers, {}).query())}"


def class_list(solved: dict[str, dict[str, float]]) -> list[tuple[str, str, str, str]]:
    """Eighty hand-ins: the student, their text, and the status and marks that they deserve."""
    links = {student: link(student, own) for student, own in solved.items()}
    rows = [(student, links[student], "marked", "5") for student in STUDENTS[:40]]
    for student in STUDENTS[40:]:
        rows.append((student, link(student, solved[student] | {"a3": 0, "a5": 250}), "marked", "3"))
    rows += [(student, links[student], "duplicate", "") for student in STUDENTS[:10]]
    rows += [
        (f"90{at}", links[student], "borrowed", "0") for at, student in enumerate(STUDENTS[:10])
    ]
    rows += [(f"91{at}", links[STUDENTS[0]][: 20 + 3 * at], "broken link", "0") for at in range(4)]
    rows += [
        (f"93{at}", link(f"93{at}", {"a1": 1.25})[: -7 - at], "cut link", "") for at in range(3)
    ]
    return rows + [(f"92{at}", "I ran out of time.", "no link", "0") for at in range(3)]


def time_marking(solved: dict[str, dict[str, float]]) -> None:
    rows = class_list(solved)
    with tempfile.TemporaryDirectory() as folder:
        source, out = Path(folder, "class.csv"), Path(folder, "marks.csv")
        with source.open("w", newline="") as file:
            texts = [
                (student, f"<p>{text.replace('&', '&amp;')}</p>") for student, text, *_ in rows
            ]
            csv.writer(file).writerows([("ID number", "Online text"), *texts])
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        command = [sys.executable, "-m", "aco_ui", "mark", str(source), "-o", str(out)]
        subprocess.run(command, check=True, capture_output=True)
        seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
        marked = list(csv.DictReader(out.read_text(encoding="utf-8-sig").splitlines()))
    right = sum(
        (one["status"], one["marks"]) == row[2:] for one, row in zip(marked, rows, strict=True)
    )
    print(f"{right} of {len(rows)} hand-ins marked rightly, in {seconds:.0f} s of processor time")
    print_target(f"within a minute of one core ({seconds / 60:.2f})", right == 80 and seconds < 60)


def main() -> None:
    answers, rows, sound = zip(*map(study, KEYS.values()), strict=True)
    headings = ["exercise", "solved", "default passes", "α = 0 passes", "copied answer passes"]
    print_table([*headings, "most students served by one value"], list(rows))
    print_target("all are solved, at the best W; defaults, α = 0 and most copies fail", all(sound))
    by_key = dict(zip(KEYS, answers, strict=True))
    time_marking({one: {key: own[one] for key, own in by_key.items()} for one in STUDENTS})


if __name__ == "__main__":
    main()
