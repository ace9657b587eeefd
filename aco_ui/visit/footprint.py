"""How much memory an object holds on to."""

from __future__ import annotations

import gc
import sys
from collections.abc import Iterable
from concurrent.futures import Executor
from threading import Thread
from types import FunctionType, ModuleType

import numpy as np
import pandas as pd
import pyarrow as pa

_EVERYBODYS = (type, ModuleType, Thread, Executor)


def footprint(root: object) -> int:
    """In bytes. It follows references, so that nothing a page keeps has to be registered."""
    seen: dict[int, object] = {}
    waiting, total = [root], 0
    while waiting:
        item = waiting.pop()
        if id(item) not in seen and not isinstance(item, _EVERYBODYS):
            seen[id(item)] = item
            size, parts = _size_and_parts(item)
            total += size
            waiting += parts
    return total


def _size_and_parts(item: object) -> tuple[int, Iterable[object]]:
    if isinstance(item, np.ndarray):
        is_view = isinstance(item.base, np.ndarray | bytes)
        return (0, [item.base]) if is_view else (item.nbytes, ())
    if isinstance(item, pd.DataFrame | pd.Series | pd.Index):
        return int(np.sum(item.memory_usage(deep=True))), ()
    if isinstance(item, pa.Array | pa.ChunkedArray | pa.Table):
        return item.get_total_buffer_size(), ()
    if isinstance(item, FunctionType):  # not its globals, which lead to the whole program
        return sys.getsizeof(item), item.__closure__ or ()
    return sys.getsizeof(item), gc.get_referents(item)
