"""Slides that set the groups side by side: the profile, and the outcome."""

from __future__ import annotations

import numpy as np

from aco_core.phrases import sentence_case, with_its_answer
from aco_core.results.describing.measure import Measure
from aco_core.results.describing.outcome import OutcomeByGroup
from aco_core.results.describing.profile import LEGEND, MARKS, ProfileLine
from aco_core.results.describing.summary import ALL
from aco_core.results.describing.traits import goes_round
from aco_core.results.headline import called, key_fact
from aco_core.results.run import Run
from aco_core.results.summary_sheets import numbered, shade
from aco_ui.figures.groups import group_colours
from aco_ui.reports.slides.canvas import BODY, Deck, in_parts, with_remark
from aco_ui.reports.slides.charts import bar_chart, measure_bars
from aco_ui.reports.slides.fitting import Paragraph
from aco_ui.reports.slides.tables import Cell, table

MOST_LINES, GROUPS_A_TABLE, GROUPS_A_CHART = 9, 7, 12


def _range(run: Run, measure: Measure, what: str, groups: list[int]) -> str:
    values = measure.values[groups]
    if np.isnan(values).all():
        return f"{what} is not known"
    low, high = groups[np.nanargmin(values)], groups[np.nanargmax(values)]
    if goes_round(measure.summary) or measure.text(low) == measure.text(high):
        return f"{what} is {measure.text(high)} in {called(run, high)}"
    return (
        f"{what} runs from {measure.text(low)} in {called(run, low)} "
        f"to {measure.text(high)} in {called(run, high)}"
    )


def profile(deck: Deck, run: Run) -> None:
    lines, titles = run.description.telling_lines(MOST_LINES), numbered(run.titles)
    told = key_fact(run).measure
    said = run.outcome, told and told.summary.name
    news = [line for line in lines if line.measure.summary.name not in said] or lines
    first = max(news, key=lambda line: line.measure.summary.explained).measure
    legend = f"In brackets: the index. {LEGEND.format(nouns=run.data.nouns)}"
    notes = [f"{one.measure.summary.label.text}: {one.measure.summary.name}" for one in lines]
    for which, part in in_parts("", run.k, GROUPS_A_TABLE):
        slide = deck.slide(_range(run, first, first.subject, part) + which, notes=notes)
        headings = ["", f"All {run.data.nouns}", *(with_its_answer(titles[g], 64) for g in part)]
        rows = [[Cell([Paragraph(text, scale=0.85)], is_centred=True) for text in headings]]
        rows += [_profile_row(line, part) for line in lines]
        table(slide, with_remark(slide, BODY, legend), [2.4, 1, *[1.3] * len(part)], rows)


def _profile_row(line: ProfileLine, groups: list[int]) -> list[Cell]:
    measure, indices = line.measure, line.measure.indices
    cells = [Cell([Paragraph(text=with_its_answer(sentence_case(measure.title), 96))])]
    cells.append(Cell([Paragraph(text=measure.text(ALL))], is_centred=True))
    for group in groups:
        figure = f"{MARKS[line.marks[group]]} {measure.text(group)}"
        index = "" if np.isnan(indices[group]) else f"({indices[group]:,.0f})"
        cells.append(Cell([Paragraph(figure, index)], shade(measure.contrasts[group]), True))
    return cells


def outcome(deck: Deck, run: Run, found: OutcomeByGroup) -> None:
    titles, colours = numbered(run.titles), group_colours(run)
    by_chance = f"{found.title} differs between the groups by no more than chance"
    caption = f"{found.title}; overall {found.mean_text(ALL)}"
    for which, part in in_parts("", run.k, GROUPS_A_CHART):
        message = _range(run, found.measure, found.title, part) if found.differs else by_chance
        slide = deck.slide(message + which)
        bars, spelling = measure_bars(found.measure, part, [colours[g] for g in part])
        box, most = with_remark(slide, BODY, " ".join(found.remarks)), np.nanmax(found.means)
        bar_chart(slide, box, caption, [titles[g] for g in part], [bars], spelling, float(most))
