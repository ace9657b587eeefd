"""What a sweep and a search share: one algorithm's settings, tried on one table."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from aco_core import limits
from aco_core.arrays import Floats
from aco_core.engine.checks import check_k
from aco_core.engine.colony import Colony
from aco_core.engine.params import Params
from aco_core.engine.settings import THOROUGH
from aco_core.errors import InputError
from aco_core.preparation.dataset import Dataset
from aco_core.studies.identity import engine_version
from aco_core.studies.scores import gap
from aco_core.studies.study import Cell, Study
from aco_core.studies.trials import run_trials

REPEATED_RUNS = 3


class Subject(NamedTuple):
    """What a result file remembers of its data."""

    title: str
    name: str | None
    fingerprint: str
    reference_w: float | None


class Experiment(Study):
    """`data` is a `Subject` if it was opened from a file, until `attach` is given its table."""

    kind: str
    """What it is called in a sentence."""

    def __init__(self, data: Dataset | Subject, base: Params) -> None:
        """A subclass then lays out its cells, and gives them to `Study.__init__`."""
        if not base.description.has_ants:
            raise InputError(f"A {self.kind} needs an ant algorithm; {base.title} has no ants.")
        self.data = data if isinstance(data, Dataset) else None
        limits.check_run(self.data.points.shape if self.data else (1, 1), base.k)
        if isinstance(data, Dataset):
            check_k(data.points, base.k)
            base.description.check_rows(len(data.points))
            data = Subject(data.title, data.name, data.fingerprint, data.reference_for(base.k))
        self.subject, self.base = data, base
        self.engine: str | None = engine_version()
        """That made its runs; None in a file that does not say."""
        self.searched_w: float | None = None
        """What a thorough search found, where no reference is known."""

    def _cells_on(self, data: Dataset) -> Sequence[Cell]:
        raise NotImplementedError

    def varied(self) -> list[str]:
        raise NotImplementedError

    def attach(self, data: Dataset) -> bool:
        """Let one that was opened from a file go on, if this is the data it was run on."""
        if data.fingerprint == self.subject.fingerprint:
            limits.check_run(data.points.shape, self.base.k)
            self.data, self.cells = data, self._cells_on(data)
            self.subject = self.subject._replace(
                reference_w=data.reference_for(self.base.k) or self.subject.reference_w
            )
        return self.data is not None

    def count_again(self) -> None:
        """After `outcomes` has been filled from a file."""
        self.completed = int((~np.isnan(self.outcomes[:, :, 0])).sum())
        self.seconds = float(np.nansum(self.outcomes[:, :, 2]))

    def take_over(self, earlier: Experiment) -> None:
        """The runs of one with the same plan."""
        self.outcomes, self.wanted = earlier.outcomes, earlier.wanted
        self.searched_w, self.engine = earlier.searched_w, earlier.engine
        self.count_again()

    def check_engine(self) -> None:
        """Before runs are added to another engine's: this one must repeat the quickest of those."""
        is_the_same = self.engine == engine_version() and not self.base.variant
        if self.data is None or is_the_same:
            return
        seconds, kind = self.outcomes[:, :, 2], self.kind
        for at in np.argsort(seconds, axis=None)[: min(REPEATED_RUNS, self.completed)]:
            cell, run = divmod(int(at), self.runs)
            (again,) = run_trials(
                self.data.points, None, [self.trial(cell, run)], self.data.weights
            )
            if not np.allclose(again[:2], self.outcomes[cell, run, :2], rtol=1e-9, atol=0):
                if self.base.variant:
                    raise InputError(
                        f"The variant “{self.base.title}” does not repeat this {kind}'s runs. It "
                        f"has changed, or draws random numbers without rng. Start a new {kind}."
                    )
                raise InputError(
                    f"This {kind} was made by another engine ({self.engine or 'not recorded'}), "
                    f"whose runs this one ({engine_version()}) does not repeat. Start a new {kind}."
                )
        self.engine = engine_version()

    @property
    def lacks_reference(self) -> bool:
        return self.data is not None and not self.subject.reference_w and self.searched_w is None

    @property
    def is_complete(self) -> bool:
        return super().is_complete and not self.lacks_reference

    def searching(self, threads: Callable[[], int]) -> Iterator[None]:
        """Scored against their own best, poor settings would have one lucky hit."""
        self.check_engine()
        if self.data and self.lacks_reference:
            params = Params(self.base.k, effort=THOROUGH)
            colony = Colony(self.data.points, params, sample_weight=self.data.weights)
            while not colony.done:
                yield
                colony.use_threads(threads())
                colony.advance()
            self.searched_w = colony.result().w

    @property
    def reference_w(self) -> float:
        """The known reference, or else the lowest W of the thorough search and the runs so far."""
        searched = math.nan if self.searched_w is None else self.searched_w
        return self.subject.reference_w or float(np.fmin(searched, self.best_w()))

    def gaps(self) -> Floats:
        return gap(self.outcomes[:, :, 0], self.reference_w)
