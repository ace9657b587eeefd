"""The deck: its order, a slide for each group, how far to trust it, and the method."""

from __future__ import annotations

import re

import numpy as np

from aco_core.phrases import capital, counted, one_line, sentence_case, share
from aco_core.results import words
from aco_core.results.assigning.waves import Waves
from aco_core.results.cards import AVERAGE, NOT_CLUSTERED, Card, cards
from aco_core.results.describing.measure import Measure
from aco_core.results.describing.places import places_of
from aco_core.results.describing.series import compass_of
from aco_core.results.describing.summary import ALL
from aco_core.results.describing.traits import Trait
from aco_core.results.headline import called, key_fact
from aco_core.results.method import method_lines
from aco_core.results.run import Run
from aco_core.results.summary_sheets import HIGH, numbered
from aco_core.results.trust_words import WHAT_WAS_CHECKED, has_too_few_rows, trust_sentences
from aco_core.trust.stability import RESAMPLES, STABLE
from aco_ui.figures import palette
from aco_ui.figures.groups import group_colours
from aco_ui.reports.slides import comparisons, opening, pictures
from aco_ui.reports.slides.canvas import BODY, Deck, in_parts, write
from aco_ui.reports.slides.charts import Bars, bar_chart
from aco_ui.reports.slides.fitting import Paragraph, in_pages
from aco_ui.reports.slides.waves import then_and_now

GROUPS_A_CHART, COLUMNS_A_CHART = 20, 6


def slides_bytes(run: Run, waves: Waves | None = None) -> bytes:
    deck, description = Deck(f"The groups in {run.data.title}"), run.description
    opening.finding(deck, run)
    if run.k > 1:
        opening.who_they_are(deck, run)
        fact = key_fact(run)
        is_shown = fact.is_of_outcome and not fact.is_concentration and run.k <= opening.MOST_BARS
        if (outcome := run.outcome_by_group) and not is_shown:
            comparisons.outcome(deck, run, outcome)
        if places := places_of(run, description.summaries, pictures.MOST_POINTS):
            pictures.places(deck, run, places)
        if description.series:
            pictures.curves(deck, run, description.series)
        comparisons.profile(deck, run)
    if waves:
        then_and_now(deck, run, waves)
    if run.k > 1:
        for card, colour in zip(cards(run), group_colours(run), strict=True):
            _group(deck, run, card, colour)
        _trust(deck, run)
        pictures.ants(deck, run)
    _method(deck, run)
    return deck.as_bytes()


def _bullets(traits: list[Trait]) -> list[Paragraph]:
    return [Paragraph(trait.claim, f"({trait.figures})", is_bullet=True) for trait in traits]


def _group(deck: Deck, run: Run, card: Card, colour: str) -> None:
    group, outcome = card.number - 1, run.outcome_by_group
    title = f"{called(run, group)} has {share(run.shares[group])} of the {run.data.nouns}"
    if outcome and outcome.shares is not None and outcome.has_a_total:
        title += f" and {share(round(outcome.shares[group], 12))} of {outcome.whole}"
    slide = deck.slide(title, colour, card.as_text())
    text = [Paragraph(f"Group {card.number}: {card.size}", scale=1.1)]
    text += _bullets(card.traits) or [Paragraph(text=AVERAGE)]
    if card.other_traits:
        text += [Paragraph(text=f"{NOT_CLUSTERED}:", scale=0.85, is_muted=True)]
        text += _bullets(card.other_traits)
    # Customer numbers tell an audience nothing, where names of countries do.
    codes = card.typical if card.typical and re.search(r"\d", card.typical.text) else None
    for line in (line for line in card.lines if line is not codes):
        text.append(Paragraph(f"{line.lead}:", line.text))
        if line.detail:  # without it, a rule reads as the group's definition
            text.append(Paragraph(text=line.detail, scale=0.75, is_muted=True, is_close=True))
    write(slide, BODY._replace(width=390), text)
    if measures := _measures_of(run, card):
        _against_all(slide, run, group, colour, measures)


