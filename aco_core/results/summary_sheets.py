"""The sheets of a workbook that sum the groups up: the profile, and then and now."""

from __future__ import annotations

import numpy as np
import pandas as pd

from aco_core.phrases import capital, one_line, plural
from aco_core.results.assigning.waves import Moves, Waves
from aco_core.results.describing.measure import Measure
from aco_core.results.describing.profile import LEGEND, MARKS, ProfileLine
from aco_core.results.describing.summary import ALL, digits_to_tell_apart
from aco_core.results.run import Run
from aco_core.results.writing.formatted_sheet import Cell, FormattedSheet

LOW, HIGH = "#6aa9d8", "#eb9a4a"
_COUNT, _SHARE = "#,##0", "0.0%"
NEW, GONE = "new", "gone"


def strength(contrast: float) -> float:
    """Of a cell's colour, from 0 to 1, in a few steps."""
    return min(round(2.5 * abs(contrast)), 4) / 5


def shade(contrast: float) -> str:
    """On white. Empty for a figure near that of all rows."""
    rgb = np.array([*bytes.fromhex((HIGH if contrast > 0 else LOW)[1:])])
    mixed = (255 + strength(contrast) * (rgb - 255)).round().astype(int)
    return "#{:02x}{:02x}{:02x}".format(*mixed) if strength(contrast) else ""


def numbered(titles: list[str]) -> list[str]:
    return [f"{number} · {one_line(name)}" for number, name in enumerate(titles, 1)]


def _headings(*texts: str) -> list[Cell]:
    return [Cell(text, is_heading=True) for text in texts]


def _spelling(measure: Measure) -> str:
    if measure.places:
        return _SHARE
    size = np.nanmax(np.abs(measure.values)) or 1
    decimals = max(digits_to_tell_apart(measure.values) - 1 - int(np.floor(np.log10(size))), 0)
    return "0.00E+00" if decimals > 12 else _COUNT + f".{'0' * decimals}" * bool(decimals)


def _profile_row(line: ProfileLine) -> list[Cell]:
    measure, summary, spelling = line.measure, line.measure.summary, _spelling(line.measure)
    values = [v if measure.places else summary.encoding.as_written(v) for v in measure.values]
    fills = list(map(shade, measure.contrasts[:ALL]))
    # The mark is part of the number's format, so that the cell stays a number.
    marked = [spelling + f'" {MARKS[mark]}"' * bool(mark) for mark in line.marks]
    kind = "formed the groups" if summary.is_clustered else "describes them"
    unit = "" if measure.places else summary.label.unit
    return [
        *map(Cell, (summary.label.text, line.statistic, unit)),
        Cell(values[ALL], spelling),
        *map(Cell, values, marked, fills),
        *(Cell(index, "0", fill) for index, fill in zip(line.measure.indices, fills, strict=True)),
        Cell(summary.counts[ALL].sum(), _COUNT),
        *map(Cell, (kind, summary.name)),
    ]


def profile_sheet(run: Run) -> FormattedSheet:
    nouns, k = run.data.nouns, run.k
    indices = [f"Index of {number}" for number in range(1, k + 1)]
    top = "Label", "Figure", "Unit", f"All {nouns}", *numbered(run.titles), *indices
    size = "share" if run.weights is None else "weighted share"
    rows = [
        _headings(*top, f"{capital(nouns)} with a value", "Role", "Column"),
        [
            Cell(nouns),
            Cell("number"),
            Cell(),
            *(Cell(n, _COUNT) for n in (len(run.placed), *run.sizes)),
        ],
        [Cell(nouns), Cell(size), Cell(), *(Cell(part, _SHARE) for part in (1, *run.shares))],
        *map(_profile_row, run.description.profile_lines),
        [],
        [Cell(LEGEND.format(nouns=nouns))],
        [Cell("Orange is high, and blue is low. Empty cells of the table are not counted.")],
    ]
    return FormattedSheet(rows, [36, 24, 7, 13, *[18] * k, *[8] * k, 13, 18, 36], (1, 2))


def waves_sheet(waves: Waves) -> FormattedSheet:
    nouns, titles = capital(plural(waves.noun)), numbered(waves.titles)
    rows = [_headings("Group", f"{nouns} then", f"{nouns} now", "Share then", "Share now")]
    for title, sizes, shares in zip(titles, waves.sizes.T, waves.shares.T, strict=True):
        figures = [Cell(float(n), _COUNT) for n in sizes] + [Cell(p, _SHARE) for p in shares]
        rows.append([Cell(title), *figures])
    if moves := waves.moves:
        table = flows_table(moves, waves.titles)
        rows += [[], _headings(str(table.index.name), *table.columns)]
        for title, flows in zip(table.index, table.to_numpy().tolist(), strict=True):
            rows.append([Cell(title), *(Cell(count, _COUNT) for count in flows)])
    then, now = map(one_line, waves.sources)
    notes = [f"Then: {then}. Now: {now}.", *waves.warnings, *waves.notes]
    rows += [[], *([Cell(note)] for note in notes)]
    return FormattedSheet(rows, [40, *[18] * max(len(titles) + 1, 4)], (1, 1))


def flows_table(moves: Moves, titles: list[str]) -> pd.DataFrame:
    then = pd.Index([*numbered(titles), NEW], name="From (down) to (across)")
    return pd.DataFrame(moves.flows, then, [*numbered(titles), GONE])


def moves_table(moves: Moves, titles: list[str]) -> pd.DataFrame:
    """A row for each one who is followed."""
    names, k = np.array([*titles, ""], object), moves.k
    kinds = [moves.then == k, moves.now == k, moves.then == moves.now]
    columns = {
        "cluster then": pd.Series(moves.then + 1, dtype="Int64").mask(kinds[0]),
        "cluster now": pd.Series(moves.now + 1, dtype="Int64").mask(kinds[1]),
        "name then": names[moves.then],
        "name now": names[moves.now],
        "move": np.select(kinds, [NEW, GONE, "stayed"], "moved"),
    }
    keys = pd.Series(moves.keys)
    if keys.str.fullmatch(r"0|[1-9][0-9]{0,14}").all():  # as in the other sheets, for a lookup
        keys = keys.astype(np.int64)
    return pd.DataFrame({moves.key + " (key)" * (moves.key in columns): keys} | columns)
