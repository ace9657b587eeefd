"""The names, colours and outcome with which one visitor sees their runs."""

from __future__ import annotations

from copy import deepcopy
from dataclasses import replace
from weakref import WeakKeyDictionary

from aco_core.data.dataset import Dataset
from aco_core.errors import InputError
from aco_core.results.run import Run
from aco_core.results.run_spec import RunSpec

_Names = tuple[dict[int, str], dict[int, str]]
"""Those given, and those kept."""


class ShownRuns:
    """A run of a built-in set is shared, so each visitor gets a copy to name."""

    def __init__(self) -> None:
        self._current: Run | None = None
        self._earlier: Run | None = None
        """The last one before it whose groups were described."""
        self._names: WeakKeyDictionary[Dataset, dict[object, _Names]] = WeakKeyDictionary()
        """For each run, so that its groups have their names again when it is returned to."""

    def copy(self) -> ShownRuns:
        twin = ShownRuns()
        twin._names.update({data: deepcopy(names) for data, names in self._names.items()})
        twin._current = self._current and twin._with_names(self._current)
        return twin

    def if_shown(self, run: Run | None) -> Run | None:
        """This visitor's copy of a run, if it is the current one."""
        current = self._current
        return current if run and current and current.result is run.result else None

    def own(self, run: Run) -> Run:
        """Make it the current one."""
        if shown := self.if_shown(run):
            return shown
        self._earlier = self._predecessor(run)
        self._current = shown = self.preview(run)
        names = shown.given_names, shown.kept_names
        self._names.setdefault(run.data, {})[RunSpec.of(run)[1:]] = names
        return shown

    def preview(self, run: Run) -> Run:
        """As it would be shown, were it the next."""
        own, earlier = self._with_names(run), self._predecessor(run)
        if earlier is None:
            return own
        own = own.following(earlier)
        if earlier.data is run.data and earlier.k == run.k:  # another run of the Watch page
            own = replace(own, colours=run.colours)
        try:
            return own.with_outcome(earlier.outcome)
        except InputError:  # its role has changed
            return own.with_outcome(None)

    def set_outcome(self, column: str | None) -> None:
        self._current = self._current and self._current.with_outcome(column)

    def _predecessor(self, run: Run) -> Run | None:
        for other in (self._current, self._earlier):
            if other and other.data.table is run.data.table and other.knows("description"):
                return other
        return None

    def _with_names(self, run: Run) -> Run:
        names = dict(run.given_names), dict(run.kept_names)
        given, kept = self._names.get(run.data, {}).get(RunSpec.of(run)[1:], names)
        return replace(run, given_names=given, kept_names=kept)
