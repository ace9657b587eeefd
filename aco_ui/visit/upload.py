"""A file or pasted text that a visitor brought, and a table on its way into use."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from aco_core import limits
from aco_core.preparation.dataset import Dataset
from aco_core.reading import read_table
from aco_core.results.run import Run
from aco_core.tables.base_table import PASTED, BaseTable
from aco_core.tables.glimpse import ShownRow
from aco_core.work.errand import Errand
from aco_ui.visit.unused_choices import UnusedChoices

STOPPED = "Stopped."
_ABOUT_ONE_SHEET = ("header", "skip_rows", "keep_rows", "types", "hidden_rows", "transpose")


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


class Upload(NamedTuple):
    content: bytes
    digest: str
    name: str | None
    """None for pasted text."""
    options: dict[str, Any]
    """How to read it, as `read_table` takes them."""

    @classmethod
    def of(cls, content: bytes, name: str | None) -> Upload:
        return cls(content, digest_of(content), name, {})

    @property
    def title(self) -> str:
        return self.name or "pasted"

    def key(self, sheet: str | None) -> str:
        """Of the workspace. Each sheet of a file is a table of its own."""
        return f"{self.digest}/{sheet or ''}"

    def with_options(self, options: dict[str, Any]) -> Upload:
        if options.get("sheet") != self.options.get("sheet"):
            options = {name: options[name] for name in options if name not in _ABOUT_ONE_SHEET}
        return self._replace(options=options)

    def read(self) -> BaseTable:
        with limits.applying(limits.DASHBOARD):
            table = read_table(self.content, name=self.title, **self.options)
        return table if self.name else replace(table, reading=table.reading._replace(format=PASTED))


@dataclass
class Pending:
    """The workspaces stay as they are until it has been read and prepared.

    A file that was refused stays pending, so that the visitor can say how to read it.
    """

    key: str
    """Of the workspace that it is for, which may not exist yet."""
    upload: Upload | None
    """None where only the choices change."""
    table: BaseTable | None = None
    unused: UnusedChoices = field(default_factory=UnusedChoices)
    opening: Errand[Run] | None = None
    reading: Errand[Pending] | None = None
    """It gives the one that takes this one's place."""
    is_other_sheet: bool = False
    analysis: Errand[Dataset] | None = None
    error: str | None = None
    sheets: tuple[str, ...] = ()
    glimpse: tuple[ShownRow, ...] = ()

    @property
    def errand(self) -> Errand[Any] | None:
        return self.opening or self.reading or self.analysis

    @property
    def is_under_way(self) -> bool:
        return not (self.error or self.errand is None or self.errand.job.done)

    def stop(self) -> None:
        self.error = STOPPED
