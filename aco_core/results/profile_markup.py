"""The profile as an HTML table, for the Results page and the report."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from itertools import groupby

import numpy as np

from aco_core.phrases import counted, one_line, sentence_case, share
from aco_core.results.describing.column_cells import is_category
from aco_core.results.describing.profile import LEGEND, MARKS, ProfileLine
from aco_core.results.describing.summary import ALL
from aco_core.results.run import Run
from aco_core.results.summary_sheets import HIGH, LOW, numbered, strength

MOST_CELLS, MOST_VALUES = 4000, 8
_KINDS = {True: "Columns that formed the groups", False: "Other columns"}


def _text(text: str) -> str:
    return escape(one_line(text))


def shown_lines(run: Run) -> list[ProfileLine]:
    """Of a category with many values, the commonest and those that are marked."""
    lines = [
        line
        for _, own in groupby(run.description.profile_lines, lambda one: one.measure.summary.name)
        for at, line in enumerate(own)
        if at < MOST_VALUES or line.marks.any() or not is_category(line.measure.summary.encoding)
    ]
    return lines[: max(MOST_CELLS // run.k, 20)]


def profile_legend(run: Run) -> str:
    lines, shown = len(run.description.profile_lines), len(shown_lines(run))
    cut = f" These are {shown:,} of {lines:,} lines; the Excel download has all."
    lead = "Beside each figure stands its index. Orange is high, and blue is low. "
    return lead + LEGEND.format(nouns=run.data.nouns) + cut * (shown < lines)


def _row(line: ProfileLine, groups: Sequence[int], is_first: bool) -> str:
    measure, summary = line.measure, line.measure.summary
    label = f"<b>{_text(sentence_case(summary.label.text))}</b> " * is_first
    kind = _text(" or ".join(measure.levels) or summary.average)
    cells = [f'<th scope=row title="{_text(summary.name)}">{label}<span>{kind}</span></th>']
    cells.append(f"<td>{_text(measure.text(ALL))}</td>")
    contrasts, indices = measure.contrasts, line.measure.indices
    for group in groups:
        colour = (
            f"{HIGH if contrasts[group] > 0 else LOW}{round(140 * strength(contrasts[group])):02x}"
        )
        index = "" if np.isnan(indices[group]) else f" <small>{indices[group]:,.0f}</small>"
        figure = f"{MARKS[line.marks[group]]} {_text(measure.text(group))}".strip()
        cells.append(f'<td style="background-color:{colour}">{figure}{index}</td>')
    return f"<tr>{''.join(cells)}</tr>"


def profile_table(
    run: Run, colours: Sequence[str], groups: Sequence[int], selected: int | None = None
) -> str:
    titles, noun = numbered(run.titles), run.data.noun
    top = "".join(
        f'<th scope=col style="--group:{colours[g]}"{" class=aco-selected" * (g == selected)}>'
        f"{escape(titles[g])}<small>{counted(run.sizes[g], noun)}, {share(run.shares[g])}</small>"
        "</th>"
        for g in groups
    )
    everyone = f"<th scope=col>All<small>{counted(len(run.placed), noun)}</small></th>"
    parts = []
    for is_clustered, own in groupby(
        shown_lines(run), lambda one: one.measure.summary.is_clustered
    ):
        rows = [
            _row(line, groups, not at)
            for _, lines in groupby(own, lambda one: one.measure.summary.name)
            for at, line in enumerate(lines)
        ]
        kind = f"<th scope=rowgroup colspan={len(groups) + 2}>{_KINDS[is_clustered]}</th>"
        parts.append(f"<tbody><tr>{kind}</tr>{''.join(rows)}</tbody>")
    return (
        '<div class="aco-profile" role=region tabindex=0 aria-label="Every column by group"><table>'
        f"<thead><tr><th scope=col>Column</th>{everyone}{top}</tr></thead>{''.join(parts)}"
        "</table></div>"
    )
