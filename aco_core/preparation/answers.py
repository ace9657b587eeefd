"""Recognising yes and no, and answers that have an order."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from aco_core.preparation.scales import LADDERS
from aco_core.tables.levels import level_key
from aco_core.tables.units import magnitude_of, unit_of


def _words(text: str) -> frozenset[str]:
    return frozenset(word.strip() for word in text.split(","))


_YES = _words(
    "1, yes, y, true, t, ja, oui, sí, si, sim, wahr, vrai, checked, selected, present, on,☑, ☒"
)
_NO = _words(
    "0, no, n, false, f, nein, nee, non, não, falsch, faux, unchecked, not selected, absent, off,☐"
)
_NO_ANSWER = re.compile(
    r"(i )?(don't|do not|dont) know|not applicable|no (answer|opinion|response)|refused|unknown"
    r"|(i )?prefer not to (say|answer)|can't (say|choose)|keine angabe|weiß nicht|ns/nc"
    r"|(ich )?wei(ss|ß) (es )?nicht|weet (ik |het )?niet|geen mening|(je )?ne sai[st] pas|nsp"
    r"|sans (avis|opinion)|no (lo )?s[eé]|no sabe( ?/ ?no (contesta|responde))?|n[ãa]o s(ei|abe)"
    r"|non (lo )?s[oa]|vet (ej|inte|ikke)|ved ikke|nie wiem|nevím|en osaa sanoa|bilmiyorum"
    r"|не знаю|затрудняюсь ответить|tidak tahu|不知道|不清楚|わからない|分からない|모름|لا أعرف"
)
_DEGREES = {
    "not at all": -3.5, "not very": -1.0, "not so": -1.0, "not too": -1.0, "not": -2.0,
    "a little": 0.8, "slightly": 0.8, "somewhat": 1.0, "tend to": 1.0, "partly": 1.0,
    "rather": 1.2, "fairly": 1.2, "moderately": 1.4, "mostly": 1.6, "quite": 1.6, "very": 3.0,
    "much": 3.0, "strongly": 3.0, "highly": 3.0, "extra": 3.0, "extremely": 4.0,
    "completely": 4.0, "totally": 4.0, "fully": 4.0, "definitely": 4.0,
}  # fmt: skip
_OPPOSITES = {
    "high": "low", "large": "small", "big": "small", "good": "bad", "easy": "difficult",
    "better": "worse", "more": "less", "strong": "weak", "positive": "negative",
    "support": "oppose", "long": "short", "higher": "lower", "true": "false",
}  # fmt: skip
_MIDDLE = re.compile(
    r"neutral|neither\b.*|undecided|unsure|not sure|medium|med|middle|mid|moderate|average|normal"
    r"|(about )?the same|indifferent"
)
_DAYS = {"day": 1, "week": 7, "fortnight": 14, "month": 30, "quarter": 91, "year": 365}
_RATES = {
    "daily": "day",
    "weekly": "week",
    "monthly": "month",
    "yearly": "year",
    "annually": "year",
}
_COUNTS = {"once": 1, "twice": 2, "two": 2, "other": 2, "three": 3, "few": 3, "several": 3.5}
_COUNTS |= {"four": 4, "five": 5, "six": 6}
_BELOW, _ABOVE = r"^(<|lt|less|under|below|up to|fewer)", r"^(>|more|over|above)|\+$"


def is_no_answer(level: str) -> bool:
    return bool(_NO_ANSWER.fullmatch(level_key(level)))


def is_yes(level: str) -> bool:
    return level_key(level) in _YES


def is_no(level: str) -> bool:
    return level_key(level) in _NO


def yes_and_no(levels: Sequence[str]) -> tuple[str, ...]:
    """The no and the yes, if that is what the two levels are."""
    found = [list(filter(says, levels)) for says in (is_no, is_yes)]
    return (found[0][0], found[1][0]) if len(levels) == 2 and all(found) else ()


def in_order(levels: Sequence[str]) -> tuple[str, ...]:
    """The levels from the lowest up, if all belong to one scale."""
    keys = [level_key(level).replace("_", " ").rstrip(".!") for level in levels]
    scales: list[Callable[[str], float | None]] = [
        *(_rung_on(ladder) for ladder in LADDERS),
        *(_degree_of(pole) for pole in _poles(keys)),
        _rate,
        *([_amount_among(keys)] if _are_numbered(keys) else []),
    ]
    for scale in scales:
        ranks = [rank for rank in map(scale, keys) if rank is not None]
        if len(set(ranks)) == len(levels):
            return tuple(level for _, level in sorted(zip(ranks, levels, strict=True)))
    return ()


def rank_among(levels: Sequence[str], answer: str) -> float | None:
    """Where an answer belongs on the scale of these, whose ranks count from 1.

    >>> rank_among(["Disagree", "Agree"], "Neutral"), rank_among(["Rarely", "Often"], "Never")
    (1.5, 0.0)
    """
    order = list(in_order([*levels, answer]))
    if (known := [level for level in order if level != answer]) == list(levels)[::-1]:
        order.reverse()
    elif known != list(levels):
        return None
    below = order.index(answer)
    return below + (0.0 if not below else 1.0 if below == len(levels) else 0.5)


def _rung_on(ladder: list[frozenset[str]]) -> Callable[[str], float | None]:
    return lambda key: next((rank for rank, rung in enumerate(ladder) if key in rung), None)


def _without_degree(key: str) -> tuple[float, str]:
    for word, degree in _DEGREES.items():
        if key.startswith(f"{word} ") or key.endswith(f" {word}"):
            return degree, key.removeprefix(f"{word} ").removesuffix(f" {word}")
    return 2.0, key


def _poles(keys: list[str]) -> list[str]:
    """The words, such as "agree" or "satisfied", that the answers may be degrees of."""
    if len(keys) == 2 and any(map(_MIDDLE.fullmatch, keys)):  # "normal" beside any word
        return []
    return list(dict.fromkeys(_without_degree(key)[1] for key in keys))


def _degree_of(pole: str) -> Callable[[str], float | None]:
    opposites = {_OPPOSITES.get(pole), *(prefix + pole for prefix in ("dis", "un", "in", "im"))}

    def degree(key: str) -> float | None:
        if _MIDDLE.fullmatch(key):
            return 0.0
        strength, word = _without_degree(key)
        sign = -1 if pole in _OPPOSITES.values() else 1
        if word == pole:
            return sign * strength
        return -strength if word in opposites else None

    return degree


def _rate(key: str) -> float | None:
    """Times a day, from "never", "weekly", "twice a month" or "every three months"."""
    if key == "never":
        return 0.0
    words = [_RATES.get(word, word.removesuffix("s")) for word in re.findall(r"\w+", key)]
    days = next((_DAYS[word] for word in words if word in _DAYS), None)
    if days is None or not {"once", "twice", "time", "every", *_RATES} & {*words, *key.split()}:
        return None
    counts = [float(word) if word.isdecimal() else _COUNTS.get(word) for word in words]
    count = next((count for count in counts if count), 1)
    return (1 / count if "every" in words else count) / days * (1 + _nudge(key))


def _nudge(key: str) -> float:
    return -0.01 if re.search(_BELOW, key) else 0.01 if re.search(_ABOVE, key) else 0.0


def _are_numbered(keys: list[str]) -> bool:
    """ "1 - poor" and "18-24" are; "store 1" and "store 2" are not."""
    start = rf"(({_BELOW}|{_ABOVE})( than)? ?)?[<>=(\[$€£+\s-]*\d"
    return 2 * sum(bool(re.match(start, key)) for key in keys) >= len(keys)


def _amount_among(keys: list[str]) -> Callable[[str], float | None]:
    """Where a range begins, in a unit that all share. Beside kilometres, m is no million."""
    units = [unit_of(word) for key in keys for _, word in _quantities(key) if word != "m"]
    kinds = [unit.kind for unit in units if unit]

    def size(word: str) -> float | None:
        if word == "m" and kinds:
            return 60 if "time" in kinds else 1
        return magnitude_of(word) or ((unit := unit_of(word)) and unit.size)

    def amount(key: str) -> float | None:
        if not (found := _quantities(key)):
            return None
        (low, own), (high, last) = found[0], found[:2][-1]
        # In "1-5k" both ends are thousands, and in "500-1k" only the last.
        value = low * (size(own) or (size(last) if low <= high else None) or 1)
        return value + _nudge(key) * 1e-3 * (abs(value) or 1)

    return amount


def _quantities(key: str) -> list[tuple[float, str]]:
    """Each number with the word after it."""
    text = re.sub(r"(?<=\d),(?=\d{3})", "", re.sub(r"\b(an?|one) (?=[hdwmy])", "1 ", key))
    found = re.findall(
        r"((?:(?<!\w)-)?\d+(?:\.\d+)?)\+? ?([^\W\d]*)",
        text,
    )
    return [(float(number), word) for number, word in found]
