"""Reading and writing whole files, with errors that a user can act on."""

from __future__ import annotations

import io
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

from aco_core.drafts import Draft
from aco_core.errors import InputError
from aco_core.limits import MB, check_file

Source = str | os.PathLike[str] | bytes | bytearray | IO[Any]
Content = bytes | Iterable[bytes]


def read_bytes(source: Source, most: int) -> bytes:
    """The content of a path, bytes or file object, refused if longer than `most`."""
    content: Any
    size = 0
    if isinstance(source, bytes | bytearray):
        content = source
    elif hasattr(source, "getvalue"):
        content = source.getvalue()
    elif isinstance(source, str | os.PathLike):
        try:
            with open(source, "rb") as file:
                size = os.fstat(file.fileno()).st_size  # a pipe tells none
                content = b"" if size > most else file.read(size) if size else _read_on(file, most)
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or error
            raise InputError(f"Cannot open {os.fspath(source)!r:.200}: {reason}.") from error
    elif hasattr(source, "read"):
        try:
            content = _read_on(source, most)
        except (OSError, ValueError) as error:
            raise InputError(f"Cannot read the file: {error}.") from error
    else:
        raise InputError(f"Expected a path, bytes or an open file; got {type(source).__name__}.")
    check_file(max(size, len(content)), most)
    return _as_bytes(content)


def _read_on(file: IO[Any], most: int) -> bytes:
    """In pieces, since asking for `most` at once would reserve that much."""
    content = io.BytesIO()
    while content.tell() <= most and content.write(_as_bytes(file.read(MB))):
        pass
    return content.getvalue()


def _as_bytes(content: str | bytes | bytearray) -> bytes:
    return content.encode("utf-8", "replace") if isinstance(content, str) else bytes(content)


def write_whole(path: Path, content: Content) -> None:
    """Write a file so that it is either complete or as it was before."""
    write_all({path: content})


def write_all(files: Mapping[Path, Content]) -> None:
    """Write files so that all are complete, or all as they were before.

    Each keeps its mode, and a symbolic link keeps pointing to it. A device or a pipe, such as
    /dev/stdout, cannot give anything back, so it is written once all the files are drafted.
    """
    drafts: dict[Path, Draft] = {}
    with ExitStack() as cleanup:
        for path, content in files.items():
            with _writing(path):
                if path.is_file() or not path.exists():
                    drafts[path] = Draft(Path(os.path.realpath(path)), cleanup)
                    drafts[path].write(_chunks(content))
        for path, content in files.items():
            if path not in drafts:
                with _writing(path), open(path, "wb") as device:
                    device.writelines(_chunks(content))
        _put_in_place(drafts)


def _put_in_place(drafts: dict[Path, Draft]) -> None:
    are_several = len(drafts) > 1
    for path, draft in drafts.items():
        with _writing(path):
            draft.get_ready(keep_old=are_several)
    try:
        for path, draft in drafts.items():
            with _writing(path):
                draft.put_in_place()
    except BaseException as error:
        if are_several and (stuck := _take_back(drafts)):
            raise InputError(" ".join([str(error), *stuck])) from error
        raise


def _take_back(drafts: dict[Path, Draft]) -> list[str]:
    """Returns a sentence for each file that stays new."""
    stuck = []
    for path, draft in drafts.items():
        try:
            draft.take_back()
        except OSError:
            stuck.append(f"{path} is new, and could not be put back.")
    return stuck


def _chunks(content: Content) -> Iterable[bytes]:
    return [content] if isinstance(content, bytes) else content


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from error
