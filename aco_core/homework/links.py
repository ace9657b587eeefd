"""A student's number and answers as the query of a link, and back."""

from __future__ import annotations

import html
import re
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import parse_qsl, unquote

from aco_core.engine.settings import Setting
from aco_core.errors import InputError
from aco_core.homework.exercises import EXERCISES
from aco_core.phrases import number_text, quoted

STUDENT = "student"
END = "end"
"""The last key of a link. Without it, the link was cut off."""
LONGEST = 32
KEYS = {f"a{number}": exercise for number, exercise in enumerate(EXERCISES, 1)}
_PAIRS = r"(?:[a-z0-9_]+=[a-z0-9%.+_-]*&)"
_WHOLE = re.compile(f"{_PAIRS}+?{END}=1")
_CUT = re.compile(f"{_PAIRS}*(?:{STUDENT}=[a-z0-9%.+_-]*|a\\d=[0-9.e+-]*[0-9])?")
_WRAPPING = re.compile(r"<w?br ?/?>|</?p>|[\s>\u00ad\u200b]")
_LONGEST_QUERY = 500


def queries_in(text: str) -> list[dict[str, str]]:
    """Those of homework links, also within HTML or a mail filter's own link, or wrapped.

    >>> queries_in('<p>http://x/homework?student=7&amp;a1=2.<br>5&amp;end=1Thanks</p>')
    [{'student': '7', 'a1': '2.5', 'end': '1'}]
    """
    text = html.unescape(text).lower()
    text = text if f"{STUDENT}=" in text else unquote(text)
    found = []
    for after in text.split("?")[1:]:
        after = after[:_LONGEST_QUERY]
        match = _WHOLE.match(_WRAPPING.sub("", after)) or _CUT.match(after)
        query = dict(parse_qsl(match[0], True)) if match else {}
        found += [query] * (STUDENT in query and query not in found)
    return found


def is_same_student(one: str, other: str) -> bool:
    """Some put a letter before their number, and some leave it out.

    >>> is_same_student("s0123", "123"), is_same_student("ab123", "cd123")
    (True, False)
    """
    short, long = sorted((one, other), key=len)
    return one == other or (short.isdigit() and bool(re.fullmatch(f"[a-z]+0*{short}", long)))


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


def typed_number(text: str, setting: Setting) -> float:
    """As people write it. A comma groups thousands if that gives a possible value.

    >>> alpha, q = KEYS["a1"].setting, KEYS["a5"].setting
    >>> [typed_number(*pair) for pair in (("2,500", alpha), ("2,500", q), ("0,125", q), ("5%", q))]
    [2.5, 2500.0, 0.125, 0.05]
    """
    plain = "".join(text.split())
    is_grouped = re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?", plain)
    for reading in [plain.replace(",", "")] * bool(is_grouped) + [plain.replace(",", ".")]:
        with suppress(InputError):
            return float(setting.parse(re.sub("%$", "e-2", reading)))
    span = f"from {setting.low:g} to {setting.high:g}"
    raise InputError(
        f"{setting.short} must be a number {span}, and {quoted(text.strip())} is none."
    )


class HandIn(NamedTuple):
    student: str
    answers: dict[str, float]
    """By the keys of KEYS."""
    faults: dict[str, str]
    """Why an answer could not be read."""
    is_whole: bool = True

    @classmethod
    def of(cls, query: Mapping[str, str]) -> HandIn:
        """Nothing else in a link counts: all other settings are the exercises' own."""
        hand_in = cls(student_number(query.get(STUDENT, "")), {}, {}, END in query)
        for key in (key for key in KEYS if key in query):
            try:
                hand_in.answers[key] = KEYS[key].setting.parse(query[key])
            except InputError as error:
                hand_in.faults[key] = str(error)
        return hand_in

    def query(self) -> dict[str, str]:
        answers = {key: number_text(one) for key, one in sorted(self.answers.items())}
        return {STUDENT: self.student, **answers, END: "1"}
