"""The pinned Python runtime for browsers: from a folder, from the cache, or downloaded once."""

from __future__ import annotations

import hashlib
import os
import tarfile
from pathlib import Path
from typing import NamedTuple

from aco_core.datasets import download
from aco_core.errors import InputError

TIMEOUT_SECONDS = 30
PYODIDE_VERSION, NUMPY_VERSION = "314.0.8", "2.6.0"


class Pinned(NamedTuple):
    url: str
    digest: str

    @property
    def name(self) -> str:
        return self.url.rpartition("/")[2]


PYODIDE = Pinned(
    f"https://registry.npmjs.org/pyodide/-/pyodide-{PYODIDE_VERSION}.tgz",
    "9a52704e0ae5b07aaacb8e4fed9f1658e8024694a078695ea45ac79dee4cefcb",
)
NUMPY = Pinned(
    "https://files.pythonhosted.org/packages/03/bb/"
    "0b255999cbec85fd50dbfcbc231f2a4c2ad074e5684621e172ecb3740c42/"
    f"numpy-{NUMPY_VERSION}-cp314-cp314-pyemscripten_2026_0_wasm32.whl",
    "25d2d483a1f15de63ea4a840f2ba0995bcf6e752a51394d67d3460632022a7fc",
)
PYODIDE_FILES = {
    "pyodide.mjs": "1bb8cc14f9405aaa7cd4e00c12edd0a8539de9cc026618d6ee5a9663f367dc70",
    "pyodide.asm.mjs": "22514b8be6980e28a02c8b1d6387ce8dfe666fc4edf8d547cff5dce29ff4d972",
    "pyodide.asm.wasm": "e14d49ceca9b4a0e274ea918f3a898de2d3880b6e5573a6cfe1a2267ecc70329",
    "python_stdlib.zip": "2bd3394a145bfbbe5bbc9d9d6ab9136abbb986c6fef6c142b3a2962227aa5c28",
    "pyodide-lock.json": "5dc2fc119108bc148c7457dc86e7675b5c87e1cafd420b9c34c1eaef7b36c010",
}


def _own_folder() -> Path | None:
    named = os.environ.get("ACO_PYODIDE_DIR")
    if named and not Path(named).is_dir():
        raise InputError(f"ACO_PYODIDE_DIR names {named}, which is no folder.")
    return Path(named) if named else None


def _checked(path: Path, digest: str) -> bytes:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(
            f"Cannot read {path}: {error.strerror}. ACO_PYODIDE_DIR must hold the files of "
            f"Pyodide {PYODIDE_VERSION}, or {PYODIDE.name}."
        ) from error
    if hashlib.sha256(content).hexdigest() != digest:
        raise InputError(
            f"{path} is damaged or of another version: its checksum is wrong. The site needs "
            f"Pyodide {PYODIDE_VERSION} and NumPy {NUMPY_VERSION}."
        )
    return content


def fetch(pinned: Pinned) -> Path:
    """Only a verified file is returned, or kept."""
    if (folder := _own_folder()) and (folder / pinned.name).exists():
        _checked(folder / pinned.name, pinned.digest)
        return folder / pinned.name
    try:
        return download.retrieve(pinned.url, pinned.digest, pinned.name, TIMEOUT_SECONDS)
    except download.FailedDownloadError as error:
        raise InputError(
            f"The site needs {pinned.name}, and {error}. Try again, or save {pinned.url} in "
            f"{folder or download.cache_folder()}."
        ) from error


def pyodide_files() -> dict[str, bytes]:
    if (folder := _own_folder()) and not (folder / PYODIDE.name).exists():
        return {name: _checked(folder / name, digest) for name, digest in PYODIDE_FILES.items()}
    with tarfile.open(fetch(PYODIDE)) as archive:
        members = {name: archive.extractfile(f"package/{name}") for name in PYODIDE_FILES}
        return {name: member.read() for name, member in members.items() if member}
