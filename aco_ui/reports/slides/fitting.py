"""How large text can be in a box. A file names its font but cannot measure it, so we guess wide."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from aco_core.phrases import one_line

LINE_HEIGHT, GAP, INDENT = 1.22, 0.45, 1.1
"""In ems: a line, the space above a paragraph, and a bullet's margin."""
SMALLEST = 10


class Box(NamedTuple):
    """In points."""

    left: float
    top: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height


class Paragraph(NamedTuple):
    lead: str = ""
    """Set in bold."""
    text: str = ""
    scale: float = 1.0
    is_bullet: bool = False
    is_muted: bool = False
    is_close: bool = False
    """It has no space above it."""


def width_of(text: str) -> float:
    """In ems."""
    return sum(
        1.0
        if unicodedata.east_asian_width(c) in "WF" or c in "MWmw@%"
        else 0.68
        if c.isupper()
        else 0.33
        if c in " .,:;()iljtfr"
        else 0.6
        for c in text
    )


def lines_of(paragraph: Paragraph, ems: float) -> int:
    words = [1.1 * width_of(f"{word} ") for word in paragraph.lead.split()]
    words += [width_of(f"{word} ") for word in paragraph.text.split()]
    lines, used = 1, 0.0
    for word in words:
        if used and used + word > ems:
            lines, used = lines + 1, 0.0
        more, used = divmod(used + word, ems)
        lines += int(more)
    return lines


def height_of(paragraphs: Sequence[Paragraph], width: float, size: float) -> float:
    return sum(
        size
        * one.scale
        * (
            GAP * (at > 0 and not one.is_close)
            + LINE_HEIGHT * lines_of(one, width / size / one.scale - INDENT * one.is_bullet)
        )
        for at, one in enumerate(paragraphs)
    )


def fitting_size(paragraphs: Sequence[Paragraph], box: Box, largest: int) -> int:
    sizes = range(largest, SMALLEST, -1)
    return next((s for s in sizes if height_of(paragraphs, box.width, s) <= box.height), SMALLEST)


def in_pages(paragraphs: Sequence[Paragraph], box: Box, size: int) -> list[list[Paragraph]]:
    pages: list[list[Paragraph]] = [[]]
    for paragraph in paragraphs:
        if pages[-1] and height_of([*pages[-1], paragraph], box.width, size) > box.height:
            pages.append([])
        pages[-1].append(paragraph)
    return pages


def clipped(text: str, ems: float) -> str:
    """
    >>> clipped("short", 9), clipped("顧客の年間購入金額", 5)
    ('short', '顧客の年…')
    """
    if width_of(text) <= ems:
        return text
    head, colon, answer = text.partition(": ")
    if colon and ems > 6:  # a statement without its answer may say the opposite
        answer = _start(answer, max(0.7 * ems, ems - width_of(head + colon)))
        return _start(head, ems - width_of(colon + answer)) + colon + answer
    return _start(text, ems)


def _start(text: str, ems: float) -> str:
    if width_of(text) <= ems:
        return text
    return next(
        f"{text[:end].rstrip(' …')}…"
        for end in range(len(text), -1, -1)
        if width_of(text[:end]) <= ems - 1
    )


def wrapped(text: str, ems: float, lines: int) -> str:
    """On one line or two. A line break in the text is kept.

    >>> wrapped("one two three", 5, 2), wrapped("one two three", 5, 1)
    ('one two\\nthree', 'one tw…')
    """
    parts = [one_line(part) for part in text.split("\n", 1)]
    if lines == 1:
        return clipped(" ".join(parts), ems)
    if not parts[1:] and width_of(line := parts[0]) > ems:
        end = len(clipped(line, ems + 1)) - 1
        end = space if (space := line.rfind(" ", 0, end + 1)) > end / 2 else end
        parts = [line[:end], line[end:].lstrip()]
    return "\n".join(clipped(part, ems) for part in parts)
