"""Refusing, before the work, an output that could not be written as it was asked for."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from aco_core.datasets.entries import CATALOGUE
from aco_core.errors import InputError
from aco_core.results.own_files import SUFFIX, OwnFile, own_file


class _Format(NamedTuple):
    noun: str
    endings: tuple[str, ...]
    also_true: tuple[str, ...] = ()
    """Endings that fit too, and are not worth suggesting."""


_TABLE = _Format("a table", (".csv", ".tsv", ".txt", ".xlsx"), (".tab",))
_FORMATS = {
    "snippet": _Format("the snippet", (".py",), (".txt",)),
    "save": _Format(OwnFile.RUN.value, (SUFFIX,), (".zip",)),
    "report": _Format("the report", (".html",), (".htm", ".txt")),
    "slides": _Format("a deck of slides", (".pptx",)),
    "sweep": _Format(OwnFile.SWEEP.value, (".csv", ".txt")),
    "search": _Format(OwnFile.SEARCH.value, (".csv", ".txt")),
    "comparison": _Format("a table", (*_TABLE.endings, ".tex"), _TABLE.also_true),
}
_RESUMING = {"sweep": OwnFile.SWEEP, "search": OwnFile.SEARCH}
_NOT_OURS = (
    ".xls .xlsb .xlsm .xlt .xltx .ods .fods .numbers "
    ".parquet .pq .feather .arrow .orc .avro .json .jsonl .ndjson .xml .yaml .yml .toml .arff "
    ".sav .zsav .por .dta .sas7bdat .xpt .rds .rda .rdata .mat .npy .npz .pkl .pickle .h5 .hdf5 "
    ".db .sqlite .sqlite3 .sql .dbf .mdb .accdb "
    ".gz .tgz .bz2 .xz .zst .lz4 .tar .7z .rar "
    ".pdf .ps .eps .doc .docx .odt .rtf .pages .md .tex .mht .mhtml .ipynb .r "
    ".ppt .pptm .pps .ppsx .potx .odp .key "
    ".png .jpg .jpeg .gif .svg .webp .tif .tiff .bmp .mp4 .webm .mov"
)
_NAMING_A_FORMAT = {
    *_NOT_OURS.split(),
    *(ending for one in (_TABLE, *_FORMATS.values()) for ending in one.endings + one.also_true),
}


def check_outputs(outputs: Mapping[str, Path | None], sources: list[str]) -> None:
    """`outputs` are named by what they hold. All but those in `_FORMATS` are tables."""
    taken = {Path(source).resolve() for source in sources if source.lower() not in CATALOGUE}
    for what, path in outputs.items():
        if path is None:
            continue
        if path.is_dir() or not path.parent.is_dir():
            reason = "it is a folder" if path.is_dir() else "its folder does not exist"
            raise InputError(f"Cannot write {path}: {reason}.")
        if path.resolve() in taken:
            raise InputError(f"{path} is also the input or another output. Choose another name.")
        taken.add(path.resolve())
        resumes = what in _RESUMING and own_file(path) is _RESUMING[what]
        if not resumes:
            _check_ending(path, _FORMATS.get(what, _TABLE))


def _check_ending(path: Path, written: _Format) -> None:
    ending = path.suffix.lower()
    if ending in _NAMING_A_FORMAT and ending not in written.endings + written.also_true:
        choices = " or ".join(", ".join(written.endings).rsplit(", ", 1))
        raise InputError(
            f"Cannot write {path}: {written.noun} is not written as {ending}. "
            f"Let the name end in {choices}."
        )
