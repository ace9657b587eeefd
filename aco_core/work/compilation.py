"""Compiling the kernels in the background while a server draws its first page."""

from __future__ import annotations

import contextlib
import subprocess
import sys
import threading
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import TypeVar

from aco_core.engine.colony import warm_up
from aco_core.progress import Progress, Steps

_Outcome = TypeVar("_Outcome")
WAITING = "Compiling the engine, once"
ready = threading.Event()
SMALL_ROWS = 600
"""Up to here the NumPy form is quicker than waiting for the compiler, and gives the same run."""


@cache
def start_compiling() -> None:
    threading.Thread(target=_compile, name="aco-compile", daemon=True).start()


def _compile() -> None:
    # Another process fills Numba's cache, as the compiler would hold this one's GIL for seconds.
    code = "from aco_core.engine.colony import warm_up; warm_up()"
    with contextlib.suppress(OSError):
        subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[2], check=False)
    try:
        warm_up()
    finally:
        ready.set()


def until_compiled() -> Iterator[None]:
    start_compiling()
    while not ready.wait(0.02):
        yield


def once_compiled(steps: Steps[_Outcome]) -> Steps[_Outcome]:
    for _ in until_compiled():
        yield Progress(0, WAITING)
    return (yield from steps)
