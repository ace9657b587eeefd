"""Rows below the header that are no data: comments, repeated headers and footnotes."""

from __future__ import annotations

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from aco_core.arrays import Indices
from aco_core.reading.locating.sample import Sample
from aco_core.reading.locating.signs import COMMENT_MARKS, filled, is_rule
from aco_core.reading.parsing.looks import Look
from aco_core.tables.cells import Cells, mask
from aco_core.tables.grid import Grid, Row

MOST_FOOTNOTES = 200
_MOST_JUDGED = 5000
_CITES = re.compile(
    r"(?i)(data )?(sources?|notes?|footnotes?|quellen?|anmerkung(en)?|hinweise?|fuente|fonte|notas?"
    r"|bron|legend|key|stand|copyright|n\.?b\.?|last updated?|(generated|exported|printed)( \w+)?)"
    r"\s*(:.*|$)|[*†‡©¹²³].*|\(?[0-9a-z]\) .*|\[\d\].*|\(\d+ rows?.*\)",
    re.S,
)


def _starting_with(cells: Cells, lines: Indices, starts: tuple[str, ...]) -> Indices:
    part = cells.take(lines)
    if not len(part.text_rows):
        return lines[:0]
    text = part.only_text()
    offsets = np.frombuffer(text.buffers()[1], np.int32)[text.offset :][: len(text)]
    initials = np.frombuffer(text.buffers()[2], np.uint8)[offsets]
    maybe = np.flatnonzero(np.isin(initials, [ord(" "), *(start.encode()[0] for start in starts)]))
    trimmed = pc.utf8_ltrim_whitespace(text.take(pa.array(maybe)))
    found = np.any([mask(pc.starts_with(trimmed, start)) for start in starts], axis=0)
    return lines[part.text_rows[maybe[found]]]


def comment_lines(grid: Grid, sample: Sample, body: Indices) -> list[int]:
    """And lines drawn with dashes."""
    lines = _starting_with(grid.columns[0], body, COMMENT_MARKS)
    first = grid.columns[min(sample.used, default=0)]
    lines = np.union1d(lines, _starting_with(first, body, ("---", ":--", "===", "___")))
    if len(lines) > _MOST_JUDGED and len(grid.columns) > 1:  # colours or ranks such as #1
        lines = lines[~grid.columns[sample.used[-1]].take(lines).filled()]
    rows = zip(lines.tolist(), grid.rows(lines), strict=True)
    return [line for line, row in rows if sample.is_comment(row) or _is_drawn(row, sample)]


def _is_drawn(row: Row, sample: Sample) -> bool:
    return is_rule(row) and (len(row) > 1 or sample.look(row, 0) is not Look.MISSING)


def repeats(grid: Grid, body: Indices, above: list[Row]) -> list[int]:
    """The rows that repeat one of those above the table, as each page of a report does."""
    wanted = {_cells(row) for row in above if filled(row)}
    firsts: dict[int, set[str]] = {}
    for cells in wanted:
        firsts.setdefault(cells[0][0], set()).add(cells[0][1])
    found = [_starting_with(grid.columns[c], body, tuple(texts)) for c, texts in firsts.items()]
    lines = np.unique(np.concatenate([body[:0], *found]))
    for column in range(min(len(grid.columns), 3)):  # spares a look at "Customer 1" and its like
        if len(lines) > _MOST_JUDGED:
            texts = pa.array({"", *(dict(cells).get(column, "") for cells in wanted)})
            own = pc.utf8_trim_whitespace(grid.columns[column].text.take(lines))
            lines = lines[mask(pc.is_in(own, texts))]
    rows = zip(lines.tolist(), grid.rows(lines), strict=True)
    repeated = [line for line, row in rows if _cells(row) in wanted]
    return repeated if 2 * len(repeated) < len(body) else []


def _cells(row: Row) -> tuple[tuple[int, str], ...]:
    return tuple((column, cell.strip()) for column, cell in enumerate(row) if cell.strip())


def footnote_lines(grid: Grid, sample: Sample, body: Indices) -> list[int]:
    """From the first row that reads like a note, below the last that is surely data."""
    if _is_surely_data(grid.rows(body[-1:])[0], sample):
        return []
    lines = body[-MOST_FOOTNOTES:].tolist()
    rows = dict(zip(lines, grid.rows(lines), strict=True))
    last = next((line for line in reversed(lines) if _is_surely_data(rows[line], sample)), None)
    if last is None:
        return []
    below = [line for line in lines if line > last]
    for place, (before, line) in enumerate(zip([last, *below], below, strict=False)):
        if _reads_like_note(rows[line], sample, after_gap=line > before + 1):
            return below[place:]
    return []


def _first_cell(row: Row) -> str:
    return next((cell.strip() for cell in row if cell.strip()), "")


def _is_surely_data(row: Row, sample: Sample) -> bool:
    fits = len(row) == sample.length or (sample.is_data(row) and not sample.spaced)
    if _CITES.fullmatch(_first_cell(row)) and (":" in _first_cell(row) or not fits):
        return fits and sample.coverage(row) == 1 and not sample.tally(row).words and len(row) > 2
    if sample.numeric:
        return sample.is_data(row) and (fits or len(sample.tally(row).words) == 0)
    return fits and sample.coverage(row) > 0.5


def _reads_like_note(row: Row, sample: Sample, after_gap: bool) -> bool:
    """A name with all its cells missing is still data."""
    first = _first_cell(row)
    if _CITES.fullmatch(first):
        return True
    if all(sample.look(row, column) is not Look.WORD for column in range(len(row))):
        return False
    if len(row) != sample.length and (sample.tally(row).words or len(row) == 1):
        return True
    if filled(row) > 1:
        return after_gap and sample.coverage(row) <= 0.5
    column = next(column for column, cell in enumerate(row) if cell.strip())
    labels = [other[column] for other in sample.typical if column < len(other)]
    wordy = len(first.split()) > max([2, *(len(label.split()) + 1 for label in labels)])
    misplaced = column not in sample.labels and len(sample.used) > 1
    return wordy or misplaced or (after_gap and len(sample.used) > 1) or first.endswith((".", ":"))
