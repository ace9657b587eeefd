"""One or two settings of a run over many seeds, since one seed is an anecdote."""

from __future__ import annotations

from collections.abc import Sequence

from aco_core.studies.run_verdicts import SEEDS, seeds_verdict
from aco_core.studies.study import Cell, Study


class Rematch(Study):
    """The last cell is the setting in force, and any other the one before."""

    def __init__(self, cells: Sequence[Cell]) -> None:
        super().__init__(cells, SEEDS)

    def sentence(self) -> str:
        data = self.cells[0].data
        assert data
        return seeds_verdict(data, [cell.params.k for cell in self.cells], self.outcomes[:, :, 0])
