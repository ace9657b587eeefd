"""Small helpers for the sentences that users read."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Iterable, Sequence
from itertools import groupby

# XML cannot hold these, a terminal obeys them, or they turn the rest of a sentence around.
_UNPRINTABLE = (range(0x7F, 0xA0), range(0x202A, 0x202F), range(0x2066, 0x206A))
_PICTURES = {code: 0x2400 + code for code in range(0x20)} | {
    code: 0xFFFD
    for codes in (*_UNPRINTABLE, range(0xD800, 0xE000), (0xFFFE, 0xFFFF))
    for code in codes
}
_ENDS_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff][^A-Za-z\u200e]{0,20}$")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun if count == 1 else plural(noun)}"


def plural(noun: str) -> str:
    """
    >>> [plural(noun) for noun in ("row", "country", "branch", "day", "child")]
    ['rows', 'countries', 'branches', 'days', 'children']
    """
    if irregular := {"child": "children", "person": "people"}.get(noun):
        return irregular
    return re.sub(r"(?<=[^aeiou])y$", "ie", noun) + ("es" if noun.endswith("ch") else "s")


def one_line(text: object, most: int | None = None) -> str:
    """A user's text, shortened if need be. A control character shows as its picture.

    >>> one_line("a\\n b\\x1b[2J"), one_line("abcdef", 4)
    ('a b␛[2J', 'abc…')
    """
    line = " ".join(str(text).split()).translate(_PICTURES)
    line = line if most is None or len(line) <= most else line[: most - 1] + "…"
    # Without this mark, a number that follows Arabic or Hebrew would move in front of it.
    return line + "\u200e" * bool(_ENDS_RIGHT_TO_LEFT.search(line))


def both_ends(text: str, most: int) -> str:
    """A column's name, shortened in its middle: a survey's questions often differ only at the end.

    >>> both_ends("How satisfied are you with the delivery", 28)
    'How…with the delivery'
    """
    line, head = one_line(text), 2 * (most - 1) // 5
    if len(line) <= most:
        return line
    start, end = line[: head + 1], line[head - most :]
    start, end = start.rpartition(" ")[0] or start[:-1], end.partition(" ")[2] or end[1:]
    return f"{start}…{end}"


def with_its_answer(text: str, most: int) -> str:
    """Shortened before its first colon, since a statement without its answer may say the opposite.

    >>> with_its_answer("I have the tools that I need: disagree", 26)
    'I have the tool…: disagree'
    >>> with_its_answer("I like my work: no, I want to leave: yes", 21)
    'I like my work: no…'
    """
    head, colon, answer = one_line(text).partition(": ")
    if not colon or len(head + colon + answer) <= most:
        return one_line(text, most)
    answer = one_line(re.sub(", .*: .*", "…", answer), max(2 * most // 3, most - len(head) - 2))
    return one_line(head, max(most - len(answer) - 2, 2)) + colon + answer


def quoted(text: object, most: int = 40) -> str:
    """Of a long question with its option, both ends are kept."""
    question, mark, option = str(text).rpartition("?")
    is_option = question and option.strip() and len(question) < 500
    return f"“{both_ends(question + mark + option, most) if is_option else one_line(text, most)}”"


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def sentence_case(text: str) -> str:
    """As `capital`, for a user's words, of which pH and iPhone stay as they are."""
    return capital(text) if text.partition(" ")[0].islower() else text


def share(part: float) -> str:
    """In whole percent, unless that would say all or none of what is not.

    >>> share(0.824), share(0.9963), share(0.0004), share(1)
    ('82%', '99.6%', '0.04%', '100%')
    """
    digits = next((d for d in range(7) if 0 < round(100 * part, d) < 100), 0)
    return f"{part:.{digits}%}"


def listed(items: Sequence[str], most: int = 5) -> str:
    few = len(items) <= most + 1  # "and 1 more" is no shorter than the item
    shown = list(items if few else [*items[:most], f"{len(items) - most:,} more"])
    return ", ".join(shown[:-1]) + " and " + shown[-1] if len(shown) > 1 else "".join(shown)


def names(items: Sequence[str], most: int = 5) -> str:
    return listed([*map(quoted, items[: most + 1]), *items[most + 1 :]], most)


def all_names(items: Sequence[str]) -> str:
    """All that anyone would read."""
    return names(items, len(items) if len(items) <= 200 else 20)


def spans(numbers: Iterable[int]) -> list[str]:
    """Rising numbers, with each run of three or more as "4 to 9"."""
    found: list[str] = []
    for _, pairs in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        run = [number for _, number in pairs]
        found += [f"{run[0]} to {run[-1]}"] if len(run) > 2 else map(str, run)
    return found


def lines_named(lines: Collection[int]) -> str:
    """Rows of a file, from 0."""
    parts = spans(line + 1 for line in lines)
    parts = parts if len(parts) <= 6 else [*parts[:5], "others"]
    return f"line{'s' * (len(lines) > 1)} {listed(parts)}"


def rounded(value: float, digits: int = 6) -> str:
    """A number to `digits` significant digits, in powers of ten only if it would be very long."""
    if not math.isfinite(value):
        return "undefined"
    if 10 ** (digits - 1) <= abs(value) < 1e13:
        return f"{value:,.0f}"
    return f"{value:,.{digits}g}"


def duration(seconds: float) -> str:
    """
    >>> duration(0.00761), duration(12.34)
    ('7.6 ms', '12 s')
    """
    return f"{rounded(1000 * seconds, 2)} ms" if seconds < 1 else f"{rounded(seconds, 2)} s"


def amount(value: float, digits: int = 6) -> str:
    """A value from the user's table. It may be a year, so four digits are not grouped."""
    text = rounded(value, digits)
    return text.replace(",", "") if abs(value) < 9999.5 else text


def number_text(value: float) -> str:
    """The shortest spelling that gives the number back."""
    return repr(value).removesuffix(".0") if value == value else ""
