"""Rerunning hand-ins. A link is only read, for a student number and five numbers."""

from __future__ import annotations

import time
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum

import pandas as pd

from aco_core.errors import InputError
from aco_core.homework.links import KEYS, HandIn, is_same_student
from aco_core.homework.submissions import Submission
from aco_core.homework.tasks import Check, check
from aco_core.phrases import counted, listed
from aco_core.results.exports import unused_name

SECONDS = 30
SUSPICIOUSLY_MANY = 3
"""So many equal answers are no chance."""


class Status(StrEnum):
    MARKED = "marked"
    DUPLICATE = "duplicate"
    BORROWED = "borrowed"
    WRONG_NUMBER = "wrong number"
    UNCLEAR = "owner unclear"
    CUT = "cut link"
    BROKEN = "broken link"
    MISSING = "no link"
    OUT_OF_TIME = "out of time"


@dataclass(eq=False)
class Mark:
    submission: Submission
    status: Status = Status.MARKED
    hand_in: HandIn | None = None
    checks: dict[str, Check] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)

    @property
    def passed(self) -> int:
        return sum(one.passed for one in self.checks.values())

    @property
    def marks(self) -> int | None:
        """None where another line counts, or the teacher has to decide."""
        if self.status in (Status.BORROWED, Status.BROKEN, Status.MISSING):
            return 0
        return self.passed if self.status is Status.MARKED else None

    @property
    def worth(self) -> str:
        return f"It passes {counted(self.passed, 'exercise')}."

    @property
    def reason(self) -> str:
        failed = [
            f"Exercise {key[1:]}: {one.reason}"
            for key, one in self.checks.items()
            if not one.passed
        ]
        return " ".join(self.remarks + failed * (self.status is Status.MARKED))

    def set(self, status: Status, remark: str) -> Mark:
        self.status = status
        self.remarks.append(remark)
        return self


def _check(hand_in: HandIn, key: str) -> Check:
    if key not in hand_in.answers:
        return Check(False, hand_in.faults.get(key, "No answer."))
    answer = hand_in.answers[key]
    found = check(KEYS[key], hand_in.student, answer)
    return found._replace(reason=f"{KEYS[key].setting.stated(answer)}. {found.reason}")


def mark_one(submission: Submission, seconds: float = SECONDS) -> Mark:
    """Of several links with the student's number, each exercise counts where it is passed."""
    mark, deadline = Mark(submission), time.monotonic() + seconds
    hand_ins, fault = [], "It is no homework link: it has no student number."
    for query in submission.queries:
        try:
            hand_ins.append(HandIn.of(query))
        except InputError as error:
            fault = str(error)
    if not hand_ins:
        has_link = submission.has_link
        return mark.set(*(Status.BROKEN, fault) if has_link else (Status.MISSING, "No link."))
    number = submission.number
    own = [one for one in hand_ins if number and is_same_student(one.student, number)]
    mark.hand_in = max(own or hand_ins, key=lambda one: one.is_whole)
    for hand_in in own or [one for one in hand_ins if one.student == mark.hand_in.student]:
        for key in KEYS:
            if time.monotonic() > deadline:
                return mark.set(Status.OUT_OF_TIME, f"It took more than {seconds:g} seconds.")
            if key not in mark.checks or (not mark.checks[key].passed and key in hand_in.answers):
                mark.checks[key] = _check(hand_in, key)
    # A link without any answer may have been cut within its number.
    is_own = own or not number or not mark.hand_in.answers
    if is_own and not mark.hand_in.is_whole and mark.passed < len(KEYS):
        mark.set(Status.CUT, f"The link was cut off, so ask for it again. {mark.worth}")
    elif number and not own:
        made_for = f"The link was made for {mark.hand_in.student}, not for {number}."
        mark.set(Status.WRONG_NUMBER, f"{made_for} {mark.worth}")
    elif not number and len({one.student for one in hand_ins if one.is_whole}) > 1:
        mark.set(Status.UNCLEAR, f"Its links have different student numbers. {mark.worth}")
    return mark


