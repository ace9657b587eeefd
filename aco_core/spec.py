"""A run as a value: the same one always gives the same result."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Generic, NamedTuple, TypeVar

from aco_core.engine.changes import Change
from aco_core.engine.colony import Colony
from aco_core.engine.params import Params
from aco_core.engine.settings import THOROUGH, TRAIL_RULES
from aco_core.engine.starts import Centroids
from aco_core.point_set import PointSet

ALGORITHM = "bacok+"
Data = TypeVar("Data", bound=PointSet)
Data_co = TypeVar("Data_co", bound=PointSet, covariant=True)


def given_settings(params: Params) -> dict[str, Any]:
    """For `Spec.first`, which is left to choose BACOK+ or its stand-in."""
    return {name: value for name, value in params.choices().items() if value != ALGORITHM}


class Spec(NamedTuple, Generic[Data_co]):
    """All that decides a run."""

    data: Data_co
    params: Params
    seed: int = 0
    changes: tuple[Change, ...] = ()
    steps: int | None = None
    """Set if the run was stopped early."""
    init: Centroids | None = None

    @staticmethod
    def first(data: Data, settings: Mapping[str, Any], seed: int = 0) -> Spec[Data]:
        """A table's first run, in Python, the command and the dashboard alike.

        Unless `settings` say otherwise, it has the data's own K and runs BACOK+. Where the tightest
        groups would miss a gap, K-means stands in, from centroids that show it.
        """
        params = Params.from_mapping({"k": data.k or 1, "algorithm": ALGORITHM, **settings})
        init = data.start_for(params.k)
        if init is None or "algorithm" in settings or params.effort == THOROUGH:
            return Spec(data, params, seed)
        return Spec(data, params.with_algorithm("kmeans"), seed, init=init)

    @property
    def last_params(self) -> Params:
        """The settings after all changes in mid-run."""
        latest: dict[str, Any] = {change.name: change.value for change in self.changes}
        return replace(self.params, **latest) if latest else self.params

    @property
    def given_start(self) -> Centroids | None:
        """The starting centroids, if the user chose them."""
        return None if self.data.is_own_start(self.init, self.params.algorithm) else self.init

    @property
    def own_params(self) -> Params:
        """The last settings, less the K-means that only stood in for BACOK+."""
        stands_in = self.init != self.given_start
        return self.params.with_algorithm(ALGORITHM) if stands_in else self.last_params

    def with_params(self, params: Params) -> Spec[Data_co]:
        """A plain run with the same K, and so from the same place if the user chose one."""
        return Spec(self.data, params, self.seed, init=self.given_start)

    def restarted(self, **settings: Any) -> Spec[Data_co]:
        """A whole run with these settings from its start. Changes of the others keep their step."""
        spec = self._replace(changes=tuple(c for c in self.changes if c.name not in settings))
        if settings.get("k", self.params.k) != self.params.k:
            return spec.on(self.data, **settings)
        return spec._replace(params=replace(self.params, **settings), steps=None)

    def on(self, data: Data, **settings: Any) -> Spec[Data]:
        """For other points or another K, which no starting centroids would fit."""
        params = self.params if self.init == self.given_start else self.own_params
        first = Spec.first(data, given_settings(replace(params, **settings)), self.seed)
        uses = first.params.description.uses
        kept = (
            change for change in self.changes if change.name not in TRAIL_RULES or uses(change.name)
        )
        return first._replace(changes=tuple(kept))

    def steered(self, step: int, **settings: float | str) -> Spec[Data_co]:
        """The same run up to this step, and with these settings from there on."""
        kept = [c for c in self.changes if c.name not in settings or c.step < step]
        new = [Change(step, name, value) for name, value in settings.items()]
        return self._replace(changes=tuple(sorted(kept + new)), steps=None)

    def colony(self, threads: int | None = None, backend: str = "auto") -> Colony:
        """At its start. Whoever steps it stops after `steps`."""
        return Colony(
            self.data.points,
            self.params,
            self.seed,
            threads,
            backend=backend,
            changes=self.changes,
            init=self.init,
            sample_weight=self.data.weights,
        )


AnySpec = Spec[PointSet]
