"""A student's number and answers as the query of a link, and back."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

from aco_core.errors import InputError
from aco_core.homework.exercises import EXERCISES
from aco_core.phrases import quoted

STUDENT = "student"
LONGEST = 32
KEYS = {f"a{number}": exercise for number, exercise in enumerate(EXERCISES, 1)}


def student_number(text: str) -> str:
    """Without what people and spreadsheets spell in different ways.

    >>> student_number(" 0012-345 "), student_number("S 12")
    ('12345', 's12')
    """
    plain = re.sub(r"[\s./_-]", "", unicodedata.normalize("NFKC", text)).lower()
    if not re.fullmatch(rf"[a-z0-9]{{1,{LONGEST}}}", plain):
        rule = f"A student number has 1 to {LONGEST} digits or letters from A to Z"
        raise InputError(f"{rule}; got {quoted(text)}.")
    return plain.lstrip("0") or "0" if plain.isdigit() else plain


class HandIn(NamedTuple):
    student: str
    answers: dict[str, float]
    """By the keys of KEYS."""
    faults: dict[str, str]
    """Why an answer could not be read."""

    @classmethod
    def of(cls, query: Mapping[str, str]) -> HandIn:
        """Nothing else in a link counts: all other settings are the exercises' own."""
        hand_in = cls(student_number(query.get(STUDENT, "")), {}, {})
        for key in (key for key in KEYS if key in query):
            try:
                hand_in.answers[key] = KEYS[key].setting.parse(query[key])
            except InputError as error:
                hand_in.faults[key] = str(error)
        return hand_in

    def query(self) -> dict[str, str]:
        answers = sorted(self.answers.items())
        return {STUDENT: self.student} | {key: repr(one).removesuffix(".0") for key, one in answers}
