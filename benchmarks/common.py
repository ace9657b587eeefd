"""What the benchmark scripts share. Run each from the project's root with `python -m`."""

from __future__ import annotations

import os
import platform
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TypeVar

_T = TypeVar("_T")


def timed(work: Callable[[], _T]) -> tuple[_T, float]:
    began = time.perf_counter()
    outcome = work()
    return outcome, time.perf_counter() - began


def peak_megabytes() -> float:
    """This process's peak memory. Linux only; unlike getrusage, it is not inherited."""
    status = Path("/proc/self/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) / 1024


def print_machine() -> None:
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """As Markdown, a row as soon as it is known."""
    print("|", " | ".join(header), "|\n" + "|---" * len(header) + "|")
    for row in rows:
        print("|", " | ".join(map(str, row)), "|", flush=True)
    print()


def print_target(claim: str, met: bool) -> None:
    print(f"{'Met' if met else 'MISSED'}: {claim}\n", flush=True)
