"""Chooses between the compiled and the plain form of the hot loops."""

from __future__ import annotations

from functools import cache
from importlib import import_module
from types import ModuleType

from aco_core.engine import plain
from aco_core.errors import InputError

BACKENDS = ("auto", "numba", "numpy")


@cache
def compiled() -> ModuleType | None:
    """The Numba kernels, or None where Numba cannot be imported."""
    try:
        from aco_core.engine import kernels
    except (ImportError, OSError):
        return None
    return kernels


def choose_loops(backend: str) -> ModuleType:
    if backend not in BACKENDS:
        raise InputError(f"backend must be one of {', '.join(BACKENDS)}; got {backend!r}.")
    if backend == "numpy":
        return plain
    if backend == "numba" and compiled() is None:
        raise InputError("Numba cannot be imported. Install it, or use backend='numpy'.")
    return compiled() or plain


def foraging_loops(loops: ModuleType) -> ModuleType:
    """Those of the thorough search, in the same form."""
    return import_module(
        f"aco_core.engine.{'plain_foraging' if loops is plain else 'kernels.foraging'}"
    )
