"""The slides: the finding, an overview, a slide a group, how far to trust it, and the method."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from aco_core.phrases import both_ends, one_line
from aco_core.results import words
from aco_core.results.cards import AVERAGE, NOT_CLUSTERED, Card, cards
from aco_core.results.describing.outcome import OutcomeByGroup
from aco_core.results.describing.summary import ALL
from aco_core.results.describing.traits import Trait
from aco_core.results.method import method_lines
from aco_core.results.run import Run
from aco_core.results.trust_words import WHAT_WAS_CHECKED, trust_sentences
from aco_core.trust.stability import RESAMPLES, STABLE
from aco_ui.figures import palette
from aco_ui.figures.groups import CONTRAST, group_colours
from aco_ui.reports.slides.canvas import BODY, Deck, write
from aco_ui.reports.slides.charts import Bars, bar_chart
from aco_ui.reports.slides.fitting import Box, Paragraph, in_pages

GROUPS_A_CHART, GROUPS_A_LIST, COLUMNS_A_CHART = 20, 5, 7
LEFT, RIGHT = BODY._replace(width=430), BODY._replace(left=500, width=420)


def slides_bytes(run: Run) -> bytes:
    deck, described = Deck(f"The groups in {run.data.title}"), cards(run)
    _finding(deck, run)
    if run.k > 1:
        _overview(deck, run, described)
        if outcome := run.outcome_by_group:
            _outcome(deck, run, described, outcome)
        for card, colour in zip(described, group_colours(run), strict=True):
            _group(deck, run, card, colour)
        _trust(deck, run, described)
    _method(deck, run)
    return deck.as_bytes()


def _parts(title: str, k: int, most: int) -> Iterator[tuple[str, slice]]:
    """The groups in even shares of at most so many, each with its slide's title."""
    parts = np.array_split(np.arange(k), -(-k // most))
    for part in parts:
        which = f" (groups {part[0] + 1} to {part[-1] + 1})" * (len(parts) > 1)
        yield title + which, slice(int(part[0]), int(part[-1]) + 1)


def _labels(described: list[Card]) -> list[str]:
    return [f"{card.number} · {card.name}" for card in described]


def _finding(deck: Deck, run: Run) -> None:
    slide = deck.slide(words.headline(run))
    summaries = run.description.by_importance()[:COLUMNS_A_CHART]
    has_chart = run.k > 1 and len(summaries) > 1
    sentences = [Paragraph(text=sentence) for sentence in words.overview_sentences(run)]
    source = Paragraph(one_line(run.data.title, 80), is_muted=True)
    write(slide, LEFT if has_chart else BODY, [source, *sentences], 20)
    if has_chart:
        colours = [palette.ACCENT if s.is_clustered else palette.MUTED for s in summaries]
        bars = Bars("Between the groups", [summary.explained for summary in summaries], colours)
        caption = "The columns that matter most: how much of their variation lies between groups."
        caption += " Grey ones were not clustered." * (palette.MUTED in colours)
        bar_chart(
            slide, RIGHT, caption, [both_ends(summary.name, 44) for summary in summaries], [bars]
        )


def _overview(deck: Deck, run: Run, described: list[Card]) -> None:
    colours = group_colours(run)
    name, sizes, spelling = "Rows", list(map(float, run.sizes)), "#,##0"
    if run.weights is not None:
        name, sizes, spelling = "Weighted share", run.shares, "0%"
    for title, part in _parts("The groups at a glance", run.k, GROUPS_A_CHART):
        slide, own = deck.slide(title), described[part]
        has_list = run.k <= GROUPS_A_LIST
        bars = Bars(name, sizes[part], colours[part], [] if has_list else [c.size for c in own])
        box = RIGHT if has_list else BODY
        bar_chart(
            slide,
            box,
            f"{name} in each group",
            _labels(own),
            [bars],
            spelling,
            (0, 1.3 * max(sizes)),
        )
        if has_list:
            write(
                slide,
                LEFT,
                [line for card in own for line in _in_brief(card, max(6 // run.k, 1))],
                22,
            )


def _in_brief(card: Card, most: int) -> list[Paragraph]:
    trait = " ".join(f"{trait.sentence}." for trait in card.traits[:most]) or AVERAGE
    return [
        Paragraph(f"{card.number} · {card.name}"),
        Paragraph(text=f"{card.size}. {trait}", scale=0.85),
    ]


def _outcome(deck: Deck, run: Run, described: list[Card], outcome: OutcomeByGroup) -> None:
    colours, of_rows = group_colours(run), np.array(run.shares)
    top = BODY._replace(height=BODY.height - 36 * bool(outcome.remarks))
    for title, part in _parts(
        f"The groups by {one_line(run.outcome, 60)}", run.k, GROUPS_A_CHART // 2
    ):
        slide, labels = deck.slide(title), _labels(described[part])
        texts = [outcome.mean_text(group) for group in range(run.k)][part]
        means = Bars(
            outcome.title, np.nan_to_num(outcome.means[part]).tolist(), colours[part], texts
        )
        caption = f"{outcome.title} (overall {outcome.mean_text(ALL)})"
        box = top if outcome.shares is None else top._replace(width=LEFT.width)
        bar_chart(slide, box, caption, labels, [means], "General")
        if outcome.shares is not None:
            series = [
                Bars("Of the total", outcome.shares[part].tolist(), [palette.ACCENT]),
                Bars(f"Of {run.shares_are_of}", of_rows[part].tolist(), [palette.MUTED]),
            ]
            bar_chart(
                slide, RIGHT._replace(height=top.height), "Each group's share", labels, series
            )
        if outcome.remarks:
            below = Box(BODY.left, top.top + top.height, BODY.width, BODY.height - top.height)
            write(slide, below, [Paragraph(text=" ".join(outcome.remarks))], 14)


def _bullets(traits: list[Trait]) -> list[Paragraph]:
    return [Paragraph(trait.claim, f"({trait.figures})", is_bullet=True) for trait in traits]


def _group(deck: Deck, run: Run, card: Card, colour: str) -> None:
    slide, group = deck.slide(f"Group {card.number}: {card.name}", colour), card.number - 1
    text = [Paragraph(card.size, scale=1.2), *(_bullets(card.traits) or [Paragraph(text=AVERAGE)])]
    if card.other_traits:
        text += [Paragraph(text=f"{NOT_CLUSTERED}:", scale=0.85, is_muted=True)]
        text += _bullets(card.other_traits)
    for line in card.lines:
        text += [Paragraph(f"{line.lead}:", line.text)]
        text += [Paragraph(text=line.detail, scale=0.85, is_muted=True)] if line.detail else []
    write(slide, LEFT._replace(width=465), text)
    labels, contrasts = [], []
    for summary, at in run.description.measures(COLUMNS_A_CHART, group):
        own, overall = (summary.in_own_words(whose, at) for whose in (group, ALL))
        if own != overall:
            labels.append(f"{summary.title(at, 28)}\n{own} (all: {overall})")
            contrasts.append(float(summary.contrasts[group, at]))
    if labels:
        bars = Bars("Standard deviations from all rows", contrasts, [colour] * len(labels), None)
        caption = f"Against all {run.data.nouns}: left of the line is lower, right is higher."
        bar_chart(slide, RIGHT._replace(left=530, width=400), caption, labels, [bars], "0.0")


def _trust(deck: Deck, run: Run, described: list[Card]) -> None:
    sentences = [*trust_sentences(run), *words.doubts(run.data)[:3]]
    text = [Paragraph(text=sentence, is_bullet=True) for sentence in sentences]
    text += [Paragraph(text=line, scale=0.85, is_muted=True) for line in WHAT_WAS_CHECKED]
    returns = [round(share * RESAMPLES) for share in run.stability]
    for title, part in _parts("How far to trust it", run.k, GROUPS_A_CHART):
        slide, own = deck.slide(title), described[part]
        write(slide, LEFT._replace(width=330), text)
        colours = [
            palette.ACCENT if share >= STABLE else CONTRAST[2] for share in run.stability[part]
        ]
        texts = [
            f"{n}: {c.firmness.lead.lower()}"
            for n, c in zip(returns[part], own, strict=True)
            if c.firmness
        ]
        caption = f"How often each group came back, in {RESAMPLES} tries on resampled rows"
        bars = Bars("Came back", returns[part], colours, texts)
        box = RIGHT._replace(left=400, width=520)
        bar_chart(slide, box, caption, _labels(own), [bars], "0", (0, 1.9 * RESAMPLES))


def _method(deck: Deck, run: Run) -> None:
    lines = [*method_lines(run), *words.preparation_lines(run.data)]
    pages = in_pages(
        [Paragraph(text=one_line(line, 700), is_bullet=True) for line in lines], BODY, 13
    )
    for number, page in enumerate(pages):
        write(
            deck.slide("Method" + ", continued" * bool(number)),
            BODY,
            page,
            16 if not pages[1:] else 13,
        )
