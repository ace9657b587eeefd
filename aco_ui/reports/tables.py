"""The report's comparisons, as plain tables, which unlike charts can break across pages."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from html import escape

import numpy as np

from aco_core.phrases import one_line, share
from aco_core.results.assigning.waves import Waves
from aco_core.results.describing.summary import ALL
from aco_core.results.profile_markup import profile_legend, profile_table
from aco_core.results.run import Run
from aco_core.results.summary_sheets import flows_table, numbered
from aco_ui.figures import palette
from aco_ui.figures.columns import MOST_COLUMNS
from aco_ui.figures.groups import group_colours

PROFILE_GROUPS = 6
"""As many as fit across a page."""


def _breakable(text: str) -> str:
    """A name such as NumWebVisits may break between its words."""
    return "<wbr>".join(map(escape, re.split(r"(?<=[a-z])(?=[A-Z])|(?<=[_./])", text)))


def _table(
    title: str,
    lead: str,
    header: Sequence[str],
    rows: Iterable[tuple[str, Iterable[str]]],
    look: str,
) -> str:
    """The cells of a row are markup; all else is text."""
    top = "".join(f"<th scope=col>{_breakable(text)}</th>" for text in header)
    body = "".join(f"<tr><th scope=row>{escape(n)}</th>{''.join(cells)}</tr>" for n, cells in rows)
    return (
        f"<section><h2>{escape(title)}</h2><p>{escape(lead)}</p>"
        f'<table class="{look}"><thead><tr>{top}</tr></thead><tbody>{body}</tbody></table>'
        "</section>"
    )


def _bar(part: float, colour: str) -> str:
    bar = f'<span style="width:{75 * part:.1f}%;background:{colour}"></span>'
    return f'<td class="bar">{bar}{share(part)}</td>'


def outcome(run: Run) -> str:
    if (found := run.outcome_by_group) is None:
        return ""
    rows = []
    for group, (name, colour) in enumerate(
        zip(numbered(run.titles), group_colours(run), strict=True)
    ):
        cells = [f"<td>{escape(found.mean_text(group))}</td>"]
        cells += [] if found.shares is None else [_bar(found.shares[group], colour)]
        rows.append((name, [*cells, _bar(run.shares[group], palette.MUTED)]))
    total = [] if found.shares is None else [f"Share of {found.whole}"]
    header = ["Group", found.title, *total, f"Share of {run.shares_are_of}"]
    rows.append(
        (
            f"All {run.data.nouns}",
            [f"<td>{escape(found.mean_text(ALL))}</td>", "<td></td>" * (len(header) - 2)],
        )
    )
    title = f"The groups by {found.measure.summary.label.text}"
    return _table(title, " ".join(found.remarks), header, rows, "bars")


def then_and_now(waves: Waves) -> str:
    rows = [
        (title, [f"<td>{share(part)} ({size:,})</td>" for part, size in zip(*own, strict=True)])
        for title, *own in zip(numbered(waves.titles), waves.shares.T, waves.sizes.T, strict=True)
    ]
    header = ["Group", *map("{}: {}".format, ("Then", "Now"), map(one_line, waves.sources))]
    lead = " ".join([*waves.warnings, f"{waves.headline}.", *waves.notes])
    said = _table("Then and now", lead, header, rows, "bars")
    if waves.moves:
        flows = flows_table(waves.moves, waves.titles)
        rows = [(str(name), [f"<td>{n:,}</td>" for n in own]) for name, own in flows.iterrows()]
        header = [str(flows.index.name), *(name.partition(" ·")[0] for name in flows.columns)]
        lead = " ".join([f"{waves.headline_of_moves}.", *waves.sentences_of_moves])
        said += _table("Who moved where", lead, header, rows, "bars")
    return said


def profile(run: Run) -> str:
    parts = np.array_split(np.arange(run.k), -(-run.k // PROFILE_GROUPS))
    tables = "".join(profile_table(run, group_colours(run), part.tolist()) for part in parts)
    return f"<h2>Every column by group</h2><p>{escape(profile_legend(run))}</p>{tables}"


def importance(run: Run) -> str:
    summaries = run.description.by_importance()[:MOST_COLUMNS]
    if run.k == 1 or len(summaries) < 2:
        return ""
    rows = [
        (
            summary.label.text + " (not clustered)" * (not summary.is_clustered),
            [_bar(summary.explained, palette.ACCENT if summary.is_clustered else palette.MUTED)],
        )
        for summary in summaries
    ]
    header = ["Column", "Variation that lies between the groups"]
    lead = "At 100%, knowing the group tells the value. At 0%, it tells nothing."
    return _table("Which columns matter most", lead, header, rows, "bars")
