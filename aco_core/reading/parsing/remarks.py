"""What parsing assumed about a column, and the notes that say so: one for each kind."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from enum import Enum
from typing import NamedTuple

from aco_core.phrases import listed, names, quoted

MOST_EXAMPLES = 3


class Topic(Enum):
    """Each value is the note's wording, which holds for one column and for several."""

    BOTH_WAYS = (
        "{columns} can be read both ways: took {taken}. Set the decimal mark to change that."
    )
    BOTH_MARKS = "Found both decimal points and commas in {columns}, and read both."
    UNIT = "Read {columns} without the unit: took {taken}."
    CONVERTED = "Converted the mixed units in {columns}: took {taken}."
    PARTLY_UNIT = "Only some cells of {columns} have a unit; all were taken to share it: {cells}."
    MAGNITUDE = "Multiplied out the thousands and millions in {columns}: took {taken}."
    SIGN = "Read the letters in {columns} as signs, with S, W and DR below zero: took {taken}."
    DASH = "Read the accountant's dash in {columns} as zero: took {taken}."
    BOUND = "Read the limits in {columns} as values: took {taken}."
    FLAG = "Ignored the flags after the numbers in {columns}: took {taken}."
    DURATION = "Read {columns} as lengths of time, in seconds: took {taken}."
    INCHES = "Read {columns} as feet and inches, in inches: took {taken}."
    TRUTH = "Read true as 1 and false as 0 in {columns}."
    STRAYS = "In {columns}, counted as missing: {cells}."
    NON_DETECT = "In {columns}, some cells have no measured number: {cells}."
    MIXED_UNITS = "Read {columns} as text, for units that cannot be converted: {cells}."
    TIME_OF_DAY = "Read {columns} as times of day. For lengths of time, set the type to number."
    CODE = "Read {columns} as codes, such as {first}. For amounts, set the type to number."
    CODE_LIST = "Read {columns} as lists of codes. For decimals, set the type to number."
    MANY_WORDS = "Read {columns} as text, as too many cells are no numbers: {cells}."


class Example(NamedTuple):
    row: int
    text: str
    value: str = ""


class Remark(NamedTuple):
    topic: Topic
    column: str
    examples: tuple[Example, ...] = ()
    cells: int = 0
    """How many cells the examples stand for."""


def notes_of(remarks: Iterable[Remark], where: Callable[[int], str]) -> list[str]:
    """`where` names a row of the table."""
    by_topic: dict[Topic, list[Remark]] = defaultdict(list)
    for remark in remarks:
        by_topic[remark.topic].append(remark)
    return [_note(topic, by_topic[topic], where) for topic in Topic if topic in by_topic]


def _note(topic: Topic, remarks: list[Remark], where: Callable[[int], str]) -> str:
    examples = [(remark.column, example) for remark in remarks for example in remark.examples]
    examples = examples[:MOST_EXAMPLES]
    cells = [
        f"{quoted(text)} in {where(row)}" + (f" of {quoted(column)}" if len(remarks) > 1 else "")
        for column, (row, text, _) in examples
    ]
    if (more := sum(remark.cells for remark in remarks) - len(cells)) > 0:
        cells.append(f"{more:,} more")
    spell = str if topic is Topic.BOTH_WAYS else quoted
    taken = list(dict.fromkeys(f"{spell(text)} as {value}" for _, (_, text, value) in examples))
    shown = 2 if topic in (Topic.BOUND, Topic.MAGNITUDE, Topic.CONVERTED) else 1
    return topic.value.format(
        columns=names([remark.column for remark in remarks]),
        cells=listed(cells),
        first=quoted(examples[0][1].text) if examples else "",
        taken=listed(taken[:shown]),
    )
