"""Numba's cache of compiled kernels, made safe against damage and against edits in other files."""

import contextlib
import hashlib
from importlib.resources import files
from typing import Any

from numba.core.caching import FunctionCache

_CORE = files("aco_core")
_SOURCES = [
    *(file for file in (_CORE / "engine" / "kernels").iterdir() if file.name.endswith(".py")),
    *(_CORE / "engine" / name for name in ("plain.py", "plain_foraging.py", "terrain.py")),
    _CORE / "arrays.py",
]
"""All that a kernel takes code or constants from. Numba watches only the kernel's own file."""
_DIGEST = hashlib.sha256(b"".join(sorted(file.read_bytes() for file in _SOURCES))).hexdigest()


class KernelCache(FunctionCache):
    def _index_key(self, *arguments: Any) -> Any:
        return *super()._index_key(*arguments), _DIGEST

    def load_overload(self, types: Any, context: Any) -> Any:
        """None has the kernel compiled again."""
        with contextlib.suppress(Exception):  # unpickling a damaged file can raise anything
            found = super().load_overload(types, context)
            # Two processes that save a kernel for different types at once can pick one file name.
            if found is None or tuple(found.signature.args) == tuple(types):
                return found
        with contextlib.suppress(OSError):
            self.flush()
        return None

    def save_overload(self, *arguments: Any) -> None:
        with contextlib.suppress(Exception):  # such as a full disk; the kernel works without
            super().save_overload(*arguments)
