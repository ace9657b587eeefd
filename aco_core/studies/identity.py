"""Tells one state of the engine from another, where results must not be mixed."""

from __future__ import annotations

import hashlib
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]


@cache
def engine_version() -> str:
    """A digest of the code that a run of a study passes through."""
    paths = [*_PACKAGE.glob("engine/**/*.py"), _PACKAGE / "studies" / "trials.py"]
    texts = sorted(path.read_text(encoding="utf-8") for path in paths)  # whatever ends its lines
    return hashlib.sha256("".join(texts).encode()).hexdigest()[:10]
