"""A refusal that brings along what is needed to try again."""

from __future__ import annotations

from collections.abc import Sequence

from aco_core.errors import InputError
from aco_core.tables.glimpse import ShownRow


class ReadingError(InputError):
    def __init__(
        self, message: str, sheets: Sequence[str] = (), glimpse: Sequence[ShownRow] = ()
    ) -> None:
        super().__init__(message)
        self.sheets, self.glimpse = list(sheets), tuple(glimpse)
