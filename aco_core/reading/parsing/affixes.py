"""What stands before and after a number: a sign, a bound, a currency, a unit or a flag."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from aco_core.reading.parsing.remarks import Topic
from aco_core.tables.units import Unit, currency_of, magnitude_of, unit_of

_UNKNOWN = "?"
_BOUND = re.compile(r"(<=|>=|[<>≤≥~≈]|ca\.|approx\.)\s*")
_FOOTNOTE = re.compile(r"\s*([*†‡]+|\([a-z]{1,2}\)|\[\w{1,3}\])$|^[¹²³⁴⁾]+$")
_STATUS_LETTERS = re.compile(r"(?=.{1,3}$)b?c?d?e?f?i?m?n?p?r?s?u?z?")
"""As statistical offices mark a break, an estimate or a provisional figure."""
_QUALIFIERS = re.compile("[UJ][JBD]?|B")
"""As laboratories mark a value that is undetected, estimated, or also found in the blank."""
_GLUED_FLAGS = ("b", "e", "p", "r")
_OTHER_UNIT = re.compile(r"[^\W\d_]+\.?|°[NSEW]|[^\W\d_]*°?[^\W\d_]*[²³]?(/[\w.²³]+)+|per \w+")
_REST_OF_A_DATE = re.compile(r"/\w+/\d.*|/(19|20)\d\d")
_NO_UNIT = re.compile(
    r"(?i)st|nd|rd|th|[ap]\.?m\.?|uhr|(jan|feb|apr|jun|jul|aug|sep|oct|okt|nov|dec|dez)\w*\.?"
    r"|mar|march|märz|may|mai"
)


class Affix(NamedTuple):
    negative: bool = False
    bounded: bool = False
    footnoted: bool = False
    currency: str | None = None
    tail: str = ""
    """What follows the number and is none of the above. Its column decides what it means."""
    attached: bool = False

    @property
    def may_be_flag(self) -> bool:
        known = len(self.tail) > 1 and (unit_of(self.tail) or magnitude_of(self.tail))
        return not (self.attached or known) and bool(_STATUS_LETTERS.fullmatch(self.tail))

    @property
    def is_known(self) -> bool:
        """A lone letter after a blank may as well be the next cell."""
        tail = self.tail
        if len(tail) == 1 and tail.isalpha() and not self.attached:
            return False
        return not tail or bool(unit_of(tail) or magnitude_of(tail))


@lru_cache(maxsize=4096)
def affix_of(before: str, after: str) -> Affix | None:
    """None if a number between these is no number, as in A1 or 18-24."""
    before, tail = before.strip(), after.strip()
    if bound := _BOUND.match(before):
        before = before[bound.end() :]
    bounded, tail = bool(bound) or "+" in (tail[:1], tail[-1:]), tail.strip("+ ")
    tail, footnoted = _FOOTNOTE.subn("", tail)
    signs = re.findall("[-−–+(]", before)
    if signs == ["("] and ")" in tail:
        tail = tail.replace(")", "", 1).strip()
    elif "(" in signs or len(signs) > 1:
        return None
    elif not signs and tail[:1] == "-" and (tail == "-" or currency_of(tail[1:].strip())):
        signs, tail = ["-"], tail[1:].strip()
    prefix = re.sub("[-−–+(]", "", before).strip()
    currency = currency_of(prefix)
    if prefix and not currency and not (prefix == "%" and not tail):
        return None
    tail = "%" if prefix == "%" else tail
    for at in range(len(tail)):  # "EUR", "Mio. EUR" or "k€"
        rest, named = tail[:at].strip(), currency_of(tail[at:].strip())
        if named and (not rest or magnitude_of(rest)) and not unit_of(tail):
            currency, tail = named, rest
            break
    tail = re.sub(r"^[°º]\s*(?=[NSEW]$)", "°", tail)
    if _REST_OF_A_DATE.fullmatch(tail):  # within one month, it is the same in every cell
        return None
    if not (not tail or unit_of(tail) or _OTHER_UNIT.fullmatch(tail)) or _NO_UNIT.fullmatch(tail):
        return None
    attached = not after[:1].isspace()
    return Affix(signs not in ([], ["+"]), bounded, bool(footnoted), currency, tail, attached)


class Meaning(NamedTuple):
    """The cell's value is its digits times `factor`, plus `shift`."""

    factor: float
    shift: float = 0.0
    topics: tuple[Topic, ...] = ()
    unit: Unit | None = None
    unit_name: str = ""


