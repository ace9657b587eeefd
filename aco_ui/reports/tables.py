"""The report's comparisons, as plain tables, which unlike charts can break across pages."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from html import escape

from aco_core.phrases import both_ends, one_line, share
from aco_core.results.describing.summary import ALL
from aco_core.results.run import Run
from aco_ui.figures import palette
from aco_ui.figures.columns import MOST_COLUMNS
from aco_ui.figures.groups import CONTRAST, group_colours, profile_title

PROFILE_COLUMNS = 7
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


def _group_titles(run: Run) -> list[str]:
    return [f"{number} · {one_line(name)}" for number, name in enumerate(run.titles, 1)]


def outcome(run: Run) -> str:
    if (found := run.outcome_by_group) is None:
        return ""
    rows = []
    for group, (name, colour) in enumerate(
        zip(_group_titles(run), group_colours(run), strict=True)
    ):
        cells = [f"<td>{found.mean_text(group)}</td>"]
        cells += [] if found.shares is None else [_bar(found.shares[group], colour)]
        rows.append((name, [*cells, _bar(run.shares[group], palette.MUTED)]))
    total = [] if found.shares is None else ["Share of the total"]
    header = ["Group", found.title, *total, f"Share of {run.shares_are_of}"]
    rows.append(
        (
            f"All {run.data.nouns}",
            [f"<td>{found.mean_text(ALL)}</td>", "<td></td>" * (len(header) - 2)],
        )
    )
    title = f"The groups by {one_line(run.outcome, 60)}"
    return _table(title, " ".join(found.remarks), header, rows, "bars")


def profile(run: Run) -> str:
    def cell(text: str, contrast: float) -> str:
        colour = f"{CONTRAST[2 if contrast > 0 else 0]}{round(100 * min(abs(contrast), 2)):02x}"
        return f'<td style="background:{colour}">{escape(text)}</td>'

    measures = run.description.measures(PROFILE_COLUMNS)
    rows = [
        (name, [cell(s.in_own_words(group, at), s.contrasts[group, at]) for s, at in measures])
        for group, name in zip(
            [*range(run.k), ALL], [*_group_titles(run), f"All {run.data.nouns}"], strict=True
        )
    ]
    header = ["Group", *(summary.title(at) for summary, at in measures)]
    lead = f"{profile_title(run, PROFILE_COLUMNS)}. Orange is high, and blue is low."
    return _table("Side by side", lead, header, rows, "profile")


def importance(run: Run) -> str:
    summaries = run.description.by_importance()[:MOST_COLUMNS]
    if run.k == 1 or len(summaries) < 2:
        return ""
    rows = [
        (
            both_ends(summary.name, 70) + " (not clustered)" * (not summary.is_clustered),
            [_bar(summary.explained, palette.ACCENT if summary.is_clustered else palette.MUTED)],
        )
        for summary in summaries
    ]
    header = ["Column", "Variation that lies between the groups"]
    lead = "At 100%, knowing a row's group tells its value. At 0%, it tells nothing."
    return _table("Which columns matter most", lead, header, rows, "bars")