def cross_check(marks: list[Mark]) -> None:
    """What only the whole list can show."""
    _name_the_lenders(marks)
    _flag_unclear_owners(marks)
    _count_each_student_once(marks)
    _note_equal_answers(marks)


def _lines(marks: Iterable[Mark]) -> str:
    return listed([mark.submission.place for mark in marks])


def _groups(keyed: Iterable[tuple[object, Mark]]) -> list[list[Mark]]:
    """Of two or more marks with one key."""
    groups = defaultdict(list)
    for key, mark in keyed:
        groups[key].append(mark)
    return [group for key, group in groups.items() if key and len(group) > 1]


def _name_the_lenders(marks: list[Mark]) -> None:
    for mark in marks:
        if mark.status is Status.WRONG_NUMBER and mark.hand_in:
            student = mark.hand_in.student
            owners = [m for m in marks if is_same_student(m.submission.number or "", student)]
            if owners:
                mark.set(Status.BORROWED, f"That is the student of {_lines(owners)}.")
            else:
                mark.remarks.append("Nobody in the list has that number; it may be mistyped.")


def _flag_unclear_owners(marks: list[Mark]) -> None:
    """A borrower may type the lender's number too, or the list may have no numbers."""
    valid = [
        (mark.hand_in.student, mark.submission.name.casefold(), mark)
        for mark in marks
        if mark.hand_in and mark.status is Status.MARKED
    ]
    for student, name, mark in valid:
        number = mark.submission.number
        # Against a row without a number, the list's own number decides.
        rivals = [
            other
            for other_student, other_name, other in valid
            if name and other_name and (other.submission.number or not number)
            if (other_student == student and other_name != name)
            or (other_student != student and other_name == name and not number)
        ]
        if rivals:
            fact = f"Its name and student number do not fit those of {_lines(rivals)}."
            mark.set(Status.UNCLEAR, f"{fact} {mark.worth}")


def _count_each_student_once(marks: list[Mark]) -> None:
    def owner(mark: Mark) -> str | None:
        if mark.status is Status.UNCLEAR:
            return None
        own = mark.hand_in if mark.status in (Status.MARKED, Status.CUT) else None
        return mark.submission.number or (own and own.student)

    for group in _groups((owner(mark), mark) for mark in marks):
        best = max(
            group, key=lambda mark: (mark.status is Status.MARKED, mark.marks is None, mark.passed)
        )
        for mark in (mark for mark in group if mark is not best):
            mark.set(Status.DUPLICATE, f"The same student's {_lines([best])} counts instead.")


def _note_equal_answers(marks: list[Mark]) -> None:
    answers = [
        (tuple(mark.hand_in.answers.items()), mark)
        for mark in marks
        if mark.status is Status.MARKED and mark.hand_in
        if len(mark.hand_in.answers) >= SUSPICIOUSLY_MANY
    ]
    for group in _groups(answers):
        for mark in group:
            others = _lines(other for other in group if other is not mark)
            mark.remarks.append(f"All its answers are also those of {others}.")


def marks_table(marks: list[Mark]) -> pd.DataFrame:
    """A row for each hand-in, with the list's own columns except the links."""

    def outcome(mark: Mark, key: str) -> str:
        if mark.status is not Status.MARKED:
            return ""
        return "pass" if mark.checks[key].passed else "fail"

    ours = {
        "marks": pd.array([mark.marks for mark in marks], "Int64"),
        "status": [str(mark.status) for mark in marks],
        "number in link": [mark.hand_in.student if mark.hand_in else "" for mark in marks],
        **{f"exercise {key[1:]}": [outcome(mark, key) for mark in marks] for key in KEYS},
        "reason": [mark.reason for mark in marks],
    }
    rows = [mark.submission for mark in marks]
    theirs = pd.DataFrame([row.cells for row in rows], range(len(rows))).fillna("")
    places = {"sheet": [row.sheet for row in rows]} if rows[0].sheet else {}
    first = pd.DataFrame(places | {"line": [row.line for row in rows]})
    first, last = (
        one.rename(columns=lambda name: unused_name(name, theirs))
        for one in (first, pd.DataFrame(ours))
    )
    return pd.concat([first, theirs, last], axis=1)
