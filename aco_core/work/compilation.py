"""Compiling the kernels in the background while a server draws its first page."""

from __future__ import annotations

import contextlib
import subprocess
import sys
import threading
from collections.abc import Iterator
from functools import cache
from itertools import product
from pathlib import Path
from typing import NamedTuple, TypeVar

from aco_core.engine.colony import warm_up
from aco_core.engine.params import Params
from aco_core.engine.settings import THOROUGH
from aco_core.point_set import PointSet
from aco_core.progress import Progress, Steps
from aco_core.trust.quick_fit import compile_quick_fit

_Outcome = TypeVar("_Outcome")
WAITING = "Compiling the engine, once"


class Kernels(NamedTuple):
    """Those that a run needs. Only the usual ones are compiled before anyone asks."""

    thorough: bool = False
    weighted: bool = False

    @classmethod
    def of(cls, data: PointSet, params: Params) -> Kernels:
        is_thorough = params.effort == THOROUGH  # its kernels always take weights
        return cls(is_thorough, data.weights is not None and not is_thorough)


USUAL = Kernels()
_ready = {Kernels(*kind): threading.Event() for kind in product((False, True), repeat=2)}


def is_ready(kernels: Kernels = USUAL) -> bool:
    return _ready[kernels].is_set()


@cache
def start_compiling(kernels: Kernels) -> None:
    threading.Thread(target=_compile, args=[kernels], name="aco-compile", daemon=True).start()


def load_kernels(thorough: bool = False, weighted: bool = False) -> None:
    warm_up([THOROUGH], weighted=weighted) if thorough else warm_up(weighted=weighted)
    compile_quick_fit()


def _compile(kernels: Kernels) -> None:
    # Another process fills Numba's cache, as the compiler would hold this one's GIL for seconds.
    code = f"from {__name__} import load_kernels; load_kernels{tuple(kernels)}"
    with contextlib.suppress(OSError):
        subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[2], check=False)
    try:
        load_kernels(*kernels)
    finally:
        _ready[kernels].set()


def until_compiled(kernels: Kernels = USUAL) -> Iterator[None]:
    start_compiling(kernels)
    while not _ready[kernels].wait(0.02):
        yield


def once_compiled(steps: Steps[_Outcome], kernels: Kernels = USUAL) -> Steps[_Outcome]:
    for _ in until_compiled(kernels):
        yield Progress(0, WAITING)
    return (yield from steps)