def _against_all(slide: object, run: Run, group: int, colour: str, measures: list[Measure]) -> None:
    box, everyone = BODY._replace(left=440, width=BODY.right - 440), f"all {run.data.nouns}"
    if all(measure.places for measure in measures):
        series = [
            Bars(name, [m.values[who] for m in measures], [own], [m.text(who) for m in measures])
            for name, who, own in (
                ("This group", group, colour),
                (capital(everyone), ALL, palette.MUTED),
            )
        ]
        labels = [sentence_case(measure.words) for measure in measures]
        bar_chart(slide, box, f"Share in this group, and among {everyone}", labels, series)
        return
    values = [float(measure.indices[group]) / 100 - 1 for measure in measures]
    caption, spelling = f"Above or below {everyone}", "+0%;-0%;0%"
    if np.isnan(values).any():
        caption, spelling = f"{caption}, in standard deviations", "+0.0;-0.0;0"
        # Those of a skewed column are of its ranks or logarithms, and may point the other way.
        measures = [
            m for m in measures if m.contrasts[group] * (m.values[group] - m.values[ALL]) >= 0
        ] or measures
        values = [measure.contrasts[group] for measure in measures]
    labels = [
        f"{sentence_case(m.words if m.places else m.summary.label.text)}\n"
        f"{m.text(group)} (all: {m.text(ALL)})"
        for m in measures
    ]
    bar_chart(slide, box, caption, labels, [Bars(caption, values, [colour])], spelling)


def _measures_of(run: Run, card: Card) -> list[Measure]:
    """Those of its traits, and then of the columns that matter most."""
    traits = [*card.traits, *card.other_traits]
    overall = run.description.telling_lines(COLUMNS_A_CHART)
    measures: dict[str, Measure] = {}
    for measure in (*(trait.measure for trait in traits), *(line.measure for line in overall)):
        is_said = measure.words in (one.words for one in measures.values())
        has_no_sides = measure.summary.encoding.cycle or compass_of(measure.summary.name)
        if not (is_said or has_no_sides or np.isnan(measure.values[card.number - 1])):
            measures.setdefault(measure.summary.name, measure)
    return [*measures.values()][:COLUMNS_A_CHART]


def _message_of_trust(run: Run) -> str:
    if run.evidence == "none" and has_too_few_rows(run):
        return f"There are too few {run.data.nouns} to trust these groups"
    stable = sum(round(part * RESAMPLES) >= STABLE * RESAMPLES for part in run.stability)
    gaps = {
        "separate": "The groups stand apart",
        "partly": "Some groups run into each other",
        "none": "No gap separates the groups",
    }
    who = {0: "none is", run.k: "both are" if run.k == 2 else "all are"}
    who_is = who.get(stable, f"{stable} of the {run.k} {'is' if stable == 1 else 'are'}")
    return f"{gaps[run.evidence]}; {who_is} reliably found again in other samples"


def _trust(deck: Deck, run: Run) -> None:
    sentences = [*trust_sentences(run), *words.doubts(run.data)[:3]]
    text = [Paragraph(text=sentence, is_bullet=True) for sentence in sentences]
    text += [Paragraph(text=line, scale=0.85, is_muted=True) for line in WHAT_WAS_CHECKED]
    titles = numbered(run.titles)
    for title, part in in_parts(_message_of_trust(run), run.k, GROUPS_A_CHART):
        slide, returns = deck.slide(title), [round(run.stability[g] * RESAMPLES) for g in part]
        write(slide, BODY._replace(width=330), text)
        colours = [palette.ACCENT if n >= STABLE * RESAMPLES else HIGH for n in returns]
        caption = f"How often each group came back, in {RESAMPLES} tries"
        bars = Bars("Came back", returns, colours, [f"{n} of {RESAMPLES}" for n in returns])
        box = BODY._replace(left=400, width=BODY.right - 400)
        bar_chart(slide, box, caption, [titles[g] for g in part], [bars], "0", RESAMPLES)


def _method(deck: Deck, run: Run) -> None:
    """What does not fit, and all that only an analyst would ask, is in the notes."""
    prepared, data = words.preparation_lines(run.data), run.data
    of_reading = {*map(one_line, data.table.notes)}
    lines = [*method_lines(run, is_technical=False), *(p for p in prepared if p not in of_reading)]
    bullets = [Paragraph(text=one_line(line, 500), is_bullet=True) for line in lines]
    shown, *others = in_pages(bullets, BODY._replace(height=BODY.height - 24), 13)
    shown += [Paragraph(text="The speaker's notes have the rest.", is_muted=True)] * bool(others)
    columns, rows = counted(len(data.columns), "column"), counted(len(run.placed), data.noun)
    title = f"The groups rest on {columns} of {rows}"
    write(deck.slide(title, notes=[*method_lines(run), *prepared]), BODY, shown, 16)
