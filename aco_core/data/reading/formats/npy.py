"""NumPy's .npy. An array of objects is a pickle, and is never loaded."""

from __future__ import annotations

import io
import math
from tokenize import TokenError

import numpy as np
import pandas as pd

from aco_core import limits
from aco_core.data.grid import Grid
from aco_core.data.reading.formats.frames import read_frame
from aco_core.errors import InputError

_DAMAGE = (ValueError, TypeError, LookupError, SyntaxError, TokenError, OverflowError, RuntimeError)


def read_npy(content: bytes) -> Grid:
    try:
        _check_header(content)
        return read_frame(pd.DataFrame(_native(np.load(io.BytesIO(content), allow_pickle=False))))
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"The .npy file is broken: {error!s:.100}.") from error


def _check_header(content: bytes) -> None:
    """A forged one could ask for any amount of memory."""
    file, npy = io.BytesIO(content), np.lib.format
    read = npy.read_array_header_1_0 if npy.read_magic(file)[0] == 1 else npy.read_array_header_2_0
    shape, _, kind = read(file)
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
    if min(shape) < 0 or math.prod(shape) * kind.itemsize > len(content) - file.tell():
        raise InputError("The .npy file is cut off.")


def _native(array: np.ndarray) -> np.ndarray | dict[str, np.ndarray]:
    def plain(values: np.ndarray) -> np.ndarray:
        if values.dtype.kind == "S":
            return np.char.decode(values, "utf-8", "replace")
        return values.astype(values.dtype.newbyteorder("="), copy=False)

    names = array.dtype.names
    return {name: plain(array[name]) for name in names} if names else plain(array)
