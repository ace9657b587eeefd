"""A column's side or value in a few words, as names and traits use them."""

from __future__ import annotations

import re
from collections.abc import Sequence

from aco_core.phrases import one_line, quoted
from aco_core.preparation.answers import is_no, is_yes
from aco_core.preparation.entities import RECENCY
from aco_core.results.describing.labels import Label
from aco_core.results.describing.series import compass_of

_AGE = re.compile(r"(?i)age( in)?( years)?")
_BIRTH = re.compile(r"(?i)year (of )?birth|birth ?year|born")
_ADJECTIVE = re.compile(
    r"\w+([^aeot]y|ive|ed|ful|ous|[ai]ble|ening|usting|ient|tant)"
    r"|cheap|tasty|fast|fresh|rude|safe|new|free|fair|clean|ok|okay|good|bad"
)
_NOUN_ALL_THE_SAME = re.compile(r"family|delivery|library|history|allergy|\w+ery|\w*(feed|speed)")
_WHO_OR_WHAT_IS = re.compile(r"(?i)(is|has|was|can|owns?|uses?) .*|.*(er|or|ist|zen|dent)")
_DEGREES = frozenset(
    re.findall(r"\w+", "strongly somewhat very fairly slightly extremely completely quite")
)
_DIMENSIONS = {
    "length": ("short", "long"),
    "width": ("narrow", "wide"),
    "depth": ("shallow", "deep"),
}


def high_or_low(column: str, label: Label, high: bool) -> str:
    """
    >>> names = "spend", "bill depth", "orders", "tenure"
    >>> [high_or_low("", Label(name, is_count=name == "orders"), False) for name in names]
    ['low spend', 'shallow bill', 'few orders', 'short tenure']
    """
    text = label.text
    thing, _, last = text.rpartition(" ")
    if compass := compass_of(column):
        return compass[high]
    if column == RECENCY:
        return "long absent" if high else "recently active"
    if _AGE.fullmatch(text) or _BIRTH.fullmatch(text):
        return "older" if high == bool(_AGE.fullmatch(text)) else "younger"
    if label.is_phrase:
        return graded(label, "high" if high else "low")
    if thing and last in _DIMENSIONS:
        return f"{_DIMENSIONS[last][high]} {thing}"
    sides = ("short", "long") if last in ("tenure", "duration") else ("low", "high")
    return f"{(('few', 'many') if label.is_count else sides)[high]} {text}"


def graded(label: Label, grade: str) -> str:
    return f"{label.text}: {grade}" if label.is_phrase else f"{grade} {label.text}"


def higher_or_lower(label: Label, higher: bool, much: bool) -> str:
    thing, _, last = label.text.rpartition(" ")
    if _AGE.fullmatch(label.text):
        return "much " * much + ("older" if higher else "younger")
    if thing and last in _DIMENSIONS and not label.is_phrase:
        return f"{'much ' * much}{_DIMENSIONS[last][higher].removesuffix('e')}er {thing}"
    if label.is_count:
        return f"{'far ' * much}{'more' if higher else 'fewer'} {label.text}"
    return graded(label, "much " * much + ("higher" if higher else "lower"))


def says_yes(level: str) -> bool | None:
    """Also for "Yes, often" and "No, never". None for any other answer."""
    head = level.partition(",")[0]
    return True if is_yes(head) else False if is_no(head) else None


def are_yes_and_no(levels: tuple[str, ...]) -> bool:
    return {*map(says_yes, levels)} == {True, False}


def with_levels(label: Label, levels: tuple[str, ...], wanted: list[str]) -> str:
    """Of a category with these `levels`, the rows that have one of those `wanted`.

    >>> [with_levels(Label(t), ("No", "Yes"), ["No"]) for t in ("cheap", "garden", "smoker")]
    ['not cheap', 'no garden', 'smoker: no']
    >>> with_levels(Label("contract"), ("Monthly", "Yearly"), ["Monthly"])
    'Monthly contract'
    """
    text, level = label.text, one_line(wanted[0], 30)
    if are_yes_and_no(levels) and len(wanted) == [*map(says_yes, levels)].count(says_yes(level)):
        if _is_adjective(text) and text.split()[1:2] == ["to"]:  # it is not they who are rude
            return f"{'do not ' * (not says_yes(level))}find it {text}"
        if not says_yes(level):
            return _denied(label)
        return f"{text}: yes" if label.is_phrase and not _is_adjective(text) else text
    if level.lower() in ("no", "none") and not label.is_phrase:
        return _denied(label)
    if level.lower().startswith("no ") and len(level.split()) > 2:  # "No internet service"
        return f"n{level[1:]}"
    is_word = len(level.split()) <= 2 and sum(map(str.isalpha, level)) > 2
    if is_word and len(text.split()) <= 2 and not label.is_phrase and says_yes(level) is None:
        return (
            level
            if text.lower() in (*level.lower().split(), "sex", "gender")
            else f"{level} {text}"
        )
    return f"{text}: {level}"


def common_end(answers: Sequence[str]) -> str:
    """
    >>> common_end(["Agree", "Strongly agree"])
    'agree'
    >>> common_end(["Neither agree nor disagree", "Disagree"])
    ''
    """
    words = [answer.lower().split() for answer in answers]
    are_degrees = all(own and not {*own[:-1]} - _DEGREES for own in words)
    return words[0][-1] if words[1:] and are_degrees and len({w[-1] for w in words}) == 1 else ""


def with_range(label: Label, answers: list[str], is_top: bool) -> str:
    """Of ordered answers, those at one end."""
    if end := common_end(answers):
        return f"{label.text}: {end}"
    if len(answers) < 3:
        return f"{label.text}: {' or '.join(map(quoted, answers))}"
    end = f"{quoted(answers[0])} or above" if is_top else f"{quoted(answers[-1])} or below"
    return f"{label.text}: {end}"


def _is_adjective(text: str) -> bool:
    first, second, *_ = [*text.lower().split(), "to"]
    is_alone = second in ("to", "with", "about")
    return (
        is_alone and bool(_ADJECTIVE.fullmatch(first)) and not _NOUN_ALL_THE_SAME.fullmatch(first)
    )


def _denied(label: Label) -> str:
    if _is_adjective(label.text):
        return f"not {label.text}"
    is_noun = not (label.is_phrase or ":" in label.text or _WHO_OR_WHAT_IS.fullmatch(label.text))
    return f"no {label.text}" if is_noun else f"{label.text}: no"
