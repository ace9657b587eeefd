"""The browser code in web/, joined into single scripts for components and for the report."""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path

import plotly

from aco_ui.paths import WEB

PLOTLY_FOLDER = Path(plotly.__file__).parent / "package_data"
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./(.+?)";\n', re.M)


@cache
def text(name: str) -> str:
    return (WEB / name).read_text(encoding="utf-8")


def script(entry: str) -> str:
    """A module preceded by all it imports. Top-level names must differ across modules."""
    parts: dict[str, str] = {}

    def add(name: str) -> None:
        for needed in _IMPORT.findall(text(name)):
            if needed not in parts:
                add(needed)
        parts[name] = re.sub(r"^export (?!default)", "", _IMPORT.sub("", text(name)), flags=re.M)

    add(entry)
    return "\n".join(parts.values())
