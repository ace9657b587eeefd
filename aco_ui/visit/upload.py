"""A file or pasted text that a visitor brought."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from aco_core.data.glimpse import ShownRow
from aco_core.data.table import Table


@dataclass
class Upload:
    """Kept even if it was refused, so that the user can say how to read it."""

    content: bytes
    name: str | None
    """None for pasted text."""
    options: dict[str, Any] = field(default_factory=dict)
    table: Table | None = None
    error: str | None = None
    sheets: list[str] = field(default_factory=list)
    glimpse: tuple[ShownRow, ...] = ()

    def again(self, options: dict[str, Any]) -> Upload:
        """To be read another way. The sheets stay on offer even if that fails."""
        return Upload(self.content, self.name, options, sheets=self.sheets)