def meanings_of(
    affixes: Sequence[Affix | None], counts: Sequence[int], fractions: bool
) -> list[Meaning | None]:
    """For all the affixes of one column, and how many cells have each. None is a word.

    Units are converted to the commonest one. Those of another kind keep theirs. Among
    `fractions`, the b of 12.5b is a flag; among whole numbers it may be part of a house number.
    """
    context = _Context.of([affix for affix in affixes if affix], fractions)
    meanings = [affix and _meaning(affix, context) for affix in affixes]
    meanings = _without_stray_words(meanings, counts)
    units: Counter[tuple[Unit, str]] = Counter()
    kinds: Counter[str] = Counter()
    for meaning, count in zip(meanings, counts, strict=True):
        if meaning and meaning.unit:
            units[meaning.unit, meaning.unit_name] += count
            kinds[meaning.unit.kind] += count
    if not units:
        return meanings
    # Ties go by size and name, so that the order of the rows does not matter.
    target, name = max(units, key=lambda unit: (kinds[unit[0].kind], units[unit], unit))

    def converted(meaning: Meaning | None) -> Meaning | None:
        if meaning is None or (unit := meaning.unit) is None:
            return meaning
        if unit.kind != target.kind:
            return meaning._replace(topics=(Topic.MIXED_UNITS,))
        topic = Topic.UNIT if unit == target else Topic.CONVERTED
        factor = meaning.factor * unit.size / target.size
        shift = (unit.zero - target.zero) / target.size
        return Meaning(factor, shift, (*meaning.topics, topic), target, name)

    return list(map(converted, meanings))


def _without_stray_words(
    meanings: list[Meaning | None], counts: Sequence[int]
) -> list[Meaning | None]:
    """A word that we do not know is a unit only if most cells have it."""
    kinds = [meaning.unit.kind if meaning and meaning.unit else "" for meaning in meanings]
    cells: Counter[str] = Counter()
    for meaning, kind, count in zip(meanings, kinds, counts, strict=True):
        cells[kind] += count if meaning else 0
    rare = {kind for kind in cells if kind[:1] == _UNKNOWN and 2 * cells[kind] <= cells.total()}
    return [
        None if kind in rare else meaning for meaning, kind in zip(meanings, kinds, strict=True)
    ]


class _Context(NamedTuple):
    """Whether m is million, metres, minutes or a flag depends on the rest of the column."""

    magnitudes: bool
    flags: bool
    times: bool
    signs: dict[str, int]

    @classmethod
    def of(cls, affixes: list[Affix], fractions: bool) -> _Context:
        tailed = [affix for affix in affixes if affix.tail]
        tails, bare = {affix.tail for affix in tailed}, len(tailed) < len(affixes)
        scaled = all(map(magnitude_of, tails)) and any(tail not in "mbB" for tail in tails)
        kelvin_or_molar = tails in ({"K"}, {"M"}) and not bare and not tailed[0].attached
        flags = all(
            a.may_be_flag or (fractions and bare and a.tail in _GLUED_FLAGS) for a in tailed
        )
        flags = flags and (bare or (len(tails) > 1 and not all(map(unit_of, tails))))
        qualified = all(_QUALIFIERS.fullmatch(a.tail) and not a.attached for a in tailed)
        return cls(
            magnitudes=any(a.currency for a in affixes) or (scaled and not kelvin_or_molar),
            flags=flags or (qualified and tails != {"B"} and (bare or len(tails) > 1)),
            times=any(unit.kind == "time" for unit in filter(None, map(unit_of, tails))),
            signs=_signs(tails, fractions),
        )


def _signs(tails: set[str], fractions: bool) -> dict[str, int]:
    """Of hemispheres, or of debit and credit. Alone, W is watts and Cr is crore; 12N is a seat."""
    letters = {tail: tail.removeprefix("°").removesuffix(".") for tail in tails}
    found, has_degrees = {*letters.values()}, any("°" in tail for tail in tails)
    if "dr" in (sides := {*map(str.lower, found)}) and sides <= {"dr", "cr"}:
        return {tail: -1 if one.lower() == "dr" else 1 for tail, one in letters.items()}
    is_compass = found <= {"N", "S"} or found <= {"E", "W"}
    if is_compass and (has_degrees or (fractions and found != {"W"})):
        return {tail: -1 if one in "SW" else 1 for tail, one in letters.items()}
    return {}


def _meaning(affix: Affix, context: _Context) -> Meaning | None:
    factor, tail = -1.0 if affix.negative else 1.0, affix.tail
    topics = [Topic.BOUND] * affix.bounded + [Topic.FLAG] * affix.footnoted
    if tail in context.signs:
        factor, tail = factor * context.signs[tail], ""
        topics.append(Topic.SIGN)
    elif context.magnitudes and (size := magnitude_of(tail)):
        factor, tail = factor * size, ""
        topics.append(Topic.MAGNITUDE)
    elif context.flags and tail:
        tail = ""
        topics.append(Topic.FLAG)
    unit = None
    if affix.currency:
        unit = Unit(affix.currency + tail)
    elif tail:
        unit = unit_of("min" if tail == "m" and context.times else tail)
        if unit is None and affix.attached and tail.isalpha():
            return None  # 12a and 3F are codes
        unit = unit or Unit(_UNKNOWN + tail.lower().removesuffix("s"))
    return Meaning(factor, 0.0, tuple(topics), unit, tail)
