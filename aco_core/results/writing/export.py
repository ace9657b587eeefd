"""Sheets that are ready to be written, as a workbook or as text."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from aco_core.files import Content
from aco_core.results.writing.as_text import text_pieces
from aco_core.results.writing.as_xlsx import xlsx_bytes
from aco_core.results.writing.formatted_sheet import FormattedSheet
from aco_core.results.writing.sheet import Sheet

_WITH_TABS = (".tsv", ".tab")


class Export(NamedTuple):
    sheets: dict[str, Sheet]
    """By title. Text holds only the first."""
    separator: str = ","
    more: Callable[[], Mapping[str, Sheet | FormattedSheet]] = dict
    """Further sheets, which are made only for a workbook."""

    @classmethod
    def of(cls, frame: pd.DataFrame, title: str) -> Export:
        return cls({title: Sheet.of(frame)})

    def as_bytes(self, xlsx: bool) -> bytes:
        return self._workbook() if xlsx else b"".join(self._text(self.separator))

    def content_for(self, path: Path) -> Content:
        """In the format that its ending names."""
        if (ending := path.suffix.lower()) == ".xlsx":
            return self._workbook()
        return self._text("\t" if ending in _WITH_TABS else self.separator)

    def _workbook(self) -> bytes:
        return xlsx_bytes({**self.sheets, **self.more()})

    def _text(self, separator: str) -> Iterator[bytes]:
        return text_pieces(next(iter(self.sheets.values())), separator)
