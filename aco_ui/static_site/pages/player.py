"""The runs behind the player on show."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from typing import Any, NamedTuple

from aco_core.errors import InputError
from aco_core.spec import AnySpec
from aco_ui.player.recording import Recording
from aco_ui.player.stream import next_chunk
from aco_ui.static_site.pages.jobs import Job
from aco_ui.static_site.pages.nodes import Component
from aco_ui.teaching.knobs import Move

KEPT_RUNS = 6


class _Run(NamedTuple):
    recording: Recording
    job: Job[None]


def _digest(*parts: object) -> str:
    """The same where the site is built and in a browser, so that stored frames carry on live."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


class Player:
    def __init__(self) -> None:
        self.want: dict[str, Any] = {}
        """What web/player_component.js last asked for."""
        self._runs: dict[AnySpec, _Run] = {}
        self._shown: list[AnySpec] = []
        self._stopped: list[Recording] = []
        self._handled: str | None = None

    @property
    def jobs(self) -> list[Job[None]]:
        return [] if self._stopped else [self._runs[spec].job for spec in self._shown]

    @property
    def error(self) -> InputError | None:
        return next((job.error for job in self.jobs if job.error), None)

    def new_moves(self, want: dict[str, Any]) -> list[Move]:
        """The browser repeats a move until it hears that it was taken."""
        self.want, moves = want, want.get("moves") or []
        ids = [move["id"] for move in moves]
        new: list[Move] = moves[ids.index(self._handled) + 1 :] if self._handled in ids else moves
        self._handled = ids[-1] if ids else self._handled
        return new

    def show(self, specs: list[AnySpec]) -> list[Recording]:
        """Each has its first frame at once. The runs that were on show are computed no further."""
        if specs != self._shown:
            self._shown, self._stopped = specs, []
            for spec in specs:
                self._runs[spec] = self._runs.pop(spec) if spec in self._runs else _begun(spec)
            self._runs = dict(list(self._runs.items())[-KEPT_RUNS:])
        return self._stopped or [self._runs[spec].recording for spec in specs]

    def stop(self) -> None:
        cuts = [self._runs[spec].recording.stopped() for spec in self._shown]
        self._stopped = [cut for cut in cuts if cut] if all(cuts) else []

    def resume(self) -> None:
        self._stopped = []

    def component(
        self, key: str, lanes: Mapping[str, AnySpec], bench: dict[str, Any], options: dict[str, Any]
    ) -> Component:
        specs = list(lanes.values())
        recordings = dict(zip(lanes, self.show(specs), strict=True))
        if error := self.error:
            raise error
        start = _digest([(spec.params, spec.seed, spec.init) for spec in specs])
        chunk = next_chunk(self.want, recordings, options, specs[0].data.fingerprint, start)
        chunk["bench"] = bench | {"handled": self._handled}
        return Component("player_component", key, chunk)


def _begun(spec: AnySpec) -> _Run:
    recording = Recording(spec)
    recording.id = _digest(spec.data.fingerprint, spec[1:])
    run = _Run(recording, Job(recording.record("numpy")))
    run.job.advance()
    return run
