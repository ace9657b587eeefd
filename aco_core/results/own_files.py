"""Telling the files that we write from tables, whatever they are called."""

from __future__ import annotations

import io
import zipfile
from contextlib import suppress
from enum import Enum
from pathlib import Path
from typing import IO

from aco_core.errors import InputError
from aco_core.phrases import quoted
from aco_core.reading.formats.archives import ZIP_ERRORS, is_zip
from aco_core.studies.result_file import is_of

SUFFIX = ".acorun"
_HEAD_BYTES = 200


class OwnFile(Enum):
    RUN = "a saved run"
    SWEEP = "a sweep's result file"
    SEARCH = "a search's result file"


def own_file(name: str | Path, content: bytes | None = None) -> OwnFile | None:
    """Without `content`, `name` is a path. A pipe is not looked into, which would empty it."""
    kind = None
    with suppress(*ZIP_ERRORS):  # whoever reads the file says what is wrong with it
        if content is not None:
            kind = _by_content(io.BytesIO(content))
        elif Path(name).is_file():
            with open(name, "rb") as file:
                kind = _by_content(file)
    return kind or (OwnFile.RUN if str(name).lower().endswith(SUFFIX) else None)


def _by_content(file: IO[bytes]) -> OwnFile | None:
    head = file.read(_HEAD_BYTES)
    if is_zip(head) and {"run.json", "table.parquet"} <= {*zipfile.ZipFile(file).namelist()}:
        return OwnFile.RUN
    if is_of("search", head):
        return OwnFile.SEARCH
    return OwnFile.SWEEP if is_of("sweep", head) else None


def check_is_table(name: str | Path, content: bytes | None = None) -> None:
    if kind := own_file(name, content):
        page = "Data" if kind is OwnFile.RUN else "Tune"
        raise InputError(
            f"{quoted(Path(name).name)} is {kind.value}, not a table. "
            f"The dashboard's {page} page opens it."
        )
