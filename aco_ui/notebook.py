"""The dashboard's player in a notebook, or as a file."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable
from html import escape
from pathlib import Path
from typing import Any

import pandas as pd
from numpy.typing import ArrayLike

from aco_core import limits
from aco_core.datasets.catalogue import load_dataset
from aco_core.engine.algorithm import BaseVariant
from aco_core.engine.changes import checked_change
from aco_core.engine.checks import as_points
from aco_core.engine.colony import fresh_seed
from aco_core.engine.params import Params
from aco_core.engine.starts import as_start, hashable
from aco_core.errors import InputError
from aco_core.files import write_whole
from aco_core.preparation.dataset import Dataset
from aco_core.reading import as_table
from aco_core.results.method import settings_line
from aco_core.results.run import Run
from aco_core.results.run_spec import RunSpec, spec_of_run
from aco_ui.player.replay import DIFFERS, differs, recorded
from aco_ui.player.table_recording import TableRecording
from aco_ui.reports.animation import gif_bytes
from aco_ui.reports.player_page import player_page

REPLAY_BYTES = 6 * limits.MB
"""A longer run skips some of its later steps."""
HEIGHT = 600


class Replay:
    """A recorded run with its player. A notebook shows it; it needs no network and no server.

    Attributes
    ----------
    result : Result
        How the run ended.
    html : str
        A whole page with the player.
    """

    def __init__(self, recording: TableRecording, shown: Run | None, diversity: bool) -> None:
        assert recording.run
        self.result = recording.run.result
        self._title = settings_line(self.result)
        self._recording, self._shown = recording, shown
        self.html = player_page(recording, shown, diversity)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page to `path`, such as "run.html", or an animation, such as "run.gif"."""
        is_gif = Path(path).suffix.lower() == ".gif"
        write_whole(
            Path(path), gif_bytes(self._recording, self._shown) if is_gif else self.html.encode()
        )

    def __repr__(self) -> str:
        return f"<Replay of {self._title}. A notebook shows it, and save() writes it as a page.>"

    def _repr_html_(self) -> str:
        # In a frame, its styles and keys stay apart from the notebook's and from other players'.
        size = f"width: 100%; height: {HEIGHT}px; border: 0"
        title, page = escape(self._title), escape(self.html)
        return f'<iframe title="{title}" style="{size}" srcdoc="{page}"></iframe>'


def watch(
    points: ArrayLike | Dataset | Run | str,
    k: int | None = None,
    algorithm: str | BaseVariant | None = None,
    seed: int | None = 0,
    *,
    changes: Iterable[tuple[int, str, float | str]] = (),
    steps: int | None = None,
    init: ArrayLike | None = None,
    diversity: bool = False,
    **settings: Any,
) -> Replay:
    """Run a colony and return its player. As the last line of a cell, it shows in a notebook.

    Parameters
    ----------
    points : array n×p, DataFrame of numbers, Dataset, a built-in set's name, or Run
        Points are clustered as they are. A run from `analyse` or `open_run` is replayed with its
        own settings.
    k : int, optional
        The number of classes. A Dataset may bring its own.
    algorithm, seed, changes, steps, init, **settings
        As for `cluster`, whose result it repeats.
    diversity : bool
        Whether the W panel begins with the curve of the ants' different answers.

    Returns
    -------
    Replay
        Its `result` is that of the run, and `save(path)` writes an HTML page or a GIF.

    Examples
    --------
    >>> replay = watch("twelve", algorithm="baco", alpha=1, beta=1.5, floor=0.05)
    >>> replay.result.params.k, replay.result.finished
    (12, True)
    """
    shown = points if isinstance(points, Run) else None
    if isinstance(points, Run):
        if k or algorithm or seed or changes or steps or settings or init is not None:
            raise InputError("A run keeps its own settings. For others, watch run.data instead.")
        spec = spec_of_run(points)
    else:
        data = _as_dataset(points)
        if k is None and data.k is None:
            raise InputError("Say how many clusters to find, as in watch(points, 3).")
        given = {"k": data.k if k is None else k, "algorithm": algorithm}
        params = Params.from_mapping(given | settings)
        start = None if init is None else hashable(as_start(init, params.k, data.points.shape[1]))
        seed = fresh_seed() if seed is None else seed
        spec = RunSpec(data, params, seed, tuple(map(checked_change, changes)), steps, start)
    limits.check_run(spec.data.points.shape, spec.params.k)
    recording = recorded(spec, budget=REPLAY_BYTES)
    if differs(recording.run, shown):
        warnings.warn(DIFFERS, stacklevel=2)
    return Replay(recording, shown, diversity)


def _as_dataset(points: ArrayLike | Dataset | str) -> Dataset:
    if isinstance(points, Dataset):
        return points
    if isinstance(points, str):
        return load_dataset(points)
    values = as_points(points)
    names = [f"x{at + 1}" for at in range(values.shape[1])]
    if isinstance(points, pd.DataFrame):
        names = [str(name) for name in points.columns]
    table = as_table(pd.DataFrame(values, columns=names))
    return table.to_dataset(list(table.frame))
