"""The first slides, which have to stand alone: the finding, and who the groups are."""

from __future__ import annotations

import numpy as np

from aco_core.phrases import capital, listed, quoted, share
from aco_core.results import words
from aco_core.results.cards import AVERAGE, Card, cards
from aco_core.results.describing.summary import ALL, Summary
from aco_core.results.describing.traits import Trait, goes_round
from aco_core.results.headline import KeyFact, key_fact
from aco_core.results.run import Run
from aco_core.results.summary_sheets import numbered
from aco_ui.figures import palette
from aco_ui.figures.groups import group_colours
from aco_ui.reports.slides.canvas import BODY, Deck, in_parts, with_remark, write
from aco_ui.reports.slides.charts import Bars, bar_chart, measure_bars
from aco_ui.reports.slides.fitting import Box, Paragraph, height_of
from aco_ui.reports.slides.tables import Cell, table

MOST_BARS, GROUPS_A_TABLE = 8, 5
_LEAD_SIZE = 16


def _named(summary: Summary) -> str:
    return quoted(summary.label.text, 60) if summary.label.is_phrase else summary.label.text


def finding(deck: Deck, run: Run) -> None:
    fact = key_fact(run)
    slide = deck.slide(fact.text, notes=[words.overview(run)])
    lead = [Paragraph(text=" ".join(words.opening(run)))]
    lead += [Paragraph("Why it matters:", why)] if (why := _why(run, fact)) else []
    lead += [Paragraph(text=_basis(run), is_muted=True)] * (run.k > 1)
    height = min(height_of(lead, BODY.width, _LEAD_SIZE), 140)
    write(slide, BODY._replace(height=height), lead, _LEAD_SIZE)
    if run.k > 1:
        top = BODY.top + height + 14
        box, asked = BODY._replace(top=top, height=BODY.bottom - top), ""
        if fact.measure and fact.measure.summary.label.is_phrase:
            asked = f"In full: {quoted(fact.measure.summary.name, 300)}"
        _bars(slide, with_remark(slide, box, asked), run, fact)


def _why(run: Run, fact: KeyFact) -> str:
    """A headline about the outcome needs no such help."""
    if not (measure := fact.measure) or fact.is_of_outcome or goes_round(measure.summary):
        return ""
    group, noun = fact.groups[0], run.data.noun
    said = (
        f"the overall figure, {measure.text(ALL)}, hides this difference, so what suits the "
        f"average {noun} may not suit this group."
    )
    cases = measure.summary.counts[:, measure.places].sum(axis=1)
    if measure.places and run.weights is None and cases[group] > cases[ALL] / 2:
        who = "give this answer" if noun == "respondent" else "have this trait"
        said += f" It holds {share(cases[group] / cases[ALL])} of the {run.data.nouns} that {who}."
    return said


def _basis(run: Run) -> str:
    ranked = [summary for summary in run.description.by_importance() if summary.is_clustered]
    kind = "answers" if run.data.noun == "respondent" else "attributes"
    names = listed([_named(summary) for summary in ranked[:3]])
    lead = f"{len(ranked):,} {kind}, mainly " * (len(ranked) > 3)
    return f"Similar {run.data.nouns} were grouped by {lead}{names}."


def _bars(slide: object, box: Box, run: Run, fact: KeyFact) -> None:
    """Each group's size, and beside it the figure that the title speaks of."""
    by_size = np.argsort(-np.array(run.shares), kind="stable").tolist()
    shown = sorted([*dict.fromkeys([*fact.groups, *by_size])][:MOST_BARS])
    titles, colours = numbered(run.titles), group_colours(run)
    labels, own = [titles[g] for g in shown], [colours[g] for g in shown]
    caption = f"Share of {run.shares_are_of}" + f" ({len(shown)} of {run.k} groups)" * (
        run.k > len(shown)
    )
    sizes, other, spelling, most = [run.shares[g] for g in shown], None, "0%", None
    if fact.is_concentration and (outcome := run.outcome_by_group) and outcome.shares is not None:
        parts = outcome.shares[shown].tolist()
        other = Bars(f"Share of {outcome.whole}", parts, own, [share(round(p, 12)) for p in parts])
        most = max(*parts, *sizes)  # one scale, so that the two can be compared by eye
    elif fact.measure and not goes_round(fact.measure.summary):
        other, spelling = measure_bars(fact.measure, shown, own)
        title = run.outcome_by_group.title if run.outcome_by_group and fact.is_of_outcome else None
        other = other._replace(name=f"{title or other.name}; overall {fact.measure.text(ALL)}")
    left = box._replace(width=0.66 * box.width) if other else box
    bars = Bars(caption, sizes, [palette.MUTED] if other else own, list(map(share, sizes)))
    bar_chart(slide, left, caption, labels, [bars], most=most)
    if other:
        right = box._replace(left=box.left + 0.67 * box.width, width=0.33 * box.width)
        bar_chart(slide, right, other.name, labels, [other], spelling, most, has_labels=False)


