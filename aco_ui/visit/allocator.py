"""Giving freed memory back to the system. Only glibc has, and needs, the calls to it."""

from __future__ import annotations

import contextlib
import ctypes
import gc

import pyarrow

from aco_core import limits

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3


def keep_heaps_small() -> None:
    """After one large table, glibc would keep up to 64 MB for each thread that has worked on it."""
    with contextlib.suppress(OSError, AttributeError):
        libc = ctypes.CDLL("libc.so.6")
        pyarrow.set_memory_pool(pyarrow.system_memory_pool())  # its own keeps as much again
        libc.mallopt(_M_TRIM_THRESHOLD, 8 * limits.MB)
        libc.mallopt(_M_MMAP_THRESHOLD, 30 * limits.MB)  # which would otherwise stay at 128 KB


def exempt_libraries() -> None:
    """Before the first visit. A collection stops every thread, and most of it is libraries."""
    gc.freeze()


def return_memory() -> None:
    gc.collect()
    pyarrow.default_memory_pool().release_unused()
    with contextlib.suppress(OSError, AttributeError):
        ctypes.CDLL("libc.so.6").malloc_trim(0)
