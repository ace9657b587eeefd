"""NumPy's .npy. An array of objects is a pickle, and is never loaded."""

from __future__ import annotations

import io
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from tokenize import TokenError
from typing import Any

import numpy as np
import pandas as pd

from aco_core import limits
from aco_core.errors import InputError
from aco_core.reading.formats.frames import read_frame
from aco_core.tables.grid import Grid

Shape = tuple[int, ...]
_DAMAGE = (ValueError, TypeError, LookupError, SyntaxError, TokenError, OverflowError, RuntimeError)


def read_npy(content: bytes) -> Grid:
    with _refusing_damage():
        return read_frame(pd.DataFrame(_native(checked_array(content, _check_table))))


def checked_array(content: bytes, check: Callable[[Shape, np.dtype[Any]], None]) -> np.ndarray:
    """The header is checked first, also by `check`: a forged one could ask for any memory."""
    file, npy = io.BytesIO(content), np.lib.format
    with _refusing_damage():
        is_old = npy.read_magic(file)[0] == 1
        shape, _, kind = (npy.read_array_header_1_0 if is_old else npy.read_array_header_2_0)(file)
        check(shape, kind)
        if min(shape) < 0 or math.prod(shape) * kind.itemsize > len(content) - file.tell():
            raise InputError("The .npy file is cut off.")
        array: np.ndarray = np.load(io.BytesIO(content), allow_pickle=False)
    return array


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"The .npy file is broken: {error!s:.100}.") from error


def _check_table(shape: Shape, kind: np.dtype[Any]) -> None:
    if kind.hasobject:
        raise InputError(
            "The .npy file holds pickled objects, which could run code and are never loaded. "
            "Save an array of numbers, or a CSV file."
        )
    if len(shape) not in ((1,) if kind.names else (1, 2)):
        raise InputError(f"The array has shape {shape}, but a table has rows and columns.")
    parts = [kind[name] for name in kind.names] if kind.names else [kind]
    if odd := [part for part in parts if part.kind not in "biufmMSU"]:
        raise InputError(f"The array holds {odd[0]}, which is neither a real number nor text.")
    limits.check_shape(shape[0], math.prod(shape[1:]) * len(parts))


def _native(array: np.ndarray) -> np.ndarray | dict[str, np.ndarray]:
    def plain(values: np.ndarray) -> np.ndarray:
        if values.dtype.kind == "S":
            return np.char.decode(values, "utf-8", "replace")
        return values.astype(values.dtype.newbyteorder("="), copy=False)

    names = array.dtype.names
    return {name: plain(array[name]) for name in names} if names else plain(array)
