"""The two archives of Python that a browser unpacks: NumPy, and the part of ours that it runs."""

from __future__ import annotations

import ast
import io
import re
import tarfile
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path

from aco_core.datasets.entries import SHIPPED_SETS, shipped_file

ROOT = Path(__file__).resolve().parents[2]
ENTRIES = ("aco_ui.static_site.pages.app", "aco_core.engine.plain_foraging")
"""The second is imported by its name."""
_NOT_RUN = re.compile(r"/(tests|f2py|include|_examples|_pyinstaller)/|_tests\.|\.(pyi|pxd|a)$")


def _file_of(module: str) -> Path | None:
    path = ROOT.joinpath(*module.split("."))
    return next(
        (one for one in (path / "__init__.py", path.with_suffix(".py")) if one.is_file()), None
    )


def _imports_of(path: Path) -> Iterator[str]:
    """Those at the top. What a function imports is optional, as the import contract makes sure."""
    for node in ast.parse(path.read_bytes()).body:
        if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("aco_"):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def own_files() -> dict[str, bytes]:
    """By their paths: the modules that the pages need, and the shipped tables."""
    wanted, files = list(ENTRIES), {}
    for module in wanted:
        needs = [module.rpartition(".")[0]]
        # A name like Variant would be found as variant.py, where files ignore their case.
        if module.islower() and (path := _file_of(module)):
            files[path.relative_to(ROOT).as_posix()] = path.read_bytes()
            needs += _imports_of(path)
        wanted += [one for one in dict.fromkeys(needs) if one and one not in wanted]
    tables = map(shipped_file, SHIPPED_SETS)
    return files | {f"aco_core/sample_data/{path.name}": path.read_bytes() for path in tables}


def numpy_files(wheel: Path) -> dict[str, bytes]:
    """Without its tests, headers and type stubs, which are a third of the download."""
    with zipfile.ZipFile(wheel) as archive:
        names = [name for name in archive.namelist() if not name.endswith("/")]
        return {name: archive.read(name) for name in names if not _NOT_RUN.search(name)}


def tar(files: Mapping[str, bytes]) -> bytes:
    """Uncompressed, since a browser inflates faster than Python in it does."""
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w") as archive:
        for name, content in sorted(files.items()):
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return packed.getvalue()
