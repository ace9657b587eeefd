"""A few words in place of a survey's long question. The patterns are English."""

from __future__ import annotations

import re
from collections import Counter

from aco_core.phrases import one_line

SHORT = 36
RANK = "rank of "
_BEFORE_AN_OPTION = re.compile(r"[?)]?: |\? (- )?|\. (?=[A-Z])| - | \[(?=.*\]$)", re.S)
_SHORTEST_QUESTION = 15
_ASIDES = re.compile(
    r"^(q ?)?\d+[a-z]?[.):] |\s*\([^()]*\)|, if (at all|any|ever),"
    r"|[?.]\s+(please )?(select|tick|check|choose|mark)\b.*",
    re.I,
)
_ASKING = "how|what|which|who|where|when|why|do|does|did|is|are|have|has|would|should|will|can"
_LEAD_IN = re.compile(rf"^(?!(?:{_ASKING})\b)[^?]*?, (?=(?:{_ASKING}|please)\b)", re.I)
_OPENINGS = [
    (re.compile(f"^{pattern}", re.I), words)
    for pattern, words in (
        (r"how old are you\b", "age"),
        (r"how tall are you\b", "height"),
        (
            r"(to what extent|how (much|far|strongly)) do you agree( that| with[^:]*:| with)? ",
            "",
        ),
        (r"(please |how (would|do) you )(rate|indicate|state|enter|select|give) ", ""),
        (r"(what|which) (is|was|are|best describes) ", ""),
        (r"which of (the following|these) ", ""),
        (r"how (often|frequently) (do|did) you ", ""),
        (r"how (many|much) ", ""),
        (r"how (\w+) (are|were) you\b", r"\1"),
        (r"how (\w+) (is|was) it (for you )?(?=to )", r"\1 "),
        (r"how (\w+) (is|are|was|were) (.*)", r"\3 \2 \1"),
        (r"how (?=\w+$)", ""),
        (r"is it ?(?=\w+ to )", ""),
        (r"(do|did|have|would|will|are|were) you (ever |usually |currently )?", ""),
        (r"(do|does|is|are) ", ""),
        (r"(your|the|an?) ", ""),
    )
]
_QUESTION_ORDER = re.compile(r"\b(?:do|did|have|would) (you)\b")
_FILLERS = re.compile(
    r" (a|an|the|your|their|our|any|ever|someone|with you|in order to be|get to|entirely|is it)\b"
    r"(?![-'’])"
)
_CLAUSE = re.compile(
    r",| (if|when|while|because|during|before|after|that|who|which|than|closer|compared"
    r"|in|on|at|for|with|from|by|over|about|to|of|and|or)\b(?!-)"
)
_TURN = re.compile(
    r"\b(not|never|no|without|only|except|unless|but|instead|\w+n['’]t|rather|(less|more) than)\b"
)
"""A word that turns the meaning of what came before."""
_SMALL_WORDS = frozenset(
    re.findall(
        r"\w+", "a an the to of in on at for with you your is it are if go do closer more compared"
    )
)


def options(titles: dict[str, str]) -> dict[str, str]:
    """For columns that share a question, the part that is their own. It says more."""
    starts = {
        column: [
            title[: found.end()]
            for found in _BEFORE_AN_OPTION.finditer(title)
            if found.start() >= _SHORTEST_QUESTION or found[0][0] in "?)"
        ]
        for column, title in titles.items()
        if " " in title
    }
    times = Counter(start for own in starts.values() for start in own)
    found: dict[str, str] = {}
    for column, own in starts.items():
        if shared := [start for start in own if times[start] > 1]:
            option = titles[column].removeprefix(shared[-1])
            option = option.removesuffix("]") if shared[-1].endswith("[") else option
            is_rank = re.search(r"(?i)\brank\b", shared[-1])
            found |= {column: RANK * bool(is_rank) + option} if option.strip() else {}
    return found


def subject_of(question: str) -> str:
    """
    >>> subject_of("Q3. In general, how satisfied are you with the delivery?")
    'satisfied with the delivery'
    >>> subject_of("Do you ever take the night bus home when you have worked late?")
    'take night bus home when you have worked…'
    """
    text = _LEAD_IN.sub("", _ASIDES.sub("", question).strip()).rstrip("?.: ")
    for pattern, words in _OPENINGS:
        text = pattern.sub(words, text)
    text = _QUESTION_ORDER.sub(r"\1", text).strip() or question
    first, *others = text.split()
    if others and all(word.istitle() for word in others if len(word) > 3) and len(others) > 3:
        text = " ".join(word.lower() if word.istitle() else word for word in text.split())
    elif first[1:].islower() and not first.startswith(("I'", "I’")):
        text = text[0].lower() + text[1:]
    return shortened(text)


def shortened(text: str) -> str:
    """Without small words, and then without its last clauses. A cut shows, and loses no "not".

    >>> shortened("I would recommend this bank to my friends only if it lowered its fees a lot")
    'I would recommend this bank… only if it lowered its…'
    """
    if len(text) <= SHORT:
        return text
    text = _FILLERS.sub("", text)
    if len(text) <= SHORT + 6 or (text.startswith(RANK) and len(text) <= SHORT + 12):
        return text
    if turn := _TURN.search(text, SHORT - 10):
        head, rest = text[: turn.start()].rstrip(" ,"), text[turn.start() :]
        return text if len(text) <= SHORT + 20 else f"{_start(head, SHORT - 6)} {_start(rest, 24)}"
    return _start(text, SHORT + 6)


def _start(text: str, most: int) -> str:
    if len(text) <= most:
        return text
    ends = [found.start() for found in _CLAUSE.finditer(text, 0, most + 9) if found.start() < most]
    for end in reversed(ends):
        words = text[:end].split()
        if end > most / 2 and words[2:] and words[-1] not in _SMALL_WORDS and "if" not in words:
            return f"{text[:end]}…"
    head = text[: most + 1].rpartition(" ")[0]
    return f"{head}…" if len(head) > most / 2 else one_line(text, most)


def differences(titles: list[str]) -> list[str]:
    """The last words that each has and the others lack. Empty if that does not tell them apart.

    >>> differences(["Wake him to go to the bathroom?", "Wake him to walk around?"])
    ['bathroom', 'walk around']
    """
    words = [re.findall(r"[^\W_](?:[^\W_]|['’$%-])*", title) for title in titles]
    times = Counter(word for own in words for word in {*map(str.casefold, own)})
    tails = []
    for own in words:
        places = [at for at, word in enumerate(own) if times[word.casefold()] < len(titles)]
        places = [at for at in places if own[at].lower() not in _SMALL_WORDS] or places
        tail = [own[at] for at in places[-2:] if at >= places[-1] - 1]
        tails.append(one_line(" ".join(tail), 20))
    return tails if all(tails) and len(set(tails)) == len(tails) else []
