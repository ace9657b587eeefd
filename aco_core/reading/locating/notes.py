"""What the search for the table assumed and left out, in sentences."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from aco_core.phrases import all_names, counted, lines_named, listed, names
from aco_core.reading.locating.header import Start
from aco_core.reading.locating.sample import Sample
from aco_core.reading.locating.summary_labels import LIMIT
from aco_core.tables.grid import Grid, Row
from aco_core.tables.layout import Part

_SET_HEADER = "Set the header row to change that."
MAY_BE_TRANSPOSED = (
    "The columns look like cases, and the rows like variables. "
    "To cluster the columns, set transpose to yes."
)


def on_skipped_lines(parts: NDArray[np.uint8], start: Start) -> Iterator[str]:
    body = np.flatnonzero(parts == Part.DATA)
    top, skipped = min([*start.header, int(body[0])]), []
    if (parts[:top] == Part.TITLE).any() and Part.OTHER_TABLE not in parts[:top]:
        skipped.append(f"{counted(top, 'line')} above the table")
    if blank := int((parts[start.body : body[-1]] == Part.BLANK).sum()):
        skipped.append(counted(blank, "blank line"))
    for part in (Part.COMMENT, Part.REPEATED_HEADER, Part.HEADING, Part.FOOTNOTE):
        if lines := np.flatnonzero(parts == part).tolist():
            what = f"{part.label}s" if lines[1:] else f"a {part.label}"
            skipped.append(f"{what} in {lines_named(lines)}")
    if skipped:
        yield f"Skipped {listed(skipped)}."
    if others := np.flatnonzero(parts == Part.OTHER_TABLE).tolist():
        yield f"Skipped another table, in {lines_named(others)}. To read it, set the header row."
    if chosen := np.flatnonzero(parts == Part.LEFT_OUT).tolist():
        yield f"Left out {lines_named(chosen)}, as you chose."
    if hidden := np.flatnonzero(parts == Part.HIDDEN).tolist():
        yield (
            f"Left out {counted(len(hidden), 'row')} that the sheet has hidden or filtered out: "
            f"{lines_named(hidden)}. To read all rows, set hidden rows to keep."
        )


def on_guessed_header(start: Start) -> Iterator[str]:
    lines = lines_named(start.header)
    if not start.header:
        yield f"Found no header, so the first row is data. {_SET_HEADER}"
    elif start.numbered:
        yield f"Took {lines} for the header, although it holds numbers. {_SET_HEADER}"
    elif start.header[1:]:
        yield f"Took {lines} together for the header."


def on_transposing(parts: NDArray[np.uint8], cases: int, guessed: bool) -> Iterator[str]:
    """`parts` are those of the file."""
    said = f"Transposed the table, so that {counted(cases, 'column')} of the file became rows"
    if guessed:
        yield (
            f"{said}: they are numbered like cases, and the file's rows differ like variables. "
            "If that is wrong, set transpose to no."
        )
    else:
        yield f"{said}."
    header = np.flatnonzero(parts == Part.HEADER).tolist()
    yield from on_skipped_lines(parts, Start(header, int(np.argmax(parts == Part.DATA))))
    yield from on_summaries(dict.fromkeys(np.flatnonzero(parts == Part.SUMMARY).tolist(), ""), {})


def on_transposed_rows(grid: Grid, parts: NDArray[np.uint8]) -> Iterator[str]:
    """They are columns to the user, so they go by their names."""
    others = np.flatnonzero((parts != Part.DATA) & (parts != Part.BLANK))
    others = others[1:] if parts[0] == Part.HEADER else others
    if labels := [next(filter(None, row), "") for row in grid.rows(others)]:
        what = "columns" if labels[1:] else "column"
        yield f"Left out the file's {what} {names(labels)}, as units, remarks or summaries."


def on_misfits(
    grid: Grid, parts: NDArray[np.uint8], sample: Sample, header: list[Row], shift: int
) -> Iterator[str]:
    """Rows of text with another number of cells than the table has columns."""
    if grid.lengths is None:
        return
    named, used = max(map(len, header), default=0), max(sample.used, default=0) + 1
    if shift > 0:
        yield "The header is one name short, so the first column is taken as row names."
    elif 0 < named < used:
        yield f"The header names {named} of {used} columns. Check the separator."
    elif sample.spaced and named > sample.length:
        yield "The header has more words than there are columns. Check the names."
    short = (parts == Part.DATA) & (grid.lengths > 0) & (grid.lengths < sample.length)
    if lines := np.flatnonzero(short).tolist():
        yield f"Too few cells in {lines_named(lines)}; the last ones count as missing."


def on_summaries(found: dict[int, str], doubted: dict[int, str]) -> Iterator[str]:
    def which(rows: dict[int, str]) -> str:
        labels = names(list(dict.fromkeys(filter(None, rows.values()))), most=3)
        return f"{lines_named(rows)} ({labels})" if labels else lines_named(rows)

    if found:
        sums, it_is = ("sum", "they are") if len(found) > 1 else ("sums", "it is")
        advice = f"If {it_is} data, set the rows to keep."
        are_limits = all(map(LIMIT.fullmatch, found.values()))
        what = f"give{'s' * (len(found) == 1)} limits" if are_limits else f"{sums} up other rows"
        yield f"Left out {which(found)}, which {what}. {advice}"
    if doubted:
        yield (
            f"Kept {which(doubted)} as data: the numbers do not sum up other rows. "
            "If that is wrong, set the rows to leave out."
        )


def on_columns(empty: list[str], renamed: list[str]) -> Iterator[str]:
    if empty:
        named = all_names([name for name in empty if name])
        yield f"Skipped {counted(len(empty), 'empty column')}{f': {named}' * bool(named)}."
    if renamed:
        what = (
            "empty or repeated column names" if renamed[1:] else "an empty or repeated column name"
        )
        yield f"Renamed {what} to {names(renamed)}."
