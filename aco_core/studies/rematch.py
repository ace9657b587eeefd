"""One or two settings of a run over many seeds, since one seed is an anecdote."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from aco_core.phrases import rounded
from aco_core.studies.scores import HIT_TOLERANCE, could_be_chance, gap, wins_and_losses
from aco_core.studies.study import Cell, Study

SEEDS = 20


class Rematch(Study):
    """The last cell is the setting in force, and any other the one before."""

    def __init__(self, cells: Sequence[Cell]) -> None:
        super().__init__(cells, SEEDS)

    def _reference(self, cell: Cell) -> tuple[float, bool]:
        """And whether it is a known one. Only runs with the same K can be compared."""
        known = cell.data and cell.data.reference_for(cell.params.k)
        peers = [at for at, other in enumerate(self.cells) if other.params.k == cell.params.k]
        return known or self.best_w(peers), bool(known)

    def sentence(self) -> str:
        references, known = zip(*map(self._reference, self.cells), strict=True)
        scores = []
        for row in self.statistics(np.array(references)).to_dict("records"):
            typical = row["median_gap"] if row["median_gap"] > HIT_TOLERANCE else 0
            above = f" (typically {rounded(100 * typical, 2)}% above it)" if typical else ""
            scores.append((f"{round(row['hit_rate'] * self.runs)} of {self.runs}", above))
        target = "the best known W" if all(known) else "the lowest W found"
        if len({cell.params.k for cell in self.cells}) > 1:
            target = "the best W for their K"
        (hits, above), (earlier, was_above) = scores[-1], scores[0]
        if len(scores) == 1:
            return f"{hits} seeds hit {target}{above}."
        sentence = f"{hits} seeds hit {target} now{above}, and {earlier} before{was_above}."
        comparable = self.cells[0].params.k == self.cells[1].params.k
        duel = wins_and_losses(gap(self.outcomes[:, :, 0], references[0]))
        if comparable and scores[0] != scores[1] and could_be_chance(*duel):
            sentence += " Chance could explain that."
        return sentence
