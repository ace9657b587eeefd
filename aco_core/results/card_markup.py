"""A group's card as HTML, for the Results page, the report and notebooks."""

from __future__ import annotations

from html import escape

from aco_core.results import words
from aco_core.results.cards import AVERAGE, NOT_CLUSTERED, Card, Line, cards
from aco_core.results.describing.traits import Trait
from aco_core.results.headline import headline
from aco_core.results.run import Run


def _traits(traits: list[Trait]) -> str:
    items = (f"<li><b>{escape(t.claim)}</b> ({escape(t.figures)})</li>" for t in traits)
    return f"<ul>{''.join(items)}</ul>"


def _lines(*lines: Line | None) -> str:
    return "".join(
        f"<p><b>{escape(line.lead)}:</b> {escape(line.text)}"
        + f" <small>{escape(line.detail)}</small>" * bool(line.detail)
        + "</p>"
        for line in lines
        if line
    )


def card_body(card: Card) -> str:
    """All but the name."""
    traits = _traits(card.traits) if card.traits else f"<p>{AVERAGE}</p>"
    also = f"<small>{NOT_CLUSTERED}:</small>{_traits(card.other_traits)}" * bool(card.other_traits)
    more = also + _lines(card.rule, card.firmness, card.typical)
    lines = _lines(card.outcome, card.merged, card.filled)
    return (
        f'<p class="aco-size">{card.size}</p>{traits}{lines}'
        + f"<details><summary>More</summary>{more}</details>" * bool(more)
    )


def whole_card(card: Card, colour: str) -> str:
    return (
        f'<article class="aco-card" style="--group:{colour}"><header>'
        f'<span class="aco-number">{card.number}</span><h3>{escape(card.name)}</h3></header>'
        f"<div>{card_body(card)}</div></article>"
    )


def for_a_notebook(run: Run) -> str:
    """With styles of its own, in the notebook's colours."""
    box = "flex: 1 1 18em; border: 1px solid #8888; border-radius: 0.6em; padding: 0.5em 0.8em"
    boxes = "".join(
        f'<div style="{box}"><b>{card.number}. {escape(card.name)}</b>{card_body(card)}</div>'
        for card in cards(run)
    )
    # The classes keep a notebook from reading the dollar signs in a user's text as mathematics.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><h3>{escape(headline(run))}</h3>'
        f"<p>{escape(' '.join([words.overview(run), *words.doubts(run.data)]))}</p>"
        f'<div style="display: flex; flex-wrap: wrap; gap: 0.6em">{boxes}</div></div>'
    )
