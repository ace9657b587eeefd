"""Reading and writing whole files, with errors that a user can act on."""

from __future__ import annotations

import os
import shutil
import uuid
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from aco_core.errors import InputError
from aco_core.limits import MB

Source = str | os.PathLike[str] | bytes | bytearray | IO[Any]


def read_bytes(source: Source, most: int) -> bytes:
    """The content of a path, bytes or file object, refused if longer than `most`."""
    content: Any
    if isinstance(source, bytes | bytearray):
        content = source
    elif hasattr(source, "getvalue"):
        content = source.getvalue()
    elif isinstance(source, str | os.PathLike):
        try:
            with open(source, "rb") as file:
                # Asking for no more than it has spares fresh pages; a pipe tells no size.
                size = os.fstat(file.fileno()).st_size or most
                content = file.read(min(size, most) + 1)
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or error
            raise InputError(f"Cannot open {os.fspath(source)!r:.200}: {reason}.") from error
    elif hasattr(source, "read"):
        try:
            content = source.read(most + 1)
        except (OSError, ValueError) as error:
            raise InputError(f"Cannot read the file: {error}.") from error
    else:
        raise InputError(f"Expected a path, bytes or an open file; got {type(source).__name__}.")
    if isinstance(content, str):
        content = content.encode("utf-8", "replace")
    if len(content) > most:
        raise InputError(f"The file is larger than the limit of {most // MB} MB.")
    return bytes(content)


def write_whole(path: Path, content: bytes) -> None:
    """Write a file so that it is either complete or as it was before.

    It keeps its mode, and a symbolic link keeps pointing to it.
    """
    target = Path(os.path.realpath(path))
    draft = target.parent / f".{uuid.uuid4().hex}.part"
    try:
        if path.exists() and not path.is_file():  # such as /dev/stdout, which must stay what it is
            path.write_bytes(content)
            return
        with open(draft, "xb") as file:
            with suppress(FileNotFoundError, PermissionError):  # some drives have no modes
                shutil.copymode(target, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from error
    finally:
        with suppress(OSError):
            draft.unlink()