def who_they_are(deck: Deck, run: Run) -> None:
    described, colours, outcome = cards(run), group_colours(run), run.outcome_by_group
    ranked = [one for one in run.description.by_importance() if one.is_clustered]
    leading = [t.summary for g in key_fact(run).groups[:1] for t in described[g].traits[:1]]
    ranked = [*dict.fromkeys([*leading, *ranked])]
    most = 1 if ranked[0].label.is_phrase else 3
    message = f"The {run.k} groups differ in {listed([_named(one) for one in ranked[:most]])}"
    message += ", among others" * (len(ranked) > most)
    headings = ["", "Group", capital(run.data.nouns), "What sets them apart"]
    widths = [0.16, 3, 1.3, 6.4, *[1.7] * bool(outcome)]
    headings += [f"{outcome.title}; overall {outcome.mean_text(ALL)}"] if outcome else []
    for title, part in in_parts(message, run.k, GROUPS_A_TABLE):
        rows = [[Cell([Paragraph(text=text, scale=0.9, is_muted=True)]) for text in headings]]
        for group in part:
            card, size = described[group], f"{run.sizes[group]:,}"
            traits = _telling(card, {2: 5, 3: 3, 4: 3}.get(len(part), 2))
            text = [Paragraph(t.claim, f"({t.figures})", 0.9, is_close=True) for t in traits]
            cells = [
                [Paragraph(f"{card.number} · {card.name}")],
                [Paragraph(share(run.shares[group]), f"({size})")],
                text or [Paragraph(text=AVERAGE, scale=0.9)],
                *([[Paragraph(outcome.mean_text(group))]] if outcome else []),
            ]
            rows.append([Cell(fill=colours[group]), *map(Cell, cells)])
        notes = [f"{c.name}: {' '.join(c.as_text())}" for c in (described[g] for g in part)]
        slide = deck.slide(title, notes=notes)
        box = with_remark(slide, BODY, _others(run), 14)
        table(slide, box, widths, rows, 18, is_striped=True)


def _others(run: Run) -> str:
    """Whether age, gender and the like tell who the groups are."""
    lines = [one for one in run.description.profile_lines if not one.measure.summary.is_clustered]
    marked = dict.fromkeys(one.measure.summary for one in lines if one.marks.any())
    others = dict.fromkeys(
        one.measure.summary for one in lines if one.measure.summary not in marked
    )
    also, plain = (listed([*map(_named, own)], 4) for own in (marked, others))
    said = [f"They also differ in {also}, which the method was not shown."] * bool(marked)
    on_cards = {trait.summary for own in run.description.traits for trait in own}
    news = [
        (abs(line.measure.contrasts[group]), group, line.measure)
        for line in lines
        if line.measure.summary not in on_cards and line.measure.summary.name != run.outcome
        for group in np.flatnonzero(line.marks).tolist()
    ]
    if news:
        _, group, measure = max(news, key=lambda found: found[0])
        figures = f"{measure.text(group)} in group {group + 1}, and {measure.text(ALL)} overall"
        said.append(f"{measure.subject}: {figures}.")
    return " ".join(said + [f"No clear difference shows in {plain}."] * bool(others))


def _telling(card: Card, most: int) -> list[Trait]:
    """With one from the other columns, such as age, which often says who they are."""
    others = card.other_traits[: max(most - max(len(card.traits), 2), int(most > 2))]
    return [*card.traits[: most - len(others)], *others]
